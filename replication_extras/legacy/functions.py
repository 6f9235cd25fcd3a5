"""Functions that today's pages no longer call."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from replication_extras.notebook.widgets import flip_book
from replication_extras.paper import recorded
from replication_extras.paper.claims import tally
from replication_extras.paper.claims.rules import EMPIRICAL, FORMULA, RECOUNT
from replication_extras.paper.figures import WIDTH, _titled
from replication_extras.paper.results import NAMES, Results
from replication_extras.plots import GREY, INK


def check_answer(answer: Any, right: ArrayLike, tolerance: float = 1e-3) -> None:
    """An exercise's self-check, to a relative tolerance. It does not give the answer away."""
    if answer is ... or answer is None:
        raise AssertionError("no answer yet")
    if np.shape(answer) != np.shape(right):
        raise AssertionError(f"not yet: the answer should have shape {np.shape(right)}")
    if not np.allclose(np.asarray(answer, float), np.asarray(right), tolerance, 1e-12):
        raise AssertionError("not yet: that is not the right value")
    print("\N{CHECK MARK} right")


def check_recorded(results: Results) -> None:
    """Raise ``AssertionError`` unless every table agrees with its record."""
    for name in NAMES:
        recorded.check(name, results[name])


def links_per_day(days: pd.DataFrame, label: str) -> Figure:
    """The year at a glance, from the table ``days``."""
    figure, dates = Figure(figsize=(WIDTH, 2.6)), pd.DatetimeIndex(days["date"])
    ax, weekend = figure.subplots(), dates.day_of_week >= 5
    for which, colour, name in [(~weekend, GREY, "weekday"), (weekend, INK, "weekend")]:
        ax.bar(dates[which], days["links"][which], width=1, color=colour, label=name)
    ax.set_ylabel("links")
    ax.legend()
    return _titled(figure, "Links per day", label)


def sliders(draw: Callable[..., Figure], caption: str, **choices: Sequence[Any]) -> None:
    """A figure with a slider for each choice, which starts in the middle."""
    flip_book(draw, caption, choices, tuple(each[len(each) // 2] for each in choices.values()))


def tallies(claims: pd.DataFrame) -> list[str]:
    """A tally for each kind of claim, since a right formula says nothing about a network."""
    titles = {FORMULA: "Formulas", RECOUNT: "Recounts", EMPIRICAL: "Empirical claims"}
    return [f"{title} ({tally(claims[claims['kind'] == kind])})" for kind, title in titles.items()]
