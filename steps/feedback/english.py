"""Feedback on `score`, `stress` and `match`."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...utils.english.alignment.insertions import Insertion
from ...utils.english.lexicon.lookup import Entry
from ...utils.english.phones import EXAMPLE_WORDS, bare, ipa, is_vowel, matching_phones, stressed_on
from ...utils.gop.advice import ADDED_PHONE_RANK, MONOTONE_ADVICE, delivery_notes
from ...utils.gop.assessment import WEAK, PhoneScore, WordScore
from ...utils.gop.assessment import WRONG as WRONG_SCORE
from ...utils.practice.english_voice import expected_form
from ...utils.report.feedback import BAD, DOUBTFUL, GOOD, UNSAID, Feedback, Listen, Mark, Tip
from ...utils.report.view import View
from ...utils.stress.cues import sentence
from ...utils.verdicts import RIGHT, SKIPPED, UNSURE, WRONG
from ..api.match import MatchResult
from ..api.score import ScoreResult
from ..api.stress import StressResult, WordStress
from .headline import headline

_COLOURS = {RIGHT: GOOD, WRONG: BAD, UNSURE: DOUBTFUL, SKIPPED: UNSAID}
# With more wrong sounds than this, naming each helps less than saying the word again.
_MOST_NAMED_SOUNDS = 2
_MOST_QUOTED_SOUNDS = 6
# After every fault of a word: it is often a slip, and nothing to practise.
_OTHER_SPEECH_RANK = 10.0
_DELIVERY_RANK = 9.0

# Lower is worse, as in the terminal's list.
_Ranked = tuple[float, Tip]


def score_feedback(result: ScoreResult) -> Feedback:
    ranked, marks = [*_skipped(result), *_other_speech(result.words, result.insertions), *_delivery(result)], []
    for position, word in enumerate(result.words):
        added = [own for own in result.insertions if own.in_word == position]
        if faults := sorted(_faults(word, added)):
            said, listens = " ".join(text for _, text in faults), _listens(result._entries[position], word, added)
            ranked.append((faults[0][0], Tip(word.word, said, word.start, word.end, listens)))
        verdict = UNSAID if word.skipped else BAD if faults else DOUBTFUL if _is_doubtful(word) else GOOD
        note = "" if word.skipped else "it may be another word" if word.uncertain else f"{word.score:.1f} of 10"
        marks.append(Mark(_shown(word), verdict, word.start, word.end, note))
    aspects = {"Overall": result.total, "Sounds": result.accuracy, "Fluency": result.fluency, "Melody": result.prosodic}
    guessed = ", ".join(f"“{word.word}”" for word in result.words if word.guessed)
    return replace(
        _feedback(ranked, marks, result),
        views=[_coloured_as(marks, view) for view in result._views],
        figures={name: f"{value:.1f} / 10" for name, value in aspects.items() if value is not None}
        | {"Words a minute": f"{result.words_per_minute:.0f}"},
        notice=f"The dictionary lacks {guessed}, so the pronunciation is a guess. Check the spelling."
        if guessed
        else "",
        transcript=result.transcript,
    )


def stress_feedback(result: StressResult) -> Feedback:
    ranked = [*_skipped(result), *_other_speech(result.words, result.insertions)]
    ranked += [(2 - word.confidence, _stress_tip(word)) for word in result.words if word.verdict == WRONG]
    return _feedback(ranked, list(map(_stress_mark, result.words)), result)


def match_feedback(results: Sequence[MatchResult]) -> Feedback:
    """Of the second take against the first, with one result for each word."""
    tips, marks = [], []
    for result in results:
        model, take = result.takes
        marks.append(Mark(take.marked, _COLOURS[result.verdict], take.start, take.end, f"the model has {model.marked}"))
        if result.verdict == WRONG:
            text = _stress_text(model.marked, take.marked, result.advice, wanted_as="The model take has")
            tips.append(Tip(take.word, text, take.start, take.end))
    unsure = sum(mark.verdict == DOUBTFUL for mark in marks)
    same = "The stress is the same" + (" in every word" if len(results) > 1 else "")
    title = headline(len(tips), unsure, "word") if tips or unsure else same
    return Feedback(title, marks, tips, views=results[0]._views, warnings=list(map(str, results[0].warnings)))


def _feedback(ranked: list[_Ranked], marks: list[Mark], result: ScoreResult | StressResult) -> Feedback:
    tips = [tip for _, tip in sorted(ranked, key=lambda pair: pair[0])]
    unsure = sum(mark.verdict == DOUBTFUL for mark in marks)
    warnings = list(map(str, result.warnings))
    return Feedback(headline(len(tips), unsure, "word"), marks, tips, views=result._views, warnings=warnings)


def _coloured_as(marks: Sequence[Mark], view: View) -> View:
    """The view colours a word by its score alone, and must not contradict the sentence above it."""
    said = (mark for mark in marks if mark.start is not None)
    words = [span._replace(verdict=mark.verdict) for span, mark in zip(view.tiers["words"], said, strict=True)]
    return replace(view, tiers=view.tiers | {"words": words})


def _shown(word: WordScore | WordStress) -> str:
    return word.written if word.written.lower() == word.word else word.word


def _is_doubtful(word: WordScore) -> bool:
    unsure_stress = word.verdict == UNSURE and bool(word.reason)
    return word.uncertain or word.score < WEAK or unsure_stress or any(phone.score < WEAK for phone in word.phones)


def _faults(word: WordScore, added: Sequence[Insertion]) -> Iterator[tuple[float, str]]:
    wrong = sorted((phone for phone in word.phones if phone.score < WRONG_SCORE), key=lambda phone: phone.score)
    if len(wrong) > _MOST_NAMED_SOUNDS:
        yield wrong[0].score, f"{len(wrong)} of its {len(word.phones)} sounds are off. {_sound_fault(wrong[0])}"
    else:
        yield from ((phone.score, _sound_fault(phone)) for phone in wrong)
    yield from ((ADDED_PHONE_RANK, f"There is an extra {_sound(extra.phones[0], weak=True)}.") for extra in added)
    if word.verdict == WRONG:
        yield word.stress or 0.0, _stress_text(word.stress_wanted, word.stress_heard, word.advice)
    elif not (wrong or added or word.skipped) and word.score < WRONG_SCORE:
        yield word.score, "It is hard to make out. Say it again, slowly."


def _listens(entry: Entry, word: WordScore, added: Sequence[Insertion]) -> list[Listen]:
    """The word as expected, and where a sound is wrong, as it was heard."""
    said = tuple(phone.phone for phone in word.phones)
    expected, heard = expected_form(entry, said), list[tuple[float, str]]()
    digits = {place: expected[k][len(bare(expected[k])) :] for place, k in matching_phones(said, expected).items()}
    for place, phone in enumerate(word.phones):
        own = (phone.score < WRONG_SCORE and phone.sounded_like) or phone.phone
        heard += [((phone.start + phone.end) / 2, own + digits.get(place, "0") * is_vowel(own))] * (not phone.missing)
    heard += [((own.start + own.end) / 2, own.phones[0] + "0" * is_vowel(own.phones[0])) for own in added]
    phones = [phone for _, phone in sorted(heard)]
    if not phones or tuple(map(bare, phones)) == said:
        return [Listen("Listen", " ".join(expected))]
    return [Listen("Listen: as expected", " ".join(expected)), Listen("as it was heard", " ".join(phones))]


def _sound(phone: str, symbol: str = "", *, weak: bool = False) -> str:
    """Few learners read IPA, so each sound comes with a word that has it."""
    symbol = symbol or ipa(phone + ("0" if weak and is_vowel(phone) else ""))
    return f"/{symbol}/ as in “{EXAMPLE_WORDS[phone + '0' * (symbol in 'əɚ')]}”"


def _sound_fault(phone: PhoneScore) -> str:
    meant = _sound(phone.phone, phone.ipa)
    if phone.missing:
        return f"The {meant} is missing."
    return (
        f"The {meant} sounded like {_sound(phone.sounded_like)}." if phone.sounded_like else f"The {meant} is unclear."
    )


def _stress_text(wanted: str, heard: str, advice: str, wanted_as: str = "The stress should be") -> str:
    if wanted == heard:
        said = f"The stress in {heard} is too weak."
    else:
        fault = "no syllable stood out" if heard.islower() else f"it sounded like {heard}"
        said = f"{wanted_as} {wanted}, and {fault}."
    return f"{said} {sentence(advice)}" if advice else said


def _stress_tip(word: WordStress) -> Tip:
    text = _stress_text(replace(word, detected=word.wanted, level=False).marked, word.marked, word.advice)
    return Tip(
        word.word,
        text,
        word.start,
        word.end,
        [Listen("Listen", " ".join(stressed_on(tuple(word.phones), word.wanted - 1)))],
    )


def _stress_mark(word: WordStress) -> Mark:
    if len(word.syllables) < 2 or word.skipped:
        return Mark(_shown(word), UNSAID * word.skipped, word.start, word.end)
    return Mark(word.marked, _COLOURS[word.verdict], word.start, word.end, word.reason)


def _skipped(result: ScoreResult | StressResult) -> Iterator[_Ranked]:
    words: Sequence[WordScore | WordStress] = result.words
    for skipped, run in itertools.groupby(range(len(words)), lambda position: words[position].skipped):
        if skipped:
            places, entries = list(run), result._entries if isinstance(result, ScoreResult) else ()
            text = "This word was not heard." if len(places) == 1 else "These words were not heard."
            listens = [Listen("Listen", " ".join(expected_form(entries[places[0]])))] if entries else []
            yield 0.0, Tip(" ".join(words[k].word for k in places), text, listens=listens * (len(places) == 1))


def _delivery(result: ScoreResult) -> Iterator[_Ranked]:
    if result.pauses:
        longest = max(result.pauses, key=lambda pause: pause.end - pause.start)
        (note,) = delivery_notes(result.words, result.pauses, monotone=False)
        yield _DELIVERY_RANK, Tip("Pauses", f"{note} Say each phrase in one breath.", longest.start, longest.end)
    if result.monotone:
        yield _DELIVERY_RANK, Tip("Melody", MONOTONE_ADVICE)


def _other_speech(words: Sequence[WordScore | WordStress], added: Sequence[Insertion]) -> Iterator[_Ranked]:
    for extra in (extra for extra in added if extra.in_word is None):
        place = f"before “{words[extra.before_word].word}”" if extra.before_word < len(words) else "at the end"
        heard = (
            f" It sounded like /{''.join(map(ipa, extra.phones))}/."
            if 0 < len(extra.phones) <= _MOST_QUOTED_SOUNDS
            else ""
        )
        text = f"Something {place} is not in the text.{heard}"
        yield _OTHER_SPEECH_RANK, Tip("Extra speech", text, extra.start, extra.end)


FEEDBACK: dict[type, Callable[[Any], Feedback]] = {
    ScoreResult: score_feedback,
    StressResult: stress_feedback,
    MatchResult: lambda result: match_feedback([result]),
}
