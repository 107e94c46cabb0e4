"""British spellings, as the American ones that CMUdict has."""

from __future__ import annotations

import re
from collections.abc import Iterator

from breame.spelling import get_american_spelling

# For the words that breame's list lacks. Their results count only where the dictionary has them.
_PATTERNS = (
    (r"(?<=\w{3})([iy])s(?=e[drs]?$|ers$|ing|ation|able$)", r"\1z"),
    (r"(?<=\w{3})our", "or"),
    (r"(?<=[tb])re(s?)$", r"er\1"),
    (r"(?<=\w)[ao]e(?=\w{3})", "e"),
    (r"(?<=\w{3})ll(?=ed$|ing|ers?$|ors?$)", "l"),
)


def listed_american(word: str) -> str:
    """The word itself, unless it is known to be spelt otherwise in America."""
    return get_american_spelling(word)


def american_candidates(word: str) -> Iterator[str]:
    yield listed_american(word)
    for pattern, replacement in _PATTERNS:
        word = re.sub(pattern, replacement, word)
        yield word
