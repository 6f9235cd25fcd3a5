"""Published numbers that only the authors' own network can give."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from replication_extras.paper import published
from replication_extras.paper.claims.rules import (
    DIFFERS,
    REPRODUCED,
    UNTESTABLE,
    Outcome,
    Rule,
    in_words,
)
from replication_extras.paper.results import Results

Numbers = Callable[[Results], pd.DataFrame]  # the published column, then ours
BOTH = ["published", "authors_convention"]


def _compare(numbers: Numbers, results: Results) -> Outcome:
    table = numbers(results)
    theirs, ours = (_describe(table[column]) for column in table)
    dates = pd.DatetimeIndex(results["days"]["date"])
    if len(results["nodes"]) != published.N_NODES or list(dates) != list(published.DAYS):
        cause = (
            "Ours is for another network, and is computed in the authors' way, slips included. "
            "The appendix on conventions lists them."
        )
        return Outcome(theirs, ours, UNTESTABLE, cause if "authors_convention" in table else "")
    if np.allclose(table.iloc[:, 1], table.iloc[:, 0], rtol=0.01):
        return Outcome(theirs, ours, REPRODUCED)
    return Outcome(theirs, ours, DIFFERS, "The data has the authors' size, yet the values differ.")


def _describe(values: pd.Series) -> str:
    if len(values) > 4:
        return f"from {values.min():.2f} to {values.max():.2f}"
    return in_words(f"{value:,.0f} {name}" for name, value in values.items()) if len(values) else ""


def _size(results: Results) -> pd.DataFrame:
    theirs = published.N_NODES, len(published.DAYS)
    ours = len(results["nodes"]), len(results["days"])
    return pd.DataFrame({"published": theirs, "ours": ours}, ["people", "days"])


def _aic(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_index("for " + table["model"])[BOTH]


def _n_breaks(results: Results) -> pd.DataFrame:
    ours = results["days"]["our_break"].sum()
    return pd.DataFrame({"published": published.N_BREAKS, "ours": ours}, ["breaks"])


_WORDING = (
    "Testable only on a network of the authors' size and dates. Then reproduced if every value, "
    "under the authors' convention, is within 1%."
)
_NUMBERS: list[tuple[str, str, str, Numbers]] = [
    ("size", "Section VII", "The size of the network", _size),
    ("table_1_H1nm", "Table I", "The AIC of H1nm", lambda results: _aic(results["table_1"][:1])),
    ("table_2", "Table II", "The four AICs", lambda results: _aic(results["table_2"])),
    ("n_breaks", "Figure 3", "The number of H2's breaks", _n_breaks),
    ("table_3", "Table III", "The mean squared errors", lambda results: results["table_3"][BOTH]),
]
RULES = [
    Rule(key, where, claim, _WORDING, partial(_compare, numbers))
    for key, where, claim, numbers in _NUMBERS
]
