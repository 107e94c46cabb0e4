"""Pronunciations for unknown words, by analogy with the dictionary words that share the most letters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ..phones import VOWELS, Pronunciation, bare, is_vowel, primary_stresses

# What each letter can sound like. A letter may also be silent, and "+" joins two phones.
_VOWEL_SOUNDS = " ".join(sorted(VOWELS))
_SOUNDS = {
    "a": _VOWEL_SOUNDS, "b": "B", "c": "K S CH SH", "d": "D T JH", "e": f"{_VOWEL_SOUNDS} Y Y+UW", "f": "F V",
    "g": "G JH ZH F K", "h": "HH", "i": f"{_VOWEL_SOUNDS} Y AY+AH", "j": "JH Y HH ZH", "k": "K", "l": "L AH+L Y",
    "m": "M AH+M", "n": "N NG AH+N", "o": f"{_VOWEL_SOUNDS} W W+AH", "p": "P F", "q": "K", "r": "R ER",
    "s": "S Z SH ZH IH+Z", "t": "T TH DH SH CH", "u": f"{_VOWEL_SOUNDS} W Y+UW Y+AH Y+UH Y+ER", "v": "V",
    "w": "W V", "x": "K+S G+Z Z K+SH", "y": f"{_VOWEL_SOUNDS} Y", "z": "Z S ZH T+S", "'": "",
}  # fmt: skip
_LETTER_SOUNDS = {letter: {tuple(sound.split("+")) for sound in sounds.split()} for letter, sounds in _SOUNDS.items()}
_CONTEXT = 4
_EXAMPLES = 12
_GUESSES, _SOUNDS_TRIED = 12, 4


@lru_cache(maxsize=20000)
def letter_sounds(word: str, phones: Pronunciation) -> tuple[Pronunciation, ...] | None:
    """The phones that each letter makes, or None where the spelling cannot explain them."""
    if not word:
        return None if phones else ()
    for size in (1, 2, 0):
        if size == 0 or (len(phones) >= size and tuple(map(bare, phones[:size])) in _LETTER_SOUNDS.get(word[0], ())):
            rest = letter_sounds(word[1:], phones[size:])
            if rest is not None:
                return (phones[:size], *rest)
    return None


def _stressed(sounds: Sequence[Pronunciation], votes: Sequence[Counter[Pronunciation]]) -> Pronunciation:
    """Each letter's sound in a row, stressed on the vowel whose letter had the stress most often."""
    phones: list[str] = []
    stress_shares: dict[int, float] = {}
    for sound, vote in zip(sounds, votes, strict=True):
        for phone in sound:
            if is_vowel(phone):
                stress_shares[len(phones)] = sum(n for s, n in vote.items() if primary_stresses(s)) / vote.total()
            if is_vowel(phone) or phones[-1:] != [phone]:
                phones.append(phone)
    stressed = max(stress_shares, key=stress_shares.__getitem__, default=None)
    return tuple(p + "01"[index == stressed] if is_vowel(p) else p for index, p in enumerate(phones))


class Guesser:
    def __init__(self, words: Iterable[str], pronounce: Callable[[str], Pronunciation]) -> None:
        self._text = "#" + "#".join(words) + "#"
        self._pronounce = pronounce
        self.guesses = lru_cache(maxsize=2000)(self._guesses)

    def guess(self, word: str) -> Pronunciation:
        return self.guesses(word)[0]

    def _guesses(self, word: str) -> list[Pronunciation]:
        """The likeliest first. The others give one letter or more a sound that fewer dictionary words voted for."""
        marked = f"#{word}#"
        votes = [vote for index in range(1, len(marked) - 1) if (vote := self._votes(marked, index))]
        beam: list[tuple[float, tuple[Pronunciation, ...]]] = [(1.0, ())]
        for vote in votes:
            plain: Counter[Pronunciation] = Counter()
            for sound, count in vote.items():
                plain[tuple(map(bare, sound))] += count
            # Few words vote, so a rare sound is less unlikely than its count says.
            shares = [(sound, (count / plain.total()) ** 0.5) for sound, count in plain.most_common(_SOUNDS_TRIED)]
            longer = [(weight * share, (*sounds, sound)) for weight, sounds in beam for sound, share in shares]
            beam = sorted(longer, key=lambda path: -path[0])[:_GUESSES]
        return [_stressed(sounds, votes) for _, sounds in beam]

    def _votes(self, marked: str, index: int) -> Counter[Pronunciation]:
        """How dictionary words sound this letter. Each further letter of shared context trebles a vote."""
        votes: Counter[Pronunciation] = Counter()
        found_at = None
        for size in range(2 * _CONTEXT, -1, -1):
            if found_at is not None and size < found_at - 2:
                break
            for left in range(max(0, size - _CONTEXT), min(size, _CONTEXT) + 1):
                start, stop = index - left, index + size - left + 1
                if start >= 0 and stop <= len(marked):
                    for sound in self._examples(marked[start:stop], left):
                        # Context on one side alone says less.
                        votes[sound] += 3**size * (3 if 0 < left < size else 1)
                        found_at = size if found_at is None else found_at
        return votes

    def _examples(self, piece: str, offset: int) -> list[Pronunciation]:
        sounds: list[Pronunciation] = []
        position = self._text.find(piece)
        while position >= 0 and len(sounds) < _EXAMPLES:
            letter = position + offset
            start = self._text.rfind("#", 0, letter) + 1
            word = self._text[start : self._text.find("#", letter)]
            if aligned := letter_sounds(word, self._pronounce(word)):
                sounds.append(aligned[letter - start])
            # Neighbours in the dictionary are forms of one word, and should not fill the sample.
            position = self._text.find(piece, position + 200)
        return sounds
