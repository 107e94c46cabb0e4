"""npz files with a JSON header: models and feature archives. Nothing is pickled."""

from __future__ import annotations

import itertools
import json
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InritsuError
from .atomic import atomic_path
from .text import JsonObject

FORMAT_VERSION = 3

Arrays = dict[str, np.ndarray]


def write_arrays(
    path: Path, kind: str, header: Mapping[str, Any], arrays: Mapping[str, np.ndarray], *, compress: bool = True
) -> None:
    write_array_stream(path, kind, header, arrays.items(), compress=compress)


def write_array_stream(
    path: Path, kind: str, header: Mapping[str, Any], arrays: Iterable[tuple[str, np.ndarray]], *, compress: bool
) -> None:
    """Each array is written as it comes, so that they need not all be in memory."""
    described = json.dumps({"format_version": FORMAT_VERSION, "kind": kind, **header}, ensure_ascii=False)
    members = itertools.chain([("header", np.frombuffer(described.encode(), np.uint8))], arrays)
    with atomic_path(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, array in members:
            # ZipInfo's fixed date makes equal contents give equal bytes, which np.savez does not.
            entry = zipfile.ZipInfo(f"{name}.npy")
            entry.compress_type = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            with archive.open(entry, "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.asarray(array), allow_pickle=False)


def read_arrays(path: Path, kind: str) -> tuple[JsonObject, Arrays]:
    if not path.is_file():
        raise InritsuError("missing_file", f"{path}: no such {kind} file. Check the path, or run its recipe.")
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            arrays = {name: archive[name] for name in archive.files}
        header = json.loads(arrays.pop("header").tobytes())
        version, found = int(header["format_version"]), header["kind"]
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InritsuError("bad_model", f"{path}: damaged, or not a {kind} file. Restore or remake it.") from None
    if version > FORMAT_VERSION:
        raise InritsuError(
            "newer_format", f"{path}: format {version}, and this Inritsu reads up to {FORMAT_VERSION}. Upgrade Inritsu."
        )
    if found != kind:
        raise InritsuError("bad_model", f"{path}: holds a {found}, not a {kind}. Give the right file.")
    return header, arrays


def nest(prefix: str, arrays: Mapping[str, np.ndarray]) -> Arrays:
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def unnest(prefix: str, arrays: Mapping[str, np.ndarray]) -> Arrays:
    return {name[len(prefix) + 1 :]: array for name, array in arrays.items() if name.startswith(f"{prefix}.")}


def write_matrices(path: Path, matrices: Mapping[str, np.ndarray], header: Mapping[str, Any] | None = None) -> None:
    """Store one float32 matrix per id, end to end."""
    rows = np.concatenate(list(matrices.values())) if matrices else np.empty((0, 0))
    ends = np.cumsum([len(matrix) for matrix in matrices.values()], dtype=np.int64)
    arrays = {"rows": np.ascontiguousarray(rows, "<f4"), "ends": ends}
    write_arrays(path, "matrix archive", {**(header or {}), "ids": list(matrices)}, arrays, compress=False)


def read_matrices(path: Path) -> tuple[JsonObject, Arrays]:
    header, arrays = read_arrays(path, "matrix archive")
    return header, dict(zip(header.pop("ids"), np.split(arrays["rows"], arrays["ends"][:-1]), strict=False))
