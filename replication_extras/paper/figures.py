"""The report's figures, drawn from the tables of :mod:`replication_extras.paper.results`."""

from __future__ import annotations

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator
from matplotlib.figure import Figure

from replication_extras.paper import authors, followed, published, source
from replication_extras.paper.results import Results
from replication_extras.plots import BLUE, COLOURS, GREY, INK, PEOPLE, RED, STYLE

WIDTH = 7.5  # inches
TITLES = {
    1: "Normalised autocovariance",
    2: "Persisting degree, real and shuffled",
    3: "Events and breaks",
    4: "Mean second eigenvalue per person",
    5: "Second eigenvalues of three people's pairs",
}


def draw(number: int, results: Results, label: str) -> Figure:
    """One of the paper's figures, whose title names the data unless the label is empty."""
    with mpl.rc_context(STYLE):
        figure = Figure(figsize=(WIDTH, 3.2))
        if number > 3 and results["pair_eigenvalues"].empty:
            figure.text(0.5, 0.5, "The data covers none of the paper's periods.", ha="center")
        else:
            painters = [_autocovariance, _shuffled, _timeline, _histograms, _boxes]
            painters[number - 1](figure, results)
        return _titled(figure, f"{TITLES[number]} (after the paper's Figure {number})", label)


def against_controls(rows: pd.DataFrame, label: str) -> Figure:
    """The p-value of each judged claim against its control."""
    tested = rows[rows["beats_control"] != ""][::-1]
    with mpl.rc_context(STYLE):
        ax = (figure := Figure(figsize=(WIDTH, 4.5))).subplots()
        bars = ax.barh(tested["label"], tested["p_value"], color=GREY)
        ax.bar_label(bars, list(tested["report_verdict"]), padding=9)
        ax.set(xlabel="p-value against the control", xlim=(0, 1.3), xticks=[0.05, 0.5, 1])
        return _titled(figure, "Each claim against its control", label)


def three_people(curves: pd.DataFrame, label: str) -> Figure:
    """The year's autocovariances, from :func:`followed.autocovariances`."""
    figure, year = Figure(figsize=(WIDTH, 3)), curves.query("period == 'all'").set_index("lag")
    ax = figure.subplots()
    for person, colour, marker in zip(followed.PEOPLE, PEOPLE, "os^", strict=True):
        curve = year["beyond_H2nm"][year["node"] == person]
        ax.plot(curve / curve[0], marker=marker, color=colour, label=f"person {person}")
    ax.axhline(0, color=GREY, lw=0.8)
    ax.set(xlabel="lag (days)", ylabel=r"$A_i(\tau)\,/\,A_i(0)$", xticks=range(0, 22, 7))
    ax.legend()
    return _titled(figure, "Autocovariance", label)


def model_over_data(curves: pd.DataFrame, label: str) -> Figure:
    """The same people's autocovariances beside H2's, over the year and in period T2."""
    figure = Figure(figsize=(WIDTH, 4.2))
    curves = curves.set_index(["period", "node", "lag"]).sort_index()
    rows = {"all": "the whole year", "T2": "22 days"}
    axes = figure.subplots(2, 3, sharey=True)
    for row, (period, words) in zip(axes, rows.items(), strict=True):
        for ax, person in zip(row, followed.PEOPLE, strict=True):
            curve = curves.xs((period, person))
            curve = curve / curve["observed"][0]
            ax.axhline(0, color=GREY, lw=0.8)
            ax.plot(curve["expected"], color=COLOURS["H2"], label="H2")
            ax.plot(curve["observed"], "o", color=INK, ms=3, label="observed")
            ax.set(title=f"person {person}, {words}", xticks=range(0, len(curve), 7))
    figure.supxlabel("lag (days)", size="medium")
    figure.supylabel(r"$A_i(\tau)\,/\,A_i(0)$", size="medium")
    axes[0, -1].legend()
    return _titled(figure, "Model and data", label)


def _titled(figure: Figure, title: str, label: str) -> Figure:
    colour = RED if label == source.STAND_IN else INK
    figure.suptitle(f"{title}\n{label}".strip(), size="medium", color=colour)
    return figure


