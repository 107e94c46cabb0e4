"""Models whose inputs have names, so that a stored one can tell when the code no longer gives what it learnt from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InritsuError
from .ensemble import Ensemble, EnsembleSettings, fit_ensemble

# Equally long columns, by name.
Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class NamedEnsemble:
    names: tuple[str, ...]
    ensemble: Ensemble

    def predict(self, columns: Mapping[str, np.ndarray]) -> np.ndarray:
        return self.ensemble.predict(matrix_of(columns, self.names))

    def predict_trees(self, columns: Mapping[str, np.ndarray]) -> np.ndarray:
        return self.ensemble.predict_trees(matrix_of(columns, self.names))


def fit_named(
    columns: Mapping[str, np.ndarray],
    targets: np.ndarray,
    settings: EnsembleSettings,
    seed: int,
    weights: np.ndarray | None = None,
) -> NamedEnsemble:
    return NamedEnsemble(
        tuple(columns), fit_ensemble(matrix_of(columns, tuple(columns)), targets, settings, seed, weights)
    )


def stacked(tables: Sequence[Mapping[str, np.ndarray]]) -> Columns:
    return {name: np.concatenate([table[name] for table in tables], dtype=np.float32) for name in tables[0]}


def rows_of(columns: Mapping[str, np.ndarray], rows: np.ndarray | slice) -> Columns:
    return {name: column[rows] for name, column in columns.items()}


def prefixed(prefix: str, columns: Mapping[str, np.ndarray]) -> Columns:
    return {f"{prefix}_{name}": column for name, column in columns.items()}


def matrix_of(columns: Mapping[str, np.ndarray], names: Sequence[str]) -> np.ndarray:
    if lacking := [name for name in names if name not in columns]:
        raise InritsuError(
            "bad_model", f"the model needs the input '{lacking[0]}', which this Inritsu lacks. Upgrade Inritsu."
        )
    return np.array([columns[name] for name in names], np.float32).T
