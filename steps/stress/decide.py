"""Stage 6: one corpus's test recordings, from their audio and by the code that `inritsu stress` runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.dsp.tracks import analyse
from ...utils.english.aligned_reading import AlignedReading
from ...utils.english.expectation import expected_words
from ...utils.english.grammar import NOUN, VERB
from ...utils.english.lexicon import Entry, Lexicon
from ...utils.english.reading_decoder import EncodedSpeech
from ...utils.english.recording import Recording
from ...utils.english.text import said_as
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.learn.splits import Splitter, sample
from ...utils.stress.alterations import BY_PSOLA, PLANTED_CUES
from ...utils.stress.detector import Detector
from ...utils.stress.tokens import Token, known_stresses, speaker_split_of, tokens_of
from ...utils.verdicts import RIGHT, SKIPPED
from ...utils.workflow.job import Job, progress
from ..api.reading import read_aloud, stress_reader
from ..api.stress import word_stresses
from ..corpus.alter import altered_copy, samples_of, to_alter
from ..corpus.encodings import StoredEncodings
from ..corpus.english import lexicon_of
from ..corpus.recordings import read_recordings
from .corpora import Roles, decision

# The split of the nouns and verbs that their sentence settles, and the condition of a recording under another's text.
SENTENCE_PAIRS, OTHER_TEXT = "sentence_pairs", "other-text"
MOVED_BY_PSOLA, KEPT_BY_PSOLA = f"moved{BY_PSOLA}", f"kept{BY_PSOLA}"
# Other corpora's utterances are long, so fewer of them are altered. So are fewer words for each single cue.
_SENTENCE_SHARE, _CUE_SHARE = 1 / 6, 1 / 4
_NOT_HEARD = {"agrees": False, "confidence": 0.0, "first_cue": "", "hsmm_correct": False}


@dataclass(frozen=True, kw_only=True)
class Settings(Roles):
    altered_words: int


class Trial(NamedTuple):
    condition: str
    text: str
    samples: np.ndarray
    # Each with the stress that it has in these samples.
    tokens: list[Token]


def main(job: Job) -> None:
    settings, splitter, lexicon = job.settings(Settings), job.splitter, lexicon_of(job)
    detectors = {"all": Detector.load(job.input("model"))}
    detectors |= {f"without-{job.wildcards['corpus']}": Detector.load(p) for p in job.inputs.get("cross_model", [])}
    recordings, encodings = read_recordings(job.inputs["corpora"]), StoredEncodings(job.inputs["encodings"])
    tokens = tokens_of(recordings, splitter, settings.readers)
    tokens += [token for recording in recordings for token in _sentence_pairs(settings, recording, lexicon, splitter)]
    rows = []
    for condition, text, group in progress(_plan(job, tokens), "testing"):
        trial, source = _trial(job, condition, text, group), group[0].recording
        try:
            if source.failure:
                raise InritsuError(source.failure.status, source.failure.message)
            aligner, reader = detectors["all"].aligner(lexicon), stress_reader()
            if source.tracks and condition in ("", OTHER_TEXT):
                encoding = encodings.of(source)
                heard = EncodedSpeech(
                    trial.samples, source.tracks, reader.network.posteriors(encoding), encoding.states
                )
            else:
                heard = reader.decoder.hear(trial.samples, analyse(trial.samples, aligner.track_settings))
            reading = read_aloud(aligner, heard, _entries(lexicon, trial.text, source))
            status = "ok"
        except InritsuError as error:
            reading, status = None, error.status
        for training, detector in detectors.items():
            rows += [row | {"training": training, "status": status} for row in _rows(detector, trial, reading)]
    write_jsonl(job.output("decisions"), rows)


def _entries(lexicon: Lexicon, text: str, recording: Recording) -> list[Entry]:
    """In the forms that stage 3 heard, since the tokens count its words."""
    return expected_words(lexicon, said_as(lexicon.tokens(text), [word.word for word in recording.words]))


def _sentence_pairs(settings: Settings, recording: Recording, lexicon: Lexicon, splitter: Splitter) -> Iterator[Token]:
    """No model learns from a spelling with two stresses, so a native's sentence that settles one is a test."""
    speaker_split = speaker_split_of(recording, splitter, settings.readers)
    if recording.tracks and recording.corpus in settings.readers and speaker_split == "test":
        entries, known = _entries(lexicon, recording.utterance.text, recording), known_stresses(recording)
        for position, (word, entry) in enumerate(zip(recording.words, entries, strict=True)):
            if entry.settled_by in (NOUN, VERB) and known[position] is None and len(word.expected) > 1:
                yield Token(recording, position, int(entry.settled_by == VERB), SENTENCE_PAIRS, None, 0.0)


