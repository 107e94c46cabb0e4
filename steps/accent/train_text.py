"""Stage 4: one system's two CRFs, on the labelled text."""

from __future__ import annotations

import re
from pathlib import Path

from ...local.corpora.kanjium import read_accents
from ...utils.accent.text_model import TextModel, train_text_model
from ...utils.accent.type_features import Dictionary, dictionary_key
from ...utils.formats.arrays import read_arrays, write_arrays
from ...utils.japanese.kana import split_moras
from ...utils.learn.crf import CrfSettings
from ...utils.learn.splits import Splitter
from ...utils.workflow.job import Job, run_job
from .corpora import read_text

_KIND = "accent text model"


def main(job: Job) -> None:
    splitter, system = Splitter(**job.settings["text_split"]), job.wildcards["system"]
    data = [labelled for record, labelled in read_text(job.inputs["text"]) if splitter.of(record["text"]) == "train"]
    model = train_text_model(
        system, data, CrfSettings(**job.settings["crf"]), dictionary=second_opinions(job.settings["dictionary"])
    )
    write_arrays(job.output("model"), _KIND, {"system": system}, model.pack())


def second_opinions(source: list[str] | None) -> Dictionary:
    dictionary: dict[str, tuple[int, ...]] = {}
    for (spelling, reading), types in read_accents(Path(source[0])).items() if source else ():
        if moras := split_moras(re.sub("[^ァ-ヶー]", "", reading)):
            dictionary.setdefault(dictionary_key(spelling, moras), tuple(types))
    return dictionary


def load_text_model(path: Path) -> TextModel:
    header, arrays = read_arrays(path, _KIND)
    return TextModel.unpack(header["system"], arrays)


if __name__ == "__main__":
    run_job(main)
