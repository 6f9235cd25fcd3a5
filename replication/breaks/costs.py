"""The cost of a segment: minus twice its best log-likelihood, plus a penalty per parameter."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from numbers import Real

import numpy as np
from joblib import Parallel, delayed
from joblib.parallel import get_active_backend
from tqdm import tqdm

from replication import solver
from replication._types import Floats
from replication.breaks import runs
from replication.breaks.runs import SEARCH_TOLERANCE, Result, Run
from replication.fitting import ConvergenceWarning, Fit, model_for
from replication.models import MODELS, Model
from replication.network import TemporalNetwork
from replication.network.counts import Counter, Segment

Costs = Callable[[Sequence[Segment]], Floats]
Results = dict[Segment, Result]
Task = Callable[[Counter, Model, Run], Results]


@dataclass(frozen=True)
class Cost:
    """What a search minimises, summed over segments, with any quick bounds on it."""

    of: Costs  # the exact cost of each segment in a list
    floor: float = 0.0  # no segment costs less
    lower: Costs | None = None
    upper: Costs | None = None

    def at_least(self, segments: Sequence[Segment]) -> Floats:
        """Lower bounds on the costs."""
        return (self.lower or self.of)(segments)

    def unsplittable(self, start: int, stop: int) -> bool:
        """Whether no split can pay, because this segment costs no more than two at the floor."""
        if self.plainly_unsplittable(start, stop):
            return True
        return bool(self.of([(start, stop)])[0] <= 2 * self.floor)

    def plainly_unsplittable(self, start: int, stop: int) -> bool:
        """The same test on the upper bound, with no fit. H1's large penalty often makes it true."""
        return self.upper is not None and bool(self.upper([(start, stop)])[0] <= 2 * self.floor)

    def total(self, breaks: Sequence[int], n_snapshots: int) -> float:
        """The cost of a whole segmentation."""
        return float(self.of(list(pairwise([0, *breaks, n_snapshots]))).sum())


class Likelihoods:
    """The maximum log-likelihoods of a network's segments, and ceilings on them, each found once.

    Both are fastest when each segment that is asked for resembles the one before.
    """

    def __init__(
        self, net: TemporalNetwork, model: str, n_jobs: int | None = None, bar: tqdm | None = None
    ) -> None:
        self.model, self.net = model_for(net, model), net
        self.counter, self.n_jobs, self.bar = Counter(net), n_jobs, bar
        self.fitted: Results = {}
        self.known: Results = {}  # the fit where there is one, and otherwise a ceiling

    def __call__(self, segments: Sequence[Segment]) -> Floats:
        """The log-likelihoods."""
        return np.array([result.value for result in self.fits(segments)])

    def fits(self, segments: Sequence[Segment]) -> list[Result]:
        """The result of fitting each segment."""
        missing = [segment for segment in segments if segment not in self.fitted]
        self._learn(runs.fit_run, runs.runs_to_fit(missing))
        return [self.fitted[segment] for segment in segments]

    def remember(self, segment: Segment, fit: Fit) -> None:
        """Keep a fit that was made elsewhere, so that it need not be made again."""
        result = Result(fit.log_likelihood, self.counter(*segment).n_active, fit.residual)
        self.known[segment] = self.fitted.setdefault(segment, result)

    def ceilings(self, segments: Sequence[Segment]) -> list[Result]:
        """An upper bound on each segment's log-likelihood."""
        if self.model.links != "node":  # a closed form is as quick as any bound
            return self.fits(segments)
        missing = [segment for segment in segments if segment not in self.known]
        self._learn(runs.bound_run, runs.runs_to_bound(missing))
        return [self.known[segment] for segment in segments]

    def simplest(self, segments: Sequence[Segment]) -> list[Result]:
        """A lower bound on each log-likelihood: that of H3nm, a special case of every model."""
        return list(runs.fit_run(self.counter, MODELS["H3nm"], list(segments)).values())

    def cost(self, penalty: str | float = "aic", count_silent: bool = True) -> Cost:
        """The penalised cost, with the options of :func:`replication.find_breaks`."""
        price, n = per_parameter(penalty, self.net), self.net.n_nodes
        sizes = [n] * (n + 1) if count_silent else range(n + 1)
        # penalties[k] is what a segment pays if k of its nodes have a link.
        penalties = [price * self.model.n_parameters(size) for size in sizes]

        def costs(find: Callable[..., list[Result]], segments: Sequence[Segment]) -> Floats:
            return np.array([penalties[each.n_active] - 2 * each.value for each in find(segments)])

        return Cost(
            of=partial(costs, self.fits),
            floor=penalties[0],  # a log-likelihood is at most 0, so a cost is at least its penalty
            lower=partial(costs, self.ceilings),
            upper=partial(costs, self.simplest),
        )

    def _learn(self, task: Task, work: list[Run]) -> None:
        """Do a task on every run, keep the results, and warn of any fit that did not converge."""
        if not work:
            return
        failures = []
        with solver.one_thread():  # held here too, for workers that are threads of this process
            for results in self._share_out(task, work):
                for segment, result in results.items():
                    if result.residual is not None:
                        self.fitted.setdefault(segment, result)
                        if not result.residual <= SEARCH_TOLERANCE:
                            failures.append((result.residual, segment))
                    self.known[segment] = self.fitted.get(segment, result)
                if self.bar is not None:
                    self.bar.set_postfix_str(f"{len(self.fitted):,} of them fitted", refresh=False)
                    self.bar.update(len(self.known) - self.bar.n)
        if failures:
            residual, (start, stop) = max(failures)
            warnings.warn(
                f"{len(failures)} {self.model.name} fits in the search did not converge: "
                f"the worst, of snapshots {start}:{stop}, has residual {residual:.2g}",
                ConvergenceWarning,
                stacklevel=3,
            )

    def _share_out(self, task: Task, work: list[Run]) -> Iterable[Results]:
        """Each run's results, in order, and as they arrive if joblib's backend can do that."""
        if len(work) < 2 or self.n_jobs == 1:  # run here, or joblib might use a Dask cluster
            return (task(self.counter, self.model, run) for run in work)
        streams = get_active_backend()[0].supports_return_generator
        workers = Parallel(self.n_jobs, return_as="generator" if streams else "list")
        return workers(delayed(task)(self.counter, self.model, run) for run in work)


def per_parameter(penalty: str | float, net: TemporalNetwork) -> float:
    """The price of one parameter. BIC counts each pair in each snapshot as an observation."""
    named = {"aic": 2.0, "bic": float(np.log(len(net) * net.n_nodes * (net.n_nodes - 1) / 2))}
    if isinstance(penalty, str) and penalty.lower() in named:
        return named[penalty.lower()]
    if isinstance(penalty, Real) and 0 <= float(penalty) < np.inf:
        return float(penalty)
    raise ValueError(f"penalty must be 'aic', 'bic' or a number of at least 0, got {penalty!r}")
