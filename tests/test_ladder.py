"""The ladder, against a general optimiser and against networks whose reasons are known."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import expit

import replication as rp
from data.studies import mechanism_rates, mechanisms
from replication_extras import null_models
from replication_extras.paper.beyond.planted import as_network, planted


def by_brute_force(net):
    """Every rung as a logistic regression on all cells, with a dummy for each total it keeps."""
    rows, columns = np.triu_indices(net.n_nodes, 1)
    a = net.to_array()[:, rows, columns]
    t, pair = np.indices(a.shape).reshape(2, -1)
    node = np.eye(net.n_nodes)[rows[pair]] + np.eye(net.n_nodes)[columns[pair]]
    friends, days = np.eye(len(rows))[pair], np.eye(len(net))[t]
    visits = (days[:, :, None] * node[:, None, :]).reshape(len(t), -1)
    designs = np.ones((len(t), 1)), node, friends, np.c_[friends, days], np.c_[friends, visits]
    shares = []
    for X in designs:

        def cost(b, X=X):
            return np.logaddexp(0, X @ b).sum() - a.ravel() @ X @ b, (expit(X @ b) - a.ravel()) @ X

        options = {"gtol": 1e-6, "ftol": 0}
        best = minimize(cost, np.zeros(X.shape[1]), jac=True, method="L-BFGS-B", options=options)
        shares.append(expit(X @ best.x).reshape(a.shape))
    return [(p[:-1] * p[1:]).sum() / p[:-1].sum() for p in [*shares, a]]


@pytest.mark.parametrize(("sociability", "seed"), [(0, 0), (-1, 1), (1.5, 2)])
def test_every_rung_is_what_a_general_optimiser_finds(sociability, seed):
    net = planted(1.0, sociability=sociability, n_nodes=8, n_snapshots=12, rng=seed)
    shares = rp.explain_persistence(net)
    assert list(shares.index) == [
        "chance",
        "sociability",
        "friendship",
        "rhythm",
        "presence",
        "observed",
    ]
    assert_allclose(shares, by_brute_force(net), atol=5e-4)


def test_a_selection_of_snapshots_may_list_pairs_that_never_meet_in_it():
    part = planted(1.0, n_nodes=15, rng=0)[20:26]
    afresh = rp.TemporalNetwork.from_array(part.to_array())
    assert_allclose(rp.explain_persistence(part), rp.explain_persistence(afresh), atol=1e-4)


def test_each_reason_lifts_its_own_rung():
    rng = np.random.default_rng(0)
    cases = {
        "friendship": planted(friendship=2.5, rhythm=[0], sociability=0, rng=rng),
        "rhythm": planted(friendship=0, rhythm=[0] * 5 + [-5] * 5, sociability=0, rng=rng),
        "presence": mechanisms.spells(rng, 0, 30, 4, 30),
        "observed": planted(2.0, friendship=0, rhythm=[0], sociability=-0.6, rng=rng),
    }
    for reason, net in cases.items():
        assert rp.explain_persistence(net).diff().idxmax() == reason


def test_the_mit_data_gives_the_values_of_an_independent_implementation(mit, mit_frames):
    assert_allclose(rp.explain_persistence(mit)[2:], [0.170, 0.235, 0.374, 0.418], atol=6e-4)
    night = rp.datasets.reality_mining(offset="8h")
    assert_allclose(rp.explain_persistence(night)[2:], [0.155, 0.220, 0.345, 0.378], atol=6e-4)


def test_extreme_networks():
    assert rp.explain_persistence(as_network(np.zeros((5, 6)), 4)).isna().all()
    assert_allclose(rp.explain_persistence(as_network(np.ones((5, 6)), 4)), 1, atol=1e-3)
    with pytest.raises(ValueError, match="at least 2 snapshots"):
        rp.explain_persistence(as_network(np.ones((1, 6)), 4))
    with pytest.raises(TypeError, match="TemporalNetwork"):
        rp.explain_persistence(np.zeros((3, 2, 2)))


def test_a_rung_that_stops_short_says_so(markov, monkeypatch):
    monkeypatch.setattr(null_models, "MAX_SWEEPS", 1)
    with pytest.warns(rp.ConvergenceWarning, match="did not converge"):
        rp.explain_persistence(markov(10, 10))


def test_memory_use_follows_the_links():
    rng = np.random.default_rng(0)
    pairs = rng.integers(0, 20_000, (2, 10_000))[:, rng.integers(0, 10_000, 30_000)]
    t = rng.integers(0, 4000, 30_000)
    net = rp.TemporalNetwork.from_links(t, *pairs, nodes=20_000, times=4000)
    tracemalloc.start()
    rp.explain_persistence(net)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6  # one byte for each pair and snapshot would take 40 MB


def test_presence_converges_when_nearly_all_who_are_here_meet():
    """Many chances are then 0 or 1, and Newton's steps can go round in a circle."""
    net = mechanism_rates.draw("full circles", (88, 2, 11), 29)
    _, ((pairs, p),), converged = null_models.with_presence(net)
    errors = np.abs(p.sum(axis=1) - net.history.sum(axis=0)[pairs])
    assert converged and errors.sum() < 1e-4 * net.n_links


def test_the_size_of_a_block_does_not_matter(monkeypatch):
    whole = rp.excess_persistence(net := planted(1.0, n_nodes=15, n_snapshots=20, rng=0))
    monkeypatch.setattr(null_models, "AT_ONCE", 50)
    assert len(null_models.with_presence(net).blocks) > 5
    assert_allclose(rp.excess_persistence(net), whole, atol=1e-9)


def test_a_network_that_is_too_large_is_refused_before_the_fit(markov, monkeypatch):
    monkeypatch.setattr(null_models, "MAX_CELLS", 100)
    monkeypatch.delattr(null_models, "_meet_totals")
    with pytest.raises(ValueError, match=r"too large.*wider window"):
        rp.measure_memory(markov(10, 10))
