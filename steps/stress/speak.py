"""Stage 3: a Piper voice says the natives' phrases and words, with many of their stresses moved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from ...utils.english.phones import syllable_count
from ...utils.english.piper import PiperVoice, voice_files
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import write_audio
from ...utils.formats.text import read_jsonl
from ...utils.learn.splits import generator, one_of, sample
from ...utils.stress.respelling import with_stress_moved
from ...utils.stress.tokens import tokens_of
from ...utils.workflow.job import Job, progress
from ..corpus.recordings import read_recordings
from ..corpus.settings import Speaking

# A phrase has up to so many words on each side of the one that it was chosen for.
_REACH = 2
_MOVED_SHARE = 0.6


@dataclass(frozen=True)
class Spoken:
    voice: str
    audio: str
    words: list[str]
    # For each word, its number of syllables as said, and the stressed one from 0: None where it is not to be used.
    syllables: list[int]
    stresses: list[int | None]
    moved: list[bool]

    @property
    def name(self) -> str:
        return f"piper/{self.voice}/{Path(self.audio).stem}"


def main(job: Job) -> None:
    settings, listing = job.settings(Speaking), job.output("speech")
    voice = PiperVoice(*voice_files(settings.source, settings.voice, "stress.piper.source"), job.seed)
    tokens = tokens_of(read_recordings(job.inputs["corpora"]), job.splitter)
    tokens = [token for token in tokens if token.heard and token.word_split == settings.purpose]
    known = {(token.recording.utterance.id, token.position): token.stress for token in tokens}
    spellings = {token.word.word: token for token in sample(tokens, None, lambda token: token.id, settings.voice)}
    rng, rows = generator(job.seed, settings.voice, settings.purpose), []
    chosen = sample(spellings.values(), settings.sentences, lambda token: token.word.word, settings.voice)
    for number, token in enumerate(progress(chosen, "synthesis")):
        source = token.recording
        places = range(max(token.position - _REACH, 0), min(token.position + _REACH + 1, len(source.words)))
        words = [source.words[place] for place in places]
        said, stresses = [word.phones for word in words], [known.get((source.utterance.id, k)) for k in places]
        moved = [stress is not None and rng.random() < _MOVED_SHARE for stress in stresses]
        for k in (k for k in range(len(words)) if moved[k]):
            stresses[k] = new = one_of([s for s in range(syllable_count(said[k])) if s != stresses[k]], rng)
            said[k] = with_stress_moved(words[k].word, said[k], new, rng)
        audio = listing.with_name(f"{number:04d}.wav")
        write_audio(audio, voice.speak(said, rng.uniform(0.9, 1.35)))
        syllables = list(map(syllable_count, said))
        rows.append(asdict(Spoken(settings.voice, str(audio), [w.word for w in words], syllables, stresses, moved)))
    write_jsonl(listing, rows)


def read_spoken(listings: Iterable[Path]) -> Iterator[Spoken]:
    return (Spoken(**row) for listing in listings for row in read_jsonl(listing))
