"""Stage 3: the three sets of pairs, with their recordings."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.english.recording import Recording
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import read_jsonl
from ...utils.learn.splits import Splitter, sample
from ...utils.match.pairs import Pair, homograph_pairs, learner_pairs, shared_words
from ...utils.stress.tokens import Token, tokens_of
from ...utils.workflow.job import Job, progress, run_job
from ..corpus.align import listener_of
from ..corpus.alter import altered_copy
from ..corpus.recordings import read_recordings, write_recordings
from ..stress.corpora import read_tokens


def main(job: Job) -> None:
    settings, listener, tokens = job.settings, listener_of(job.settings), read_tokens(job)
    splitter = Splitter(**settings["split"])
    words = [token for token in tokens if token.recording.corpus in settings["words"]]
    learners = [token for token in tokens if token.recording.corpus in settings["learners"]]
    natives = [token for token in tokens if token.recording.corpus not in settings["learners"]]
    pairs = [*homograph_pairs(words), *learner_pairs(learners, natives, splitter.seed)]
    shared = shared_words(words, settings["shifted_words"], splitter.seed)
    tests = sample(
        (pair for pair in shared if pair[1].split == "test"),
        settings["degraded_words"],
        lambda pair: pair[1].id,
        splitter.seed,
    )
    work = [(*pair, "") for pair in shared] + [(*pair, f"+{name}") for pair in tests for name in TEST_CONDITIONS]
    for model, take, degradation in progress(work, "resynthesis"):
        for condition in ("kept", "moved"):
            (copy,) = tokens_of([altered_copy(job, listener, condition + degradation, [take])], splitter)
            pairs.append(Pair("shifted" + degradation, take.split, model, copy, condition == "kept"))
    if not pairs:
        raise InritsuError(
            "no_pairs", "no word was recorded twice. Give two speakers of the same words in stress.words."
        )
    recordings = {_name(token): token.recording for pair in pairs for token in (pair.model, pair.take)}
    renamed = [replace(r, utterance=replace(r.utterance, id=name)) for name, r in recordings.items()]
    write_recordings(job.output("pairs").with_name("index.json"), "pairs", renamed, listener.track_settings)
    write_jsonl(job.output("pairs"), map(_record, pairs))


def read_pairs(path: Path) -> tuple[list[dict[str, Any]], dict[str, Recording]]:
    """The pairs' records, and the recordings that their `takes` name."""
    return read_jsonl(path), {r.utterance.id: r for r in read_recordings([path.with_name("index.json")])}


def places(pair: dict[str, Any], recordings: dict[str, Recording]) -> list[Any]:
    """The detectors' arguments for each take; none if either recording failed."""
    found = [(recordings[name].tracks, recordings[name].words, position) for name, position in pair["takes"]]
    return found if all(tracks for tracks, _, _ in found) else []


def _name(token: Token) -> str:
    return f"{token.recording.corpus}/{token.recording.utterance.id}"


def _record(pair: Pair) -> dict[str, Any]:
    about = {"id": pair.id, "set": pair.set, "split": pair.split, "same": pair.same, "word": pair.take.word.word}
    takes = [[_name(token), token.position] for token in (pair.model, pair.take)]
    return {**about, "speaker": pair.take.speaker, "model_corpus": pair.model.recording.corpus, "takes": takes}


if __name__ == "__main__":
    run_job(main)
