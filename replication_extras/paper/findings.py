"""The replication's main findings, in sentences. Their numbers are the recorded ones.

The chapters that give the evidence assert that the numbers bear out the words.
"""

from __future__ import annotations

from replication_extras.events import score_events
from replication_extras.paper import authors, published, recorded
from replication_extras.paper.beyond.choices import winners


def findings() -> list[tuple[str, str]]:
    """Each finding's headline, and its evidence."""
    return [_memory(), _selection(), _events(), _table_1(), _mathematics()]


def _memory() -> tuple[str, str]:
    night = recorded.read("excess_rivals").query("kind == 'real' and offset == '8h'").iloc[0]
    return (
        "Most of what the paper measures as a person's memory follows from how active that person "
        "is on each day.",
        f"Of 100 links at MIT, {100 * night['observed']:.0f} are there the next day, and "
        "friendships, the common rhythm and people's comings and goings would keep "
        f"{100 * night['presence']:.0f} with no memory at all. The small rest lasts for weeks, "
        "and the data does not say why: a slow memory would leave the same mark as friendships "
        "that change.",
    )


def _selection() -> tuple[str, str]:
    table = recorded.read("table_2").set_index("model")
    own, given = table["consistent_own_breaks"], table["consistent"]
    lead = recorded.read("shuffled_segments").eval("H3 - H2")
    wins = winners(recorded.read("choices")).xs("aic", level="penalty").value_counts()
    return (
        "The paper's comparison of models does not show that each person has their own memory.",
        "Run as the paper describes it, on the public copy of the data, one memory for all beats a "
        f"memory for each person by {own['H2'] - own['H3']:,.0f} points of their score. On the "
        "authors' breaks, which were chosen for a memory for each person, that model wins by "
        f"{given['H3'] - given['H2']:,.0f}. But there it also wins, by between "
        f"{lead.min():,.0f} and {lead.max():,.0f}, when we shuffle the memory away. Over "
        f"{wins.sum()} reasonable ways to run the comparison with the paper's score, "
        f"it wins {wins['H2']}.",
    )


def _events() -> tuple[str, str]:
    days = published.DAYS
    events = published.events(days)
    score = score_events(published.breaks(days), events, len(days))
    return (
        "The paper's breaks are not shown to mark real events.",
        f"They fall near {score.hits} of {len(events)} known events, as published. But the same "
        f"number of random days finds {score.expected:.1f} on average, and does at least as well "
        f"{score.p_value:.0%} of the time.",
    )


def _table_1() -> tuple[str, str]:
    node, shared = authors.table_1().itertuples()
    return (
        "We reproduce two of the published scores, from numbers read off one of the paper's plots.",
        f"From the paper's Figure 2 we get {node.ours:.2f} and {shared.ours:.2f}, where its "
        f"Table I has {node.published} and {shared.published}. Reading the plot to the nearest "
        f"pixel gives typical errors of {node.error:.2f} and {shared.error:.2f}. The other "
        "scores need the authors' private network.",
    )


def _mathematics() -> tuple[str, str]:
    return (
        "The mathematics is right, after some corrections.",
        "The model can be solved exactly, as the paper says. Several of the preprint's formulas "
        "have slips, and none of them changes a result.",
    )
