"""`inritsu.habits`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...utils.english.recording import Listener, Recording, unaligned
from ...utils.errors import InritsuError
from ...utils.formats.audio import read_audio
from ...utils.formats.sources import read_source
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.habits.diagnosis import diagnose, too_few
from ...utils.habits.model import HabitsModel
from ...utils.habits.profile import speaker_profile
from ...utils.stress.paper.features import CUES
from ...utils.stress.tokens import known_stresses
from .common import PathLike, Result, load_lexicon, load_model
from .reading import align_reading, require_encoder


@dataclass(frozen=True)
class CueUse:
    cue: str
    # ρ or φ, with its 95% interval.
    weight: float
    low: float
    high: float
    # The cue's part in the decision; the four sum to 1.
    share: float
    # How reliably the cue alone marks the stress, for this speaker and for natives.
    strength: float
    native_strength: float


@dataclass(frozen=True, kw_only=True)
class HabitsResult(Result):
    """One speaker, whose name is the `id`. The status is "cannot_tell" when the words are too few or too unclear."""

    word_count: int
    diagnosis: str
    main_cues: list[str] = field(default_factory=list)
    weak_cues: list[str] = field(default_factory=list)
    cues: list[CueUse] = field(default_factory=list)
    _draws: np.ndarray | None = field(default=None, repr=False, compare=False)


def habits(
    source: PathLike, *, model: PathLike | None = None, lexicon: PathLike | None = None, allow_commands: bool = False
) -> list[Result]:
    """Diagnose each speaker of a folder, Kaldi directory or table.

    The list has a plain `Result` for each recording that could not be used, then a `HabitsResult` for each speaker.
    """
    reference = load_model("habits", model, HabitsModel.load)
    listener = Listener(reference.features, reference.align, load_lexicon(lexicon))
    require_encoder()
    results: list[Result] = []
    spoken: dict[str, list[tuple[np.ndarray, int, bool]]] = defaultdict(list)
    for item in read_source(Path(source)):
        try:
            if isinstance(item, Rejected):
                raise InritsuError(item.status, item.message)
            spoken[item.speaker] += list(_scored_words(reference, listener, item, allow_commands))
        except InritsuError as error:
            results.append(Result(id=item.id, status=error.status, message=error.message))
    return results + [_diagnosed(reference, speaker, words) for speaker, words in spoken.items()]


def _scored_words(
    model: HabitsModel, listener: Listener, u: Utterance, allow_commands: bool
) -> Iterator[tuple[np.ndarray, int, bool]]:
    """Each usable word's cue scores, its expected stress, and whether it was said alone."""
    entries = listener.lexicon.entries(u.text)
    samples = read_audio(u.audio, u.start, u.end, allow_commands=allow_commands)
    tracks, words, positions, _ = align_reading(listener, samples, entries)
    # A table's stress labels go by the words of the text, said or not.
    said = dict(zip(positions, words, strict=True))
    in_text = [said.get(position, word) for position, word in enumerate(unaligned(entries))]
    stresses = known_stresses(Recording(u, in_text, tracks))
    for index, position in enumerate(positions):
        if (stress := stresses[position]) is not None and len(words[index].syllables) > 1:
            yield model.vowels.cue_scores(tracks, words, index), stress, len(words) == 1


def _diagnosed(model: HabitsModel, speaker: str, words: list[tuple[np.ndarray, int, bool]]) -> HabitsResult:
    if len(words) < model.min_words:
        text = too_few(len(words), model.min_words)
        return HabitsResult(id=speaker, status="cannot_tell", message=text, word_count=len(words), diagnosis=text)
    scores, stresses, alone = zip(*words, strict=True)
    profile, natives = (
        speaker_profile(scores, stresses, model.bootstrap),
        model.native_strengths(2 * sum(alone) > len(alone)),
    )
    found, weights = diagnose(profile, natives), profile.weights
    columns = np.column_stack(
        [weights.value, weights.low, weights.high, profile.shares.value, profile.strengths.value, natives]
    )
    return HabitsResult(
        id=speaker,
        status="ok" if found.main_cues else "cannot_tell",
        message="" if found.main_cues else found.text,
        word_count=len(words),
        diagnosis=found.text,
        main_cues=found.main_cues,
        weak_cues=found.weak_cues,
        cues=[CueUse(cue, *values) for cue, values in zip(CUES, columns.round(3).tolist(), strict=True)],
        _draws=weights.draws,
    )
