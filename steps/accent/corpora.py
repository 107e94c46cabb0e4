"""The accent recipe's text and recordings, by split."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...utils.accent.acoustic_model import Speech
from ...utils.accent.paper.acoustic import Spoken
from ...utils.accent.paper.contexts import Units
from ...utils.errors import InritsuError
from ...utils.formats.arrays import read_matrices
from ...utils.formats.audio import read_utterance
from ...utils.formats.text import read_json, read_jsonl
from ...utils.japanese.conventions import with_polite_accents
from ...utils.japanese.furigana import without_furigana
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_edges, phrase_moras
from ...utils.japanese.recording import Recording, heard
from ...utils.japanese.sentence import Sentence
from ...utils.learn.splits import Splitter, sample, split_by_size
from ...utils.workflow.job import Job
from ..japanese.recordings import read_recordings
from ..mora.corpora import SpeakerShares, word_accent


@dataclass(frozen=True)
class _TextSplit:
    text_split: Splitter


@dataclass(frozen=True)
class _SpeechSplits:
    # Of the test speaker's sentences, by split.
    counts: dict[str, int]
    speakers: SpeakerShares


@dataclass(frozen=True)
class LabelledText:
    id: str
    text: str
    # The labels as the corpus has them.
    raw: list[Phrase]
    # Its words under the labels' reading; and as the analyser alone reads them, if it can.
    sentence: Sentence
    unread: Sentence | None
    # Its labels had other morae than its text, and were moved onto those. It is learnt from, but is no test.
    rejoined: bool = False

    @property
    def corpus(self) -> str:
        return self.id.partition("/")[0]

    @property
    def plain(self) -> str:
        return without_furigana(self.text)[0]

    @property
    def phrases(self) -> list[Phrase]:
        return with_polite_accents(self.raw, self.sentence)


def text_splitter(job: Job) -> Splitter:
    return job.settings(_TextSplit).text_split


def read_text(paths: Iterable[Path]) -> list[LabelledText]:
    return [
        LabelledText(
            record["id"],
            record["text"],
            from_symbols(record["symbols"]),
            Sentence.from_json(record["sentence"]),
            record["unread"] and Sentence.from_json(record["unread"]),
            record.get("rejoined", False),
        )
        for path in paths
        for record in read_jsonl(path)
    ]


def read_speech(job: Job, split: str, *, limited: bool = True) -> list[Recording]:
    """Labelled recordings of a split of the text: each speaker's first so many, in the order of reading."""
    splitter, by_speaker = text_splitter(job), defaultdict(list)
    for r in read_recordings(job.inputs.get("speech", [])):
        if (
            r.sentence
            and r.phrases
            and len(phrase_moras(r.phrases)) == len(r.sentence.moras)
            and splitter.of(r.utterance.text) == split
        ):
            by_speaker[r.utterance.speaker].append(r)
    count = job.settings(_SpeechSplits).counts[split] if limited else None
    chosen = [r for own in by_speaker.values() for r in sample(own, count, lambda r: r.utterance.text, splitter.seed)]
    if not any(r.tracks for r in chosen):
        raise InritsuError(
            "no_training_data", f"no recording with `symbols` falls in the {split} split. Add labelled sentences."
        )
    return job.limited(chosen, "japanese_sentences", _id)


def read_spoken(job: Job, recordings: Sequence[Recording]) -> dict[str, Spoken]:
    """The acoustic model's view of the recordings that were heard, under their manual labels."""
    corpora = [read_json(path)["corpus"] for path in job.inputs["speech"]]
    wanted, spoken = {r.id: (r, sentence, timing) for r, sentence, timing, _ in heard(recordings)}, {}
    for corpus, index in zip(corpora, job.inputs["vocoder"], strict=True):
        for shard in read_json(index)["features"]:
            for name, statics in read_matrices(Path(shard))[1].items():
                if found := wanted.get(f"{corpus}/{name}"):
                    r, sentence, timing = found
                    units = Units.of(timing, sentence)
                    spoken[r.id] = Spoken.of(statics.copy(), units, r.utterance.speaker, *reference(r.phrases or []))
    return {name: spoken[name] for name in wanted if name in spoken}


def read_words(job: Job, split: str) -> list[tuple[Recording, int]]:
    splitter = job.splitter
    words = [r for r in read_recordings(job.inputs.get("words", [])) if splitter.of(r.utterance.text) == split]
    return _with_accents(job, words)


def _with_accents(job: Job, words: Sequence[Recording]) -> list[tuple[Recording, int]]:
    return [(r, accent) for r in job.limited(words, "japanese_words", _id) if (accent := word_accent(r)) is not None]


def _id(recording: Recording) -> str:
    return recording.id


def read_training_words(job: Job) -> list[tuple[Recording, int]]:
    """Less any whose very recording also stands under another spelling. Tofugu reuses some for homophones, whatever
    their accents, and across our splits.
    """
    words, splitter = read_recordings(job.inputs.get("words", [])), job.splitter
    takes = {r.id: hash(r.tracks.matrix.tobytes()) for r in words if r.tracks}
    counts = Counter(takes.values())
    own = [r for r in words if splitter.of(r.utterance.text) == "train" and counts[takes.get(r.id, 0)] == 1]
    return _with_accents(job, own)


def read_real_sentences(job: Job) -> dict[str, list[Recording]]:
    """By the split of their speakers. Those who declare another dialect than Tokyo's are under "dialect"."""
    recordings, splits = read_recordings(job.inputs.get("sentences", [])), defaultdict(list)
    sizes = Counter(r.utterance.speaker for r in recordings if r.utterance.labels.dialect is None)
    shares = job.settings(_SpeechSplits).speakers
    speakers = split_by_size(sizes, shares.dev, shares.test)
    for r in recordings:
        splits["dialect" if r.utterance.labels.dialect is not None else speakers[r.utterance.speaker]].append(r)
    for name, own in splits.items():
        splits[name] = job.limited(own, "japanese_sentences", _id)
    return splits


def speaker_folds(recordings: Iterable[Recording], count: int) -> dict[str, int]:
    """Whole speakers, dealt largest first to the smallest fold."""
    sizes, held, folds = Counter(r.utterance.speaker for r in recordings), [0] * count, {}
    for speaker in sorted(sizes, key=lambda speaker: (-sizes[speaker], speaker)):
        folds[speaker] = held.index(min(held))
        held[folds[speaker]] += sizes[speaker]
    # A lone speaker is all the real speech there is to learn from.
    return folds if len(folds) > 1 else {}


def with_speech(recordings: Iterable[Recording]) -> Iterator[tuple[Recording, Speech]]:
    for r in recordings:
        if (alignment := r.alignment) and r.tracks and r.melody:
            yield r, Speech(alignment, r.tracks, r.melody)


def audio_of(job: Job, r: Recording) -> np.ndarray:
    return read_utterance(r.utterance, job.allow_commands)


def reference(phrases: Sequence[Phrase]) -> tuple[list[int], list[int]]:
    return phrase_edges(phrases), [phrase.accent for phrase in phrases]
