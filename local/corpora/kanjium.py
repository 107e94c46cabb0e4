"""The kanjium accent dictionary."""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.text import numbered_lines
from ...utils.japanese.kana import katakana


def read_accents(path: Path) -> dict[tuple[str, str], list[int]]:
    """Each (spelling, katakana) with its types, the usual one first. `path` is the corpus, or a file in its format."""
    path = path / "data" / "source_files" / "raw" / "accents.txt" if path.is_dir() else path
    accents: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, line in numbered_lines(path):
        if len(fields := line.split("\t")) != 3:
            raise InritsuError(
                "bad_lexicon", f"{path}:{number}: not three fields. Write word, reading and types, with tabs between."
            )
        accents[fields[0], katakana(fields[1] or fields[0])] += map(int, re.findall("[0-9]+", fields[2]))
    return {key: list(dict.fromkeys(types)) for key, types in accents.items() if types}
