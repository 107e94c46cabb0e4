"""What can be said of a word's stress without listening."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from .tokens import Token


class StructureBaseline:
    """The commonest stress among training words with the same syllable structures."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._stresses: dict[tuple[str, ...], Counter[int]] = defaultdict(Counter)
        for token in tokens:
            self._stresses[tuple(token.word.structures)][token.stress] += 1

    def guess(self, token: Token) -> int:
        seen = self._stresses.get(tuple(token.word.structures))
        return seen.most_common(1)[0][0] if seen else 0
