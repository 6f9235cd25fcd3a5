"""How often ``measure_memory`` errs on synthetic networks in which people come and go."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cache, partial

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from data.studies import mechanisms
from data.studies.persistence import Presence
from data.studies.subjects import LOADERS
from data.studies.twins import Twin
from replication import TemporalNetwork
from replication_extras.memory import measure_memory

N_DRAWS = 100
Shape = tuple[int, float, int]  # people, mean degree, and the size of a circle
SPARSE: list[Shape] = [(30, 0.5, 6), (30, 0.5, 30), (300, 0.5, 10)]
DENSE: list[Shape] = [(30, 2, 15), (90, 2, 90), (90, 5, 30)]
# The breaks that version 0.2 dated. An "absence twin" has new friendships at each of them, and a
# "changing twin" as often, but at even intervals, where nobody's presence gives the change away.
BREAKS = {"MIT": [21, 38, 57, 84, 112, 135, 159, 176, 198, 216], "workplace": [48, 194, 240]}
TWINS = ("twin", "absence twin", "changing twin")

# Each mechanism's true ln y, if it has one; how it is drawn; and the shapes that it is drawn in.
KINDS: dict[str, tuple[float, Callable[..., TemporalNetwork], list[Shape]]] = {
    "spells": (0, partial(mechanisms.spells, log_y=0), [*SPARSE, *DENSE]),
    "moods": (0, partial(mechanisms.moods, log_y=0), [SPARSE[0], DENSE[0]]),
    "rooms": (0, mechanisms.rooms, [SPARSE[1], DENSE[2]]),
    "fickle": (0, partial(mechanisms.fickle, log_y=0), [DENSE[0], DENSE[2]]),
    "spells with memory": (1, partial(mechanisms.spells, log_y=1), [*DENSE, (300, 2, 15)]),
    "moods with memory": (1, partial(mechanisms.moods, log_y=1), [DENSE[0]]),
    "full circles": (1, partial(mechanisms.spells, log_y=1), [(88, 2, 11)]),
    "rooms kept for 5 days": (0, partial(mechanisms.rooms, stay=5), [DENSE[2]]),
    "new circles": (0, partial(mechanisms.redealt, log_y=0), [DENSE[0], DENSE[2]]),
    "regular long ties": (np.nan, partial(mechanisms.long_ties, regular=True), [SPARSE[1]]),
    "irregular long ties": (np.nan, partial(mechanisms.long_ties, regular=False), [DENSE[0]]),
}


def draw(kind: str, shape: Shape | None, seed: int) -> TemporalNetwork:
    """One network, by a mechanism or else as the absence twin of a real network."""
    rng = np.random.default_rng([zlib.crc32(f"{kind}, {shape}".encode()), seed])
    if shape is None:
        return _twin(kind).sample(seed)
    return KINDS[kind][1](rng, **dict(zip(["n", "degree", "size"], shape, strict=True)))


@cache
def _twin(kind: str) -> Presence | Twin:
    data = kind.split()[-1]
    net = LOADERS[data]()
    if kind.startswith("twin"):
        return Presence(net)
    even = np.linspace(0, len(net), len(BREAKS[data]) + 2)[1:-1].round().astype(int).tolist()
    return Twin(net, 0.0, even if kind.startswith("changing") else BREAKS[data], absences=True)


def trial(kind: str, shape: Shape | None, seeds: range) -> dict[str, object]:
    """The share of draws with each conclusion, and the median estimates."""
    truth = KINDS[kind][0] if shape else 0
    found = [measure_memory(draw(kind, shape, seed)) for seed in seeds]
    shares = pd.DataFrame(
        {
            "excess": each.outcome == "excess",
            "memory": each.level != "none",
            "node": each.level == "node",
            "cannot_tell": each.cannot_tell,
            "any_break": bool(each.breaks),
            "drift": bool(each.drifts),
            "strict_covered": each.strict.low <= truth <= each.strict.high,
        }
        for each in found
    )
    estimates = pd.DataFrame({"log_y": e.log_y, "strict_log_y": e.strict.log_y} for e in found)
    row = {"kind": kind, **dict(zip(["people", "degree", "circle"], shape or (), strict=False))}
    row |= {"true_log_y": truth, "draws": len(seeds), **shares.mean(), **estimates.median()}
    return row | {"first_p_value": found[0].p_value}  # so that a test can repeat one draw


def mechanism_rates(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`trial`, for each mechanism in each of its shapes, and for the real networks' twins."""
    cases: list[tuple[str, Shape | None]]
    cases = [(kind, shape) for kind, (*_, shapes) in KINDS.items() for shape in shapes]
    cases += [(f"{twin} of {data}", None) for twin in TWINS for data in LOADERS]
    return pd.DataFrame(Parallel(n_jobs)(delayed(trial)(*case, range(N_DRAWS)) for case in cases))
