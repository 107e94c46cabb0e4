"""The inputs of the phone, word and sentence models. Each level also sees the one below it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...english.phones import PHONES, SILENCE, SONORANTS, VOICELESS, VOWELS
from ...gop.paper.normalise import NativeStatistics
from .evidence import LEARNER_RIVALS, NATIVE_RIVALS, Evidence

_PAUSE_SECONDS = 0.12
_WORST_RIVAL = -8.0
# The first columns of `Predictors.measures`, which are passed on to neighbours, words and sentences.
_CORE = 8


@dataclass(frozen=True)
class Predictors:
    evidence: Evidence
    likelihoods: NativeStatistics
    durations: NativeStatistics

    @cached_property
    def measures(self) -> np.ndarray:
        e = self.evidence
        s4 = self.likelihoods.standardised(e.contexts, e.column("s2"), by_context=True)
        length = self.durations.standardised(e.contexts, np.log(e.column("frames")), by_context=True)
        native, learner = self._standing(e.phones[:, NATIVE_RIVALS]), self._standing(e.phones[:, LEARNER_RIVALS])
        core = [
            np.arcsinh(s4),
            native[0],
            learner[0],
            np.arcsinh(e.column("learner_s2")),
            e.column("heard_share"),
            length,
            native[1],
            np.arcsinh(e.column("s2") * e.column("frames") / 10),
        ]
        rest = [learner[1], length - np.median(length), np.log(e.column("frames")), np.log(e.column("loop_phones"))]
        return np.column_stack([*core, *rest, *(e.column(name) for name in ("s1", "s2", "power", "voiced"))])

    @cached_property
    def _expected(self) -> np.ndarray:
        return np.array([PHONES.index(phone) for _, phone, _ in self.evidence.contexts])

    def _standing(self, rivals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The expected phone's log posterior per frame, and the log of its rank."""
        own = rivals[np.arange(len(rivals)), self._expected]
        return np.arcsinh(own - np.logaddexp.reduce(rivals, axis=1)), np.log((rivals >= own[:, None]).sum(axis=1))

    @cached_property
    def _gaps(self) -> np.ndarray:
        words = self.evidence.words
        return np.array([0.0, *(b.times[0] - a.times[-1] for a, b in zip(words, words[1:], strict=False)), 0.0])

    @cached_property
    def _stress(self) -> np.ndarray:
        """For each word: its syllables, and the log odds that its stress is where the lexicon has it."""
        rows = []
        for word, shares in zip(self.evidence.words, self.evidence.stress, strict=True):
            right = np.clip(sum(shares[index] for index in word.expected), 1e-3, 1 - 1e-3) if word.expected else 0.9
            rows.append((len(shares), np.log(right / (1 - right)) if len(shares) > 1 else 7.0, max(shares)))
        return np.array(rows)

    @cached_property
    def _overall(self) -> np.ndarray:
        """Fit, speed and pauses of the whole utterance."""
        e, core, gaps = self.evidence, self.measures[:, :_CORE], self._gaps
        fit, seconds = e.utterance, e.utterance["speech_seconds"]
        return np.array(
            [
                *core.mean(axis=0),
                *(
                    np.arcsinh(fit[name])
                    for name in ("text_fit", "pause_fit", "heard_ratio", "heard_overlap", "offset")
                ),
                np.log(len(core) / seconds),
                np.log(len(core)),
                len(e.skipped) == 1,
                np.mean(e.skipped),
                gaps.sum() / seconds,
                (gaps > _PAUSE_SECONDS).sum() / len(e.words),
                np.sqrt(gaps.max()),
            ]
        )

    def phone_inputs(self) -> np.ndarray:
        e, core = self.evidence, self.measures[:, :_CORE]
        padded = np.pad(core, ((1, 1), (0, 0)), mode="edge")
        in_word = [
            [
                *core[rows].mean(axis=0),
                *core[rows, :4].min(axis=0),
                k == 0,
                rows.start + k + 1 == rows.stop,
                np.log(rows.stop - rows.start),
            ]
            for rows in e.word_rows
            for k in range(rows.stop - rows.start)
        ]
        kinds = [
            [p in group for p in context for group in (VOWELS, SONORANTS, VOICELESS, (SILENCE,))]
            for context in e.contexts
        ]
        rivals = np.exp(np.maximum(e.phones[:, NATIVE_RIVALS] + e.phones[:, LEARNER_RIVALS], 2 * _WORST_RIVAL) / 4)
        whole = np.tile(self._overall, (len(core), 1))
        identity = np.eye(len(PHONES))[self._expected]
        return np.column_stack([self.measures, padded[:-2], padded[2:], in_word, whole, kinds, identity, rivals])

    def word_inputs(self, phone_scores: np.ndarray) -> np.ndarray:
        e, rows = self.evidence, []
        vowel = np.array([phone in VOWELS for _, phone, _ in e.contexts])
        for index, span in enumerate(e.word_rows):
            scores, core = phone_scores[span], self.measures[span, :_CORE]
            nuclei = scores[vowel[span]] if vowel[span].any() else scores
            summary = [
                scores.mean(),
                scores.min(),
                (2 - scores).sum(),
                nuclei.mean(),
                nuclei.min(),
                phone_scores.mean(),
            ]
            place = [np.log(len(scores)), *np.sqrt(self._gaps[index : index + 2].clip(0)), index == len(e.words) - 1]
            rows.append(
                [
                    *summary,
                    *core.mean(axis=0),
                    *core.min(axis=0),
                    core[:, 5].max(),
                    *place,
                    *self._stress[index],
                    *self._overall,
                ]
            )
        return np.array(rows)

    def sentence_inputs(self, phone_scores: np.ndarray) -> np.ndarray:
        e, core = self.evidence, self.measures[:, :_CORE]
        by_word = np.array([phone_scores[span].mean() for span in e.word_rows])
        vowel = np.array([phone in VOWELS for _, phone, _ in e.contexts])
        vowel = vowel if vowel.any() else ~vowel
        lengths, pitch, power = np.log(e.column("frames")[vowel]), e.column("pitch")[vowel], e.column("power")[vowel]
        rhythm = [
            lengths.mean(),
            lengths.std(),
            _mean_step(lengths),
            e.column("frames")[vowel].sum() / e.column("frames").sum(),
        ]
        melody = [pitch.std(), _mean_step(pitch), pitch[-1] - pitch[0], np.abs(e.column("pitch_slope")[vowel]).mean()]
        long_words = self._stress[self._stress[:, 0] > 1, 1]
        return np.array(
            [
                phone_scores.mean(),
                *np.percentile(phone_scores, [0, 10, 50, 90]),
                by_word.min(),
                by_word.mean(),
                *self._overall,
                *core.std(axis=0),
                *np.percentile(core[:, :4], 15, axis=0),
                *core[vowel].mean(axis=0),
                np.percentile(core[:, 5], 90),
                self.measures[:, _CORE + 3].mean(),
                np.log(e.utterance["speech_seconds"]),
                *rhythm,
                *melody,
                power.std(),
                _mean_step(power),
                *((long_words.mean(), long_words.min()) if len(long_words) else (4.0, 4.0)),
            ]
        )


def _mean_step(values: np.ndarray) -> float:
    return float(np.abs(np.diff(values)).mean()) if len(values) > 1 else 0.0
