"""Two questions for each claim: does it reproduce, and does it tell the data from its control?"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from replication.network import TemporalNetwork
from replication_extras.paper import recorded, source
from replication_extras.paper.claims import order, periods, private, rules, selection, without_data
from replication_extras.paper.claims.controls import CONTROLS
from replication_extras.paper.claims.rules import EMPIRICAL, FORMULA, RECOUNT, Outcome
from replication_extras.paper.results import OnDemand, Results, read_recorded

GROUPS = [
    (FORMULA, "Formulas", without_data.FORMULAS),
    (RECOUNT, "Recounts of the authors' own numbers", without_data.RECOUNTS),
    (EMPIRICAL, "Does the order of the days matter?", order.RULES),
    (EMPIRICAL, "Which model is best, and what do its breaks mean?", selection.RULES),
    (EMPIRICAL, "Inside the paper's three periods", periods.RULES),
    (EMPIRICAL, "Numbers that need the authors' private network", private.RULES),
]
RULES = {key: rule for *_, members in GROUPS for key, rule in members.items()}
# Each claim's place, words, rule and control; its short name; and its statistic in words.
WORDING = pd.read_csv(Path(__file__).with_name("wording.csv"), index_col="key", na_filter=False)
LEVEL = 0.05
COLUMNS = [
    *("where", "claim", "published", "ours", "verdict", "cause", "rule", "data", "kind", "group"),
    *("control", "key", "label", "reproduces", "beats_control"),
    *("statistic", "value", "control_low", "control_high", "p_value"),
]


def judge(results: Results, label: str, controls: pd.DataFrame | None = None) -> pd.DataFrame:
    """One row for each claim. No empirical claim is judged on the stand-in.

    ``reproduces`` and ``beats_control`` answer the two questions. ``report_verdict`` joins them in
    the report's words, and ``verdict`` in those that programs have always read.
    ``controls`` is a result of :func:`run_controls`; by default, that on the public MIT data.
    """
    borrowed = controls is None and label == source.SUPPLIED
    draws = recorded.read("controls") if controls is None else controls
    # A statistic can only be set against draws that were made from the same network.
    tested, rows = read_recorded() if borrowed else results, []
    for kind, group, members in GROUPS:
        for key in members:
            found = _apply(key, results)
            row = dict(WORDING.loc[key]) | found._asdict() | {"control": "", "beats_control": ""}
            row |= {"key": key, "kind": kind, "group": group, "data": label, "reproduces": ""}
            if kind == EMPIRICAL and label == source.STAND_IN:
                row |= {"verdict": rules.UNJUDGED, "cause": "Synthetic data is not evidence."}
            elif found.holds is None:
                row["verdict"] = rules.UNTESTABLE
            else:
                verdict = rules.REPRODUCED
                if WORDING["control"][key]:
                    test = _against(key, _apply(key, tested).value, draws, borrowed)
                    verdict = rules.SAME if test["beats_control"] == "yes" else rules.NO_EVIDENCE
                    row |= {"control": test["control"]} if borrowed else test
                row["reproduces"] = "yes" if found.holds else "no"
                row["verdict"] = verdict if found.holds else rules.DIFFERS
                row["cause"] += "" if borrowed else _second_control(key, draws)
            rows.append(row)
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(report_verdict=[plain_verdict(table.loc[[k]]) for k in table.index])


def plain_verdict(rows: pd.DataFrame) -> str:
    """The report's words for one or more rows of :func:`judge`, taken together."""
    holds = set(rows["reproduces"]) - {""}
    if "yes" not in holds:
        return "Does not replicate" if holds else "Not tested"
    if "no" in set(rows["beats_control"]):
        return "Not shown"
    if holds == {"yes", "no"} and set(rows["kind"]) == {FORMULA}:
        return "Replicates with corrections"  # which the errata check
    in_full = set(rows["reproduces"]) == {"yes"}
    if ((rows["control"] != "") & (rows["beats_control"] == "")).any():
        return f"{'Holds' if in_full else 'Partly holds'}, but its control was not run"
    return "Replicates" if in_full else "Partly replicates"


def _apply(key: str, results: Results) -> Outcome:
    try:
        return RULES[key](results)
    except rules.UntestableError:
        return Outcome("", "", None, "The data does not cover the paper's dates.")


def _against(key: str, value: float, draws: pd.DataFrame, borrowed: bool) -> dict[str, Any]:
    """Where a statistic lies among its control's draws. A tie counts against it."""
    name = WORDING["control"][key]
    draws = draws.query("key == @key and control == @name")
    values, n = np.sort(draws["value"].to_numpy(float)), len(draws)
    reached = n - np.sum(values < value - 1e-6 * abs(value))  # the record is rounded
    p_value = (reached + 1) / (n + 1)  # if the control is right, the data is one more draw
    rank = max(int(LEVEL * (n + 1)), 1)  # passing the draw of this rank is what makes p <= LEVEL
    whose = ", on the public MIT data" if borrowed else ""
    number = f"{value:.3f}" if abs(value) < 1 else f"{value:,.0f}"
    return {
        "control": f"With {name}{whose}, the claim holds in {draws['holds'].sum():,} of {n:,} "
        f"tries. In the real data {WORDING['statistic'][key]} is {number}, and {reached or 'none'} "
        "of the tries reached that.",
        "beats_control": "yes" if p_value <= LEVEL else "no",
        "control_low": values[rank - 1],
        "control_high": values[-rank],
        "p_value": p_value,
    }


def _second_control(key: str, draws: pd.DataFrame) -> str:
    """People can differ without differing in memory, so some claims meet a second control."""
    if not (name := WORDING["second_control"][key]):
        return ""
    low, high = draws.query("key == @key and control == @name")["value"].agg(["min", "max"])
    return f" With {name}, and so no memory, it is still {low:.3f} to {high:.3f}."


def tally(claims: pd.DataFrame) -> str:
    """How many rows have each verdict, as a phrase."""
    counts = claims["verdict"].value_counts()
    return "; ".join(f"{name}: {counts[name]}" for name in rules.VERDICTS if name in counts)


def run_controls(
    net: TemporalNetwork, n_jobs: int | None = None, only: str | None = None, progress: bool = False
) -> pd.DataFrame:
    """Each claim's statistic in every draw of its control; or only in the control named."""
    real, rows = OnDemand(net), []
    real["days"]  # searched for once, before the workers get their copies
    names = [only] if only else list(CONTROLS)
    for name in tqdm(names, "Controls", disable=not progress, bar_format="{desc}: {n} of {total}"):
        seeds = range(CONTROLS[name].n_draws)
        for draw in Parallel(n_jobs)(delayed(_draw)(real, name, seed) for seed in seeds):
            rows += draw
    return pd.DataFrame(rows, columns=["key", "control", "seed", "value", "holds"])


def _draw(real: OnDemand, name: str, seed: int) -> list[tuple[str, str, int, float, bool]]:
    results = CONTROLS[name].draw(real, np.random.default_rng(seed))
    keys = WORDING.query("control == @name or second_control == @name").index
    found = {key: _apply(key, results) for key in keys}
    return [(key, name, seed, each.value, bool(each.holds)) for key, each in found.items()]
