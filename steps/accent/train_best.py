"""Stage 4: the acoustic model, on labelled speech, real words, model-labelled real sentences and synthetic tunes."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...utils.accent.acoustic_model import NetworkModel
from ...utils.accent.examples import model_labelled, with_departures
from ...utils.accent.labeller import Labeller
from ...utils.accent.language_model import Labelled as LabelledText
from ...utils.accent.model_file import save_labeller
from ...utils.accent.short_phrases import synthetic_phrases
from ...utils.dsp.tracks import TrackSettings
from ...utils.japanese.recording import Recording
from ...utils.japanese.voice import Voice
from ...utils.learn.splits import generator
from ...utils.mora.examples import TrainingExample, balanced, copies_within, synthetic_tunes, varied_copies
from ...utils.mora.network import ContourNetwork
from ...utils.mora.torch_network import train_member
from ...utils.mora.training import NetworkSettings, samples_of
from ...utils.workflow.job import Job, progress
from . import corpora
from .degrade import read_degraded
from .train_text import load_text_model
from .train_troubles import load_trouble_detector

Labelled = list[tuple[Recording, TrainingExample]]

# Boundaries are easier than types, so only this share of the examples is asked for them.
_UNPHRASED = 0.4


@dataclass(frozen=True)
class SyntheticVoice:
    voice: Path | None
    half_tones: float


@dataclass(frozen=True)
class Settings:
    features: TrackSettings
    network: NetworkSettings
    folds: int
    confident: float
    # By the kind of recording: "speech", "words" or "sentences".
    copies: dict[str, int]
    tunes: dict[str, int]
    weights: dict[str, float]
    voices: list[SyntheticVoice]
    short_phrases: int


def main(job: Job) -> None:
    settings, seed = job.settings(Settings), job.seed
    text_only, rng = Labeller(settings.features, load_text_model(job.input("best"))), generator(seed)
    real = corpora.read_real_sentences(job)
    labelled = {
        "speech": _manually_labelled(job),
        "words": _words(job),
        "sentences": _model_labelled(text_only, real["train"] + real["dev"], settings.confident),
    }
    labelled = {kind: [(r, x.scaled(settings.weights[kind])) for r, x in own] for kind, own in labelled.items()}
    speech, words, sentences = ([example for _, example in own] for own in labelled.values())
    worse = list(_degraded(job, [pair for own in labelled.values() for pair in own]))
    text = [LabelledText(r.sentence, r.phrases) for r, _ in labelled["speech"] if r.sentence and r.phrases]
    # Open JTalk's own voice is that of `say`, so it is heard most.
    voices = [Voice(own.voice, own.half_tones) for own in settings.voices] + 3 * [Voice()] * bool(settings.voices)
    short = list(synthetic_phrases(voices, text, settings.short_phrases, settings.features, rng))
    # Another dialect has other accents, but its timing can carry a Tokyo tune.
    carriers = speech + sentences + [x for _, x in _model_labelled(text_only, real["dialect"], settings.confident)]
    most = job.limits.japanese_copies
    copies = {kind: copies_within(settings.copies[kind], len(labelled[kind]), most) for kind in ("speech", "sentences")}
    names, samples = samples_of(
        itertools.chain(
            # Words differ by less than sentences do, and varying them all would blur that.
            speech + sentences + 2 * worse + words * (1 + settings.copies["words"]),
            6 * short,
            varied_copies(worse + 6 * short, 1, rng),
            varied_copies(speech, copies["speech"], rng),
            varied_copies(words, settings.copies["words"], rng),
            varied_copies(sentences, copies["sentences"], rng),
            synthetic_tunes(carriers, settings.tunes["sentences"], rng),
            synthetic_tunes(words, settings.tunes["words"], rng, kept=0.3),
            synthetic_tunes(short, settings.tunes["short"], rng, kept=0.3),
            synthetic_tunes(4 * short + words, settings.tunes["textbook"], rng, kept=0.3, textbook=True),
        ),
        rng,
        unphrased=_UNPHRASED,
    )
    folds = corpora.speaker_folds(real["train"] + real["dev"], settings.folds)
    members = tuple(
        train_member([own for own in samples if folds.get(own.speaker) != fold], settings.network, seed + fold)
        for fold in progress(range(settings.folds), "folds")
    )
    model, troubles = NetworkModel(ContourNetwork(names, members)), load_trouble_detector(job.input("troubles"))
    save_labeller(job.output("model"), replace(text_only, acoustic=model, troubles=troubles))


def _manually_labelled(job: Job) -> Labelled:
    labelled = []
    for r, speech in corpora.with_speech(corpora.read_speech(job, "train", limited=False)):
        gaps = [edge for edge in speech.alignment.sentence.edges[1:-1] if edge not in speech.alignment.timing.pauses]
        labelled.append((r, TrainingExample.labelled(speech.prosody, *corpora.reference(r.phrases or []), gaps)))
    return labelled


def _words(job: Job) -> Labelled:
    """Their types are a dictionary's, from which a speaker may depart."""
    recordings, examples = [], []
    for recording, accent in corpora.read_training_words(job):
        for r, speech in corpora.with_speech([recording]):
            word, speaker = speech.alignment.sentence, r.utterance.speaker
            example = TrainingExample.labelled(
                speech.prosody, [0, len(word.moras)], [accent], word.edges[1:-1], speaker
            )
            recordings.append(r)
            examples.append(replace(example, types=list(map(with_departures, example.types))))
    return list(zip(recordings, balanced(examples), strict=True))


def _model_labelled(text_only: Labeller, recordings: Sequence[Recording], confident: float) -> Labelled:
    return [
        (r, model_labelled(text_only.label(speech.alignment.sentence, speech), speech, confident, r.utterance.speaker))
        for r, speech in corpora.with_speech(recordings)
    ]


def _degraded(job: Job, labelled: Labelled) -> Iterator[TrainingExample]:
    originals = {r.id: example for r, example in labelled}
    for copy in read_degraded(job.input("copies")):
        if (example := originals.get(copy.source)) and (prosody := copy.prosody(example.prosody)):
            yield replace(example, prosody=prosody)
