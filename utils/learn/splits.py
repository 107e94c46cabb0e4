"""Splits and samples that depend on an item's own name alone, not on its order, shard or company."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

T = TypeVar("T")


def _number(*names: object) -> int:
    return int.from_bytes(hashlib.sha256("\0".join(map(str, names)).encode()).digest()[:6], "big")


def fraction(*names: object) -> float:
    """A fixed, evenly spread number in [0, 1)."""
    return _number(*names) / 2**48


def generator(*names: object) -> np.random.Generator:
    return np.random.default_rng(_number(*names))


def one_of(items: Sequence[T], rng: np.random.Generator) -> T:
    return items[int(rng.integers(len(items)))]


def sample(items: Iterable[T], count: int | None, name: Callable[[T], object], seed: object) -> list[T]:
    """At most `count` of the items, in a fixed random order."""
    return sorted(items, key=lambda item: fraction(seed, "sample", name(item)))[:count]


def at_most(items: Sequence[T], count: int | None, name: Callable[[T], object], what: str) -> list[T]:
    """All the items if they are few enough, and else a fixed sample of them, in their own order."""
    if count is None or len(items) <= count:
        return list(items)
    logging.getLogger("inritsu").warning("using %d of %d, by the setting limits.%s", count, len(items), what)
    return [items[k] for k in sorted(sample(range(len(items)), count, lambda k: name(items[k]), what))]


def split_by_size(sizes: Mapping[str, int], dev: float, test: float) -> dict[str, str]:
    """Whole speakers of very different sizes, dealt largest first to the split that is furthest from its share."""
    shares, held = {"train": 1 - dev - test, "test": test, "dev": dev}, {"train": 0, "test": 0, "dev": 0}
    splits = {}
    for name in sorted(sizes, key=lambda name: (-sizes[name], name)):
        splits[name] = min(shares, key=lambda split: held[split] / shares[split])
        held[splits[name]] += sizes[name]
    return splits


@dataclass(frozen=True)
class Splitter:
    dev: float
    test: float
    seed: int = 0

    def of(self, name: str) -> str:
        """Whether a spelling, sentence or speaker is for "train", "dev" or "test"."""
        place = fraction(self.seed, "split", name)
        return "test" if place < self.test else "dev" if place < self.test + self.dev else "train"

    def of_speaker(self, speaker: str, given: str | None) -> str:
        """A corpus's own split stands, but some of its training speakers are held out for development."""
        if given is None:
            return self.of(speaker)
        return "dev" if given == "train" and self.of(speaker) == "dev" else given
