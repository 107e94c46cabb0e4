"""The stream and duration weights that the paper searches. A row is (ρ spectrum, ρ power, ρ pitch, φ)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

UNIT_WEIGHTS = (1.0, 1.0, 1.0, 1.0)
PHIS = (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20)
RHOS = (
    (1.0, 1.0, 1.0),
    (1.5, 0.5, 1.0), (1.5, 1.0, 0.5), (0.5, 1.5, 1.0), (1.0, 1.5, 0.5), (0.5, 1.0, 1.5), (1.0, 0.5, 1.5),
    (2.0, 0.0, 1.0), (2.0, 1.0, 0.0), (0.0, 2.0, 1.0), (1.0, 2.0, 0.0), (0.0, 1.0, 2.0), (1.0, 0.0, 2.0),
    (2.0, 0.5, 0.5), (0.5, 2.0, 0.5), (0.5, 0.5, 2.0),
)  # fmt: skip


def weight_grid(phis: Sequence[float] = PHIS) -> np.ndarray:
    """Every ρ at the first φ, then every ρ at the next."""
    return np.array([(*rho, phi) for phi in phis for rho in RHOS])
