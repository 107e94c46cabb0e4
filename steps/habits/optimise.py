"""Stage 6: the continuous optimum and the diagnosis of each speaker and each group."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import read_jsonl
from ...utils.habits.diagnosis import diagnose, too_few
from ...utils.habits.model import HabitsModel
from ...utils.habits.profile import Estimate, Profile, speaker_profile
from ...utils.workflow.job import Job, progress
from .halves import fewest_words, with_natives
from .rows import GroupRow, Optimum, Span, SpeakerRow
from .scores import ScoredSpeaker, read_scores
from .speakers import PLANTED

# With fewer speakers than this, resampling them says little, and words are resampled instead.
_SPEAKERS_TO_RESAMPLE = 10
# For a diagnosis, where there is no development speaker to choose the number on.
_USUAL_WORDS = 50


@dataclass(frozen=True)
class Settings:
    equal_words: int
    min_words: int | None
    least_agreement: float


def main(job: Job) -> None:
    settings = job.settings(Settings)
    model, speakers = HabitsModel.load(job.input("model")), read_scores(job.inputs["scores"])
    profiles = [speaker_profile(list(s.words.values()), model.bootstrap) for s in progress(speakers, "speakers")]
    chosen = fewest_words(read_jsonl(job.input("halves")), settings.least_agreement)
    model = replace(with_natives(model, speakers), min_words=settings.min_words or chosen or _USUAL_WORDS)
    records: list[SpeakerRow | GroupRow] = []
    for speaker, profile in zip(speakers, profiles, strict=True):
        found = diagnose(profile, model.native_strengths(speaker.about.isolated))
        if profile.words < model.min_words:
            found = too_few(profile.words, model.min_words)
        # An optimum from few words lies nearer an edge, so groups are compared on equal numbers.
        compared = (list(words.values())[: settings.equal_words] for words in (speaker.words, speaker.retracked))
        equal = [speaker_profile(words, draws=1) for words in compared if words]
        about = speaker.about
        row: SpeakerRow = {
            **_record(profile),
            "speaker": about.speaker,
            "group": about.group,
            "isolated": about.isolated,
            "planted": about.planted,
            "main_cues": found.main_cues,
            "weak_cues": found.weak_cues,
            "text": found.text,
            "equal_weights": [own.weights.value.tolist() for own in equal],
            "equal_shares": [own.shares.value.tolist() for own in equal],
        }
        records.append(row)
    for group in sorted({speaker.about.group for speaker in speakers} - {PLANTED}):
        members = [speaker for speaker in speakers if speaker.about.group == group]
        pooled: GroupRow = {
            "speaker": None,
            "group": group,
            "speakers": len(members),
            **_record(_pooled(members, model.bootstrap)),
        }
        records.append(pooled)
    write_jsonl(job.output("profiles"), records)
    model.save(job.output("model"))


def _pooled(members: list[ScoredSpeaker], draws: int) -> Profile:
    words = [word for member in members for word in member.words.values()]
    owners = [member.about.speaker for member in members for _ in member.words]
    return speaker_profile(words, draws, owners if len(members) >= _SPEAKERS_TO_RESAMPLE else None)


def _record(profile: Profile) -> Optimum:
    def span(estimate: Estimate) -> Span:
        return Span(value=estimate.value.tolist(), low=estimate.low.tolist(), high=estimate.high.tolist())

    weights, shares, strengths = map(span, (profile.weights, profile.shares, profile.strengths))
    return Optimum(words=profile.words, detected=profile.detected, weights=weights, shares=shares, strengths=strengths)
