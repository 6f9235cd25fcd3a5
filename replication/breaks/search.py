"""The search for breaks: its options, and the choice between the two methods."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from tqdm import tqdm

from replication._validation import whole_number
from replication.breaks.costs import Likelihoods
from replication.breaks.greedy import greedy_breaks
from replication.breaks.optimal import optimal_breaks
from replication.breaks.segmentation import Segmentation, fit_segments
from replication.fitting import model_for
from replication.network import TemporalNetwork

# The bar does not estimate the time left, as one segment can take 1,000 times as long as another.
PROGRESS = "{desc}: {n:,} segments weighed in {elapsed}{postfix}"


def find_breaks(
    net: TemporalNetwork,
    model: str = "H2",
    method: str = "paper",
    *,
    min_length: int = 2,
    max_length: int | None = None,
    window: int = 50,
    penalty: str | float = "aic",
    count_silent: bool = True,
    n_jobs: int | None = None,
    progress: bool = False,
) -> Segmentation:
    """Cut a network into stationary segments. Every position is considered.

    A segment is fitted only if a bound on its likelihood shows that it could win, which changes
    no result. With a thousand nodes a search can take minutes, and ``progress`` shows its work.

    Source: the paper's Section VI, Eqs. (47) to (51); for the optimal search, Jackson et al.
    (2005).

    Parameters
    ----------
    net, model
        As in :func:`replication.fit`.
    method
        ``"paper"`` looks for the best split in the next ``window`` snapshots, and widens by
        ``window`` while none lowers the cost. It splits the left part again until none does,
        records that break and restarts from it. ``"optimal"`` finds the least total cost, among
        about T^2 / 2 segments.
    min_length
        The shortest segment, in snapshots. A series too short to split has no breaks.
    max_length
        The longest segment, for ``"optimal"`` only. It leaves T times this number of segments,
        and forces breaks into any longer stationary stretch.
    window
        For ``"paper"`` only.
    penalty
        The price of each parameter of each segment, on the scale of twice the log-likelihood:
        ``"aic"`` (2), ``"bic"`` (the logarithm of pairs times snapshots), or a number.
    count_silent
        Whether a segment pays for the parameters of nodes with no link in it, as in the paper.
    n_jobs
        The number of joblib workers; -1 uses every core. The result does not depend on it.
    progress
        Whether to count the segments and the fits on standard error.

    Examples
    --------
    >>> calm, busy = (rp.Ensemble.from_weights([x] * 20, [2.0] * 20, 15) for x in (0.2, 0.6))
    >>> net = rp.TemporalNetwork.concatenate([calm.sample(rng=0), busy.sample(rng=1)])  # synthetic
    >>> rp.find_breaks(net, "H3").breaks
    [15]
    """
    chosen, T = model_for(net, model), len(net)
    shortest = 1 if chosen.memory == "none" else 2
    min_length = whole_number(min_length, f"min_length for {chosen.name}", shortest)
    window = whole_number(window, "window", least=1)
    if method not in ("paper", "optimal"):
        raise ValueError(f"method must be 'paper' or 'optimal', got {method!r}")
    if max_length is not None:
        max_length = whole_number(max_length, "max_length", least=min_length)
        if method == "paper":
            raise ValueError("max_length needs method='optimal'")
    if min_length > T:
        raise ValueError(f"the series has {T} snapshots, fewer than one segment of {min_length}")

    with tqdm(
        desc=chosen.name, bar_format=PROGRESS, miniters=0, leave=False, disable=not progress
    ) as bar:
        likelihoods = Likelihoods(net, model, n_jobs, bar)
        cost = likelihoods.cost(penalty, count_silent)
        if method == "paper":
            breaks = greedy_breaks(cost, T, min_length, window)
        else:
            breaks = optimal_breaks(cost, T, min_length, max_length)
        found = fit_segments(net, model, breaks)
    for segment, fit in zip(pairwise([0, *breaks, T]), found.fits, strict=True):
        likelihoods.remember(segment, fit)
    return replace(found, method=method, cost=cost.total(breaks, T))
