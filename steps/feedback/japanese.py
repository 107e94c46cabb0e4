"""Feedback on `accent`."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Callable, Sequence
from typing import Any

from ...utils.accent.verdict import high_moras
from ...utils.japanese.phrases import Phrase, phrase_symbols
from ...utils.report.feedback import BAD, DOUBTFUL, GOOD, UNSAID, Feedback, Listen, Mark, Mora, Tip
from ...utils.stress.cues import sentence
from ...utils.verdicts import RIGHT, WRONG
from ..api.accent import AccentResult
from ..api.accent_phrase import AccentPhrase
from .headline import headline


def accent_feedback(result: AccentResult) -> Feedback:
    spelt, warnings = _spellings(result), list(map(str, result.warnings))
    marks = list(map(_mark, result.phrases, spelt))
    if not any(phrase.expected for phrase in result.phrases):
        return Feedback(
            result.symbols, marks, views=result._views, language="ja", notice=result.message, warnings=warnings
        )
    tips = [
        Tip(text, "This was not heard.") for phrase, text in zip(result.phrases, spelt, strict=True) if phrase.unsaid
    ]
    for phrase, text in sorted(zip(result.phrases, spelt, strict=True), key=lambda pair: -pair[0].confidence):
        if phrase.verdict == WRONG and phrase.expected:
            expected, heard = (
                written_accent(phrase.moras, accent) for accent in (phrase.expected[0], phrase.heard or 0)
            )
            advice = sentence(phrase.advice or "")
            listen = Listen("Listen", phrase_symbols(Phrase(tuple(phrase.moras), phrase.expected[0])))
            tips.append(Tip(text, f"Expected {expected}, heard {heard}. {advice}", phrase.start, phrase.end, [listen]))
    right, unsure = (sum(mark.verdict == verdict for mark in marks) for verdict in (GOOD, DOUBTFUL))
    figures = {"Phrases right": f"{right} of {len(marks)}"}
    title = headline(len(tips), unsure, "phrase")
    return Feedback(
        title,
        marks,
        tips,
        figures,
        result._views,
        "ja",
        ("Other speech is left out." if result.left_out else ""),
        warnings,
    )


def comparison_feedback(model: AccentResult, take: AccentResult) -> Feedback:
    """Two takes differ where both were heard clearly, which a verdict of right or wrong says, and heard otherwise."""
    clear = {span: p for span, p in zip(_spans(model), model.phrases, strict=True) if p.verdict in (RIGHT, WRONG)}
    tips, marks = [], []
    for span, phrase, text in zip(_spans(take), take.phrases, _spellings(take), strict=True):
        other = clear.get(span) if phrase.verdict in (RIGHT, WRONG) else None
        verdict = UNSAID if phrase.unsaid else DOUBTFUL if not other else GOOD if other.heard == phrase.heard else BAD
        marks.append(_mark(phrase, text)._replace(verdict=verdict, moras=_moras(phrase, phrase.heard)))
        if other and verdict == BAD:
            theirs, ours = (written_accent(phrase.moras, own.heard or 0) for own in (other, phrase))
            tips.append(Tip(text, f"The model take has {theirs}, and this has {ours}.", phrase.start, phrase.end))
    unsure = sum(mark.verdict in (DOUBTFUL, UNSAID) for mark in marks)
    title = headline(len(tips), unsure, "phrase") if tips or unsure else "The accent is the same"
    warnings = [
        str(w.about(name)) for name, own in (("The model take", model), ("This take", take)) for w in own.warnings
    ]
    return Feedback(title, marks, tips, views=(*model._views, *take._views), language="ja", warnings=warnings)


def accepted_words(phrase: AccentPhrase) -> str:
    return "the kana may be " + ", ".join(f"{word.word} ({word.accent})" for word in phrase.accepted_words)


def written_accent(moras: Sequence[str], accent: int) -> str:
    """As in accent dictionaries, with ＼ where the pitch falls."""
    return f"{''.join(moras[:accent])}＼{''.join(moras[accent:])}" if accent else f"{''.join(moras)} (flat)"


def _mark(phrase: AccentPhrase, text: str) -> Mark:
    if not phrase.expected:
        verdict, accent, note = DOUBTFUL * phrase.doubtful, phrase.accent, f"confidence {phrase.confidence:.2f}"
    else:
        verdict = {RIGHT: GOOD, WRONG: BAD}.get(phrase.verdict or "", DOUBTFUL)
        accent = phrase.heard if verdict == GOOD and phrase.heard is not None else phrase.expected[0]
        note = "expected " + " or ".join(written_accent(phrase.moras, own) for own in phrase.expected)
        note += f"; {accepted_words(phrase)}" * bool(phrase.accepted_words)
    return Mark(text, UNSAID if phrase.unsaid else verdict, phrase.start, phrase.end, note, _moras(phrase, accent))


def _moras(phrase: AccentPhrase, accent: int | None) -> list[Mora]:
    highs = [False] * len(phrase.moras) if accent is None else high_moras(len(phrase.moras), accent)
    return [
        Mora(kana, high, number == accent)
        for number, (kana, high) in enumerate(zip(phrase.moras, highs, strict=True), 1)
    ]


def _spans(result: AccentResult) -> list[tuple[int, int]]:
    return list(itertools.pairwise(itertools.accumulate((len(phrase.moras) for phrase in result.phrases), initial=0)))


def _spellings(result: AccentResult) -> list[str]:
    """Each phrase as the text writes it: the words that start in it, or else its kana."""
    starts, spelt = [start for start, _ in _spans(result)], [""] * len(result.phrases)
    if result._sentence:
        for word, edge in zip(result._sentence.words, result._sentence.edges, strict=False):
            spelt[bisect.bisect_right(starts, edge) - 1] += word.surface
    return [text or "".join(phrase.moras) for text, phrase in zip(spelt, result.phrases, strict=True)]


FEEDBACK: dict[type, Callable[[Any], Feedback]] = {AccentResult: accent_feedback}
