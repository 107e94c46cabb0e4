"""What stage 6 tests: each test recording as it is, and some of them altered or under another's text."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.english.alignment.recording import Recording
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.english.text.grammar import NOUN, VERB
from ...utils.learn.splits import sample
from ...utils.stress.alterations import BY_PSOLA, PLANTED_CUES
from ...utils.stress.tokens import Token, known_stresses, speaker_split_of, tokens_of
from ...utils.workflow.job import Job
from .altered import to_alter
from .corpora import Roles, expected_in, labelled_recordings

# The split of the nouns and verbs that their sentence settles.
SENTENCE_PAIRS = "sentence_pairs"
# Conditions.
OTHER_TEXT, IN_A_ROOM, SPOKEN_MOVED, SPOKEN_KEPT = "other-text", "room", "spoken-moved", "spoken-kept"
MOVED_BY_PSOLA, KEPT_BY_PSOLA, LEVEL_BY_PSOLA = (name + BY_PSOLA for name in ("moved", "kept", "level"))
# Other corpora's utterances are long, so fewer of them are altered. So are fewer words for each lesser condition.
_SENTENCE_SHARE, _LESSER_SHARE = 1 / 2, 1 / 3


@dataclass(frozen=True, kw_only=True)
class _Settings(Roles):
    altered_words: int


class Trial(NamedTuple):
    condition: str
    text: str
    # Of one recording.
    tokens: list[Token]


def trials(job: Job, lexicon: Lexicon) -> list[Trial]:
    settings, found = job.settings(_Settings), []
    for corpus, group in itertools.groupby(labelled_recordings(job), lambda recording: recording.corpus):
        recordings, role = list(group), settings.role_of(corpus)
        tokens = tokens_of(recordings, job.splitter, settings.split_by_speaker)
        if role == "readers":
            tested = (
                r for r in recordings if r.tracks and speaker_split_of(r, job.splitter, settings.readers) == "test"
            )
            tokens += [token for recording in tested for token in _sentence_pairs(recording, lexicon)]
        found += _of_corpus(tokens, role, settings.altered_words, job.seed)
    return found


def _sentence_pairs(recording: Recording, lexicon: Lexicon) -> Iterator[Token]:
    """No model learns from a spelling with two stresses, so a native's sentence that settles one is a test."""
    entries, known = expected_in(lexicon, recording), known_stresses(recording)
    for position, (word, entry) in enumerate(zip(recording.words, entries, strict=True)):
        if entry.settled_by in (NOUN, VERB) and known[position] is None and len(word.expected) > 1:
            yield Token(recording, position, int(entry.settled_by == VERB), SENTENCE_PAIRS, None, 0.0)


def _of_corpus(tokens: Sequence[Token], role: str, count: int, seed: int) -> list[Trial]:
    groups = defaultdict(list)
    for token in tokens:
        if token.split in ("test", "homograph", SENTENCE_PAIRS) or token.speaker_split == "test":
            groups[token.recording.utterance.id].append(token)
    plain = [Trial("", group[0].recording.utterance.text, group) for group in groups.values()]
    if role == "words":
        counts = dict.fromkeys((MOVED_BY_PSOLA, KEPT_BY_PSOLA, *TEST_CONDITIONS), count)
        lesser = ("moved", LEVEL_BY_PSOLA, *(cue + BY_PSOLA for cue in PLANTED_CUES))
        counts |= dict.fromkeys(lesser, max(int(count * _LESSER_SHARE), 1))
    else:
        count = int(count * _SENTENCE_SHARE)
        counts = {} if role == "sentences" else {MOVED_BY_PSOLA: count}
    some = sample(plain, count, lambda trial: trial.tokens[0].id, seed)
    found = [Trial(OTHER_TEXT, some[k - 1].text, t.tokens) for k, t in enumerate(some) if some[k - 1].text != t.text]
    found += [trial._replace(condition=IN_A_ROOM) for trial in some if role in ("readers", "home")]
    for condition, size in counts.items():
        found += [Trial(condition, group[0].recording.utterance.text, group) for group in to_alter(tokens, size, seed)]
    return plain + found
