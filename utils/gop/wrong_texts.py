"""Known errors made from real recordings, by changing the text and leaving the speech as it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..english.lexicon.lookup import Entry, Lexicon, dictionary_words
from ..english.lexicon.swaps import USUAL_SWAPS
from ..english.lexicon.variants import NOTHING, ordinary_variants
from ..english.phones import CONSONANTS, PHONES, VOWELS, Pronunciation, bare, is_vowel, matching_phones, syllable_count
from ..learn.splits import generator
from .cases import Case, PlantedPhone

SMALL_WORDS = ("the", "a", "of", "to", "and", "in", "is")
# The share of words that get an error to train on. Each is drawn alone, so that one error says nothing of another.
_PLANTED_SHARE = 0.33
_WORDS_COMPARED, _FEWEST_OTHER_PHONES = 60, 3


def with_wrong_text(cases: Sequence[Case], texts: Sequence[Case], kind: str) -> Iterator[Case]:
    """Each case with the words of another, drawn at random."""
    for case in cases:
        others = (texts[index].words for index in generator(kind, case.id).permutation(len(texts)))
        if words := next((words for words in others if words and words != case.words), None):
            yield case.as_kind(kind, words=words, ratings=None)


def with_like_word(cases: Iterable[Case], texts: Sequence[Case], kind: str) -> Iterator[Case]:
    """Each single word under the likest of some others that is still plainly another word, as "piano" for "banana"."""
    for case in cases:
        said, found = _plain(case.said[0]), []
        for index in generator(kind, case.id).integers(len(texts), size=_WORDS_COMPARED):
            other = _plain(texts[index].said[0])
            longest, shared = max(len(said), len(other)), len(matching_phones(said, other))
            if longest - shared >= max(_FEWEST_OTHER_PHONES, longest / 2):
                found.append((shared / longest - 0.1 * abs(len(said) - len(other)), texts[index].words))
        if found:
            yield case.as_kind(kind, words=max(found)[1], ratings=None)


def with_unsaid_word(cases: Iterable[Case], vocabulary: Sequence[str], kind: str) -> Iterator[Case]:
    """Each case with one more word in its text than was said. A word that `vocabulary` repeats is drawn more often."""
    if vocabulary:
        for case in cases:
            rng = generator(kind, case.id)
            position, word = int(rng.integers(len(case.words) + 1)), vocabulary[int(rng.integers(len(vocabulary)))]
            # Of two like words in a row, nobody can say which was left out.
            if word not in case.words[max(position - 1, 0) : position + 1]:
                words = [*case.words[:position], word, *case.words[position:]]
                yield case.as_kind(kind, words=words, ratings=None, unsaid=(position,))


def with_added_word(cases: Iterable[Case], kind: str) -> Iterator[Case]:
    """Each case with one of the words that were said, of any length, taken out of its text."""
    for case in (case for case in cases if len(case.words) > 2):
        position = int(generator(kind, case.id).integers(len(case.words)))
        words = [*case.words[:position], *case.words[position + 1 :]]
        yield case.as_kind(kind, words=words, ratings=None, added_before=position)


def with_text_unfinished(cases: Sequence[Case], texts: Sequence[Case]) -> Iterator[Case]:
    """Each case with another's words after its own, as if the reading had stopped early."""
    for case in cases:
        words = case.words + texts[int(generator("unfinished", case.id).integers(len(texts)))].words
        yield case.as_kind("unfinished", words=words, ratings=None, unsaid=tuple(range(len(case.words), len(words))))


def with_part_of_text(cases: Iterable[Case]) -> Iterator[Case]:
    """Each case with a run of its words alone as the text, so that other speech is heard around them."""
    for case in cases:
        rng = generator("part", case.id)
        count = int(rng.integers(1, min(len(case.words), 12)))
        first = int(rng.integers(len(case.words) - count + 1))
        # Fewer phones would be found in most recordings.
        if sum(map(len, case.said[first : first + count])) > 4:
            words = case.words[first : first + count]
            yield case.as_kind("part", words=words, ratings=None, added_before=0 if first else count)


def stopped_half_way(cases: Iterable[Case], kind: str) -> Iterator[Case]:
    """Each recording cut off after the first half of its words."""
    for case in (case for case in cases if len(case.words) > 3 and case.recording.tracks):
        said = (len(case.words) + 1) // 2
        stopped = case.as_kind(kind, ratings=None, unsaid=tuple(range(said, len(case.words))))
        yield replace(stopped, sound=case.sound._replace(cut=(0.0, case.recording.words[said - 1].times[-1])))


def with_other_word(cases: Iterable[Case], lexicon: Lexicon, fault: str, kind: str) -> Iterator[Case]:
    """Each case with one well-said word changed for a real word that is one phone away.

    `fault` is "swapped", "missing", "added", or "usual" for a swap that learners often make.
    """
    for case in cases:
        rng = generator(kind, case.id)
        for position in (int(k) for k in rng.permutation(len(case.said)) if case.truth.well_said(k)):
            meant = lexicon.with_other_accents(lexicon.entry(case.words[position]))
            neighbours = _real_neighbours(position, _said(case, position), fault, meant, lexicon)
            choices = [(word, planted) for word, planted in neighbours if is_error(planted, word, case.said)]
            if choices:
                word, planted = choices[int(rng.integers(len(choices)))]
                words = [*case.words[:position], word, *case.words[position + 1 :]]
                yield case.as_kind(kind, words=words, planted=(planted,))
                break


