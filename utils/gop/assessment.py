"""What a scorer says of one recording. Scores run from 0 to 10, and times are in seconds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..english.alignment.insertions import Insertion
from ..english.lexicon.lookup import Entry
from ..stress.judgement import Judgement
from ..troubles import RecordingWarning
from ..verdicts import SKIPPED, UNSURE

# A phone under the first is wrong or missing. One under the second is doubtful.
WRONG, WEAK = 6.0, 7.5
# What was not said at all cannot get more than the raters give to a word that is hard to make out.
MISMATCH_CEILING = 3.0


@dataclass(frozen=True)
class PhoneScore:
    phone: str
    score: float
    start: float
    end: float
    # For a weak phone, the phone that was heard in its place, if one clearly was.
    sounded_like: str | None
    # Nothing was said in its place.
    missing: bool = False
    ipa: str = ""


@dataclass(frozen=True)
class WordScore:
    word: str
    score: float
    phones: list[PhoneScore]
    # 10 when the stress is surely right, and 5 when it is surely wrong. Under 7.5 goes with the verdict `wrong`.
    stress: float | None
    skipped: bool
    guessed: bool
    start: float | None
    end: float | None
    # Of the stress, as `stress` gives them.
    verdict: str = UNSURE
    reason: str = ""
    advice: str = ""
    # What the text has for it: "$5" for "dollars".
    written: str = ""
    # For a wrong stress, as in "re-CORD" and "RE-cord".
    stress_wanted: str = ""
    stress_heard: str = ""
    # The recogniser is unsure that this is the word, so it has no fault.
    uncertain: bool = False

    @classmethod
    def said(cls, entry: Entry, score: float, phones: list[PhoneScore], stress: Judgement) -> WordScore:
        times = phones[0].start, phones[-1].end
        judged = stress.verdict, stress.reason, stress.advice, entry.written, stress.wanted, stress.heard
        return cls(entry.word, score, phones, round(stress.score, 2), False, entry.guessed, *times, *judged)

    @classmethod
    def unsaid(cls, entry: Entry) -> WordScore:
        return cls(entry.word, 0.0, [], None, True, entry.guessed, None, None, SKIPPED, written=entry.written)


@dataclass(frozen=True)
class Assessment:
    # By aspect.
    sentence: dict[str, float]
    # One for each word of the text.
    words: list[WordScore]
    # The recording is probably not of this text.
    mismatch: bool
    insertions: list[Insertion] = field(default_factory=list)
    warnings: list[RecordingWarning] = field(default_factory=list)

    @property
    def completeness(self) -> float:
        return 10 * sum(not word.skipped for word in self.words) / len(self.words)

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> Assessment:
        words = [WordScore(**{**w, "phones": [PhoneScore(**phone) for phone in w["phones"]]}) for w in record["words"]]
        insertions = [Insertion(**insertion) for insertion in record["insertions"]]
        warnings = [RecordingWarning(**warning) for warning in record.get("warnings", ())]
        return cls(record["sentence"], words, record["mismatch"], insertions, warnings)
