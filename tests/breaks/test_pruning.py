from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest

import replication as rp
from replication.breaks.costs import Cost, Likelihoods
from replication.breaks.greedy import greedy_breaks
from replication.breaks.optimal import optimal_breaks
from replication.breaks.pruning import cheapest
from replication.models import MODELS

REGIMES = {  # the chances that a link appears and that it vanishes
    "strong memory": (0.03, 0.05),
    "alternating": (0.95, 0.97),
    "sparse": (0.02, 0.7),
    "fleeting": (0.2, 1.0),
    "dense": (0.7, 0.1),
    "no memory": (0.3, 0.7),
    "empty": (0.0, 1.0),
}


def random_network(markov, seed):
    """Two or three regimes, of which the first goes through every kind as the seed rises."""
    rng, kinds = np.random.default_rng(seed), list(REGIMES.values())
    n, lengths = rng.integers(3, 10), [(7, 6), (4, 5, 4), (9, 3)][seed % 3]
    chosen = [seed % len(kinds), *rng.integers(len(kinds), size=2)]
    return rp.TemporalNetwork.concatenate(
        markov(n, T, kinds[k][0] * rng.uniform(0.8, 1, n), kinds[k][1], seed=rng.integers(1000))
        for T, k in zip(lengths, chosen, strict=False)
    )


def unpruned_optimal(price, T, shortest, longest):
    best = {0: (0.0, [])}
    for stop in range(1, T + 1):
        starts = [a for a in best if shortest <= stop - a <= longest]
        if paths := [(best[a][0] + price[a, stop], [*best[a][1], a]) for a in starts]:
            best[stop] = min(paths, key=lambda path: path[0])
    return best[T][1][1:]


def unpruned_greedy(price, T, shortest, window):
    def first_break(start, stop):
        cuts = range(start + shortest, stop - shortest + 1)
        cut = min(cuts, key=lambda t: price[start, t] + price[t, stop], default=None)
        if cut is None or price[start, cut] + price[cut, stop] >= price[start, stop] - 1e-6:
            return None
        return first_break(start, cut) or cut

    edges = [0]
    while True:
        stops = [*range(edges[-1] + window, T, window), T]
        if not (cut := next(filter(None, (first_break(edges[-1], b) for b in stops)), None)):
            return edges[1:]
        edges.append(cut)


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("model", MODELS)
def test_pruned_searches_equal_searches_that_fit_everything(markov, model, seed):
    net = random_network(markov, seed)
    T, least = len(net), 1 if MODELS[model].memory == "none" else 2
    segments = [(a, b) for a, b in combinations(range(T + 1), 2) if b - a >= least]
    fitted, bounded = Likelihoods(net, model), Likelihoods(net, model)
    for penalty, count_silent in product(["aic", "bic", 0.3, 0], [True, False]):
        # Both sides read the same fits, so that even ties must fall the same way.
        exact, lower = fitted.cost(penalty, count_silent), bounded.cost(penalty, count_silent).lower
        cost = replace(exact, lower=lower)
        price = dict(zip(segments, exact.of(segments), strict=True))
        assert (lower(segments) <= exact.of(segments) + 1e-4).all()
        assert (exact.upper(segments) >= exact.of(segments) - 1e-4).all()
        for shortest, longest in (least, T - 1), (3, 5), (2, 7):
            expected = unpruned_optimal(price, T, shortest, longest)
            assert optimal_breaks(cost, T, shortest, longest) == expected
            expected = unpruned_greedy(price, T, shortest, longest)
            assert greedy_breaks(cost, T, shortest, longest) == expected

    cost = fitted.cost(0.5, count_silent=False)
    price = dict(zip(segments, cost.of(segments), strict=True))
    least_cost = sum(price[each] for each in pairwise([0, *unpruned_optimal(price, T, 2, T), T]))
    found = rp.find_breaks(net, model, "optimal", penalty=0.5, count_silent=False)
    assert found.cost == pytest.approx(least_cost, abs=1e-3)


@pytest.mark.parametrize("search", [greedy_breaks, optimal_breaks])
@pytest.mark.parametrize("model", ["H2nm", "H2", "H3"])
def test_most_segments_are_never_fitted(markov, model, search):
    net = rp.TemporalNetwork.concatenate(markov(25, 30, p, 1 - p) for p in (0.05, 0.2))
    likelihoods = Likelihoods(net, model)
    assert search(likelihoods.cost("bic"), 60) == [30]
    assert len(likelihoods.fitted) < len(likelihoods.known) / 3


def test_h1_needs_no_fit_where_its_penalty_outweighs_any_gain(markov):
    likelihoods = Likelihoods(markov(60, 20, 0.002), "H1")
    assert greedy_breaks(likelihoods.cost(), 20) == optimal_breaks(likelihoods.cost(), 20) == []
    assert not likelihoods.fitted


def test_the_first_of_equal_options_wins_even_if_its_bound_is_higher():
    exact, lower, asked = {2: 5.0, 3: 5.0, 4: 9.0}, {2: 5.0, 3: 1.0, 4: 6.0}, []

    def of(segments):
        asked.extend(stop for _, stop in segments)
        return np.array([exact[stop] for _, stop in segments])

    cost = Cost(of, lower=lambda segments: np.array([lower[stop] for _, stop in segments]))
    options = [[(0, stop)] for stop in exact]
    assert cheapest(cost, options) == (0, 5.0)
    assert asked == [3, 2]
    assert cheapest(cost, options, limit=5.0) is None


def test_progress_counts_and_promises_no_time_and_a_short_search_is_silent(markov, capsys):
    rp.find_breaks(markov(8, 12), "H2", "optimal")
    assert capsys.readouterr() == ("", "")
    rp.find_breaks(markov(8, 12), "H2", "optimal", progress=True)
    shown = capsys.readouterr().err
    assert "H2: 0 segments weighed" in shown and "<" not in shown
