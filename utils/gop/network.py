"""The rater in PyTorch, which no command loads: phones, then words, then the sentence. Its training and its export."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ..english.phones import PHONES, SONORANTS, VOICELESS, VOWELS
from ..formats.arrays import Arrays
from ..learn.torch_parts import best_device, onnx_graph, perceptron
from ..troubles import LEARNT_CAUSES
from .evidence import RIGHT_GAIN, RIVALS, STATE_STEPS
from .human_ratings import ASPECTS
from .rater import Inputs, Outputs

_HEADS, _CONFUSION_TABLES, _STATE_WIDTH = 4, 8, 48
_RATINGS = ("phone", "word", "sentence")
# Of each loss against the others, which count 1.
_WEIGHTS = {
    "phone": 12,
    "wrong": 2,
    "said": 0.2,
    "added": 4,
    "word": 8,
    "sentence": 12,
    "mismatch": 0.5,
    "everyday": 0.15,
}
_PADDING = -1
_CLASSES = (VOWELS, SONORANTS, VOICELESS)


@dataclass(frozen=True)
class NetworkSettings:
    width: int
    blocks: int
    dropout: float
    # The states tell whose voice it is too, so a few speakers are soon learnt by heart.
    state_dropout: float
    # So many of the states, from the lowest layer up, are asked what the phone sounds like.
    probe_states: int
    epochs: int
    batch_phones: int
    learning_rate: float
    weight_decay: float


class Lesson(NamedTuple):
    inputs: Inputs
    targets: Outputs
    # How much each target counts; 0 where there is none.
    weights: Outputs


class _Block(nn.Module):
    """A phone's neighbours by a convolution, and the rest of the sentence by attention. Neither knows the length."""

    def __init__(self, width: int, dropout: float) -> None:
        super().__init__()
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(2))
        self.near, self.far = perceptron(3 * width, 2 * width, width), nn.Linear(width, width)
        self.projection, self.dropout = nn.Linear(width, 3 * width), nn.Dropout(dropout)

    def forward(self, hidden: torch.Tensor, real: torch.Tensor) -> torch.Tensor:
        padded = functional.pad(self.norms[0](hidden) * real[..., None], (0, 0, 1, 1))
        hidden = hidden + self.dropout(self.near(torch.cat([padded[:, :-2], padded[:, 1:-1], padded[:, 2:]], -1)))
        projected = self.projection(self.norms[1](hidden)).unflatten(-1, (3, _HEADS, -1))
        queries, keys, values = projected.permute(2, 0, 3, 1, 4).unbind()
        scores = queries @ keys.transpose(-1, -2) * keys.shape[-1] ** -0.5 + 1e4 * (real[:, None, None] - 1)
        return hidden + self.dropout(self.far((scores.softmax(-1) @ values).transpose(1, 2).flatten(2)))


