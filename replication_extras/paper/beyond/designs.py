"""What the recorded studies vary. The chapters that show a study read its design from here."""

from __future__ import annotations

import numpy as np
import pandas as pd

from replication import Ensemble

SERIES = ("4h", "12h", "1D", "2D", "weekdays")  # the ways to cut MIT's data into snapshots
HISTORIES = (7, 14, 28, 56)  # the numbers of days from which a forecast is made
LENGTHS = (3, 5, 9, 22, 50, 232)  # of the series on which the intervals' coverage is measured
ORDINARY = ("weeks", "groups", "ising")  # the generators that meet `measure_memory`'s assumptions


def winners(table: pd.DataFrame) -> pd.Series:
    """The model of least cost under each combination of an analyst's choices."""
    settings = ["series", "method", "penalty", "count_silent", "min_length"]
    return table.pivot(index=settings, columns="model", values="cost").idxmin(axis=1)


def weights() -> tuple[np.ndarray, np.ndarray]:
    """x and y for 96 nodes, whose rare links survive a step with probability 0.25 to 0.72."""
    rng = np.random.default_rng(0)
    x, survival = rng.uniform(0.05, 0.15, 96), rng.uniform(0.5, 0.85, 96)
    return x, survival / x


def planted(n_snapshots: int) -> Ensemble:
    """The synthetic model with those weights, on which the intervals' coverage is measured."""
    return Ensemble.from_weights(*weights(), n_snapshots)
