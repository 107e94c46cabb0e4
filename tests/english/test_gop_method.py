import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused

from inritsu.utils.english.alignment.recording import Recording, unaligned
from inritsu.utils.english.alignment.transcript import WordPath
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.labels import Labels
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.gop.cases import Case
from inritsu.utils.gop.paper.likelihoods import Decoding, loop_share
from inritsu.utils.gop.paper.normalise import NativeStatistics
from inritsu.utils.hsmm.chain import viterbi
from inritsu.utils.hsmm.network import Visit
from inritsu.utils.legacy.gop1.competitors import rival_scores


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(-90, 0)), min_size=1, max_size=6), st.data())
def test_equation_4_for_every_way_that_spans_overlap(loop, data):
    edges = np.cumsum([0, *(length for length, _ in loop)]).tolist()
    start = data.draw(st.integers(0, edges[-1] - 1))
    end = data.draw(st.integers(start + 1, edges[-1]))
    visits = [Visit(0, a, b, score) for a, b, (_, score) in zip(edges, edges[1:], loop, strict=False)]
    expected = sum(max(min(end, v.end) - max(start, v.start), 0) / (v.end - v.start) * v.score for v in visits)
    assert loop_share(visits, np.array([start]), np.array([end]))[0] == pytest.approx(expected, abs=1e-9)


def test_s1_to_s4_by_hand():
    forced = [Visit(0, 2, 6, -48.0), Visit(1, 6, 12, -42.0)]
    decoding = Decoding([WordPath(("T", "UW1"), forced)], forced, [Visit(0, 0, 4, -40.0), Visit(0, 4, 12, -32.0)])
    # The loop has -6 a frame overall, -7 over T and -4 over UW.
    assert decoding.phone_scores().tolist() == [[-6, -5], [-1, -3]]
    assert decoding.contexts() == [("SIL", "T", "UW"), ("T", "UW", "SIL")]
    table = {"": [99, 0, 1], "T": [50, -1, 4], "UW": [49, -2, 1], "T+UW": [20, -4, 1], "T-UW": [19, 9, 9]}
    scores = NativeStatistics(table, min_count=20).utterance_scores(decoding.contexts(), decoding.phone_scores())
    assert scores == pytest.approx([-3.5, -4, (-2 - 1) / 2, (-1 - 1) / 2])


def test_vowels_go_by_the_phone_before_and_consonants_by_the_one_after():
    table = NativeStatistics.gather(
        [(("K", "AE", "T"), 1.0), (("K", "AE", "B"), 3.0), (("AE", "T", "S"), 0.0)], 1
    ).table
    assert table["K-AE"] == table["AE"] == [2, 2.0, 1.0] and "T+S" in table


def test_a_rivals_score_is_its_best_path_through_the_span():
    scores, rows = np.random.default_rng(0).normal(size=(6, 12)), np.array([[[0, 1, 2], [5, 3, 4]]])
    expected = [viterbi(scores[states, 2:9], np.zeros((3, 7))).score / 7 for states in rows[0]]
    assert rival_scores(scores, rows, [Visit(0, 2, 9, 0)])[0] == pytest.approx(expected, abs=1e-5)


def case(text, **labels):
    return Case.of(
        Recording(Utterance("u", "", text, "s", labels=Labels(**labels)), unaligned(Lexicon().entries(text)), None),
        native=False,
    )


def test_the_corpuss_phones_take_the_lexicons_stress():
    (entry,) = case("going", total="7,5", phones=[["G", "OW0", "IH0", "NG"]]).rated_entries(Lexicon())
    assert entry.pronunciations[0] == ("G", "OW1", "IH0", "NG")


def test_a_table_needs_just_a_total():
    assert case("two words", total="7,5", fluency="9").truth.ratings.sentence == {
        "total": 7.5,
        "accuracy": 7.5,
        "fluency": 9,
        "prosodic": 7.5,
    }
    with refused("bad_label", "total"):
        case("two words", total="75")
