"""`--corrected` on held-out speech: judged again by Inritsu, and measured by Praat."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...utils.accent.probes import Homophones
from ...utils.english.phones import is_vowel
from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE, read_utterance, write_audio
from ...utils.formats.utterance import Utterance
from ...utils.learn.splits import generator, one_of
from ...utils.verdicts import RIGHT, WRONG
from ..api.accent import accent, labeller_of, prepare
from ..api.common import CorrectedResult, Correction
from ..api.corrected import corrected
from ..api.score import score
from ..api.stress import stress
from .common import Figure, held_out, rate

_PITCH_SCRIPT = """Read from file: "take.wav"
To Pitch: 0.005, 60, 700
count = Get number of frames
for frame to count
    time = Get time from frame number: frame
    hertz = Get value in frame: frame, "Hertz"
    appendInfoLine: time, " ", if hertz = undefined then 0 else hertz fi
endfor
"""
# Praat must find a fall of so many semitones after a nucleus, and none in a flat phrase.
_FALL = 2.0
# A click is a leap between samples, near a join, so many times the largest that the original has there.
_CLICK = 2.0
# Under this, the raters' rubric has a third of a word's phones wrong, or more.
_CLEAR_WORD = 4


class Trial(NamedTuple):
    right: bool
    # None where Praat finds no pitch to compare.
    pitch: bool | None
    click: bool
    longer: bool | None = None
    score_change: float | None = None


def corrections(corpora: str, split: str = "test", count: int = 40) -> Iterator[Figure]:
    if not shutil.which("praat"):
        raise InritsuError("missing_package", "this needs Praat on the PATH. Install it (apt install praat).")
    for name, trials in TRIALS.items():
        yield from figures(name, list(islice(trials(corpora, split), count)))


def figures(name: str, trials: Sequence[Trial]) -> Iterator[Figure]:
    yield rate(f"{name}: then judged right", [trial.right for trial in trials])
    yield rate(f"{name}: Praat finds the pitch moved", [t.pitch for t in trials if t.pitch is not None])
    yield rate(f"{name}: a click at a join", [trial.click for trial in trials])
    if longer := [trial.longer for trial in trials if trial.longer is not None]:
        yield rate(f"{name}: Praat finds the new stress voiced for longer than the old", longer)
    if changes := [trial.score_change for trial in trials if trial.score_change is not None]:
        yield Figure(f"{name}: mean change of the word's phone scores", float(np.mean(changes)), len(changes))


def _learners_errors(*, clear: bool) -> Callable[[str, str], Iterator[Trial]]:
    """Words whose stress two raters or more objected to. Many have other sounds too, which no edit of prosody fixes."""

    def trials(corpora: str, split: str) -> Iterator[Trial]:
        for u in held_out(corpora, "speechocean762", split, by_speaker=True):
            rated = enumerate(zip(u.labels.stress_doubt or (), (u.labels.word_scores or {})["accuracy"], strict=True))
            if wrong := [k for k, (doubt, sounds) in rated if doubt >= 0.4 and (sounds >= _CLEAR_WORD) == clear]:
                yield from _stress_trials(read_utterance(u), u.text, wrong)

    return trials


def _marked_otherwise(corpus: str, *, by_speaker: bool) -> Callable[[str, str], Iterator[Trial]]:
    def trials(corpora: str, split: str) -> Iterator[Trial]:
        for u in held_out(corpora, corpus, split, by_speaker=by_speaker):
            with suppress(InritsuError):
                samples, rng = read_utterance(u), generator(u.id)
                words = stress((samples, RATE), u.text).words
                spelt = [w.word for w in words]
                fit = [k for k, w in enumerate(words) if len(w.expected) < len(w.syllables) and w.verdict == RIGHT]
                if fit and "".join((word := words[place := one_of(fit, rng)]).syllables) == word.word:
                    other = one_of([k for k in range(len(word.syllables)) if k + 1 not in word.expected], rng)
                    spelt[place] = "".join([*word.syllables[:other], "ˈ", *word.syllables[other:]])
                    yield from _stress_trials(samples, " ".join(spelt), [place])

    return trials


def _stress_trials(samples: np.ndarray, text: str, places: Sequence[int]) -> Iterator[Trial]:
    try:
        found = stress((samples, RATE), text)
    except InritsuError:
        return
    fixed = corrected(found)
    for own in (own for own in fixed.corrections if own.position in places):
        before, after = (score(audio, text).words[own.position] for audio in ((samples, RATE), fixed.audio))
        word, vowels = found.words[own.position], [(p.start, p.end) for p in after.phones if is_vowel(p.phone)]
        if len(vowels) != len(word.syllables):
            yield Trial(False, None, has_click(samples, fixed, own))
            continue
        rival = word.detected if word.detected != word.wanted else word.wanted % len(vowels) + 1
        new, old = praat_pitches(fixed.audio[0], [vowels[word.wanted - 1], vowels[rival - 1]])
        change = np.mean([p.score for p in after.phones]) - np.mean([p.score for p in before.phones])
        higher = bool(np.median(new) > np.median(old)) if len(new) and len(old) else None
        yield Trial(own.verdict == RIGHT, higher, has_click(samples, fixed, own), len(new) > len(old), float(change))


def _homophones(corpora: str, split: str) -> Iterator[Trial]:
    labeller = labeller_of(None, None)
    homophones = Homophones(labeller.text.dictionary)
    for u in held_out(corpora, "tofugu", split, by_speaker=False):
        if u.labels.accent is not None:
            word = labeller.text.read(u.text, u.labels.reading)
            if other := homophones.of(word, int(u.labels.accent) % len(word.moras), generator(u.id)):
                yield from _accent_trials(u, "".join(own.surface for own in other.words), "".join(other.moras))


def _departures(corpora: str, split: str) -> Iterator[Trial]:
    """Speakers of another dialect, whom the model has not learnt accents from."""
    for u in held_out(corpora, "common-voice-ja", None, by_speaker=True):
        if u.labels.dialect is not None and (generator(u.id).random() < 0.3) == (split == "dev"):
            yield from _accent_trials(u, u.text, None)


def _accent_trials(u: Utterance, text: str, reading: str | None) -> Iterator[Trial]:
    try:
        samples = read_utterance(u)
        fixed = corrected(found := accent((samples, RATE), text, reading=reading, check=True))
        speech = prepare(labeller_of(None, None), fixed.audio, text, reading).speech if fixed.corrections else None
    except InritsuError:
        return
    edges = np.cumsum([0, *(len(phrase.moras) for phrase in found.phrases)])
    for own in fixed.corrections:
        phrase = found.phrases[own.position]
        assert speech and phrase.expected and phrase.verdict == WRONG
        vowels = speech.alignment.timing.spans[edges[own.position] : edges[own.position + 1], 1:].tolist()
        levels = [float(np.median(pitch)) if len(pitch) else np.nan for pitch in praat_pitches(fixed.audio[0], vowels)]
        yield Trial(own.verdict == RIGHT, _has_type(levels, phrase.expected[0]), has_click(samples, fixed, own))


def _has_type(levels: Sequence[float], nucleus: int) -> bool | None:
    if not nucleus:
        heard = [level for level in levels if np.isfinite(level)]
        return all(a - b < _FALL for a, b in pairwise(heard)) if len(heard) > 1 else None
    after = [level for level in levels[nucleus:][:2] if np.isfinite(level)]
    return levels[nucleus - 1] - min(after) >= _FALL if after and np.isfinite(levels[nucleus - 1]) else None


def praat_pitches(samples: np.ndarray, spans: Iterable[Sequence[float]]) -> list[np.ndarray]:
    """The semitones of each span's voiced frames."""
    with tempfile.TemporaryDirectory() as folder:
        write_audio(Path(folder, "take.wav"), samples)
        (script := Path(folder, "pitch.praat")).write_text(_PITCH_SCRIPT)
        printed = subprocess.run(["praat", "--run", script], capture_output=True, text=True, check=True).stdout
    times, hertz = np.array(printed.split(), float).reshape(-1, 2).T
    return [12 * np.log2(hertz[(start <= times) & (times < end) & (hertz > 0)]) for start, end in spans]


def has_click(samples: np.ndarray, fixed: CorrectedResult, own: Correction) -> bool:
    def leap(signal: np.ndarray, start: float, end: float) -> float:
        return float(np.abs(np.diff(signal[max(round(start * RATE), 0) : max(round(end * RATE), 0)], 2)).max(initial=0))

    floor, new = 0.005 * np.abs(samples).max(), fixed.audio[0]
    joins = (
        (leap(new, own.new_start - 0.045, own.new_start - 0.015), leap(samples, own.start - 0.06, own.start)),
        (leap(new, own.new_end + 0.015, own.new_end + 0.045), leap(samples, own.end, own.end + 0.06)),
    )
    return any(now > _CLICK * max(before, floor) for now, before in joins)


TRIALS = {
    "learners' errors in words with fair sounds": _learners_errors(clear=True),
    "learners' errors in garbled words": _learners_errors(clear=False),
    "natives' words under another stress": _marked_otherwise("eng-wcp-us", by_speaker=False),
    "the same in sentences": _marked_otherwise("kathleen", by_speaker=False),
    "Japanese words under a homophone": _homophones,
    "phrases in another dialect": _departures,
}
