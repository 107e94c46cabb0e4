"""Networks that choose a word's stressed syllable from its prosody and the encoder's states over each vowel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..english.acoustic.encoding import Encoding
from ..english.acoustic.front_end import FRAME_SECONDS
from ..english.acoustic.phone_network import Member, PhoneNetwork, layer_columns
from ..english.alignment import AlignedWord
from ..formats.arrays import Arrays
from ..learn.named import matrix_of
from ..learn.splits import fraction
from ..learn.tdnn import Loss, TdnnTrainer

_CLIP = 5.0
_WARM_UP_STEPS = 50


@dataclass(frozen=True)
class NetworkSettings:
    # The encoder's layers, from 1.
    layers: Sequence[int]
    folds: int
    width: int
    dropout: float
    epochs: int
    batch_words: int
    learning_rate: float
    weight_decay: float


class Example(NamedTuple):
    # Shape (syllables, inputs).
    inputs: np.ndarray
    stress: int
    # How probable it is that the stress fell on another syllable than that one.
    elsewhere: float
    weight: float
    # One member is kept from this voice. "" for a voice that all may learn.
    speaker: str


def vowel_states(encoding: Encoding, word: AlignedWord, layers: Sequence[int]) -> np.ndarray:
    """The mean state over each vowel, where a frame counts as far as it lies inside. Shape (syllables, states)."""
    means = []
    for syllable in word.syllables:
        start, end = (np.array(word.times[syllable.vowel : syllable.vowel + 2]) - encoding.origin) / FRAME_SECONDS + 0.5
        frames = np.arange(int(start), int(end) + 1)
        inside = np.maximum(np.minimum(frames + 1, end) - np.maximum(frames, start), 1e-6)
        means.append(inside @ encoding.states[frames.clip(0, len(encoding.states) - 1)] / inside.sum())
    return layer_columns(np.array(means, np.float32), layers)


@dataclass(frozen=True)
class StressNetwork:
    # The named inputs, which stand before the states.
    names: tuple[str, ...]
    mean: np.ndarray
    scale: np.ndarray
    committee: PhoneNetwork

    def scores(
        self, columns: Mapping[str, np.ndarray], encoding: Encoding, word: AlignedWord, speaker: str = ""
    ) -> np.ndarray:
        """A log score for each syllable. A training speaker is heard by the member that was kept from that voice."""
        inputs = np.hstack([matrix_of(columns, self.names), vowel_states(encoding, word, self.committee.layers)])
        inputs = _standardised(inputs, self.mean, self.scale)
        return np.mean(
            [m.network.predict(inputs)[:, 0] for m in self.committee.not_trained_on(speaker).members], axis=0
        )

    def pack(self) -> tuple[dict[str, Any], Arrays]:
        header, arrays = self.committee.pack()
        return {"inputs": self.names, **header}, {"mean": self.mean, "scale": self.scale, **arrays}

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays) -> StressNetwork:
        return cls(tuple(header["inputs"]), arrays["mean"], arrays["scale"], PhoneNetwork.unpack(header, arrays))


def train_network(
    names: Sequence[str], examples: Sequence[Example], settings: NetworkSettings, seed: int
) -> StressNetwork:
    """One member for each fold of the speakers, from all the others.

    The examples' inputs are standardised in place, since they are most of the job's memory.
    """
    some = np.vstack([example.inputs for example in examples[:: len(examples) // 5000 + 1]]).astype(np.float32)
    mean, scale = some.mean(axis=0), np.maximum(some.std(axis=0), 1e-3)
    for example in examples:
        example.inputs[...] = _standardised(example.inputs, mean, scale)
    speakers = sorted({example.speaker for example in examples} - {""}, key=lambda name: fraction(seed, "fold", name))
    members = []
    for fold in range(settings.folds):
        held_out = set(speakers[fold :: settings.folds])
        trainer = TdnnTrainer(len(mean), settings.width, 0, 1, settings.dropout, seed + fold)
        _train(trainer, [e for e in examples if e.speaker not in held_out], settings, seed + fold)
        members.append(Member(trainer.network, tuple(sorted(held_out))))
    return StressNetwork(tuple(names), mean, scale, PhoneNetwork(tuple(settings.layers), tuple(members)))


def choice_loss(batch: Sequence[Example]) -> Loss:
    """Cross entropy of "this syllable" against "any other", so that a rejected word needs no known stress."""
    sizes = np.array([len(example.inputs) for example in batch])
    starts, owners = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(batch)), sizes)
    named = np.zeros(sizes.sum(), bool)
    named[starts + [example.stress for example in batch]] = True
    elsewhere, weights = np.array([(example.elsewhere, example.weight / len(batch)) for example in batch]).T

    def loss(outputs: np.ndarray) -> tuple[float, np.ndarray]:
        scores = outputs[:, 0].astype(float)
        others = np.where(named, -np.inf, scores)
        total, rest = np.logaddexp.reduceat(scores, starts), np.logaddexp.reduceat(others, starts)
        wanted = np.where(named, 1 - elsewhere[owners], elsewhere[owners] * np.exp(others - rest[owners]))
        gradient = weights[owners] * (np.exp(scores - total[owners]) - wanted)
        value = weights @ (total - (1 - elsewhere) * scores[named] - elsewhere * rest)
        return float(value), gradient[:, None].astype(outputs.dtype)

    return loss


def _train(trainer: TdnnTrainer, examples: Sequence[Example], settings: NetworkSettings, seed: int) -> None:
    rng, count = np.random.default_rng(seed), max(len(examples) // settings.batch_words, 1)
    batches = [rows for _ in range(settings.epochs) for rows in np.array_split(rng.permutation(len(examples)), count)]
    for step, rows in enumerate(batches):
        batch = [examples[row] for row in rows]
        pace = min((step + 1) / min(_WARM_UP_STEPS, len(batches) / 10), 1 - step / len(batches))
        inputs = np.vstack([example.inputs for example in batch])
        trainer.step(inputs, choice_loss(batch), settings.learning_rate * pace, settings.weight_decay)


def _standardised(inputs: np.ndarray, mean: np.ndarray, scale: np.ndarray) -> np.ndarray:
    return np.clip((inputs - mean) / scale, -_CLIP, _CLIP)
