"""One colour-blind-safe style, and the pictures that more than one page needs."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from replication.network import TemporalNetwork

# The Okabe-Ito palette.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY = "#222222", "#999999"
COLOURS = {"H1nm": PURPLE, "H2nm": SKY, "H3nm": RED, "H1": GREEN, "H2": BLUE, "H3": ORANGE}
PEOPLE = ("#332288", "#999933", "#882255")  # for those whom the book follows; no model has these

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "date.converter": "concise",
    "figure.constrained_layout.use": True,
    "figure.figsize": (7.5, 3.2),
    "font.size": 10,
    "legend.fontsize": "small",
    "legend.frameon": False,
    "lines.markersize": 4,
    "savefig.dpi": 150,
    "svg.fonttype": "none",  # the browser draws the text, in any script
}


def histories(ax: Axes, rows: ArrayLike, labels: Iterable[str] | None = None) -> None:
    """Draw pairs' histories, one to a row, filled where linked."""
    shades = ListedColormap(["#F0F0F0", INK])
    ax.imshow(np.atleast_2d(rows), cmap=shades, vmin=0, vmax=1, aspect="auto", interpolation="none")
    names = list(labels or [])
    ax.set(xlabel="snapshot", ylabel="" if names else "pair")
    ax.set_yticks(range(len(names)), names)
    ax.spines[:].set_visible(False)


def ladder(ax: Axes, shares: pd.Series) -> None:
    """Draw the result of ``explain_persistence``. The dark part of a bar is what its rung adds."""
    names = ["chance", "+ sociability", "+ friendship", "+ rhythm", "+ presence", "observed"]
    kept = 100 * shares.to_numpy()
    colours = [GREY] * 5 + [RED]
    bars = ax.barh(names, kept, color=colours)
    ax.barh(names[1:], np.minimum(kept[1:], kept[:-1]), color="#CCCCCC")
    ax.bar_label(bars, fmt="{:.0f}" if kept[-1] >= 5 else "{:.1f}", padding=3)
    ax.set(xlabel="of 100 links, how many persist", xticks=[], ylim=(5.6, -0.6))
    ax.margins(x=0.12)
    ax.spines[:].set_visible(False)
    ax.tick_params(left=False)


def excess(ax: Axes, curve: pd.DataFrame, label: str | None = None, colour: str = RED) -> None:
    """Draw the result of ``excess_persistence``, with its band."""
    of_100 = 100 * curve[["excess", "low", "high"]]
    ax.axhline(0, color=INK, lw=0.6)
    ax.fill_between(curve.index, of_100["low"], of_100["high"], color=colour, alpha=0.2, lw=0)
    if len(curve) == 1:  # a band needs two lags to be seen
        ax.vlines(curve.index, of_100["low"], of_100["high"], colour)
    ax.plot(of_100["excess"], "o-", color=colour, label=label, markersize=3)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
    ax.set(xlabel="lag, in snapshots", ylabel="excess, of 100 links")


def activity(
    ax: Axes, net: TemporalNetwork, breaks: Iterable[int] = (), colour: str = BLUE
) -> None:
    """Draw the number of links in each snapshot, with a line before each new segment."""
    times, label = net.times, "snapshot"
    if isinstance(times, pd.TimedeltaIndex):
        label = "days" if (times[1:] - times[:-1] >= pd.Timedelta("1D")).all() else "hours"
        times = times / pd.Timedelta(1, label)
    elif isinstance(times, pd.DatetimeIndex):
        times, label = times.tz_localize(None), "date"
    elif not pd.api.types.is_numeric_dtype(times):
        times = pd.RangeIndex(len(times))
    ax.step(times, net.links_per_snapshot, where="mid", color=INK, lw=1)
    for k, t in enumerate(breaks):
        edge = times[t - 1] + (times[t] - times[t - 1]) / 2
        ax.axvline(edge, color=colour, lw=1, zorder=0, label=None if k else "break")
    ax.set(xlabel=label, ylabel="links", ylim=(0, None))


def as_bytes(figure: Figure, kind: str = "png", dpi: int = 150) -> bytes:
    """A figure as the contents of a file."""
    buffer = io.BytesIO()
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        if kind == "svg":
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        figure.savefig(buffer, format=kind, dpi=dpi)
    return buffer.getvalue()
