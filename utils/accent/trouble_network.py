"""Training the `TroubleDetector` in PyTorch. No command loads this."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ..learn.torch_parts import onnx_graph
from .trouble_detector import CAUSES, INPUT, LONGEST_FRAMES, OUTPUT

_WIDTH, _BLOCKS, _BATCH, _LEARNING_RATE = 48, 4, 24, 0.004


class _Network(nn.Module):
    def __init__(self, inputs: int) -> None:
        super().__init__()
        self.input = nn.Conv1d(inputs, _WIDTH, 4, stride=2, padding=2)
        self.blocks = nn.ModuleList(nn.Conv1d(_WIDTH, _WIDTH, 3, dilation=2**k, padding=2**k) for k in range(_BLOCKS))
        self.output = nn.Sequential(
            nn.Dropout(0.1), nn.Linear(2 * _WIDTH, _WIDTH), nn.ReLU(), nn.Linear(_WIDTH, len(CAUSES))
        )

    def forward(self, frames: torch.Tensor) -> torch.Tensor:
        hidden = self.input(frames.transpose(1, 2)).relu()
        for block in self.blocks:
            hidden = hidden + block(hidden).relu()
        return self.output(torch.cat([hidden.mean(2), hidden.amax(2)], 1))


def train_trouble_graph(clips: Sequence[np.ndarray], due: np.ndarray, epochs: int, seed: int) -> bytes:
    """`due` has a row for each clip's frames: by cause, 1 where a warning is due, 0 where none is, and NaN between."""
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    rng, lengths, network = np.random.default_rng(seed), np.array(list(map(len, clips))), _Network(clips[0].shape[1])
    batches = []
    for _ in range(epochs):
        # Clips of about one length go together, and are cut to the shortest.
        own = np.array_split(np.argsort(lengths * rng.uniform(0.9, 1.1, len(clips))), -(-len(clips) // _BATCH))
        batches += [own[k] for k in rng.permutation(len(own))]
    optimiser = torch.optim.AdamW(network.parameters(), _LEARNING_RATE, weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser, lambda done: min((done + 1) / 50, 1 - done / len(batches)))
    for batch in batches:
        size = min(lengths[batch].min(), LONGEST_FRAMES)
        frames = torch.from_numpy(
            np.stack([clips[k][rng.integers(lengths[k] - size + 1) :][:size] for k in batch])
        ).float()
        targets = torch.from_numpy(due[batch]).float()
        optimiser.zero_grad()
        functional.binary_cross_entropy_with_logits(
            network(frames), targets.nan_to_num(), targets.isfinite().float()
        ).backward()
        optimiser.step()
        schedule.step()
    return onnx_graph(network, {INPUT: frames[:1]}, [OUTPUT], {INPUT: {1: "frames"}})
