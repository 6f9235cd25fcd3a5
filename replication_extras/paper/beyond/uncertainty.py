"""The synthetic model on which the coverage of the intervals is measured."""

from __future__ import annotations

import numpy as np

from replication import Ensemble

LENGTHS = (3, 5, 9, 22, 50, 232)


def weights() -> tuple[np.ndarray, np.ndarray]:
    """x and y for 96 nodes, whose rare links survive a step with probability 0.25 to 0.72."""
    rng = np.random.default_rng(0)
    x, survival = rng.uniform(0.05, 0.15, 96), rng.uniform(0.5, 0.85, 96)
    return x, survival / x


def planted(n_snapshots: int) -> Ensemble:
    """The model with those weights."""
    return Ensemble.from_weights(*weights(), n_snapshots)
