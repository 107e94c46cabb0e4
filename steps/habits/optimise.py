"""Stage 6: the continuous optimum and the diagnosis of each speaker and each group."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...utils.formats.arrays import read_matrices
from ...utils.formats.atomic import write_jsonl
from ...utils.habits.diagnosis import diagnose
from ...utils.habits.model import HabitsModel
from ...utils.habits.profile import Profile, speaker_profile
from ...utils.workflow.job import Job, progress, run_job
from .speakers import ISOLATED_NATIVES, PLANTED, SENTENCE_NATIVES

# With fewer speakers than this, resampling them says little, and words are resampled instead.
_SPEAKERS_TO_RESAMPLE = 10


def main(job: Job) -> None:
    model = HabitsModel.load(job.input("model"))
    header, scores = read_matrices(job.input("scores"))
    speakers = header.get("speakers", [])

    def profile_of(members: list[dict[str, Any]]) -> Profile:
        words = [(scores[name], stress, m["speaker"]) for m in members for name, stress in m["stresses"].items()]
        cue_scores, stresses, owners = zip(*words, strict=True)
        return speaker_profile(
            cue_scores, stresses, model.bootstrap, owners if len(members) >= _SPEAKERS_TO_RESAMPLE else None
        )

    profiles = [profile_of([speaker]) for speaker in progress(speakers, "speakers")]
    natives = [
        {
            "speaker": s["speaker"],
            "isolated": s["isolated"],
            "weights": p.weights.value.tolist(),
            "strengths": p.strengths.value.tolist(),
        }
        for s, p in zip(speakers, profiles, strict=True)
        if s["group"] in (ISOLATED_NATIVES, SENTENCE_NATIVES)
    ]
    model = replace(model, natives=natives)
    records = []
    for speaker, profile in zip(speakers, profiles, strict=True):
        about = {name: value for name, value in speaker.items() if name != "stresses"}
        records.append(
            about | _record(profile) | diagnose(profile, model.native_strengths(speaker["isolated"]))._asdict()
        )
    for group in sorted({speaker["group"] for speaker in speakers} - {PLANTED}):
        members = [speaker for speaker in speakers if speaker["group"] == group]
        records.append({"speaker": None, "group": group, "speakers": len(members), **_record(profile_of(members))})
    write_jsonl(job.output("profiles"), records)
    model.save(job.output("model"))


def _record(profile: Profile) -> dict[str, Any]:
    estimates = {name: getattr(profile, name) for name in ("weights", "shares", "strengths")}
    spans = {name: {end: getattr(e, end).tolist() for end in ("value", "low", "high")} for name, e in estimates.items()}
    return {"words": profile.words, "detected": profile.detected, **spans}


if __name__ == "__main__":
    run_job(main)
