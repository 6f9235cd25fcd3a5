"""The files that ``replication reproduce`` writes."""

from __future__ import annotations

import csv
import io
from pathlib import Path

import matplotlib as mpl
import pandas as pd
from matplotlib.figure import Figure

from replication_extras import plots
from replication_extras.paper import (
    authors,
    claims,
    figures,
    latex,
    recorded,
    report,
    results,
    source,
)
from replication_extras.paper.beyond.answers import answers
from replication_extras.paper.findings import verdicts
from replication_extras.paper.markdown import table as as_markdown
from replication_extras.paper.tables import digits

INTRODUCTIONS = {
    source.PUBLIC: "Tables I to III are beside this report, as CSV and as LaTeX.",
    source.STAND_IN: (
        "**The real data was not available. The first section gives the verdicts recorded from it, "
        "as does `recorded_claims.csv`. Every later table and figure comes from a synthetic "
        "stand-in, on which no claim is judged.**"
    ),
    source.SUPPLIED: "The paper's breaks, events and periods are matched to your data by date.",
}
FIGURE_2 = "the authors' Figure 2"
FIGURE_WIDTH = 1125  # pixels
SHOWN = {"Table I": "report_table_1", "Table II": "report_table_2", "Table III": "report_table_3"}
SHEETS = (*results.NAMES, "claims", "recorded_claims", "beyond", "table_1_from_figure_2")
NAMES = (
    *("report.md", "claims.png", "claims.pdf", "verdicts.csv", "report_tables.tex"),
    *(f"{name}.csv" for name in SHEETS),
    *(f"{name}.{kind}" for name in SHOWN.values() for kind in ("csv", "tex")),
    *(f"figure_{number}.{kind}" for number in figures.TITLES for kind in ("png", "pdf")),
)
MARK = "Written by replication reproduce"  # in each LaTeX and PDF file


def files(
    tables: results.Results, label: str, rows: pd.DataFrame | None = None, nearness: str = ""
) -> dict[str, str | bytes]:
    """Every table, every figure, the judged claims (``rows``) and a report, by file name."""
    rows = claims.judge(tables, label) if rows is None else rows
    sheets = {name: table.assign(data=label) for name, table in tables.items()}
    sheets |= {"claims": rows, "verdicts": verdicts(rows)}
    sheets["beyond"] = answers().assign(data=source.RECORDED)
    sheets["table_1_from_figure_2"] = authors.table_1().assign(data=FIGURE_2)
    public = claims.judge(results.read_recorded(), source.RECORDED)
    if label == source.STAND_IN:
        sheets["recorded_claims"] = public
    # Without controls of its own, a network has nothing to draw, and the record stands in.
    pictured = rows if rows["beats_control"].any() else public
    picture = figures.against_controls(pictured, pictured["data"].iloc[0])
    out: dict[str, str | bytes] = {"claims.png": plots.as_bytes(picture)}
    out["claims.pdf"] = _as_pdf(picture)

    sections, shown = report.sections(rows), {}
    for number, title in figures.TITLES.items():
        figure, name = figures.draw(number, tables, label), f"figure_{number}"
        out |= {f"{name}.png": plots.as_bytes(figure), f"{name}.pdf": _as_pdf(figure)}
        shown[f"Figure {number}"] = f"![{title} ({label})]({name}.png)"
    for title, table in report.side_by_side(tables).items():
        cells, whose = _cells(title, table), f"Our numbers: {label}."
        shown[title] = f"{whose}\n\n{as_markdown(cells.reset_index())}"
        if title in SHOWN:
            headings = sections[title][0].partition("\n\n")[0]  # the paragraph that explains them
            out[f"{SHOWN[title]}.tex"] = latex.table(cells, f"{headings} {whose}", MARK)
            sheets[SHOWN[title]] = table.reset_index().assign(data=label)
    out["report_tables.tex"] = latex.document(SHOWN.values(), MARK)
    out |= {f"{name}.csv": recorded.as_csv(sheet) for name, sheet in sheets.items()}

    parts = [f"# Replication report: {label}", f"{INTRODUCTIONS[label]} {nearness}"]
    for title, (text, fold) in sections.items():
        parts += [f"## {title}", text, shown.get(title, ""), fold]
    return out | {"report.md": "\n\n".join(filter(None, parts)) + "\n"}


def summary(rows: pd.DataFrame) -> str:
    """The report's six verdicts, for the terminal."""
    six = verdicts(rows)
    lines = [f"What replicated ({six['data'].iloc[0]}):"]
    for number, row in enumerate(six.itertuples(), 1):
        lines += [f"\n{number}. {row.claim}", f"   Paper:   {row.paper}", f"   Ours:    {row.ours}"]
        lines.append(f"   Verdict: {row.verdict}. {row.remark}".rstrip())
    return "\n".join(lines)


def _cells(title: str, table: pd.DataFrame) -> pd.DataFrame:
    """A table's numbers as the book prints them, with the winners in bold."""
    if title not in SHOWN:
        return table.map("{:.0f}%".format, na_action="ignore")
    cells, axis = table.map(digits, na_action="ignore").fillna(""), int(title == "Table III")
    wins = table.eq(table.min(axis=axis), axis=1 - axis)
    return cells.mask(wins, cells.map("**{}**".format))


def _as_pdf(figure: Figure) -> bytes:
    with mpl.rc_context(plots.STYLE | {"pdf.fonttype": 42}):  # journals refuse the default, Type 3
        metadata = {"Creator": MARK, "CreationDate": None}
        figure.savefig(file := io.BytesIO(), format="pdf", metadata=metadata)
    return file.getvalue()


def is_ours(path: Path) -> bool:
    """Whether ``reproduce`` wrote this file, in this release or an earlier one.

    Every table names its source in a column ``data``, and the report does so in its title. A PNG,
    or a table with no rows, is known by its width or last column, and by the report beside it.
    """
    sources, beside = {*INTRODUCTIONS, source.RECORDED, FIGURE_2}, path.with_name("report.md")
    content = path.read_bytes()
    lines = content[:10_000].decode(errors="replace").splitlines()
    if path.suffix in (".tex", ".pdf"):
        return MARK.encode() in content
    if path.suffix == ".md":
        return any(lines[:1] == [f"# Replication report: {label}"] for label in sources)
    if path.suffix == ".png":
        width = int.from_bytes(content[16:20])  # where the format keeps it
        return width == FIGURE_WIDTH and beside.is_file() and is_ours(beside)
    if len(lines) == 1:  # as for data of other dates
        return lines[0].endswith(",data") and beside.is_file() and is_ours(beside)
    return next(csv.DictReader(lines), {}).get("data") in sources
