"""Requests to a warm `inritsu serve`, against the same command in a new process."""

from __future__ import annotations

import http.client
import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.audio import audio_seconds
from ...utils.formats.utterance import Utterance
from .commands import INRITSU, clocked
from .common import Comparison, utterances

_SECONDS, _SENTENCES, _MOST_OF_LENGTH = 5.0, 5, 0.1
_CORPORA = {"score": "speechocean762", "stress": "cmu-arctic", "accent": "common-voice-ja"}
_BOUNDARY = "inritsu-bench"


def serve(corpora: str) -> Iterator[Comparison]:
    with subprocess.Popen(
        [sys.executable, *INRITSU, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            if not (server.stdout and (found := re.search(r":([0-9]+)/", server.stdout.readline()))):
                raise InritsuError("run_failed", "`inritsu serve` did not start. Fix the error above.")
            for command, corpus in _CORPORA.items():
                yield _compared(int(found[1]), command, utterances(corpora, corpus, 600))
        finally:
            server.terminate()


def _compared(port: int, command: str, pool: list[Utterance]) -> Comparison:
    """On the recordings nearest to five seconds. Each is sent once, so that nothing of it is cached."""
    lengths = {u.id: audio_seconds(u.audio) for u in pool}
    chosen = sorted(pool, key=lambda u: abs(lengths[u.id] - _SECONDS))[:_SENTENCES]
    warm = [_requested(port, command, u) for u in chosen]
    cold = [clocked(*INRITSU, command, u.audio, u.text, "--json") for u in chosen]
    same = all(json.loads(ours) == json.loads(theirs) for (_, ours), (_, theirs) in zip(warm, cold, strict=True))
    share = max(seconds / lengths[u.id] for (seconds, _), u in zip(warm, chosen, strict=True))
    return Comparison(
        f"`POST /api/{command}`, warm, five seconds",
        "the command in a new process",
        statistics.median(seconds for seconds, _ in warm),
        statistics.median(seconds for seconds, _ in cold),
        f"{'same' if same else 'other'} JSON; the slowest takes {share:.3f} of its length",
        same and share < _MOST_OF_LENGTH,
    )


def _requested(port: int, command: str, u: Utterance) -> tuple[float, str]:
    parts = {
        'name="text"': u.text.encode(),
        f'name="audio"; filename="{Path(u.audio).name}"': Path(u.audio).read_bytes(),
    }
    body = b"".join(
        f"--{_BOUNDARY}\r\nContent-Disposition: form-data; {name}\r\n\r\n".encode() + content + b"\r\n"
        for name, content in parts.items()
    )
    headers = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
    started = time.monotonic()
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("POST", f"/api/{command}", body + f"--{_BOUNDARY}--\r\n".encode(), headers)
        answer = connection.getresponse().read().decode()
    return time.monotonic() - started, answer
