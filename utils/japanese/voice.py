"""Speech from an HTS voice, with the exact times of its phones."""

from __future__ import annotations

import fnmatch
import os
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..errors import InritsuError
from ..formats.audio import RATE, resample
from ..formats.intervals import Interval
from ..formats.text import read_bytes
from .libraries import openjtalk


class Voice:
    """The engine does not tell the durations that it chose, so they are read from the voice's own tree."""

    def __init__(self, path: Path | None = None, half_tones: float = 0.0) -> None:
        path = path or Path(os.fsdecode(openjtalk().DEFAULT_HTS_VOICE))
        try:
            self._read_durations(read_bytes(path))
        except (ValueError, KeyError):
            raise InritsuError("bad_model", f"{path}: not an HTS voice. Give a .htsvoice file.") from None
        self._engine = openjtalk().HTSEngine(os.fsencode(path))
        self._engine.add_half_tone(half_tones)

    def speak(self, labels: Sequence[str]) -> tuple[np.ndarray, list[Interval]]:
        rate, samples = self._engine.get_sampling_frequency(), self._engine.synthesize(list(labels)) / 32768
        edges = np.cumsum([0, *map(self._frames, labels)]) * self._engine.get_fperiod()
        if edges[-1] != len(samples):
            raise InritsuError("bad_model", "this voice's durations cannot be followed. Use another HTS voice.")
        seconds = (edges / rate).tolist()
        return resample(samples, rate, RATE), [
            Interval(*span) for span in zip(seconds, seconds[1:], labels, strict=False)
        ]

    def recite(self, labels: Sequence[str], slowness: float) -> np.ndarray:
        self._engine.set_speed(1 / slowness)
        try:
            return resample(self._engine.synthesize(list(labels)) / 32768, self._engine.get_sampling_frequency(), RATE)
        finally:
            self._engine.set_speed(1.0)

    def _read_durations(self, data: bytes) -> None:
        head, body = data.split(b"[DATA]\n", 1)
        fields = dict(re.findall(r"^(\w+):(.*)$", head.decode(), re.MULTILINE))

        def section(name: str) -> bytes:
            first, last = map(int, fields[name].split("-"))
            return body[first : last + 1]

        states, tree = int(fields["NUM_STATES"]), section("DURATION_TREE").decode()
        means = np.frombuffer(section("DURATION_PDF"), "<f4", offset=4).reshape(-1, 2 * states)[:, :states]
        self._leaf_frames = np.maximum(np.floor(means.astype(float) + 0.5), 1).sum(axis=1).astype(int)
        self._questions = {
            name: re.findall('"([^"]*)"', patterns) for name, patterns in re.findall(r"QS (\S+) \{(.*)\}", tree)
        }
        self._nodes = {
            node: rest for node, *rest in re.findall(r"^\s*(-?\d+)\s+(\S+)\s+(\S+)\s+(\S+)\s*$", tree, re.MULTILINE)
        }

    def _frames(self, label: str) -> int:
        node = "0"
        while node in self._nodes:
            question, no, yes = self._nodes[node]
            node = yes if any(fnmatch.fnmatchcase(label, pattern) for pattern in self._questions[question]) else no
        return int(self._leaf_frames[int(node.strip('"').rpartition("_")[2]) - 1])
