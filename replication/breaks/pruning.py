"""The cheapest of many options, found without fitting those that cannot win (chapter 6).

Every segment has a lower bound on its cost, which takes far less time than its fit. An option is
dropped only when its lower bound exceeds the exact cost of another option. So it would have lost
anyway, and the choice is that of a search which fits everything.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from replication._types import Floats
from replication.breaks.costs import Cost
from replication.network.counts import Segment

MARGIN = 1e-3  # an option that loses by less than this is fitted, in case rounding misled us
GROWTH = 2  # each round fits this many times as many segments, so that workers can share them


def cheapest(
    cost: Cost,
    options: Sequence[Sequence[Segment]],
    paid: Floats | float = 0.0,
    limit: float = np.inf,
) -> tuple[int, float] | None:
    """The first option of least total cost, and that cost; or None if it is not below ``limit``.

    Every option has the same number of segments. Its total is their costs plus what it has already
    ``paid``. The table ``costs`` starts as lower bounds, and fits replace them by exact values.
    Each round takes the options with the lowest totals that could still win, and fits the shortest
    segment that each has left, because its bound is the loosest and its fit is the quickest.
    """
    costs = np.column_stack([cost.at_least(column) for column in zip(*options, strict=True)])
    lengths = np.diff(options)[..., 0]
    fitted, batch = np.zeros(costs.shape, bool), 1
    while True:
        totals, settled = paid + costs.sum(axis=1), fitted.all(axis=1)
        to_beat = totals[settled].min(initial=limit)
        contenders = np.flatnonzero(~settled & (totals <= to_beat + MARGIN))
        if not len(contenders):
            winner = int(np.argmin(np.where(settled, totals, np.inf)))
            return (winner, float(to_beat)) if to_beat < limit else None
        rows = np.sort(contenders[np.argsort(totals[contenders], kind="stable")[:batch]])
        columns = np.where(fitted[rows], np.inf, lengths[rows]).argmin(axis=1)
        costs[rows, columns] = cost.of([options[r][c] for r, c in zip(rows, columns, strict=True)])
        fitted[rows, columns] = True
        batch *= GROWTH
