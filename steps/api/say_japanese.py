"""`inritsu.say` in Japanese."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...utils.accent.acoustic_model import Speech
from ...utils.accent.labeller import Labeller
from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE
from ...utils.japanese.hts_labels import full_context_labels
from ...utils.japanese.kana import hiragana
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_edges, phrase_moras
from ...utils.japanese.readings import likeliest
from ...utils.japanese.sentence import Sentence
from ...utils.japanese.voice import Voice
from ...utils.practice.correction import corrected
from ...utils.practice.faults import AccentFault
from ...utils.verdicts import RIGHT, UNSURE, WRONG
from .accent import japanese_lexicon, labelled, labeller_of, prepare
from .common import PathLike, load_file
from .say_result import SayResult

# The voice's own tune stays where it gives the wanted type this probability. A phrase alone is practised against its
# homophones, so it must leave no room for them.
_CLEAR, _CLEAR_ALONE = 0.75, 0.95


def said_in_japanese(
    text: str,
    slowness: float,
    reading: str | None,
    lexicon: PathLike | None,
    voice: PathLike | None,
    source: str | None,
    model: PathLike | None,
) -> SayResult:
    labeller = labeller_of(model, source)
    prepared = prepare(labeller, None, text, reading, japanese_lexicon(lexicon))
    result = labelled(labeller, prepared)
    samples = load_file(Voice, Path(voice) if voice else None).recite(result.hts_labels(), slowness)
    samples = _spoken(labeller, samples, prepared.sentence, from_symbols(result.symbols))
    doubts = [f"{own.word} as {own.reading}" for phrase in result.phrases for own in phrase.doubtful_readings]
    return SayResult(
        id="text",
        message=f"these readings are in doubt: {', '.join(doubts)}. Furigana would settle them." if doubts else "",
        text=text,
        language="ja",
        voice=Path(voice).stem if voice else "mei_normal",
        symbols=result.symbols,
        _audio=(samples, RATE),
    )


def said_symbols(symbols: str, slowness: float, model: PathLike | None) -> tuple[np.ndarray, int]:
    """Phrases whose accents are given."""
    labeller, phrases = labeller_of(model, None), from_symbols(symbols)
    kana = "".join(phrase_moras(phrases))
    sentence = likeliest(labeller.text.read(hiragana(kana), kana))
    labels = full_context_labels(phrases, sentence)
    return _spoken(labeller, load_file(Voice, None).recite(labels, slowness), sentence, phrases), RATE


def _spoken(labeller: Labeller, samples: np.ndarray, sentence: Sentence, phrases: list[Phrase]) -> np.ndarray:
    samples = samples * 0.7 / np.abs(samples).max()
    try:
        return _with_clear_accents(labeller, samples, sentence, phrases)
    # A text that is too long to align keeps the voice's own tune.
    except InritsuError:
        return samples


def _with_clear_accents(
    labeller: Labeller, samples: np.ndarray, sentence: Sentence, phrases: list[Phrase]
) -> np.ndarray:
    """The voice blurs some accents, above all in a short text. Those are corrected as a learner's would be."""
    edges, clear = phrase_edges(phrases), _CLEAR if len(phrases) > 1 else _CLEAR_ALONE
    sentence = sentence.split_at(edges)

    def verdicts_on(speech: Speech) -> Mapping[int, str]:
        heard = labeller.hear(sentence, edges, speech)
        chances = (np.exp(evidence.posterior[p.accent]) for evidence, p in zip(heard, phrases, strict=True))
        return dict(enumerate(RIGHT if own >= clear else UNSURE if own >= _CLEAR else WRONG for own in chances))

    def judge(edited: np.ndarray) -> Mapping[int, str]:
        return verdicts_on(labeller.listen(edited, sentence))

    speech = labeller.listen(samples, sentence)
    verdicts, spans = verdicts_on(speech), speech.alignment.timing.spans
    faults = [
        AccentFault(position, spans[start:stop], phrases[position].accent)
        for position, (start, stop) in enumerate(pairwise(edges))
        if verdicts[position] != RIGHT
    ]
    if not faults:
        return samples
    edit = corrected(samples, faults, judge)
    is_worse = not edit.verdicts or (WRONG in edit.verdicts.values() and WRONG not in verdicts.values())
    return samples if is_worse else edit.recording.samples
