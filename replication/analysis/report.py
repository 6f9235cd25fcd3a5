"""The files of an analysis. Labels stay text in all of them."""

from __future__ import annotations

import base64
import re
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from jinja2 import Template
from matplotlib.figure import Figure

from replication import plots, storage
from replication.analysis import Analysis
from replication.analysis.summary import findings
from replication.readers import Reading

TABLES = ("models", "breaks", "nodes", "nodes_by_segment")
NAMES = ("report.html", "segmentation.json", *(f"{name}.csv" for name in TABLES))
SHOWN = 30  # nodes in the figure
LISTED = 500  # rows of a table in the report


def files(analysis: Analysis, reading: Reading) -> dict[str, str | bytes]:
    """The contents of each file in ``NAMES``."""
    tables = (as_csv(getattr(analysis, name)) for name in TABLES)
    contents = [_html(analysis, reading), storage.dumps(analysis.found), *tables]
    return dict(zip(NAMES, contents, strict=True))


def as_csv(table: pd.DataFrame) -> str:
    """CSV in which a spreadsheet finds no formula, and reads every alphabet."""

    def inert(cell: Any) -> Any:
        formula = isinstance(cell, str) and re.match(r"\s*[=+@-]|[\t\r']", cell)
        return f"'{cell}" if formula and not re.fullmatch(r"-\d+", cell) else cell

    labels = table.select_dtypes(["object", "str"]).map(inert)
    text = table.assign(**labels).to_csv(index=False, float_format="%.10g", lineterminator="\r\n")
    return text if text.isascii() else "\ufeff" + text


def _html(analysis: Analysis, reading: Reading) -> str:
    pictures = {}
    with mpl.rc_context(plots.STYLE | {"text.parse_math": False}):
        for name, draw in {"models": _models, "breaks": _breaks, "nodes": _nodes}.items():
            draw(figure := Figure(), analysis)
            pictures[name] = base64.b64encode(plots.as_bytes(figure, "svg")).decode()
    columns = [
        "node",
        "first",
        "links",
        "mean_time",
        "mean_time_low",
        "mean_time_high",
        "max_time",
        "boundary",
    ]
    nodes = analysis.nodes.sort_values("links", ascending=False, kind="stable")[columns]
    models = analysis.models.drop(columns=["name", "log_likelihood"])
    tables = {"models": models, "breaks": analysis.breaks, "nodes": nodes}
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    return Template(template, autoescape=True).render(
        name=Path(reading.source).name,
        understood=[line.split(": ", 1) for line in reading.lines()],
        findings=[line.split(": ", 1) for line in findings(analysis)],
        pictures=pictures,
        tables={name: _table(table) for name, table in tables.items()},
        n_breaks=len(analysis.breaks),
        shown=SHOWN,
        listed=LISTED,
    )


def _table(table: pd.DataFrame) -> str:
    table = table.head(LISTED).rename(columns=lambda name: name.replace("_", " "))
    return table.to_html(index=False, border=0, na_rep="", float_format="{:,.2f}".format)


def _models(figure: Figure, analysis: Analysis) -> None:
    models, ax = analysis.models[::-1], figure.subplots()
    labels, excess = models["model"] + ", " + models["name"], models["cost"] - models["cost"].min()
    bars = ax.barh(labels, excess, color=[plots.COLOURS[name] for name in models["model"]])
    ax.bar_label(bars, [f"+{value:,.0f}" if value else "best" for value in excess], padding=3)
    ax.set(xlabel="cost above the best model's")
    ax.margins(x=0.15)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.locator_params(axis="x", nbins=5)
    figure.set_figheight(2.4)


def _breaks(figure: Figure, analysis: Analysis) -> None:
    ax = figure.subplots()
    plots.activity(ax, analysis.net, analysis.found.breaks, plots.COLOURS[analysis.found.model])
    if analysis.events:
        x = ax.lines[0].get_xdata()
        at = np.asarray(x)[analysis.events["snapshots"]]
        ax.plot(
            at,
            np.ones(len(at)),
            "v",
            color=plots.RED,
            clip_on=False,
            label="event",
            transform=ax.get_xaxis_transform(),
        )
    if analysis.events or analysis.found.breaks:
        figure.legend(loc="outside upper right", ncols=2)


def _nodes(figure: Figure, analysis: Analysis) -> None:
    nodes = analysis.nodes.query("not boundary").nlargest(SHOWN, "links").sort_values("mean_time")
    figure.set_figheight(1 + 0.17 * len(nodes))
    if nodes.empty:
        figure.text(0.5, 0.5, "Every node's estimate is on the boundary.", ha="center")
        return
    ax, rows = figure.subplots(), range(len(nodes))
    ax.hlines(rows, nodes["mean_time_low"], nodes["mean_time_high"], color=plots.GREY)
    ax.plot(nodes["mean_time"], rows, "o", color=plots.COLOURS["H2"])
    ax.set_yticks(
        rows, ["".join(filter(str.isprintable, str(node)))[:30] for node in nodes["node"]]
    )
    widest = np.nanmax([*nodes["mean_time_high"], 0])
    limit = np.clip(widest, nodes["mean_time"].max(), 3 * nodes["mean_time"].max())
    ax.set(xlabel="mean relaxation time (snapshots)", ylabel="node", xlim=(0, 1.05 * limit))
