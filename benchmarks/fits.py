"""One fit, at growing sizes."""

from __future__ import annotations

import tracemalloc
from functools import partial
from typing import Any

import pandas as pd
from measure import median_time
from synthetic import SIZES, contacts

import replication as rp


def from_edge_list(links: tuple[Any, Any, Any], n: int, T: int) -> rp.Fit:
    """Build the network and fit H2."""
    return rp.fit(rp.TemporalNetwork.from_links(*links, nodes=n, times=T), "H2")


def scaling() -> pd.DataFrame:
    """Time and allocated memory at the MIT network's size, at ten times it, and far beyond."""
    rows = []
    for n, T in [*SIZES.values(), (20_000, 100)]:
        links = contacts(n, T, 2.5)
        work = partial(from_edge_list, links, n, T)
        seconds = median_time(work, 7 if n < 1000 else 1)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        n_links = rp.TemporalNetwork.from_links(*links, nodes=n, times=T).n_links
        rows.append((n, T, n_links, seconds * 1e3, peak / 1e6))
    return pd.DataFrame(rows, columns=["nodes", "snapshots", "links", "fit_ms", "fit_megabytes"])
