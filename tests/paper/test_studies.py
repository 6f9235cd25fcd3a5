"""A sample of each long study, recomputed and compared with its record."""

import json

import numpy as np
import pandas as pd
import pytest

import replication as rp
from data.studies import choices, elsewhere, forecasts, selection, uncertainty
from replication_extras.paper import recorded

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("series", "method", "penalty", "count_silent", "min_length", "model"),
    [
        ("weekdays", "paper", "aic", True, 2, "H2"),
        ("2D", "optimal", "aic", False, 3, "H2"),
        ("12h", "paper", "bic", True, 7, "H3"),
        ("4h", "paper", "bic", False, 7, "H2nm"),
        ("1D", "optimal", "aic", True, 2, "H1nm"),
    ],
)
def test_choices(mit_frames, series, method, penalty, count_silent, min_length, model):
    options = {"penalty": penalty, "count_silent": count_silent, "min_length": min_length}
    found = rp.find_breaks(choices.series(series), model, method, n_jobs=2, **options)
    table = recorded.read("choices").set_index(["series", "method", *options, "model"]).sort_index()
    row = table.loc[series, method, *options.values(), model]
    assert (found.cost, len(found.breaks)) == (
        pytest.approx(row["cost"], abs=0.02),
        row["n_breaks"],
    )
    assert pd.isna(row["breaks"]) or found.breaks == json.loads(row["breaks"])


def test_the_optimal_search_is_never_worse_than_the_greedy_one(reference):
    table = recorded.read("choices").query("series != '4h'")
    cost = table.pivot(
        index=["series", "penalty", "count_silent", "min_length", "model"],
        columns="method",
        values="cost",
    )
    assert (cost["optimal"] <= cost["paper"] + 0.02).all()
    for model, aic in reference["best_found_all_days"]["aic"].items():
        assert cost["optimal"]["1D", "aic", True, 2, model] <= aic + 0.01


def test_selection(mit):
    row = recorded.read("selection_by_length").set_index(["truth", "length"]).loc["H2", 3]
    assert selection.one_segment(mit, "H2", 3) == row.to_dict()
    row = recorded.read("selection_with_breaks").set_index(["truth", "seed"]).loc["H2", 0]
    assert selection.whole_series(mit, "H2", 0, ("H3",))["H3"] == pytest.approx(row["H3"], abs=0.02)


def test_forecasts(mit):
    row = recorded.read("forecasts").set_index(["model", "history", "smoothing"]).loc["H3", 14, 1]
    h3, h2 = (forecasts.losses(mit, model, 14, 1) for model in ("H3", "H2"))
    assert forecasts.score(h3, h2) == pytest.approx(row.to_dict(), abs=1e-7)


def test_coverage():
    stored = (
        recorded.read("coverage").query("drawn == 'cut' and length == 9").reset_index(drop=True)
    )
    pd.testing.assert_frame_equal(uncertainty.trial(9, "cut"), stored, check_dtype=False, atol=1e-3)


def test_coverage_of_the_shortest_ring():
    stored = recorded.read("coverage_of_shortest_ring")
    again = uncertainty.coverage_of_shortest_ring()
    pd.testing.assert_frame_equal(again, stored, check_dtype=False, atol=1e-3)


def test_workplace(workplace):
    recorded.check("workplace_hours", elsewhere.workplace_hours(n_jobs=2))
    row = recorded.read("workplace_models").query("window == '1D' and model == 'H2'")
    days = rp.datasets.workplace("1D")
    costs = [rp.find_breaks(days, "H2", count_silent=each).cost for each in row["count_silent"]]
    assert np.allclose(costs, row["cost"], rtol=0, atol=0.02)
