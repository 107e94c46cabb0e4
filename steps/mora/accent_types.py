"""Stage 5: accent types of isolated words, by the paper's HMMs when given codebooks, and else by the best system.

A speaker has few words of some types, so all but the development words are tested in turn, in folds by spelling.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.japanese.recording import Recording, heard
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.learn.splits import fraction, generator
from ...utils.mora.examples import TrainingExample, balanced, synthetic_tunes, varied_copies
from ...utils.mora.inputs import Inputs
from ...utils.mora.nucleus import LOCAL_SHARE, NucleusRows, phrase_cues, train_nucleus_model, type_scores
from ...utils.mora.paper.discrete import train_discrete_hmm
from ...utils.mora.paper.shapes import Codebook
from ...utils.mora.prosody import Prosody
from ...utils.mora.speakers import speaker_normalised
from ...utils.mora.training import NetworkSettings
from ...utils.workflow.job import Job, progress
from ..japanese.recordings import read_recordings
from .corpora import with_prosody, word_accent

PAPER_MORAS = 4


@dataclass(frozen=True)
class Settings:
    folds: int


@dataclass(frozen=True)
class PaperSettings:
    iterations: int


@dataclass(frozen=True)
class BestSettings:
    learner: EnsembleSettings
    network: NetworkSettings
    networks: int
    word_copies: int
    word_tunes: int


class Word(NamedTuple):
    id: str
    text: str
    speaker: str
    moras: int
    accent: int
    # None for a development word.
    fold: int | None


# From training words and test words, all of which were heard, to the test words' types.
System = Callable[[Sequence[Word], Sequence[Word]], Sequence[int]]


def main(job: Job) -> None:
    settings = job.settings(Settings)
    recordings, splitter = read_recordings(job.inputs["corpora"]), job.splitter
    recordings, words = job.limited(recordings, "japanese_words", lambda recording: recording.id), []
    for r in recordings:
        if r.sentence and len(r.sentence.moras) > 1 and (accent := word_accent(r)) is not None:
            text = r.utterance.text
            fold = None if splitter.of(text) == "dev" else int(fraction(splitter.seed, "fold", text) * settings.folds)
            words.append(Word(r.id, text, r.utterance.speaker, len(r.sentence.moras), accent, fold))
    if paper := job.inputs.get("codebooks"):
        words = [word for word in words if word.moras == PAPER_MORAS]
        names = ("paper, sentence codebook", "paper, word codebook")
        systems = {
            n: _hmms(Codebook.load(p), recordings, job.settings(PaperSettings).iterations)
            for n, p in zip(names, paper, strict=True)
        }
    else:
        systems = {"best": _classifier(recordings, job.settings(BestSettings), splitter.seed)}
    usable, rows = {recording.id for recording in recordings if recording.tracks}, []
    for condition, train, test in progress(list(_trials(words, closed=bool(paper))), "trials"):
        train, audible = ([word for word in part if word.id in usable] for part in (train, test))
        for name, system in systems.items():
            try:
                found = dict(zip(audible, system(train, audible), strict=True)) if train and audible else {}
            except InritsuError as error:
                logging.getLogger("inritsu").warning("%s, %s: %s", name, condition, error)
                found = {}
            rows += [
                {**word._asdict(), "system": name, "condition": condition, "found": found.get(word, -1)}
                for word in test
            ]
    write_jsonl(job.output("decisions"), rows)


def _trials(words: list[Word], closed: bool) -> Iterator[tuple[str, list[Word], list[Word]]]:
    for speaker in sorted({word.speaker for word in words}):
        own, others = [w for w in words if w.speaker == speaker], [w for w in words if w.speaker != speaker]
        tested = [word for word in own if word.fold is not None]
        if closed:
            yield "training words", tested, tested
        for fold in sorted({word.fold for word in tested if word.fold is not None}):
            yield "same speaker", [w for w in own if w.fold != fold], [w for w in own if w.fold == fold]
        # Where the speakers read the same list, leaving out the test's spellings takes folds here too.
        shared = len({w.text for w in tested} & {w.text for w in others}) > len(tested) / 10
        for part in (
            [[w for w in tested if w.fold == fold] for fold in {w.fold for w in tested}] if shared else [tested]
        ):
            spellings = {word.text for word in part}
            if others:
                yield "cross speaker", [word for word in others if word.text not in spellings], part


def _hmms(codebook: Codebook, recordings: list[Recording], iterations: int) -> System:
    coded = {
        r.id: codebook.encode(tracks, timing)
        for r, s, timing, tracks in heard(recordings)
        if len(s.moras) == PAPER_MORAS
    }

    def codes(words: Sequence[Word]) -> np.ndarray:
        return np.array([coded[word.id].codes[coded[word.id].moras] for word in words])

    def classify(train: Sequence[Word], test: Sequence[Word]) -> Sequence[int]:
        types = sorted({word.accent for word in train})
        models = [
            train_discrete_hmm(codes([w for w in train if w.accent == t]), PAPER_MORAS, codebook.size, iterations)
            for t in types
        ]
        return [types[best] for best in np.argmax([model.log_likelihoods(codes(test)) for model in models], axis=0)]

    return classify


def _classifier(recordings: list[Recording], settings: BestSettings, seed: int) -> System:
    from ...utils.mora.torch_network import train_network

    prosodies: dict[str, Prosody] = {}
    for speaker in {recording.utterance.speaker for recording in recordings if recording.tracks}:
        own = {r.id: prosody for r, _, prosody in with_prosody(r for r in recordings if r.utterance.speaker == speaker)}
        prosodies |= dict(zip(own, speaker_normalised(list(own.values())), strict=True))

    def classify(train: Sequence[Word], test: Sequence[Word]) -> Sequence[int]:
        rng = generator(seed)
        words = balanced(
            [TrainingExample.labelled(prosodies[w.id], [0, w.moras], [w.accent], (), w.speaker) for w in train]
        )
        local = train_nucleus_model(NucleusRows.of(words), settings.learner, seed)
        copies = varied_copies(words, settings.word_copies // len(words), rng)
        examples = [*words, *copies, *synthetic_tunes(words, settings.word_tunes, rng, kept=0.0)]
        network = train_network(examples, settings.network, settings.networks, seed)
        by_local = type_scores([local], [phrase_cues(prosodies[w.id], [0, w.moras])[0] for w in test])
        by_network = [network.type_scores(Inputs(prosodies[w.id]), [0, w.moras])[0] for w in test]
        return [
            int((LOCAL_SHARE * a + (1 - LOCAL_SHARE) * b).argmax()) for a, b in zip(by_local, by_network, strict=True)
        ]

    return classify
