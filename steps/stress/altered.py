"""Test words with their stress moved or their sound degraded."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...utils.english.alignment.recording import Recording
from ...utils.learn.splits import generator, sample
from ...utils.stress.alterations import Altered, alter
from ...utils.stress.tokens import Token, known_stresses
from ...utils.workflow.job import Job
from ..corpus.recordings import samples_of


def to_alter(tokens: Iterable[Token], count: int, seed: int) -> list[list[Token]]:
    """The tokens of each copy: an utterance's words whose stress is not in doubt."""
    groups = defaultdict(list)
    for token in (token for token in tokens if token.split == "test" and token.accepted):
        groups[token.recording.utterance.id].append(token)
    # Conditions share their utterances, so that they can be compared.
    return [groups[name] for name in sample(groups, count, str, (seed, ""))]


def altered_copy(job: Job, condition: str, tokens: list[Token]) -> Altered:
    rng = generator(job.seed, condition, tokens[0].recording.utterance.id)
    return alter(tokens, samples_of(job, tokens[0].recording), condition, rng)


def trial_of(job: Job, condition: str, tokens: list[Token]) -> tuple[np.ndarray, list[Token]]:
    """The tokens' recording under a condition, or "" for none; and each token with the stress that it then has."""
    if not condition:
        return samples_of(job, tokens[0].recording), tokens
    copy = altered_copy(job, condition, tokens)
    stresses = known_stresses(Recording(copy.utterance, copy.words, None))
    return copy.samples, [replace(token, stress=stresses[token.position] or 0) for token in tokens]
