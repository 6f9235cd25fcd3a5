"""Every time that a link starts or ends, and what its pair did just before and after."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from replication._types import Floats
from replication.network import TemporalNetwork


def find(net: TemporalNetwork, cuts: Sequence[int], gap: int = 1) -> pd.DataFrame:
    """A row for each time that a pair is linked in just one of the snapshots t and t + ``gap``.

    Such a link comes ``early`` or late. Its ``pull`` is how many more neighbours in time it has if
    it comes early, which is a(t - 1) - a(t + 2) for a gap of 1. Memory multiplies the odds that it
    comes early by y to that power. Friendships differ across a cut, so no row spans one.
    """
    history = net.history
    t, pair = (index.astype(np.intp) for index in (history[:-gap] != history[gap:]).nonzero())
    i, j = net.pairs[pair].T
    rows = pd.DataFrame({"t": t, "pair": pair, "i": i, "j": j})
    linked = partial(linked_after, net, rows)
    between = linked(1) - linked(gap - 1) if gap > 1 else 0
    rows = rows.assign(early=linked(0) == 1, pull=linked(-1) - linked(gap + 1) + between)
    rows = rows[np.searchsorted(cuts, t, "right") == np.searchsorted(cuts, t + gap, "right")]
    return rows.dropna().sort_values(["t", "pair"], ignore_index=True)


def linked_after(net: TemporalNetwork, rows: pd.DataFrame, lag: int) -> Floats:
    """Whether each row's pair is linked ``lag`` snapshots after t; NaN beyond the series."""
    t, pair = rows["t"].to_numpy() + lag, rows["pair"].to_numpy()
    values = net.history[t.clip(0, len(net) - 1), pair] if len(t) else 0
    return np.where((t >= 0) & (t < len(net)), values, np.nan)
