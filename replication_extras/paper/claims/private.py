"""Published numbers that only the authors' own network can give."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

import numpy as np
import pandas as pd

from replication_extras.paper import published, tables
from replication_extras.paper.claims.rules import Outcome, Rules, in_words
from replication_extras.paper.results import Results


def _compare(key: str, results: Results) -> Outcome:
    dates = pd.DatetimeIndex(results["days"]["date"])
    size = [published.N_NODES, len(published.DAYS)], [len(results["nodes"]), len(dates)]
    counts = {"size": size, "n_breaks": ([published.N_BREAKS], [results["days"].our_break.sum()])}
    if key in counts:
        theirs, ours = counts[key]
        words = _describe(ours)
    else:  # the report treats all models alike, but the test must follow the authors
        first = results["table_1"][:1].assign(consistent=tables.per_day(results)["H1nm"])
        table = first if key == "table_1_H1nm" else results[key]
        theirs, ours, shown = table["published"], table["authors_convention"], table["consistent"]
        words = f"{_describe(shown)} as above, or {_describe(ours)} by the authors' conventions"
    if size[0] != size[1] or dates[0] != published.DAYS[0]:
        return Outcome(_describe(theirs), words, None, "Ours is for another network.")
    return Outcome(_describe(theirs), words, np.allclose(ours, theirs, rtol=0.01))


def _describe(values: Collection[float]) -> str:
    if len(values) > 4:
        return f"from {min(values):.2f} to {max(values):.2f}"
    return in_words(map(tables.digits, values)).replace(".00", "") if len(values) else "nothing"


KEYS = ("size", "table_1_H1nm", "table_2", "n_breaks", "table_3")
RULES: Rules = {key: partial(_compare, key) for key in KEYS}
