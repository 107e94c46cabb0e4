"""SWAC collections of isolated words, described by `index.tags.txt`."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path, PureWindowsPath

from ...utils.english.lexicon.lookup import Lexicon
from ...utils.english.phones import syllable_count
from ...utils.errors import InritsuError
from ...utils.formats.labels import Labels
from ...utils.formats.locate import AudioFinder
from ...utils.formats.text import numbered_lines
from ...utils.formats.utterance import Item, Rejected, Utterance

# In English noun/verb pairs the verb has the later stress. Against a noun, so has the adjective.
_STRESS_ORDER = {"noun": 0, "adj": 1, "adjective": 1, "verb": 2}


def read(root: Path) -> list[Item]:
    index = root / "index.tags.txt"
    sections: dict[str, tuple[int, dict[str, str]]] = {}
    tags: dict[str, str] = {}
    for number, line in numbered_lines(index):
        if line.startswith("[") and line.endswith("]"):
            tags = sections.setdefault(line[1:-1], (number, {}))[1]
        elif "=" in line:
            name, value = line.split("=", 1)
            tags[name.strip().upper()] = value.strip()
    sections.pop("GLOBAL", None)
    stresses = _homograph_stresses({name: tags for name, (_, tags) in sections.items()})
    finder = AudioFinder(root)
    items: list[Item] = []
    for name, (number, tags) in sections.items():
        identifier = f"{root.name}-{PureWindowsPath(name).stem}"
        try:
            if not tags.get("SWAC_TEXT"):
                raise InritsuError("missing_text", f"{index}:{number}: no SWAC_TEXT. Add the word.")
            audio = finder.find(name, f"{index}:{number}")
            labels = Labels(homograph=True, stress=stresses[name]) if name in stresses else Labels()
            items.append(Utterance(identifier, audio, tags["SWAC_TEXT"], root.name, labels=labels))
        except InritsuError as error:
            items.append(Rejected.of(identifier, error))
    return items


def _homograph_stresses(sections: dict[str, dict[str, str]]) -> dict[str, int]:
    """The stress, from 1, of each take of a word that was recorded as two parts of speech with two stresses."""
    takes: dict[str, dict[str, int]] = defaultdict(dict)
    for name, tags in sections.items():
        part = tags.get("SWAC_HOMOGRAPHIDX", "").split(",")[0]
        if part in _STRESS_ORDER and tags.get("SWAC_TEXT", "").isalpha() and tags["SWAC_TEXT"].isascii():
            takes[tags["SWAC_TEXT"].lower()][name] = _STRESS_ORDER[part]
    lexicon = Lexicon()
    stresses: dict[str, int] = {}
    for word, ranks in takes.items():
        entry = lexicon.entry(word)
        positions = entry.expected(syllable_count(entry.pronunciations[0]))
        if len(positions) == 2 and len(set(ranks.values())) == 2:
            stresses |= {name: 1 + positions[rank == max(ranks.values())] for name, rank in ranks.items()}
    return stresses
