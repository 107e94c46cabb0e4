"""The rater network, its export, and how its outputs become faults, on made-up evidence."""

from dataclasses import replace

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

from inritsu.utils.english.alignment.insertions import Insertion
from inritsu.utils.english.alignment.reading import Reading, SaidWord
from inritsu.utils.english.lexicon.lookup import Entry
from inritsu.utils.formats.onnx_session import open_session
from inritsu.utils.gop.advice import faults, phone_note
from inritsu.utils.gop.assessment import PhoneScore, WordScore
from inritsu.utils.gop.delivery import Pause, pauses_of, pitch_range, words_per_minute
from inritsu.utils.gop.evidence import Evidence
from inritsu.utils.gop.network import Lesson, Network, NetworkSettings, _stacked, export, train_network
from inritsu.utils.gop.rater import Inputs, Outputs
from inritsu.utils.gop.verdicts import Rated, Thresholds, phone_scores
from inritsu.utils.troubles import LEARNT_CAUSES

SMALL = NetworkSettings(
    width=16,
    blocks=1,
    dropout=0.1,
    state_dropout=0.3,
    probe_states=4,
    epochs=12,
    batch_phones=100,
    learning_rate=0.01,
    weight_decay=0.1,
)
THRESHOLDS = Thresholds(1.0, 0.0, 0.0, 0.0, 0.0, dict.fromkeys(LEARNT_CAUSES, 0.0), more_in_trouble=2.0)


def made_up(count, rng):
    def normal(*shape):
        return rng.normal(size=shape).astype(np.float32)

    return Inputs(
        rng.integers(39, size=count),
        np.arange(count) // 3,
        normal(count, 4, 40) - 10,
        normal(count, 2, 39) - 10,
        normal(count, 2),
        normal(count, 5),
        normal(count, 8),
        normal(8),
        normal(3),
    )


def lesson(rng):
    """A phone is wrong where one rival gains, and its word's rating is then low."""
    inputs = made_up(3 * int(rng.integers(1, 5)), rng)
    wrong = rng.random(len(inputs.phones)) < 0.15
    inputs.gains[wrong, :, 7] = 10
    count, words = len(wrong), 1.0 - wrong.reshape(-1, 3).any(axis=1)
    shapes = (count, count, (count, 40), (count, 39), (count, 2), len(words), len(words), 4, 1, 1, len(LEARNT_CAUSES))
    blank = Outputs(*(np.zeros(shape, np.float32) for shape in shapes))
    weights = blank._replace(wrong=blank.wrong + 1, word=blank.word + 1)
    return Lesson(inputs, blank._replace(wrong=wrong.astype(np.float32), word=words.astype(np.float32)), weights)


def run(session, inputs):
    return Outputs(*(own[0] for own in session.run(None, {k: v[None] for k, v in inputs._asdict().items()})))


def test_it_learns_phones_and_the_words_that_hold_them():
    rng = np.random.default_rng(0)
    lessons = [lesson(rng) for _ in range(150)]
    session = open_session(export([train_network(lessons, SMALL, 0)], SMALL, lessons[0].inputs))
    for inputs, targets, _ in (lesson(rng) for _ in range(20)):
        found = run(session, inputs)
        assert ((found.wrong > 0) == targets.wrong).all() and np.abs(found.word - targets.word).max() < 0.4


@pytest.fixture(scope="module")
def exported():
    torch.manual_seed(0)
    example = made_up(6, np.random.default_rng(0))
    networks = [Network(SMALL, example).eval() for _ in range(2)]
    members = [{name: value.numpy() for name, value in network.state_dict().items()} for network in networks]
    return networks, open_session(export(members, SMALL, example))


@given(st.integers(1, 60))
def test_the_graph_is_the_mean_of_its_members_at_any_length_and_padding_changes_nothing(exported, count):
    (networks, session), rng = exported, np.random.default_rng(count)
    inputs = made_up(count, rng)
    with torch.no_grad():
        members = [network(*_stacked([inputs, made_up(70, rng)], torch.device("cpu"))) for network in networks]
    for found, first, second in zip(run(session, inputs), *members, strict=True):
        assert found == pytest.approx((first + second)[0, : len(found)].numpy() / 2, abs=1e-3)


