"""The measures of the comparison, on made-up posteriors whose answers are known."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import roc_curve

from inritsu.utils.english.acoustic.posteriors import BLANK, CTC_OUTPUTS, PHONE_NUMBERS, SILENT_STATE, Posteriors
from inritsu.utils.english.alignment.reading_graph import ReadingWeights
from inritsu.utils.english.alignment.recording import Recording
from inritsu.utils.english.alignment.words import AlignedWord
from inritsu.utils.english.lexicon.lookup import Entry, Lexicon
from inritsu.utils.english.lexicon.swaps import Swap, usual_swaps
from inritsu.utils.english.phones import bare
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.gop.human_ratings import WordRating
from inritsu.utils.phones.detection import Gains, fewer_misses
from inritsu.utils.phones.trials import Trial, failed, measure
from inritsu.utils.phones.word_replacement import WordBank, with_replacements

THINK_SO = [Entry("think", (("TH", "IH1", "NG", "K"),)), Entry("so", (("S", "OW1"),))]
TRIAL = Trial("a", "row", "speaker", np.empty(0), THINK_SO)


def saying(phones):
    """Each phone has six frames, after six silent ones."""
    numbers = [PHONE_NUMBERS[bare(phone)] for phone in phones.split()]
    states = [*[SILENT_STATE] * 6, *(2 * k + half // 3 for k in numbers for half in range(6)), *[SILENT_STATE] * 6]
    labels = [*[BLANK] * 6, *(k if frame == 1 else BLANK for k in numbers for frame in range(6)), *[BLANK] * 6]
    logits = np.random.default_rng(0).normal(0, 0.3, (len(states), CTC_OUTPUTS.stop)).astype(np.float32)
    logits[np.arange(len(states)), states] += 9
    logits[np.arange(len(states)), CTC_OUTPUTS.start + np.array(labels)] += 9
    return Posteriors(logits, 0.01)


def test_a_planted_swap_gets_the_gain_that_a_search_under_the_changed_text_gives():
    heard, weights = saying("S IH NG K S OW"), ReadingWeights()
    sink_so = [Entry("sink", (("S", "IH1", "NG", "K"),)), THINK_SO[1]]
    planted = measure(replace(TRIAL, entries=sink_so, planted={0: Swap(0, "TH")}), heard, weights)
    spoken = measure(replace(TRIAL, planted={}, spoken={0: Swap(0, "S")}), heard, weights)
    assert planted.in_text[0][:3] == spoken.in_speech[0][:3] == ("0.0", "TH", "S")
    assert planted.in_text[0].gain == pytest.approx(spoken.in_speech[0].gain, abs=0.02)
    assert planted.in_text[0].gain > 10 > 0 > max(planted.right) and len(planted.right) == 6 and not spoken.right


def test_a_learners_phones_count_by_their_ratings():
    ratings = [WordRating(phones=("TH", "IH", "NG", "K"), phone_scores=(0.4, 2, 1.4, 2)), WordRating(accuracy=5)]
    measured = measure(replace(TRIAL, ratings=ratings), saying("S IH NG K S OW"), ReadingWeights())
    assert len(measured.right) == 2 and [error.text for error in measured.in_speech] == ["TH"]
    assert [error.said in ("IH", "K") for error in measured.in_text] == [True]


def test_boundaries_are_near_within_20_ms():
    times = [(0.12, 0.26, 0.36, 0.51, 0.6), (0.6, 0.72, 0.9)]
    reference = [AlignedWord(e.word, e.pronunciations[0], own, (0,)) for e, own in zip(THINK_SO, times, strict=True)]
    timing = measure(replace(TRIAL, reference=reference), saying("TH IH NG K S OW"), ReadingWeights()).retimed
    assert (timing.boundaries, timing.near, timing.vowels, timing.squeezed) == (8, 6, 1, 0)


def test_a_squeezed_vowel_is_counted_and_retiming_gives_it_its_frames_back():
    heard = saying("TH IY NG K S OW")
    heard.logits[12:18, 2 * PHONE_NUMBERS["NG"]] += 7
    trial = replace(TRIAL, planted={}, spoken={0: Swap(1, "IY1")})
    measured = measure(trial, heard, ReadingWeights())
    assert (measured.one_pass.squeezed, measured.retimed.squeezed) == (1, 0)


def test_the_errors_of_a_failed_recording_are_missed():
    measured = failed(TRIAL)
    assert Gains([np.array([-50.0])], [np.array([e.gain for e in measured.in_text])]).caught() == 0


def test_no_swap_is_of_a_weak_vowel_or_gives_a_right_form():
    lexicon = Lexicon()
    entry = lexicon.with_other_accents(lexicon.entry("banana"))
    swaps = set(usual_swaps(entry.pronunciations[0], entry))
    assert {place for place, _ in swaps} == {0, 2, 3, 4} and (3, "EH1") in swaps and (3, "AA1") not in swaps


@given(st.integers(0, 10**6), st.integers(1, 400))
def test_the_share_caught_is_a_point_of_scikit_learns_roc_curve(seed, count):
    rng = np.random.default_rng(seed)
    right, wrong = rng.normal(0, 1, count).round(1), rng.normal(2, 1, 50).round(1)
    alarms, caught, _ = roc_curve([0] * count + [1] * 50, [*right, *wrong], drop_intermediate=False)
    assert Gains([right], [wrong]).caught() == pytest.approx(caught[alarms <= 0.02 + 1e-9].max())


def test_fewer_misses_is_a_share_of_the_baselines():
    right = [np.zeros(50)] * 4
    ours, theirs = (Gains(right, [np.where(np.arange(10) < caught, 1, -1)] * 4) for caught in (9, 6))
    assert fewer_misses(ours, theirs) == pytest.approx({"fewer_misses": 0.75, "low": 0.75, "high": 0.75})


def test_a_word_is_replaced_by_the_same_speakers_neighbour():
    def recording(name, speaker, *words):
        aligned = [
            AlignedWord(
                word,
                phones := Lexicon().entry(word).pronunciations[0],
                tuple(np.linspace(k, k + 1, len(phones) + 1)),
                (0,),
            )
            for k, word in enumerate(words)
        ]
        return Recording(Utterance(name, "", "", speaker), aligned, None)

    target = recording("1", "a", "you", "think", "light")
    bank = WordBank([target, recording("2", "a", "the", "sink"), recording("3", "b", "right")])
    found = bank.replacements(target, Lexicon().entries("you think light"))
    assert {k: (own.swap, own.word.word) for k, own in found.items()} == {1: ((0, "S"), "sink")}
    tones = {"1": 200, "2": 900}
    samples = with_replacements(
        target, found, lambda r: np.sin(2 * np.pi * tones[r.utterance.id] * np.arange(48000) / 16000)
    )
    assert np.abs(np.fft.rfft(samples.reshape(3, 16000))).argmax(axis=1).tolist() == [200, 900, 200]
