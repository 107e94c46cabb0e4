"""The five ways of sorting syllables into classes, and the back-off between them."""

from __future__ import annotations

from collections.abc import Container, Sequence

# Each scheme, then the coarser ones that it falls back on.
BACK_OFF = {
    "simple": ("simple",),
    "pos": ("pos", "simple"),
    "str": ("str", "simple"),
    "pos_str": ("pos_str", "pos", "simple"),
    "context": ("context", "pos_str", "pos", "simple"),
}
CLASS_COUNTS = {"simple": 2, "pos": 6, "str": 16, "pos_str": 48, "context": 80}


def syllable_class(scheme: str, structures: Sequence[str], index: int, stress: int) -> str:
    """The class of syllable `index` when syllable `stress` is the stressed one. S is strong and W weak."""

    def mark(other: int) -> str:
        return "#" if not 0 <= other < len(structures) else "S" if other == stress else "W"

    position = "head" if index == 0 else "tail" if index == len(structures) - 1 else "other"
    details = {
        "simple": [],
        "pos": [position],
        "str": [structures[index]],
        "pos_str": [position, structures[index]],
        "context": [f"{mark(index - 1)}_{mark(index + 1)}", structures[index]],
    }
    return "/".join([scheme, mark(index), *details[scheme]])


def word_classes(scheme: str, structures: Sequence[str], stress: int) -> list[str]:
    return [syllable_class(scheme, structures, index, stress) for index in range(len(structures))]


def hypotheses(scheme: str, structures: Sequence[str], trained: Container[str]) -> list[list[str]]:
    """The classes of the word under each stress position.

    A syllable backs off for all hypotheses at once. A broad class on one side and a sharp class on
    the other would decide the comparison by themselves.
    """
    count, columns = len(structures), []
    for index in range(count):
        for level in BACK_OFF[scheme]:
            column = [syllable_class(level, structures, index, stress) for stress in range(count)]
            if all(name in trained for name in column):
                break
        columns.append(column)
    return [list(row) for row in zip(*columns, strict=True)]
