"""The stress network's inputs, loss and export, what it learns from, and the calibration of its verdict."""

from dataclasses import replace

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax
from support import aligned, refused

from inritsu.steps.stress.verdict_tables import one_against_the_rest
from inritsu.utils.english.acoustic.posteriors import Posteriors
from inritsu.utils.english.alignment.aligned_reading import AlignedReading
from inritsu.utils.english.alignment.reading_decoder import EncodedSpeech
from inritsu.utils.english.alignment.recording import Recording
from inritsu.utils.english.alignment.words import AlignedWord
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.phones import is_vowel, primary_stresses, syllable_count
from inritsu.utils.formats.audio import read_audio
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.learn.splits import Splitter
from inritsu.utils.stress.calibration import FalseAlarmLimits, Rated, calibrate
from inritsu.utils.stress.clips import runs_of, sound_of, word_of
from inritsu.utils.stress.detector import StressNetwork
from inritsu.utils.stress.inputs import STATE_STEPS, WordInputs, sentence_inputs, syllable_states
from inritsu.utils.stress.judgement import Judgement
from inritsu.utils.stress.network import Lesson, NetworkSettings, choice_losses, export, train_network
from inritsu.utils.stress.respelling import with_stress_moved
from inritsu.utils.stress.tokens import tokens_of
from inritsu.utils.stress.verdict import SETTING, Calibration, Evidence, Stress, evidence_of

RNG = np.random.default_rng
TENNESSEE = AlignedWord("tennessee", tuple("T EH2 N AH0 S IY1".split()), tuple(np.arange(7) / 10), (2,))
NAMES = ("own_cue", "own_noise", "alone", *SETTING)


@given(st.integers(0, 10**6))
def test_the_loss_is_that_of_this_syllable_against_any_other(seed):
    rng = RNG(seed)
    scores, stresses, elsewhere = rng.normal(size=(5, 3)), rng.integers(3, size=5), rng.choice([0, 0.3, 1], 5)
    shares = softmax(scores, axis=1)[np.arange(5), stresses]
    by_hand = -(1 - elsewhere) * np.log(shares) - elsewhere * np.log(1 - shares)
    assert choice_losses(*map(torch.from_numpy, (scores, stresses, elsewhere))).numpy() == pytest.approx(by_hand)


def word(rng, syllables):
    columns = {name: rng.normal(size=syllables).astype(np.float32) for name in NAMES}
    return WordInputs(columns, rng.integers(-50, 50, (syllables, 8)).astype(np.int8))


def measures(inputs):
    return np.column_stack(list(inputs.columns.values()))


@pytest.fixture(scope="module")
def trained():
    """The first member learns from rejected words alone that the cue marks the stress, and the second the opposite."""
    words, settings = [word(RNG(k), 2) for k in range(400)], NetworkSettings([1], 2, 16, 0.1, 8, 16, 0.02, 0.0)
    members = []
    for elsewhere in (1.0, 0.0):
        lessons = [
            Lesson(measures(w), w.states, int(measures(w)[:, 0].argmin()), elsewhere, 0.0, 1.0, 1.0) for w in words
        ]
        members.append(train_network(lessons, NAMES, settings, seed=0))
    return members, StressNetwork(export(members, lessons[0]), (1,), NAMES, (("ann",), ("bob",)))


def test_rejected_words_teach_the_stress_and_a_speaker_is_heard_by_their_own_member(trained):
    words = [word(RNG(1000 + k), 2) for k in range(50)]
    for speaker, choose in (("ann", np.argmax), ("bob", np.argmin)):
        found = [trained[1].stress(w, speaker).probabilities.argmax() == choose(w.columns["own_cue"]) for w in words]
        assert np.mean(found) > 0.85


@pytest.mark.parametrize("syllables", [2, 3, 6])
def test_the_exported_graph_is_the_torch_network_for_any_length(trained, syllables):
    (first, _), network = trained
    inputs = word(RNG(syllables), syllables)
    with torch.no_grad():
        scores, level = first(torch.from_numpy(measures(inputs))[None], torch.from_numpy(inputs.states)[None].float())
    found = network.stress(inputs, "ann")
    assert found.probabilities == pytest.approx(scores.softmax(1)[0].numpy(), abs=0.05)
    assert found.level == pytest.approx(level.sigmoid().item(), abs=0.02)


def test_a_syllables_states_are_the_means_over_its_vowel_and_over_all_of_it():
    # Frame k is centred on 0.02 k - 0.19 s, so a state that is that time tells a span's middle.
    times = np.tile((0.02 * np.arange(60) - 0.19)[:, None, None], (1, 2, 1)) * 4
    heard = EncodedSpeech(None, None, Posteriors(np.zeros((60, 1)), -0.19), times)
    reading = AlignedReading(heard, [TENNESSEE], [], [0], [])
    middles = syllable_states(reading, TENNESSEE, [2]) / STATE_STEPS / 4
    assert middles == pytest.approx(np.array([[0.15, 0.1], [0.35, 0.3], [0.55, 0.5]]), abs=0.006)
    with refused("bad_config", "2 layers"):
        sentence_inputs(reading, [3])


