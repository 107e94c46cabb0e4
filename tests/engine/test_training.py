import numpy as np
import pytest
from scipy.stats import gamma, multivariate_normal
from support import refused

from inritsu.utils.hsmm.model import UnitSet
from inritsu.utils.hsmm.streams import Stream
from inritsu.utils.hsmm.train import Example, Statistics, TrainSettings, train

MEANS = {"a": [[-3, 0], [0, 3]], "b": [[3, 0], [0, -3]]}
LENGTHS = {"a": [4, 9], "b": [7, 3]}


def examples(count=80, seeded=False):
    rng = np.random.default_rng(0)
    for _ in range(count):
        units = rng.choice(["a", "b"], 3).tolist()
        spent = [max(1, round(rng.normal(n, 1))) for unit in units for n in LENGTHS[unit]]
        means = np.repeat([mean for unit in units for mean in MEANS[unit]], spent, axis=0)
        yield Example(rng.normal(means, 0.5), units, np.cumsum(spent)[1::2].tolist() if seeded else None)


def test_mixture_densities_match_scipy():
    rng = np.random.default_rng(0)
    stream = Stream(1, rng.dirichlet([1] * 3, 2), rng.normal(size=(2, 3, 2)), rng.uniform(0.5, 2, (2, 3, 2)))
    frames = rng.normal(size=(7, 4))
    parts = zip(stream.weights[1], stream.means[1], stream.variances[1], strict=True)
    expected = np.log(sum(w * multivariate_normal(m, v).pdf(frames[:, 1:3]) for w, m, v in parts))
    assert stream.scores(frames, np.array([1]))[0] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seeded", [False, True])
def test_embedded_training_recovers_the_source(seeded):
    model = train(["a", "b"], [1, 1], list(examples(seeded=seeded)), TrainSettings(states=2, iterations=8))
    means = np.hstack([stream.means[:, 0] for stream in model.streams])
    assert means == pytest.approx(np.array([*MEANS["a"], *MEANS["b"]]), abs=0.1)
    assert model.duration_means == pytest.approx([4, 9, 7, 3], abs=0.3)
    shape, scale = (
        model.duration_means[1] ** 2 / model.duration_variances[1],
        model.duration_variances[1] / model.duration_means[1],
    )
    assert np.exp(model.log_durations[1, 8]) == pytest.approx(gamma.pdf(9, shape, scale=scale), rel=1e-3)


def test_stream_and_duration_weights_are_exponents():
    model, example = train(["a", "b"], [1, 1], list(examples()), TrainSettings(states=2)), next(examples())
    states = model.chain(example.units)
    score, spent = model.align(example.frames, example.units, rho=[2.0, 0.5], phi=3.0)
    emitted = model.stream_scores(example.frames, states)[:, np.repeat(range(6), spent), range(spent.sum())].sum(axis=1)
    assert score == pytest.approx(emitted @ [2.0, 0.5] + 3 * model.log_durations[states, spent - 1].sum())


def test_more_mixtures_fit_two_modes():
    rng = np.random.default_rng(0)
    data = [Example(rng.normal(rng.choice([-2, 2], (30, 1)), 0.3), ["a"]) for _ in range(20)]
    stream = train(["a"], [1], data, TrainSettings(states=1, mixtures=2, iterations=60)).streams[0]
    assert sorted(stream.means.ravel()) == pytest.approx([-2, 2], abs=0.1)


def test_floors_and_unseen_units_leave_no_nan():
    data = [Example(np.column_stack([np.repeat([0.0, 1.0], 5), np.zeros(10)]), ["a"], [10])] * 5
    model = train(["a", "unseen"], [2], data, TrainSettings(states=2, mixtures=2))
    assert model.streams[0].variances[0, :, 0] == pytest.approx(0.01 * 0.25)
    assert np.isfinite(UnitSet.unpack(*model.pack()).align(data[0].frames, ["unseen", "a"]).score)


def test_a_prior_pulls_the_estimate_by_its_frames():
    stream = Stream(0, np.ones((1, 1)), np.zeros((1, 1, 1)), np.ones((1, 1, 1)))
    statistics = Statistics(UnitSet(("a",), 1, (stream,), np.ones(1), np.ones(1)))
    statistics.add_prior(10)
    statistics.add_hard(np.full((30, 1), 4.0), np.array([0]), np.array([30]))
    assert statistics.reestimated(np.zeros(1), 1.0).streams[0].means.item() == pytest.approx(3.0)


def test_nothing_to_train_on_is_refused():
    with refused("no_training_data"):
        train(["a"], [1], [Example(np.zeros((2, 1)), ["a"])], TrainSettings())
