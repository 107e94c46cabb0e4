"""Sparse features of words, as the text models take them."""

from __future__ import annotations

from ..japanese.sentence import Word

# The [first, stop) of some words, or of some morae.
Span = tuple[int, int]


def features(**templates: object) -> list[str]:
    """One feature for each keyword. A tuple is the conjunction of its parts."""
    return [f"{name}={'|'.join(map(str, v)) if isinstance(v, tuple) else v}" for name, v in templates.items()]


def tag(word: Word | None) -> str:
    return f"{word.pos}-{word.kind}" if word else ""


def surface(word: Word | None) -> str:
    return word.surface if word else ""
