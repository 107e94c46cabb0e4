"""A result, or a failure in its place, as the JSON that the commands print and the server sends."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from ...utils.errors import InritsuError
from ...utils.formats.text import JsonObject

if TYPE_CHECKING:
    from .common import Result

T = TypeVar("T")

# Each command's keys for an item that failed, so that every object has the same keys: the null ones and the lists.
_BLANKS = {
    "stress": ((), ("words", "insertions", "warnings")),
    "score": (
        ("total", "accuracy", "fluency", "prosodic", "completeness", "words_per_minute", "monotone")
        + ("recognised", "transcript"),
        ("words", "insertions", "warnings", "pauses"),
    ),
    "match": (("same", "confidence", "verdict", "reason", "advice"), ("takes", "warnings")),
    "accent": (("text", "symbols"), ("phrases", "left_out", "warnings")),
}


def attempt(identifier: str, work: Callable[[], T]) -> T | Result:
    from .common import Result

    try:
        return work()
    except InritsuError as error:
        return Result(id=identifier, status=error.status, message=error.message)
    except Exception as error:
        # Even a fault of ours must not cost the rest of a batch.
        return Result(
            id=identifier, status="internal_error", message=f"{error!r}. This is a fault in Inritsu; please report it."
        )


def json_record(command: str, result: Result) -> JsonObject:
    record, (nulls, lists) = result.to_dict(), _BLANKS[command]
    blanks = dict.fromkeys(nulls) | {name: [] for name in lists}
    return record | {name: blank for name, blank in blanks.items() if name not in record}
