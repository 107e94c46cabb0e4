"""The HSMM searches against enumeration, and against hmmlearn where durations are geometric."""

import itertools

import numpy as np
import pytest
from hmmlearn.hmm import GaussianHMM
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import logsumexp
from scipy.stats import norm
from support import refused

from inritsu.utils.hsmm.chain import forward_backward, viterbi, viterbi_chains, viterbi_grid, viterbi_in_band
from inritsu.utils.hsmm.network import Network

problems = st.tuples(st.integers(1, 4), st.integers(0, 6), st.integers(0, 10**6))


def make(states, spare, seed):
    rng = np.random.default_rng(seed)
    longest = max(int(rng.integers(1, spare + 2)), -(-(states + spare) // states))
    return rng.normal(0, 2, (states, states + spare)), rng.normal(-2, 1, (states, longest))


def enumerated(scores, durations):
    states, frames = scores.shape
    for cuts in itertools.combinations(range(1, frames), states - 1):
        spent = np.diff([0, *cuts, frames])
        if spent.max() <= durations.shape[1]:
            emitted = scores[np.repeat(range(states), spent), range(frames)].sum()
            yield emitted + durations[range(states), spent - 1].sum(), spent


@given(problems)
def test_viterbi_finds_the_best_of_all_segmentations(problem):
    score, spent = max(enumerated(*make(*problem)), key=lambda path: path[0])
    found = viterbi(*make(*problem))
    assert found.score == pytest.approx(score)
    assert found.durations.tolist() == spent.tolist()


@given(problems)
def test_posteriors_are_the_expectations_over_all_segmentations(problem):
    scores, durations = make(*problem)
    totals, spents = zip(*enumerated(scores, durations), strict=True)
    shares, spents = np.exp(totals - logsumexp(totals)), np.array(spents)
    occupancy = sum(s * np.repeat(np.eye(len(scores)), spent, axis=1) for s, spent in zip(shares, spents, strict=True))
    found = forward_backward(scores, durations)
    assert found.score == pytest.approx(logsumexp(totals))
    assert found.occupancy == pytest.approx(occupancy, abs=1e-7)
    assert found.duration_moments == pytest.approx(np.column_stack([shares @ spents, shares @ spents**2]), abs=1e-6)


@given(problems)
def test_a_band_allows_just_the_paths_inside_it(problem):
    scores, durations = make(*problem)
    paths = list(enumerated(scores, durations))
    ends = np.cumsum(paths[len(paths) // 2][1])
    firsts, stops = np.append(0, ends[:-1] - 1).clip(0), (ends + 1).clip(max=ends[-1])
    inside = [(s, d) for s, d in paths if (np.cumsum(d) <= stops).all() and (np.cumsum(d) - d >= firsts).all()]
    score, spent = max(inside, key=lambda path: path[0])
    found = viterbi_in_band(scores, durations, firsts, stops)
    assert (found.score, found.durations.tolist()) == (pytest.approx(score), spent.tolist())


@given(problems)
def test_the_grid_equals_one_search_for_each_row_of_weights(problem):
    _, durations = make(*problem)
    rng = np.random.default_rng(problem[2])
    streams, weights = rng.normal(size=(3, problem[0], sum(problem[:2]))), rng.integers(0, 5, (11, 4)) / 2
    expected = [max(s for s, _ in enumerated(np.tensordot(w[:3], streams, 1), w[3] * durations)) for w in weights]
    assert viterbi_grid(streams, durations, weights) == pytest.approx(expected, abs=1e-3)


def test_several_chains_share_their_states():
    scores, durations = make(4, 5, 1)
    durations = np.tile(durations[:, :1], 9)
    chains = np.array([[0, 1, 2], [3, 1, 1]])
    expected = [max(s for s, _ in enumerated(scores[chain], durations[chain])) for chain in chains]
    assert viterbi_chains(scores, durations, chains) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_geometric_durations_give_hmmlearns_answers(seed):
    rng = np.random.default_rng(seed)
    means, stay, frames = rng.normal(size=5), rng.uniform(0.4, 0.9, 5), rng.normal(size=40)
    # A sixth state, which alone fits one more frame, makes hmmlearn finish the chain.
    hmm = GaussianHMM(6, "diag")
    hmm.startprob_, hmm.transmat_ = np.eye(6)[0], np.diag([*stay, 1]) + np.diag(1 - stay, 1)
    hmm.means_, hmm.covars_ = np.append(means, 100)[:, None], np.ones((6, 1))
    closed, closing = np.append(frames, 100)[:, None], norm.logpdf(0)
    scores = norm.logpdf(frames, means[:, None])
    durations = np.arange(40) * np.log(stay[:, None]) + np.log1p(-stay[:, None])
    best, path = hmm.decode(closed)
    assert viterbi(scores, durations).score == pytest.approx(best - closing)
    assert np.repeat(range(5), viterbi(scores, durations).durations).tolist() == path[:-1].tolist()
    assert forward_backward(scores, durations).score == pytest.approx(hmm.score(closed) - closing)
    assert forward_backward(scores, durations).occupancy == pytest.approx(
        hmm.predict_proba(closed)[:-1, :5].T, abs=1e-6
    )
    network = Network()
    node = network.add(range(5), np.log(stay), np.log1p(-stay))
    network.link(None, node)
    network.link(node, None)
    assert network.decode(scores).visits[0].score == pytest.approx(best - closing, abs=1e-4)


@given(st.integers(0, 10**6))
def test_a_loop_finds_the_best_sequence_of_units(seed):
    scores, network = np.random.default_rng(seed).normal(0, 2, (3, 6)), Network()
    nodes = [network.add([k], [-0.3], [-1.4]) for k in range(3)]
    for source, target in itertools.product([None, *nodes], [*nodes, None]):
        network.link(source, target)

    def total(path):
        return scores[path, range(6)].sum() + sum(-0.3 if a == b else -1.4 for a, b in itertools.pairwise(path)) - 1.4

    best = max(itertools.product(range(3), repeat=6), key=total)
    decoded = network.decode(scores)
    assert decoded.densities.tolist() == list(best)
    assert sum(visit.score for visit in decoded.visits) == pytest.approx(total(best), abs=1e-4)
    assert [visit.node for visit in decoded.visits] == [unit for unit, _ in itertools.groupby(best)]


def test_fewer_frames_than_states_is_refused():
    with refused("too_short", "3 frames", "4 states"):
        viterbi(np.zeros((4, 3)), np.zeros((4, 3)))
