"""The files of an analysis. Labels stay text in all of them."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from jinja2 import Template
from matplotlib.figure import Figure

from replication import storage
from replication_extras import plots
from replication_extras.analysis import paper_pictures, verdict_pictures
from replication_extras.analysis.paper_method import Analysis
from replication_extras.analysis.summary import findings
from replication_extras.analysis.verdict import Verdict
from replication_extras.analysis.wording import network_line, verdict_lines
from replication_extras.readers import Reading

TABLES = ("models", "breaks", "nodes", "nodes_by_segment")
VERDICT_NAMES = ("report.html", "memory.json", "memory_breaks.csv", "memory_nodes.csv")
NAMES = (*VERDICT_NAMES, "segmentation.json", *(f"{name}.csv" for name in TABLES))
# The first line of each table, by which a later run knows it. If one changes, keep the old one too.
_NODES = (
    "node,segment,first,last,links,mean_eigenvalue,mean_time,mean_time_low,mean_time_high,max_time,"
    "max_time_low,max_time_high,log_x,log_x_low,log_x_high,log_y,log_y_low,log_y_high,boundary"
)
HEADERS = {
    "memory_breaks.csv": "time,snapshot,mean_links_before,mean_links_after,size",
    "memory_nodes.csv": "node,links,log_y,low,high,odds_ratio",
    "models.csv": (
        "model,name,cost,aic,n_breaks,n_parameters,log_likelihood,aic_without_breaks,converged"
    ),
    "breaks.csv": "time,snapshot,mean_links_before,mean_links_after,aic_gain",
    "nodes.csv": _NODES,
    "nodes_by_segment.csv": _NODES,
}
LISTED = 500  # rows of a table in the report
NODE_TIMES = ["mean_time", "mean_time_low", "mean_time_high", "max_time", "boundary"]


def files(verdict: Verdict, analysis: Analysis | None, reading: Reading) -> dict[str, str | bytes]:
    """The contents of each file in ``NAMES``, or just of those in ``VERDICT_NAMES``."""
    contents = [_html(verdict, analysis, reading), storage.dumps(verdict.memory)]
    contents += [as_csv(verdict.breaks), as_csv(verdict.nodes)]
    if analysis is None:
        return dict(zip(VERDICT_NAMES, contents, strict=True))
    contents.append(storage.dumps(analysis.found))
    contents += [as_csv(getattr(analysis, name)) for name in TABLES]
    return dict(zip(NAMES, contents, strict=True))


def is_ours(path: Path) -> bool:
    """Whether ``analyse`` wrote this file, in this release or an earlier one."""
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        start = file.read(1000)
    if path.suffix == ".csv":
        return start.partition("\n")[0] == HEADERS[path.name]
    if path.suffix == ".json":  # `rp.save` writes the same format, but no report beside it
        report = path.with_name("report.html")
        return start.startswith('{"format": "replication"') and report.is_file() and is_ours(report)
    return start.startswith("<!doctype html>") and "<title>Memory and breaks in " in start


def as_csv(table: pd.DataFrame) -> str:
    """CSV in which a spreadsheet finds no formula, and reads every alphabet."""

    def inert(cell: Any) -> Any:
        formula = isinstance(cell, str) and re.match(r"\s*[=+@-]|[\t\r']", cell)
        return f"'{cell}" if formula and not re.fullmatch(r"-\d+", cell) else cell

    labels = {name: column.map(inert) for name, column in table.items() if column.dtype.kind == "O"}
    text = table.assign(**labels).to_csv(index=False, float_format="%.10g", lineterminator="\r\n")
    return text if text.isascii() else "\ufeff" + text


def _html(verdict: Verdict, analysis: Analysis | None, reading: Reading) -> str:
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    return Template(template, autoescape=True).render(
        name=Path(reading.source).name,
        understood=_by_subject([*reading.lines(), network_line(verdict.net)]),
        verdict=_verdict_part(verdict),
        paper=analysis and _paper_part(verdict, analysis),
        shown=paper_pictures.SHOWN,
        listed=LISTED,
    )


def _verdict_part(verdict: Verdict) -> dict[str, Any]:
    drawings = [verdict_pictures.ladder, verdict_pictures.changes]
    if len(verdict.memory.excess):
        drawings.append(verdict_pictures.excess)
    if verdict_pictures.shows_nodes(verdict):
        drawings += [verdict_pictures.nodes, verdict_pictures.extremes]
    factors = np.exp(verdict.nodes[["log_y", "low", "high"]]).rename(columns={"log_y": "factor"})
    nodes = verdict.nodes[["node", "links"]].join(factors)
    return {
        "lines": _by_subject(verdict_lines(verdict)),
        "pictures": _pictures(drawings, verdict),
        "tables": {"breaks": _table(verdict.breaks), "nodes": _table(_busiest_first(nodes))},
        "n_breaks": len(verdict.breaks),
    }


def _paper_part(verdict: Verdict, analysis: Analysis) -> dict[str, Any]:
    drawings = [paper_pictures.models, paper_pictures.breaks, paper_pictures.nodes]
    tables = {
        "models": analysis.models.drop(columns=["name", "log_likelihood"]),
        "breaks": analysis.breaks,
        "nodes": _busiest_first(analysis.nodes[["node", "first", "links", *NODE_TIMES]]),
    }
    return {
        "lines": _by_subject(findings(verdict, analysis)),
        "pictures": _pictures(drawings, analysis),
        "tables": {name: _table(table) for name, table in tables.items()},
        "n_breaks": len(analysis.breaks),
    }


def _pictures(drawings: Sequence[Callable[[Figure, Any], None]], subject: object) -> dict[str, str]:
    """Each drawing under its name, as SVG in base 64."""
    pictures = {}
    with mpl.rc_context(plots.STYLE | {"text.parse_math": False}):
        for draw in drawings:
            draw(figure := Figure(), subject)
            pictures[draw.__name__] = base64.b64encode(plots.as_bytes(figure, "svg")).decode()
    return pictures


def _by_subject(lines: list[str]) -> list[list[str]]:
    return [line.split(": ", 1) for line in lines]


def _busiest_first(nodes: pd.DataFrame) -> pd.DataFrame:
    return nodes.sort_values("links", ascending=False, kind="stable")


def _table(table: pd.DataFrame) -> str:
    table = table.head(LISTED).rename(columns=lambda name: name.replace("_", " "))
    return table.to_html(index=False, border=0, na_rep="", float_format="{:,.2f}".format)
