"""The files that ``replication reproduce`` writes."""

from __future__ import annotations

import pandas as pd

from replication import plots
from replication.paper import claims, figures, recorded, results, source
from replication.paper.beyond.answers import answers

INTRODUCTIONS = {
    source.PUBLIC: (
        "The public MIT network is about half as dense as the authors' private one, so absolute "
        "values differ. Orderings and conclusions can be compared."
    ),
    source.STAND_IN: (
        "**The real data was not available. Every table and figure here comes from a synthetic "
        "stand-in, and no claim is judged on it.** The verdicts on the real data, from its "
        "recorded results, are in `recorded_claims.csv`."
    ),
    source.SUPPLIED: "The paper's breaks, events and periods are matched to this data by date.",
}
TABLES = {
    "table_1": "Table I. AIC of the memoryless models",
    "table_2": "Table II. AIC of the models with memory",
    "table_3": "Table III. Mean squared error of the persisting degree",
    "shuffle_test": "Shuffle test: percentage of nodes with z > 1.96",
}


def files(tables: results.Results, label: str) -> dict[str, str | bytes]:
    """Every table, every figure, the claims and a short report, by file name."""
    rows, beyond = claims.judge(tables, label), answers()
    sheets = {name: table.assign(data=label) for name, table in tables.items()}
    sheets |= {"claims": rows, "beyond": beyond.assign(data=source.RECORDED)}
    if label == source.STAND_IN:
        sheets["recorded_claims"] = claims.judge(results.read_recorded(), source.RECORDED)
    out: dict[str, str | bytes] = {f"{k}.csv": recorded.as_csv(v) for k, v in sheets.items()}
    report = [
        f"# Replication report: {label}",
        INTRODUCTIONS[label],
        f"## Claims\n\n{claims.tally(rows)}. The rules are in `claims.csv`.",
        _markdown(rows.drop(columns=["rule", "data"])),
    ]
    for name, title in TABLES.items():
        report += [f"## {title} ({label})", _markdown(tables[name])]
    for number, title in figures.TITLES.items():
        out[f"figure_{number}.png"] = plots.as_bytes(figures.draw(number, tables, label))
        report.append(f"![{title} ({label})](figure_{number}.png)")
    report += ["## Beyond the paper (recorded results, not from this run)", _markdown(beyond)]
    return out | {"report.md": "\n\n".join(report) + "\n"}


def _markdown(table: pd.DataFrame) -> str:
    cells = table.map(
        lambda v: "" if pd.isna(v) else f"{v:,.2f}" if isinstance(v, float) else str(v)
    )
    rows = [table.columns.str.replace("_", " "), ["---"] * table.shape[1], *cells.to_numpy()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
