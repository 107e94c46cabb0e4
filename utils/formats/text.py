"""The one reader of text files, whatever editor or system saved them."""

from __future__ import annotations

import codecs
import json
import re
from pathlib import Path
from typing import Any

from ..errors import InritsuError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_KANA = re.compile("[ぁ-ヺー]")
_KANJI_PAIR = re.compile("[一-鿿]{2}")
_WESTERN = re.compile("[\t\n\r -~\xa0£¥§©«®°´·»¿À-ÿŒœŠšŽž–—‘’“”•…€™]*")
# Western words are mostly ASCII, so a longer run is some other script read as Windows-1252.
_FOREIGN_RUN = re.compile("[^\0-\x7f]{4}")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InritsuError("missing_file", f"{path}: no such file. Check the path.") from None
    except OSError as error:
        raise InritsuError("unreadable_file", f"{path}: {error.strerror}. Give a file that can be read.") from None


def read_text(path: Path) -> str:
    """Decode UTF-8, UTF-16, UTF-32, Shift-JIS, EUC-JP or Windows-1252, with line ends as `\\n`."""
    text = _decode(read_bytes(path))
    if text is None or "\0" in text:
        raise InritsuError("unknown_encoding", f"{path}: not text, or its encoding is unclear. Save it as UTF-8.")
    return re.sub("\r+\n|\r", "\n", text).replace("\ufeff", "").rstrip("\x1a")


def numbered_lines(path: Path) -> list[tuple[int, str]]:
    """The lines that hold something, trimmed, each with its number."""
    lines = enumerate(read_text(path).split("\n"), 1)
    return [(number, line.strip()) for number, line in lines if line.strip()]


def read_json(path: Path) -> Any:
    try:
        return json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InritsuError("bad_json", f"{path}:{error.lineno}: {error.msg}. Restore or remake the file.") from None


def read_jsonl(path: Path) -> list[Any]:
    return [json.loads(line) for _, line in numbered_lines(path)]


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _is_japanese(text: str) -> bool:
    """Other encodings read as Japanese give lone or rare kanji and half-width kana, and seldom anything else."""
    foreign = re.sub("[\0-\x7f]", "", text)
    common = sum(
        b"\x81" <= char.encode("cp932", "replace")[:1] <= b"\x98" and len(char.encode("cp932", "replace")) == 2
        for char in foreign
    )
    return (
        bool(_KANA.search(text))
        and common > len(foreign) / 2
        or bool(_KANJI_PAIR.search(text))
        and common > 0.9 * len(foreign)
    )


def _decode(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _attempt(data, encoding)
    if b"\0" in data:
        little = data[1::2].count(0) > data[0::2].count(0)
        return _attempt(data, "utf-16-le" if little else "utf-16-be")
    if (text := _attempt(data, "utf-8")) is not None:
        return text
    japanese = [text for name in ("cp932", "euc_jp") if (text := _attempt(data, name)) and _is_japanese(text)]
    if len(japanese) == 1:
        return japanese[0]
    for name in ("utf-16-le", "utf-16-be"):
        if (text := _attempt(data, name)) and _mostly_kana(text):
            return text
    western = _attempt(data, "cp1252")
    return (
        western
        if not japanese and western and _WESTERN.fullmatch(western) and not _FOREIGN_RUN.search(western)
        else None
    )


def _mostly_kana(text: str) -> bool:
    """UTF-16 with no mark and no ASCII has no zero bytes to show it."""
    return len(_KANA.findall(text)) > max(len(text) / 4, 2)
