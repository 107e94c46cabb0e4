"""Synthetic English: two word speakers, two sentence readers, and learners with planted errors."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...utils.english.lexicon.lookup import Lexicon
from ...utils.english.phones import Pronunciation, bare, is_vowel, primary_stresses
from ...utils.formats.audio import write_audio
from ...utils.formats.labels import Labels
from ...utils.formats.utterance import Utterance
from ...utils.learn.splits import generator
from .espeak import speak

_NOUNS = (
    "apple balloon banana basket bicycle blanket bottle camera candle canoe carpet cartoon cigar computer cushion "
    "dinner doctor dolphin elephant engine family finger garden giraffe guitar hammer hotel island jacket kitchen "
    "lemon letter machine magazine mirror monkey mountain museum musician onion painter pencil piano picture pillow "
    "police potato rabbit raccoon river salad shampoo sister spider table teacher ticket tomato umbrella village "
    "violin volcano window winter"
).split()
_VERBS = (
    "admire arrange borrow bury carry collect consider cover deliver describe destroy discover divide enjoy examine "
    "finish follow forget imagine measure notice observe offer prepare protect remember remove repair return visit"
).split()
_ADJECTIVES = (
    "afraid amazing ancient beautiful careful clever correct dangerous delicious difficult enormous expensive famous "
    "fantastic foolish gentle happy heavy important little lonely modern narrow polite popular purple quiet "
    "remote secure sincere unique unusual yellow"
).split()
_PAIRS = "conflict contract convict desert increase object permit record subject suspect".split()
_WORD_VOICES = {"demo-words-a": ("en-us+f3", 140), "demo-words-b": ("en-us", 155)}
_LEARNER_VOICES = ("en-us+m3", "en-us+f2", "en-us+m1", "en-us+f4")
_CONFUSIONS = {
    "TH": "S",
    "DH": "Z",
    "V": "W",
    "R": "L",
    "L": "N",
    "IH": "IY",
    "AE": "AA",
    "N": "M",
    "EH": "OW",
    "K": "T",
}
_SENTENCES, _LEARNERS, _SENTENCES_PER_LEARNER, _RATERS = 30, 12, 7, 5

Take = tuple[str, str, np.ndarray, Labels]


def synthesise(name: str, directory: Path) -> list[Utterance]:
    maker = _words if name in _WORD_VOICES else _sentences if name == "demo-sentences" else _learners
    utterances = []
    for number, (speaker, text, samples, labels) in enumerate(maker(name, Lexicon(), generator(name))):
        identifier = f"{speaker}-{number:03d}"
        write_audio(directory / f"{identifier}.wav", samples)
        utterances.append(Utterance(identifier, f"{identifier}.wav", text, speaker, labels=labels))
    return utterances


def _words(name: str, lexicon: Lexicon, rng: np.random.Generator) -> Iterator[Take]:
    voice, speed = _WORD_VOICES[name]
    for word in (*_NOUNS, *_VERBS, *_ADJECTIVES, *_PAIRS):
        takes = {primary_stresses(phones)[0]: phones for phones in lexicon.entry(word).pronunciations[::-1]}
        for stress, phones in sorted(takes.items())[: 2 if word in _PAIRS else 1]:
            samples = speak([phones], voice, speed + int(rng.integers(-15, 15)), int(rng.integers(42, 58)))
            yield name, word, samples, Labels(homograph=True, stress=stress + 1) if word in _PAIRS else Labels()


def _sentence(lexicon: Lexicon, rng: np.random.Generator) -> tuple[str, list[Pronunciation]]:
    text = "{} {} the {} {}".format(*map(rng.choice, (["we", "they", "please"], _VERBS, _ADJECTIVES, _NOUNS)))
    return text, [entry.pronunciations[0] for entry in lexicon.entries(text)]


def _sentences(name: str, lexicon: Lexicon, rng: np.random.Generator) -> Iterator[Take]:
    for speaker, voice in (("reader-a", "en-us+m2"), ("reader-b", "en-us+f1")):
        for _ in range(_SENTENCES):
            text, words = _sentence(lexicon, rng)
            yield speaker, text, speak(words, voice, int(rng.integers(150, 180))), Labels()


def _learners(name: str, lexicon: Lexicon, rng: np.random.Generator) -> Iterator[Take]:
    for learner in range(_LEARNERS):
        voice, weakness = _LEARNER_VOICES[learner % len(_LEARNER_VOICES)], learner / (_LEARNERS - 1)
        for _ in range(_SENTENCES_PER_LEARNER):
            text, words = _sentence(lexicon, rng)
            spoken = [_mispronounced(phones, weakness, rng) for phones in words]
            paused: list[Pronunciation] = []
            for phones in spoken:
                paused += [phones, ()] if rng.random() < weakness / 2 else [phones]
            labels = replace(_ratings(words, spoken, weakness, rng), split="test" if learner % 3 == 1 else "train")
            yield f"learner-{learner:02d}", text, speak(paused, voice, int(165 - 55 * weakness)), labels


def _mispronounced(phones: Pronunciation, weakness: float, rng: np.random.Generator) -> Pronunciation:
    spoken = [
        _CONFUSIONS[bare(p)] + p[len(bare(p)) :] if bare(p) in _CONFUSIONS and rng.random() < 0.7 * weakness else p
        for p in phones
    ]
    weak = [index for index, phone in enumerate(spoken) if is_vowel(phone) and not phone.endswith("1")]
    if weak and primary_stresses(phones) and rng.random() < 0.2:
        target = rng.choice(weak)
        return tuple(bare(p) + "1" if index == target else p.replace("1", "0") for index, p in enumerate(spoken))
    return tuple(spoken)


def _ratings(
    words: list[Pronunciation], spoken: list[Pronunciation], weakness: float, rng: np.random.Generator
) -> Labels:
    """Not people's ratings: the planted errors, with noise for each imagined rater."""
    pairs = list(zip(words, spoken, strict=True))
    phone_scores = [[2.0 * (bare(a) == bare(b)) for a, b in zip(*pair, strict=True)] for pair in pairs]
    misplaced = [float(primary_stresses(meant) != primary_stresses(said)) for meant, said in pairs]
    word_accuracy = [10 * (float(np.mean(scores)) / 2) ** 2 for scores in phone_scores]
    truth: dict[str, float] = {
        "accuracy": float(np.mean(word_accuracy)),
        "fluency": 10 - 5 * weakness,
        "prosodic": 10 - 4 * weakness - sum(misplaced),
    }
    truth["total"] = float(np.mean(list(truth.values())))
    ratings = {
        aspect: np.clip(rng.normal(value, 0.7, _RATERS).round(), 0, 10).tolist() for aspect, value in truth.items()
    }
    return Labels(
        scores={aspect: float(np.median(marks)) for aspect, marks in ratings.items()},
        ratings=ratings,
        word_scores={"accuracy": word_accuracy, "stress": [10 - 5 * wrong for wrong in misplaced]},
        phones=[list(phones) for phones in words],
        phone_scores=phone_scores,
        stress_doubt=misplaced,
    )
