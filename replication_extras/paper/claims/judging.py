"""Applying every rule: to the results, and to the controls on which it should fail."""

from __future__ import annotations

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from replication.network import TemporalNetwork
from replication_extras.paper import recorded, source
from replication_extras.paper.claims import order, periods, private, selection, without_data
from replication_extras.paper.claims.controls import CONTROLS
from replication_extras.paper.claims.rules import (
    EMPIRICAL,
    FORMULA,
    NO_EVIDENCE,
    RECOUNT,
    SAME,
    UNJUDGED,
    UNTESTABLE,
    VERDICTS,
)
from replication_extras.paper.results import OnDemand, Results

GROUPS = [
    (FORMULA, "Formulas", without_data.FORMULAS),
    (RECOUNT, "Recounts of the authors' own numbers", without_data.RECOUNTS),
    (EMPIRICAL, "Does the order of the days matter?", order.RULES),
    (EMPIRICAL, "Which model is best, and what do its breaks mean?", selection.RULES),
    (EMPIRICAL, "Inside the paper's three periods", periods.RULES),
    (EMPIRICAL, "Numbers that need the authors' private network", private.RULES),
]
RULES = [rule for *_, rules in GROUPS for rule in rules]
LEVEL = 0.05  # a rule that passes on more of its control's draws than this is no evidence


def judge(results: Results, label: str, controls: pd.DataFrame | None = None) -> pd.DataFrame:
    """One row for each claim. No empirical claim is judged on the stand-in.

    ``controls`` is a result of :func:`run_controls`; by default, that on the public MIT data.
    """
    passes = (recorded.read("controls") if controls is None else controls).set_index("key")
    whose = ", on the public MIT data" if controls is None and label == source.SUPPLIED else ""
    rows = []
    for kind, group, rules in GROUPS:
        for rule in rules:
            outcome, control = rule.apply(results), ""
            if rule.control and outcome.verdict != UNTESTABLE:
                passed, draws = passes.loc[rule.key, ["passed", "draws"]]
                control = f"With {rule.control}{whose}, it holds in {passed:,} of {draws:,} tries."
                if outcome.verdict == SAME and passed > LEVEL * draws:
                    outcome = outcome._replace(verdict=NO_EVIDENCE)
            if kind == EMPIRICAL and label == source.STAND_IN:
                cause = "Synthetic data is evidence of nothing."
                outcome, control = outcome._replace(verdict=UNJUDGED, cause=cause), ""
            rows.append(
                {"where": rule.where, "claim": rule.claim, **outcome._asdict()}
                | {"rule": rule.wording, "data": label, "kind": kind, "group": group}
                | {"control": control}
            )
    return pd.DataFrame(rows)


def tally(claims: pd.DataFrame) -> str:
    """How many rows have each verdict, as a phrase."""
    counts = claims["verdict"].value_counts()
    return "; ".join(f"{verdict}: {counts[verdict]}" for verdict in VERDICTS if verdict in counts)


def tallies(claims: pd.DataFrame) -> list[str]:
    """A tally for each kind of claim, since a right formula says nothing about a network."""
    titles = {FORMULA: "Formulas", RECOUNT: "Recounts", EMPIRICAL: "Empirical claims"}
    return [f"{title} ({tally(claims[claims['kind'] == kind])})" for kind, title in titles.items()]


def run_controls(
    net: TemporalNetwork, n_jobs: int | None = None, only: str | None = None, progress: bool = False
) -> pd.DataFrame:
    """How often each rule passes on its control; or only the rules of the control named."""
    real, rows = OnDemand(net), []
    real["days"]  # searched for once, before the workers get their copies
    names = [only] if only else list(CONTROLS)
    for name in tqdm(names, "Controls", disable=not progress, bar_format="{desc}: {n} of {total}"):
        draws = CONTROLS[name].n_draws
        passes = Parallel(n_jobs)(delayed(_passes)(real, name, seed) for seed in range(draws))
        for key, passed in pd.DataFrame(passes).sum().items():
            rows.append({"key": key, "control": name, "draws": draws, "passed": passed})
    return pd.DataFrame(rows)


def _passes(real: OnDemand, name: str, seed: int) -> dict[str, bool]:
    results = CONTROLS[name].draw(real, np.random.default_rng(seed))
    rules = [rule for rule in RULES if rule.control == name]
    return {rule.key: rule.apply(results).verdict == SAME for rule in rules}
