"""Pictures of what the paper's method finds."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from replication_extras import plots
from replication_extras.analysis.paper_method import Analysis

SHOWN = 30  # nodes in a figure


def models(figure: Figure, analysis: Analysis) -> None:
    """Each model's cost above the best."""
    models, ax = analysis.models[::-1], figure.subplots()
    labels, excess = models["model"] + ", " + models["name"], models["cost"] - models["cost"].min()
    bars = ax.barh(labels, excess, color=[plots.COLOURS[name] for name in models["model"]])
    ax.bar_label(bars, [f"+{value:,.0f}" if value else "best" for value in excess], padding=3)
    ax.set(xlabel="cost above the best model's")
    ax.margins(x=0.15)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.locator_params(axis="x", nbins=5)
    figure.set_figheight(2.4)


def breaks(figure: Figure, analysis: Analysis) -> None:
    """The links in each snapshot, with the best model's breaks."""
    ax = figure.subplots()
    plots.activity(ax, analysis.net, analysis.found.breaks, plots.COLOURS[analysis.found.model])
    mark_events(ax, analysis.events)
    if analysis.events or analysis.found.breaks:
        figure.legend(loc="outside upper right", ncols=2)


def nodes(figure: Figure, analysis: Analysis) -> None:
    """The busiest nodes' relaxation times, with their intervals."""
    nodes = analysis.nodes.query("not boundary").nlargest(SHOWN, "links").sort_values("mean_time")
    figure.set_figheight(1 + 0.17 * len(nodes))
    if nodes.empty:
        figure.text(0.5, 0.5, "Every node's estimate is on the boundary.", ha="center")
        return
    ax, rows = figure.subplots(), range(len(nodes))
    ax.hlines(rows, nodes["mean_time_low"], nodes["mean_time_high"], color=plots.GREY)
    ax.plot(nodes["mean_time"], rows, "o", color=plots.COLOURS["H2"])
    ax.set_yticks(rows, [label(node) for node in nodes["node"]])
    widest = np.nanmax([*nodes["mean_time_high"], 0])
    limit = np.clip(widest, nodes["mean_time"].max(), 3 * nodes["mean_time"].max())
    ax.set(xlabel="mean relaxation time (snapshots)", ylabel="node", xlim=(0, 1.05 * limit))


def mark_events(ax: Axes, events: dict[str, Any] | None) -> None:
    """Mark any known events along the top of a plot of activity."""
    if events:
        at = np.asarray(ax.lines[0].get_xdata())[events["snapshots"]]
        style: dict[str, Any] = {"color": plots.RED, "clip_on": False, "label": "event"}
        ax.plot(at, np.ones(len(at)), "v", transform=ax.get_xaxis_transform(), **style)


def label(node: object) -> str:
    """A node's label, short and printable."""
    return "".join(filter(str.isprintable, str(node)))[:30]
