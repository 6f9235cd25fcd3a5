from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest

import replication as rp
from replication.breaks.costs import Cost
from replication.breaks.greedy import greedy_breaks
from replication.models import MODELS
from replication.solver import newton

both_methods = pytest.mark.parametrize("method", ["paper", "optimal"])


@both_methods
@pytest.mark.parametrize("model", ["H2nm", "H2", "H3"])
def test_a_break_planted_at_13_is_found_with_its_date(markov, model, method):
    vanish = 0.9 if model == "H2nm" else 0.4
    parts = markov(30, 13, 0.1, vanish), markov(30, 17, 0.5, min(vanish, 0.5), seed=1)
    dates = pd.date_range("2024-01-01", periods=30)
    net = rp.TemporalNetwork.from_array(np.concatenate([p.to_array() for p in parts]), times=dates)
    found = rp.find_breaks(net, model, method)
    assert found.breaks == np.asarray(found).tolist() == [13]
    assert list(found.dates) == [pd.Timestamp("2024-01-14")]
    assert found.aic == pytest.approx(rp.fit(net[:13], model).aic + rp.fit(net[13:], model).aic)
    assert "2024-01-14" in found._repr_html_()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"penalty": 0.3},
        {"penalty": "bic"},
        {"penalty": 0.5, "min_length": 3},
        {"penalty": 9, "max_length": 4},
        {"penalty": 1, "count_silent": False},
    ],
)
def test_optimal_search_equals_exhaustive_search(markov, model, options):
    rates = [(3, 0.05), (4, 0.7), (3, 0.1)]
    net = rp.TemporalNetwork.concatenate(markov(6, T, rate, seed=T) for T, rate in rates)
    price = {None: 2, "bic": np.log(150)}.get(options.get("penalty"), options.get("penalty"))
    cost = {}
    for start, stop in combinations(range(11), 2):
        if options.get("min_length", 2) <= stop - start <= options.get("max_length", 10):
            part = net[start:stop]
            n = 6 if options.get("count_silent", True) else part.to_array().any(axis=(0, 1)).sum()
            cost[start, stop] = (
                price * MODELS[model].n_parameters(n) - 2 * rp.fit(part, model).log_likelihood
            )
    cuts = [c for k in range(5) for c in combinations(range(1, 10), k)]
    total = {c: sum(cost.get(s, np.inf) for s in pairwise([0, *c, 10])) for c in cuts}
    found = rp.find_breaks(net, model, "optimal", **options)
    assert total[tuple(found.breaks)] == pytest.approx(min(total.values()), abs=1e-6)
    assert found.cost == pytest.approx(min(total.values()), abs=1e-4)


def test_a_split_can_lower_the_likelihood_on_a_ring():
    pair = rp.TemporalNetwork.from_array(np.arange(6)[:, None, None] % 2 * (1 - np.eye(2)))
    assert rp.fit_segments(pair, "H3", [3]).log_likelihood < rp.fit(pair, "H3").log_likelihood - 1


def test_the_papers_search_widens_then_works_leftwards():
    level = np.repeat([0.0, 1.0, 9.0], [23, 3, 14])
    asked = []

    def variance(segments):
        asked.extend(segments)
        return np.array([1 + level[a:b].var() * (b - a) for a, b in segments])

    assert greedy_breaks(Cost(variance), 40, window=10) == [23, 26]
    order = [asked.index(segment) for segment in [(0, 10), (0, 20), (0, 30), (23, 33), (26, 36)]]
    assert order == sorted(order) and (0, 40) not in asked


@both_methods
def test_short_and_empty_series(markov, method):
    assert rp.find_breaks(markov(9, 3), "H2", method).breaks == []
    assert rp.find_breaks(markov(9, 20, appear=0), "H2", method).breaks == []
    with pytest.raises(ValueError, match="fewer than one segment of 5"):
        rp.find_breaks(markov(9, 4), "H2", method, min_length=5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "'paper' or 'optimal'"),
        ({"min_length": 1}, "min_length for H2"),
        ({"window": 0}, "window"),
        ({"penalty": -1}, "penalty"),
        ({"max_length": 4}, "needs method='optimal'"),
        ({"max_length": 2, "method": "optimal"}, "9 snapshots cannot be cut"),
    ],
)
def test_bad_options_are_named(markov, options, message):
    with pytest.raises(ValueError, match=message):
        rp.find_breaks(markov(5, 9), "H2", **options)


def test_fits_that_fail_inside_a_search_are_reported(markov, monkeypatch):
    monkeypatch.setattr(newton, "MAX_EVALUATIONS", 1)
    with pytest.warns(rp.ConvergenceWarning) as caught:
        assert not rp.find_breaks(markov(8, 9), "H2").converged
    assert any("fits in the search" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("model", MODELS)
def test_the_papers_search_equals_the_reference(mit, reference, model):
    found, expected = rp.find_breaks(mit, model, "paper"), reference["paper_search"]
    assert len(found.breaks) == expected["n_breaks"][model]
    assert found.aic == pytest.approx(expected["aic"][model], abs=0.1)
    assert model != "H2" or found.breaks == expected["H2_breaks"]


def test_the_authors_breaks_equal_the_reference(mit, reference):
    expected = reference["authors_breaks"]
    for model, aic in expected["aic"].items():
        assert rp.fit_segments(mit, model, expected["breaks"]).aic == pytest.approx(aic, abs=0.1)


def test_the_optimal_search_equals_the_reference_on_40_days(mit, reference):
    expected = reference["optimal_search_days_0_to_40"]
    h2, h3 = (rp.find_breaks(mit[:40], model, "optimal") for model in ("H2", "H3"))
    assert h2.breaks == expected["H2_breaks"]
    assert (h2.aic, h3.aic) == pytest.approx((expected["H2_aic"], expected["H3_aic"]), abs=0.1)


@pytest.mark.parametrize("model", ["H2nm", "H2", "H3"])
def test_the_optimal_search_is_no_worse_than_the_best_known(mit, reference, model):
    found = rp.find_breaks(mit, model, "optimal", n_jobs=2)
    assert found.aic <= reference["best_found_all_days"]["aic"][model] + 0.01
