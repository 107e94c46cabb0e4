"""`say` judged by Inritsu itself, and `score` with no text against the raters."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE, read_utterance
from ...utils.gop.assessment import WRONG as WRONG_SCORE
from ...utils.learn.statistics import bootstrap, correlation, interval
from ...utils.verdicts import RIGHT, WRONG
from ..api.accent import accent
from ..api.say import say
from ..api.score import ScoreResult, score
from .common import Figure, held_out, rate


def voices(corpora: str, split: str = "test", count: int = 60) -> Iterator[Figure]:
    """Every fourth text is said slowly."""
    for kind, corpus, size in (("words", "eng-wcp-us", count), ("sentences", "kathleen", count // 4)):
        texts = [u.text for u in held_out(corpora, corpus, split, by_speaker=False) if u.text.isascii()][:size]
        results = (score(say(text, slow=k % 4 == 0).audio, text) for k, text in enumerate(texts))
        yield rate(f"English {kind}: words with no fault", [ok for result in results for ok in _faultless(result)])
    for kind, corpus, size in (("words", "tofugu", count), ("sentences", "common-voice-ja", count // 3)):
        texts = [u.text for u in held_out(corpora, corpus, split, by_speaker=False)][:size]
        # A word needs a particle to show a fall after its last mora.
        texts = [text + "が" * (kind == "words" and k % 2) for k, text in enumerate(texts)]
        verdicts = [verdict for k, text in enumerate(texts) for verdict in _checked(text, slow=k % 4 == 0)]
        yield rate(f"Japanese {kind}: phrases not called wrong", [own not in (WRONG, "refused") for own in verdicts])
        yield rate(f"Japanese {kind}: phrases called right", [own == RIGHT for own in verdicts])


def _faultless(result: ScoreResult) -> Iterator[bool]:
    for position, word in enumerate(result.words):
        added = any(position in (own.in_word, own.before_word) for own in result.insertions)
        wrong = word.skipped or word.verdict == WRONG or any(phone.score < WRONG_SCORE for phone in word.phones)
        yield result.status == "ok" and not (added or wrong)


def _checked(text: str, *, slow: bool) -> list[str | None]:
    try:
        return [phrase.verdict for phrase in accent(say(text, slow=slow).audio, text, check=True).phrases]
    except InritsuError:
        return ["refused"]


def unscripted(corpora: str, split: str = "test", count: int = 200, recogniser: str | None = None) -> Iterator[Figure]:
    """A recording that is refused counts as a score of 0."""
    chosen, totals = held_out(corpora, "speechocean762", split, by_speaker=True)[:count], []
    for u in chosen:
        audio = read_utterance(u), RATE
        totals.append([(u.labels.scores or {})["total"], _total(audio, None, recogniser), _total(audio, u.text, None)])
    rated, free, scripted = np.array(totals).T
    for scores, name in ((free, "with no text"), (scripted, "with the text")):
        ends = interval(bootstrap(partial(_correlation, rated, scores), [u.speaker for u in chosen]))
        measure = f"correlation with the raters' totals, {name}"
        yield Figure(measure, correlation(rated, scores), len(rated), (ends["low"], ends["high"]))
    yield rate("refused with no text", (free == 0).tolist())


def _correlation(rated: np.ndarray, scores: np.ndarray, rows: np.ndarray) -> float:
    return correlation(rated[rows], scores[rows])


def _total(audio: tuple[np.ndarray, int], text: str | None, recogniser: str | None) -> float:
    try:
        return score(audio, text, recogniser=recogniser).total
    except InritsuError as error:
        if error.status in ("download_failed", "bad_model"):
            raise
        return 0.0
