"""Everything that is measured on one utterance before any rating is predicted."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any

import numpy as np

from ...dsp.pitch import continuous_log_f0
from ...dsp.tracks import Tracks
from ...english.acoustic.sphinx.model import sphinx_model
from ...english.alignment import aligner
from ...english.alignment.speech import Speech
from ...english.alignment.transcript import Transcript
from ...english.alignment.words import AlignedWord
from ...english.lexicon.lookup import Entry
from ...english.phones import PHONES, SILENCE, bare
from ...errors import InritsuError
from ...gop.paper.likelihoods import Decoding, Recogniser, loop_share
from ...gop.paper.phone_hmms import PhoneHmms
from ..stress2.detector import Format2Detector
from .competitors import rival_densities, rival_scores

LOOP_PHONES = (*PHONES, SILENCE)
# The columns of `Evidence.phones`. Then come the rivals' scores under each of the two models.
COLUMNS = ("s1", "s2", "frames", "heard_share", "loop_phones", "learner_s2", "power", "pitch", "pitch_slope", "voiced")
NATIVE_RIVALS = slice(len(COLUMNS), len(COLUMNS) + len(PHONES))
LEARNER_RIVALS = slice(NATIVE_RIVALS.stop, NATIVE_RIVALS.stop + len(PHONES))

# The log-likelihood that leaving a word out must gain: for a word that was squeezed to few frames a phone, and for any.
_SQUEEZED_FRAMES, _SQUEEZED_GAIN, _PLAIN_GAIN = 5, 30.0, 80.0


@dataclass(frozen=True)
class Evidence:
    # The words that were spoken, and for each word of the text whether it was skipped.
    words: list[AlignedWord]
    skipped: list[bool]
    # One row for each phone of `words`.
    phones: np.ndarray
    contexts: list[Any]
    # For each spoken word, the stress detector's probability of each syllable.
    stress: list[list[float]]
    utterance: dict[str, float]

    def column(self, name: str) -> np.ndarray:
        return self.phones[:, COLUMNS.index(name)]

    @cached_property
    def word_rows(self) -> list[slice]:
        ends = np.cumsum([len(word.phones) for word in self.words]).tolist()
        return [slice(end - len(word.phones), end) for word, end in zip(self.words, ends, strict=True)]


@dataclass(frozen=True)
class Examiner:
    """Hears an utterance with the natives' model, the model adapted to learners, and the stress detector."""

    detector: Format2Detector
    learner_model: PhoneHmms
    skip_weight: float

    @cached_property
    def _native(self) -> Recogniser:
        return Recogniser(sphinx_model(), LOOP_PHONES)

    @cached_property
    def _learner(self) -> Recogniser:
        return Recogniser(self.learner_model, LOOP_PHONES)

    def examine(self, speech: Speech, tracks: Tracks, entries: Sequence[Entry]) -> Evidence:
        aligner.check_length(speech.end - speech.start, entries)
        model, settings = sphinx_model(), self.detector.align
        transcript = Transcript(model, entries, self.skip_weight if len(entries) > 1 else None)
        by_pitch = speech.features(aligner.warp_for_pitch(tracks.median_f0, settings))
        first_pass = aligner.decode(model, transcript, speech, by_pitch)
        voice = aligner.fit_voice(speech, first_pass.densities, settings)
        features = voice.features(speech)
        decoding, rivals = self._native_decoding(speech, transcript, features, first_pass.visits)
        words = aligner.with_vowel_quality(aligner.timed_words(speech, entries, decoding.paths), speech, features)
        columns = [decoding.phone_scores(), _agreement(decoding)]
        learner_s2, learner_rivals = self._learner_view(by_pitch, decoding)
        phones = np.column_stack([*columns, learner_s2, _prosody(tracks, words), rivals, learner_rivals])
        stress = [
            self.detector.probabilities(tracks, words, index, None).round(5).tolist() for index in range(len(words))
        ]
        overall = {**_whole_fit(decoding), "speech_seconds": speech.end - speech.start}
        overall["offset"] = float(np.abs(voice.offset[1:]).mean())
        skipped = [not path.visits for path in decoding.paths]
        return Evidence(words, skipped, phones.astype(np.float32), decoding.contexts(), stress, overall)

    def _native_decoding(
        self, speech: Speech, transcript: Transcript, features: np.ndarray, first_visits: Sequence[Any]
    ) -> tuple[Decoding, np.ndarray]:
        model = sphinx_model()
        # Scoring Gaussians is the cost here, so the first pass's rivals are scored along with the rest.
        expected = Decoding(transcript.word_paths(first_visits), [], []).contexts()
        densities, scores = self._native.score(features, transcript, rival_densities(model, expected).ravel())
        decoding = self._native.search(speech, transcript, densities, scores)
        if any(not path.visits for path in decoding.paths):
            whole = self._native.search(speech, Transcript(model, transcript.entries), densities, scores)
            decoding = decoding if _surely_skipped(decoding, whole) else whole
        if not decoding.visits:
            raise InritsuError(
                "text_mismatch", "none of the text's words was heard. Check that it is this recording's."
            )
        rivals = rival_densities(model, decoding.contexts())
        if len(missing := np.setdiff1d(rivals, densities)):
            densities, scores = np.append(densities, missing), np.vstack([scores, model.scores(features, missing)])
        rows = np.zeros(densities.max() + 1, np.int64)
        rows[densities] = np.arange(len(densities))
        return decoding, _relative(rival_scores(scores, rows[rivals], decoding.visits))

    def _learner_view(self, features: np.ndarray, decoding: Decoding) -> tuple[np.ndarray, np.ndarray]:
        loop, visits, contexts = self._learner.loop, decoding.visits, decoding.contexts()
        scores = self.learner_model.scores(features, loop.densities)
        states = np.searchsorted(loop.densities, rival_densities(self.learner_model, contexts[:1]))
        fits = rival_scores(scores, np.repeat(states, len(visits), axis=0), visits)
        _, starts, ends, _ = np.array(visits).T
        own = fits[np.arange(len(visits)), [PHONES.index(phone) for _, phone, _ in contexts]]
        return own - loop_share(loop.decode(scores).visits, starts, ends) / (ends - starts), _relative(fits)


