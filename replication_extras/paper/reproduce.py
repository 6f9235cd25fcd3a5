"""The files that ``replication reproduce`` writes."""

from __future__ import annotations

import csv
from pathlib import Path

import pandas as pd

from replication_extras import plots
from replication_extras.paper import authors, claims, figures, markdown, recorded, results, source
from replication_extras.paper.beyond.answers import answers
from replication_extras.paper.findings import findings

INTRODUCTIONS = {
    source.PUBLIC: (
        "The public MIT network is about half as dense as the authors' private one, so absolute "
        "values differ. Orderings and conclusions can be compared."
    ),
    source.STAND_IN: (
        "**The real data was not available. Unless it says otherwise, every table and figure here "
        "comes from a synthetic stand-in, and no claim is judged on it.** The verdicts on the real "
        "data, from its recorded results, are in `recorded_claims.csv`."
    ),
    source.SUPPLIED: "The paper's breaks, events and periods are matched to this data by date.",
}
TABLES = {
    "table_1": "Table I. AIC of the memoryless models",
    "table_2": "Table II. AIC of the models with memory",
    "table_3": "Table III. Mean squared error of the persisting degree",
    "shuffle_test": "Shuffle test: percentage of nodes with z > 1.96",
}
HEADINGS = {
    "authors_convention": "the authors' way",
    "authors_convention_own_breaks": "the authors' way, own breaks",
    "consistent_own_breaks": "consistent, own breaks",
    "n_own_breaks": "number of own breaks",
    "any_window": "stretches that ignore the breaks",
    "error": "error from pixel rounding",
    "cause": "note",
}
FIGURE_2 = "the authors' Figure 2"
FIGURE_WIDTH = 1125  # pixels
SHEETS = (*results.NAMES, "claims", "recorded_claims", "beyond", "table_1_from_figure_2")
NAMES = (
    "report.md",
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
    if label == source.STAND_IN:
        sheets["recorded_claims"] = claims.judge(results.read_recorded(), source.RECORDED)
    out: dict[str, str | bytes] = {f"{k}.csv": recorded.as_csv(v) for k, v in sheets.items()}

    report = [
        f"# Replication report: {label}",
        f"{INTRODUCTIONS[label]} {nearness}",
        f"## The main findings, on the {source.RECORDED}",
        "\n".join(f"1. **{headline}** {detail}" for headline, detail in findings()),
        "## Table I, from the degrees in the authors' Figure 2",
        _markdown(authors.table_1()),
        "## Every claim",
        "\n".join(f"- {line}" for line in claims.tallies(rows)),
        "A rule that also passes on its control is no evidence. The rules are in `claims.csv`.",
    ]
    columns = ["verdict", "where", "claim", "published", "ours", "control", "cause"]
    for group, members in rows.groupby("group", sort=False):
        report += [f"### {group}", _markdown(members[columns].replace("", None))]
    for name, title in TABLES.items():
        report += [f"## {title} ({label})", _markdown(tables[name])]
    for number, title in figures.TITLES.items():
        out[f"figure_{number}.png"] = plots.as_bytes(figures.draw(number, tables, label))
        report.append(f"![{title} ({label})](figure_{number}.png)")
    report += ["## Beyond the paper (recorded results, not from this run)", _markdown(beyond)]
    return out | {"report.md": "\n\n".join(report) + "\n"}


def is_ours(path: Path) -> bool:
    """Whether ``reproduce`` wrote this file, in this release or an earlier one.

    Every table names its source in a column ``data``, and the report does so in its title. A
    figure is known by its width, and by the report beside it.
    """
    sources = {*INTRODUCTIONS, source.RECORDED, FIGURE_2}
    if path.suffix == ".png":
        with path.open("rb") as file:
            width = int.from_bytes(file.read(20)[16:])  # where the format keeps it
        report = path.with_name("report.md")
        return width == FIGURE_WIDTH and report.is_file() and is_ours(report)
    with path.open(encoding="utf-8", errors="replace") as file:
        start = file.read(10_000).splitlines()
    if path.suffix == ".md":
        return any(start[:1] == [f"# Replication report: {label}"] for label in sources)
    if len(start) == 1 and path.stem in results.NAMES:  # no rows, as for data of other dates
        return start[0] == ",".join([*recorded.read(path.stem), "data"])
    return next(csv.DictReader(start), {}).get("data") in sources


def _markdown(table: pd.DataFrame) -> str:
    filled = table.dropna(axis=1, how="all") if len(table) else table
    return markdown.table(filled.rename(columns=HEADINGS))
