"""Published numbers that only the authors' own network can give."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from replication_extras.paper import published
from replication_extras.paper.claims.rules import Outcome, Rules, in_words
from replication_extras.paper.results import Results


def _compare(key: str, results: Results) -> Outcome:
    dates, both = pd.DatetimeIndex(results["days"]["date"]), ["published", "authors_convention"]
    size = [published.N_NODES, len(published.DAYS)], [len(results["nodes"]), len(dates)]
    theirs, ours = {
        "size": size,
        "table_1_H1nm": results["table_1"][both][:1].to_numpy().T,
        "table_2": results["table_2"][both].to_numpy().T,
        "n_breaks": ([published.N_BREAKS], [results["days"]["our_break"].sum()]),
        "table_3": results["table_3"][both].to_numpy().T,
    }[key]
    if size[0] != size[1] or dates[0] != published.DAYS[0]:
        return Outcome(_describe(theirs), _describe(ours), None, "Ours is for another network.")
    return Outcome(_describe(theirs), _describe(ours), np.allclose(ours, theirs, rtol=0.01))


def _describe(values: list[float]) -> str:
    if len(values) > 4:
        return f"from {min(values):.2f} to {max(values):.2f}"
    return in_words(f"{value:,.0f}" for value in values) if len(values) else ""


KEYS = ("size", "table_1_H1nm", "table_2", "n_breaks", "table_3")
RULES: Rules = {key: partial(_compare, key) for key in KEYS}
