import itertools

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax
from sklearn.metrics import f1_score
from support import refused

from inritsu.utils.learn.ensemble import EnsembleSettings
from inritsu.utils.learn.named import fit_named
from inritsu.utils.learn.statistics import best_f_threshold
from inritsu.utils.phones.clips import ANY
from inritsu.utils.phones.network import windowed_ctc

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
    for k in range(1, len(labels)):
        # Equal neighbours share their windows.
        windows[k] = windows[k - 1] if labels[k] == labels[k - 1] else windows[k]
    logits = torch.tensor(np.random.default_rng(seed).normal(size=(5, 3)), requires_grad=True)
    shares, expected = softmax(logits.detach().numpy(), axis=1), np.zeros((5, 3))
    for path in itertools.product(range(3), repeat=5):
        if fits(path, labels, windows):
            expected[range(5), path] += shares[range(5), path].prod()
    loss, total = windowed_ctc(logits.log_softmax(1), labels, windows), expected[0].sum()
    loss.backward()
    assert loss.item() == pytest.approx(-np.log(total or 1))
    assert logits.grad.numpy() == pytest.approx(shares - expected / total if total else 0 * shares, abs=1e-6)


def test_ctc_with_a_label_that_matches_anything_sums_the_classes_but_the_blank():
    logs = torch.tensor(np.random.default_rng(0).normal(size=(1, 4))).log_softmax(1)
    assert windowed_ctc(logs, [ANY], [(0, 1)]).item() == pytest.approx(-np.log(1 - logs[0, -1].exp().item()))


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
