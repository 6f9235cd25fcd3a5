"""Networks from which the paper's method draws the wrong conclusion, beside ``measure_memory``."""

from __future__ import annotations

from collections.abc import Callable

import pandas as pd
from joblib import Parallel, delayed

from data.studies.subjects import columns
from data.studies.twins import Twin
from replication import TemporalNetwork, diagnostics, find_breaks
from replication.models import MODELS
from replication_extras import datasets
from replication_extras.memory import measure_memory
from replication_extras.paper import published
from replication_extras.paper.beyond.planted import planted
from replication_extras.paper.beyond.twins import shuffled


def _within_segments(seed: int) -> TemporalNetwork:
    net = datasets.reality_mining()
    return shuffled(net, seed, published.breaks(net.times))


# How each is drawn, and how often.
CASES: dict[str, tuple[Callable[[int], TemporalNetwork], int]] = {
    "synthetic: memory among friends": (lambda seed: planted(1.2, rng=seed), 6),
    "synthetic: only weekends": (lambda seed: planted(friendship=0, rng=seed), 6),
    "MIT": (lambda _: datasets.reality_mining(), 1),
    "synthetic: MIT without memory": (lambda seed: Twin(datasets.reality_mining()).sample(seed), 3),
    "MIT shuffled within the authors' segments": (_within_segments, 3),
}


def trial(case: str, seed: int) -> dict[str, object]:
    """What both methods say of one network."""
    net = CASES[case][0](seed)
    found = {model: find_breaks(net, model) for model in MODELS}
    best = min(found.values(), key=lambda each: each.cost)
    z = diagnostics.shuffle_test(net, [1], 200)["z"].loc[1][diagnostics.degree(net) > 0]
    return {
        "case": case,
        "seed": seed,
        "best_model": best.model,
        "paper_level": MODELS[best.model].memory,
        "paper_breaks": len(best.breaks),
        "H2_breaks": len(found["H2"].breaks),
        "H2_over_H2nm": found["H2nm"].cost - found["H2"].cost,
        "H2_over_H3": found["H3"].cost - found["H2"].cost,
        "beats_shuffle": (z > 1.96).mean(),
    } | columns(measure_memory(net))


def memory_traps(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`trial`, for every draw of every case."""
    draws = [(case, seed) for case, (_, n_draws) in CASES.items() for seed in range(n_draws)]
    return pd.DataFrame(Parallel(n_jobs)(delayed(trial)(*each) for each in draws))
