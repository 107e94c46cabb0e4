"""Boosted trees and small networks, trained by scikit-learn and kept as plain arrays.

Arrays need no pickle, open in any later version, and predict without importing scikit-learn.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np

from ..errors import InritsuError
from ..formats.arrays import Arrays

_LEAST_ROWS, _BLOCK_ROWS = 8, 16
# Standardised inputs are clipped, so that one wild measurement cannot drive a network.
_CLIP = 5.0


@dataclass(frozen=True)
class EnsembleSettings:
    trees: int = 200
    leaves: int = 31
    learning_rate: float = 0.1
    networks: int = 3
    hidden: Sequence[int] = (96, 48)
    epochs: int = 12
    weight_decay: float = 0.03


@dataclass(frozen=True)
class Ensemble:
    """Half the trees' answer and half the networks' mean: log odds for a classifier, else a value."""

    arrays: Arrays

    def predict(self, features: np.ndarray) -> np.ndarray:
        trees = self.predict_trees(features)
        return (trees + self.predict_networks(features)) / 2 if "layer0.weights" in self.arrays else trees

    def predict_trees(self, features: np.ndarray) -> np.ndarray:
        a = self.arrays
        leaves = _sum_trees(np.ascontiguousarray(features, np.float64), a["roots"], a["links"], a["numbers"])
        return a["baseline"] + leaves

    def predict_networks(self, features: np.ndarray) -> np.ndarray:
        a = self.arrays
        hidden = np.clip((features - a["mean"]) / a["scale"], -_CLIP, _CLIP).astype(np.float32)[None]
        layers = sum(name.endswith(".weights") for name in a)
        for layer in range(layers):
            hidden = (np.maximum(hidden, 0) if layer else hidden) @ a[f"layer{layer}.weights"]
            hidden = hidden + a[f"layer{layer}.biases"][:, None]
        return a["target"][0] + a["target"][1] * hidden[:, :, 0].mean(axis=0)


def fit_ensemble(
    features: np.ndarray, targets: np.ndarray, settings: EnsembleSettings, seed: int, weights: np.ndarray | None = None
) -> Ensemble:
    """Boolean targets make a classifier, and numbers a regressor. `weights` count for the trees and the networks."""
    from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor

    classify = targets.dtype == bool
    if len(targets) < _LEAST_ROWS or (classify and targets.all() == targets.any()):
        raise InritsuError(
            "no_training_data", f"{len(targets)} training examples are too few, or all alike. Add recordings."
        )
    booster = (HistGradientBoostingClassifier if classify else HistGradientBoostingRegressor)(
        max_iter=settings.trees,
        max_leaf_nodes=settings.leaves,
        learning_rate=settings.learning_rate,
        min_samples_leaf=min(30, len(targets) // _LEAST_ROWS),
        l2_regularization=1.0,
        max_features=0.3,
        max_bins=63,
        early_stopping=False,
        random_state=seed,
    )
    arrays = export_trees(booster.fit(features, targets, sample_weight=weights))
    if settings.networks:
        arrays |= _fit_networks(features, targets, weights, settings, seed)
    return Ensemble(arrays)


def export_trees(booster: Any) -> Arrays:
    """A node's links are (feature, left, right), with feature -1 at a leaf. Its number is a threshold or a value."""
    trees = [stage[0].nodes for stage in booster._predictors]
    sizes = [len(tree) for tree in trees]
    roots, nodes = np.cumsum([0, *sizes[:-1]]), np.concatenate(trees)
    leaf, origin = nodes["is_leaf"].astype(bool), np.repeat(roots, sizes)
    links = np.column_stack([np.where(leaf, -1, nodes["feature_idx"]), nodes["left"] + origin, nodes["right"] + origin])
    return {
        "baseline": np.array(booster._baseline_prediction.item()),
        "roots": roots.astype(np.int32),
        "links": links.astype(np.int32),
        "numbers": np.where(leaf, nodes["value"], nodes["num_threshold"]),
    }


def export_networks(networks: Sequence[Any]) -> Arrays:
    arrays = {}
    for layer in range(len(networks[0].coefs_)):
        arrays[f"layer{layer}.weights"] = np.array([network.coefs_[layer] for network in networks], np.float32)
        arrays[f"layer{layer}.biases"] = np.array([network.intercepts_[layer] for network in networks], np.float32)
    # Weight decay leaves subnormal weights, which are slow to multiply.
    return {name: np.where(np.abs(array) < 1e-12, 0, array) for name, array in arrays.items()}


def _fit_networks(
    features: np.ndarray, targets: np.ndarray, weights: np.ndarray | None, settings: EnsembleSettings, seed: int
) -> Arrays:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPClassifier, MLPRegressor

    classify = targets.dtype == bool
    mean, scale = features.mean(axis=0), np.maximum(features.std(axis=0), 1e-6)
    inputs = np.clip((features - mean) / scale, -_CLIP, _CLIP).astype(np.float32)
    target = np.array([0.0, 1.0] if classify else [targets.mean(), max(targets.std(), 1e-6)])
    outputs = targets if classify else ((targets - target[0]) / target[1]).astype(np.float32)
    with warnings.catch_warnings():
        # The number of epochs is a setting chosen on development data, not a failure to converge.
        warnings.simplefilter("ignore", ConvergenceWarning)
        networks = [
            (MLPClassifier if classify else MLPRegressor)(
                hidden_layer_sizes=tuple(settings.hidden),
                alpha=settings.weight_decay,
                batch_size=min(128, len(targets)),
                max_iter=settings.epochs,
                n_iter_no_change=settings.epochs,
                random_state=seed + index,
            ).fit(inputs, outputs, sample_weight=weights)
            for index in range(settings.networks)
        ]
    return {"mean": mean, "scale": scale, "target": target, **export_networks(networks)}


@numba.njit(cache=True)
def _sum_trees(features: np.ndarray, roots: np.ndarray, links: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """A block of rows goes down each tree in step, so that no row waits for a branch to be guessed."""
    totals, nodes = np.zeros(len(features)), np.empty(_BLOCK_ROWS, np.int32)
    for first in range(0, len(features), _BLOCK_ROWS):
        block = features[first : first + _BLOCK_ROWS]
        for root in roots:
            nodes[:] = root
            moving = links[root, 0] >= 0
            while moving:
                moving = False
                for row in range(len(block)):
                    node = nodes[row]
                    feature = links[node, 0]
                    child = links[node, 2 - (block[row, max(feature, 0)] <= numbers[node])]
                    nodes[row] = child if feature >= 0 else node
                    moving |= feature >= 0
            for row in range(len(block)):
                totals[first + row] += numbers[nodes[row]]
    return totals
