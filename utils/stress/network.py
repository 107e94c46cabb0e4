"""The stress network in PyTorch, which no command loads: its layers, its training and its export."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ..learn.named import matrix_of
from ..learn.torch_parts import best_device, onnx_graph, perceptron, quantised
from .detector import INPUTS, OUTPUTS
from .examples import Example, WordWeights
from .inputs import CONTRASTED, STATE_STEPS

_CLIP = 5.0
# For `level`: level words are few, and other resynthesised words are the most like them.
_LEVEL_WEIGHT, _RESTRESSED_WEIGHT = 8.0, 3.0


@dataclass(frozen=True)
class NetworkSettings:
    # The phones model's, from 1.
    layers: Sequence[int]
    folds: int
    width: int
    dropout: float
    epochs: int
    batch_words: int
    learning_rate: float
    weight_decay: float


class Lesson(NamedTuple):
    # One row for each syllable.
    measures: np.ndarray
    states: np.ndarray
    stress: int
    # How probable it is that the stress fell on another syllable than that one.
    elsewhere: float
    # 1 where no syllable stands out, and 0 where one does.
    level: float
    # How much the word counts for the choice of its syllable, and for `level`.
    weight: float
    level_weight: float


def lesson_of(example: Example, names: Sequence[str], weights: WordWeights) -> Lesson:
    truth, level = example.truth, example.truth.stress is None
    # Raters let many errors pass, so three objections in five are taken for odds of four to one.
    elsewhere = float(np.clip(1.4 * truth.doubt - 0.05, 0, 1))
    inputs = matrix_of(example.inputs.columns, names), example.inputs.states
    return Lesson(
        *inputs,
        truth.stress or 0,
        elsewhere,
        float(level),
        weights.of(truth) * (not level),
        _LEVEL_WEIGHT if level else _RESTRESSED_WEIGHT if truth.restressed else float(not truth.doubt),
    )


class Network(nn.Module):
    measure_mean: torch.Tensor
    measure_scale: torch.Tensor
    state_mean: torch.Tensor
    state_scale: torch.Tensor

    def __init__(self, settings: NetworkSettings, names: Sequence[str], states: int) -> None:
        super().__init__()
        width = settings.width
        self.contrasted = [k for k, name in enumerate(names) if name.startswith(CONTRASTED)]
        measures = len(names) + 3 * len(self.contrasted)
        for name, size in (("measure", measures), ("state", states)):
            self.register_buffer(f"{name}_mean", torch.zeros(size))
            self.register_buffer(f"{name}_scale", torch.ones(size))
        self.prosody, self.states = nn.Linear(measures, width), nn.Linear(states, width, bias=False)
        self.dropout, self.state_dropout = nn.Dropout(settings.dropout / 2), nn.Dropout(settings.dropout)
        self.context, self.score = perceptron(3 * width, width, width), nn.Linear(width, 1)
        self.level_entry, self.level = nn.Linear(2 * measures, width // 2), perceptron(width, width // 2, 1)

    def contrasts(self, measures: torch.Tensor) -> torch.Tensor:
        """Each syllable's measures, and the same against the word's mean, the syllable before and the one after."""
        own = measures[..., self.contrasted]
        before, after = torch.cat([own[:, :1], own[:, :-1]], 1), torch.cat([own[:, 1:], own[:, -1:]], 1)
        return torch.cat([measures, own - own.mean(1, keepdim=True), own - before, own - after], -1)

    def standardise_by(self, lessons: Sequence[Lesson]) -> None:
        measures = torch.cat([self.contrasts(torch.from_numpy(lesson.measures)[None])[0] for lesson in lessons])
        states = torch.from_numpy(np.vstack([lesson.states for lesson in lessons])).float()
        for name, rows, least in (("measure", measures, 0.01), ("state", states, 0.1 * STATE_STEPS)):
            self.get_buffer(f"{name}_mean").copy_(rows.mean(0))
            self.get_buffer(f"{name}_scale").copy_(rows.std(0).clamp(min=least))

    def forward(self, measures: torch.Tensor, states: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """For words of one length: a log score for each syllable, and the log odds that all are level."""
        measures = ((self.contrasts(measures) - self.measure_mean) / self.measure_scale).clamp(-_CLIP, _CLIP)
        states = (states - self.state_mean) / self.state_scale
        # A word's syllables lose the same states, so that they can still be compared.
        states = states * self.state_dropout(torch.ones_like(states[:, :1])) if self.training else states
        hidden = self.dropout(functional.gelu(self.prosody(measures) + self.states(states)))
        word = torch.cat([hidden.mean(1, keepdim=True), hidden.amax(1, keepdim=True)], -1)
        hidden = hidden + self.context(torch.cat([hidden, word.expand(-1, hidden.shape[1], -1)], -1))
        # The states tell how well a word is pronounced, so whether it is level is asked of the measures alone.
        plain = functional.gelu(self.level_entry(torch.cat([measures, measures.abs()], -1)))
        return self.score(hidden)[..., 0], self.level(torch.cat([plain.mean(1), plain.amax(1)], -1))[..., 0]


def choice_losses(scores: torch.Tensor, stresses: torch.Tensor, elsewhere: torch.Tensor) -> torch.Tensor:
    """Cross entropy of "this syllable" against "any other", so that a rejected word needs no known stress."""
    named = functional.one_hot(stresses, scores.shape[1]).bool()
    shares = scores.log_softmax(1)
    return -(1 - elsewhere) * shares[named] - elsewhere * shares.masked_fill(named, -torch.inf).logsumexp(1)


def train_network(lessons: Sequence[Lesson], names: Sequence[str], settings: NetworkSettings, seed: int) -> Network:
    torch.manual_seed(seed)
    rng, device = np.random.default_rng(seed), best_device()
    network = Network(settings, names, lessons[0].states.shape[1])
    network.standardise_by(lessons[:: len(lessons) // 3000 + 1])
    network.to(device)
    groups = _by_length(lessons, device)
    epochs = [_batches(groups, settings.batch_words, rng) for _ in range(settings.epochs)]
    optimiser = torch.optim.AdamW(
        network.parameters(), settings.learning_rate, weight_decay=settings.weight_decay, fused=True
    )
    steps = sum(map(len, epochs))
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser, lambda step: min(20 * (step + 1), steps - step) / steps)
    for number, batches in enumerate(epochs, 1):
        total = 0.0
        for group, rows in batches:
            measures, states, stresses, elsewhere, level, weight, level_weight = (part[rows] for part in group)
            scores, level_odds = network(measures, states.float())
            loss = weight @ choice_losses(scores, stresses, elsewhere)
            loss += level_weight @ functional.binary_cross_entropy_with_logits(level_odds, level, reduction="none")
            optimiser.zero_grad()
            (loss / settings.batch_words).backward()
            optimiser.step()
            schedule.step()
            total += loss.item()
        logging.getLogger("inritsu").info("epoch %d: loss %.4f", number, total / len(lessons))
    return network.cpu().eval()


class _Ensemble(nn.Module):
    def __init__(self, members: Sequence[Network]) -> None:
        super().__init__()
        self.members = nn.ModuleList(members)

    def forward(self, *given: torch.Tensor) -> tuple[torch.Tensor, ...]:
        return tuple(map(torch.stack, zip(*(member(*given) for member in self.members), strict=True)))


def export(members: Sequence[Network], example: Lesson) -> bytes:
    """One graph with each member's answer."""
    given = [torch.from_numpy(part)[None].float() for part in (example.measures, example.states)]
    axes = {name: {1: "syllables"} for name in INPUTS} | {OUTPUTS[0]: {2: "syllables"}}
    return quantised(onnx_graph(_Ensemble(members), dict(zip(INPUTS, given, strict=True)), OUTPUTS, axes))


def _by_length(lessons: Sequence[Lesson], device: torch.device) -> list[list[torch.Tensor]]:
    """The fields of the lessons of each number of syllables, so that no batch needs padding."""
    groups = defaultdict(list)
    for lesson in lessons:
        groups[len(lesson.measures)].append(lesson)
    stacks = ([np.array(part) for part in zip(*own, strict=True)] for own in groups.values())
    return [[torch.from_numpy(a.astype(np.float32) if a.dtype == float else a).to(device) for a in s] for s in stacks]


def _batches(
    groups: Sequence[list[torch.Tensor]], size: int, rng: np.random.Generator
) -> list[tuple[list[torch.Tensor], np.ndarray]]:
    batches = [
        (group, rows)
        for group in groups
        for rows in np.array_split(rng.permutation(len(group[0])), -(-len(group[0]) // size))
    ]
    return [batches[k] for k in rng.permutation(len(batches))]
