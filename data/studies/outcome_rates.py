"""How often the outcome is right, and the band holds, among synthetic people who come and go."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from data.studies import mechanisms
from data.studies.mechanism_rates import Shape
from replication import TemporalNetwork
from replication_extras.memory import measure_memory

N_DRAWS = 100
LAGS = [1, 2, 7]  # at which the band's coverage is measured
CIRCLES: list[Shape] = [(30, 2, 15), (90, 5, 30)]
PROFILES = {
    "one step": np.ones(1),
    "three steps": np.ones(3),
    "fades over ten": np.linspace(1, 0.1, 10),
    "lag 2 only": np.array([0.0, 1.0]),
}
# How each kind is drawn, its shapes, and its numbers of snapshots.
KINDS: dict[str, tuple[Callable[..., TemporalNetwork], list[Shape], list[int]]] = {
    "no memory": (partial(mechanisms.spells, log_y=0), CIRCLES, [6, 12, 20, 60, 160]),
    "few partners": (mechanisms.few_partners, [(50, 0.13, 50), (50, 0.3, 50)], [40, 160]),
    **{
        name: (partial(mechanisms.lasting, profile=profile), CIRCLES, [6, 12, 20, 60])
        for name, profile in PROFILES.items()
    },
}


def draw(kind: str, shape: Shape, T: int, seed: int) -> TemporalNetwork:
    """The last T snapshots of one network."""
    rng = np.random.default_rng([zlib.crc32(f"{kind}, {shape}, {T}".encode()), seed])
    return KINDS[kind][0](rng, **dict(zip(["n", "degree", "size"], shape, strict=True)))[-T:]


def trial(kind: str, shape: Shape, T: int, seeds: range) -> dict[str, object]:
    """The share of draws with each conclusion. With memory, the true excess is the draws' mean."""
    found = [measure_memory(draw(kind, shape, T, seed)) for seed in seeds]
    shares = pd.DataFrame(
        {
            "excess": each.outcome == "excess",
            "none": each.outcome == "none",
            "excess_or_memory": each.outcome == "excess" or each.level != "none",
            "any_break": bool(each.breaks),
            "open_share": each.open_share,
        }
        for each in found
    )
    curves = pd.concat([each.excess for each in found]).query("lag in @LAGS")
    truth = curves.groupby("lag")["excess"].transform("mean") * (kind in PROFILES)
    covered = ((curves["low"] <= truth) & (truth <= curves["high"])).groupby("lag").mean()
    row = {"kind": kind, **dict(zip(["people", "degree", "circle"], shape, strict=True))}
    row |= {"snapshots": T, "draws": len(seeds), **shares.mean(), **covered.add_prefix("covered_")}
    return row | {"first_excess": found[0].excess["excess"][1]}  # so that a test can repeat a draw


def outcome_rates(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`trial`, for each kind in each of its shapes and lengths."""
    cases = [
        (kind, shape, T)
        for kind, (_, shapes, lengths) in KINDS.items()
        for shape, T in product(shapes, lengths)
    ]
    return pd.DataFrame(Parallel(n_jobs)(delayed(trial)(*case, range(N_DRAWS)) for case in cases))
