"""What is specific to one recipe or one corpus."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Recipe(NamedTuple):
    # The config keys that list its corpora. The first cannot be empty.
    roles: tuple[str, ...]
    # The recipes whose models it uses.
    builds_on: tuple[str, ...] = ()


RECIPES = {
    "stress": Recipe(("words", "sentences", "learners")),
}
