"""The one reader of text files, whatever editor or system saved them."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from .encodings import decode, other_code_page

# JSON on its way into or out of a file or a reply. Between modules, data goes as typed records.
JsonObject = dict[str, Any]


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InritsuError("missing_file", f"{path}: no such file. Check the path.") from None
    except OSError as error:
        raise InritsuError("unreadable_file", f"{path}: {error.strerror}. Give a file that can be read.") from None


def read_text(path: Path) -> str:
    """Decode UTF-8, UTF-16, UTF-32, Shift-JIS, EUC-JP or Windows-1252, with line ends as `\\n`."""
    data = read_bytes(path)
    text = decode(data)
    if text is None or "\0" in text:
        seeming = other_code_page(data)
        cause = f"it seems to be in {seeming}, which is not read" if seeming else "not text, or its encoding is unclear"
        raise InritsuError("unknown_encoding", f"{path}: {cause}. Save it as UTF-8.")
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