def _plan(job: Job, tokens: Sequence[Token]) -> list[tuple[str, str, list[Token]]]:
    """Each trial's condition, its text, and the tokens of one recording."""
    groups = defaultdict(list)
    for token in tokens:
        if token.split in ("test", "homograph", SENTENCE_PAIRS) or token.speaker_split == "test":
            groups[token.recording.utterance.id].append(token)
    plan = [("", group[0].recording.utterance.text, group) for group in groups.values()]
    settings = job.settings(Settings)
    count, seed = settings.altered_words, job.seed
    if job.wildcards["corpus"] in settings.words:
        counts = dict.fromkeys(("moved", MOVED_BY_PSOLA, KEPT_BY_PSOLA, *TEST_CONDITIONS), count)
        counts |= {cue + BY_PSOLA: int(count * _CUE_SHARE) for cue in PLANTED_CUES}
    else:
        count = int(count * _SENTENCE_SHARE)
        counts = {} if job.wildcards["corpus"] in settings.sentences else {MOVED_BY_PSOLA: count}
    some = sample(plan, count, lambda trial: trial[2][0].id, seed)
    plan += [(OTHER_TEXT, some[k - 1][1], group) for k, (_, text, group) in enumerate(some) if some[k - 1][1] != text]
    for condition, size in counts.items():
        chosen = to_alter(tokens, condition, "test", size, seed)
        plan += [(condition, group[0].recording.utterance.text, group) for group in chosen]
    return plan


def _trial(job: Job, condition: str, text: str, tokens: list[Token]) -> Trial:
    if condition in ("", OTHER_TEXT):
        return Trial(condition, text, samples_of(job, tokens[0].recording), tokens)
    copy = altered_copy(job, condition, tokens)
    stresses = known_stresses(Recording(copy.utterance, copy.words, None))
    return Trial(condition, text, copy.samples, [replace(t, stress=stresses[t.position] or 0) for t in tokens])


def _rows(detector: Detector, trial: Trial, reading: AlignedReading | None) -> Iterator[dict[str, Any]]:
    judged = word_stresses(detector, reading) if reading else []
    if trial.condition == OTHER_TEXT:
        passed = any(word.verdict == RIGHT for word in judged if len(word.syllables) > 1)
        yield {**_about(trial, trial.tokens[0], None), "verdict": RIGHT if passed else ""}
        return
    for token in trial.tokens:
        if reading is None or token.position not in reading.positions:
            yield {**_about(trial, token, None), "verdict": SKIPPED if reading else ""}
            continue
        index = reading.positions.index(token.position)
        word, frames = judged[index], detector.syllables.frames(reading.tracks, reading.words, index)
        hsmm = detector.syllables.hypotheses(frames).scores(detector.weights) if len(word.syllables) > 1 else [0]
        yield _about(trial, token, word.detected - 1) | {
            "verdict": word.verdict,
            "agrees": word.agrees,
            "confidence": word.confidence,
            "first_cue": word.cues[0] if word.cues else "",
            "hsmm_correct": int(np.argmax(hsmm)) == token.stress,
        }


def _about(trial: Trial, token: Token, detected: int | None) -> dict[str, Any]:
    utterance = token.recording.utterance
    return {
        **decision(token, detected),
        **_NOT_HEARD,
        "condition": trial.condition,
        "utterance": utterance.id,
        "speaker": token.speaker,
        "unseen_speaker": token.speaker_split == "test",
        "doubt": token.doubt,
        "rating": (utterance.labels.scores or {}).get("total"),
    }
