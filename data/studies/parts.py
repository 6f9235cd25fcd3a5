"""The parts of ``make record``. Each takes a number of workers, and returns files for ``data``."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from data.studies import (
    choices,
    elsewhere,
    error_rates,
    forecasts,
    mechanism_rates,
    other_networks,
    outcome_rates,
    persistence,
    rivals,
    selection,
    uncertainty,
)
from replication import find_breaks, storage
from replication_extras import datasets, plots
from replication_extras.ladder import explain_persistence
from replication_extras.paper import claims, followed, recorded, results

Files = dict[str, bytes]

# Each of these makes the one table that has its name.
STUDIES = (
    choices.choices,
    elsewhere.workplace_models,
    elsewhere.workplace_hours,
    forecasts.forecasts,
    uncertainty.coverage,
    uncertainty.coverage_of_shortest_ring,
    selection.selection_by_length,
    selection.selection_with_breaks,
    persistence.persistence,
    persistence.persistence_twins,
    persistence.persistence_people,
    rivals.excess_rivals,
    other_networks.other_networks,
    other_networks.other_scales,
    mechanism_rates.mechanism_rates,
    outcome_rates.outcome_rates,
    error_rates.error_rates,
    error_rates.error_rates_of_rivals,
)


def stand_in(n_jobs: int) -> Files:
    """The parameters from which the synthetic stand-in is drawn."""
    found = find_breaks(datasets.reality_mining(), "H2", n_jobs=n_jobs)
    return {"stand_in.json": storage.dumps(found).encode()}


def paper(n_jobs: int) -> Files:
    """The paper's tables on the public data."""
    net = datasets.reality_mining()
    tables = results.compute(net, n_jobs) | {"followed": followed.autocovariances(net)}
    return _as_files(tables)


def picture(n_jobs: int) -> Files:
    """The README's picture: the ladder of the MIT data, with its days cut at night."""
    shares = explain_persistence(datasets.reality_mining(offset=persistence.NIGHT))
    with matplotlib.rc_context(plots.STYLE):
        plots.ladder((figure := Figure(figsize=(5, 2.2))).subplots(), shares)
    return {"recorded/ladder.png": plots.as_bytes(figure)}


def controls(n_jobs: int) -> Files:
    """The report's claims, on the data on which they should fail."""
    return _as_files({"controls": claims.run_controls(datasets.reality_mining(), n_jobs)})


def _study(study: Callable[[int], pd.DataFrame], n_jobs: int) -> Files:
    return _as_files({study.__name__: study(n_jobs)})


def _as_files(tables: dict[str, pd.DataFrame]) -> Files:
    return {f"recorded/{name}.csv": recorded.as_csv(each).encode() for name, each in tables.items()}


PARTS: dict[str, Callable[[int], Files]] = {
    "stand_in": stand_in,
    "paper": paper,
    "picture": picture,
    "controls": controls,
    **{study.__name__: partial(_study, study) for study in STUDIES},
}
