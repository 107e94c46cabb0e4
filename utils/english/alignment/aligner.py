"""Forced alignment under the Sphinx model, adapted to the voice of the one utterance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...errors import InritsuError
from ...hsmm.network import Decoded
from ..acoustic.sphinx.frontend import CEPSTRA
from ..acoustic.sphinx.model import sphinx_model
from ..acoustic.vowels import vowel_quality
from ..lexicon.lookup import Entry
from ..phones import SILENCE, syllable_count
from .speech import Speech
from .transcript import PhoneModel, Transcript, WordPath
from .words import AlignedWord

# The model cannot say a phone in under three frames.
_SHORTEST_PHONE_SECONDS = 0.025
_FIT_FRAMES = 120
_LEAD_SECONDS, _TAIL_SECONDS, _MARGIN_PENALTY = 0.02, 0.05, 30.0


@dataclass(frozen=True)
class AlignSettings:
    warps: Sequence[float] = (0.9, 1.0, 1.1, 1.2, 1.3)
    # The weight, in frames, of the belief that the cepstral mean needs no correction.
    prior_frames: float = 30.0


class Voice(NamedTuple):
    """What makes an utterance's features fit the model."""

    warp: float
    offset: np.ndarray

    def features(self, speech: Speech) -> np.ndarray:
        features = speech.features(self.warp)
        features[:, :CEPSTRA] -= self.offset
        return features


def decode(model: PhoneModel, transcript: Transcript, speech: Speech, features: np.ndarray) -> Decoded:
    scores = model.scores(features, transcript.network.densities)
    return transcript.network.decode(silent_margins(model, transcript.network.densities, scores, speech))


def silent_margins(model: PhoneModel, densities: np.ndarray, scores: np.ndarray, speech: Speech) -> np.ndarray:
    """Scores under which phones keep to the speech found by power, give or take a weak consonant."""
    margins = np.ones(scores.shape[1], np.float32)
    margins[speech.frame(speech.start - _LEAD_SECONDS) : speech.frame(speech.end + _TAIL_SECONDS)] = 0
    spoken = ~np.isin(densities, model.unit(SILENCE)[0])
    return scores - np.outer(spoken, _MARGIN_PENALTY * margins)


def check_length(seconds: float, entries: Sequence[Entry]) -> None:
    phones = sum(min(map(len, entry.pronunciations)) for entry in entries)
    if phones * _SHORTEST_PHONE_SECONDS > seconds:
        raise InritsuError(
            "text_mismatch",
            f"{phones} phones cannot be said in {seconds:.2f} s of speech. "
            "Check that the text is that of this recording.",
        )


def fit_voice(speech: Speech, path: np.ndarray, settings: AlignSettings) -> Voice:
    """The warp and cepstral offset under which the speech best fits a path of senones."""
    model = sphinx_model()
    spoken = np.flatnonzero(~np.isin(path, model.unit(SILENCE)[0]))
    frames = spoken[:: len(spoken) // _FIT_FRAMES + 1]
    prior = settings.prior_frames * len(frames) / max(len(spoken), 1)
    fits = {warp: model.fit_offset(speech.features(warp)[frames], path[frames], prior) for warp in settings.warps}
    warp = max(fits, key=lambda candidate: fits[candidate][1])
    return Voice(warp, fits[warp][0])


def align(speech: Speech, entries: Sequence[Entry], settings: AlignSettings, pitch: float) -> list[AlignedWord]:
    """Align, fit the voice to that, and align again. `pitch`, in Hz, suggests the first warp."""
    check_length(speech.end - speech.start, entries)
    model = sphinx_model()
    transcript = Transcript(model, entries)
    first_pass = decode(model, transcript, speech, speech.features(warp_for_pitch(pitch, settings)))
    features = fit_voice(speech, first_pass.densities, settings).features(speech)
    paths = transcript.word_paths(decode(model, transcript, speech, features).visits)
    return with_vowel_quality(timed_words(speech, entries, paths), speech, features)


def warp_for_pitch(pitch: float, settings: AlignSettings) -> float:
    guess = np.interp(pitch, [140, 210, 280], [1.0, 1.1, 1.2])
    return min(settings.warps, key=lambda warp: abs(warp - guess))


def timed_words(speech: Speech, entries: Sequence[Entry], paths: Sequence[WordPath]) -> list[AlignedWord]:
    """The words that were not skipped, with times in seconds."""
    frames = sorted({frame for path in paths for visit in path.visits for frame in (visit.start, visit.end)})
    # An edge phone can swallow silence, so the ends found by power bound it. Every phone keeps 10 ms.
    least = 0.01 * np.arange(len(frames))
    seconds = np.maximum(
        np.minimum([speech.seconds(f) for f in frames], speech.end - least[::-1]), speech.start + least
    )
    time_of = dict(zip(frames, seconds.round(3).tolist(), strict=True))
    return [
        AlignedWord(
            entry.word,
            path.phones,
            (time_of[path.visits[0].start], *(time_of[visit.end] for visit in path.visits)),
            tuple(entry.expected(syllable_count(path.phones))),
            entry.guessed,
        )
        for entry, path in zip(entries, paths, strict=True)
        if path.visits
    ]


def with_vowel_quality(words: Sequence[AlignedWord], speech: Speech, features: np.ndarray) -> list[AlignedWord]:
    spans = [
        (speech.frame(word.times[syllable.vowel]), speech.frame(word.times[syllable.vowel + 1]))
        for word in words
        for syllable in word.syllables
    ]
    shares = iter(vowel_quality(features, spans).round(3).tolist() if spans else [])
    return [replace(word, vowel_quality=tuple(tuple(next(shares)) for _ in word.syllables)) for word in words]
