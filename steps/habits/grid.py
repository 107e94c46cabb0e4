"""Stage 6: one training speaker's models on every test speaker, under every set of weights."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.arrays import write_matrices
from ...utils.habits.paper.search import WIDE_PHIS
from ...utils.stress.paper.syllable_models import SyllableModels
from ...utils.stress.paper.weights import weight_grid
from ...utils.stress.tokens import Token
from ...utils.workflow.job import Job, progress
from .second_pitch import SecondPitch
from .speakers import SpeakerSettings, read_speakers


def main(job: Job) -> None:
    settings, training = job.settings(SpeakerSettings), job.wildcards["corpus"]
    models, grid = list(map(SyllableModels.load, job.inputs["models"])), weight_grid(WIDE_PHIS)
    counts, about, second = {}, {}, SecondPitch(job.input("pitch"))
    # As in the paper, a training speaker is tested on the other's models only.
    for speaker in progress([speaker for speaker in read_speakers(job) if speaker.corpus != training], "speakers"):
        own = speaker.corpus in settings.speakers
        tokens = speaker.tokens if own else speaker.tokens[: settings.equal_words]
        found = np.array([_found(models, grid, token) for token in tokens])
        again = [_found(models, grid, token, second) for token in tokens[: settings.equal_words]]
        # A row for each scheme on all the words, and then on the number that everyone has, under each pitch tracker.
        counts[speaker.name] = np.vstack([np.sum(own, axis=0) for own in (found, found[: settings.equal_words], again)])
        about[speaker.name] = {"group": speaker.group, "words": len(tokens)}
    header = {"training": training, "schemes": [model.scheme for model in models], "speakers": about}
    write_matrices(job.output("counts"), counts, header)


def _found(
    models: list[SyllableModels], grid: np.ndarray, token: Token, second: SecondPitch | None = None
) -> np.ndarray:
    """Shape (models, rows of the grid). A word that cannot be decoded is wrong under every set of weights."""
    with suppress(InritsuError):
        tracks, words, position = token.place
        frames = models[0].frames(second.tracks(token) if second else tracks, words, position)
        return np.array([model.hypotheses(frames).grid_scores(grid).argmax(axis=0) == token.stress for model in models])
    return np.zeros((len(models), len(grid)), bool)
