"""Whether friendship, rhythm and memory together forecast better than the six models."""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.special import expit

from data.studies import forecasts, time_scales
from data.studies.subjects import LOADERS
from replication import TemporalNetwork
from replication._types import Floats
from replication.models import MODELS
from replication_extras.memory import regimes
from replication_extras.memory.likelihood import Likelihood
from replication_extras.memory.result import PRIOR
from replication_extras.paper.beyond.twins import shuffled
from replication_extras.prediction import log_loss

RICHER = "friendship, rhythm and memory"
OURS = (RICHER, "friendship and rhythm", "friendship and memory")  # friendship alone is H1nm
HISTORIES = {"MIT": forecasts.HISTORIES, "workplace": (24, 48)}
PERIOD = {"MIT": 7, "workplace": 24}  # also the blocks that standard errors treat as independent
SWEEPS = 30
TWIN = "synthetic, absences only"


def forecast(past: TemporalNetwork, memory: bool, period: int) -> Floats:
    """The chance that each of the network's pairs is linked in the next snapshot.

    ln y is measured in the history, as one regime. Given that, each pair's friendship and each
    snapshot's level are fitted by logistic regression. The next snapshot's level is taken to be
    like those a whole number of periods before it. Nothing is tuned.
    """
    linked, chance = past.history.toarray(), np.zeros(len(past.pairs))
    met = linked.any(axis=0)
    linked, changing = linked[:, met], regimes.split(past, [])
    log_y = Likelihood(changing).maximise().parameters[0] if memory and changing else 0.0
    pull = log_y * np.vstack([linked.mean(axis=0), linked[:-1]])  # the first has no day before
    friendship, level = np.zeros(met.sum()), np.zeros((len(past), 1))
    for _ in range(SWEEPS):
        for term, axis in (friendship, 0), (level, 1):
            p = expit(friendship + level + pull)
            step = (linked - p).sum(axis) / ((p * (1 - p)).sum(axis) + PRIOR)
            term += np.clip(step, -2, 2).reshape(term.shape)
    alike = level[len(past) % period :: period]
    chance[met] = expit(friendship + alike + log_y * linked[-1]).mean(axis=0)
    return chance


def losses(net: TemporalNetwork, model: str, history: int, period: int) -> Floats:
    """The loss in each snapshot after the first ``history``, smoothed as in ``log_loss``."""
    if model not in OURS:
        return log_loss(net, model, history).to_numpy()
    n_pairs, found = net.n_nodes * (net.n_nodes - 1) // 2, []
    for t in range(history, len(net)):
        past, linked = net[t - history : t], net.history[[t]].toarray()[0]
        floor = (past.n_links + 0.5) / (history * n_pairs + 1) / (history + 1)
        chance = forecast(past, "memory" in model, period if "rhythm" in model else 1)
        p = chance * history / (history + 1) + floor
        strangers = (n_pairs - len(p)) * np.log1p(-floor)
        found.append(-(np.log(np.where(linked, p, 1 - p)).sum() + strangers) / n_pairs)
    return np.array(found)


def scored(data: str, version: str, model: str, history: int) -> Floats:
    """The losses on the snapshots that every history can forecast.

    The workplace's empty weekend is left out. Shuffling keeps each snapshot's weekday or hour.
    """
    net = time_scales.version(data, TWIN, 0) if version == TWIN else LOADERS[data]()
    if data == "workplace":
        net = net[~net.times.days.isin([5, 6])]
    if version == "shuffled":
        net = shuffled(net, 0, period=PERIOD[data])
    return losses(net[max(HISTORIES[data]) - history :], model, history, PERIOD[data])


def memory_forecasts(n_jobs: int | None = None) -> pd.DataFrame:
    """Each model's loss, and its excess over the richer model's with the same history.

    ``excess_over_best`` is over the richer model with the history that suits that model best.
    """
    rows = []
    for data, version in product(LOADERS, ("real", "shuffled", TWIN)):
        models = [*OURS, *MODELS, "yesterday"] if version == "real" else [*OURS, "H1nm"]
        histories = HISTORIES[data] if version == "real" else HISTORIES[data][-2:-1]
        cases = list(product(models, histories))
        each = Parallel(n_jobs)(delayed(scored)(data, version, *case) for case in cases)
        loss = dict(zip(cases, map(pd.Series, each), strict=True))
        best = min((loss[RICHER, history] for history in histories), key=pd.Series.mean)
        for (model, history), own in loss.items():
            row = {"data": data, "version": version, "model": model, "history": history}
            row["loss"] = own.mean()
            for suffix, other in {"": loss[RICHER, history], "_over_best": best}.items():
                blocks = (own - other).groupby(own.index // PERIOD[data]).mean()
                row |= {f"excess{suffix}": (own - other).mean(), f"error{suffix}": blocks.sem()}
            rows.append(row)
    return pd.DataFrame(rows)
