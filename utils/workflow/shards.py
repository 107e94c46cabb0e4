"""Shards named for their contents, so that a changed recording remakes its own shard and no other."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..errors import InritsuError
from ..formats.atomic import write_jsonl
from ..formats.locate import file_stamp, source_stamp
from ..formats.text import read_jsonl
from ..formats.utterance import Rejected, Utterance, write_rejected
from ..learn.splits import fraction
from .config import digest


def tree_stamp(root: Path) -> str:
    paths = (os.path.join(folder, name) for folder, _, names in os.walk(root, followlinks=True) for name in names)
    return digest(sorted((path, file_stamp(path)) for path in paths))


def write_shards(directory: Path, utterances: Sequence[Utterance], size: int) -> list[str]:
    """Write one list of utterances per shard, and return the shards' names."""
    groups: list[list[Utterance]] = [[] for _ in range(-(-len(utterances) // size))]
    for utterance in utterances:
        groups[int(fraction("shard", utterance.id) * len(groups))].append(utterance)
    names = []
    for group in filter(None, groups):
        # A line inserted above an utterance moves its place, and changes nothing about it.
        records = [{k: v for k, v in u.to_json().items() if k != "place"} for u in group]
        names.append(digest(records, [source_stamp(utterance.audio) for utterance in group]))
        write_jsonl(directory / f"{names[-1]}.jsonl", records)
    return names


def read_shard(path: Path) -> list[Utterance]:
    return list(map(Utterance.from_json, read_jsonl(path)))


def report_left_out(path: Path, corpus: str, rejected: Iterable[Rejected], total: int, allowed_share: float) -> None:
    """List what a stage could not use, and stop if that is too much of the corpus."""
    left_out = list(rejected)
    write_rejected(path, left_out)
    if len(left_out) == total or len(left_out) > allowed_share * total:
        first = f" The first: {left_out[0].message}" if left_out else ""
        raise InritsuError(
            "too_many_failures",
            f"{corpus}: {len(left_out)} of {total} items cannot be used; {path} lists them. "
            f"Fix them, or raise max_failed_share.{first}",
        )
    if left_out:
        logging.getLogger(__name__).warning("%s: left out %d of %d items; see %s", corpus, len(left_out), total, path)
