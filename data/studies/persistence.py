"""Why links persist at MIT and in the office: the ladder, the estimates, and memoryless twins."""

from __future__ import annotations

from functools import cache

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy import sparse

import replication as rp
from data.studies.subjects import columns
from data.studies.twins import Twin
from replication_extras.memory import trades
from replication_extras.null_models import with_presence
from replication_extras.paper import published

CUTS = ("0h", "4h", "8h", "12h", "16h", "20h")  # where a day starts, after the file's own start
NIGHT = "8h"
N_DRAWS = 10
PLANTED = 1.5  # the ln y of the control, which then persists about as much as MIT does
TWINS = ("presence", "rhythm", "memory", "new friends")


def twin(kind: str, offset: str, seed: int) -> rp.TemporalNetwork:
    """A synthetic MIT with the real friendships and rhythm, and with presence or memory added.

    The twin with "new friends" has presence, and new friendships at the authors' breaks.
    """
    return _model(kind, offset).sample(seed)


@cache
def _model(kind: str, offset: str) -> Twin | Presence:
    net = rp.datasets.reality_mining(offset=offset)
    if kind == "new friends":
        return Twin(net, 0.0, published.breaks(net.times), absences=True)
    return Presence(net) if kind == "presence" else Twin(net, PLANTED * (kind == "memory"))


class Presence:
    """The highest rung of a network's ladder, to draw from. Its links have no memory."""

    def __init__(self, net: rp.TemporalNetwork) -> None:
        blocks = with_presence(net).blocks
        self.net, self.pairs = net, np.concatenate([pairs for pairs, _ in blocks])
        self.chances = sparse.vstack([chances for _, chances in blocks], "coo")

    def sample(self, seed: int) -> rp.TemporalNetwork:
        """Toss a coin for each cell."""
        net, p, (row, t) = self.net, self.chances.data, self.chances.coords
        linked = np.random.default_rng(seed).random(len(p)) < p
        i, j = net.pairs[self.pairs[row[linked]]].T
        return net.from_links(t[linked], i, j, nodes=net.nodes, times=net.times)


def measurement(data: str, window: str, offset: str) -> dict[str, object]:
    """The ladder and all three estimates, of one network."""
    if data == "workplace":
        net = rp.datasets.workplace(window)
    elif data == "MIT":
        net = rp.datasets.reality_mining(window, offset=offset)
    else:
        net = twin("memory", offset, 0)
    memory = rp.measure_memory(net)
    local = trades.swaps(trades.in_canonical_order(net), memory.breaks).estimate()
    row = {"data": data, "window": window, "offset": offset, **rp.explain_persistence(net)}
    row |= columns(memory) | dict(zip(["local", "local_low", "local_high"], local, strict=False))
    return row | {"basis": memory.basis, "drifts": memory.drifts}


def persistence(n_jobs: int | None = None) -> pd.DataFrame:
    """MIT at every cut of a day and of a half day, at other widths, and beside two others."""
    cases = [("MIT", "1D", offset) for offset in CUTS]
    cases += [("MIT", "12h", offset) for offset in CUTS[:3]]
    cases += [("MIT", "4h", "0h"), ("MIT", "2D", NIGHT), ("workplace", "1h", "0h")]
    cases += [("synthetic control", "1D", NIGHT)]
    return pd.DataFrame(Parallel(n_jobs)(delayed(measurement)(*case) for case in cases))


def _people(net: rp.TemporalNetwork) -> pd.DataFrame:
    """Two measures of each person's memory under H2: the paper's Figure 4, and the parameter."""
    fitted = rp.fit(net, "H2")
    return fitted.node_relaxation()[["mean_eigenvalue"]].join(fitted.node_parameters()["log_y"])


def papers_tests(kind: str, offset: str, seed: int) -> dict[str, object]:
    """What the paper's method finds in the real network or a twin."""
    real = rp.datasets.reality_mining(offset=offset)
    net = real if kind == "real" else twin(kind, offset, seed)
    z = rp.diagnostics.shuffle_test(net, n_shuffles=200)["z"]
    h2, h3 = (rp.fit_segments(net, name, published.breaks(net.times)).aic for name in ("H2", "H3"))
    return {
        "kind": kind if kind == "real" else f"synthetic, {kind}",
        "offset": offset,
        "seed": seed,
        **(z > 1.96).groupby("lag").mean().add_prefix("beats_shuffle_"),
        **_people(net).rank().corrwith(_people(real).rank()).add_prefix("ranks_"),
        "H2_over_H3": h3 - h2,
    }


def persistence_twins(n_jobs: int | None = None) -> pd.DataFrame:
    """Many draws of each twin for the night cut, and one presence twin for every other cut."""
    cases = [(kind, NIGHT, seed) for kind in TWINS for seed in range(N_DRAWS)]
    cases += [("real", offset, 0) for offset in CUTS]
    cases += [("presence", offset, 0) for offset in CUTS if offset != NIGHT]
    return pd.DataFrame(Parallel(n_jobs)(delayed(papers_tests)(*case) for case in cases))


def persistence_people(n_jobs: int | None = None) -> pd.DataFrame:
    """Each person's mean eigenvalue under H2, in the real network and in one draw of each twin."""
    nets = {"real": rp.datasets.reality_mining(offset=NIGHT)}
    nets |= {f"synthetic, {kind}": twin(kind, NIGHT, 0) for kind in TWINS}
    table = pd.DataFrame({name: _people(net)["mean_eigenvalue"] for name, net in nets.items()})
    return table.rename_axis("node").reset_index()
