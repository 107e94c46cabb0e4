"""Stage 3: altered copies of some of a corpus's recordings, stored like the corpus itself."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ...utils.english.recording import Listener, Recording
from ...utils.formats.audio import read_audio
from ...utils.learn.splits import Splitter, generator, sample
from ...utils.stress.alterations import alter
from ...utils.stress.tokens import Token, tokens_of
from ...utils.workflow.job import Job, progress, run_job
from .align import listener_of
from .recordings import read_recordings, write_recordings

_POOLS = {"train": ("train", "dev"), "dev": ("dev",), "test": ("test",), "unseen": ("dev", "test")}


def main(job: Job) -> None:
    listener, splitter = listener_of(job.settings), Splitter(**job.settings["split"])
    tokens = [token for token in tokens_of(read_recordings(job.inputs["index"]), splitter) if token.accepted]
    work: list[tuple[str, list[Token]]] = []
    for request, count in job.settings["counts"].items():
        condition, pool = request.split("_")
        by_utterance = defaultdict(list)
        for token in (token for token in tokens if token.split in _POOLS[pool]):
            by_utterance[token.recording.utterance.id].append(token)
        # Tests share their utterances, so that conditions can be compared. Training wants variety.
        seed = (splitter.seed, condition if pool == "train" else "")
        work += [(condition, by_utterance[name]) for name in sample(by_utterance, count, str, seed)]
    copies = [altered_copy(job, listener, condition, group) for condition, group in progress(work, "altered copies")]
    write_recordings(job.output("index"), job.wildcards["corpus"], copies, listener.track_settings)


def altered_copy(job: Job, listener: Listener, condition: str, tokens: list[Token]) -> Recording:
    u, allowed = tokens[0].recording.utterance, job.settings["allow_commands"]
    samples = read_audio(u.audio, u.start, u.end, allow_commands=allowed) if tokens[0].heard else np.empty(0)
    return alter(tokens, samples, condition, listener, generator(job.settings["split"]["seed"], condition, u.id))


if __name__ == "__main__":
    run_job(main)
