"""Stage 4's measured words, as one archive for each shard. Their rows are stored end to end."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from ...utils.english.alignment.words import AlignedWord
from ...utils.formats.arrays import Arrays, nest, read_arrays, unnest, write_arrays
from ...utils.learn.named import rows_of, stacked
from ...utils.stress.examples import Example, Truth
from ...utils.stress.inputs import WordInputs

_KIND = "archive of measured words"


def write_examples(path: Path, examples: Sequence[Example]) -> None:
    records = [{"truth": asdict(example.truth), "word": asdict(example.word)} for example in examples]
    arrays: Arrays = {}
    if examples:
        arrays = nest("columns", stacked([example.inputs.columns for example in examples]))
        arrays["states"] = np.concatenate([example.inputs.states for example in examples])
    write_arrays(path, _KIND, {"records": records}, arrays, compress=False)


def read_examples(paths: Iterable[Path]) -> list[Example]:
    """In an order that does not depend on the shards."""
    return sorted((example for path in paths for example in _read_shard(path)), key=lambda example: example.truth.id)


def _read_shard(path: Path) -> Iterator[Example]:
    header, arrays = read_arrays(path, _KIND)
    columns, stop = unnest("columns", arrays), 0
    for record in header["records"]:
        word = AlignedWord.from_json(record["word"])
        rows = slice(stop, stop := stop + len(word.syllables))
        yield Example(Truth(**record["truth"]), word, WordInputs(rows_of(columns, rows), arrays["states"][rows]))
