"""Stage 3: the three sets of pairs, with their recordings."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.errors import InritsuError
from ...utils.formats.audio import write_audio
from ...utils.learn.splits import sample
from ...utils.match.pairs import Pair, homograph_pairs, learner_pairs, shared_words
from ...utils.stress.alterations import realigned
from ...utils.stress.tokens import Token, tokens_of
from ...utils.workflow.job import Job, progress
from ..corpus.english import aligner_of
from ..corpus.recordings import write_recordings
from ..stress.altered import altered_copy
from ..stress.corpora import Roles, read_tokens, without_reserved
from .records import PairRecord, index_of, write_pairs


@dataclass(frozen=True, kw_only=True)
class Settings(Roles):
    shifted_words: int
    degraded_words: int


def main(job: Job) -> None:
    settings, aligner, tokens = job.settings(Settings), aligner_of(job), read_tokens(job)
    splitter = job.splitter
    words = [token for token in tokens if token.recording.corpus in settings.words]
    learners = [token for token in tokens if token.recording.corpus in settings.learners]
    seen = {token.id for token in without_reserved(job, tokens) if token.split in ("train", "dev")}
    natives = [t for t in tokens if t.recording.corpus not in settings.learners and t.id not in seen]
    pairs = [*homograph_pairs(words), *learner_pairs(learners, natives, splitter.seed)]

    made: dict[tuple[str, str], Token] = {}
    for model, take, degradation in progress(_to_shift(settings, words, splitter.seed), "resynthesis"):
        for resynthesis in ("kept", "moved"):
            if (key := (take.id, resynthesis + degradation)) not in made:
                copy = altered_copy(job, resynthesis + degradation, [take])
                audio = job.output("pairs").with_name("audio") / f"{len(made):05d}.wav"
                if take.heard:
                    write_audio(audio, copy.samples)
                stored = replace(copy.utterance, audio=str(audio), start=0.0, end=None, channel=None)
                (made[key],) = tokens_of(
                    [realigned(copy._replace(utterance=stored), take.recording, aligner)], splitter
                )
            pairs.append(Pair("shifted" + degradation, take.split, model, made[key], resynthesis == "kept"))
    if not pairs:
        raise InritsuError(
            "no_pairs", "no word was recorded twice. Give two speakers of the same words in stress.words."
        )
    recordings = {_name(token): token.recording for pair in pairs for token in (pair.model, pair.take)}
    renamed = [replace(r, utterance=replace(r.utterance, id=name)) for name, r in recordings.items()]
    write_recordings(index_of(job.output("pairs")), "pairs", renamed, aligner.track_settings)
    write_pairs(job.output("pairs"), map(_record, pairs))


def _to_shift(settings: Settings, words: list[Token], seed: int) -> list[tuple[Token, Token, str]]:
    """A model take, another speaker's take to resynthesise, and how to degrade that."""
    shared = shared_words(words, settings.shifted_words, seed)
    tests = [pair for pair in shared if pair[1].split == "test"]
    tests = sample(tests, settings.degraded_words, lambda pair: pair[1].id, seed)
    return [(*pair, "") for pair in shared] + [(*pair, f"+{name}") for pair in tests for name in TEST_CONDITIONS]


def _name(token: Token) -> str:
    return f"{token.recording.corpus}/{token.recording.utterance.id}"


def _record(pair: Pair) -> PairRecord:
    return PairRecord(
        id=pair.id,
        set=pair.set,
        split=pair.split,
        same=pair.same,
        word=pair.take.word.word,
        test_spelling=pair.take.word_split == "test",
        speaker=pair.take.speaker,
        model_corpus=pair.model.recording.corpus,
        takes=[(_name(token), token.position) for token in (pair.model, pair.take)],
    )
