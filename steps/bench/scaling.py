"""An English and a Japanese recipe from nothing, on a corpus and on ten times as much, against declared memory."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...utils.formats.atomic import write_json
from ...utils.formats.table import write_table
from ...utils.formats.text import read_json
from ...utils.formats.utterance import Utterance
from ...utils.workflow.config import Config
from .commands import INRITSU, clocked
from .common import Comparison, utterances

_WORDS, _SENTENCES = 600, 300
# Fewer passes and systems take less time, and no less memory.
_STRESS = {
    "paper": {"schemes": ["pos"]},
    "best": {"restressed": {"words": 100}, "degraded": {"words": 50}, "network": {"epochs": 2}},
    "altered_test_words": 10,
}
_MORA = {"paper": {"windows": [2], "states": [2, 4]}, "best": {"boundary_network": {"epochs": 1}}}


class _Peak(NamedTuple):
    megabytes: int
    declared: int
    job: str


def scaling(corpora: str) -> Iterator[Comparison]:
    words = utterances(corpora, "eng-wcp-us", 10 * _WORDS)
    yield _tenfold("stress", {**_STRESS, "words": ["mine"]}, words, _WORDS)
    sentences = utterances(corpora, "common-voice-ja", 10 * _SENTENCES)
    yield _tenfold("mora", {**_MORA, "sentences": ["mine"]}, sentences, _SENTENCES)


def _tenfold(recipe: str, settings: Config, pool: Sequence[Utterance], count: int) -> Comparison:
    (small, before), (large, after) = (_run(recipe, settings, pool, size) for size in (count, 10 * count))
    largest, over = max(after), [peak.job for peak in after if peak.megabytes > peak.declared]
    check = (
        f"the largest job, {largest.job}, takes {largest.megabytes} MB of its {largest.declared}, "
        f"against {max(before).megabytes} MB; jobs over their memory: {', '.join(over) or 'none'}"
    )
    return Comparison(f"`{recipe}` on {10 * count} recordings", f"itself on {count}", large, small, check, not over)


def _run(recipe: str, settings: Config, pool: Sequence[Utterance], size: int) -> tuple[float, list[_Peak]]:
    """Where the pool is too small, its recordings are listed again as those of further speakers."""
    repeated = ((turn, u) for turn in itertools.count() for u in pool)
    rows = [
        {"id": f"{u.id}-{turn}", "audio": u.audio, "text": u.text, "speaker": f"{u.speaker}-{turn}"}
        for turn, u in itertools.islice(repeated, size)
    ]
    with tempfile.TemporaryDirectory() as folder:
        write_table(Path(folder, "mine.tsv"), rows)
        write_json(Path(folder, "bench.yaml"), {"own_corpora": {"mine": {"path": "mine.tsv"}}, recipe: settings})
        seconds, _ = clocked(*INRITSU, "run", recipe, "--config", "bench.yaml", folder=folder)
        timings = {path.name.removesuffix(".time.json"): read_json(path) for path in Path(folder).rglob("*.time.json")}
    return seconds, [_Peak(own["peak_megabytes"], own["declared_megabytes"], job) for job, own in timings.items()]
