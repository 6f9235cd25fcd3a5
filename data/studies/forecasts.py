"""Next-day log loss on the MIT data."""

from __future__ import annotations

from itertools import product

import pandas as pd
from joblib import Parallel, delayed

from replication.models import MODELS
from replication.network import TemporalNetwork
from replication_extras import datasets
from replication_extras.paper.beyond.designs import HISTORIES
from replication_extras.prediction import log_loss


def losses(net: TemporalNetwork, model: str, history: int, smoothing: float) -> pd.Series:
    """The loss on each of the days that every history can forecast."""
    return log_loss(net[max(HISTORIES) - history :], model, history, smoothing)


def score(loss: pd.Series, h2: pd.Series) -> dict[str, float]:
    """The mean loss, and its excess over H2's, whose standard error treats weeks as independent."""
    weekly = (loss - h2).resample("7D").mean()
    return {"loss": loss.mean(), "excess": (loss - h2).mean(), "error": weekly.sem()}


def forecasts(n_jobs: int | None = None) -> pd.DataFrame:
    """Every model at every history, and at one history with less and more smoothing."""
    net = datasets.reality_mining()
    settings = [(history, 1.0) for history in HISTORIES] + [(28, 0.1), (28, 10.0)]
    cases = [(model, *setting) for setting, model in product(settings, [*MODELS, "yesterday"])]
    each = Parallel(n_jobs)(delayed(losses)(net, *case) for case in cases)
    found = dict(zip(cases, each, strict=True))
    scores = [score(found[case], found["H2", *case[1:]]) for case in cases]
    return pd.DataFrame(cases, columns=["model", "history", "smoothing"]).join(pd.DataFrame(scores))
