"""Which network the replication runs on, and how everything made from it is labelled."""

from __future__ import annotations

from replication import datasets
from replication.network import TemporalNetwork

PUBLIC = "public MIT data"
RECORDED = "public MIT data (recorded)"
STAND_IN = "SYNTHETIC stand-in, not real data"
SUPPLIED = "data supplied with --data"


def network() -> tuple[TemporalNetwork, str, str]:
    """The real network or else the stand-in; its label; and why the real one is missing."""
    try:
        return datasets.reality_mining(), PUBLIC, ""
    except datasets.MissingDataError as error:
        return datasets.stand_in(), STAND_IN, str(error)
