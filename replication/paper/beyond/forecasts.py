"""Next-day log loss on the MIT data."""

from __future__ import annotations

from itertools import product

import pandas as pd
from joblib import Parallel, delayed

from replication import datasets, log_loss
from replication.models import MODELS
from replication.network import TemporalNetwork

HISTORIES = (7, 14, 28, 56)


def score(net: TemporalNetwork, model: str, history: int, smoothing: float) -> dict[str, float]:
    """The mean loss, and its excess over H2's, on the days that every history can forecast.

    The standard error treats whole weeks, not days, as independent.
    """
    days = net[max(HISTORIES) - history :]
    loss, h2 = (log_loss(days, name, history, smoothing) for name in (model, "H2"))
    weekly = (loss - h2).resample("7D").mean()
    return {"loss": loss.mean(), "excess": (loss - h2).mean(), "error": weekly.sem()}


def forecasts(n_jobs: int | None = None) -> pd.DataFrame:
    """Every model at every history, and at one history with less and more smoothing."""
    net, settings = (
        datasets.reality_mining(),
        [(h, 1.0) for h in HISTORIES] + [(28, 0.1), (28, 10.0)],
    )
    cases = [(model, *setting) for setting, model in product(settings, [*MODELS, "yesterday"])]
    scores = Parallel(n_jobs)(delayed(score)(net, *case) for case in cases)
    return pd.DataFrame(cases, columns=["model", "history", "smoothing"]).join(pd.DataFrame(scores))
