"""How often each method draws the wrong conclusion from synthetic networks."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from data.studies import generators
from data.studies.generators import BREAK
from replication import find_breaks
from replication.models import MODELS
from replication.network import TemporalNetwork
from replication_extras.memory import measure_memory
from replication_extras.paper.beyond.designs import ORDINARY
from replication_extras.paper.beyond.drifting import LOG_Y, NODE_SPREAD

N_DRAWS = 200
N_LISTED = 5  # the first draws' verdicts are recorded, so that a test can repeat them
TOLERANCE = 2  # snapshots between a planted break and a found one
TRUTHS: dict[str, tuple[Any, ...]] = {
    "no memory": (0.0,),
    "one memory": (LOG_Y,),
    "node memory": (LOG_Y, NODE_SPREAD),
    "one break": (LOG_Y, 0.0, True),
}
HARD = (
    *("drifting", "drifting_fast", "joining", "absences", "own_rhythms", "pair_timetables"),
    *("gatherings", "pair_memory", "short", "sparse", "small"),
    *("drifting_slightly", "short_timetables"),
)
Verdict = dict[str, Any]


def draw(generator: str, truth: str, seed: int) -> TemporalNetwork:
    """One network. Every method sees the same ones, and no two kinds share random numbers."""
    rng = np.random.default_rng([zlib.crc32(f"{generator}, {truth}".encode()), seed])
    return getattr(generators, generator)(rng, *TRUTHS[truth])


def conditional(net: TemporalNetwork) -> Verdict:
    """What ``measure_memory`` says."""
    found = measure_memory(net)
    return {name: getattr(found, name) for name in ("outcome", "level", "breaks", "notes")} | {
        "estimates": {"": (found.log_y, found.low, found.high), "strict_": found.strict[:3]}
    }


def paper(net: TemporalNetwork) -> Verdict:
    """The best of the six models by AIC, each with its own breaks."""
    best = min((find_breaks(net, model) for model in MODELS), key=lambda found: found.cost)
    return {"level": MODELS[best.model].memory, "breaks": best.breaks}


def degree_breaks(net: TemporalNetwork, shares: bool = False) -> Verdict:
    """``ruptures`` on each node's standardised degree, or on its share of the snapshot's links.

    It finds the least squared error with the BIC's penalty, and with regimes of at least 14
    snapshots, as ``measure_memory`` has.
    """
    import ruptures  # only this study needs it

    series = net.to_array().sum(axis=2).astype(float)
    if shares:
        series /= np.maximum(series.sum(axis=1, keepdims=True), 1)
    series = (series - series.mean(axis=0)) / np.maximum(series.std(axis=0), 1e-9)
    search = ruptures.KernelCPD("linear", min_size=14).fit(series)
    return {"breaks": search.predict(pen=(net.n_nodes + 1) * np.log(len(net)))[:-1]}


METHODS: dict[str, Callable[[TemporalNetwork], Verdict]] = {
    "measure_memory": conditional,
    "paper": paper,
    "ruptures on degrees": degree_breaks,
    "ruptures on shares": lambda net: degree_breaks(net, shares=True),
}


def trial(method: str, generator: str, truth: str, seeds: range) -> dict[str, Any]:
    """The share of draws with each conclusion."""
    verdicts = [METHODS[method](draw(generator, truth, seed)) for seed in seeds]
    table = pd.DataFrame([_conclusions(verdict, TRUTHS[truth][0]) for verdict in verdicts])
    medians = table.filter(like="log_y").median()
    listed = [f"{each.get('level', '')}{list(map(int, each['breaks']))}" for each in verdicts]
    names = {"method": method, "generator": generator, "truth": truth, "draws": len(seeds)}
    return names | dict(table.mean()) | dict(medians) | {"first_draws": ";".join(listed[:N_LISTED])}


def error_rates(n_jobs: int | None = None) -> pd.DataFrame:
    """``measure_memory`` on the ordinary kinds, and on the hard ones with and without memory."""
    kinds = [*product(ORDINARY, TRUTHS), *product(HARD, ("no memory", "one memory"))]
    return _table([("measure_memory", *kind, range(N_DRAWS)) for kind in kinds], n_jobs)


def error_rates_of_rivals(n_jobs: int | None = None) -> pd.DataFrame:
    """The other methods on the ordinary kinds."""
    kinds = product(list(METHODS)[1:], ORDINARY, TRUTHS)
    return _table([(*kind, range(N_DRAWS)) for kind in kinds], n_jobs)


def _table(cases: list[Any], n_jobs: int | None) -> pd.DataFrame:
    return pd.DataFrame(Parallel(n_jobs)(delayed(trial)(*case) for case in cases))


def _conclusions(verdict: Verdict, true_log_y: float) -> dict[str, float]:
    breaks = verdict["breaks"]
    row: dict[str, float] = {}
    if "level" in verdict:
        row |= {"memory": verdict["level"] != "none", "node": verdict["level"] == "node"}
    row |= {
        "any_break": len(breaks) > 0,
        "n_breaks": len(breaks),
        "break_found": len(breaks) == 1 and abs(breaks[0] - BREAK) <= TOLERANCE,
    }
    for prefix, (log_y, low, high) in verdict.get("estimates", {}).items():
        row |= {f"{prefix}log_y": log_y, f"{prefix}covered": low <= true_log_y <= high}
    if "notes" in verdict:
        row |= {"warned": len(verdict["notes"]) > 0, "excess": verdict["outcome"] == "excess"}
    return row
