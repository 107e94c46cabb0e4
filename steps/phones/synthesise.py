"""Stage 3: a Piper voice says the corpora's sentences with wrong phones, to train on or to test with."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...utils.english.alignment.recording import ForcedAligner
from ...utils.english.lexicon.lookup import Entry, Lexicon
from ...utils.english.lexicon.swaps import Swap, usual_swaps
from ...utils.english.phones import CONSONANTS, VOWELS, Pronunciation, bare, is_vowel
from ...utils.english.piper import PiperVoice, voice_files
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import write_audio
from ...utils.formats.text import read_jsonl
from ...utils.gop.human_ratings import WordRating
from ...utils.learn.splits import generator, one_of, sample
from ...utils.phones.clips import Clip, write_clips
from ...utils.phones.labels import clip_of
from ...utils.workflow.job import Job, progress
from ..corpus.english import aligner_of
from ..corpus.settings import Speaking
from .corpora import name_of, read_splits
from .download import VOICES_SETTING

_LONGEST_WORDS = 10
# In a test sentence, every third word has an error.
_WORDS_PER_ERROR = 3
# In a training sentence, the share of the words that get each change.
_CHANGES = {"none": 0.45, "usual": 0.4, "any": 0.09, "dropped": 0.03, "vowel_added": 0.03}
# A slower tape makes a lower and larger voice of the same speaker.
_TAPE_SPEEDS = (0.76, 1.06)


class Pair(NamedTuple):
    """A sentence said rightly, and again with the swaps. The audio lies beside the list."""

    name: str
    words: list[str]
    phones: list[Pronunciation]
    swaps: dict[int, Swap]

    def audio(self, listing: Path, take: str) -> Path:
        return listing.with_name(f"{self.name}-{take}.wav")


def main(job: Job) -> None:
    settings, aligner = job.settings(Speaking), aligner_of(job)
    voice = PiperVoice(*voice_files(settings.source, settings.voice, VOICES_SETTING), job.seed)
    sentences = progress(_sentences(job, settings, aligner.lexicon), "synthesis")
    rng = generator(job.seed, settings.voice, settings.purpose)
    if settings.purpose == "train":
        write_clips(job.output("speech"), _training_clips(f"piper/{settings.voice}", voice, aligner, sentences, rng))
    else:
        pairs = [
            _spoken_pair(job.output("speech"), f"{k:04d}", voice, entries, rng) for k, entries in enumerate(sentences)
        ]
        write_jsonl(job.output("speech"), (pair._asdict() for pair in pairs))


def read_pairs(listing: Path) -> Iterator[Pair]:
    for row in read_jsonl(listing):
        swaps = {int(position): Swap(*swap) for position, swap in row["swaps"].items()}
        yield Pair(row["name"], row["words"], list(map(tuple, row["phones"])), swaps)


def _sentences(job: Job, settings: Speaking, lexicon: Lexicon) -> list[list[Entry]]:
    """The starts of sentences of the same split, so that the network has not heard a test's words in that order."""
    recordings = [r for index in job.inputs["corpora"] for r in read_splits(job, index)[settings.purpose]]
    starts = (r.words[:_LONGEST_WORDS] for r in sample(recordings, None, name_of, settings.voice))
    texts = dict.fromkeys(
        tuple(w.word for w in words) for words in starts if len(words) > 2 and not any(w.guessed for w in words)
    )
    return [
        [lexicon.with_other_accents(lexicon.entry(word)) for word in text] for text in list(texts)[: settings.sentences]
    ]


def _training_clips(
    speaker: str, voice: PiperVoice, aligner: ForcedAligner, sentences: Iterator[list[Entry]], rng: np.random.Generator
) -> Iterator[Clip]:
    for entries in sentences:
        words, tape = [_changed(entry, rng) for entry in entries], rng.uniform(*_TAPE_SPEEDS)
        samples = voice.speak(words, tape * rng.uniform(0.9, 1.15))
        # Sphinx aligns the voice as it is, and the times then follow the tape.
        with suppress(InritsuError):
            _, aligned = aligner.hear(
                samples, [Entry(e.word, (phones,)) for e, phones in zip(entries, words, strict=True)]
            )
            yield clip_of(speaker, samples, aligned, [WordRating()] * len(words), commonwealth=False).at_speed(tape)


def _changed(entry: Entry, rng: np.random.Generator) -> Pronunciation:
    phones, change = entry.pronunciations[0], rng.choice(list(_CHANGES), p=list(_CHANGES.values()))
    place = int(rng.integers(len(phones)))
    if change == "usual" and (swaps := list(usual_swaps(phones, entry))):
        return one_of(swaps, rng).applied_to(phones)
    if change == "any" and not phones[place].endswith("0"):
        rival = str(rng.choice(sorted(VOWELS if is_vowel(phones[place]) else CONSONANTS)))
        return Swap(place, rival + phones[place].removeprefix(bare(phones[place]))).applied_to(phones)
    if change == "dropped" and not is_vowel(phones[place]) and len(phones) > 1:
        return phones[:place] + phones[place + 1 :]
    if change == "vowel_added" and not any(map(is_vowel, phones[place : place + 2])):
        return (*phones[: place + 1], "AH0", *phones[place + 1 :])
    return phones


def _spoken_pair(
    listing: Path, name: str, voice: PiperVoice, entries: Sequence[Entry], rng: np.random.Generator
) -> Pair:
    right, swaps = [entry.pronunciations[0] for entry in entries], {}
    for position in range(int(rng.integers(_WORDS_PER_ERROR)), len(entries), _WORDS_PER_ERROR):
        if choices := list(usual_swaps(right[position], entries[position])):
            swaps[position] = one_of(choices, rng)
    pair = Pair(name, [entry.word for entry in entries], right, swaps)
    wrong = [swaps[k].applied_to(phones) if k in swaps else phones for k, phones in enumerate(right)]
    for take, words in (("right", right), ("wrong", wrong)):
        write_audio(pair.audio(listing, take), voice.speak(words))
    return pair
