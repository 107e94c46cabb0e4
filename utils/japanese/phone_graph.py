"""All the ways to say a sentence, as a network over the changes of phone that `transitions` scores.

A path has a reading for each word, a pause or none between words, and other speech inside any pause.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..hsmm.network import Network
from .kana import mora_phones
from .sentence import Choice, Reading, Sentence, Word
from .transitions import PAUSE

# What a state's frames sound like. The changes of phone are numbered on from these.
SONORANT, OBSTRUENT, CLOSURE, SILENCE, OTHER_SPEECH, FIRST_CHANGE = range(6)

# The network's stand-ins for the phones that it lacks, and the devoiced vowels.
_HEARD_AS = {"ty": ("ch",), "kw": ("k",), "gw": ("g",), "fy": ("hy",), "i": ("i", "I"), "u": ("u", "U")}
# エイ and エー are one sound to many speakers, and so are オウ and オー.
_ALSO_AFTER = {("e", "i"): "e", ("e", "e"): "i", ("o", "u"): "o", ("o", "o"): "u"}
_STOPS = frozenset("k ky kw t ty p py ts ch b by d dy g gy gw".split())
_FRICATIVES = frozenset("s sh h hy f fy z j v".split())

# Log weights of a pause: after punctuation, before a content word, and before a particle or an ending.
_AT_MARK, _AT_WORD, _AT_ENDING = 0.0, -2.0, -12.0
_OTHER_SPEECH_OUTSIDE, _OTHER_SPEECH_INSIDE = -12.0, -25.0
# Even a phone that was said costs about this much, which would favour the shorter of two readings.
_PER_PHONE, _READING_WEIGHT = 2.0, 2.0
# In frames, besides that of the change into it.
_LEAST_PHONE, _LEAST_PAUSE, _LEAST_OTHER_SPEECH = 2, 6, 30
# The network's peak for a change can last two frames or three.
_CHANGE_LINGERS = -0.7


class Step(NamedTuple):
    """What entering a node means. The node is a change of phone, or other speech."""

    # A phone, PAUSE, or "" for other speech.
    phone: str
    # The choice and its reading, on a reading's first phone.
    pick: tuple[int, int] | None = None


class _Phone(NamedTuple):
    node: int
    name: str
    heard_as: tuple[str, ...]


class PhoneGraph:
    def __init__(self, sentence: Sentence) -> None:
        self.network = Network()
        self.steps: dict[int, Step] = {}
        # For each density from FIRST_CHANGE on: what the phones before and after may be heard as.
        self.changes: dict[tuple[tuple[str, ...], tuple[str, ...]], int] = {}
        opening = self._pause(1, _OTHER_SPEECH_OUTSIDE, starts=True)
        self.network.link(None, opening.node)
        ends, before = [opening], None
        for number, choice in _slots(sentence):
            if before:
                ends = [*ends, self._pause_after(ends, _pause_weight(before, choice.readings[0].words[0]))]
            best = max(reading.score for reading in choice.readings)
            ends = [
                self._reading(
                    ends, reading, _READING_WEIGHT * (reading.score - best), None if number is None else (number, pick)
                )
                for pick, reading in enumerate(choice.readings)
            ]
            before = choice.readings[0].words[-1]
        closing = self._pause(1, _OTHER_SPEECH_OUTSIDE, finishes=True)
        self.network.link(closing.node, None)
        for end in ends:
            self._change(end, closing, 0.0, Step(PAUSE))

    def _reading(self, ends: list[_Phone], reading: Reading, weight: float, pick: tuple[int, int] | None) -> _Phone:
        for name in (phone for phones in mora_phones(reading.moras) for phone in phones):
            also = dict.fromkeys(_ALSO_AFTER[end.name, name] for end in ends if (end.name, name) in _ALSO_AFTER)
            phone = _Phone(self._held(_sound_of(name), _LEAST_PHONE), name, (*_HEARD_AS.get(name, (name,)), *also))
            for end in ends:
                self._change(end, phone, weight + _PER_PHONE, Step(name, pick))
            ends, weight, pick = [phone], 0.0, None
        return ends[0]

    def _pause_after(self, ends: Sequence[_Phone], weight: float) -> _Phone:
        pause = self._pause(_LEAST_PAUSE, _OTHER_SPEECH_INSIDE)
        for end in ends:
            self._change(end, pause, weight, Step(PAUSE))
        # The network often hears across a short pause, as if the next phone came straight after the last.
        return pause._replace(heard_as=(PAUSE, *dict.fromkeys(sound for end in ends for sound in end.heard_as)))

    def _pause(self, least: int, other_weight: float, *, starts: bool = False, finishes: bool = False) -> _Phone:
        pause, other = self._held(SILENCE, least), self._held(OTHER_SPEECH, _LEAST_OTHER_SPEECH)
        self.steps[other] = Step("")
        self.network.link(pause, other, other_weight)
        self.network.link(other, pause)
        if starts:
            self.network.link(None, other, other_weight)
        if finishes:
            self.network.link(other, None)
        return _Phone(pause, PAUSE, (PAUSE,))

    def _held(self, density: int, least: int) -> int:
        return self.network.add([density] * least, [0.0] * least, [0.0] * least)

    def _change(self, before: _Phone, after: _Phone, weight: float, step: Step) -> None:
        density = self.changes.setdefault((before.heard_as, after.heard_as), FIRST_CHANGE + len(self.changes))
        node = self.network.add([density], [_CHANGE_LINGERS], [0.0])
        self.steps[node] = step
        self.network.link(before.node, node, weight)
        self.network.link(node, after.node)


def _slots(sentence: Sentence) -> list[tuple[int | None, Choice]]:
    """The sentence's choices with their numbers, and each other word as a choice of one."""
    open_at = {choice.first: (number, choice) for number, choice in enumerate(sentence.choices)}
    slots: list[tuple[int | None, Choice]] = []
    index = 0
    while index < len(sentence.words):
        stop = index + 1
        # A given reading can leave ー at the start of a word, and it has no sound without the word before.
        while stop < len(sentence.words) and sentence.words[stop].moras[0] == "ー":
            stop += 1
        slots.append(open_at.get(index) or (None, Choice(index, stop, (Reading(sentence.words[index:stop], 0.0),))))
        index = slots[-1][1].stop
    return slots


def _pause_weight(before: Word, word: Word) -> float:
    if before.mark or before.sign:
        return _AT_MARK
    bound = word.pos in ("助詞", "助動詞") or word.kind == "接尾" or "ッ" in (before.moras[-1], word.moras[0])
    return _AT_ENDING if bound else _AT_WORD


def _sound_of(phone: str) -> int:
    if phone == "cl":
        return CLOSURE
    return OBSTRUENT if phone in _STOPS | _FRICATIVES else SONORANT
