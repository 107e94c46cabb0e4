"""Kaldi data directories: `wav.scp`, `text`, `utt2spk`, `segments`, and our `utt2labels`."""

from __future__ import annotations

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..errors import InritsuError
from .atomic import write_lines
from .audio import is_command
from .locate import AudioFinder
from .text import numbered_lines
from .utterance import Item, Rejected, Utterance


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


def read_data_dir(directory: Path) -> list[Item]:
    """Relative audio paths may start at the working folder, as in Kaldi, or at the directory or its parent."""
    recordings, texts = _Column(directory / "wav.scp"), _Column(directory / "text")
    speakers, segments, labels = (
        _Column(directory / name, optional=True) for name in ("utt2spk", "segments", "utt2labels")
    )
    finder = AudioFinder(directory, Path.cwd(), directory.absolute().parent)
    items: list[Item] = []
    for key in dict.fromkeys([*(segments if segments.present else recordings).entries, *texts.entries]):
        try:
            recording, start, end = _segment(segments, key) if segments.present else (key, 0.0, None)
            audio = recordings[recording]
            if not is_command(audio):
                audio = finder.find(audio, recordings.place(recording))
            speaker = speakers[key] if speakers.present else key
            items.append(Utterance(key, audio, texts[key], speaker, start, end, _labels(labels, key), texts.place(key)))
        except InritsuError as error:
            items.append(Rejected.of(key, error))
    return items


def with_kaldi_ids(utterances: Iterable[Utterance]) -> Iterator[Utterance]:
    """Kaldi's files cannot hold white space in an id or a line break in a text."""
    taken: set[str] = set()
    for utterance in utterances:
        identifier = re.sub(r"\s", "_", utterance.id)
        while identifier in taken:
            identifier += "_"
        taken.add(identifier)
        speaker, text = re.sub(r"\s", "_", utterance.speaker), " ".join(utterance.text.split())
        yield replace(utterance, id=identifier, speaker=speaker, text=text)


def write_data_dir(directory: Path, utterances: Sequence[Utterance]) -> None:
    ordered = sorted(utterances, key=lambda utterance: utterance.id.encode())
    by_speaker = defaultdict(list)
    for utterance in ordered:
        by_speaker[utterance.speaker].append(utterance.id)
    files = {
        "wav.scp": [f"{u.id} {u.audio}" for u in ordered],
        "text": [f"{u.id} {u.text}" for u in ordered],
        "utt2spk": [f"{u.id} {u.speaker}" for u in ordered],
        "spk2utt": [f"{speaker} {' '.join(ids)}" for speaker, ids in sorted(by_speaker.items())],
        "utt2labels": [f"{u.id} {json.dumps(u.labels, ensure_ascii=False)}" for u in ordered if u.labels],
    }
    if any(u.start or u.end is not None for u in ordered):
        recordings: dict[str, str] = {}
        for utterance in ordered:
            recordings.setdefault(utterance.audio, utterance.id)
        files["wav.scp"] = [f"{name} {audio}" for audio, name in recordings.items()]
        files["segments"] = [f"{u.id} {recordings[u.audio]} {u.start} {u.end or -1}" for u in ordered]
    else:
        (directory / "segments").unlink(missing_ok=True)
    for name, lines in files.items():
        write_lines(directory / name, lines)


def _segment(segments: _Column, key: str) -> tuple[str, float, float | None]:
    try:
        recording, first, last, *_ = segments[key].split()
        start, end = float(first.replace(",", ".")), float(last.replace(",", "."))
    except ValueError:
        start = end = math.nan
    if not (0 <= start < end < math.inf or (0 <= start < math.inf and end == -1)):
        raise InritsuError(
            "bad_segment",
            f"{segments.place(key)}: '{segments[key]}'. Write 'recording start end' in seconds, with start before end.",
        )
    return recording, start, None if end == -1 else end


def _labels(labels: _Column, key: str) -> dict[str, object]:
    try:
        value = json.loads(labels[key]) if key in labels.entries else {}
    except json.JSONDecodeError:
        value = None
    if not isinstance(value, dict):
        raise InritsuError("bad_label", f'{labels.place(key)}: not a JSON object. Write it as {{"stress": 2}}.')
    return value
