"""Stage 3: a Piper voice says the natives' sentences with wrong phones, and some of them rightly."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from pathlib import Path

from ...utils.english.alignment.recording import Recording
from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.piper import PiperVoice, voice_files
from ...utils.english.text.tokens import WrittenWord
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import write_audio
from ...utils.formats.text import read_jsonl
from ...utils.formats.utterance import Utterance
from ...utils.gop.cases import SYNTHETIC, Case, PlantedPhone, Truth, some
from ...utils.gop.human_ratings import HumanRatings
from ...utils.gop.spoken_errors import FAULTS, mispronounced
from ...utils.learn.splits import generator
from ...utils.workflow.job import Job, progress
from ..corpus.english import lexicon_of
from ..corpus.settings import Speaking
from .corpora import read_splits

SPOKEN_RIGHT, SPOKEN_WRONG = "spoken", "spoken.wrong"
_LONGEST_WORDS, _RIGHT_SHARE, _WRONG_WORD_SHARE = 7, 0.25, 0.45


def main(job: Job) -> None:
    """To train on, a sentence has several errors of any kind. To test with, it has one that learners often make."""
    settings, lexicon, listing = job.settings(Speaking), lexicon_of(job), job.output("speech")
    voice = PiperVoice(*voice_files(settings.source, settings.voice, "gop.piper.source"), job.seed)
    sentences = [case for case in read_splits(job)[settings.purpose].natives if len(case.words) > 2]
    rng, training, rows = generator(job.seed, settings.voice, settings.purpose), settings.purpose == "train", []
    # Each training voice says other sentences.
    sentences = some(sentences, len(sentences), settings.voice if training else "piper")
    texts = dict.fromkeys(tuple(case.words[:_LONGEST_WORDS]) for case in sentences)
    for number, text in enumerate(progress(list(texts)[: settings.sentences], "synthesis")):
        entries = expected_words(lexicon, list(map(WrittenWord, text)))
        said, right = [entry.pronunciations[0] for entry in entries], rng.random() < _RIGHT_SHARE
        errors: list[PlantedPhone] = []
        for position in [] if right else rng.permutation(len(text)).tolist():
            fault = str(rng.choice(list(FAULTS), p=list(FAULTS.values()))) if training else "usual"
            wanted = not errors or (training and rng.random() < _WRONG_WORD_SHARE)
            if wanted and (found := mispronounced(entries, position, fault, rng)):
                said[position] = found[0]
                errors.append(found[1])
        write_audio(_audio(listing, number), voice.speak(said, rng.uniform(0.9, 1.2) if training else 1.0))
        name, kind = f"piper/{settings.voice}", SPOKEN_WRONG if errors else SPOKEN_RIGHT
        ratings = HumanRatings.perfect(len(text))
        truth = Truth(f"{name}/{settings.purpose}{number}", kind, name, True, list(text), ratings, tuple(errors))
        rows.append(asdict(truth))
    write_jsonl(listing, rows)


def read_spoken(listings: Iterable[Path]) -> Iterator[Case]:
    for listing in listings:
        for number, truth in enumerate(map(Truth.from_json, read_jsonl(listing))):
            audio = str(_audio(listing, number).absolute())
            utterance = Utterance(truth.id, audio, " ".join(truth.words), truth.speaker)
            yield Case(replace(truth, origin=SYNTHETIC), Recording(utterance, [], None))


def _audio(listing: Path, number: int) -> Path:
    return listing.with_name(f"{number:04d}.wav")
