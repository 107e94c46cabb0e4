"""Pairs of takes of one word, built so that stress alone parts the same pairs from the different ones."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..english.lexicon.native_stress import either_way
from ..english.text.grammar import shifts_stress
from ..learn.splits import fraction, sample
from ..stress.tokens import Token

SETS = ("homographs", "learners", "shifted")
_CONTROLS_PER_ERROR = 3


class Pair(NamedTuple):
    set: str
    split: str
    # The native model, and the take that is judged against it.
    model: Token
    take: Token
    same: bool

    @property
    def id(self) -> str:
        return f"{self.model.id} {self.take.id}"


def _by_word(tokens: Iterable[Token]) -> dict[tuple[str, int], list[Token]]:
    groups = defaultdict(list)
    for token in tokens:
        groups[token.word.word, len(token.word.syllables)].append(token)
    return groups


def homograph_pairs(words: Sequence[Token]) -> list[Pair]:
    """Every word that one speaker recorded twice by itself. Most same pairs are noun and verb too, as in "estimate"."""
    return [
        Pair("homographs", "test", first, second, first.stress == second.stress)
        for takes in _by_word(filter(_surely_labelled, words)).values()
        for first, second in itertools.combinations(_named_alike(takes), 2)
        if first.speaker == second.speaker
    ]


def _named_alike(takes: list[Token]) -> list[Token]:
    """Where files are named for their words, one that is named otherwise is listed under the wrong text."""
    return [take for take in takes if take.word.word in take.recording.utterance.id.lower()] or takes


def _surely_labelled(token: Token) -> bool:
    """The dictionary gives "proceeds" one stress, though its noun and verb differ; and one to "portmanteau"."""
    utterance, word = token.recording.utterance, token.word.word
    in_doubt = utterance.labels.stress is None and (shifts_stress(word) or either_way(word))
    return utterance.text.strip().lower() == word and not in_doubt


def learner_pairs(learners: Sequence[Token], natives: Sequence[Token], seed: int) -> list[Pair]:
    """Each word that most raters heard wrongly stressed, and controls that no rater did, against `natives`' takes.

    Controls come only from speakers who also made an error, and are the same word where one of
    them said it, so that neither a weak speaker nor a hard word gives the answer away.
    """
    models = {
        word: min(takes, key=lambda take: (len(take.recording.words) > 1, fraction(seed, take.id)))
        for word, takes in _by_word(token for token in natives if token.heard and token.split != "homograph").items()
    }
    pairs = []
    for split, speaker_splits in (("test", ("test",)), ("dev", ("train", "dev"))):
        pool = [
            (models[word], token)
            for word, takes in _by_word(t for t in learners if t.speaker_split in speaker_splits).items()
            for token in takes
            if word in models and models[word].stress == token.stress
        ]
        wrong = [(model, token) for model, token in pool if token.rejected]
        erring = {token.speaker for _, token in wrong}
        free = sample((p for p in pool if p[1].doubt == 0 and p[1].speaker in erring), None, lambda p: p[1].id, seed)
        for model, error in wrong:
            pairs.append(Pair("learners", split, model, error, False))
            free.sort(key=lambda p: (p[0] is not model, p[1].speaker != error.speaker))
            related = [p for p in free[:_CONTROLS_PER_ERROR] if p[0] is model or p[1].speaker == error.speaker]
            pairs += [Pair("learners", split, *control, True) for control in related]
            del free[: len(related)]
    return pairs


def shared_words(words: Sequence[Token], count: int, seed: int) -> list[tuple[Token, Token]]:
    """Unseen words that two speakers both said: at most `count` for each split and each second speaker."""
    groups = defaultdict(list)
    for takes in _by_word(token for token in words if token.split in ("dev", "test")).values():
        one_each = {token.speaker: token for token in takes}
        for first, second in itertools.permutations(one_each.values(), 2):
            if first.stress == second.stress:
                groups[second.split, second.speaker].append((first, second))
    return [pair for group in groups.values() for pair in sample(group, count, lambda p: p[0].id + p[1].id, seed)]
