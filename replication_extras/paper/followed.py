"""The three people whom the chapters follow, and what is recorded of them."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication import diagnostics, fit
from replication.network import TemporalNetwork
from replication_extras.paper import published

# Two equally busy people, whose links last and do not; and a quiet one. They were picked to differ.
PEOPLE = [2, 77, 74]


def circle(net: TemporalNetwork, size: int = 20) -> NDArray[np.int64]:
    """The positions of the three people, then of the busiest others: few enough to draw."""
    others = diagnostics.degree(net).drop(PEOPLE).nlargest(size - len(PEOPLE))
    return np.array([*PEOPLE, *others.index])


def autocovariances(net: TemporalNetwork) -> pd.DataFrame:
    """Their autocovariance by lag, over the whole year and in period T2.

    ``beyond_H2nm`` is the observed one, with chance taken from H2nm. ``observed`` takes chance
    from H2, and so can be laid over ``expected``, which is H2's own.
    """
    start, stop = published.periods(net)["T2"]
    tables = {}
    for period, days, longest in [("all", net, 21), ("T2", net[start:stop], 10)]:
        memoryless, memory = fit(days, "H2nm"), fit(days, "H2")
        for lag in range(longest + 1):
            columns = {
                "beyond_H2nm": diagnostics.autocovariance(days, lag, memoryless),
                "observed": diagnostics.autocovariance(days, lag, memory),
                "expected": memory.expected_autocovariance(lag),
            }
            tables[period, lag] = pd.DataFrame(columns).loc[PEOPLE]
    return pd.concat(tables, names=["period", "lag", "node"]).reset_index()
