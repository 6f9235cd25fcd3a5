"""Every time that a link starts or ends, and what its pair did just before and after."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from replication._types import Floats
from replication.network import TemporalNetwork
from replication_extras.memory.result import NOTHING


def find(net: TemporalNetwork, breaks: Sequence[int]) -> pd.DataFrame:
    """A row for each time that a pair is linked in just one of the snapshots t and t + 1.

    Such a link comes ``early`` or late. Its ``pull`` is a(t - 1) - a(t + 2), and memory multiplies
    the odds that it comes early by y to that power. Its ``far`` pull is a(t - 2) - a(t + 3), which
    memory does not feel. A pull is NaN if it would reach across a break or beyond the series.
    """
    history, T = net.history, len(net)
    t, pair = (index.astype(np.intp) for index in (history[:-1] != history[1:]).nonzero())
    regime = np.searchsorted([0, *breaks, T], np.arange(-2, T + 3), side="right")

    def linked(lag: int) -> Floats:
        values = history[np.clip(t + lag, 0, T - 1), pair] if len(t) else 0
        return np.where(regime[t + lag + 2] == regime[t + 2], values, np.nan)

    i, j = net.pairs[pair].T
    table = pd.DataFrame({"t": t, "pair": pair, "i": i, "j": j, "early": linked(0) == 1})
    table = table.assign(pull=linked(-1) - linked(2), far=linked(-2) - linked(3))
    return table.dropna(subset="pull").sort_values(["t", "pair"], ignore_index=True)


def feel_far_pull(changes: pd.DataFrame) -> bool:
    """Whether links follow the far pull, by 3 standard errors, as drift and timetables do."""
    rows = changes.dropna(subset="far")
    scores = _residual(rows, "early", ["t", "pull"]) * _residual(rows, "far", ["t", "pull"])
    by_pair = scores.groupby(rows["pair"]).sum()
    return bool(by_pair.sum() > 3 * np.sqrt(by_pair @ by_pair))


def herding(changes: pd.DataFrame) -> float:
    """How much the links that change in one step repeat each other's evidence; at least 1."""
    early, pull = (_residual(changes, column, ["t"]) for column in ("early", "pull"))
    scores = pull * (early - pull * (pull @ early) / (pull @ pull + NOTHING))
    by_step = scores.groupby(changes["t"]).sum()
    return max(1.0, float(by_step @ by_step / (scores @ scores + NOTHING)))


def _residual(rows: pd.DataFrame, column: str, groups: list[str]) -> pd.Series:
    return rows[column] - rows.groupby(groups)[column].transform("mean")
