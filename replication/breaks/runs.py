"""The tasks of a search: runs of neighbouring segments, to be fitted or only bounded.

A fit starts from the one before it in its run, which affects its last digits. So the runs are cut
without regard to the number of workers, and the results are the same however many there are.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from replication import solver
from replication.models import Model
from replication.network.counts import Counter, Segment

# A search needs only likelihoods, whose error is about the square of the residual.
SEARCH_TOLERANCE = 1e-6
FITS_PER_RUN = 25
CEILINGS_PER_RUN = 200
SPREAD = 3  # one fit gives ceilings only for segments that are at least a third as long as its own

Run = list[Segment]


class Result(NamedTuple):
    """What is known of a segment's maximum log-likelihood."""

    value: float
    n_active: int  # the nodes that have a link
    residual: float | None  # None if there was no fit, in which case the value is a ceiling


def runs_to_fit(segments: Sequence[Segment]) -> list[Run]:
    """Cut a list of segments into runs of equal size."""
    return [list(segments[k : k + FITS_PER_RUN]) for k in range(0, len(segments), FITS_PER_RUN)]


def fit_run(counter: Counter, model: Model, run: Run) -> dict[Segment, Result]:
    """Fit every segment, each with a hint from the one before."""
    results, hint = {}, None
    with solver.one_thread():
        for segment in run:
            counts = counter(*segment)
            _, value, residual, hint = solver.solve(counts, model, SEARCH_TOLERANCE, hint)
            results[segment] = Result(value, counts.n_active, residual)
    return results


def runs_to_bound(segments: Sequence[Segment]) -> list[Run]:
    """Cut a list of segments into runs that span at most SPREAD times their shortest segment."""
    runs: list[Run] = []
    first = last = shortest = 0  # with a shortest of 0, the first segment always opens a run
    for start, stop in segments:
        first, last, shortest = min(first, start), max(last, stop), min(shortest, stop - start)
        if last - first > SPREAD * shortest or len(runs[-1]) == CEILINGS_PER_RUN:
            runs.append([])
            first, last, shortest = start, stop, stop - start
        runs[-1].append((start, stop))
    return runs


def bound_run(counter: Counter, model: Model, run: Run) -> dict[Segment, Result]:
    """Fit the one segment that spans the run, and find from it a ceiling for all the others."""
    span = int(np.min(run)), int(np.max(run))
    with solver.one_thread():
        counts = counter(*span)
        parameters, value, residual, _ = solver.solve(counts, model, SEARCH_TOLERANCE)
        results = {span: Result(value, counts.n_active, residual)}
        if others := [segment for segment in run if segment != span]:
            values, active = solver.ceilings(counter, model, others, parameters)
            for segment, ceiling, n in zip(others, values.tolist(), active.tolist(), strict=True):
                results[segment] = Result(ceiling, n, None)
    return results
