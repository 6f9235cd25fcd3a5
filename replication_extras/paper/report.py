"""The replication report, which the book shows as a page and ``reproduce`` writes as a file."""

from __future__ import annotations

import re
from pathlib import Path

import pandas as pd

from replication_extras.paper import authors, markdown, source, tables
from replication_extras.paper.beyond.answers import answers
from replication_extras.paper.claims.controls import CONTROLS
from replication_extras.paper.findings import findings, verdicts
from replication_extras.paper.results import Results

# The first section's words are about the public data, and the book asserts the answers behind them.
TEXT = Path(__file__).with_name("report_text.md")
FOLDED = ("table_1_H2nm", "table_1_H3nm", "only_memoryless", "pair_spread")
SUPPLIED = (  # in place of that section
    "The first two rows rest on the paper alone, and the others on your data. A claim is *not "
    "shown* if it holds as well with the claimed effect removed, which `--controls` tests."
)
HEADINGS = {
    "claim": "The paper's claim",
    "paper": "Its number",
    "ours": "Ours",
    "verdict": "Verdict",
}
FACTS = {"Paper": "published", "We find": "ours", "Note": "cause", "Rule": "rule"}


def sections(rows: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """By heading, the Markdown to go above each table or figure, and the fold to go below it."""
    text = TEXT.read_text(encoding="utf-8").format(
        verdicts=verdict_table(rows),
        answer=findings()[0][0],
        controls="\n".join(f"- **With {name}.** {each.meaning}" for name, each in CONTROLS.items()),
        formulas=_claims("Formulas", rows[rows["kind"] == "formula"]),
        questions="\n".join(f"- **{row.question}** {row.answer}" for row in answers().itertuples()),
    )
    # A note stands in the open, unless it is minor, or the section's text or table says the same.
    is_open = rows.eval("reproduces != '' and where != 'Section VII' and key not in @FOLDED")
    found = {}
    for part in re.split("^## ", text, flags=re.MULTILINE)[1:]:
        title, _, words = part.partition("\n")
        here, (words, tag, fold) = rows["where"] == title, words.partition("<details>")
        notes = "".join(f"- {note}\n" for note in rows["cause"][here & is_open])
        details = _claims(title, rows[here].assign(cause=rows["cause"][here].mask(is_open, "")))
        found[title] = f"{words}{notes}".strip(), f"{tag}{fold}{details}".strip()
    if rows["data"].iloc[0] == source.SUPPLIED:
        found["What replicated"] = f"{SUPPLIED}\n\n{verdict_table(rows)}", ""
    return found


def verdict_table(rows: pd.DataFrame) -> str:
    """The six verdicts in Markdown, as the report, the front page and the README show them."""
    six = verdicts(rows)
    six["verdict"] = ("**" + six["verdict"] + ".** " + six["remark"]).str.strip()
    return markdown.table(six[list(HEADINGS)].rename(columns=HEADINGS))


def side_by_side(results: Results) -> dict[str, pd.DataFrame]:
    """The published tables beside ours, by heading."""
    one, two = (results[name].set_index("model") for name in ("table_1", "table_2"))
    first = {
        "published": one["published"],
        "from their Figure 2": authors.table_1().set_index("model")["ours"],
        "ours, per day": tables.per_day(results),
        "ours, own breaks": one["consistent_own_breaks"],
    }
    second = {
        "published": two["published"],
        "from their Figure 2": authors.table_2(),
        "ours, their breaks": two["consistent"],
        "ours, own breaks": two["consistent_own_breaks"],
    }
    errors = results["table_3"].rename(columns={"published": "paper", "consistent": "ours"})
    errors["case"] = [f"{row.period}, lag {row.lag}" for row in errors.itertuples()]
    errors = errors.melt(["case", "model"], ["paper", "ours"], var_name="whose")
    third = errors.pivot(index=["case", "whose"], columns="model", values="value")
    third = third.reindex(columns=["H1", "H2", "H3", "H2nm"])
    shares = results["shuffle_test"].dropna(subset="published").replace({"period": {"all": "year"}})
    shares = shares.set_index(["period", "lag"])[["published", "ours", "any_window"]]
    return {
        "Table I": pd.DataFrame(first, one.index),
        "Table II": pd.DataFrame(second, two.index),
        "Table III": third.sort_index(ascending=[True, False]).rename_axis(columns=None),
        "Section VII": shares.rename(columns={"any_window": "any stretch"}),
    }


def _claims(title: str, rows: pd.DataFrame) -> str:
    """A fold with each claim's verdict, and the facts behind it."""
    lines = [f"<details><summary>{title}: each claim in detail</summary>"]
    for _, row in rows.iterrows():
        lines.append(f"\n**{row['claim']}.** {row['report_verdict']}.\n")
        lines += [f"- {name}: {row[key]}" for name, key in FACTS.items() if row[key]]
        lines += [f"- Control: {row['control']}"] if row["control"] else []
    return "\n".join([*lines, "\n</details>"]) if len(rows) else ""
