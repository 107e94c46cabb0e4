"""Mozilla Common Voice: `validated.tsv` and `clips/`."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.labels import Labels
from ...utils.formats.locate import AudioFinder
from ...utils.formats.table import read_table
from ...utils.formats.utterance import Item, Rejected, Utterance

_NOT_TOKYO = re.compile("kansai|osaka|non-native|関西|大阪", re.IGNORECASE)


def read(root: Path) -> list[Item]:
    return read_clips(root, lambda accents: Labels(dialect=accents if _NOT_TOKYO.search(accents) else None))


def read_clips(root: Path, labels_of: Callable[[str], Labels]) -> list[Item]:
    """`labels_of` is given what the speaker wrote under `accents`."""
    table, finder = root / "validated.tsv", AudioFinder(root / "clips")
    items: list[Item] = []
    for row in read_table(table, ["client_id", "path", "sentence"]):
        name = Path(row.cells["path"]).stem
        try:
            audio = finder.find(row.cells["path"], f"{table}:{row.line}")
            labels = labels_of(row.cells.get("accents", ""))
            items.append(
                Utterance(name, audio, row.cells["sentence"], f"cv-{row.cells['client_id'][:8]}", labels=labels)
            )
        except InritsuError as error:
            items.append(Rejected.of(name, error))
    return items
