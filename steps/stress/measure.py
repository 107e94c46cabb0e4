"""Stage 4: hear one shard of the clips with the acoustic model, and store what the stress network reads of them."""

from __future__ import annotations

import itertools
import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...utils.dsp.augment import Augmentation, Surroundings, augmented
from ...utils.dsp.tracks import Tracks, TrackSettings, analyse
from ...utils.english.acoustic.model import AcousticModel
from ...utils.english.alignment.aligned_reading import aligned_reading
from ...utils.english.alignment.reading_decoder import ReadingDecoder
from ...utils.english.alignment.reading_graph import ReadingWeights
from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.lexicon.lookup import Entry, Lexicon
from ...utils.english.text.tokens import WrittenWord
from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE, read_audio, resample
from ...utils.learn.splits import fraction, generator, one_of, sample
from ...utils.stress.clips import Clip, sound_of
from ...utils.stress.examples import Example, Truth
from ...utils.stress.inputs import sentence_inputs
from ...utils.stress.tokens import Token
from ...utils.workflow.job import Job, progress
from ..corpus.english import lexicon_of
from ..corpus.recordings import samples_of
from ..corpus.surroundings import read_surroundings
from .corpora import expected_in, read_tokens, without_reserved
from .speak import Spoken, read_spoken
from .stored_examples import write_examples
from .training_clips import ClipCounts, training_clips

_TALKERS = 40
# A slower tape makes a lower and larger voice, as most of the synthetic ones are women's.
_TAPE_SPEEDS, _SYNTHETIC_SPEEDS = (0.9, 1.1), (0.72, 1.0)


@dataclass(frozen=True, kw_only=True)
class Settings(ClipCounts):
    features: TrackSettings
    augmentation: Augmentation
    layers: list[int]
    shards: int


@dataclass(frozen=True)
class Measurer:
    settings: Settings
    decoder: ReadingDecoder
    lexicon: Lexicon
    surroundings: Surroundings
    talkers: Sequence[np.ndarray]

    def of_clip(self, clip: Clip, whole: np.ndarray, rng: np.random.Generator) -> list[Example]:
        samples, tracks, stresses = sound_of(clip, whole, rng)
        if clip.degraded:
            samples, tracks = self._degraded(samples, _TAPE_SPEEDS, rng), None
        entries = expected_in(self.lexicon, clip.recording)
        truths = {
            token.position - clip.first: self._truth(clip, token, stress, entries[token.position])
            for token, stress in zip(clip.tokens, stresses, strict=True)
        }
        lengths = [len(word.syllables) for word in clip.words]
        return self._measured(samples, tracks, entries[clip.first : clip.stop], lengths, truths)

    def of_spoken(self, spoken: Spoken, degraded: bool, rng: np.random.Generator) -> list[Example]:
        samples, name = read_audio(spoken.audio), spoken.name
        truth = partial(Truth, corpus="piper", role="spoken", speaker=spoken.voice, split="train", degraded=degraded)
        truths = {
            place: truth(id=f"{name}/{place + 1}", stress=stress, restressed=spoken.moved[place])
            for place, stress in enumerate(spoken.stresses)
            if stress is not None
        }
        samples = self._degraded(samples, _SYNTHETIC_SPEEDS, rng) if degraded else samples
        entries = expected_words(self.lexicon, list(map(WrittenWord, spoken.words)))
        return self._measured(samples, None, entries, spoken.syllables, truths)

    def _truth(self, clip: Clip, token: Token, stress: int | None, entry: Entry) -> Truth:
        corpus = token.recording.corpus
        return Truth(
            id=token.id,
            corpus=corpus,
            role=self.settings.role_of(corpus),
            speaker=token.speaker,
            split=token.split,
            stress=stress,
            # The raters heard the stress that was there before.
            doubt=0.0 if clip.restressed else token.doubt,
            is_name=entry.is_name,
            restressed=clip.restressed,
            degraded=clip.degraded,
            cut=clip.is_cut_word,
        )

    def _degraded(self, samples: np.ndarray, speeds: tuple[float, float], rng: np.random.Generator) -> np.ndarray:
        samples = resample(samples, 100 * round(RATE / 100 * rng.uniform(*speeds)), RATE)
        talkers = [one_of(self.talkers, rng) for _ in range(rng.integers(1, 4))]
        padded = np.pad(samples, rng.integers(0, RATE // 4, 2))
        return augmented(padded, talkers, self.surroundings, self.settings.augmentation, rng).samples

    def _measured(
        self,
        samples: np.ndarray,
        tracks: Tracks | None,
        entries: Sequence[Entry],
        lengths: Sequence[int],
        truths: Mapping[int, Truth],
    ) -> list[Example]:
        """The labels count syllables, so each word must keep the number in `lengths`."""
        entries = [entry.of_length(count) for entry, count in zip(entries, lengths, strict=True)]
        heard = self.decoder.hear(samples, tracks or analyse(samples, self.settings.features))
        found = self.decoder.follow(heard.posteriors, heard.tracks, entries, said=range(len(entries)))
        reading = aligned_reading(heard, entries, found)
        inputs = sentence_inputs(reading, self.settings.layers)
        return [
            Example(truth, reading.words[place], inputs[place])
            for place, truth in truths.items()
            if len(reading.words[place].syllables) == lengths[place]
        ]


def main(job: Job) -> None:
    settings, tokens = job.settings(Settings), without_reserved(job, read_tokens(job))
    clips = list(training_clips(tokens, settings, job.seed))
    talkers = sample((c for c in clips if c.tokens[0].split == "train"), _TALKERS, lambda clip: clip.id, "talkers")
    measurer = Measurer(
        settings,
        ReadingDecoder(AcousticModel(job.input("acoustic_model")), ReadingWeights()),
        lexicon_of(job),
        read_surroundings(job, "train"),
        [samples_of(job, clip.recording) for clip in talkers],
    )
    write_examples(job.output("examples"), list(_examples(job, measurer, clips)))


def _examples(job: Job, measurer: Measurer, clips: Sequence[Clip]) -> Iterator[Example]:
    def is_own(name: str) -> bool:
        return int(fraction(name) * measurer.settings.shards) == int(job.wildcards["part"])

    own = sorted((clip for clip in clips if is_own(clip.recording.utterance.id)), key=lambda clip: clip.id)
    for _, group in itertools.groupby(progress(own, "measuring"), lambda clip: id(clip.recording)):
        first = next(group)
        whole = samples_of(job, first.recording)
        for clip in (first, *group):
            yield from _unless_unusable(clip.id, partial(measurer.of_clip, clip, whole, generator(job.seed, clip.id)))
    for spoken in read_spoken(job.inputs.get("spoken", [])):
        name = spoken.name
        for degraded in (False, True) if is_own(name) else ():
            yield from _unless_unusable(name, partial(measurer.of_spoken, spoken, degraded, generator(job.seed, name)))


def _unless_unusable(name: str, measure: Callable[[], list[Example]]) -> list[Example]:
    try:
        return measure()
    except InritsuError as error:
        logging.getLogger("inritsu").info("%s is not learnt from: %s", name, error)
        return []
