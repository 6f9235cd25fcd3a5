"""Whether breaks fall nearer to known events than chance would put them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from replication._types import Floats, Ints
from replication._validation import break_positions, whole_number


@dataclass(frozen=True)
class EventScore:
    """The result of :func:`replication.score_events`."""

    hits: int
    """The number of events with a break within the tolerance."""
    precision: float
    """The share of breaks with an event within the tolerance; 0 if there are no breaks."""
    recall: float
    """The share of events that are hit."""
    expected: float
    """The mean number of hits by chance."""
    p_value: float
    """The probability of at least as many hits by chance."""


def score_events(
    breaks: Iterable[int],
    events: Iterable[int],
    n_snapshots: int,
    tolerance: int = 2,
    *,
    period: int | None = None,
) -> EventScore:
    """Score breaks against events. The chance figures are exact, not simulated.

    Source: the paper's Figure 3 for the hits, and chapter 8 for the chance figures.

    Parameters
    ----------
    breaks, events
        Positions of snapshots. For dates, pass ``net.times.get_indexer(dates)``, with dates
        that start a snapshot and are in the same zone.
    n_snapshots
        The length of the series.
    tolerance
        How many snapshots may lie between an event and a break that finds it.
    period
        By default, chance places as many breaks on distinct random snapshots. With ``period=7``
        it moves all breaks together by whole weeks, which keeps their weekdays and spacing.
        The shifts wrap around the series padded to whole periods, and include no shift, so the
        p-value is at least one over their number.

    Examples
    --------
    >>> score = rp.score_events(breaks=[10, 30], events=[11, 20], n_snapshots=50)
    >>> score.hits, round(score.p_value, 2)
    (1, 0.37)
    """
    n_snapshots = whole_number(n_snapshots, "n_snapshots", least=1)
    tolerance = whole_number(tolerance, "tolerance", least=0)
    found, known = np.array(break_positions(breaks, n_snapshots), int), list(events)
    if -1 in known:
        raise ValueError("an event is at -1, which is how get_indexer marks a time it cannot find")
    known = [whole_number(event, "an event's position", least=0) for event in known]
    if not known or max(known) >= n_snapshots:
        raise ValueError(f"there must be at least one event, and all in 0 to {n_snapshots - 1}")
    positions = np.array(known, int)

    def near(these: Ints, those: Ints) -> int:
        return int((np.abs(these[:, None] - those) <= tolerance).any(axis=1).sum())

    if period is None:
        chance = _random_hits(len(found), positions, n_snapshots, min(tolerance, n_snapshots))
    else:
        period = whole_number(period, "period", least=1)
        shifts = range(0, n_snapshots, period)
        counts = [near(positions, (found + shift) % (len(shifts) * period)) for shift in shifts]
        chance = np.bincount(counts) / len(counts)
    hits = near(positions, found)
    return EventScore(
        hits=hits,
        precision=near(found, positions) / max(len(found), 1),
        recall=hits / len(positions),
        expected=float(chance @ np.arange(len(chance))),
        p_value=min(float(chance[hits:].sum()), 1.0),
    )


def _random_hits(n_breaks: int, events: Ints, n_snapshots: int, tolerance: int) -> Floats:
    """The distribution of hits, by sweeping through time and placing the breaks as they come."""
    # The probability of: snapshots since the last break (capped), breaks still to place, hits.
    state = np.zeros((2 * tolerance + 2, n_breaks + 1, len(events) + 1))
    state[-1, -1, 0] = 1.0
    due = np.bincount(events + tolerance, minlength=n_snapshots + tolerance)
    for t in range(1, len(due)):
        place = np.arange(n_breaks + 1)[:, None] / max(n_snapshots - t, 1) * (t < n_snapshots)
        placed, stayed = (state * place).sum(axis=0), state * (1 - place)
        state = np.roll(stayed, 1, axis=0)
        state[-1] += stayed[-1]
        state[0] = np.roll(placed, -1, axis=0)
        state[:-1] = np.roll(state[:-1], due[t], axis=2)  # events whose window closes now
    return state.sum(axis=(0, 1))
