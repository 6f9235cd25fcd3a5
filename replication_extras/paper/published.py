"""What the paper and its authors' notebooks report. ``data/README.md`` gives the sources."""

from __future__ import annotations

import pandas as pd

from replication.network import TemporalNetwork
from replication_extras._paths import DATA

N_NODES = 92
DAYS = pd.date_range("2004-08-30", periods=244)
N_BREAKS, N_HITS = 21, 11
EVENT_LISTS = ("authors", "Peel and Clauset")


def table(name: str) -> pd.DataFrame:
    """One file of ``data/published``."""
    return pd.read_csv(DATA / "published" / f"{name}.csv")


def breaks(times: pd.Index, model: str = "H2") -> list[int]:
    """The authors' breaks that leave at least two of these snapshots on either side."""
    dates = table("breaks").query("model == @model")["date"]
    return [t for t in positions(times, dates) if 2 <= t <= len(times) - 2]


def events(times: pd.Index, source: str = "authors") -> list[int]:
    """The events within these snapshots. One on a day left out moves to the next day kept."""
    return positions(times, table("events").query("list == @source")["date"])


def periods(net: TemporalNetwork) -> dict[str, tuple[int, int]]:
    """The half-open positions of those of the paper's three periods that the network covers."""
    found = {}
    for name, start, stop in table("periods").itertuples(index=False):
        days = net.times.get_indexer(pd.date_range(start, stop, inclusive="left"))
        if (days >= 0).all():
            found[name] = int(days[0]), int(days[-1]) + 1
    return found


def positions(times: pd.Index, dates: pd.Series) -> list[int]:
    """The first snapshot at or after each date within the series."""
    days = pd.DatetimeIndex(dates)
    return times.searchsorted(days[(days >= times[0]) & (days <= times[-1])]).tolist()
