"""The acoustic model in PyTorch, which no command loads: Whisper's encoder under a head, its loss and its export."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnx
import torch
import transformers
from torch import nn
from torch.nn import functional

from ..english.acoustic.model import INPUT, LONGEST_FRAMES, METADATA_KEY, OUTPUTS, Description
from ..english.acoustic.posteriors import CTC_OUTPUTS, STATE_OUTPUTS
from ..errors import InritsuError
from ..formats.arrays import Arrays, nest, unnest
from ..formats.atomic import atomic_path
from ..learn.torch_parts import best_device, onnx_graph, quantised
from .batches import UNKNOWN, Batch
from .clips import ANY

_KERNEL = 5
# A log probability for what must not happen. Minus infinity would spoil the gradient.
_NEVER = -1e6


@dataclass(frozen=True)
class NetworkSettings:
    # The encoder's lowest layers, which stay as they are, and its top ones, which the head reads.
    frozen_layers: int = 2
    read_layers: int = 6
    width: int = 256
    blocks: int = 3
    dropout: float = 0.1
    encoder_rate: float = 6e-5
    head_rate: float = 1e-3
    weight_decay: float = 0.05
    # Against the states' loss, most of which is doubt about boundaries and not about phones.
    ctc_weight: float = 2.0


class Losses(NamedTuple):
    """In nats a frame."""

    states: float
    ctc: float


class Network(nn.Module):
    def __init__(self, folder: Path, settings: NetworkSettings) -> None:
        super().__init__()
        self.encoder = _pretrained_encoder(folder)
        self.encoder.requires_grad_(False)
        self.encoder.layers[settings.frozen_layers :].requires_grad_(True)
        self.bands = self.encoder.config.num_mel_bins
        self._read = min(settings.read_layers, len(self.encoder.layers))
        self.head = _Head(self._read * self.encoder.config.d_model, settings)

    def forward(self, mels: torch.Tensor) -> tuple[torch.Tensor, list[torch.Tensor]]:
        """The logits, and each layer's states. The encoder's own `forward` takes nothing but 30 s."""
        encoder, states = self.encoder, []
        hidden = functional.gelu(encoder.conv1(mels.transpose(1, 2))).transpose(1, 2)
        hidden = functional.gelu(_convolved(encoder.conv2, hidden))
        hidden = hidden + encoder.embed_positions.weight[: hidden.shape[1]]
        for layer in encoder.layers:
            hidden = layer(hidden, None)
            states.append(functional.layer_norm(hidden, [encoder.config.d_model]))
        return self.head(torch.cat(states[-self._read :], dim=-1)), states

    def tuned(self) -> Arrays:
        """All that training changes."""
        frozen = {name for name, parameter in self.named_parameters() if not parameter.requires_grad}
        return {name: value.cpu().numpy() for name, value in self.state_dict().items() if name not in frozen}

    def load_tuned(self, arrays: Arrays) -> None:
        self.load_state_dict({name: torch.from_numpy(arrays[name]) for name in self.tuned()}, strict=False)


class _Head(nn.Module):
    def __init__(self, inputs: int, settings: NetworkSettings) -> None:
        super().__init__()
        self._width = width = settings.width
        # A few of Whisper's dimensions are far larger than the rest, and would drown them.
        self.standardise = nn.BatchNorm1d(inputs, affine=False, momentum=0.02)
        self.input, self.output = nn.Linear(inputs, width), nn.Linear(width, CTC_OUTPUTS.stop)
        self.blocks = nn.ModuleList(
            nn.Conv1d(width, width, _KERNEL, padding=_KERNEL // 2) for _ in range(settings.blocks)
        )
        self.dropout = nn.Dropout(settings.dropout)

    def forward(self, states: torch.Tensor) -> torch.Tensor:
        norm: Any = self.standardise
        if self.training:
            # A batch has too few speakers to be standardised by its own figures, so it only updates the running ones.
            with torch.no_grad():
                norm(states.flatten(0, 1).float())
        hidden = self.dropout(self.input((states - norm.running_mean) * torch.rsqrt(norm.running_var + norm.eps)))
        for block in self.blocks:
            change = _convolved(block, functional.layer_norm(hidden, [self._width]))
            hidden = hidden + self.dropout(functional.gelu(change))
        return self.output(functional.layer_norm(hidden, [self._width]))


def _convolved(layer: Any, frames: torch.Tensor) -> torch.Tensor:
    """A Conv1d over shape (batch, frames, channels), as a matrix product, which ONNX Runtime is quick at in int8."""
    (size,), (stride,), (margin,) = layer.kernel_size, layer.stride, layer.padding
    padded = functional.pad(frames, (0, 0, margin, margin))
    windows = torch.cat([padded[:, tap : tap - size + 1 or None : stride] for tap in range(size)], dim=-1)
    return functional.linear(windows, layer.weight.transpose(1, 2).flatten(1), layer.bias)


def losses(logits: torch.Tensor, batch: Batch) -> tuple[torch.Tensor, torch.Tensor]:
    """Cross-entropy of the states, and CTC."""
    logits, states = logits.float(), torch.from_numpy(batch.states).to(logits.device)
    by_frame = functional.cross_entropy(
        logits[..., STATE_OUTPUTS].flatten(0, 1), states.flatten(), ignore_index=UNKNOWN, reduction="sum"
    )
    logs = logits[..., CTC_OUTPUTS].log_softmax(-1)
    ctc = torch.stack(list(map(windowed_ctc, logs, batch.labels, batch.windows))).sum()
    return by_frame / states.numel(), ctc / states.numel()


def windowed_ctc(logs: torch.Tensor, labels: np.ndarray, windows: np.ndarray) -> torch.Tensor:
    """Minus the log probability of the labels, each within its [first, stop) of frames; 0 if no path fits.

    `logs` has shape (frames, classes), with the blank last. PyTorch's CTC has neither windows nor a label for any
    class, so each label gets a column of its own. Equal neighbours share one, so that a blank must part them.
    """
    labels, (firsts, stops) = np.asarray(labels, int), np.reshape(windows, (-1, 2)).T
    opens, frames = (np.diff(labels, prepend=ANY) != 0) | (labels == ANY), np.arange(len(logs))[:, None]
    allowed = np.zeros((len(logs), opens.sum()), bool)
    np.logical_or.at(allowed.T, opens.cumsum() - 1, ((firsts <= frames) & (frames < stops)).T)
    with_any = torch.cat([logs, logs[:, :-1].logsumexp(1, keepdim=True)], 1).cpu()
    columns = with_any[:, labels[opens]].masked_fill(torch.from_numpy(~allowed), _NEVER)
    columns = torch.cat([with_any[:, -2:-1], columns], 1).double()
    # Its gradient holds only for columns that sum to one, so their sum is taken out and put back.
    loss = functional.ctc_loss(
        columns.log_softmax(1),
        torch.from_numpy(opens.cumsum()),
        torch.tensor(len(logs)),
        torch.tensor(len(labels)),
        reduction="sum",
        zero_infinity=True,
    )
    fits = 0 < loss < -_NEVER / 2 or not len(labels)
    return ((loss - columns.logsumexp(1).sum()) * float(fits)).to(logs)


class Trainer:
    def __init__(self, folder: Path, settings: NetworkSettings, seed: int, threads: int) -> None:
        torch.set_num_threads(threads)
        # Subnormal numbers slow a processor's matrix products manyfold.
        torch.set_flush_denormal(True)
        torch.manual_seed(seed)
        self.device = best_device()
        self.network = Network(folder, settings).to(self.device)
        self._rates = settings.encoder_rate, settings.head_rate
        self._ctc_weight = settings.ctc_weight
        groups = [
            {"params": [p for p in part.parameters() if p.requires_grad]}
            for part in (self.network.encoder, self.network.head)
        ]
        self._optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=settings.weight_decay, fused=True)
        self._autocast = torch.autocast(self.device.type, torch.bfloat16, enabled=_has_bfloat16(self.device))

    def step(self, batch: Batch, rate_share: float, seed: int) -> Losses:
        """`rate_share` is of the peak learning rates. `seed` is dropout's, so that a resumed run is the same run."""
        torch.manual_seed(seed)
        for group, rate in zip(self._optimiser.param_groups, self._rates, strict=True):
            group["lr"] = rate * rate_share
        states, ctc = self._losses(batch, training=True)
        (states + self._ctc_weight * ctc).backward()
        nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
        self._optimiser.step()
        self._optimiser.zero_grad()
        return Losses(states.item(), ctc.item())

    @torch.no_grad()
    def evaluate(self, batch: Batch) -> Losses:
        return Losses(*(loss.item() for loss in self._losses(batch, training=False)))

    def state(self) -> Arrays:
        arrays = nest("weights", self.network.tuned())
        for number, moments in self._optimiser.state_dict()["state"].items():
            arrays |= nest(f"moments.{number}", {name: value.cpu().numpy() for name, value in moments.items()})
        return arrays

    def restore(self, arrays: Arrays) -> None:
        self.network.load_tuned(unnest("weights", arrays))
        saved = self._optimiser.state_dict()
        for number in (number for group in saved["param_groups"] for number in group["params"]):
            saved["state"][number] = {k: torch.from_numpy(v) for k, v in unnest(f"moments.{number}", arrays).items()}
        self._optimiser.load_state_dict(saved)

    def _losses(self, batch: Batch, *, training: bool) -> tuple[torch.Tensor, torch.Tensor]:
        with self._autocast:
            logits, _ = self.network.train(training)(torch.from_numpy(batch.mels).to(self.device))
        return losses(logits, batch)


