"""Each table, figure and quantitative claim of the paper, with the rule that judges it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from replication import Chain, score_events
from replication.paper import published, source
from replication.paper.results import Results
from replication.paper.rules import (
    DIFFERS,
    REPRODUCED,
    UNJUDGED,
    UNTESTABLE,
    VERDICTS,
    Claim,
    conclusion,
    exact_values,
    listed,
    winner,
)


def judge(results: Results, label: str) -> pd.DataFrame:
    """All rows. Nothing is judged on the stand-in."""
    parts = (
        _formulas(),
        _memory(results),
        _selection(results),
        _breaks(results),
        _periods(results),
    )
    table = pd.DataFrame([claim for part in parts for claim in part]).assign(data=label)
    if label == source.STAND_IN:
        return table.assign(verdict=UNJUDGED, cause="Synthetic data is evidence of nothing.")
    return table


def tally(claims: pd.DataFrame) -> str:
    """How many rows have each verdict, as a phrase."""
    counts = claims["verdict"].value_counts()
    return "; ".join(f"{v}: {counts[v]}" for v in (*VERDICTS, UNJUDGED) if v in counts)


def _formulas() -> Iterator[Claim]:
    x, y, T = 0.05, 15.0, 9
    a = np.array(list(product((0, 1), repeat=T)))
    weight = x ** a.sum(axis=1) * y ** (a * np.roll(a, 1, axis=1)).sum(axis=1)
    exact = np.average([a[:, 0], a[:, 0] * a[:, 1]], axis=1, weights=weight)
    r = float(Chain.from_weights(x, y).second_eigenvalue())
    p = 0.5 + (x * y - 1) / (2 * np.sqrt(4 * x + (x * y - 1) ** 2)) * (1 - r**T) / (1 + r**T)
    printed = p, p**2 + p * (1 - p) * (r + r ** (T - 1)) / (1 + r**T)
    names = "link probability p", "memory function q(1)"
    for name, theirs, ours in zip(names, printed, exact, strict=True):
        right = abs(theirs - ours) < 1e-12
        yield Claim(
            "Section IV",
            f"The printed {name} is exact",
            f"its formula gives {theirs:.6f}",
            f"{ours:.6f}",
            REPRODUCED if right else DIFFERS,
            "Needs no data."
            if right
            else "The preprint lacks a finite-T term; the journal version may have it.",
            "Reproduced if the printed formula equals the sum over all histories to 1e-12, at "
            f"x = {x}, y = {y:g}, T = {T}.",
        )


def _memory(results: Results) -> Iterator[Claim]:
    nodes, days = results["nodes"], results["days"]
    size = pd.Series([len(nodes), len(days)])
    theirs = pd.Series([published.N_NODES, len(published.DAYS)])
    yield Claim(
        "Section VII",
        "The network's nodes and days",
        listed(theirs),
        listed(size),
        *exact_values(results, theirs, size),
    )
    decays = nodes.eval("autocovariance_1 > autocovariance_3 > 0")
    yield Claim(
        "Figure 1",
        "Autocovariance is positive and falls with the lag",
        "shown",
        f"{decays.mean():.0%} of nodes",
        *conclusion(decays.mean() > 0.5, "Links persist.", "Most nodes show no such decay."),
        "Same conclusion if A(1) > A(3) > 0, against H2nm, for most nodes.",
    )
    above = (nodes["persisting_degree"] > nodes["shuffled"]).mean()
    yield Claim(
        "Figure 2",
        "Shuffling the days lowers the persisting degree",
        "shown",
        f"{above:.0%} of nodes",
        *conclusion(above > 0.5, "The order of days matters.", "The order of days matters little."),
        "Same conclusion if it does for most nodes.",
    )
    shares = results["shuffle_test"].dropna(subset="published")
    for period, rows in shares.groupby("period", sort=False):
        ours = rows["ours"]
        if period == "all":
            claim = "Most nodes beat the shuffle at lags 1, 2 and 3"
            holds, rule = (ours > 50).all(), "all three shares exceed 50%"
            if_so = (
                f"Though the share moves by {np.ptp(ours):.0f} points, where the paper's is flat."
            )
        else:
            claim = f"Within period {period}, that share falls to nearly 0 from lag 1 to lag 3"
            holds, rule = ours.iloc[0] > 5 >= ours.iloc[-1], "it falls from above 5% to at most 5%"
            control = listed(rows["any_window"], unit="%")
            if_so = f"But windows that ignore the breaks give {control}."
        verdict, cause = conclusion(holds, if_so, "The shares do not follow that pattern.")
        if (abs(ours - rows["published"]) <= 1).all():
            verdict, cause = REPRODUCED, "Every share is within one point."
        yield Claim(
            "Section VII",
            claim,
            listed(rows["published"], unit="%"),
            listed(ours, unit="%"),
            verdict,
            cause,
            f"Reproduced if each share is within one point; same conclusion if {rule}.",
        )


def _selection(results: Results) -> Iterator[Claim]:
    one, two = (results[name].set_index("model") for name in ("table_1", "table_2"))
    for where, table in {"Table I": one, "Table II": two}.items():
        theirs, ours = table["published"], table["authors_convention"]
        claim = f"The AIC of {', '.join(table.index)}"
        yield Claim(
            where, claim, listed(theirs), listed(ours), *exact_values(results, theirs, ours)
        )
        if table is one:
            claim = "H2nm is the best memoryless model"
            cause = "Parameters then cost T times more, and sparser data cannot pay."
            yield winner(where, f"{claim}, by the authors' convention", theirs, ours, cause)
            cause = f"Without breaks, {one['consistent'].idxmin()} wins."
            claim += ", by the full likelihood with its own breaks"
            yield winner(where, claim, theirs, one["consistent_own_breaks"], cause)
    gaps = two.loc["H2nm"] - two.loc[["H1", "H2", "H3"]].min()
    ours = gaps[["consistent", "consistent_own_breaks"]]
    yield Claim(
        "Table II",
        "Memory beats no memory: the AIC gained, on the authors' and on own breaks",
        f"{gaps['published']:,.0f}",
        listed(ours),
        *conclusion(
            (ours > 0).all(),
            "The published gain is inflated: H2nm was scored away from its maximum.",
            "H2nm at its maximum is no worse.",
        ),
        "Same conclusion if the best memory model beats H2nm both ways, consistently scored.",
    )
    theirs = two["published"]
    claim, cause = "H2 is best, on the authors' breaks", "Those breaks were chosen with H2."
    yield winner("Table II", claim, theirs, two["consistent"], cause)
    counts = two["n_own_breaks"]
    cause = (
        f"Fewer parameters afford more breaks (H3 {counts['H3']}, H2 {counts['H2']}). "
        "Sparser data may also count against H2."
    )
    claim = "H2 is best, when each model finds its own breaks"
    yield winner("Table II", claim, theirs, two["consistent_own_breaks"], cause)


def _breaks(results: Results) -> Iterator[Claim]:
    times = pd.DatetimeIndex(results["days"]["date"])
    ours = np.flatnonzero(results["days"]["our_break"])
    verdict = exact_values(results, pd.Series([published.N_BREAKS]), pd.Series([len(ours)]))
    yield Claim(
        "Figure 3", "The number of H2's breaks", str(published.N_BREAKS), str(len(ours)), *verdict
    )

    days = published.DAYS
    breaks, events = published.breaks(days), published.events(days)
    theirs, stated = score_events(breaks, events, len(days)), f"{published.N_HITS} of {len(events)}"
    yield Claim(
        "Figure 3",
        "Events within two days of the authors' breaks",
        stated,
        f"{theirs.hits} of {len(events)}",
        REPRODUCED if theirs.hits == published.N_HITS else DIFFERS,
        f"Counted from the authors' two lists. Random days would find {theirs.expected:.1f}.",
        "Reproduced if the count is the same.",
    )
    if covered := published.events(times):
        score = score_events(ours, covered, len(times))
        cause = f"With {len(ours)} breaks, random days would find {score.expected:.1f}."
        yield Claim(
            "Figure 3",
            "H2's breaks find about half of the events",
            stated,
            f"{score.hits} of {len(covered)}",
            *conclusion(score.recall >= theirs.recall, cause, cause),
            "Same conclusion if our breaks find at least the published share of the events "
            "covered.",
        )
    lengths = pd.Series(np.diff([0, *breaks, len(days)]), days[[0, *breaks]])
    starts = pd.DatetimeIndex(published.table("periods")["start"])
    ranks = lengths.rank(method="min", ascending=False)[starts]
    longest = (ranks <= len(lengths) / 3).all()
    yield Claim(
        "Section VII",
        "T1, T2 and T3 are among the longest segments",
        "three of the longest",
        f"ranks {listed(ranks)} of {len(lengths)}",
        *conclusion(longest, "From the authors' breaks.", "No result rests on it."),
        "Same conclusion if all three are in the longest third.",
    )


def _periods(results: Results) -> Iterator[Claim]:
    if results["pair_eigenvalues"].empty:
        for where in ("Table III", "Figure 4", "Figure 5"):
            cause = "The data covers none of the paper's periods."
            yield Claim(where, "All of it", "", "", UNTESTABLE, cause, "Needs the periods.")
        return
    table = results["table_3"].set_index(["period", "lag", "model"])
    theirs, ours = (
        f"{table[c].min():.2f} to {table[c].max():.2f}" for c in ("published", "authors_convention")
    )
    verdict = exact_values(results, table["published"], table["authors_convention"])
    yield Claim("Table III", "The mean squared errors", theirs, ours, *verdict)

    wins = table.apply(lambda column: column.unstack().idxmin(axis=1) == "H2")
    score = {name: f"{column.sum()} of {len(column)}" for name, column in wins.items()}
    for column, (how, cause) in {
        "authors_convention": (
            "by the authors' convention",
            "H1 and H2nm are fitted on other days.",
        ),
        "consistent": (
            "with all models fitted on the period",
            "Fitted alike, H1 does much better.",
        ),
    }.items():
        yield Claim(
            "Table III",
            f"H2 has the least error, {how}",
            score["published"],
            score[column],
            *conclusion(wins[column].all(), cause, cause),
            "Same conclusion if it does in every period and at both lags.",
        )
    falls = table.xs(3, level="lag") < table.xs(2, level="lag")
    cases = {
        c: ", ".join(f"{m} in {p}" for p, m in falls.index[falls[c]] if m != "H2nm") for c in falls
    }
    memoryless = falls["consistent"].xs("H2nm", level="model")
    others = f"also {cases['consistent']}" if cases["consistent"] else "no other model"
    cause = f"The paper's own table has an exception too: {cases['published']}."
    yield Claim(
        "Table III",
        "Only the memoryless model's error falls from lag 2 to lag 3",
        "H2nm alone",
        f"H2nm in {memoryless.sum()} of {len(memoryless)}; {others}",
        *conclusion(memoryless.all() and not cases["consistent"], cause, cause),
        "Same conclusion if H2nm's falls in every period, and no other model's in any.",
    )

    means = results["node_eigenvalues"].query("active").groupby("period")["mean"]
    pairs = results["pair_eigenvalues"].groupby(["period", "node"])["eigenvalue"]
    for where, claim, groups, of in (
        ("Figure 4", "Mean eigenvalues differ between nodes and periods", means, "period"),
        (
            "Figure 5",
            "A node's eigenvalues are widely spread, and differ by node and period",
            pairs,
            "box",
        ),
    ):
        spread, medians = groups.quantile(0.75) - groups.quantile(0.25), groups.median()
        yield Claim(
            where,
            claim,
            "shown",
            f"medians {medians.min():z.2f} to {medians.max():.2f}; "
            f"typical interquartile range {spread.median():.2f}",
            *conclusion(
                spread.median() > 0.05 and np.ptp(medians) > 0.05,
                "This judges the picture alone: noise spreads even identical nodes.",
                "The eigenvalues are too much alike.",
            ),
            f"Same conclusion if the median {of}'s interquartile range, and the range of the "
            "medians, both exceed 0.05.",
        )
