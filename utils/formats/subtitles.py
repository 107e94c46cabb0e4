"""The cues of an SRT or WebVTT file, as broadcasters, YouTube and recognisers write them."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ..errors import InritsuError
from .columns import seconds_of
from .intervals import Cue
from .notes import left_out, understood
from .text import read_text

_TIME = r"(?:[0-9]{1,3}:)?[0-9]{1,2}:[0-9]{1,2}(?:[.,][0-9]{1,3})?"
_TIMES = re.compile(rf"({_TIME})\s*-->\s*({_TIME})(?:\s.*)?")
_NO_CUE = re.compile(r"(?:NOTE|STYLE|REGION)(?:\s|$)")
_MARKUP = re.compile(r"</?(?:[ibusc]|v|font|lang|span|em|strong)(?:[.\s][^>]*)?>|<[0-9:.]+>|\{\\[^}]*\}", re.IGNORECASE)
_BREAK = re.compile(r"<br\s*/?>|\\N|\n", re.IGNORECASE)
_RUBY = re.compile(r"<ruby\b[^>]*>(.*?)(?:</ruby\s*>|$)", re.IGNORECASE)
_VOICE = re.compile(r"<v(?:\.\S+)?\s+([^>]+)>", re.IGNORECASE)
_DASH = re.compile(r"^(?:[-–—](?![0-9])|>>) *")
_NUMBERED = r"(?i:speaker|spk)[ _]?\w{1,3}"
# Up to four words with capitals, or a short Japanese name.
_NAME = r"[A-ZÀ-Þ][\w.'’-]*(?: (?:(?:van|von|de|del|da|al) )?[A-ZÀ-Þ0-9][\w.'’-]*){0,3}|[ぁ-ヺー一-鿿々]{1,6}\w?"
_LABEL = re.compile(
    rf"(?:\[([^]]{{1,30}})\]|\(([^)]{{1,30}})\)|(?P<plain>{_NUMBERED}|{_NAME})) ?(?::\s+|：\s*|:(?=[^\x00-\x7f]))(?=\S)"
    rf"|\[({_NUMBERED})\]\s*"
)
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
    labels = [_LABEL.match(_plain(block.lines[0])) for block in blocks if block.lines]
    counts = Counter(map(_name, filter(None, labels)))
    # "Remember: …" is no speaker, unless the file is one that names its speakers.
    names = {name for name, count in counts.items() if count > 1 or 2 * counts.total() >= len(labels) > 1}
    for block in blocks:
        text, speakers = _caption(block.lines, names)
        if len(speakers) > 1:
            left_out(path, "a cue with several speakers has no times for each, so it is one utterance by them all.")
        if speakers:
            understood(path, "the names before its cues' words are the speakers.")
        yield Cue(block.start, block.end, text, " & ".join(speakers), block.place)


def _blocks(path: Path) -> Iterator[_Block]:
    lines = [line.strip() for line in read_text(path).split("\n")]
    timed = [index for index, line in enumerate(lines) if "-->" in line]
    for index, following in pairwise([*timed, len(lines)]):
        if not (times := _TIMES.fullmatch(lines[index])):
            raise InritsuError(
                "bad_label", f"{path}:{index + 1}: '{lines[index][:40]}'. Write it as 00:00:01,500 --> 00:00:04,000."
            )
        said = lines[index + 1 : following]
        # The next cue's number or name stands just above its times.
        if following < len(lines) and len(said) > 1 and (said[-1].isdigit() or not said[-2]):
            said.pop()
        paragraphs = re.split("\n\n+", "\n".join(["", *said]))
        own = [line for part in paragraphs if not _NO_CUE.match(part) for line in _BREAK.split(part)]
        yield _Block(seconds_of(times[1]), seconds_of(times[2]), list(filter(None, own)), f"{path}:{index + 1}")


def _is_rolling(blocks: Sequence[_Block]) -> bool:
    repeating = [block for before, block in pairwise(blocks) if _repeated(before, block)]
    longer = sum(len(block.lines) > 1 for block in repeating)
    return any(block.end - block.start < _FLASH_SECONDS for block in repeating) or 2 * longer >= len(blocks) > 1


def _repeated(before: _Block, block: _Block) -> int:
    """How many of its first lines are the last of the cue before."""
    old, new = (list(map(_plain, own.lines)) for own in (before, block))
    return max((count for count in range(1, min(len(old), len(new)) + 1) if old[-count:] == new[:count]), default=0)


def _unrolled(blocks: Sequence[_Block]) -> Iterator[_Block]:
    for before, block in pairwise([_Block(0, 0, [], ""), *blocks]):
        flash = block.end - block.start < _FLASH_SECONDS
        # A cue that lasts has a new line, even if that says the same again.
        if lines := block.lines[min(_repeated(before, block), len(block.lines) - (not flash)) :]:
            yield block._replace(lines=lines)


def _caption(lines: Sequence[str], names: set[str]) -> tuple[str, list[str]]:
    """The words, and the speakers that are named."""
    speakers, said = [html.unescape(name).strip() for name in _VOICE.findall(" ".join(lines))], []
    for line in map(_plain, lines):
        if (label := _LABEL.match(line)) and (_name(label) in names or _is_surely_a_name(label)):
            speakers.append(_name(label))
            line = line[label.end() :]
        said.append(line)
    return " ".join(said), list(dict.fromkeys(speakers))


def _is_surely_a_name(label: re.Match[str]) -> bool:
    name = label["plain"]
    if not name or re.match("(?i)speaker|spk", name):
        return True
    return bool(re.search("[a-z]", label.string[label.end() :])) if name.isupper() else " " in name


def _name(label: re.Match[str]) -> str:
    return next(filter(None, label.groups())).strip()


def _plain(line: str) -> str:
    text = html.unescape(_MARKUP.sub("", _RUBY.sub(_as_furigana, line))).replace("♪", " ")
    return _DASH.sub("", " ".join(text.split()))


def _as_furigana(ruby: re.Match[str]) -> str:
    def written(pair: re.Match[str]) -> str:
        return f"｜{pair[1]}《{pair[2].strip()}》" if re.fullmatch(r"[ぁ-ヺー\s]+", pair[2]) else pair[1]

    body = re.sub(r"<rp\b[^>]*>[^<]*(?:</rp>)?|</?rb>", "", ruby[1], flags=re.IGNORECASE)
    return re.sub(r"([^<>]*)<rt\b[^>]*>([^<]*)(?:</rt>)?", written, body, flags=re.IGNORECASE)
