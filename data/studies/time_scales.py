"""Is there memory beyond friendship and rhythm, and over what time?"""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from data.studies.subjects import LOADERS, columns, subject
from data.studies.twins import Twin
from replication import TemporalNetwork
from replication_extras.memory import measure_memory
from replication_extras.paper.beyond.twins import shuffled

REGIMES = {"MIT": (232, 116, 58, 28, 14, 7), "workplace": (276, 138, 72, 24, 12, 6)}
LAGS = {"MIT": (1, 2, 3, 5, 7, 14), "workplace": (1, 2, 3, 4)}
WINDOWS = {
    "MIT": ("4h", "12h", "1D", "2D", "7D"),
    "workplace": ("10min", "30min", "1h", "2h", "1D"),
}
N_DRAWS = 20  # of each control, where nothing is varied
VERSIONS = ("real", "shuffled", "synthetic, one memory", "synthetic, absences only")
DRAWS_PER_WINDOW = {"real": 1, "shuffled": 1, "synthetic, absences only": N_DRAWS}


def version(data: str, name: str, seed: int, window: str | None = None) -> TemporalNetwork:
    """The real network, or a control.

    The first synthetic twin has the measured memory and friendships that never change. The second
    has no memory, but has the real regimes and every node's real degree in every snapshot.
    """
    if name.startswith("synthetic"):
        return _twin(data, name, window).sample(seed)
    net, _ = subject(data, window)
    return net if name == "real" else shuffled(net, seed)


@cache
def _twin(data: str, name: str, window: str | None) -> Twin:
    net, memory = subject(data, window)
    if name.endswith("one memory"):
        return Twin(net, memory.log_y)
    return Twin(net, 0.0, memory.breaks, absences=True)


def measurement(
    data: str, name: str, varied: str, value: int | str, seed: int = 0
) -> dict[str, object]:
    """One row. What is varied is one of:

    * ``"nothing"``: the breaks are searched for.
    * ``"regime"``: pairs get new totals after about this many snapshots.
    * ``"lag"``: only every such snapshot is kept, in one regime.
    * ``"window"``: snapshots have this width, and the breaks are searched for.
    """
    window = str(value) if varied == "window" else None
    net, breaks = version(data, name, seed, window), None
    if varied == "regime":
        edges = np.linspace(0, len(net), round(len(net) / int(value)) + 1)
        breaks = edges[1:-1].round().astype(int).tolist()
    elif varied == "lag":
        net, breaks = net[:: int(value)], []
    row = {"data": data, "version": name, "varied": varied, "value": value, "seed": seed}
    return row | columns(measure_memory(net, breaks))


def memory_time_scales(n_jobs: int | None = None) -> pd.DataFrame:
    """Every measurement, on the real networks and on the controls."""
    cases: list[tuple[Any, ...]] = []
    for data, name in product(LOADERS, VERSIONS):
        cases += [(data, name, "nothing", "", s) for s in range(1 if name == "real" else N_DRAWS)]
        cases += [(data, name, "regime", length) for length in REGIMES[data]]
        cases += [(data, name, "lag", lag) for lag in LAGS[data]]
        seeds = range(DRAWS_PER_WINDOW.get(name, 0))
        cases += [(data, name, "window", *case) for case in product(WINDOWS[data], seeds)]
    return pd.DataFrame(Parallel(n_jobs)(delayed(measurement)(*case) for case in cases))
