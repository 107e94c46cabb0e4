"""The corpora that recipes can name. Each has a module whose `read(root)` lists its utterances."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...utils.formats.utterance import Item


@dataclass(frozen=True)
class OpenCorpus:
    # Under the corpora folder.
    folder: str
    # Empty for one that only serves another's reader.
    reader: str
    # The corpora that the reader expects beside it.
    needs: tuple[str, ...] = ()


OPEN_CORPORA = {
    "eng-wcp-us": OpenCorpus("english-words/eng-wcp-us", "swac"),
    "eng-play-it": OpenCorpus("english-words/eng-play-it", "swac"),
    "cmu-arctic": OpenCorpus("cmu-arctic", "arctic"),
    "kathleen": OpenCorpus("kathleen", "kathleen"),
    "librispeech": OpenCorpus("librispeech", "librispeech"),
    "speechocean762": OpenCorpus("speechocean762", "speechocean"),
    "common-voice-en": OpenCorpus("common-voice-en", "common_voice_en"),
    "air-rooms": OpenCorpus("air-rooms", ""),
    "noise": OpenCorpus("noise", ""),
    "tofugu": OpenCorpus("tofugu", "tofugu", needs=("kanjium",)),
    "kanjium": OpenCorpus("kanjium", ""),
    "pjs": OpenCorpus("pjs", "pjs"),
    "common-voice-ja": OpenCorpus("common-voice-ja", "common_voice"),
    "ita-corpus": OpenCorpus("ita-corpus", "ita", needs=("ita-corpus-chuwa", "amitaro-ita-corpus")),
    "ita-corpus-chuwa": OpenCorpus("ita-corpus-chuwa", ""),
    "amitaro-ita-corpus": OpenCorpus("amitaro-ita-corpus", ""),
    "rohan4600": OpenCorpus("rohan4600", "rohan", needs=("rohan-labels",)),
    "rohan-labels": OpenCorpus("rohan-labels", ""),
    "jsut-label": OpenCorpus("jsut-label", "jsut"),
    "jsut": OpenCorpus("jsut_ver1.1", "jsut", needs=("jsut-label",)),
    "hts-voices": OpenCorpus("hts-voices", ""),
}


def read_corpus(reader: str, root: Path) -> list[Item]:
    return importlib.import_module(f"{__name__}.{reader}").read(root)
