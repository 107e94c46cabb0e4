"""Stage 4: rate-normalised syllable models of the native speakers, and the same without each of them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...utils.formats.arrays import Arrays, nest, read_arrays, unnest, write_arrays
from ...utils.habits.model import HabitsModel
from ...utils.habits.vowel_models import VowelModels, train_vowel_models, vowels_of
from ...utils.hsmm.model import UnitSet
from ...utils.workflow.job import Job
from ..corpus.settings import Analysis
from ..stress.corpora import framed_words

_KIND = "set of held-out vowel models"
_FOLDS = 5


@dataclass(frozen=True)
class Settings(Analysis):
    bootstrap: int


def main(job: Job) -> None:
    settings, tokens = job.settings(Settings), framed_words(job)
    words = [(vowels_of(*token.place), token.stress) for token in tokens]
    vowels = train_vowel_models(words)
    # Stage 6 sets the words that a diagnosis needs.
    model = HabitsModel(settings.features, None, vowels, 0, settings.bootstrap)
    model.save(job.output("model"))
    speakers = sorted({token.speaker for token in tokens})
    folds = [speakers[fold::_FOLDS] for fold in range(min(_FOLDS, len(speakers)))] if len(speakers) > 1 else []
    headers = []
    arrays: Arrays = {}
    for number, held_out in enumerate(folds):
        others = [word for word, token in zip(words, tokens, strict=True) if token.speaker not in held_out]
        header, own = train_vowel_models(others).units.pack()
        headers.append(header)
        arrays |= nest(str(number), own)
    write_arrays(job.output("held_out"), _KIND, {"speakers": folds, "units": headers}, arrays)


def read_held_out(path: Path) -> dict[str, VowelModels]:
    """For each training speaker, models that never heard that voice."""
    header, arrays = read_arrays(path, _KIND)
    models = [VowelModels(UnitSet.unpack(units, unnest(str(k), arrays))) for k, units in enumerate(header["units"])]
    return {name: model for names, model in zip(header["speakers"], models, strict=True) for name in names}
