"""The replication's main findings, in sentences. Their numbers are the recorded ones.

The chapters that give the evidence assert that the numbers bear out the words.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd

from replication_extras.events import score_events
from replication_extras.paper import authors, claims, published, recorded, results, source
from replication_extras.paper.beyond.designs import winners
from replication_extras.paper.claims.judging import plain_verdict
from replication_extras.paper.claims.rules import EMPIRICAL

# The six main claims in words, by the keys of the rows in ``wording.csv`` that judge them.
SIX = pd.read_csv(Path(__file__).with_name("claims") / "verdicts.csv", index_col="keys")


def findings() -> list[tuple[str, str]]:
    """Our own finding and then the six verdicts, each as a headline and its evidence."""
    six = verdicts(claims.judge(results.read_recorded(), source.RECORDED)).itertuples()
    return [_memory(), *((f"{row.claim}. {row.verdict}.", f"{row.ours}.") for row in six)]


def _memory() -> tuple[str, str]:
    night = recorded.read("excess_rivals").query("kind == 'real' and offset == '8h'").iloc[0]
    return (
        "Most of what the paper measures as a person's memory follows from how active that person "
        "is on each day.",
        f"Of 100 links at MIT, {100 * night['observed']:.0f} are there the next day, and "
        "friendships, the common rhythm and people's comings and goings would keep "
        f"{100 * night['presence']:.0f} if links had no memory. The rest is small, but can be "
        "seen for weeks. The data does not say why: a strong memory that fades slowly would leave "
        "the same mark as friendships that change.",
    )


def verdicts(rows: pd.DataFrame) -> pd.DataFrame:
    """The paper's six main claims, judged by the ``rows`` of :func:`claims.judge`."""
    if (label := rows["data"].iloc[0]) == source.STAND_IN:  # on which nothing is judged
        return verdicts(claims.judge(results.read_recorded(), source.RECORDED))
    rows, numbers = rows.set_index("key"), _numbers()
    table = SIX.map(lambda words: words.format(**rows, **numbers))
    for keys in table.index:
        basis = rows.loc[keys.split()]
        table.loc[keys, "verdict"] = plain_verdict(basis)
        if label == source.SUPPLIED and basis["kind"].iloc[0] == EMPIRICAL:
            # The words in the file describe the public data, so each rule speaks for itself.
            table.loc[keys, ["ours", "remark"]] = [" ".join(basis["cause"].unique()), ""]
    return table[["claim", "paper", "ours", "verdict", "remark"]].assign(data=label)


def _numbers() -> dict[str, Any]:
    """What ``verdicts.csv`` quotes, besides the judged claims."""
    days, shuffle = published.DAYS, recorded.read("shuffle_test")
    best = winners(recorded.read("choices")).xs("aic", level="penalty")
    theirs, uncut = published.table("table_2").set_index("model")["published"], authors.table_2()
    return dict(zip(["node", "shared"], authors.table_1().itertuples(), strict=True)) | {
        "beat_shuffle": shuffle.query("period == 'all' and lag == 1").iloc[0],
        "their_lead": theirs["H3"] - theirs["H2"],
        "lead": uncut["H3"] - uncut["H2"],
        "wins": (best == "H2").sum(),
        "tried": len(best),
        "score": score_events(published.breaks(days), published.events(days), len(days)),
    }
