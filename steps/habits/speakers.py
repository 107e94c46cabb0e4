"""The test speakers of the habits recipe, their groups and their words."""

from __future__ import annotations

import logging
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ...utils.formats.labels import NATIVE, NON_NATIVE
from ...utils.learn.splits import sample
from ...utils.stress.tokens import Token, tokens_of
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings
from ..stress.corpora import Roles

ISOLATED_NATIVES, SENTENCE_NATIVES = "natives, isolated", "natives, in sentences"
LEARNERS, PLANTED = "learners", "planted"
HOME_NATIVES, HOME_LEARNERS = "natives, at home", "non-natives, at home"
NATIVES = (ISOLATED_NATIVES, SENTENCE_NATIVES, HOME_NATIVES)


@dataclass(frozen=True, kw_only=True)
class SpeakerSettings(Roles):
    speakers: list[str]
    max_words: int
    equal_words: int


class Speaker(NamedTuple):
    name: str
    group: str
    corpus: str
    # In a fixed random order, so the first so many are a fair sample.
    tokens: list[Token]

    @property
    def split(self) -> str:
        """No model learns from the words of a speaker here, so all but the test's are for development."""
        return "dev" if self.tokens[0].speaker_split in ("train", "dev") else "test"


def read_speakers(job: Job) -> list[Speaker]:
    """Those with enough words whose stress is not in doubt."""
    settings, found = job.settings(SpeakerSettings), defaultdict(list)
    for token in tokens_of(read_recordings(job.inputs["corpora"]), job.splitter, settings.split_by_speaker):
        if token.accepted and (group := _group(settings, token)):
            found[token.speaker, group, token.recording.corpus].append(token)
    speakers = []
    for (name, group, corpus), tokens in sorted(found.items()):
        if len(tokens) < settings.equal_words:
            level = logging.WARNING if corpus in settings.speakers else logging.INFO
            logging.getLogger("inritsu").log(level, "left out %s of %s: only %d words", name, corpus, len(tokens))
        else:
            chosen = sample(tokens, settings.max_words, lambda token: token.id, job.seed)
            speakers.append(Speaker(name if name == corpus else f"{corpus}/{name}", group, corpus, chosen))
    return speakers


def _group(settings: SpeakerSettings, token: Token) -> str:
    """No model here learns from readers, learners or home recordings. Other natives bring their test words."""
    corpus = token.recording.corpus
    if corpus in settings.speakers:
        return token.recording.utterance.labels.group or corpus
    if corpus in settings.learners:
        return LEARNERS
    if corpus in settings.home:
        groups = {None: HOME_NATIVES, NATIVE: HOME_NATIVES, NON_NATIVE: HOME_LEARNERS}
        return groups.get(token.recording.utterance.labels.group, "")
    if corpus in settings.readers:
        return SENTENCE_NATIVES
    if token.split != "test":
        return ""
    return ISOLATED_NATIVES if corpus in settings.words else SENTENCE_NATIVES
