"""Stage 5: each cue's score for each hypothesis of each word, for real and planted speakers."""

from __future__ import annotations

from collections import defaultdict

from ...utils.formats.arrays import Arrays, write_matrices
from ...utils.habits.model import HabitsModel
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, progress, run_job
from ..stress.corpora import read_tokens
from .speakers import PLANTED, Speaker, read_speakers


def main(job: Job) -> None:
    model, listing = HabitsModel.load(job.input("model")), []
    scores: Arrays = {}
    for speaker in progress([*read_speakers(job), *_planted_speakers(job)], "speakers"):
        if heard := [token for token in speaker.tokens if token.heard]:
            scores |= {token.id: model.vowels.cue_scores(*token.place) for token in heard}
            isolated = 2 * sum(len(token.recording.words) == 1 for token in heard) > len(heard)
            about = {
                "speaker": speaker.name,
                "group": speaker.group,
                "isolated": isolated,
                "planted": heard[0].condition,
            }
            listing.append({**about, "stresses": {token.id: token.stress for token in heard}})
    write_matrices(job.output("scores"), scores, {"speakers": listing})


def _planted_speakers(job: Job) -> list[Speaker]:
    """No two planted speakers of one cue share a recording."""
    pools, size = defaultdict(list), job.settings["planted_words"]
    for token in sample(read_tokens(job, "planted"), None, lambda token: token.id, job.settings["split"]["seed"]):
        pools[token.recording.corpus, token.condition].append(token)
    return [
        Speaker(f"{corpus}/{cue}-{start // size + 1}", PLANTED, corpus, tokens[start : start + size])
        for (corpus, cue), tokens in sorted(pools.items())
        for start in range(0, len(tokens) - size + 1, size)
    ]


if __name__ == "__main__":
    run_job(main)
