"""Stage 6: the diagnosis of two halves of a real speaker's words, for each number of words."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...utils.formats.atomic import write_jsonl
from ...utils.habits.diagnosis import Diagnosis, agree, diagnose
from ...utils.habits.model import HabitsModel, Native
from ...utils.habits.profile import speaker_profile
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, progress
from .rows import HalvesRow
from .scores import ScoredSpeaker, read_scores
from .speakers import NATIVES, PLANTED


@dataclass(frozen=True)
class Settings:
    sizes: list[int]
    pairs: int
    seed: int


def main(job: Job) -> None:
    settings, everyone = job.settings(Settings), read_scores(job.inputs["scores"])
    model, work = with_natives(HabitsModel.load(job.input("model")), everyone), []
    for split, size in itertools.product(("dev", "test"), settings.sizes):
        speakers = [s for s in everyone if s.about.group != PLANTED and s.about.split == split]
        # A speaker with many words gives several pairs, which share no word. Everyone's first pair comes first.
        pairs = [
            (start, speaker)
            for speaker in sample(speakers, None, lambda speaker: speaker.about.speaker, settings.seed)
            for start in range(0, len(speaker.words) - 2 * size + 1, 2 * size)
        ]
        work += [(size, *pair) for pair in sorted(pairs, key=lambda pair: pair[0])[: settings.pairs]]
    rows: list[HalvesRow] = []
    for size, start, speaker in progress(work, "halves"):
        words, natives = list(speaker.words.values())[start:], model.native_strengths(speaker.about.isolated)
        halves = [diagnose(speaker_profile(half[:size], model.bootstrap), natives) for half in (words, words[size:])]
        about = speaker.about
        rows.append(
            HalvesRow(words=size, speaker=about.speaker, group=about.group, split=about.split, halves=[*halves])
        )
    write_jsonl(job.output("halves"), rows)


def with_natives(model: HabitsModel, speakers: Sequence[ScoredSpeaker]) -> HabitsModel:
    natives = []
    for speaker in (speaker for speaker in speakers if speaker.about.group in NATIVES):
        profile, about = speaker_profile(list(speaker.words.values()), draws=1), speaker.about
        natives.append(
            Native(about.speaker, about.isolated, profile.weights.value.tolist(), profile.strengths.value.tolist())
        )
    return replace(model, natives=natives)


def fewest_words(pairs: Sequence[HalvesRow], least_agreement: float) -> int | None:
    """The fewest at which enough of the development speakers' halves agree, or else the most that they have."""
    agreed: dict[int, list[bool]] = {}
    for pair in (pair for pair in pairs if pair["split"] == "dev"):
        agreed.setdefault(pair["words"], []).append(agree(*(Diagnosis(*half) for half in pair["halves"])))
    enough = (size for size, own in agreed.items() if sum(own) >= least_agreement * len(own))
    return min(enough, default=max(agreed, default=None))
