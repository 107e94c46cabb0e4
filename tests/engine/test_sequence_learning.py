import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax
from sklearn.metrics import f1_score
from support import refused

from inritsu.utils.learn.ctc import ANY, ctc_targets
from inritsu.utils.learn.ensemble import EnsembleSettings
from inritsu.utils.learn.named import fit_named
from inritsu.utils.learn.statistics import best_f_threshold
from inritsu.utils.learn.tdnn import TdnnTrainer

BLANK = 2


def fits(path, labels, windows):
    runs = [(label, [t for t, _ in run]) for label, run in itertools.groupby(enumerate(path), lambda pair: pair[1])]
    runs = [run for run in runs if run[0] != BLANK]
    return [label for label, _ in runs] == labels and all(
        first <= frames[0] and frames[-1] < stop for (_, frames), (first, stop) in zip(runs, windows, strict=True)
    )


@given(st.lists(st.tuples(st.integers(0, 1), st.integers(-1, 3), st.integers(2, 7)), max_size=3), st.integers(0, 99))
def test_ctc_sums_every_path_that_spells_the_labels_in_their_windows(labelled, seed):
    labels, windows = [row[0] for row in labelled], [row[1:] for row in labelled]
    shares = softmax(np.random.default_rng(seed).normal(size=(5, 3)), axis=1)
    expected = np.zeros((5, 3))
    for path in itertools.product(range(3), repeat=5):
        if fits(path, labels, windows):
            expected[range(5), path] += shares[range(5), path].prod()
    score, targets = ctc_targets(shares, np.array(labels), np.array(windows))
    total = expected[0].sum()
    assert np.exp(score) == pytest.approx(total)
    assert targets == pytest.approx(expected / total if total else shares)


def test_ctc_with_a_label_that_matches_anything_has_the_gradient_of_its_score():
    logits, labels, windows = np.random.default_rng(0).normal(size=(6, 4)), [0, ANY, 2], [(0, 6)] * 3
    score, targets = ctc_targets(softmax(logits, axis=1), labels, windows)
    for place in np.ndindex(logits.shape):
        moved = logits.copy()
        moved[place] += 1e-6
        slope = (ctc_targets(softmax(moved, axis=1), labels, windows)[0] - score) / 1e-6
        assert slope == pytest.approx((targets - softmax(logits, axis=1))[place], abs=1e-4)


def squared_error(targets):
    return lambda outputs: (float(((outputs - targets) ** 2).mean()), 2 * (outputs - targets) / outputs.size)


def test_the_networks_gradient_is_that_of_finite_differences():
    rng, trainer = np.random.default_rng(0), TdnnTrainer(3, 4, 2, 2, dropout=0.0, seed=0)
    arrays = trainer.network.arrays
    arrays |= {name: array + rng.normal(0, 0.1, array.shape) for name, array in arrays.items()}
    inputs, loss = rng.normal(size=(9, 3)), squared_error(rng.normal(size=(9, 2)))
    value, gradients = trainer.gradients(inputs, loss)
    for name, array in arrays.items():
        for place in np.ndindex(array.shape):
            array[place] += 1e-7
            assert (trainer.gradients(inputs, loss)[0] - value) / 1e-7 == pytest.approx(
                gradients[name][place], abs=1e-5
            )
            array[place] -= 1e-7


def test_the_network_learns_what_only_other_frames_tell():
    def sequence(rng):
        inputs = rng.normal(size=(200, 2)).astype(np.float32)
        return inputs, np.roll(inputs[:, :1], 3) - np.roll(inputs[:, 1:], -1)

    rng, trainer = np.random.default_rng(0), TdnnTrainer(2, 24, 2, 1, dropout=0.0, seed=0)
    for _ in range(400):
        inputs, targets = sequence(rng)
        trainer.step(inputs, squared_error(targets), 0.01, 0.0)
    inputs, targets = sequence(rng)
    assert np.corrcoef(trainer.network.predict(inputs)[4:-4, 0], targets[4:-4, 0])[0, 1] > 0.95


def test_named_inputs_go_by_name_and_a_lacking_one_is_named():
    rng = np.random.default_rng(0)
    columns = {"length": rng.normal(size=300), "pitch": rng.normal(size=300)}
    model = fit_named(columns, 3 * columns["length"], EnsembleSettings(trees=40, networks=0), seed=0)
    shuffled = {"new": columns["pitch"], "pitch": columns["pitch"], "length": columns["length"]}
    assert np.corrcoef(model.predict(shuffled), columns["length"])[0, 1] > 0.95
    with refused("bad_model", "length"):
        model.predict({"pitch": columns["pitch"]})


@given(
    st.lists(st.tuples(st.integers(0, 5), st.booleans()), min_size=1, max_size=12).filter(
        lambda r: any(p for _, p in r)
    )
)
def test_no_threshold_gives_a_better_f(rows):
    values, positive = (np.array(column) for column in zip(*rows, strict=True))
    best = max(f1_score(positive, values >= least) for least in set(values))
    assert f1_score(positive, values > best_f_threshold(values, positive)) == pytest.approx(best)
