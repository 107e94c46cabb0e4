"""The test speakers of the habits recipe, their groups and their words."""

from __future__ import annotations

import logging
from collections import defaultdict
from typing import NamedTuple

from ...utils.learn.splits import sample
from ...utils.stress.tokens import Token
from ...utils.workflow.job import Job
from ..stress.corpora import read_tokens

ISOLATED_NATIVES, SENTENCE_NATIVES, LEARNERS, PLANTED = (
    "natives, isolated",
    "natives, in sentences",
    "learners",
    "planted",
)


class Speaker(NamedTuple):
    name: str
    group: str
    corpus: str
    tokens: list[Token]


def read_speakers(job: Job) -> list[Speaker]:
    """Natives bring words that no model was trained on, and learners are those of their corpus's test split."""
    settings, found = job.settings, defaultdict(list)
    for token in (token for token in read_tokens(job) if token.accepted):
        corpus = token.recording.corpus
        if corpus in settings["speakers"]:
            group = str(token.recording.utterance.labels.get("group", corpus))
        elif corpus in settings["learners"]:
            group = LEARNERS if token.speaker_split in (None, "test") else ""
        else:
            group = (
                "" if token.split != "test" else ISOLATED_NATIVES if corpus in settings["words"] else SENTENCE_NATIVES
            )
        if group:
            found[token.speaker, group, corpus].append(token)
    speakers = []
    for (name, group, corpus), tokens in sorted(found.items()):
        if len(tokens) < settings["min_words"]:
            level = logging.WARNING if corpus in settings["speakers"] else logging.INFO
            logging.getLogger("inritsu").log(level, "left out %s of %s: only %d words", name, corpus, len(tokens))
        else:
            chosen = sample(tokens, settings["max_words"], lambda token: token.id, settings["split"]["seed"])
            speakers.append(Speaker(name if name == corpus else f"{corpus}/{name}", group, corpus, chosen))
    return speakers
