import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import replication as rp


def test_equal_nodes_without_memory_have_a_closed_form():
    n, T = 6, 10
    a = np.arange(T)[:, None, None] < 3 * (1 - np.eye(n))
    table = rp.confidence_intervals(rp.fit(rp.TemporalNetwork.from_array(a), "H2nm"), 0.9)
    variance = (1 - 1 / (2 * n - 2)) / (n - 2) / (T * 0.3 * 0.7)
    assert_allclose(table["high"] - table["estimate"], 1.6448536 * variance**0.5, rtol=1e-6)


@pytest.mark.parametrize("model", ["H2", "H3"])
def test_nominal_95_percent_covers_planted_values(model):
    rng = np.random.default_rng(0)
    x = rng.uniform(0.2, 0.3, 25)
    y = rng.uniform(2, 3, 25) if model == "H2" else np.full(25, 2.5)
    planted = rp.Ensemble.from_weights(x, y, 150)
    truth = planted.node_relaxation().assign(log_x=np.log(x), log_y=np.log(y)).unstack()
    covered = []
    for _ in range(300):
        table = rp.confidence_intervals(rp.fit(planted.sample(rng), model))
        covered.append(truth.reindex(table.index).between(table["low"], table["high"]))
    coverage = pd.concat(covered).groupby("quantity").mean()
    assert len(coverage) == 4 and coverage.between(0.92, 0.98).all(), coverage


def test_estimates_on_the_boundary_are_marked_and_have_no_interval(markov):
    a = markov(12, 30).to_array()
    a[:, :3], a[:, :, :3] = 0, 0  # node 0 is silent
    a[::3, 1, 5] = a[::3, 5, 1] = 1  # node 1's link never persists
    a[:, 2, 6] = a[:, 6, 2] = 1  # node 2's never changes
    table = rp.confidence_intervals(rp.fit(rp.TemporalNetwork.from_array(a)))
    assert table.loc["log_x", "boundary"].tolist() == [True, False, True] + [False] * 9
    assert table.loc["log_y", "boundary"].tolist() == [True] * 3 + [False] * 9
    assert table.loc["mean_time", "boundary"][:3].all()
    assert table["low"].isna().equals(table["boundary"])


def test_an_empty_network_is_all_boundary(markov):
    assert rp.confidence_intervals(rp.fit(markov(4, 5, appear=0)))["boundary"].all()


def test_bad_arguments_are_named(markov):
    with pytest.raises(ValueError, match="H2nm, H2 or H3"):
        rp.confidence_intervals(rp.fit(markov(5, 9), "H1"))
    with pytest.raises(ValueError, match="between 0 and 1"):
        rp.confidence_intervals(rp.fit(markov(5, 9)), 95)
