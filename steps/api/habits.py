"""`inritsu.habits`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...local.corpora.own import read_batch
from ...utils.english.alignment.recording import Recording, unaligned
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.errors import InritsuError
from ...utils.formats.audio import read_utterance
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.habits.diagnosis import diagnose, too_few
from ...utils.habits.model import HabitsModel
from ...utils.habits.profile import ScoredWord, speaker_profile
from ...utils.stress.labels import labelled_stresses, with_stresses
from ...utils.stress.paper.features import CUES
from ...utils.stress.tokens import known_stresses
from ...utils.troubles import RecordingWarning
from .common import PathLike, Result, load_lexicon, load_model
from .reading import listener_for

# A trouble in a smaller share of a speaker's recordings does not sway the diagnosis.
_WARNED_SHARE = 0.2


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
    # The words of the texts that were not said.
    skipped: int = 0
    diagnosis: str
    main_cues: list[str] = field(default_factory=list)
    weak_cues: list[str] = field(default_factory=list)
    cues: list[CueUse] = field(default_factory=list)
    warnings: list[RecordingWarning] = field(default_factory=list)
    _draws: np.ndarray | None = field(default=None, repr=False, compare=False)


def habits(
    source: PathLike, *, model: PathLike | None = None, lexicon: PathLike | None = None, allow_commands: bool = False
) -> list[Result]:
    """Diagnose each speaker of a folder, Kaldi directory or table.

    The list has a plain `Result` for each recording that could not be used, then a `HabitsResult` for each speaker.
    """
    reference = load_model("habits", model, HabitsModel.load)
    dictionary = load_lexicon(lexicon)
    # A missing model is a fault of the call, not of each item.
    listener_for(reference.features, reference.align)
    results: list[Result] = []
    speakers: dict[str, Spoken] = defaultdict(Spoken)
    for item in read_batch(Path(source)):
        try:
            if isinstance(item, Rejected):
                raise InritsuError(item.status, item.message)
            words, said, skipped, warnings = scored_words(
                reference, dictionary, item, read_utterance(item, allow_commands)
            )
            speakers[item.speaker].add(words, skipped, alone=said == 1, warnings=warnings)
        except InritsuError as error:
            results.append(Result(id=item.id, status=error.status, message=error.message))
    return results + [diagnosed(reference, speaker, spoken) for speaker, spoken in speakers.items()]


@dataclass
class Spoken:
    words: list[ScoredWord] = field(default_factory=list)
    said_alone: int = 0
    skipped: int = 0
    recordings: int = 0
    troubles: Counter[RecordingWarning] = field(default_factory=Counter)

    @property
    def warnings(self) -> list[RecordingWarning]:
        return [
            warning.about(f"In {count} of {self.recordings}")
            for warning, count in self.troubles.most_common()
            if count >= _WARNED_SHARE * self.recordings
        ]

    def add(
        self, words: list[ScoredWord], skipped: int, *, alone: bool, warnings: Sequence[RecordingWarning] = ()
    ) -> None:
        self.recordings += 1
        self.troubles.update(warnings)
        self.words += words
        self.said_alone += alone * len(words)
        self.skipped += skipped


def scored_words(
    model: HabitsModel, lexicon: Lexicon, u: Utterance, samples: np.ndarray
) -> tuple[list[ScoredWord], int, int, list[RecordingWarning]]:
    """The usable words, the numbers of words that were said and that were not, and the warnings."""
    tokens = lexicon.tokens(u.text)
    forms, entries, reading, warnings = listener_for(model.features, model.align).read(samples, tokens, lexicon)
    if u.labels.stress is not None:
        u = with_stresses(u, labelled_stresses(u, tokens, forms, lexicon))
    # A table's stress labels go by the words of the text, said or not.
    said = dict(zip(reading.positions, reading.words, strict=True))
    in_text = [said.get(position, word) for position, word in enumerate(unaligned(entries))]
    stresses = known_stresses(Recording(u, in_text, reading.tracks))
    words = [
        ScoredWord(model.vowels.cue_scores(reading.tracks, reading.words, index), stress)
        for index, position in enumerate(reading.positions)
        if (stress := stresses[position]) is not None and len(reading.words[index].syllables) > 1
    ]
    return words, len(said), len(entries) - len(said), warnings


def diagnosed(model: HabitsModel, speaker: str, spoken: Spoken) -> HabitsResult:
    count = len(spoken.words)
    if count < model.min_words:
        text = too_few(count, model.min_words).text
        return HabitsResult(
            id=speaker,
            status="cannot_tell",
            message=text,
            word_count=count,
            skipped=spoken.skipped,
            warnings=spoken.warnings,
            diagnosis=text,
        )
    profile = speaker_profile(spoken.words, model.bootstrap)
    natives = model.native_strengths(isolated=2 * spoken.said_alone > count)
    found, weights = diagnose(profile, natives), profile.weights
    columns = np.column_stack(
        [weights.value, weights.low, weights.high, profile.shares.value, profile.strengths.value, natives]
    )
    return HabitsResult(
        id=speaker,
        status="ok" if found.main_cues else "cannot_tell",
        message="" if found.main_cues else found.text,
        word_count=count,
        skipped=spoken.skipped,
        warnings=spoken.warnings,
        diagnosis=found.text,
        main_cues=found.main_cues,
        weak_cues=found.weak_cues,
        cues=[CueUse(cue, *values) for cue, values in zip(CUES, columns.round(3).tolist(), strict=True)],
        _draws=weights.draws,
    )
