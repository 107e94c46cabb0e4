"""Stage 6: `--check` on the test recordings in held-out rooms and noise, and its warnings."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...utils.accent.labeller import Labeller
from ...utils.accent.model_file import load_labeller
from ...utils.accent.trouble_detector import CAUSES
from ...utils.accent.verdict import check_phrases
from ...utils.dsp import augment
from ...utils.dsp.augment import Surroundings
from ...utils.dsp.degrade import with_other_talker
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import RATE
from ...utils.japanese.recording import Recording
from ...utils.learn.splits import generator, sample
from ...utils.troubles import RecordingWarning
from ...utils.workflow.job import Job, progress
from ..corpus.surroundings import read_surroundings
from .corpora import audio_of, read_real_sentences, read_words
from .rows import RoomRow

CLEAN, HELD_OUT, OTHER_TEXT = "clean", "a held-out room, and its noise 15 dB down", "the same, under another text"

Change = Callable[[np.ndarray, np.random.Generator], np.ndarray]


@dataclass(frozen=True)
class Settings:
    takes: int


def main(job: Job) -> None:
    labeller, count = load_labeller(job.input("model")), job.settings(Settings).takes
    pools = {"sentences": read_real_sentences(job)["test"], "words": [r for r, _ in read_words(job, "test")]}
    surroundings, rows = read_surroundings(job, "test"), list[RoomRow]()
    for kind, pool in pools.items():
        rows += _clean(job, labeller, kind, sample(pool, 4 * count, lambda r: r.id, "rooms"))
        chosen = sample((r for r in pool if r.sentence), count, lambda r: r.id, "rooms")
        for r in progress(chosen, kind):
            others = [own for own in chosen if own.utterance.text != r.utterance.text] or [r]
            talker = next(
                (own for own in pools["sentences"] if own.utterance.speaker != r.utterance.speaker), others[0]
            )
            alike = min(others, key=lambda own: abs(len(own.utterance.text) - len(r.utterance.text)))
            samples = audio_of(job, r)
            for condition, change in _conditions(surroundings, audio_of(job, talker)).items():
                said = (alike if condition == OTHER_TEXT else r).utterance
                changed = change(samples, generator(r.id))
                rows.append(_checked(labeller, changed, said.text, said.labels.reading, kind, condition, r.id))
    write_jsonl(job.output("decisions"), rows)


def _conditions(surroundings: Surroundings, talker: np.ndarray) -> dict[str, Change]:
    return {
        **dict.fromkeys((HELD_OUT, OTHER_TEXT), lambda own, rng: augment.in_surroundings(own, surroundings, rng)),
        "a synthetic room of 0.8 s": lambda own, rng: augment.reverberated(
            np.pad(own, (0, RATE // 3)), augment.made_up_room(rng, 0.8, 3.0)
        ),
        "a talker 10 dB down": lambda own, rng: with_other_talker(own, talker, 10, rng),
        "synthetic music, 5 dB down": lambda own, rng: with_other_talker(own, augment.music(len(own), rng), 5, rng),
        "clipped by 24 dB": lambda own, rng: augment.clipped(own, 24),
        "a synthetic whisper": augment.whispered,
    }


def _clean(job: Job, labeller: Labeller, kind: str, recordings: Sequence[Recording]) -> Iterator[RoomRow]:
    """Their verdicts are in another table."""
    for r in recordings:
        if r.melody and labeller.troubles:
            warned = bool(labeller.troubles.warnings(audio_of(job, r), r.melody))
            yield RoomRow(kind=kind, condition=CLEAN, id=r.id, refused=False, warned=warned, verdicts=[])


def _checked(
    labeller: Labeller, samples: np.ndarray, text: str, reading: str | None, kind: str, condition: str, name: str
) -> RoomRow:
    row = RoomRow(kind=kind, condition=condition, id=name, refused=False, warned=False, verdicts=[])
    try:
        speech = labeller.listen(samples, labeller.text.read(text, reading))
    except InritsuError as error:
        named = error.status == "no_speech" or any(
            RecordingWarning.of(cause).message in error.message for cause in CAUSES
        )
        return {**row, "refused": True, "warned": named}
    checks = check_phrases(labeller, speech.alignment.sentence, speech)[1]
    return {**row, "warned": bool(speech.warnings), "verdicts": [check.verdict for check in checks]}
