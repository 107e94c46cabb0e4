"""The contour network in PyTorch. Only training and --adapt load this."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ..errors import InritsuError
from ..learn.torch_parts import onnx_graph
from .examples import TrainingExample
from .network import BOUNDARY, INPUT, NUCLEUS, OUTPUT, ContourNetwork, Graph, Member
from .training import NetworkSettings, Sample, samples_of


class _Layer(nn.Module):
    def __init__(self, inputs: int, outputs: int, taps: int = 1) -> None:
        super().__init__()
        self.weights = nn.Parameter(torch.randn(inputs, taps * outputs) * (1.0 if taps == 1 else 0.3) / inputs**0.5)
        self.biases = nn.Parameter(torch.zeros(outputs))


class _Network(nn.Module):
    """A projection of each mora, residual convolutions of which block k looks 2^k morae each way, and two outputs."""

    def __init__(self, inputs: int, width: int, blocks: int, dropout: float) -> None:
        super().__init__()
        self.input, self.output, self.dropout = _Layer(inputs, width), _Layer(width, 2), dropout
        self.blocks = [_Layer(width, width, 3) for _ in range(blocks)]
        for number, block in enumerate(self.blocks):
            self.add_module(f"block{number}", block)

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        hidden = (self._dropped(inputs) @ self.input.weights + self.input.biases).relu()
        # Beyond its ends, a sequence is taken to stay as it is.
        reach = 2 ** len(self.blocks)
        hidden = torch.cat([hidden[:1].expand(reach, -1), hidden, hidden[-1:].expand(reach, -1)])
        for number, block in enumerate(self.blocks):
            step, taps = 2**number, block.weights.chunk(3, dim=1)
            here = hidden[step:-step]
            total = (
                torch.addmm(block.biases, here, taps[1])
                .addmm(hidden[: -2 * step], taps[0])
                .addmm(hidden[2 * step :], taps[2])
            )
            hidden = here + self._dropped(total.relu())
        return hidden[1:-1] @ self.output.weights + self.output.biases

    def _dropped(self, values: torch.Tensor) -> torch.Tensor:
        if not self.training:
            return values
        # PyTorch's own dropout costs as much as the layer, so each mask is a random stretch of a fixed one.
        if len(getattr(self, "_masks", ())) < 2 * values.numel():
            self._masks = functional.dropout(torch.ones(8 * values.numel()), self.dropout)
        start = int(torch.randint(len(self._masks) - values.numel(), ()))
        return values * self._masks[start:][: values.numel()].view_as(values)


def train_member(samples: Sequence[Sample], settings: NetworkSettings, seed: int, start: Member | None = None) -> Graph:
    """With `start`, training goes on from a copy of that network."""
    if not samples:
        raise InritsuError("no_training_data", "no recording has a label to learn from. Add labelled recordings.")
    # The network is so small that one core outruns several, and a GPU.
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    given = {name: torch.tensor(array) for name, array in start.arrays.items()} if start else {}
    width, blocks = (len(given["input.biases"]), len(given) // 2 - 2) if given else (settings.width, settings.blocks)
    network = _Network(samples[0].inputs.shape[1], width, blocks, settings.dropout)
    network.load_state_dict(given, strict=bool(given))
    batches = _batches(samples, settings, np.random.default_rng(seed))
    weights, biases = ([p for p in network.parameters() if p.ndim == dimensions] for dimensions in (2, 1))
    groups = [{"params": weights, "weight_decay": settings.weight_decay}, {"params": biases, "weight_decay": 0.0}]
    optimiser = torch.optim.AdamW(groups, settings.learning_rate, betas=(0.9, 0.99), fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda done: min((done + 1) / 50, 1, 2 * (1 - done / len(batches)))
    )
    for batch in batches:
        inputs, targets = (
            torch.from_numpy(np.concatenate([samples[k][part] for k in batch])).float() for part in (0, 1)
        )
        optimiser.zero_grad()
        contour_loss(network(inputs), targets).backward()
        optimiser.step()
        schedule.step()
    axes = {name: {0: "morae"} for name in (INPUT, OUTPUT)}
    return Graph(onnx_graph(network, {INPUT: inputs}, [OUTPUT], axes, folded=False))


def _batches(samples: Sequence[Sample], settings: NetworkSettings, rng: np.random.Generator) -> list[np.ndarray]:
    rows, batches = np.array([len(sample.inputs) for sample in samples]), []
    for _ in range(settings.epochs):
        order = rng.permutation(len(samples))
        batches += np.split(order, np.flatnonzero(np.diff(rows[order].cumsum() // settings.batch_morae)) + 1)
    return batches


def train_network(
    examples: Iterable[TrainingExample], settings: NetworkSettings, members: int, seed: int
) -> ContourNetwork:
    names, samples = samples_of(examples, np.random.default_rng(seed))
    return ContourNetwork(names, tuple(train_member(samples, settings, seed + k) for k in range(members)))


def contour_loss(outputs: torch.Tensor, targets: torch.Tensor) -> torch.Tensor:
    """For types, minus the log probability of the label, summed over the types that may lie behind it. So where the
    text leaves a phrase open, the network's own hearing settles it. For boundaries, the cross-entropy.
    """
    opens, likelihoods, weights, boundaries, boundary_weights = targets.T
    phrase, scores = opens.cumsum(0).long() - 1, outputs[:, NUCLEUS]
    totals = scores.new_zeros(int(phrase[-1]) + 1)
    shares = (scores - totals.scatter_reduce(0, phrase, scores.detach(), "amax", include_self=False)[phrase]).exp()
    explained = totals.index_add(0, phrase, shares * likelihoods) / totals.index_add(0, phrase, shares)
    cuts = functional.binary_cross_entropy_with_logits(
        outputs[:, BOUNDARY], boundaries, boundary_weights, reduction="sum"
    )
    return (cuts - weights[opens > 0] @ (explained + 1e-20).log()) / len(outputs)