def scores(wrong, trouble=-9.0, thresholds=THRESHOLDS, everyday=-9.0):
    blank = Outputs(*[None] * len(Outputs._fields))
    outputs = blank._replace(phone=np.ones(len(wrong)), wrong=np.array(wrong), troubles=np.array([-9.0, trouble]))
    return phone_scores(outputs._replace(everyday=np.array([everyday])), thresholds)


def test_a_phone_is_right_then_doubtful_then_wrong():
    right, doubtful, wrong = scores([-3.0, 0.8, 1.2])
    assert right == 10 and 6 <= doubtful < 7.5 and wrong < 6


def test_a_poor_recording_needs_more_evidence():
    assert scores([2.5])[0] < 6 <= scores([2.5], trouble=9.0)[0] and scores([3.5], trouble=9.0)[0] < 6
    assert scores([2.5], 9.0, replace(THRESHOLDS, more_in_trouble=0.0))[0] < 6


def test_everyday_speech_needs_more_evidence():
    lenient = replace(THRESHOLDS, more_at_home=2.0)
    assert scores([2.5], thresholds=lenient)[0] < 6 <= scores([2.5], thresholds=lenient, everyday=9.0)[0]


def word(start, end, score=10.0, sounded_like=None):
    return WordScore("a", score, [PhoneScore("AH", score, start, end, sounded_like)], 10, False, False, start, end)


def test_a_doubtful_phone_is_shown_and_is_no_fault():
    doubtful = word(0, 1, 6.5, "AA")
    assert phone_note(doubtful.phones[0]) == "is doubtful, perhaps AA" and not faults([doubtful], [])


@pytest.mark.parametrize("mark, allowed", [("", 0.6), (",", 1.1), ('."', 1.8)])
def test_a_pause_at_a_mark_is_allowed_more_time(mark, allowed):
    entries = [Entry("a", ()), Entry("a", (), punctuation=mark)]
    assert pauses_of([word(0, 1), word(0.95 + allowed, 4)], [], entries) == []
    assert pauses_of([word(0, 1), word(1.05 + allowed, 4)], [], entries) == [Pause(1, 1, 1.05 + allowed)]


def test_added_speech_is_no_pause_and_a_skipped_word_hides_none():
    words, entries = [word(0, 1), WordScore.unsaid(Entry("b", ())), word(4, 5)], [Entry("a", ())] * 3
    assert pauses_of(words, [Insertion(2, 1.2, 2.5, ["AH"])], entries) == [Pause(2, 2.5, 4)]
    assert words_per_minute(words) == 24


def test_the_pitch_range_is_in_semitones_without_its_tails():
    assert pitch_range(np.append(100 * 2 ** np.linspace(0, 1, 101), [0, 0])) == pytest.approx(9.6)


@pytest.mark.parametrize("wrong, most", [((), 10), ((0, 1), 9.5), ((0, 9), 9), ((0, 9, 18, 27), 8.5)])
def test_a_total_is_capped_by_the_words_that_have_a_fault(wrong, most):
    words = [SaidWord(k, ("K", "AE1", "T"), tuple(range(3 * k, 3 * k + 4))) for k in range(12)]
    evidence = Evidence(Reading(words, [], 12), *[np.empty(0)] * 4, {}, {})
    outputs = Outputs(*[np.zeros(1)] * len(Outputs._fields))._replace(
        phone=np.ones(36), wrong=np.where(np.isin(range(36), wrong), 3.0, -9.0), word=np.ones(12), sentence=np.ones(4)
    )
    scores = Rated([Entry("cat", (words[0].phones,))] * 12, evidence, outputs, THRESHOLDS).sentence
    assert (scores["total"], scores["accuracy"], scores["fluency"]) == (most, most, 10)
