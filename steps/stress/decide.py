"""Stage 6: one shard of the test recordings, from their audio and by the code that `inritsu stress` runs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...utils.dsp.augment import in_surroundings
from ...utils.english.alignment.aligned_reading import AlignedReading
from ...utils.english.lexicon.expectation import expected_entries
from ...utils.english.lexicon.lookup import Entry
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import read_audio
from ...utils.learn.splits import generator
from ...utils.stress.detector import Detector
from ...utils.stress.tokens import Token
from ...utils.verdicts import RIGHT, SKIPPED
from ...utils.workflow.job import Job, progress
from ..api.reading import Listener, listener_for
from ..api.stress import WordStress, word_stresses
from ..corpus.english import lexicon_of
from ..corpus.surroundings import read_surroundings
from .altered import trial_of
from .corpora import expected_in, own_detector
from .rows import Answer, Decision, TestWord, word_of
from .speak import Spoken, read_spoken
from .trials import IN_A_ROOM, OTHER_TEXT, SPOKEN_KEPT, SPOKEN_MOVED, Trial, trials

_Rows = Iterator[tuple[TestWord, Answer]]


@dataclass(frozen=True)
class Settings:
    shards: int


def main(job: Job) -> None:
    part, parts, lexicon = int(job.wildcards["part"]), job.settings(Settings).shards, lexicon_of(job)
    detectors = {path.parent.name: own_detector(job, path) for path in job.inputs["models"]}
    listener, surroundings, rows = (
        listener_for(detectors["all"].features),
        read_surroundings(job, "test"),
        list[Decision](),
    )
    for trial in progress(trials(job, lexicon)[part::parts], "testing"):
        source = trial.tokens[0].recording
        samples, tokens = trial_of(
            job, "" if trial.condition in (OTHER_TEXT, IN_A_ROOM) else trial.condition, trial.tokens
        )
        if trial.condition == IN_A_ROOM and source.tracks:
            samples = in_surroundings(samples, surroundings, generator(job.seed, IN_A_ROOM, source.utterance.id))
        reading, status = None, source.failure.status if source.failure else "ok"
        if not source.failure:
            reading, status = _followed(listener, samples, expected_in(lexicon, source, trial.text))
        for training in {"all", f"without-{source.corpus}"}.intersection(detectors):
            own = _rows(detectors[training], trial._replace(tokens=tokens), reading)
            rows += _decisions(own, training, status)
    for spoken in list(read_spoken(job.inputs.get("spoken", [])))[part::parts]:
        reading, status = _followed(
            listener, read_audio(spoken.audio), expected_entries(lexicon, " ".join(spoken.words))
        )
        rows += _decisions(_spoken_rows(detectors["all"], spoken, reading), "all", status)
    write_jsonl(job.output("decisions"), sorted(rows, key=lambda row: (row["id"], row["condition"], row["training"])))


def _followed(listener: Listener, samples: np.ndarray, entries: Sequence[Entry]) -> tuple[AlignedReading | None, str]:
    try:
        return listener.follow(listener.hear(samples), entries, {})[0], "ok"
    except InritsuError as error:
        return None, error.status


def _judged(detector: Detector, reading: AlignedReading | None) -> dict[int, WordStress]:
    return dict(zip(reading.positions, word_stresses(detector, reading), strict=True)) if reading else {}


def _decisions(rows: _Rows, training: str, status: str) -> list[Decision]:
    return [{**word, **answer, "training": training, "status": status} for word, answer in rows]


def _not_heard(verdict: str) -> Answer:
    return Answer(
        detected=0,
        correct=False,
        verdict=verdict,
        agrees=False,
        level=False,
        confidence=0.0,
        first_cue="",
        word_score=None,
    )


def _answer(reading: AlignedReading | None, judged: Mapping[int, WordStress], position: int, stress: int) -> Answer:
    if reading is None or position not in judged:
        return _not_heard(SKIPPED if reading else "")
    word = judged[position]
    return Answer(
        detected=word.detected,
        correct=word.detected == stress + 1,
        verdict=word.verdict,
        agrees=word.agrees,
        level=word.level,
        confidence=word.confidence,
        first_cue=word.cues[0] if word.cues else "",
        word_score=reading.scores[position],
    )


def _rows(detector: Detector, trial: Trial, reading: AlignedReading | None) -> _Rows:
    judged = _judged(detector, reading)
    if trial.condition == OTHER_TEXT:
        passed = any(word.verdict == RIGHT for word in judged.values() if len(word.syllables) > 1)
        yield _test_word(detector, trial, trial.tokens[0]), _not_heard(RIGHT if passed else "")
    else:
        for token in trial.tokens:
            yield _test_word(detector, trial, token), _answer(reading, judged, token.position, token.stress)


def _spoken_rows(detector: Detector, spoken: Spoken, reading: AlignedReading | None) -> _Rows:
    judged = _judged(detector, reading)
    for position, (stress, moved) in enumerate(zip(spoken.stresses, spoken.moved, strict=True)):
        if stress is not None:
            word = TestWord(
                id=f"{spoken.name}/{position + 1}",
                corpus="piper",
                split="test",
                condition=SPOKEN_MOVED if moved else SPOKEN_KEPT,
                word=spoken.words[position],
                syllables=len(judged[position].syllables) if position in judged else 0,
                reference=stress + 1,
                utterance=spoken.name,
                unseen_speaker=True,
                heard_voice=False,
                doubt=0.0,
            )
            yield word, _answer(reading, judged, position, stress)


def _test_word(detector: Detector, trial: Trial, token: Token) -> TestWord:
    utterance, trained_on = token.recording.utterance, detector.acoustic_model.description.speakers
    return {
        **word_of(token),
        "condition": trial.condition,
        "utterance": utterance.id,
        "speaker": token.speaker,
        "unseen_speaker": token.speaker_split == "test",
        "heard_voice": f"{token.recording.corpus}/{token.speaker}" in trained_on,
        "doubt": token.doubt,
        "raters": len((utterance.labels.ratings or {}).get("total", ())),
        "rating": (utterance.labels.scores or {}).get("total"),
    }