class _Pool(nn.Module):
    """Each group's mean, and its mean under learnt weights, which can pick out its worst member."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.weights = nn.Linear(width, width)

    def forward(self, hidden: torch.Tensor, groups: torch.Tensor) -> torch.Tensor:
        weights = (4 * torch.tanh(self.weights(hidden) / 4)).exp()
        means = groups @ hidden / groups.sum(-1, keepdim=True).clamp(min=1)
        return torch.cat([means, groups @ (weights * hidden) / (groups @ weights + 1e-4)], -1)


class Network(nn.Module):
    measure_mean: torch.Tensor
    measure_scale: torch.Tensor
    overall_mean: torch.Tensor
    overall_scale: torch.Tensor
    state_mean: torch.Tensor
    classes: torch.Tensor

    def __init__(self, settings: NetworkSettings, example: Inputs) -> None:
        super().__init__()
        width, views, states = settings.width, example.gains.shape[1] + 1, example.states.shape[1]
        self.probe = nn.Linear(min(states, settings.probe_states), len(PHONES))
        measures, overall = example.measures.shape[1], len(example.overall)
        for name, size in (("measure", measures), ("overall", overall)):
            self.register_buffer(f"{name}_mean", torch.zeros(size))
            self.register_buffer(f"{name}_scale", torch.ones(size))
        self.register_buffer("classes", torch.tensor([[float(p in group) for group in _CLASSES] for p in PHONES]))
        self.register_buffer("state_mean", torch.zeros(states))
        # A gain counts for more or less by the pair: natives' weak vowels sound like many others.
        self.confusions = nn.Embedding(len(PHONES), _CONFUSION_TABLES * len(RIVALS))
        nn.init.normal_(self.confusions.weight, std=0.1)
        self.views = nn.Parameter(torch.rand(_CONFUSION_TABLES, views) * torch.tensor([0.2, 0.8, 0.2, 0.8, 0.8]))
        self.phones = nn.Embedding(len(PHONES), width)
        nn.init.normal_(self.phones.weight, std=0.2)
        self.states, self.background = nn.Linear(states, _STATE_WIDTH, bias=False), nn.Linear(states, _STATE_WIDTH)
        self.state_dropout = nn.Dropout(settings.state_dropout)
        size = 2 * views + _CONFUSION_TABLES + len(RIVALS) + 2 * (len(PHONES) + 2) + measures + _STATE_WIDTH
        size += len(_CLASSES)
        self.entry = perceptron(size, 2 * width, width)
        self.blocks = nn.ModuleList(_Block(width, settings.dropout) for _ in range(settings.blocks))
        self.norm, self.phone_head = nn.LayerNorm(width), perceptron(width, width, 4 + len(RIVALS))
        self.pools = nn.ModuleList(_Pool(width) for _ in range(3))
        self.word_layer, self.word_head = perceptron(2 * width, width, width), perceptron(width, width, 2)
        size = 4 * width + overall + 2 * _STATE_WIDTH
        self.sentence_head = perceptron(size, width, len(ASPECTS))
        self.recording_head = perceptron(size, width, 2 + len(LEARNT_CAUSES))

    def standardise_by(self, examples: Sequence[Inputs]) -> None:
        measures, overall = np.vstack([e.measures for e in examples]), np.array([e.overall for e in examples])
        for name, rows in (("measure", measures), ("overall", overall)):
            self.get_buffer(f"{name}_mean").copy_(torch.from_numpy(rows.mean(axis=0)))
            self.get_buffer(f"{name}_scale").copy_(torch.from_numpy(rows.std(axis=0) + 0.02))
        self.state_mean.copy_(torch.from_numpy(np.mean([e.states.mean(axis=0) for e in examples], axis=0)))

    def forward(self, *given: torch.Tensor) -> tuple[torch.Tensor, ...]:
        """`Inputs` to `Outputs`, each with a first dimension for the batch."""
        phones, words, gains, added, added_lengths, measures, states, background, overall = given
        real = (words != _PADDING).float()
        # The acoustic model expects likely words, and may hear "think" in "sink". Its lowest layers expect nothing.
        sound = self.probe(states[..., : self.probe.in_features]) / STATE_STEPS
        gains = torch.cat([gains, _gains_by_sound(sound.detach(), gains[..., 0, :])[:, :, None]], 2)
        tables = self.views @ gains + 4 * self.confusions(phones).unflatten(-1, (_CONFUSION_TABLES, -1))
        mixed = tables.mean(2)
        # Centring after the projection costs far less than before it.
        states = (self.states(states) - self.states(self.state_mean)) / STATE_STEPS
        parts = [
            *(_squashed(part) for part in (gains.amax(-1), gains[..., -1], tables.logsumexp(-1), added.amax(-1))),
            (mixed / 2).softmax(-1),
            (added / 2).softmax(-1).flatten(2),
            added_lengths,
            self.classes[phones],
            ((measures - self.measure_mean) / self.measure_scale).clamp(-8, 8),
            self.state_dropout(states),
        ]
        hidden = self.entry(torch.cat(parts, -1))
        for block in self.blocks:
            hidden = block(hidden, real)
        # A phone's name comes in last. Known to its neighbours, it would give a planted error away as an unlikely word.
        hidden = self.norm(hidden) + self.phones(phones)
        by_phone = self.phone_head(hidden)

        members = (torch.arange(words.max() + 1, device=words.device)[:, None] == words[:, None]).float()  # type: ignore[call-overload]
        word_states = self.word_layer(self.pools[0](hidden, members))
        by_word = self.word_head(word_states)

        around = self.background((background - self.state_mean) / STATE_STEPS)
        pooled = [
            self.pools[1](hidden, real[:, None])[:, 0],
            self.pools[2](word_states, members.amax(-1)[:, None])[:, 0],
            (real[:, None] @ states)[:, 0] / real.sum(1, keepdim=True),
            around,
        ]
        measured = (overall - self.overall_mean) / self.overall_scale
        summary = torch.cat([self.state_dropout(torch.cat(pooled, -1)), 2 * measured], -1)
        recording = self.recording_head(summary)
        return (
            _share(by_phone[..., 0]),
            by_phone[..., 1] + _odds_by_gains(gains),
            by_phone[..., 4:] + mixed / 2,
            sound,
            by_phone[..., 2:4],
            _share(by_word[..., 0]),
            by_word[..., 1],
            _share(self.sentence_head(summary)),
            recording[:, :1],
            recording[:, 1:2],
            recording[:, 2:],
        )


def train_network(lessons: Sequence[Lesson], settings: NetworkSettings, seed: int) -> Arrays:
    torch.manual_seed(seed)
    rng, device = np.random.default_rng(seed), best_device()
    network = Network(settings, lessons[0].inputs)
    network.standardise_by([lesson.inputs for lesson in lessons[:: max(len(lessons) // 3000, 1)]])
    network.to(device)
    sizes = np.array([len(lesson.inputs.phones) for lesson in lessons])
    epochs = [_batches(sizes, settings.batch_phones, rng) for _ in range(settings.epochs)]
    # A loss is a sum over its batch, so that a single word's phone counts as much as a sentence's.
    totals = np.sum([[weights.sum() for weights in lesson.weights] for lesson in lessons], axis=0)
    scales = (
        np.array([_WEIGHTS.get(name, 1) for name in Outputs._fields]) * len(epochs[0]) / np.maximum(totals, 1)
    ).tolist()
    optimiser = torch.optim.AdamW(
        network.parameters(), settings.learning_rate, weight_decay=settings.weight_decay, fused=True
    )
    steps = sum(map(len, epochs))
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser, lambda step: min(10 * (step + 1), steps - step) / steps)
    for number, batches in enumerate(epochs, 1):
        sums = np.zeros(len(scales))
        for rows in batches:
            inputs, targets, weights = (
                _stacked(part, device) for part in zip(*(lessons[k] for k in rows), strict=True)
            )
            outputs = network(*inputs)
            losses = torch.stack(list(map(_loss, Outputs._fields, outputs, targets, weights)))
            optimiser.zero_grad()
            (losses @ torch.tensor(scales, device=device)).backward()
            nn.utils.clip_grad_norm_(network.parameters(), 2.0)
            optimiser.step()
            schedule.step()
            sums += losses.detach().cpu().numpy()
        means = zip(Outputs._fields, sums / np.maximum(totals, 1), strict=True)
        logging.getLogger("inritsu").info("epoch %d: %s", number, ", ".join(f"{k} {v:.4f}" for k, v in means))
    return {name: value.cpu().numpy() for name, value in network.state_dict().items()}


class _Ensemble(nn.Module):
    def __init__(self, members: Sequence[Network]) -> None:
        super().__init__()
        self.members = nn.ModuleList(members)

    def forward(self, *given: torch.Tensor) -> tuple[torch.Tensor, ...]:
        return tuple(torch.stack(own).mean(0) for own in zip(*(member(*given) for member in self.members), strict=True))


def export(members: Sequence[Arrays], settings: NetworkSettings, example: Inputs) -> bytes:
    """One graph that averages the members."""
    networks = [Network(settings, example) for _ in members]
    for network, arrays in zip(networks, members, strict=True):
        network.load_state_dict({name: torch.from_numpy(array) for name, array in arrays.items()})
    inputs = dict(zip(Inputs._fields, _stacked([example], torch.device("cpu")), strict=True))
    axes = {name: {1: "phone_count"} for name in Inputs._fields[:-2]}
    return onnx_graph(_Ensemble(networks), inputs, [f"{name}_output" for name in Outputs._fields], axes)


def _gains_by_sound(sound: torch.Tensor, gains: torch.Tensor) -> torch.Tensor:
    """Over the best of the right sounds, whose own gains are the lowest. It says nothing of a missing phone."""
    right = gains[..., :-1] <= RIGHT_GAIN
    best = sound.masked_fill(~right, -30.0).amax(-1, keepdim=True)
    return functional.pad((sound - best).clamp(-15, 15), (0, 1))


def _odds_by_gains(gains: torch.Tensor) -> torch.Tensor:
    """From the gains by states, by CTC and by sound. The network corrects this, and need not learn it."""
    joined = 0.08 * gains[..., 0, :] + 0.7 * gains[..., 1, :] + 0.5 * gains[..., 4, :]
    return 0.4 * (joined.amax(-1).clamp(min=-10) - 7)


def _squashed(gains: torch.Tensor) -> torch.Tensor:
    return gains.sign() * (gains.abs() / 2).log1p()


def _share(output: torch.Tensor) -> torch.Tensor:
    """It can pass full marks a little, so that natives reach them."""
    return 1.05 * torch.sigmoid(output + 2)


def _loss(name: str, output: torch.Tensor, target: torch.Tensor, weights: torch.Tensor) -> torch.Tensor:
    if name in _RATINGS:
        # Above full marks is no error for what deserves them.
        losses = (torch.where(target >= 1, output.clamp(max=1), output) - target) ** 2
    elif name in ("said", "sound"):
        losses = -output.log_softmax(-1)
    else:
        losses = functional.binary_cross_entropy_with_logits(output, target, reduction="none")
    return (losses * weights).sum()


def _batches(sizes: np.ndarray, phones: int, rng: np.random.Generator) -> list[np.ndarray]:
    """Readings of like length go together, so that little is padding."""
    order = np.argsort(sizes * rng.uniform(0.75, 1.25, len(sizes)))
    batches = np.split(order, np.flatnonzero(np.diff(np.cumsum(sizes[order] + 4) // phones)) + 1)
    return [batches[k] for k in rng.permutation(len(batches))]


def _stacked(records: Sequence[Inputs | Outputs], device: torch.device) -> list[torch.Tensor]:
    tensors = []
    for name, arrays in zip(records[0]._fields, zip(*records, strict=True), strict=True):
        shape = (len(arrays), max(map(len, arrays)), *arrays[0].shape[1:])
        padded = np.full(shape, _PADDING if name == "words" else 0, arrays[0].dtype)
        for row, array in zip(padded, arrays, strict=True):
            row[: len(array)] = array
        tensor = torch.from_numpy(padded).to(device)
        tensors.append(tensor if tensor.dtype == torch.int64 else tensor.float())
    return tensors
