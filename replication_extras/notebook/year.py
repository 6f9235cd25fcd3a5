"""The MIT year in one picture: how many people each person met on each day."""

from __future__ import annotations

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import imread
from matplotlib.patches import Patch
from numpy.typing import NDArray

from replication.network import TemporalNetwork
from replication_extras import datasets, plots
from replication_extras.datasets.fetching import needed
from replication_extras.paper import published, recorded

WIDTH = 8.5  # inches, so that the events' names do not touch
FILES = {False: "year.png", True: "year_and_model.png"}  # by ``with_model``
# Each shade, by the least number of people met that it stands for.
SHADES = {0: "#FFFFFF", 1: "#C9DFF0", 3: "#7DB2DA", 6: "#2F7BB6", 11: "#0B3560"}
# Peel and Clauset's events, under names that are short enough to print.
EVENTS = {name: name for name in ("sponsor week", "Thanksgiving", "finals", "spring break")} | {
    "exam week": "exams",
    "Independent Activities Period": "January term",
    "semester starts": "spring term",
}


def picture(with_model: bool = False) -> Figure:
    """The result of :func:`draw`; without the real data, the recorded picture of it."""
    try:
        return draw(datasets.reality_mining(), with_model)
    except datasets.MissingDataError:
        if needed():
            raise
        pixels = imread(recorded.FOLDER / FILES[with_model])
    figure = Figure(figsize=(WIDTH, WIDTH * len(pixels) / pixels.shape[1]))
    figure.subplots().imshow(pixels)
    figure.axes[0].axis("off")
    return figure


def draw(net: TemporalNetwork, with_model: bool = False) -> Figure:
    """MIT's people against its days, and perhaps the same for a year drawn from H2's fit."""
    years = {"MIT": net} | ({"synthetic, from H2": datasets.stand_in()} if with_model else {})
    in_larger = circles(net)
    days_around = net.to_array().any(axis=2).sum(axis=0)
    order = np.lexsort((-days_around, ~in_larger))
    with mpl.rc_context(plots.STYLE):
        figure = Figure(figsize=(WIDTH, 0.9 + 2.5 * len(years)))
        axes = figure.subplots(len(years), squeeze=False)[:, 0]
        for ax, (name, year) in zip(axes, years.items(), strict=True):
            _panel(ax, year, order, int(in_larger.sum()))
            ax.set_ylabel(name if with_model else "", weight="bold")
        _label_events(axes[0], net.times)
        names = ["1\N{EN DASH}2", "3\N{EN DASH}5", "6\N{EN DASH}10", "11+ people met"]
        keys = [Patch(color=shade) for least, shade in SHADES.items() if least]
        figure.legend(keys, names, loc="outside lower right", ncols=4, handlelength=1)
    return figure


def circles(net: TemporalNetwork) -> NDArray[np.bool_]:
    """Who is in the larger of two groups that seldom meet each other, by spectral bisection."""
    meetings = net.to_array().sum(axis=0)
    totals = meetings.sum(axis=1)
    side = np.linalg.eigh(meetings / np.sqrt(np.outer(totals, totals)))[1][:, -2] > 0
    return side if side.mean() > 0.5 else ~side


def _panel(ax: Axes, net: TemporalNetwork, order: NDArray[np.intp], n_larger: int) -> None:
    shades = np.digitize(net.to_array().sum(axis=2).T[order], list(SHADES))
    colours = ListedColormap(list(SHADES.values()))
    ax.imshow(shades, colours, vmin=1, vmax=len(SHADES), aspect="auto", interpolation="none")
    ax.axhline(n_larger - 0.5, color=plots.INK, lw=0.6)
    names = [f"{size} people" for size in (n_larger, net.n_nodes - n_larger)]
    ax.set_yticks([n_larger / 2, (n_larger + net.n_nodes) / 2], names, rotation=90, va="center")
    firsts = np.flatnonzero(net.times.day == 1)
    ax.set_xticks(firsts, net.times[firsts].strftime("%b"))
    ax.tick_params(left=False, labelsize="small")
    ax.spines[:].set_visible(False)


def _label_events(ax: Axes, days: pd.DatetimeIndex) -> None:
    events = published.table("events").query("name in @EVENTS and date >= '2004-09-15'")
    events = events[events["name"] != events["name"].shift()]  # the list has both ends of a week
    top = ax.twiny()
    top.set_xticks(published.positions(days, events["date"]), events["name"].map(EVENTS))
    top.set_xlim(ax.get_xlim())
    top.tick_params(labelsize="small")
    top.spines[:].set_visible(False)
    christmas = days.get_loc("2004-12-27")
    ax.text(christmas, 45, "winter holiday", rotation=90, ha="center", va="center", size="small")
