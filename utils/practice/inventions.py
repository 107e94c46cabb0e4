"""What Whisper writes and nobody said: a sentence for a noise, or the same few words for ever."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

from .transcript import SURE_WORD

# Above this probability of no speech, the words must bear themselves out. Noises had 0.54 and more.
_NO_SPEECH = 0.5
_LEAST_TURNS = 3


def is_invented(no_speech: float, probabilities: Sequence[float]) -> bool:
    """Real speech, such as a list of digits, may be doubted too. But an invention's first word is a mere guess."""
    return not probabilities or (no_speech > _NO_SPEECH and min(probabilities[0], fmean(probabilities)) < SURE_WORD)


def length_before_loop(tokens: Sequence[int]) -> int:
    """For a transcript that never ended: how many tokens run up to its loop's second turn, or 0 if it has no loop."""
    lengths = []
    for period in range(1, len(tokens) // _LEAST_TURNS + 1):
        length = len(tokens)
        while length > period and tokens[length - 1] == tokens[length - 1 - period]:
            length -= 1
        if len(tokens) - length >= (_LEAST_TURNS - 1) * period:
            lengths.append(length)
    return min(lengths, default=0)
