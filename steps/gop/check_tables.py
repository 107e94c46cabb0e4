"""Whether `inritsu score` catches errors that are known to be there, and leaves right speech alone."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ...utils.english.alignment.insertions import Insertion
from ...utils.english.phones import is_vowel, matching_phones
from ...utils.gop.advice import faults
from ...utils.gop.assessment import WRONG, PhoneScore
from ...utils.gop.cases import HOME
from ...utils.gop.conditions import BAD_RECORDINGS, IN_A_ROOM, NOISE_DB, OTHER_SPEECH, TALKER_DB
from ...utils.learn.statistics import rate
from ...utils.report.report import Report
from .check_cases import UNHEARD_VOICE, UNKNOWN_WORDS
from .scored import Scored
from .speak import SPOKEN_RIGHT, SPOKEN_WRONG

_HIGH_MARK = 8
# Each group's prefix in a key, and who speaks.
_GROUPS = {
    "native": ("", "held-out natives' sentences"),
    "native_word": ("cut_word_", "words cut from them"),
    "isolated": ("isolated_", "isolated words of unseen spellings, by voices heard in training"),
    UNHEARD_VOICE: ("unheard_voice_", "those of them by a voice that only the rater heard, not the acoustic model"),
    HOME: ("home_", "natives on their own microphones"),
    IN_A_ROOM: (
        "room_",
        f"held-out natives in a held-out room, with a talker {TALKER_DB} dB down, or with noise {NOISE_DB} dB down",
    ),
    "learner": ("learner_", "well-rated words of learners' sentences"),
}


class Check(NamedTuple):
    key: str
    kind: str
    text: str
    # A case gives one outcome, or one for each of its words, or none.
    outcomes: Callable[[Scored], bool | list[bool]]


def check_tables(report: Report, scored: Mapping[str, list[Scored]]) -> None:
    report.table("everyday", "Everyday recordings and texts", _rows(report, scored, _EVERYDAY_CHECKS))
    note = (
        "Recordings under a text in which one word is changed for a real word one phone away. Located: that phone "
        "is its word's lowest, and under 6. Named: located, and `sounded_like` is the phone that was said. Usual: a "
        "pair that learners confuse, such as R and L. Natives' ordinary variants are not planted. "
        "Clean: on the right text, not skipped, and no phone under 6."
    )
    rows = [
        {"speech_of": who, **row}
        for group, (prefix, who) in _GROUPS.items()
        for row in _rows(report, scored, _sound_checks(group, prefix))
    ]
    report.table("sounds", "Wrong, missing and added sounds", rows, note)
    report.table(
        "readings", "Skipped and added words, and other speech", _rows(report, scored, _reading_checks(scored))
    )
    report.table("checks", "Wrong texts, and natives' totals", _rows(report, scored, _TEXT_CHECKS))
    report.table("warnings", "Warnings about the recording", _rows(report, scored, _warning_checks()))


def _rows(report: Report, scored: Mapping[str, list[Scored]], checks: Iterable[Check]) -> list[dict[str, object]]:
    rows = []
    for key, kind, text, judge in checks:
        outcomes: list[bool] = []
        for found in map(judge, scored[kind]):
            outcomes += found if isinstance(found, list) else [found]
        if outcomes:
            columns = rate(outcomes)
            report.metric(key, columns["rate"])
            rows.append({"check": text, "key": key, **columns})
    return rows


def _sound_checks(group: str, prefix: str) -> list[Check]:
    checks = [
        Check(f"{prefix}swapped_located", f"{group}.swapped", "wrong phone located", _located),
        Check(f"{prefix}swapped_named", f"{group}.swapped", "wrong phone named", _named),
        Check(f"{prefix}usual_located", f"{group}.usual", "usual wrong phone located", _located),
        Check(f"{prefix}missing_located", f"{group}.missing", "missing phone located", _located),
        Check(f"{prefix}added_vowel_found", f"{group}.added", "added vowel reported", _added_phone(vowel=True)),
        Check(
            f"{prefix}added_consonant_found", f"{group}.added", "added consonant reported", _added_phone(vowel=False)
        ),
    ]
    return [*checks, Check(f"{prefix or 'native_'}words_clean", group, "right words clean", _clean_words)]


def _reading_checks(scored: Mapping[str, list[Scored]]) -> list[Check]:
    totals = {record.truth.id: record.score("total") for record in scored["native"]}

    def unharmed(record: Scored) -> bool:
        return record.status == "ok" and totals[record.truth.id.rpartition("~")[0]] - record.score("total") < 1

    small, stopped = "'the', 'a', 'of'… added to the text: skipped", "cut off half way: just the unsaid words skipped"
    return [
        Check("small_word_skipped", "native.unsaid_small", f"natives, {small}", _unsaid_skipped),
        Check("small_word_skipped_learners", "learner.unsaid_small", f"learners, {small}", _unsaid_skipped),
        Check("native_skipped_found", "native.unsaid", "natives, any word added to the text: skipped", _unsaid_skipped),
        Check("skipped_found", "learner.unsaid", "learners, any word added to the text: skipped", _unsaid_skipped),
        Check("native_words_skipped", "native", "natives' words, right text: skipped", _skips),
        Check("words_skipped", "learner", "learners' words, right text: skipped", _skips),
        Check("added_word_found", "native.added_word", "natives, a word taken from the text: inserted there", _added),
        Check("added_word_found_learners", "learner.added_word", "learners, the same", _added),
        Check("false_insertions", "native", "natives' sentences, right text: any insertion", _any_insertion),
        Check(
            "false_insertions_learners", "learner", "learners' sentences of well-rated words: the same", _any_insertion
        ),
        Check("stopped_half_way", "native.stopped", f"natives, {stopped}", _just_unsaid_skipped),
        Check("stopped_half_way_learners", "learner.stopped", f"learners, {stopped}", _just_unsaid_skipped),
        *(
            Check(f"{place}_unharmed", place, f"natives, with {text}: under 1 point of the total lost", unharmed)
            for place, text in OTHER_SPEECH.items()
        ),
    ]


def _warning_checks() -> Iterator[Check]:
    for group, who in (("native", "held-out natives"), (HOME, "natives at home"), ("learner", "learners")):
        yield Check(f"{group}_warned", group, f"{who}, as recorded: any warning", lambda record: bool(_causes(record)))
    for kind, (cause, text) in BAD_RECORDINGS.items():
        yield Check(f"{kind}_warned", kind, f"{text}: a warning of {cause}", partial(_warned, cause))
        yield Check(
            f"{kind}_fair", kind, "the same: no fault, or a warning", lambda r: _faultless(r) or bool(_causes(r))
        )


def _causes(record: Scored) -> list[str]:
    return [warning.cause for warning in record.assessment.warnings] if record.assessment else []


def _warned(cause: str, record: Scored) -> bool:
    return cause in _causes(record)


def _faultless(record: Scored) -> bool:
    return record.status == "ok" and not faults(record.words, _insertions(record))


def _faultless_guesses(record: Scored) -> list[bool]:
    return [
        record.status == "ok"
        and not faults([word], [])
        and not any(added.before_word in (position, position + 1) for added in _insertions(record))
        for position, word in enumerate(record.words)
        if word.guessed or not record.assessment
    ]


def _planted_phone(record: Scored) -> tuple[PhoneScore | None, Sequence[PhoneScore]]:
    """The planted phone, if it was scored, and all the phones of its word."""
    (planted,) = record.truth.planted
    phones = record.words[planted.word].phones if record.status == "ok" else []
    place = matching_phones(planted.phones, tuple(phone.phone for phone in phones)).get(planted.place)
    return (None if place is None else phones[place]), phones


def _located(record: Scored) -> bool:
    phone, phones = _planted_phone(record)
    return phone is not None and phone.score < WRONG and phone.score == min(other.score for other in phones)


def _named(record: Scored) -> bool:
    phone, _ = _planted_phone(record)
    return phone is not None and _located(record) and phone.sounded_like == record.truth.planted[0].said


def _insertions(record: Scored) -> list[Insertion]:
    return record.assessment.insertions if record.assessment and record.status == "ok" else []


def _added_phone(*, vowel: bool) -> Callable[[Scored], list[bool]]:
    def outcomes(record: Scored) -> list[bool]:
        (planted,) = record.truth.planted
        near = [found for found in _insertions(record) if found.before_word in (planted.word, planted.word + 1)]
        found = any(is_vowel(phone) == vowel for insertion in near for phone in insertion.phones)
        return [found] if is_vowel(planted.said or "") == vowel else []

    return outcomes


def _clean_words(record: Scored) -> list[bool]:
    return [
        not word.skipped and all(phone.score >= WRONG for phone in word.phones)
        for position, word in enumerate(record.words)
        if record.truth.well_said(position)
    ]


def _skips(record: Scored) -> list[bool]:
    return [word.skipped for word in record.words]


def _unsaid_skipped(record: Scored) -> bool:
    return record.status == "ok" and all(record.words[position].skipped for position in record.truth.unsaid)


def _just_unsaid_skipped(record: Scored) -> bool:
    skipped = tuple(position for position, word in enumerate(record.words) if word.skipped)
    return record.status == "ok" and skipped == record.truth.unsaid


def _added(record: Scored) -> bool:
    return any(insertion.before_word == record.truth.added_before for insertion in _insertions(record))


def _any_insertion(record: Scored) -> list[bool]:
    clean = all(map(record.truth.well_said, range(len(record.words))))
    return [bool(_insertions(record))] if clean else []


def _refused(record: Scored) -> bool:
    return record.status != "ok" or record.score("accuracy") < WRONG


def _flagged(record: Scored) -> bool:
    return record.status != "ok"


def _high(record: Scored) -> bool:
    return record.score("total") >= _HIGH_MARK


_EVERYDAY_CHECKS = (
    Check(
        "home_sentences_clean",
        HOME,
        "natives at home: sentences with no fault or insertion, stress included",
        _faultless,
    ),
    Check("unknown_words_clean", UNKNOWN_WORDS, "natives' words that CMUdict lacks: no fault", _faultless_guesses),
    Check("spoken_errors_located", SPOKEN_WRONG, "one usual wrong phone in the speech: located; synthetic", _located),
    Check("spoken_errors_named", SPOKEN_WRONG, "the same: named; synthetic", _named),
    Check("spoken_words_clean", SPOKEN_RIGHT, "the same voice's right sentences: words clean; synthetic", _clean_words),
)
_TEXT_CHECKS = (
    Check(
        "wrong_text_sentences", "learner.wrong_text", "learners' sentences, another text: flagged or under 6", _refused
    ),
    Check("wrong_text_words", "isolated.wrong_text", "natives' isolated words, another word: the same", _refused),
    Check("wrong_text_like_words", "isolated.like_word", "the same, a word of like shape: the same", _refused),
    Check(
        "wrong_text_learner_words", "learner_word.wrong_text", "learners' cut words, another word: the same", _refused
    ),
    Check("learners_flagged", "learner", "learners' sentences, their own text: flagged or failed", _flagged),
    Check("learner_words_flagged", "learner_word", "learners' cut words, their own text: the same", _flagged),
    Check("native_high", "native", "held-out natives' sentences: total of 8 or more", _high),
    Check("native_cut_words_high", "native_word", "words cut from them: the same", _high),
    Check("native_words_high", "isolated", "natives' isolated words of unseen spellings: the same", _high),
)
