"""What is specific to one recipe or one corpus."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Recipe(NamedTuple):
    # The config keys that list its corpora, and how many of the first ones cannot be empty.
    roles: tuple[str, ...]
    required: int = 0
    # The recipes whose models it uses.
    builds_on: tuple[str, ...] = ()


RECIPES = {
    "stress": Recipe(("words", "sentences", "readers", "learners"), required=1),
    "habits": Recipe(("speakers",), builds_on=("stress",)),
    "match": Recipe((), builds_on=("stress",)),
    "gop": Recipe(("learners", "natives", "unheard_natives"), required=2, builds_on=("stress",)),
    "mora": Recipe(("sentences", "words", "parsed"), required=1),
    "accent": Recipe(("text", "other_text", "speech", "words", "sentences"), required=1),
}