@given(st.sampled_from("banana photograph hotel computer necessary garden".split()), st.integers(0, 10**6))
def test_a_respelt_word_has_its_one_stress_where_it_was_asked_for(name, seed):
    phones = Lexicon().entry(name).pronunciations[0]
    moved = with_stress_moved(name, phones, syllable := seed % syllable_count(phones), RNG(seed))
    assert primary_stresses(moved) == [syllable] and not any(phone.endswith("2") for phone in moved)
    assert [is_vowel(phone) or phone for phone in moved] == [is_vowel(phone) or phone for phone in phones]


def test_a_passage_is_cut_at_its_pauses_and_a_clip_has_its_own_words_sound(words):
    samples = np.tile(np.pad(read_audio(words["sentence"]), (0, 8000)), 6)
    tracks, said = aligned(samples, "we remember the yellow umbrella " * 6)
    tokens = tokens_of([Recording(Utterance("u", "", "", "s"), said, tracks)], Splitter(0, 0))
    clips = list(runs_of(tokens))
    assert len(clips) > 1 and [token for clip in clips for token in clip.tokens] == tokens
    assert all(clip.first % 5 == 0 for clip in clips)
    last = word_of(tokens[-1])
    seconds = len(sound_of(last, samples, RNG(0)).samples) / 16000
    assert seconds == pytest.approx(last.words[0].times[-1] - last.words[0].times[0] + 0.06, abs=0.02)
    stresses = {sound_of(replace(last, restressed=True), samples, RNG(k)).stresses[0] for k in range(30)}
    assert stresses == {0, 1, None}


def rated(seed):
    rng = RNG(seed)

    def group(*lead):
        shares, levels = rng.beta(*lead, 400), rng.beta(1, 6, 400)
        return [
            Evidence(share, share, share > 0.5, share < 0.5, level, False, {"odds": np.log((1 - share) / share)})
            for share, level in zip(shares, levels, strict=True)
        ]

    return Rated([group(8, 1), group(4, 1)], group(3, 1), group(1, 2), group(1, 4))


def called_wrong(calibration, words):
    return np.mean([calibration.verdict(word) == "wrong" for word in words])


@pytest.mark.parametrize("seed", range(3))
def test_the_calibration_keeps_to_the_tightest_limit(seed):
    words = rated(seed)
    for_learners, for_natives = (
        calibrate(words, FalseAlarmLimits(*own, 0.005, 0.1)) for own in ((0.5, 0.05), (0.01, 0.5))
    )
    assert called_wrong(for_learners, words.undisputed) == 0.05 and called_wrong(for_learners, words.errors) > 0.4
    assert max(called_wrong(for_natives, group) for group in words.natives) == 0.01
    assert calibrate(words._replace(errors=words.errors[:5]), FalseAlarmLimits(0.02, 0.05, 0.02, 0.1)) == Calibration()


def evidence(probabilities, level=0.0, settled=False):
    return evidence_of(Stress(np.array(probabilities), level, False, {}), TENNESSEE, settled=settled)


def test_an_early_full_vowel_is_evidence_for_natives_unless_the_text_settles_the_stress():
    def share(word, phones, settled=False):
        aligned = AlignedWord(word, tuple(phones.split()), tuple(np.arange(6) / 10), (1,))
        stress = Stress(np.array([0.9, 0.1]), 0.0, False, {})
        return evidence_of(stress, aligned, settled=settled).inputs["early_full_vowel"]

    assert share("dilute", "D AY0 L UW1 T") == 0.9
    assert share("dilute", "D AY0 L UW1 T", settled=True) == share("salute", "S AH0 L UW1 T") == 0


@given(st.lists(st.floats(0.001, 1), min_size=3, max_size=3), st.floats(-20, 5), st.floats(0, 1))
def test_wrong_means_another_syllable_or_none_and_the_score_fits(shares, threshold, level):
    probabilities = np.array(shares) / sum(shares)
    found = evidence(probabilities, level)
    verdict = Calibration(misplaced_over=threshold).verdict(found)
    assert verdict != "right" or (probabilities.argmax() == 2 and found.level < 0.5)
    assert verdict != "wrong" or probabilities.argmax() != 2 or (level > 0.9 and probabilities.max() < 0.8)
    expected = 0.0 if found.level > 0.9 else found.expected
    assert (round(Judgement(probabilities, verdict, expected).score, 2) < 7.5) == (verdict == "wrong")


def test_a_secondary_stress_excuses_unless_the_text_settles_it():
    def verdict(probabilities, settled):
        return Calibration().verdict(evidence(probabilities, settled=settled))

    assert verdict([0.99, 0.005, 0.005], False) == "unsure"
    assert verdict([0.94, 0.01, 0.05], True) == verdict([0.01, 0.94, 0.05], False) == "wrong"


def test_one_expert_is_held_against_the_other_four():
    # Of four who object, each has three others with them, and the fifth misses the error. A lone one is a false alarm.
    caught, alarms = one_against_the_rest(np.array([4, 1, 0, 2]), np.array([5, 5, 5, 5]))
    assert (sum(caught), len(caught), sum(alarms), len(alarms)) == (4, 5, 1, 6)
