"""The recordings of each row of the comparison, for one split."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...utils.dsp.augment import reverberated
from ...utils.dsp.degrade import with_noise, with_other_talker
from ...utils.english.alignment.recording import Recording
from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.lexicon.lookup import Entry
from ...utils.english.text.tokens import WrittenWord
from ...utils.formats.audio import read_audio, read_utterance
from ...utils.gop.conditions import NOISE_DB, TALKER_DB
from ...utils.learn.splits import generator, one_of, sample
from ...utils.phones.trials import Trial
from ...utils.phones.word_replacement import WordBank, with_replacements
from ...utils.workflow.job import Job
from ..corpus.english import lexicon_of
from ..corpus.surroundings import read_surroundings
from ..gop.corpora import has_many_speakers
from .corpora import Roles, name_of, ratings_of, read_splits, speaker_of
from .synthesise import read_pairs

READERS, HOME, ROOMS, WORDS, LEARNERS = "readers", "home", "rooms", "words", "learners"
SPOKEN, REPLACED = "spoken", "replaced"


@dataclass(frozen=True)
class _Counts:
    # For each split, the most recordings of a row.
    recordings: dict[str, int]


class Trials:
    def __init__(self, job: Job, split: str) -> None:
        self._job, self._split, self._lexicon = job, split, lexicon_of(job)
        self._roles, self._count = job.settings(Roles), job.settings(_Counts).recordings[split]
        self._corpora = [read_splits(job, index) for index in job.inputs["corpora"]]

    def __iter__(self) -> Iterator[Trial]:
        readers, held_out = self._readers(), self._recordings(self._roles.held_out)
        rows = {
            READERS: readers,
            HOME: self._recordings(self._roles.home),
            WORDS: [recording for recording in held_out if len(recording.words) == 1],
        }
        for row, recordings in rows.items():
            yield from (replace(self._trial(row, r), reference=r.words) for r in self._some(recordings))
        for recording in self._some(self._recordings(self._roles.learners)):
            yield replace(self._trial(LEARNERS, recording), ratings=ratings_of(self._job, recording).words)
        yield from self._in_rooms(readers)
        yield from self._replaced([recording for recording in held_out if len(recording.words) > 1])
        yield from self._spoken()

    def _recordings(self, names: Sequence[str]) -> list[Recording]:
        return [r for splits in self._corpora for r in splits[self._split] if r.corpus in names]

    def _readers(self) -> list[Recording]:
        """The natives' sentences: of the corpora that are split by speaker, if there are any."""
        sentences = [r for r in self._recordings(self._roles.natives) if len(r.words) > 1]
        many = [splits for splits in self._corpora if has_many_speakers(sum(splits.values(), []))]
        names = {r.corpus for splits in many for r in splits[self._split]}
        return [r for r in sentences if r.corpus in names] or sentences

    def _some(self, recordings: Sequence[Recording]) -> list[Recording]:
        return sample(recordings, self._count, name_of, self._job.seed)

    def _read(self, recording: Recording) -> np.ndarray:
        return read_utterance(recording.utterance, self._job.allow_commands)

    def _trial(self, row: str, recording: Recording) -> Trial:
        entries = expected_words(self._lexicon, [WrittenWord(word.word) for word in recording.words])
        return Trial(name_of(recording), row, speaker_of(recording), self._read(recording), entries)

    def _in_rooms(self, readers: Sequence[Recording]) -> Iterator[Trial]:
        surroundings = read_surroundings(self._job, self._split)
        for number, recording in enumerate(self._some(readers)):
            trial, rng = self._trial(ROOMS, recording), generator(self._job.seed, ROOMS, name_of(recording))
            samples = reverberated(trial.samples, surroundings.room(rng))
            others = [other for other in readers if other.utterance.speaker != recording.utterance.speaker]
            if others and number % 2:
                talker = reverberated(self._read(one_of(others, rng)), surroundings.room(rng))
                samples = with_other_talker(samples, talker, TALKER_DB, rng)
            elif surroundings.noises:
                noise = one_of(surroundings.noises, rng)
                samples = with_other_talker(samples, noise, NOISE_DB, rng)
            else:
                samples = with_noise(samples, NOISE_DB, rng)
            yield replace(trial, samples=samples)

    def _replaced(self, sentences: Sequence[Recording]) -> Iterator[Trial]:
        names = {recording.corpus for recording in sentences}
        bank = WordBank(r for splits in self._corpora for own in splits.values() for r in own if r.corpus in names)
        for recording in self._some(sentences):
            trial = self._trial(REPLACED, recording)
            found = bank.replacements(recording, list(trial.entries))
            swaps = {position: replacement.swap for position, replacement in found.items()}
            said = (Entry(word.word, (word.phones,)) for word in recording.words)
            entries = [
                own if k in swaps else entry for k, (own, entry) in enumerate(zip(said, trial.entries, strict=True))
            ]
            yield (trial := replace(trial, entries=entries, planted=swaps))
            if swaps:
                yield replace(trial, samples=with_replacements(recording, found, self._read), planted={}, spoken=swaps)

    def _spoken(self) -> Iterator[Trial]:
        for listing in self._job.inputs["pairs"]:
            for pair in read_pairs(listing):
                entries = [Entry(word, (phones,)) for word, phones in zip(pair.words, pair.phones, strict=True)]
                right, wrong = (read_audio(pair.audio(listing, take)) for take in ("right", "wrong"))
                yield Trial(pair.name, SPOKEN, "piper", right, entries, planted=pair.swaps)
                if pair.swaps:
                    yield Trial(pair.name, SPOKEN, "piper", wrong, entries, planted={}, spoken=pair.swaps)