def _surely_skipped(skipping: Decoding, whole: Decoding) -> bool:
    """A badly said word can lose to a pause too. One that was not said at all loses by more, and has no room."""
    forced = [path.visits for path, other in zip(whole.paths, skipping.paths, strict=True) if not other.visits]
    gain = (sum(visit.score for visit in skipping.forced) - sum(visit.score for visit in whole.forced)) / len(forced)
    frames_per_phone = np.mean([visit.end - visit.start for visits in forced for visit in visits])
    return bool(gain > (_SQUEEZED_GAIN if frames_per_phone < _SQUEEZED_FRAMES else _PLAIN_GAIN))


def _relative(fits: np.ndarray) -> np.ndarray:
    return fits - fits.max(axis=1, keepdims=True)


def _agreement(decoding: Decoding) -> np.ndarray:
    """Each phone's frames, the share of them in which the loop heard it, and the loop's phones in that span."""
    lengths = [visit.end - visit.start for visit in decoding.loop]
    heard, number = np.repeat([visit.node for visit in decoding.loop], lengths), np.repeat(range(len(lengths)), lengths)
    return np.array(
        [
            (end - start, np.mean(heard[start:end] == LOOP_PHONES.index(phone)), number[end - 1] - number[start] + 1)
            for (_, start, end, _), (_, phone, _) in zip(decoding.visits, decoding.contexts(), strict=True)
        ]
    )


def _prosody(tracks: Tracks, words: Sequence[AlignedWord]) -> np.ndarray:
    pitch = continuous_log_f0(tracks.clean_f0, 3) - np.log(tracks.median_f0)
    power, rows = tracks.power - np.percentile(tracks.power[tracks.speech], 90), []
    for word in words:
        for span in map(tracks.frames, word.times, word.times[1:]):
            slope = pitch[span.stop - 1] - pitch[span.start]
            rows.append((power[span].mean(), pitch[span].mean(), slope, np.mean(tracks.clean_f0[span] > 0)))
    return np.array(rows)


def _whole_fit(decoding: Decoding) -> dict[str, float]:
    """How the text fares against the loop over all frames. Speech that the text lacks shows up in its pauses."""
    spoken = set(decoding.visits)
    pauses = np.array([visit for visit in decoding.forced if visit not in spoken]).reshape(-1, 4)
    heard = [LOOP_PHONES[visit.node] for visit in decoding.loop if LOOP_PHONES[visit.node] != SILENCE]
    expected = [bare(phone) for path in decoding.paths for phone in path.phones]
    frames = max(sum(v.end - v.start for v in decoding.loop if LOOP_PHONES[v.node] != SILENCE), 1)
    return {
        "text_fit": (sum(v.score for v in decoding.forced) - sum(v.score for v in decoding.loop)) / frames,
        "pause_fit": float((pauses[:, 3] - loop_share(decoding.loop, pauses[:, 1], pauses[:, 2])).sum()) / frames,
        "heard_ratio": float(np.log((len(heard) + 1) / (len(expected) + 1))),
        "heard_overlap": SequenceMatcher(None, heard, expected, autojunk=False).ratio(),
    }
