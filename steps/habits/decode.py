"""Stage 5: each cue's score for each hypothesis of each word, for one shard of the real and planted speakers.

The recordings are followed and aligned as `inritsu habits` does it.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.errors import InritsuError
from ...utils.habits.model import HabitsModel
from ...utils.habits.profile import ScoredWord
from ...utils.habits.vowel_models import VowelModels
from ...utils.stress.alterations import PLANTED_CUES
from ...utils.workflow.job import Job, progress
from ..api.reading import Listener, listener_for
from ..corpus.english import lexicon_of
from ..stress.altered import to_alter, trial_of
from ..stress.corpora import expected_in, read_tokens
from .scores import About, ScoredSpeaker, write_scores
from .second_pitch import SecondPitch
from .speakers import NATIVES, PLANTED, Speaker, SpeakerSettings, read_speakers
from .train import read_held_out


@dataclass(frozen=True)
class Planted:
    speakers: int
    words: int
    degraded_speakers: int


@dataclass(frozen=True, kw_only=True)
class Settings(SpeakerSettings):
    planted: Planted
    shards: int


@dataclass(frozen=True)
class _Scorer:
    job: Job
    listener: Listener
    lexicon: Lexicon
    second: SecondPitch

    def scored(self, speaker: Speaker, condition: str, vowels: VowelModels) -> ScoredSpeaker:
        found, retracked, heard = {}, {}, [token for token in speaker.tokens if token.heard]
        in_order = sorted(heard, key=lambda token: token.recording.utterance.id)
        for _, group in itertools.groupby(in_order, lambda token: token.recording.utterance.id):
            samples, tokens = trial_of(self.job, condition, list(group))
            entries = expected_in(self.lexicon, tokens[0].recording)
            try:
                # A label counts the syllables of stage 3's alignment.
                lengths = {token.position: len(token.word.syllables) for token in tokens}
                reading, _ = self.listener.follow(self.listener.hear(samples), entries, lengths)
            except InritsuError:
                continue
            for token in (token for token in tokens if token.position in reading.positions):
                place = reading.words, reading.positions.index(token.position)
                if len(reading.words[place[1]].syllables) != lengths[token.position]:
                    continue
                found[token.id] = ScoredWord(vowels.cue_scores(reading.tracks, *place), token.stress)
                if not condition and self.second.has(token):
                    retracked[token.id] = ScoredWord(vowels.cue_scores(self.second.tracks(token), *place), token.stress)
        isolated = 2 * sum(len(token.recording.words) == 1 for token in heard) > len(heard)
        words = {token.id + condition: found[token.id] for token in heard if token.id in found}
        return ScoredSpeaker(About(speaker.name, speaker.group, isolated, condition, speaker.split), words, retracked)


def main(job: Job) -> None:
    settings, model, held_out = (
        job.settings(Settings),
        HabitsModel.load(job.input("model")),
        read_held_out(job.input("held_out")),
    )
    scorer = _Scorer(job, listener_for(model.features), lexicon_of(job), SecondPitch(job.input("pitch")))
    everyone = [*((speaker, "") for speaker in read_speakers(job)), *_planted_speakers(job, settings)]
    scored = []
    for speaker, condition in progress(_shard(everyone, int(job.wildcards["part"]), settings.shards), "speakers"):
        # A native norm from a voice that the models learnt would be out of any user's reach.
        vowels = held_out.get(speaker.tokens[0].speaker, model.vowels) if speaker.group in NATIVES else model.vowels
        scored.append(scorer.scored(speaker, condition, vowels))
    write_scores(job.output("scores"), [speaker for speaker in scored if speaker.words])


def _shard(everyone: Sequence[tuple[Speaker, str]], part: int, parts: int) -> list[tuple[Speaker, str]]:
    return sorted(everyone, key=lambda pair: -len(pair[0].tokens))[part::parts]


def _planted_speakers(job: Job, settings: Settings) -> Iterator[tuple[Speaker, str]]:
    """No two planted speakers of one cue share a recording."""
    planted, tokens, size = settings.planted, read_tokens(job), settings.planted.words
    counts = dict.fromkeys(PLANTED_CUES, planted.speakers)
    counts |= {f"{cue}+{name}": planted.degraded_speakers for cue in PLANTED_CUES for name in TEST_CONDITIONS}
    for corpus, (condition, count) in itertools.product(settings.words, counts.items()):
        own = (token for token in tokens if token.recording.corpus == corpus)
        pool = [token for group in to_alter(own, count * size, job.seed) for token in group]
        for number in range(min(count, len(pool) // size)):
            chosen = pool[number * size : (number + 1) * size]
            yield Speaker(f"{corpus}/{condition}-{number + 1}", PLANTED, corpus, chosen), condition
