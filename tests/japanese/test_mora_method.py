import itertools

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM
from hypothesis import given
from hypothesis import strategies as st

from inritsu.utils.dsp.tracks import Tracks
from inritsu.utils.formats.intervals import Interval
from inritsu.utils.japanese.timing import timing_of
from inritsu.utils.mora.paper.boundaries import Gaps, Window
from inritsu.utils.mora.paper.discrete import train_discrete_hmm
from inritsu.utils.mora.paper.shapes import (
    PAUSE,
    VOICELESS,
    Codebook,
    Coded,
    cluster_shapes,
    leader_clusters,
    mora_contour,
)
from inritsu.utils.mora.phrasing import LONGEST, boundary_probabilities

RAMP = np.linspace(-1, 1, 10)
CODEBOOK = Codebook(np.array([0.1 * RAMP, 0 * RAMP, -0.1 * RAMP]), 0.1)


def glide(frames, slope, hertz=150):
    return hertz * np.exp(slope * 0.008 * np.arange(frames))


@pytest.mark.parametrize("frames", [5, 16, 40])
def test_warping_keeps_the_slope_and_drops_the_level(frames):
    assert mora_contour(glide(frames, 2.0, hertz=7 * frames), 0.008, 10) == pytest.approx(2.0 * 0.06 * RAMP)


def test_codes_go_by_the_voiced_frames_alone():
    falling = glide(20, -1.7)
    assert CODEBOOK.code(falling, 0.008) == CODEBOOK.code(np.where(np.arange(20) >= 12, falling, 0), 0.008) == 4
    assert CODEBOOK.code(np.where(np.arange(20) >= 18, falling, 0), 0.008) == VOICELESS
    assert CODEBOOK.names()[2:] == ["sharply rising", "flat", "sharply falling"]


def test_a_pause_gets_a_code_for_each_100_ms_begun():
    tracks = Tracks(np.column_stack([np.zeros((80, 11)), np.full(80, 150.0)]), 0.008)
    coded = CODEBOOK.encode(
        tracks, timing_of([Interval(0, 0.1, "a"), Interval(0.31, 0.4, "i"), Interval(0.5, 0.6, "u")])
    )
    assert (coded.codes.tolist(), coded.moras.tolist()) == ([3, PAUSE, PAUSE, PAUSE, 3, PAUSE, 3], [0, 4, 6])


def test_clustering_finds_planted_shapes():
    assert leader_clusters(np.array([[0.0], [5], [0.9], [1.7], [5.5]]), 1.0).tolist() == [0, 1, 0, 2, 1]
    rng = np.random.default_rng(0)
    assert cluster_shapes(rng.normal(CODEBOOK.shapes[rng.integers(3, size=300)], 0.01), 3) == pytest.approx(
        CODEBOOK.shapes, abs=0.005
    )


def test_windows_and_classes_of_gaps():
    gaps = Gaps(Coded(np.array([2, 3, 0, 4, 5, 6, 7, 8]), np.array([0, 1, 3, 4, 5, 6, 7])), {2: 2, 6: 5})
    assert gaps.windows(Window(2, 1))[:3].tolist() == [[PAUSE, 2, 3], [2, 3, 0], [3, 0, 4]]
    found = {name: np.flatnonzero(mask).tolist() for name, mask in gaps.classes(Window(2, 2)).items()}
    assert found == {
        "B": [1, 6],
        "B1": [],
        "B2": [1],
        "B3": [6],
        "N": [0, 2, 3, 4, 5],
        "N1": [2],
        "N2": [0, 5],
        "N3": [3, 4],
    }


def test_discrete_hmms_learn_and_score_as_hmmlearn_does():
    rng = np.random.default_rng(0)
    sequences = np.where(np.arange(6) < rng.integers(1, 3, (400, 1)), 0, rng.integers(1, 3, (400, 6)))
    model = train_discrete_hmm(sequences, 2, 3, 10)
    assert model.emissions == pytest.approx(np.array([[1, 0, 0], [0, 0.5, 0.5]]), abs=0.04)
    assert model.stay == pytest.approx([1 / 3, 3.5 / 4.5], abs=0.03)
    peer = CategoricalHMM(3, n_features=4)
    peer.startprob_, peer.transmat_ = np.eye(3)[0], np.diag([*model.stay, 1]) + np.diag(1 - model.stay, 1)
    peer.emissionprob_ = np.block([[model.emissions, np.zeros((2, 1))], [np.eye(4)[3:]]])
    assert model.log_likelihoods(sequences[:5]) == pytest.approx(
        [peer.score(np.append(row, 3)[:, None]) for row in sequences[:5]]
    )


@given(st.integers(0, 7), st.integers(0, 10**6))
def test_boundary_probabilities_sum_over_all_phrasings(gaps, seed):
    odds, lengths = np.split(np.random.default_rng(seed).normal(size=gaps + LONGEST), [gaps])
    cuts = np.array(list(itertools.product([0, 1], repeat=gaps))).reshape(2**gaps, gaps)
    weights = np.exp([row @ odds + lengths[np.diff([-1, *np.flatnonzero(row), gaps]) - 1].sum() for row in cuts])
    assert boundary_probabilities(odds, lengths) == pytest.approx(weights @ cuts / weights.sum())
