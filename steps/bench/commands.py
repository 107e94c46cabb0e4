"""Whole commands, each in a new process, by the clock."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...utils.errors import InritsuError, require
from ...utils.formats.audio import read_audio
from ...utils.formats.table import write_table
from ...utils.formats.text import read_json
from .common import Comparison, timed, utterances

INRITSU = ("-P", "-m", "inritsu")


def clocked(*arguments: str, folder: str | None = None) -> tuple[float, str]:
    started = time.monotonic()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=folder)
    if done.returncode > 1 or (folder and done.returncode):
        raise InritsuError("run_failed", f"`{' '.join(arguments)}` failed: {done.stderr[-500:]}")
    return time.monotonic() - started, done.stdout


def score(corpora: str) -> Iterator[Comparison]:
    chosen = utterances(corpora, "speechocean762", 100)
    with tempfile.TemporaryDirectory() as folder:
        write_table(table := Path(folder, "batch.tsv"), [{"audio": u.audio, "text": u.text} for u in chosen])
        clocked(*INRITSU, "score", chosen[0].audio, chosen[0].text)
        ours, printed = clocked(*INRITSU, "score", "--batch", str(table), "--json", "--jobs", "1")
    decoder = require("pocketsphinx").Decoder(lm=None, compallsen=True, bestpath=False, loglevel="FATAL")

    def word_starts(audio: str, text: str) -> list[float]:
        data = (read_audio(audio) * 32767).clip(-32768, 32767).astype(np.int16).tobytes()
        try:
            for prepare in (lambda: decoder.set_align_text(text.lower()), decoder.set_alignment):
                prepare()
                decoder.start_utt()
                decoder.process_raw(data, full_utt=True)
                decoder.end_utt()
        except RuntimeError:
            return []
        return [word.start / 100 for word in decoder.get_alignment() if word.name[0] not in "<["]

    theirs, starts = timed(lambda: [word_starts(u.audio, u.text) for u in chosen], 1)
    close = np.mean(
        [
            word["start"] is not None and abs(word["start"] - start) <= 0.05
            for line, peer in zip(printed.splitlines(), starts, strict=True)
            for word, start in zip(json.loads(line)["words"], peer, strict=False)
        ]
    )
    check = f"{close:.0%} of word starts within 50 ms"
    yield Comparison(
        "`inritsu score --batch`, whole, on one core",
        "pocketsphinx's two passes, all states",
        ours,
        theirs,
        check,
        bool(close > 0.75),
    )


def jobs(corpora: str) -> Iterator[Comparison]:
    for command, corpus, count in (("score", "speechocean762", 300), ("accent", "common-voice-ja", 200)):
        with tempfile.TemporaryDirectory() as folder:
            rows = [{"audio": u.audio, "text": u.text} for u in utterances(corpora, corpus, count)]
            write_table(table := Path(folder, "batch.tsv"), rows)
            (two, printed), (one, same) = (
                clocked(*INRITSU, command, "--batch", str(table), "--json", "--jobs", cores) for cores in "21"
            )
        work = f"`inritsu {command} --batch`, {count} sentences, on two cores"
        yield Comparison(work, "itself on one", two, one, "same output", printed == same)


def start(corpora: str) -> Iterator[Comparison]:
    (english,), (japanese,) = utterances(corpora, "cmu-arctic", 1), utterances(corpora, "pjs", 1)
    bare = min(clocked("-c", "import numba, soundfile")[0] for _ in range(3))
    calls = {
        "--help": (),
        **dict.fromkeys(("stress", "score"), (english.audio, english.text)),
        "accent": (japanese.audio, japanese.text),
    }
    for command, arguments in calls.items():
        seconds, printed = min(clocked(*INRITSU, command, *arguments) for _ in range(3))
        yield Comparison(
            f"`inritsu {command}`, new process",
            "importing numba and soundfile",
            seconds,
            bare,
            "answers",
            bool(printed),
        )


def recipe(corpora: str) -> Iterator[Comparison]:
    """The stress recipe from nothing to tables, on 900 utterances of each word corpus."""
    (two, tables), (one, same) = _stress(corpora, 900, cores=2), _stress(corpora, 900, cores=1)
    yield Comparison("a recipe on two cores", "itself on one", two, one, "same metrics", tables == same)


def _stress(corpora: str, subset: int, cores: int) -> tuple[float, dict[str, float]]:
    small = {"sentences": [], "readers": [], "home": [], "learners": [], "altered_test_words": subset // 20}
    small["piper"] = {"training_voices": [], "test_voice": None}
    copies = {name: {"words": subset // 6} for name in ("restressed", "degraded")}
    settings = {
        "corpora": os.path.abspath(corpora),
        "subset": subset,
        "shard_size": 450,
        "stress": {**small, "best": copies},
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bench.yaml").write_text(json.dumps(settings))
        seconds, _ = clocked(
            *INRITSU, "run", "stress", "--config", "bench.yaml", "--", "--cores", str(cores), folder=folder
        )
        return seconds, read_json(Path(folder, "exp/default/stress/7_tables/metrics.json"))
