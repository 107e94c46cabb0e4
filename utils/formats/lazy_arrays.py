"""Parts of an uncompressed archive, read when asked for, so that a job can list a corpus without holding it.

They are read, not mapped: mapped pages count towards a job's memory on a cluster.
"""

from __future__ import annotations

import json
import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from ..errors import InritsuError
from .locate import file_stamp
from .text import JsonObject

# Of a zip entry's header, only the lengths of the two fields that follow it.
_ENTRY_HEADER = struct.Struct("<26xHH")
_KEPT_MATRICES = 64


class StoredArray(NamedTuple):
    path: Path
    # Of its zip entry.
    offset: int

    def read(self) -> np.ndarray:
        with self.opened() as file:
            return np.lib.format.read_array(file, allow_pickle=False)

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        with self.path.open("rb") as file:
            file.seek(self.offset)
            file.seek(sum(_ENTRY_HEADER.unpack(file.read(_ENTRY_HEADER.size))), 1)
            yield file


class StoredMatrix(NamedTuple):
    """One of `write_matrices`."""

    path: Path
    # So that a matrix of a file that was since rewritten is not taken from the cache.
    stamp: object
    offset: int
    rows: int
    columns: int

    def read(self) -> np.ndarray:
        return _read_matrix(self)


def list_arrays(path: Path) -> dict[str, StoredArray]:
    try:
        with zipfile.ZipFile(path) as archive:
            return {
                entry.filename.removesuffix(".npy"): StoredArray(path, entry.header_offset)
                for entry in archive.infolist()
            }
    except (OSError, zipfile.BadZipFile):
        raise InritsuError("bad_model", f"{path}: missing or damaged. Delete it, and run the recipe again.") from None


def list_matrices(path: Path) -> tuple[JsonObject, dict[str, StoredMatrix]]:
    """As `read_matrices`, but nothing large is read yet."""
    arrays, stamp = list_arrays(path), file_stamp(path)
    header, ends = json.loads(arrays["header"].read().tobytes()), arrays["ends"].read().tolist()
    with arrays["rows"].opened() as file:
        np.lib.format.read_magic(file)
        (_, columns), _, _ = np.lib.format.read_array_header_1_0(file)
        first = file.tell()
    spans = zip(header.pop("ids"), [0, *ends], ends, strict=False)
    return header, {
        name: StoredMatrix(path, stamp, first + 4 * columns * start, end - start, columns) for name, start, end in spans
    }


@lru_cache(maxsize=_KEPT_MATRICES)
def _read_matrix(stored: StoredMatrix) -> np.ndarray:
    values = np.fromfile(stored.path, "<f4", stored.rows * stored.columns, offset=stored.offset)
    return values.reshape(stored.rows, stored.columns)
