"""The breaks in who meets whom, beside other methods' change points and the known events."""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from data.studies.subjects import LOADERS, subject
from data.studies.twins import Twin
from replication_extras.events import score_events
from replication_extras.memory import cusum
from replication_extras.memory.turnover import turnover
from replication_extras.paper import published
from replication_extras.paper.beyond.twins import shuffled

TOLERANCE = 2  # days
MIN_LENGTHS = (7, 14, 28)
N_DRAWS = 20
N_LARGEST = 5


def landmarks(times: pd.Index) -> dict[str, list[int]]:
    """The positions of each method's change points in the MIT data, and of each list of events."""
    points = published.table("change_points")
    methods = points.groupby("method", sort=False)["date"]
    found = {method: published.positions(times, dates) for method, dates in methods}
    found["all six methods"] = published.positions(times, points["date"].drop_duplicates())
    return found | {f"events: {who}": published.events(times, who) for who in published.EVENT_LISTS}


def memory_breaks(n_jobs: int | None = None) -> pd.DataFrame:
    """Each real break, largest first, and what lies within two days of it."""
    rows = []
    for data in LOADERS:
        net, memory = subject(data)
        edges = [0, *memory.breaks, len(net)]
        busy = np.add.reduceat(net.links_per_snapshot, edges[:-1]) / np.diff(edges)
        known = landmarks(net.times) if data == "MIT" else {}
        known.pop("all six methods", None)
        for rank, k in enumerate(np.argsort(memory.sizes)[::-1], 1):
            t = memory.breaks[k]
            near = [
                name for name, at in known.items() if np.abs(np.array(at) - t).min() <= TOLERANCE
            ]
            row = {"data": data, "rank": rank, "snapshot": t, "time": net.times.astype(str)[t]}
            row |= {"size": memory.sizes[k], "links_before": busy[k], "links_after": busy[k + 1]}
            rows.append(row | {"near": "; ".join(near) or "nothing"})
    names = ["data", "rank", "snapshot", "time", "size", "links_before", "links_after", "near"]
    return pd.DataFrame(rows, columns=names)


def memory_break_scores(n_jobs: int | None = None) -> pd.DataFrame:
    """How many of each list's dates the MIT breaks find, under two kinds of chance."""
    net, memory = subject("MIT")
    chosen = {f"min_length {length}": cusum.find(net, length)[0] for length in MIN_LENGTHS}
    chosen[f"largest {N_LARGEST}"] = [
        memory.breaks[k] for k in np.argsort(memory.sizes)[-N_LARGEST:]
    ]
    rows = []
    for (name, breaks), (source, dates) in product(chosen.items(), landmarks(net.times).items()):
        random, shifted = (score_events(breaks, dates, len(net), period=p) for p in (None, 7))
        row = {"breaks": name, "n_breaks": len(breaks), "against": source, "n_dates": len(dates)}
        by_weeks = {"expected_shifted": shifted.expected, "p_shifted": shifted.p_value}
        rows.append(row | vars(random) | by_weeks)
    return pd.DataFrame(rows)


def controls(data: str, n_draws: int = N_DRAWS) -> pd.DataFrame:
    """The number and mean size of breaks: real, where there are none, and for arbitrary cuts.

    Arbitrary cuts are the real ones, all moved round the series by the same random distance.
    """
    net, memory = subject(data)
    twin, found = Twin(net, memory.log_y), {("real", 0): (net, memory.breaks)}
    busy = np.flatnonzero(net.links_per_snapshot)
    for seed in range(n_draws):
        for name, other in {
            "shuffled": shuffled(net, seed),
            "synthetic": twin.sample(seed),
        }.items():
            found[name, seed] = other, cusum.find(other, 14)[0]
        shift = np.random.default_rng(seed).integers(1, len(busy))
        moved = np.sort((busy.searchsorted(memory.breaks) + shift) % len(busy))
        found["arbitrary cuts", seed] = (
            net,
            busy[moved[(moved >= 14) & (moved <= len(busy) - 14)]].tolist(),
        )
    rows = [
        (data, *case, len(cuts), pd.Series(turnover(other, cuts), dtype=float).mean())
        for case, (other, cuts) in found.items()
    ]
    return pd.DataFrame(rows, columns=["data", "version", "seed", "n_breaks", "mean_size"])


def memory_break_controls(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`controls`, for both networks."""
    return pd.concat(Parallel(n_jobs)(delayed(controls)(data) for data in LOADERS))
