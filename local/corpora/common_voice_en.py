"""Common Voice's English, with what each speaker's free-text `accents` says of their first language."""

from __future__ import annotations

import re
from pathlib import Path

from ...utils.english.lexicon.varieties import COMMONWEALTH
from ...utils.formats.labels import NATIVE, NON_NATIVE, UNDECLARED, Labels
from ...utils.formats.utterance import Item
from .common_voice import read_clips

_RHOTIC = re.compile(r"united states|general american|canadian|irish|scottish", re.IGNORECASE)
_NON_RHOTIC = re.compile(r"england|british|\buk\b|welsh|australia|new zealand|midlands", re.IGNORECASE)
# Speakers tick several boxes, and "United States English" is often the accent that a learner aims at.
_OTHER_LANGUAGE = re.compile(
    r"non.?native|second language|\bes?l2?\b|india\b|indian\b|south asia|filipino|malaysia|singapore|hong kong|chinese|"
    r"japanese|korean|thai|vietnam|german|dutch|scandinavian|swedish|norwegian|danish|finnish|french|spanish|hispanic|"
    r"latin|cuban|italian|portuguese|brazil|polish|czech|slavic|russian|ukrainian|turkish|israeli|arab|"
    r"east african|west african|african accent|ugandan|nigerian|kenyan",
    re.IGNORECASE,
)


def read(root: Path) -> list[Item]:
    return read_clips(root, labels_of)


def labels_of(accents: str) -> Labels:
    """An accent of both first and second language speakers, such as Southern African, counts as undeclared."""
    if _OTHER_LANGUAGE.search(accents):
        return Labels(group=NON_NATIVE)
    if _NON_RHOTIC.search(accents):
        return Labels(group=NATIVE, dialect=COMMONWEALTH)
    return Labels(group=NATIVE if _RHOTIC.search(accents) else UNDECLARED)
