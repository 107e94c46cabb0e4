"""The corpora that recipes can name. Each has a module whose `read(root)` lists its utterances."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from pathlib import Path

from ...utils.formats.utterance import Item


@dataclass(frozen=True)
class OpenCorpus:
    folder: str
    reader: str
    source: str
    credit: str


_WORDS = "github.com/mcyph/help_pronounce, help_pronounce/data/sound/"

OPEN_CORPORA = {
    "eng-wcp-us": OpenCorpus("english-words/eng-wcp-us", "swac", _WORDS, "CC BY-SA, Betsy Megas"),
    "eng-play-it": OpenCorpus(
        "english-words/eng-play-it", "swac", _WORDS, "CC BY-SA 4.0, David (Enunciating Pilchard)"
    ),
    "cmu-arctic": OpenCorpus("cmu-arctic", "arctic", "festvox.org/cmu_arctic", "Carnegie Mellon University"),
    "kathleen": OpenCorpus("kathleen", "kathleen", "github.com/rhasspy/dataset-voice-kathleen", "CC0"),
    "speechocean762": OpenCorpus(
        "speechocean762", "speechocean", "github.com/jimbozhang/speechocean762", "Zhang et al., Interspeech 2021"
    ),
}


def read_corpus(reader: str, root: Path) -> list[Item]:
    return importlib.import_module(f"{__name__}.{reader}").read(root)
