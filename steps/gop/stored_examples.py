"""Stage 5's measured cases, as one archive for each shard. Their arrays are stored end to end."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from ...utils.english.alignment.reading import Addition, Reading, SaidWord
from ...utils.formats.arrays import Arrays, nest, read_arrays, unnest, write_arrays
from ...utils.gop.cases import Truth
from ...utils.gop.evidence import Evidence
from ...utils.gop.examples import Example
from ...utils.learn.named import rows_of, stacked

_KIND = "archive of measured cases"
_ARRAYS = ("gains", "added", "added_spans", "states")


def write_examples(path: Path, examples: Sequence[Example]) -> None:
    records = [
        {
            **vars(example),
            "truth": asdict(example.truth),
            "evidence": {"reading": asdict(example.evidence.reading), "overall": example.evidence.overall},
            "rows": [len(getattr(example.evidence, name)) for name in _ARRAYS],
        }
        for example in examples
    ]
    arrays: Arrays = {}
    if examples:
        arrays = {name: np.concatenate([getattr(example.evidence, name) for example in examples]) for name in _ARRAYS}
        arrays |= nest("phones", stacked([example.evidence.phones for example in examples]))
    write_arrays(path, _KIND, {"records": records}, arrays, compress=False)


def read_examples(paths: Iterable[Path]) -> list[Example]:
    """In id order."""
    return sorted((example for path in paths for example in _read_shard(path)), key=lambda e: (e.truth.id, e.forced))


def _read_shard(path: Path) -> Iterator[Example]:
    header, arrays = read_arrays(path, _KIND)
    measures, starts = unnest("phones", arrays), np.zeros(len(_ARRAYS), int)
    for record in header["records"]:
        stored, stops = record["evidence"]["reading"], starts + record.pop("rows")
        words = [SaidWord(position, tuple(phones), tuple(edges)) for position, phones, edges in stored["words"]]
        reading = Reading(words, [Addition(*addition) for addition in stored["additions"]], stored["text_length"])
        own = {name: arrays[name][start:stop] for name, start, stop in zip(_ARRAYS, starts, stops, strict=True)}
        phones, starts = rows_of(measures, slice(starts[0], stops[0])), stops
        evidence = Evidence(reading, **own, phones=phones, overall=record["evidence"]["overall"])
        yield Example(**record | {"truth": Truth.from_json(record["truth"]), "evidence": evidence})
