"""The files that ``replication reproduce`` writes."""

from __future__ import annotations

import csv
from pathlib import Path

import pandas as pd

from replication_extras import plots
from replication_extras.paper import (
    authors,
    claims,
    figures,
    markdown,
    recorded,
    report,
    results,
    source,
)
from replication_extras.paper.beyond.answers import answers

INTRODUCTIONS = {
    source.PUBLIC: "Each table is also a CSV file, with more columns, beside this report.",
    source.STAND_IN: (
        "**The real data was not available. Unless it says otherwise, every table and figure here "
        "comes from a synthetic stand-in, and no claim is judged on it.** The verdicts on the real "
        "data, from its recorded results, are in `recorded_claims.csv`."
    ),
    source.SUPPLIED: (
        "The first section is about the public MIT data, and the rest about yours, to which the "
        "paper's breaks, events and periods are matched by date. The picture of the claims is of "
        "your data only with `--controls`."
    ),
}
FIGURE_2 = "the authors' Figure 2"
FIGURE_WIDTH = 1125  # pixels
SHEETS = (*results.NAMES, "claims", "recorded_claims", "beyond", "table_1_from_figure_2")
NAMES = (
    "report.md",
    "claims.png",
    *(f"{name}.csv" for name in SHEETS),
    *(f"figure_{number}.png" for number in figures.TITLES),
)


def files(
    tables: results.Results, label: str, rows: pd.DataFrame | None = None, nearness: str = ""
) -> dict[str, str | bytes]:
    """Every table, every figure, the judged claims (``rows``) and a report, by file name."""
    rows, beyond = claims.judge(tables, label) if rows is None else rows, answers()
    sheets = {name: table.assign(data=label) for name, table in tables.items()}
    sheets |= {"claims": rows, "beyond": beyond.assign(data=source.RECORDED)}
    sheets["table_1_from_figure_2"] = authors.table_1().assign(data=FIGURE_2)
    public = claims.judge(results.read_recorded(), source.RECORDED)
    if label == source.STAND_IN:
        sheets["recorded_claims"] = public
    out: dict[str, str | bytes] = {f"{k}.csv": recorded.as_csv(v) for k, v in sheets.items()}

    pictures = {number: figures.draw(number, tables, label) for number in figures.TITLES}
    out |= {f"figure_{number}.png": plots.as_bytes(each) for number, each in pictures.items()}
    # Without controls of its own, a network has nothing to draw, and the record stands in.
    pictured = rows if rows["beats_control"].any() else public
    whose = pictured["data"].iloc[0]
    out["claims.png"] = plots.as_bytes(figures.against_controls(pictured, whose))

    shown = {figures.CLAIMS: f"![{figures.CLAIMS} ({whose})](claims.png)"}
    for number, title in figures.TITLES.items():
        shown[f"Figure {number}"] = f"![{title} ({label})](figure_{number}.png)"
    for title, table in report.side_by_side(tables).items():
        shown[title] = f"Our columns: {label}.\n\n{markdown.table(table.reset_index())}"
    parts = [f"# Replication report: {label}", f"{INTRODUCTIONS[label]} {nearness}"]
    for title, (text, fold) in report.sections(rows).items():
        parts += [f"## {title}", text, shown.get(title, ""), fold]
    return out | {"report.md": "\n\n".join(filter(None, parts)) + "\n"}


def is_ours(path: Path) -> bool:
    """Whether ``reproduce`` wrote this file, in this release or an earlier one.

    Every table names its source in a column ``data``, and the report does so in its title. A
    figure is known by its width, and by the report beside it.
    """
    sources = {*INTRODUCTIONS, source.RECORDED, FIGURE_2}
    if path.suffix == ".png":
        with path.open("rb") as file:
            width = int.from_bytes(file.read(20)[16:])  # where the format keeps it
        beside = path.with_name("report.md")
        return width == FIGURE_WIDTH and beside.is_file() and is_ours(beside)
    with path.open(encoding="utf-8", errors="replace") as file:
        start = file.read(10_000).splitlines()
    if path.suffix == ".md":
        return any(start[:1] == [f"# Replication report: {label}"] for label in sources)
    if len(start) == 1 and path.stem in results.NAMES:  # no rows, as for data of other dates
        return start[0] == ",".join([*recorded.read(path.stem), "data"])
    return next(csv.DictReader(start), {}).get("data") in sources
