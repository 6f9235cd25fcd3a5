"""MIT's excess persistence, beside that of the paper's fitted models and of synthetic rivals.

The rivals are counterexamples. Their strengths were tuned by hand, so that they look like MIT.
"""

from __future__ import annotations

from functools import cache

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.special import expit

import replication as rp
from data.studies.persistence import CUTS, NIGHT, Presence, twin
from data.studies.twins import Twin
from replication._types import Floats
from replication.ensemble import Seed
from replication_extras.paper import published
from replication_extras.paper.beyond.drifting import Rng, wander

N_DRAWS = 5
FITTED = ("H2, no breaks", "H2, the authors' breaks", "H2, the search's breaks", "H1")
RIVALS = ("fading memory", "changing friendships", "shared settings")
CLASS, N_CLASSES = 2.5, 3  # what sharing that weekday's class adds to the log-odds of a link
MEMORY, KEPT = 3.3, 0.8  # the fading memory's factor, and the share of its ln that a day keeps
CHANGE, CHANGE_DAYS = 2.3, 10  # the spread and the time scale of the changing friendships
ROOM, N_ROOMS, ROOM_DAYS = 4.5, 3, 20  # what sharing a room adds, and how long a person keeps one


class FadingTwin(Twin):
    """A twin in which each past link adds ``log_y`` to the log-odds, less a fifth for each day."""

    def expected(self) -> Floats:
        """There is no closed form, so this is the mean of a few runs."""
        return np.mean([self._run(1000 + seed)[1] for seed in range(8)], axis=0)

    def _draw(self, seed: Seed) -> Floats:
        return self._run(seed)[0]

    def _run(self, seed: Seed) -> tuple[Floats, Floats]:
        rng, trace = np.random.default_rng(seed), 0.0
        linked, p = np.zeros((2, *self.log_odds.shape))
        for t, row in enumerate(self.log_odds):
            p[t] = expit(row + self.log_y * trace)
            linked[t] = rng.random(len(row)) < p[t]
            trace = KEPT * trace + linked[t]
        return linked, p


def rival(kind: str, real: rp.TemporalNetwork, rng: Rng) -> rp.TemporalNetwork:
    """A synthetic MIT with its friendships and presence, weekly classes, and one cause more."""
    T, (i, j) = len(real), real.pairs.T
    classes = rng.integers(N_CLASSES, size=(7, real.n_nodes))[np.arange(T) % 7]
    offset = CLASS * (classes[:, i] == classes[:, j])
    if kind == "fading memory":
        return FadingTwin(real, np.log(MEMORY), absences=True, offset=offset).sample(rng)
    if kind == "changing friendships":
        offset += CHANGE * wander(rng, CHANGE_DAYS, len(i), T)
    else:
        room = rng.integers(N_ROOMS, size=(T, real.n_nodes))
        for t in range(1, T):
            room[t] = np.where(rng.random(real.n_nodes) < 1 / ROOM_DAYS, room[t], room[t - 1])
        offset += ROOM * (room[:, i] == room[:, j])
    return Twin(real, absences=True, offset=offset).sample(rng)


@cache
def _model(kind: str) -> Twin | rp.Segmentation:
    real = rp.datasets.reality_mining(offset=NIGHT)
    if kind == "one-step memory":
        return Twin(real, np.log(3), absences=True)
    if kind == "H2, the search's breaks":
        return rp.find_breaks(real, "H2")
    breaks = published.breaks(real.times) if "authors" in kind else []
    return rp.fit_segments(real, kind[:2], breaks)


def measurement(kind: str, offset: str, seed: int) -> dict[str, object]:
    """A network's ladder, its estimates, its twin's share of H2's memory, and its curve."""
    net = rp.datasets.reality_mining(offset=offset)
    if kind in RIVALS:
        net = rival(kind, net, np.random.default_rng(seed))
    elif kind != "real":
        net = twin("presence", offset, seed) if kind == "no memory" else _model(kind).sample(seed)
    memory = rp.measure_memory(net)
    row = {"kind": kind, "synthetic": kind != "real", "offset": offset, "seed": seed}
    row |= {**rp.explain_persistence(net), "log_y": memory.log_y, "strict": memory.strict.log_y}
    own, of_twin = (_papers_memory(each) for each in (net, Presence(net).sample(seed)))
    return row | {"twins_share": of_twin / own} | flat(rp.excess_persistence(net))


def _papers_memory(net: rp.TemporalNetwork) -> float:
    """The mean second eigenvalue under H2, which the paper's Figure 4 shows for each person."""
    return float(rp.fit(net, "H2").node_relaxation()["mean_eigenvalue"].mean())


def flat(curve: pd.DataFrame) -> dict[str, object]:
    """A curve as entries of one row: ``excess_1``, ``excess_2``, and so on."""
    return {f"{name}_{lag}": value for name in curve for lag, value in curve[name].items()}


def excess_rivals(n_jobs: int | None = None) -> pd.DataFrame:
    """MIT at every cut of a day, and some draws of each synthetic network."""
    kinds = (*FITTED, "no memory", "one-step memory", *RIVALS)
    cases = [("real", offset, 0) for offset in CUTS]
    cases += [(kind, NIGHT, seed) for kind in kinds for seed in range(N_DRAWS)]
    return pd.DataFrame(Parallel(n_jobs)(delayed(measurement)(*case) for case in cases))
