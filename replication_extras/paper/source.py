"""Which network the replication runs on, and how everything made from it is labelled."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from replication.network import TemporalNetwork
from replication_extras import datasets
from replication_extras.datasets.fetching import needed
from replication_extras.readers import ReadError, read_contacts

PUBLIC = "public MIT data"
RECORDED = "public MIT data (recorded)"
STAND_IN = "SYNTHETIC stand-in, not real data"
SUPPLIED = "data supplied with --data"


def network() -> tuple[TemporalNetwork, str, str]:
    """The real network or else the stand-in; its label; and why the real one is missing."""
    try:
        return datasets.reality_mining(), PUBLIC, ""
    except datasets.MissingDataError as error:
        if needed():
            raise
        return datasets.stand_in(), STAND_IN, str(error)


def supplied(path: Path, window: str | None = None, **options: Any) -> TemporalNetwork:
    """Someone's own contacts, as days with dates, so that the paper's dates can be matched."""
    try:
        net = read_contacts(path, window, **options)
    except ReadError:
        if window is not None or path.is_dir():
            raise
        net = read_contacts(path, "1D", **options)  # its times are not snapshot numbers
    if not isinstance(net.times, pd.DatetimeIndex):
        raise ValueError(
            f"{path} has no dates, so --data and --start go together. The authors' first day is "
            "--start 2004-08-30. If the times are seconds, add --window 1D"
        )
    days = net.times.tz_localize(None)
    if len(days) < 2 or (days != pd.date_range(days[0].normalize(), periods=len(days))).any():
        raise ValueError(f"the paper needs two or more whole days: read {path} with --window 1D")
    if not net.n_links:
        raise ValueError(f"{path} has no links, so there is nothing to fit")
    return replace(net, times=days)
