"""What the lines of a subtitle cue hold: the words, less markup and sounds, and the names of their speakers."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

_MARKUP = re.compile(
    r"</?(?:[ibusc]|v|font|lang|span|em|strong)(?:[.\s][^>]*)?>|<[0-9:.]+>|\{(?:\\|[a-z]:)[^}]*\}", re.IGNORECASE
)
_DIRECTION_MARKS = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_RUBY = re.compile(r"<ruby\b[^>]*>(.*?)(?:</ruby\s*>|$)", re.IGNORECASE)
_VOICE = re.compile(r"<v(?:\.\S+)?\s+([^>]+)>", re.IGNORECASE)
_DASH = re.compile(r"^(?:[-–—](?![0-9])|>>) *")
_TURN = re.compile(r" (?=>>)")

_NUMBERED = r"(?i:speaker|spk)(?:[ _-]?#?[0-9]{1,3}|[ _][A-Za-z]|_UNKNOWN)"
_JAPANESE = "ぁ-ヺー一-鿿々"
# Up to four words with capitals, or a short Japanese name.
_NAME = re.compile(
    r"[A-ZÀ-ÞĀ-ſΑ-ΩА-Я][\w.'’-]*(?:,? (?:(?:van|von|de|del|da|al) )?[A-ZÀ-ÞĀ-ſΑ-ΩА-Я0-9#][\w.'’-]*){0,3}(?: \([^)]*\))?"
    rf"|[{_JAPANESE}]{{1,6}}(?: [{_JAPANESE}]{{1,6}})?\w?"
)
_BRACKETED = r"[\[(（【［](?P<bracketed>[^\])）】］]{1,30})[\])）】］]"
# The colon of 10:30 or of https:// follows no name.
_LABEL = re.compile(
    rf"(?:{_BRACKETED}|(?P<plain>[^\W\d](?:[^\s:：!?。、]+| (?=[^:：])){{0,9}}+(?= ?[:：])))"
    r"(?P<colon> ?(?:：|:(?![0-9/])))? *"
)
_LONGEST_NAME = 40
_HEADING = re.compile(r"(?i:chapter|part|step|lesson|section|unit|question|exercise|rule|day) ")
_SOUND_WORDS = (
    r"(?i:music|applause|laugh\w*|cough\w*|sigh\w*|noise|silence|inaudible|crosstalk|cheer\w*|blank_audio)"
    r"|笑い?声?|拍手|音楽|ため息|歓声"
)
# Brackets around kana are furigana, and parentheses within a sentence may well be spoken.
_SOUND = re.compile(
    rf"\[[A-Za-z_' -]+\]|^\([a-z' -]+\)|^\*[a-z' -]+\*|^\([A-Z' -]{{5,}}\)"
    rf"|[(（【［\[](?:{_SOUND_WORDS})[)）】］\]]"
)


class Caption(NamedTuple):
    text: str
    speakers: list[str]
    # How often a dash or ">>" starts someone's turn.
    turns: int
    had_sounds: bool


class _Label(NamedTuple):
    name: str
    rest: str
    looks_like_a_name: bool
    is_sure: bool


def recurring_names(cues: Sequence[Sequence[str]]) -> set[str]:
    """The labels that only the whole file shows to be speakers. A single "Remember: …" is none."""
    by_cue = [list(filter(None, (_label(plain(line)) for line in lines))) for lines in cues if lines]
    counts = Counter(label.name for labels in by_cue for label in labels)
    labelled = sum(map(bool, by_cue))
    most, every = 2 * labelled >= len(by_cue) > 1, labelled == len(by_cue) > len(counts)
    return {
        label.name
        for labels in by_cue
        for label in labels
        if every or (any if label.looks_like_a_name else all)((most, counts[label.name] > 1))
    }


def caption_of(lines: Sequence[str], names: Collection[str]) -> Caption:
    voices = [html.unescape(name).strip() for name in _VOICE.findall(" ".join(lines))]
    parts = [part for line in lines for turn in _TURN.split(_unmarked(line)) for part in _at_names(turn, names)]
    speakers, said = list(voices), []
    for part in (_DASH.sub("", part) for part in parts):
        label = _label(part)
        # Where the markup names the voice, another word before a colon is speech.
        if label and (label.name in voices if voices else label.name in names or label.is_sure):
            speakers.append(label.name)
            part = label.rest
        said.append(part)
    spoken = [_SOUND.sub("", part) for part in said]
    turns = sum(bool(_DASH.match(part) and words.strip()) for part, words in zip(parts, spoken, strict=True))
    return Caption(" ".join(spoken), list(dict.fromkeys(speakers)), turns, spoken != said)


def plain(line: str) -> str:
    return _DASH.sub("", _unmarked(line))


def _at_names(line: str, names: Collection[str]) -> list[str]:
    """Split where a known speaker starts within the line."""
    ends = [found.end() for found in re.finditer(r"[.!?] |[。！？] ?", line)]
    # The full stop of "Dr. Lee:" is within the first label.
    first = len(line) - len(own.rest) if (own := _label(_DASH.sub("", line))) and own.name in names else 0
    cuts = [end for end in ends if end > first and (label := _label(line[end:])) and label.name in names]
    return [line[start:end].strip() for start, end in zip([0, *cuts], [*cuts, len(line)], strict=True)]


def _label(line: str) -> _Label | None:
    if numbered := re.match(rf"({_NUMBERED})(?:$|\| *)", line):
        return _Label(numbered[1], line[numbered.end() :], looks_like_a_name=True, is_sure=True)
    if not (found := _LABEL.match(line)):
        return None
    name, rest = (found["bracketed"] or found["plain"]).strip(), line[found.end() :]
    if re.fullmatch(_NUMBERED, name) or (found["bracketed"] and found["colon"]):
        return _Label(name, rest, looks_like_a_name=True, is_sure=True)
    is_name = bool(_NAME.fullmatch(name))
    if found["bracketed"]:
        # With no colon, "[Ann] Hello" has the form of "[laughs] Hello" and of "[DOOR SLAMS] Hello".
        named = rest and is_name and not name.isupper() and not re.fullmatch(_SOUND_WORDS, name)
        return _Label(name, rest, looks_like_a_name=True, is_sure=False) if named else None
    if not found["colon"] or len(name) > _LONGEST_NAME or _HEADING.match(name):
        return None
    sure = bool(re.search("[a-z]", rest)) if name.isupper() else " " in name and not re.search(f"[,{_JAPANESE}]", name)
    return _Label(re.sub(r" \(.*\)$", "", name), rest, is_name, is_name and sure and bool(rest))


def _unmarked(line: str) -> str:
    text = html.unescape(_MARKUP.sub("", _RUBY.sub(_as_furigana, line))).replace("♪", " ").replace("\\h", " ")
    return " ".join(_DIRECTION_MARKS.sub("", text).split())


def _as_furigana(ruby: re.Match[str]) -> str:
    def written(pair: re.Match[str]) -> str:
        base = pair[1].strip()
        return f"｜{base}《{pair[2].strip()}》" if base and re.fullmatch(r"[ぁ-ヺー\s]+", pair[2]) else pair[1]

    body = re.sub(r"<rp\b[^>]*>[^<]*(?:</rp>)?|</?rb>", "", ruby[1], flags=re.IGNORECASE)
    # With no </rt>, a reading ends where the next base begins.
    body = re.sub(r"(<rt\b[^>]*>[ぁ-ヺー]+)(?=[一-鿿々]+<rt)", r"\1</rt>", body, flags=re.IGNORECASE)
    return re.sub(r"([^<>]*)<rt\b[^>]*>([^<]*)(?:</rt>)?", written, body, flags=re.IGNORECASE)
