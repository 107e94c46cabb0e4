"""Reading a Kaldi data directory: `wav.scp`, `text`, `utt2spk`, `segments`, and our own `utt2…` files."""

from __future__ import annotations

import json
import math
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import InritsuError
from .labels import Labels
from .locate import AudioFinder, is_command
from .notes import understood
from .text import numbered_lines
from .utterance import Item, Rejected, Utterance


class _Segment(NamedTuple):
    recording: str
    start: float = 0.0
    end: float | None = None
    channel: int | None = None


class _Column:
    """One `key value` file. A key's faults surface when it is looked up, so they cost one utterance."""

    def __init__(self, path: Path, *, optional: bool = False) -> None:
        self.path = path
        self.present = path.exists() or not optional
        self.entries: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for number, line in numbered_lines(path) if self.present else []:
            key, *value = line.split(maxsplit=1)
            self.entries[key].append((number, "".join(value)))

    def place(self, key: str) -> str:
        return f"{self.path}:{self.entries[key][0][0]}"

    def __getitem__(self, key: str) -> str:
        found = self.entries.get(key)
        if not found:
            raise InritsuError("missing_entry", f"{self.path}: no line for '{key}'. Add one.")
        if len({value for _, value in found}) > 1:
            raise InritsuError(
                "duplicate_id", f"{self.path}:{found[1][0]}: '{key}' is also on line {found[0][0]}. Keep one."
            )
        if not found[0][1]:
            raise InritsuError("missing_entry", f"{self.place(key)}: nothing follows '{key}'. Complete the line.")
        return found[0][1]


def read_data_dir(directory: Path, *, needs_text: bool = True) -> list[Item]:
    """Relative audio paths may start at the working folder, as in Kaldi, or at the directory or its parent."""
    recordings, texts = _Column(directory / "wav.scp"), _Column(directory / "text", optional=not needs_text)
    speakers, segments, labels, ids, channels = (
        _Column(directory / name, optional=True)
        for name in ("utt2spk", "segments", "utt2labels", "utt2id", "utt2channel")
    )
    finder = AudioFinder(directory, Path.cwd(), directory.absolute().parent)
    present = [own.path.name for own in (recordings, texts, speakers, segments, labels, channels) if own.entries]
    understood(directory, f"a Kaldi data directory, of which {', '.join(present)} are read.")
    items: list[Item] = []
    for key in dict.fromkeys([*(segments if segments.present else recordings).entries, *texts.entries]):
        try:
            recording, start, end, channel = _segment(segments, key) if segments.present else _Segment(key)
            if key in channels.entries:
                channel = _channel(channels[key], channels.place(key))
            audio = recordings[recording]
            if not is_command(audio):
                audio = finder.find(audio, recordings.place(recording))
            speaker = speakers[key] if speakers.present else key
            identifier = ids[key] if key in ids.entries else key
            written = needs_text or any(text for _, text in texts.entries.get(key, ()))
            text, place = (texts[key], texts.place(key)) if written else ("", recordings.place(recording))
            whole = Utterance(identifier, audio, text, speaker, labels=_labels(labels, key), place=place)
            items.append(replace(whole, start=start, end=end, channel=channel, recording=recording))
        except InritsuError as error:
            items.append(Rejected.of(key, error))
    return items


def _segment(segments: _Column, key: str) -> _Segment:
    try:
        recording, first, last, *channel = segments[key].split()
        start, end = float(first.replace(",", ".")), float(last.replace(",", "."))
    except ValueError:
        start = end = math.nan
    if not (0 <= start < end < math.inf or (0 <= start < math.inf and end == -1)):
        raise InritsuError(
            "bad_segment",
            f"{segments.place(key)}: '{segments[key]}'. Write 'recording start end' in seconds, with start before end.",
        )
    return _Segment(recording, start, None if end == -1 else end, _channel(" ".join(channel), segments.place(key)))


def _channel(written: str, place: str) -> int | None:
    """From 0, as Kaldi's extract-segments counts. A and B are the sides of a telephone call."""
    if written in ("", "-1"):
        return None
    if written.upper() in ("A", "B"):
        return "AB".index(written.upper())
    if not re.fullmatch("[0-9]{1,3}", written):
        raise InritsuError("bad_segment", f"{place}: '{written[:20]}' is not a channel. Write its number, from 0.")
    return int(written)


def _labels(labels: _Column, key: str) -> Labels:
    try:
        value = json.loads(labels[key]) if key in labels.entries else {}
    except json.JSONDecodeError:
        value = None
    if not isinstance(value, dict):
        raise InritsuError("bad_label", f'{labels.place(key)}: not a JSON object. Write it as {{"stress": 2}}.')
    return Labels.from_json(value)