def _autocovariance(figure: Figure, results: Results) -> None:
    table, axes = results["autocovariance"], figure.subplots(1, 2, sharey=True)
    titles = {"H2nm": "beyond degrees", "H1nm": "beyond friendships"}
    for ax, (baseline, title) in zip(axes, titles.items(), strict=True):
        for node, curve in table.groupby("node", sort=False):
            ax.plot(curve["lag"], curve[baseline], marker=".", label=f"person {node}")
        ax.axhline(0, color=GREY, lw=0.8)
        ax.set(xlabel=r"lag $\tau$ (days)", title=title, xticks=range(0, 22, 7))
    axes[0].set_ylabel(r"$A_i(\tau)\,/\,A_i(0)$")
    axes[1].legend()


def _shuffled(figure: Figure, results: Results) -> None:
    nodes, theirs = results["nodes"], authors.points()
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    left.plot(theirs["degree"], theirs["persisting_degree"], "o", color=INK)
    left.set(title="published", xlabel="mean degree")
    left.set_ylabel("persisting degree at lag 1")
    right.vlines(nodes["degree"], nodes["shuffled"], nodes["persisting_degree"], color=GREY, lw=0.5)
    right.plot(nodes["degree"], nodes["persisting_degree"], "o", color=INK, label="in order")
    right.plot(nodes["degree"], nodes["shuffled"], "x", color=RED, label="shuffled")
    right.set(title="ours", xlabel="mean degree")
    right.legend(loc="upper left")


def _timeline(figure: Figure, results: Results) -> None:
    days = results["days"].assign(date=lambda table: pd.to_datetime(table["date"]))
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 2])
    top.fill_between(days["date"], days["links"], step="mid", color=GREY, lw=0)
    top.set(ylabel="links per day", ylim=(0, None))
    rows = {
        "our breaks": (days["date"][days["our_break"]], BLUE),
        "published": (published.table("breaks").query("model == 'H2'")["date"], INK),
        "events": (published.table("events").query("list == 'authors'")["date"], RED),
    }
    for height, (dates, colour) in enumerate(rows.values()):
        bottom.vlines(pd.to_datetime(dates), height - 0.35, height + 0.35, color=colour)
    for event in pd.to_datetime(rows["events"][0]):
        margin = pd.Timedelta("2D")
        bottom.axvspan(event - margin, event + margin, color=RED, alpha=0.12, lw=0)
    bottom.set_yticks(range(3), [f"{name} ({len(dates)})" for name, (dates, _) in rows.items()])
    if days["date"].iloc[0] > published.DAYS[-1] or days["date"].iloc[-1] < published.DAYS[0]:
        bottom.set_xlim(days["date"].iloc[[0, -1]])  # the paper's dates say nothing of this data
    bottom.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=6))
    bottom.set_xlabel("shaded: within 2 days of an event")


def _histograms(figure: Figure, results: Results) -> None:
    table = results["node_eigenvalues"]
    axes = figure.subplots(1, table["period"].nunique(), sharex=True, sharey=True, squeeze=False)[0]
    edges = 0.025 * np.arange(table["mean"].min() // 0.025 - 0.5, table["mean"].max() // 0.025 + 2)
    for ax, (period, nodes) in zip(axes, table.groupby("period"), strict=True):
        both = [nodes["mean"][nodes["active"]], nodes["mean"][~nodes["active"]]]
        ax.hist(both, edges, stacked=True, color=[BLUE, GREY], label=["active", "silent"])
        ax.set_title(period)
    axes[0].set_ylabel("people")
    axes[0].legend(handlelength=1)
    figure.supxlabel("a person's mean eigenvalue", size="medium")


def _boxes(figure: Figure, results: Results) -> None:
    table = results["pair_eigenvalues"]
    axes = figure.subplots(1, table["period"].nunique(), sharey=True, squeeze=False)[0]
    for ax, (period, pairs) in zip(axes, table.groupby("period"), strict=True):
        nodes, values = zip(*pairs.groupby("node", sort=False)["eigenvalue"], strict=True)
        ax.boxplot(values, widths=0.6, medianprops={"color": BLUE, "lw": 2}, sym=".")
        ax.set(title=period, xlabel="person", xticklabels=nodes)
    axes[0].set_ylabel(r"a pair's eigenvalue $\mu$")
