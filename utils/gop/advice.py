"""An assessment in plain words: what to fix in one recording, and what a speaker gets wrong by habit."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..english.alignment.insertions import Insertion
from ..english.phones import ipa, is_vowel
from ..stress.cues import sentence
from ..verdicts import WRONG as WRONG_STRESS
from .assessment import WEAK, WRONG, PhoneScore, WordScore
from .delivery import Pause

# Where the faults that have no score rank among the phones' scores.
ADDED_PHONE_RANK, _ADDED_SPEECH_RANK = 4.0, 5.0
_LONGEST_QUOTED_PHONES = 12
MONOTONE_ADVICE = "The reading is monotone. Let your pitch rise on the important words, and fall at the end."
# A confusion is a habit when it recurs so often, and in such a share of the chances for it.
_HABIT_COUNT, _HABIT_SHARE = 2, 0.1


class Fault(NamedTuple):
    # Lower is worse.
    rank: float
    text: str


def faults(words: Sequence[WordScore], insertions: Iterable[Insertion]) -> list[str]:
    """What to fix, worst first."""
    found = [*_skipped(words), *(_inserted(words, insertion) for insertion in insertions)]
    for word in words:
        found += [Fault(p.score, f'"{word.word}": {_phone_fault(p)}') for p in word.phones if p.score < WRONG]
        if word.verdict == WRONG_STRESS:
            found.append(
                Fault(
                    word.stress or 0.0, f'"{word.word}": wrong stress. {sentence(word.reason)} {sentence(word.advice)}'
                )
            )
    return [fault.text for fault in sorted(found, key=lambda fault: fault.rank)]


def phone_note(phone: PhoneScore) -> str:
    """What to say beside a phone's score. One that is only doubtful is no fault."""
    if WRONG <= phone.score < WEAK:
        return f"is doubtful, perhaps {phone.sounded_like}" if phone.sounded_like else "is doubtful"
    return "is missing" if phone.missing else f"sounded like {phone.sounded_like}" if phone.sounded_like else ""


def delivery_notes(words: Sequence[WordScore], pauses: Sequence[Pause], *, monotone: bool) -> list[str]:
    places = [f'{pause.end - pause.start:.1f} s before "{words[pause.before_word].word}"' for pause in pauses]
    return [f"Long pause{'s' * (len(places) > 1)}: {', '.join(places)}."] * bool(places) + [MONOTONE_ADVICE] * monotone


def _skipped(words: Sequence[WordScore]) -> Iterator[Fault]:
    for skipped, run in itertools.groupby(words, lambda word: word.skipped):
        if skipped:
            yield Fault(0.0, f'"{" ".join(word.word for word in run)}" was not said')


def _phone_fault(phone: PhoneScore) -> str:
    meant = f"/{phone.ipa or ipa(phone.phone)}/ {phone.phone}"
    if phone.missing:
        return f"{meant} is missing"
    return f"{meant} sounded like {_named([phone.sounded_like])}" if phone.sounded_like else f"{meant} is unclear"


def _inserted(words: Sequence[WordScore], insertion: Insertion) -> Fault:
    when = f"{insertion.start:.2f}-{insertion.end:.2f} s"
    if insertion.in_word is not None:
        (phone,) = insertion.phones
        # An added vowel has no stress.
        added = f"/{ipa(phone + '0' * is_vowel(phone))}/ {phone}"
        return Fault(ADDED_PHONE_RANK, f'"{words[insertion.in_word].word}": an added {added}, at {when}')
    place = f'before "{words[insertion.before_word].word}"' if insertion.before_word < len(words) else "at the end"
    heard = f": {_named(insertion.phones)}" if 0 < len(insertion.phones) <= _LONGEST_QUOTED_PHONES else ""
    return Fault(_ADDED_SPEECH_RANK, f"speech that is not in the text {place}, at {when}{heard}")


def _named(phones: Sequence[str]) -> str:
    return f"/{''.join(map(ipa, phones))}/ {' '.join(phones)}"


@dataclass
class ConfusionTally:
    """One speaker's wrong phones over many recordings."""

    chances: Counter[str] = field(default_factory=Counter)
    # By the phone that was meant and the one that was heard, which is None for a missing phone.
    confusions: Counter[tuple[str, str | None]] = field(default_factory=Counter)
    words: int = 0
    added_vowels: int = 0

    def add(self, words: Sequence[WordScore], insertions: Iterable[Insertion]) -> None:
        phones = [phone for word in words for phone in word.phones]
        self.chances.update(phone.phone for phone in phones)
        self.confusions.update(
            (phone.phone, phone.sounded_like)
            for phone in phones
            if phone.score < WRONG and (phone.sounded_like or phone.missing)
        )
        self.words += sum(not word.skipped for word in words)
        self.added_vowels += len({i.in_word for i in insertions if i.in_word is not None and is_vowel(i.phones[0])})

    def habits(self) -> list[str]:
        """The most frequent first."""
        found = []
        for (meant, heard), count in self.confusions.items():
            if count >= max(_HABIT_COUNT, _HABIT_SHARE * self.chances[meant]):
                fault = f"sounded like {_named([heard])}" if heard else "was missing"
                found.append((count, f"{_named([meant])} {fault} {count} of {self.chances[meant]} times"))
        if self.added_vowels >= _HABIT_COUNT:
            found.append((self.added_vowels, f"a vowel was added to {self.added_vowels} of {self.words} words"))
        return [text for _, text in sorted(found, key=lambda habit: -habit[0])]
