"""The cues of an SRT or WebVTT file, as broadcasters, YouTube and recognisers write them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ..errors import InritsuError
from .captions import caption_of, plain, recurring_names
from .columns import seconds_of
from .intervals import Cue
from .notes import left_out, understood
from .text import read_text

_TIME = r"(?:[0-9]{1,3}:)?[0-9]{1,2}:[0-9]{1,2}(?:[.,][0-9]{1,3}|:[0-9]{3})?"
# A word processor turns "--" into a dash, and "-->" into an arrow.
_ARROW = r"(?:[-–—][-–— ]{0,3}>|→)"
_TIMES = re.compile(rf"({_TIME})\s*{_ARROW}\s*({_TIME})(?:\s.*)?")
# What is meant as a cue's times, whether or not it can be read. Otherwise the cue would be lost, or join the last.
_MEANT_AS_TIMES = re.compile(
    rf"(?!NOTE\s)(?:.*[0-9]:[0-9]\S*\s*-->|.*-->\s*[0-9]+:|[0-9:.,]+\s*-->|{_TIME}\s*{_ARROW}\s*{_TIME})"
    r"|(?:(?:[0-9]+:){2}[0-9]+[.,][0-9]+\W*){2}$"
)
# As Whisper prints a cue.
_ONE_LINE = re.compile(rf"\[({_TIME} --> {_TIME})\](.*)")
_NO_CUE = re.compile(r"(?:NOTE|STYLE|REGION)(?:\s|$)")
_BREAK = re.compile(r"<br\s*/?>|\\N|\n", re.IGNORECASE)
_BREAK_IN_RUBY = re.compile(r"\n(?=</?r[tp]\b|</ruby)|(?<=<ruby>)\n", re.IGNORECASE)
_NAMES_SHOWN = 8
# YouTube shows each finished line again in a cue of 10 ms.
_FLASH_SECONDS = 0.02


class _Block(NamedTuple):
    start: float
    end: float
    lines: list[str]
    place: str


def subtitle_cues(path: Path) -> Iterator[Cue]:
    blocks = list(_blocks(path))
    if _is_rolling(blocks):
        understood(path, "its captions roll, so each line is read once.")
        blocks = list(_unrolled(blocks))
    names = recurring_names([block.lines for block in blocks])
    captions = [caption_of(block.lines, names) for block in blocks]
    if any(len(caption.speakers) > 1 or caption.turns > 1 for caption in captions):
        left_out(path, "a cue with several speakers has no times for each, so it is one utterance by them all.")
    if speakers := list(dict.fromkeys(name for caption in captions for name in caption.speakers)):
        shown = ", ".join(speakers[:_NAMES_SHOWN]) + ", …" * (len(speakers) > _NAMES_SHOWN)
        understood(path, f"the names before its cues' words are the speakers: {shown}.")
    if any(caption.had_sounds for caption in captions):
        understood(path, "sounds in brackets, such as [laughs], are not taken as words.")
    for block, caption in zip(blocks, captions, strict=True):
        yield Cue(block.start, block.end, caption.text, " & ".join(caption.speakers), block.place)


def has_subtitle_times(text: str) -> bool:
    return any(_TIMES.fullmatch(line.strip()) or _ONE_LINE.match(line) for line in text.split("\n") if "-->" in line)


def _blocks(path: Path) -> Iterator[_Block]:
    lines = [line.strip() for line in read_text(path).split("\n")]
    timed = [index for index, line in enumerate(lines) if _MEANT_AS_TIMES.match(line)]
    for index, following in pairwise([*timed, len(lines)]):
        one_line = _ONE_LINE.fullmatch(lines[index])
        if not (times := _TIMES.fullmatch(one_line[1] if one_line else lines[index])):
            raise InritsuError(
                "bad_label", f"{path}:{index + 1}: '{lines[index][:40]}'. Write it as 00:00:01,500 --> 00:00:04,000."
            )
        said = ([one_line[2].strip()] if one_line else []) + lines[index + 1 : following]
        # The next cue's number or name stands just above its times.
        if following < len(lines) and len(said) > 1 and (said[-1].isdigit() or not said[-2]):
            said.pop()
        first, *later = re.split("\n\n+", _BREAK_IN_RUBY.sub("", "\n".join(["", *said])))
        # A number on its own after the words is that of a cue which was cut off.
        paragraphs = [first, *(part for part in later if not (first and part.strip().isdigit()))]
        own = [line for part in paragraphs if not _NO_CUE.match(part) for line in _BREAK.split(part)]
        start, end = (seconds_of(re.sub(":(?=[0-9]{3}$)", ".", time)) for time in times.groups())
        yield _Block(start, end, list(filter(None, own)), f"{path}:{index + 1}")


def _is_rolling(blocks: Sequence[_Block]) -> bool:
    repeating = [block for before, block in pairwise(blocks) if _repeated(before, block)]
    longer = sum(len(block.lines) > 1 for block in repeating)
    return any(block.end - block.start < _FLASH_SECONDS for block in repeating) or 2 * longer >= len(blocks) > 1


def _repeated(before: _Block, block: _Block) -> int:
    """How many of its first lines are the last of the cue before."""
    old, new = (list(map(plain, own.lines)) for own in (before, block))
    return max((count for count in range(1, min(len(old), len(new)) + 1) if old[-count:] == new[:count]), default=0)


def _unrolled(blocks: Sequence[_Block]) -> Iterator[_Block]:
    for before, block in pairwise([_Block(0, 0, [], ""), *blocks]):
        flash = block.end - block.start < _FLASH_SECONDS
        # A cue that lasts has a new line, even if that says the same again.
        if lines := block.lines[min(_repeated(before, block), len(block.lines) - (not flash)) :]:
            yield block._replace(lines=lines)
