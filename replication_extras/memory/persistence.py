"""The evidence for memory, snapshot by snapshot."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from replication import solver
from replication._types import Floats
from replication.network import TemporalNetwork
from replication_extras.memory import regimes
from replication_extras.memory.likelihood import Likelihood


def carried_over(net: TemporalNetwork, breaks: Sequence[int]) -> tuple[Floats, Floats]:
    """How many links were also there a snapshot before: as observed, and as expected at y = 1.

    Pairs that are linked throughout a regime count in neither. Its first snapshot gets NaN.
    """
    observed, expected = np.full((2, len(net)), np.nan)
    for regime in regimes.split(net, breaks):
        with solver.one_thread():
            field = Likelihood([regime]).maximise(0.0).parameters[1:]
        later = slice(regime.start + 1, regime.start + len(regime.busy))
        observed[later] = regime.carried
        expected[later] = regime.expected_persisting(0.0, field)
    return observed, expected
