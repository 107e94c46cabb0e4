"""Training a `Ranker` in PyTorch. No command loads this.

A candidate's score is the sum of its features' weights, as in a CRF, and a hidden layer over the sum of their
embeddings, which finds the conjunctions that nobody listed. A source adds its own weights and hidden biases.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ..errors import InritsuError
from .ranker import INPUT, OUTPUT, Example, Ranker, RankerSettings
from .torch_parts import onnx_graph

_BATCH_EXAMPLES, _LEAST_STEPS = 256, 40
_STEP = 1 / 128


@dataclass(frozen=True)
class Table:
    """All the examples as flat arrays. Features are numbered from 1, the commonest first."""

    names: list[str]
    counts: np.ndarray
    # Each candidate's features in a row, padded with 0; and where each example's candidates start, then their number.
    features: np.ndarray
    starts: np.ndarray
    right: np.ndarray
    weights: np.ndarray
    heads: np.ndarray

    @classmethod
    def of(cls, examples: Iterable[Example], least_count: int) -> Table:
        numbers: dict[str, int] = {}
        counts: Counter[int] = Counter()
        rows, right, sizes, weights, heads = [], [], [], [], []
        for candidates, answers, weight, head in examples:
            own = [[numbers.setdefault(name, len(numbers)) for name in names] for names in candidates]
            counts.update({number for row in own for number in row})
            rows += [np.array(row, np.int32) for row in own]
            right += [index in answers for index in range(len(own))]
            sizes.append(len(own))
            weights.append(weight)
            heads.append(head)
        if not rows:
            raise InritsuError(
                "no_training_data", "no labelled sentence is in the training split. Add some with `symbols`."
            )
        kept, names = [pair for pair in counts.most_common() if pair[1] >= least_count], list(numbers)
        renumbered, lengths = np.zeros(len(numbers), np.int32), np.array(list(map(len, rows)))
        renumbered[[number for number, _ in kept]] = np.arange(1, len(kept) + 1)
        features = np.zeros((len(rows), lengths.max()), np.int32)
        features[np.arange(lengths.max()) < lengths[:, None]] = renumbered[np.concatenate(rows)]
        return cls(
            [names[number] for number, _ in kept],
            np.array([count for _, count in kept]),
            features,
            np.cumsum([0, *sizes]),
            np.array(right),
            np.array(weights, np.float32),
            np.array(heads),
        )


class _Network(nn.Module):
    def __init__(self, features: int, embedded: int, heads: int, settings: RankerSettings) -> None:
        super().__init__()
        self.members, units = settings.members, settings.members * settings.width
        self.weights = nn.Parameter(torch.zeros(features + 1, 1))
        # Of the commoner features: a weight for each head, then the embedding.
        self.vectors = nn.Parameter(
            torch.cat([torch.zeros(embedded + 1, heads), 0.03 * torch.randn(embedded + 1, units)], 1)
        )
        self.biases = nn.Parameter(torch.zeros(heads, units))
        self.register_buffer(
            "outputs", (torch.arange(settings.width) % 2 * 2 - 1) * 1.5 / max(settings.width, 1) ** 0.5
        )

    def scores(self, weights: torch.Tensor, vectors: torch.Tensor) -> torch.Tensor:
        """From the sums over each candidate's features, to shape (candidates, heads, members)."""
        heads, units = self.biases.shape
        scores = (weights + vectors[:, :heads])[..., None]
        if not units:
            return scores
        hidden = (vectors[:, None, heads:] + self.biases).relu()
        return scores + hidden.reshape(-1, heads, self.members, units // self.members) @ self.get_buffer("outputs")

    def forward(self, features: np.ndarray, scale: float) -> torch.Tensor:
        sums = []
        for table in (self.weights, self.vectors):
            present = (features > 0) & (features < len(table))
            offsets = torch.from_numpy(np.append(0, present.sum(axis=1).cumsum()[:-1]).astype(np.int32))
            sums.append(
                scale * functional.embedding_bag(torch.from_numpy(features[present]), table, offsets, mode="sum")
            )
        return self.scores(*sums)


class _Exported(nn.Module):
    """With the members averaged, and its tables rounded, which lets a file compress them to a third."""

    def __init__(self, network: _Network) -> None:
        super().__init__()
        self.network = network
        weights, vectors = (
            (table.detach()[1:] / _STEP).round() * _STEP + 0 for table in (network.weights, network.vectors)
        )
        # The features with an embedding come first, and all stay.
        self.kept = (weights[:, 0].abs() > _STEP) | (torch.arange(len(weights)) < len(vectors))
        self.weights, self.vectors = (functional.pad(own, (0, 0, 1, 0)).half() for own in (weights[self.kept], vectors))

    def forward(self, features: torch.Tensor) -> torch.Tensor:
        embedded = features * (features < len(self.vectors))
        return self.network.scores(self.weights[features].float().sum(1), self.vectors[embedded].float().sum(1)).mean(2)


def train_ranker(examples: Iterable[Example], settings: RankerSettings, heads: int, seed: int) -> Ranker:
    """The examples are read once, and may be a generator."""
    return fit_ranker(Table.of(examples, settings.least_count), settings, heads, seed)


def fit_ranker(table: Table, settings: RankerSettings, heads: int, seed: int) -> Ranker:
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    rng, count = np.random.default_rng(seed), len(table.weights)
    network = _Network(len(table.names), int((table.counts >= settings.least_embedded).sum()), heads, settings)
    optimiser = torch.optim.Adagrad(
        network.parameters(), settings.learning_rate, initial_accumulator_value=0.1, fused=True
    )
    optimiser.state[network.vectors]["sum"][:, heads:] = 0.01 / settings.members**2
    templates = np.unique(["", *(name.partition("=")[0] for name in table.names)], return_inverse=True)[1]
    for _ in range(settings.epochs):
        for batch in np.array_split(rng.permutation(count), min(max(count // _BATCH_EXAMPLES, _LEAST_STEPS), count)):
            sizes = np.diff(table.starts)[batch]
            example = np.repeat(np.arange(len(batch)), sizes)
            rows = np.arange(len(example)) + (table.starts[batch] - sizes.cumsum() + sizes)[example]
            shown, features = rng.random((len(batch), templates.max() + 1)) >= settings.dropout, table.features[rows]
            scores = network(features * shown[example[:, None], templates[features]], 1 / (1 - settings.dropout))
            losses = choice_losses(
                scores, torch.from_numpy(table.right[rows]), torch.from_numpy(example), settings.noise
            )
            own = table.heads[batch, None]
            taught = (own == 0) | (own == np.arange(heads)) | (np.arange(heads) == 0)
            weights = (table.weights[batch, None] * taught / taught.sum(axis=1, keepdims=True)).astype(np.float32)
            optimiser.zero_grad()
            (torch.from_numpy(weights) * losses.mean(2)).sum().backward()
            optimiser.step()
    axes = {INPUT: {0: "candidates", 1: "features"}, OUTPUT: {0: "candidates"}}
    exported = _Exported(network)
    graph = onnx_graph(exported, {INPUT: torch.zeros(2, 3, dtype=torch.int64)}, [OUTPUT], axes)
    return Ranker(list(itertools.compress(table.names, exported.kept.tolist())), graph)


def choice_losses(scores: torch.Tensor, right: torch.Tensor, example: torch.Tensor, noise: float) -> torch.Tensor:
    """Minus the log probability of each example's right candidates. `example` tells whose each candidate is."""
    totals = scores.new_zeros(int(example[-1]) + 1, *scores.shape[1:])
    peaks = totals.scatter_reduce(
        0, example[:, None, None].expand_as(scores), scores.detach(), "amax", include_self=False
    )
    shares = (scores - peaks[example]).exp()
    chance = totals.index_add(0, example, shares * right[:, None, None]) / totals.index_add(0, example, shares)
    return -((1 - noise) * chance + noise / example.bincount()[:, None, None] + 1e-20).log()