def with_planted_phones(cases: Iterable[Case], lexicon: Lexicon, rounds: int) -> Iterator[Case]:
    """To train on: several errors of any kind in each text, which need not make real words."""
    for case in cases:
        for number in range(rounds):
            rng, planted = generator("planted", number, case.id), []
            drawn = np.flatnonzero((rng.random(len(case.said)) < _PLANTED_SHARE) | (len(case.said) == 1))
            for position in filter(case.truth.well_said, drawn.tolist()):
                meant = lexicon.with_other_accents(lexicon.entry(case.words[position]))
                errors = _any_error(position, _said(case, position), meant, rng, several=len(case.said) > 1)
                planted += errors if all(is_error(error, meant.word, case.said) for error in errors) else []
            if planted:
                yield case.as_kind(f"planted{number}", planted=tuple(planted))


def is_error(planted: PlantedPhone, word: str, sentence: Sequence[Pronunciation]) -> bool:
    """Whether what was said is no ordinary variant of the text's phone."""
    following = sentence[planted.word + 1][0] if planted.word + 1 < len(sentence) else ""
    variants = ordinary_variants(word, planted.phones, following)
    return planted.fault == "added" or (planted.said or NOTHING) not in variants[planted.place]


def _said(case: Case, position: int) -> Pronunciation:
    ratings = case.truth.ratings
    if ratings and ratings.words[position].phones:
        rated = ratings.words[position].phones
        # The corpus's stress digits are unreliable, so the aligned ones stand where the phones are the same.
        return case.said[position] if _plain(rated) == _plain(case.said[position]) else rated
    return case.said[position]


def _any_error(
    position: int, said: Pronunciation, meant: Entry, rng: np.random.Generator, *, several: bool
) -> list[PlantedPhone]:
    fault = rng.choice(["usual", "swapped", "missing", "added", "several"], p=[0.36, 0.17, 0.12, 0.23, 0.12])
    accepted = _forms(meant)
    if fault == "several":
        return _several_swaps(position, said, accepted, rng) if several else []
    choices = [planted for planted in _edits(position, said, fault) if _plain(planted.phones) not in accepted]
    if fault == "missing":
        # A sound is most often lost from the end of a word.
        final = [planted for planted in choices if planted.place == len(said)]
        choices = final if rng.random() < 0.5 else choices
    return [choices[int(rng.integers(len(choices)))]] if choices else []


def _several_swaps(
    position: int, said: Pronunciation, accepted: set[Pronunciation], rng: np.random.Generator
) -> list[PlantedPhone]:
    """From two of a word's phones to all of them, so that one error is not taken to excuse another."""
    swaps, phones = list(_edits(position, said, "swapped")), list(said)
    count = int(rng.integers(2, len(said) + 1)) if len(said) > 1 else 0
    chosen = []
    for place in rng.permutation(len(said))[:count]:
        # A phone that is said elsewhere in the word could be found there.
        own = [swap for swap in swaps if swap.place == place and bare(swap.phones[place]) not in _plain(said)]
        chosen.append(own[int(rng.integers(len(own)))])
        phones[place] = chosen[-1].phones[place]
    return [] if _plain(tuple(phones)) in accepted else [swap._replace(phones=tuple(phones)) for swap in chosen]


def _real_neighbours(
    position: int, said: Pronunciation, fault: str, meant: Entry, lexicon: Lexicon
) -> Iterator[tuple[str, PlantedPhone]]:
    for planted in _edits(position, said, fault):
        if word := _words_by_sound().get(_plain(planted.phones)):
            entry = lexicon.with_other_accents(lexicon.entry(word))
            phones = entry.pronunciations[0]
            same = _plain(phones) == _plain(planted.phones)
            if same and len(entry.pronunciations) == 1 and _forms(entry).isdisjoint(_forms(meant)):
                yield word, planted._replace(phones=phones)


def _edits(position: int, said: Pronunciation, fault: str) -> Iterator[PlantedPhone]:
    """Every text that is one such fault away from what was said."""
    for place, phone in enumerate(said):
        before, after, digit = said[:place], said[place + 1 :], phone[len(bare(phone)) :]
        # A phone that was said twice in a row is one long sound.
        doubled = bare(phone) in _plain((*before[-1:], *after[:1]))
        if fault == "added" and syllable_count(before + after) and not doubled:
            yield PlantedPhone(position, before + after, place, "added", bare(phone))
        if fault in ("swapped", "usual"):
            for rival in sorted(VOWELS if is_vowel(phone) else CONSONANTS):
                wanted = (rival, bare(phone)) in USUAL_SWAPS if fault == "usual" else rival != bare(phone)
                if wanted:
                    yield PlantedPhone(position, (*before, rival + digit, *after), place, "swapped", bare(phone))
    if fault == "missing":
        for place in range(len(said) + 1):
            for rival in (rival for rival in PHONES if rival not in _plain(said[max(place - 1, 0) : place + 1])):
                unsaid = rival + ("0" if is_vowel(rival) else "")
                yield PlantedPhone(position, (*said[:place], unsaid, *said[place:]), place, "missing", None)


def _plain(phones: Pronunciation) -> Pronunciation:
    return tuple(map(bare, phones))


def _forms(entry: Entry) -> set[Pronunciation]:
    return set(map(_plain, entry.forms))


@cache
def _words_by_sound() -> dict[Pronunciation, str]:
    return {_plain(phones): word for word, phones in dictionary_words()}