class _Exported(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, mels: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        logits, states = self.network(mels)
        return logits, torch.stack(states, dim=2)


def export(network: Network, description: Description, path: Path) -> None:
    """With int8 weights in the matrix products. They keep to 7 bits, or sums would saturate on CPUs without VNNI."""
    positions = network.encoder.embed_positions
    positions.weight = nn.Parameter(positions.weight[: LONGEST_FRAMES + 1], requires_grad=False)
    axes = {INPUT: {1: "mel_frames"}, **{name: {1: "frames"} for name in OUTPUTS}}
    plain = onnx_graph(_Exported(network).cpu(), {INPUT: torch.zeros(1, 200, network.bands)}, OUTPUTS, axes)
    graph = onnx.load_from_string(quantised(plain))
    onnx.helper.set_model_props(graph, {METADATA_KEY: description.to_metadata()})
    with atomic_path(path) as scratch:
        scratch.write_bytes(graph.SerializeToString())


def _pretrained_encoder(folder: Path) -> Any:
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    remedy = "Set phones.encoder to a Whisper model in Hugging Face's layout."
    try:
        # On a CPU, training with plain attention is a third faster than with PyTorch's fused kernel.
        loaded: Any = transformers.WhisperModel.from_pretrained(
            folder, attn_implementation="eager", dtype=torch.float32, output_loading_info=True
        )
    # transformers passes on the errors of the libraries that read its files.
    except Exception as error:
        raise InritsuError("bad_model", f"{folder}: {' '.join(str(error).split())[:200]} {remedy}") from None
    model, report = loaded
    if missing := sorted(name for name in report["missing_keys"] if name.startswith("encoder.")):
        raise InritsuError("bad_model", f"{folder}: it has no {missing[0]}. {remedy}")
    return model.encoder


def _has_bfloat16(device: torch.device) -> bool:
    """Where the hardware lacks it, it is slower than float32."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return device.type == "cpu" and torch.cpu._is_avx512_bf16_supported()
