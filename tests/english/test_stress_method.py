from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import aligned, refused

import inritsu
from inritsu.steps.api.reading import listener_for, stress_model
from inritsu.steps.stress.corpora import without_reserved
from inritsu.utils.dsp.psola import overlap_add
from inritsu.utils.dsp.vocoder import resynthesise
from inritsu.utils.english.alignment.recording import Recording, unaligned
from inritsu.utils.english.alignment.words import AlignedWord
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import read_audio
from inritsu.utils.formats.labels import Labels
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.hsmm.train import TrainSettings
from inritsu.utils.learn.splits import Splitter
from inritsu.utils.stress.paper.features import paper_frames
from inritsu.utils.stress.paper.schemes import BACK_OFF, CLASS_COUNTS, hypotheses, word_classes
from inritsu.utils.stress.paper.syllable_models import train_syllable_models
from inritsu.utils.stress.paper.weights import weight_grid
from inritsu.utils.stress.restress import Change, Cues, restress
from inritsu.utils.stress.tokens import tokens_of
from inritsu.utils.workflow.job import Job

STRUCTURES = [f"{a}{v}{b}" for a in ("", "C") for v in ("Vs", "Vl") for b in ("", "C")]


@pytest.fixture(scope="module")
def banana(words):
    samples = read_audio(words["banana"])
    return samples, *aligned(samples, "banana")


def every_class(scheme):
    return {
        c for s in STRUCTURES for n in range(2, 6) for stress in range(n) for c in word_classes(scheme, [s] * n, stress)
    }


def test_the_schemes_have_the_papers_numbers_of_classes():
    assert {scheme: len(every_class(scheme)) for scheme in BACK_OFF} == CLASS_COUNTS
    assert sum("/S/" in name for name in every_class("context")) == 8 * 3
    assert weight_grid().shape == (208, 4) and (weight_grid()[:, :3].sum(axis=1) == 3).all()


@given(st.lists(st.sampled_from(STRUCTURES), min_size=2, max_size=5), st.randoms(use_true_random=False))
def test_a_syllable_backs_off_for_all_hypotheses_at_once(structures, random):
    trained = {
        c
        for level in BACK_OFF["context"]
        for c in sorted(every_class(level))
        if level == "simple" or random.random() < 0.7
    }
    rows = hypotheses("context", structures, trained)
    assert [[("/S" in name[:9]) for name in row] for row in rows] == np.eye(len(structures), dtype=bool).tolist()
    for column in zip(*rows, strict=True):
        assert len({name.split("/")[0] for name in column}) == 1 and set(column) <= trained


def test_the_papers_features(banana):
    _, tracks, words = banana
    frames = paper_frames(tracks, words, 0).frames
    assert tracks.shift_seconds == 0.008 and frames.shape == (tracks.speech.stop - tracks.speech.start, 12)
    assert frames[:, [8, 10]].mean(axis=0) == pytest.approx(0, abs=1e-5)


def test_the_grid_and_the_cue_scores_agree_with_plain_decodes(banana):
    _, tracks, words = banana
    spoken = tokens_of([Recording(Utterance("u", "", "banana", "s"), words, tracks)], Splitter(0, 0))
    models = train_syllable_models(spoken * 3, "simple", "paper", TrainSettings(iterations=1), 1)
    found, grid = models.hypotheses(models.frames(tracks, words, 0)), weight_grid()[::17]
    for weights, column in zip(grid, found.grid_scores(grid).T, strict=True):
        assert np.ptp(found.scores(weights) - column) < 0.01
        assert found.cue_scores(weights) @ weights == pytest.approx(found.scores(weights))


@pytest.mark.parametrize("target", range(3))
@pytest.mark.parametrize("synthesiser", [resynthesise, overlap_add])
def test_the_detector_follows_the_audio_when_stress_moves(banana, target, synthesiser):
    moved = restress(*banana, [Change(0, 1, target, Cues(4, 6, 1.7))], synthesiser)
    (word,) = inritsu.stress((moved, 16000), "banana").words
    assert (word.detected, word.agrees) == (target + 1, target == 1)
    assert word.verdict == ("right" if target == 1 else "wrong")


def test_the_detector_cannot_see_the_dictionarys_vowels_or_stress(banana):
    detector = stress_model(None)
    reading = listener_for(detector.features).read(banana[0], Lexicon().tokens("banana"), Lexicon()).reading
    relabelled = replace(reading.words[0], phones=("B", "OW1", "N", "AH0", "N", "EY2"), expected=(0,))
    readings = reading, replace(reading, words=[relabelled])
    first, second = (detector.stresses(own)[0].probabilities.tolist() for own in readings)
    assert first == second


def tokens(text, **labels):
    return tokens_of(
        [Recording(Utterance("u", "", text, "s", labels=Labels(**labels)), unaligned(Lexicon().entries(text)), None)],
        Splitter(0.1, 0.2),
    )


def test_only_words_with_one_known_stress_are_tokens():
    assert [(t.word.word, t.stress, t.heard) for t in tokens("the banana record snorkelwhump")] == [
        ("banana", 1, False)
    ]
    assert [(t.stress, t.split) for t in tokens("record", stress=2, homograph=True)] == [(1, "homograph")]
    with refused("bad_label", "'2 1'"):
        tokens("record", stress="2 1")


def test_a_test_spelling_or_speaker_is_never_trained_on():
    text = "apple banana camera dinner elephant finger garden hammer island jacket kitchen lemon monkey onion pencil"
    assert {t.split for t in tokens(text, split="test")} == {"test", ""}
    assert {t.split for t in tokens(text, split="train") if t.word_split == "test"} == {""}


def test_readers_are_split_by_speaker():
    words = unaligned(Lexicon().entries("apple banana camera dinner elephant finger garden hammer island jacket"))
    recordings = [Recording(Utterance(f"u{k}", "", "", f"s{k}"), words, None, corpus="books") for k in range(30)]
    found = tokens_of(recordings, Splitter(0.2, 0.2), readers=["books"])
    speakers = [{t.speaker for t in found if t.split == split} for split in ("train", "dev", "test")]
    assert all(speakers) and sum(map(len, speakers)) == len(set.union(*speakers)) == 30


def test_the_takes_that_match_needs_are_kept_from_training():
    def said(corpus, text):
        words = unaligned(Lexicon().entries(text))
        return tokens_of([Recording(Utterance("u", "", text, corpus), words, None, corpus=corpus)], Splitter(0, 0))

    job, text = Job({}, {}, {}, {"words": ["a", "b"], "learners": ["l"]}), "apple banana camera dinner"
    kept = without_reserved(job, said("a", text) + said("b", text) + said("l", "banana"))
    assert [t.recording.corpus for t in kept if t.word.word == "banana"] == ["b", "l"] and len(kept) == 8
    assert len(without_reserved(job, said("a", text) + said("b", text) + said("l", text))) == 12
    assert len(without_reserved(job, said("a", text) + said("l", "banana"))) == 5


def test_a_word_without_a_vowel_has_no_syllables():
    assert AlignedWord("hmm", ("HH", "M"), (0, 1, 2), ()).syllable_intervals == []
