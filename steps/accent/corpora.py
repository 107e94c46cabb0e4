"""The accent recipe's text and recordings, by split."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ...utils.accent.acoustic import Spoken
from ...utils.accent.contexts import Units
from ...utils.accent.ear import Hearing
from ...utils.accent.text_model import Labelled
from ...utils.dsp.degrade import CONDITIONS
from ...utils.dsp.tracks import TrackSettings, analyse
from ...utils.errors import InritsuError
from ...utils.formats.arrays import read_matrices
from ...utils.formats.audio import read_audio
from ...utils.formats.text import read_json, read_jsonl
from ...utils.japanese.aligner import align
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_edges, phrase_moras
from ...utils.japanese.recording import Recording, heard, read_recordings
from ...utils.japanese.sentence import Sentence
from ...utils.learn.splits import Splitter, generator, sample, split_by_size
from ...utils.workflow.job import Job
from ..mora.corpora import word_accent


def read_text(paths: Iterable[Path]) -> list[tuple[dict[str, Any], Labelled]]:
    records = (record for path in paths for record in read_jsonl(path))
    return [
        (record, Labelled(Sentence.from_json(record["sentence"]), from_symbols(record["symbols"])))
        for record in records
    ]


def read_speech(job: Job, split: str, *, limited: bool = True) -> list[Recording]:
    """Labelled recordings of a split of the text: each speaker's first so many, in the order of reading."""
    splitter, by_speaker = Splitter(**job.settings["text_split"]), defaultdict(list)
    for r in read_recordings(job.inputs.get("speech", [])):
        if (
            r.sentence
            and r.phrases
            and len(phrase_moras(r.phrases)) == len(r.sentence.moras)
            and splitter.of(r.utterance.text) == split
        ):
            by_speaker[r.utterance.speaker].append(r)
    count = job.settings["counts"][split] if limited else None
    chosen = [r for own in by_speaker.values() for r in sample(own, count, lambda r: r.utterance.text, splitter.seed)]
    if not any(r.tracks for r in chosen):
        raise InritsuError(
            "no_training_data", f"no recording with `symbols` falls in the {split} split. Add labelled sentences."
        )
    return chosen


def read_spoken(job: Job, recordings: Sequence[Recording]) -> dict[str, Spoken]:
    """The acoustic model's view of the recordings that were heard, under their manual labels."""
    corpora = [read_json(path)["corpus"] for path in job.inputs["speech"]]
    wanted, spoken = {r.id: (r, sentence, timing) for r, sentence, timing, _ in heard(recordings)}, {}
    for corpus, index in zip(corpora, job.inputs["vocoder"], strict=True):
        for shard in read_json(index)["features"]:
            for name, statics in read_matrices(Path(shard))[1].items():
                if found := wanted.get(f"{corpus}/{name}"):
                    r, sentence, timing = found
                    units = Units.of(timing, sentence.questions)
                    spoken[r.id] = Spoken.of(statics.copy(), units, r.utterance.speaker, *reference(r.phrases or []))
    return {name: spoken[name] for name in wanted if name in spoken}


def read_words(job: Job, split: str) -> list[tuple[Recording, int]]:
    splitter = Splitter(**job.settings["split"])
    words = (
        (r, word_accent(r))
        for r in read_recordings(job.inputs.get("words", []))
        if splitter.of(r.utterance.text) == split
    )
    return [(r, accent) for r, accent in words if accent is not None]


def read_real_sentences(job: Job, split: str) -> list[Recording]:
    """Speakers who declare another dialect are left out: the dictionary is Tokyo's."""
    recordings = [r for r in read_recordings(job.inputs.get("sentences", [])) if "dialect" not in r.utterance.labels]
    speakers = split_by_size(Counter(r.utterance.speaker for r in recordings), **job.settings["speakers"])
    return [r for r in recordings if speakers[r.utterance.speaker] == split]


def degraded_hearing(job: Job, features: TrackSettings, r: Recording, sentence: Sentence, condition: str) -> Hearing:
    u = r.utterance
    samples = read_audio(u.audio, u.start, u.end, allow_commands=job.settings["allow_commands"])
    samples = CONDITIONS[condition](samples, generator(r.id))
    tracks = analyse(samples, features)
    return Hearing.of(tracks, align(samples, tracks, sentence), sentence.moras)


def reference(phrases: Sequence[Phrase]) -> tuple[list[int], list[int]]:
    return phrase_edges(phrases), [phrase.accent for phrase in phrases]
