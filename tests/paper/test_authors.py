"""The authors' network, from the markers of their Figure 2."""

import numpy as np
import pytest
from scipy.special import entr

import replication as rp
from replication import diagnostics
from replication_extras.paper import authors


def test_table_1_equals_a_separate_calculation():
    k, table = authors.points()["degree"].to_numpy(), authors.table_1().set_index("model")
    p = k.mean() / 91
    assert table["ours"]["H3nm"] == pytest.approx(2 + 92 * 91 * (entr(p) + entr(1 - p)))

    x, others = k / np.sqrt(k.sum()), 1 - np.eye(92)
    for _ in range(2000):
        x = np.sqrt(x * k / (others * x / (1 + np.outer(x, x))).sum(axis=1))
    p = others * np.outer(x, x) / (1 + np.outer(x, x))
    assert table["ours"]["H2nm"] == pytest.approx(184 + (entr(p) + entr(1 - p)).sum())


def test_the_rounding_error_is_that_of_92_uniform_errors():
    p = authors.points()["degree"].mean() / 91
    expected = np.log((1 - p) / p) * np.sqrt(92 / 12) * 0.031
    assert authors.table_1()["error"][1] == pytest.approx(expected, rel=0.15)


def test_only_a_network_with_the_figures_degrees_matches_it(monkeypatch):
    points = authors.points()
    fit = rp.fit_degrees(points["degree"], points["persisting_degree"], n_snapshots=244)
    net = fit.sample(0)
    assert "is not the one" in authors.nearness(net)
    own = points.assign(
        degree=diagnostics.degree(net), persisting_degree=diagnostics.persisting_degree(net)
    )
    monkeypatch.setattr(authors, "points", lambda: own[::-1] + 0.01)
    assert "matches the one" in authors.nearness(net)
    assert "is not the one" in authors.nearness(net[:243])
