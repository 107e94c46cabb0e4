"""Readers for the binary files of the US English model in the pocketsphinx wheel."""

from __future__ import annotations

import importlib.util
import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....errors import InritsuError


class Definition(NamedTuple):
    phones: list[str]
    # Indexed by [word position, phone, left, right]; -1 where the model has no such triphone.
    triphones: np.ndarray
    # The senones of each entry. The first len(phones) entries are the context-free phones.
    senones: np.ndarray
    # The phone whose codebook each senone mixes.
    codebooks: np.ndarray


def model_directory() -> Path:
    spec = importlib.util.find_spec("pocketsphinx")
    directory = Path(spec.origin).parent / "model" / "en-us" / "en-us" if spec and spec.origin else None
    if directory is None or not (directory / "mdef").is_file():
        raise InritsuError(
            "missing_package", "pocketsphinx's model is missing. Run `pip install 'pocketsphinx>=5,<6'`."
        )
    return directory


def read_definition(path: Path) -> Definition:
    data = path.read_bytes()
    offset = 12 + struct.unpack_from("<i", data, 8)[0]
    phone_count, entry_count, states, _, senone_count, _, sequence_count, _, tree_size, _ = struct.unpack_from(
        "<10i", data, offset
    )
    offset += 40
    names = data[offset:].split(b"\0", phone_count)[:phone_count]
    offset += sum(len(name) + 1 for name in names)
    offset += -offset % 4 + 8 * tree_size
    entries = np.frombuffer(data, [("sequence", "<i4"), ("matrix", "<i4"), ("context", "u1", 4)], entry_count, offset)
    sequences = np.frombuffer(data, "<i2", sequence_count * states, offset + entries.nbytes + 4).reshape(-1, states)
    triphones = np.full((4, *[phone_count] * 3), -1, np.int32)
    triphones[tuple(entries["context"][phone_count:].T)] = np.arange(phone_count, entry_count)
    senones = sequences[entries["sequence"]].astype(np.int64)
    codebooks = np.zeros(senone_count, np.int64)
    codebooks[senones] = np.append(np.arange(phone_count), entries["context"][phone_count:, 1])[:, None]
    return Definition([name.decode() for name in names], triphones, senones, codebooks)


def read_gaussians(path: Path) -> np.ndarray:
    """Means or variances, shape (codebooks, streams, Gaussians, dimensions)."""
    data, offset = _body(path)
    codebooks, streams, gaussians = struct.unpack_from("<3i", data, offset)
    (count,) = struct.unpack_from("<i", data, offset + 12 + 4 * streams)
    return np.frombuffer(data, "<f4", count, offset + 16 + 4 * streams).reshape(codebooks, streams, gaussians, -1)


def read_transitions(path: Path) -> np.ndarray:
    """Probabilities, shape (phones, states, states + 1)."""
    data, offset = _body(path)
    *shape, count = struct.unpack_from("<4i", data, offset)
    counts = np.frombuffer(data, "<f4", count, offset + 16).reshape(shape).astype(np.float64)
    return counts / counts.sum(axis=2, keepdims=True)


def read_mixture_weights(path: Path, streams: int, gaussians: int, senones: int) -> np.ndarray:
    """Shape (streams, senones, Gaussians). The file holds -log to base 1.0001, shifted right by 10 bits."""
    codes = np.frombuffer(path.read_bytes()[-streams * gaussians * senones :], np.uint8)
    values = (1.0001 ** (-1024.0 * np.arange(256))).astype(np.float32)
    weights = values[np.ascontiguousarray(codes.reshape(streams, gaussians, senones).transpose(0, 2, 1))]
    return weights / weights.sum(axis=2, keepdims=True)


def _body(path: Path) -> tuple[bytes, int]:
    data = path.read_bytes()
    # The text header ends with this word and a byte-order mark.
    return data, data.index(b"endhdr\n") + 11
