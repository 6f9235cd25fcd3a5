import warnings
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import logsumexp

import replication as rp
from replication.models import MODELS
from replication.solver import maximum, newton

every_model = pytest.mark.parametrize("model", MODELS)


def network(histories, n):
    """A network from ``{(i, j): "0110"}``."""
    links = [(t, *pair) for pair, bits in histories.items() for t, b in enumerate(bits) if b == "1"]
    T = len(next(iter(histories.values())))
    return rp.TemporalNetwork.from_links(*np.array(links, int).reshape(-1, 3).T, nodes=n, times=T)


def assert_constraints_hold(net, fit):
    a, model = net.to_array(), MODELS[fit.model]
    p = fit.link_probability().to_numpy() - a.mean(axis=0)
    q = fit.persistence().to_numpy() - (a * np.roll(a, 1, axis=0)).mean(axis=0)
    for error, tie in (p, model.links), (q, model.memory):
        by_tie = {
            "none": 0,
            "global": error.sum() / len(p),
            "node": error.sum(axis=1),
            "pair": error,
        }
        assert np.abs(by_tie[tie]).max() <= 1e-8
    assert fit.converged


@every_model
def test_likelihood_equals_a_general_optimiser_on_enumerated_histories(markov, model):
    n, T, spec = 5, 6, MODELS[model]
    net = markov(n, T, 0.35, 0.4, seed=3)
    i, j = np.triu_indices(n, 1)
    design = {"none": np.zeros((len(i), 0)), "global": np.ones((len(i), 1)), "pair": np.eye(len(i))}
    design["node"] = np.eye(n)[i] + np.eye(n)[j]
    X, Y = design[spec.links], design[spec.memory]

    def counts(a):
        return np.array([a.sum(axis=1), (a * np.roll(a, 1, axis=1)).sum(axis=1)])

    every, seen = (
        counts(np.array(list(product((0, 1), repeat=T)))),
        counts(net.to_array()[:, i, j].T),
    )

    def loss(theta):
        logs = np.array([X @ theta[: X.shape[1]], Y @ theta[X.shape[1] :]])
        return logsumexp(logs.T @ every, axis=1).sum() - (logs * seen).sum()

    best = minimize(loss, np.zeros(X.shape[1] + Y.shape[1]), jac="3-point", tol=1e-8)
    fit = rp.fit(net, model)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-5)
    assert (fit.n_parameters, fit.aic) == (
        len(best.x),
        pytest.approx(2 * len(best.x) + 2 * best.fun),
    )


@every_model
@settings(max_examples=60)
@given(
    st.tuples(st.sampled_from([2, 3, 4, 5, 8]), st.integers(2, 6)).flatmap(
        lambda s: arrays(bool, (s[0], s[1], s[1]))
    )
)
def test_any_small_network_meets_its_constraints_without_nan(model, a):
    a = np.triu(a, 1)
    net = rp.TemporalNetwork.from_array(a | a.swapaxes(1, 2))
    fit = rp.fit(net, model)
    assert_constraints_hold(net, fit)
    for table in fit.second_eigenvalue(), fit.relaxation_time(), fit.node_relaxation():
        assert not table.isna().any(axis=None)
    assert_allclose(fit.transition_matrix(0, 1).sum(axis=1), 1)
    assert fit.sample(0).n_nodes == net.n_nodes


@pytest.mark.parametrize("seed", range(40))
def test_networks_on_the_boundary_converge(markov, seed):
    rng = np.random.default_rng(seed)
    n, T = rng.integers(3, 10), rng.choice([3, 5, 30, 101])
    net = markov(n, T, *rng.choice([0, 0.02, 0.5, 1], (2, n, n)), seed)
    for model in MODELS:
        assert_constraints_hold(net, rp.fit(net, model))


@every_model
@pytest.mark.parametrize("T", [2, 3, 50])
@pytest.mark.parametrize("p", [0, 1])
def test_empty_and_complete_networks_are_certain(model, T, p):
    fit = rp.fit(rp.TemporalNetwork.from_array([p * (1 - np.eye(5))] * T), model)
    assert fit.log_likelihood == pytest.approx(0, abs=1e-7)
    assert_allclose(fit.link_probability(), p * (1 - np.eye(5)), atol=1e-9)
    assert not fit.relaxation_time().any(axis=None)


@pytest.mark.parametrize("model", ["H1", "H2", "H3"])
@pytest.mark.parametrize(
    ("history", "ways"), [("10", 2), ("1010", 2), ("100", 3), ("110", 3), ("10100", 5)]
)
def test_a_lone_pair_on_the_boundary_is_uniform_over_its_rotations(model, history, ways):
    fit = rp.fit(network({(0, 1): history}, 4), model)
    assert fit.log_likelihood == pytest.approx(-np.log(ways), abs=1e-7)


@pytest.mark.parametrize("model", ["H2", "H3"])
def test_links_that_never_change_are_a_static_graph_with_infinite_memory(model):
    square = network(dict.fromkeys([(0, 1), (1, 2), (2, 3), (0, 3)], "1111"), 4)
    fit = rp.fit(square, model)
    assert fit.log_likelihood == pytest.approx(4 * np.log(2 / 3) + 2 * np.log(1 / 3), abs=1e-7)
    assert fit.relaxation_time().loc[0, 1] == np.inf
    assert rp.fit(square, "H1").log_likelihood == 0


def test_silent_and_fleeting_nodes_are_settled_exactly():
    net = network({(0, 1): "110011", (0, 2): "101000", (1, 2): "010000"}, 4)
    fit = rp.fit(net, "H2")
    assert np.isinf(fit.node_parameters()).to_numpy().tolist() == [[0, 0], [0, 0], [0, 1], [1, 1]]
    assert not fit.link_probability()[3].any()
    assert not fit.persistence()[2].any()
    assert fit.n_parameters == 8


@pytest.mark.parametrize("model", ["H1", "H2", "H3"])
def test_planted_parameters_are_recovered(model):
    rng = np.random.default_rng(0)
    x, y, pairs = rng.uniform(0.3, 0.6, 12), rng.uniform(0.8, 2, 12), rng.uniform(0.8, 2, (12, 12))
    planted = rp.Ensemble.from_weights(
        x, {"H1": pairs * pairs.T, "H2": y, "H3": 1.5}[model], 20_000
    )
    fit = rp.fit(planted.sample(rng), model)
    assert_allclose(fit.node_parameters()["log_x"], np.log(x), atol=0.04)
    assert_allclose(fit.second_eigenvalue(), planted.second_eigenvalue(), atol=0.03)
    if model != "H1":
        assert_allclose(
            fit.node_parameters()["log_y"], np.log(y if model == "H2" else 1.5), atol=0.05
        )


@every_model
def test_likelihoods_equal_the_reference(mit, reference, model):
    for span, values in reference["log_likelihood"].items():
        days = mit[slice(*map(int, span.split(":")))]
        fit = rp.fit(days, model)
        assert fit.log_likelihood == pytest.approx(values[model], abs=1e-3)
        assert_constraints_hold(days, fit)


def test_h2nm_equals_nemtropy(markov):
    net = markov(60, 1, np.linspace(0.03, 0.3, 60), seed=2)
    with warnings.catch_warnings(action="ignore"):
        graph = pytest.importorskip("NEMtropy").UndirectedGraph(net.to_array()[0])
        graph.solve_tool(
            model="cm_exp", method="newton", initial_guess="degrees_minor", tol=1e-12, eps=1e-14
        )
    x = np.outer(graph.x, graph.x) * (1 - np.eye(60))
    assert_allclose(rp.fit(net, "H2nm").link_probability(), x / (1 + x), atol=1e-8)


@pytest.mark.parametrize("log_y", [-1.0, 0.0, 2.0])
def test_h3_is_close_to_the_tergm_that_ergmx_fits_on_the_ring(log_y):
    ergmx = pytest.importorskip("ergmx")
    x = np.linspace(0.2, 0.4, 30)
    net = rp.Ensemble.from_weights(x, np.full(30, np.exp(log_y / 2)), 20).sample(0)
    graphs = net.to_networkx()
    theirs = ergmx.tergm([*graphs, graphs[0]], "Cross(~edges + sociality) + Persist(~edges)")
    (persistence,) = (value for name, value in dict(theirs.coef).items() if "Persist" in name)
    ours = 2 * rp.fit(net, "H3").node_parameters()["log_y"].iloc[0]
    assert ours == pytest.approx(persistence, abs=0.01)


def test_a_fit_is_deterministic_and_labelled(markov):
    net = markov(4, 30, nodes=list("wxyz"))
    first, second = rp.fit(net, "H2"), rp.fit(net, "Node memory")
    assert first.link_probability().equals(second.link_probability())
    assert list(first.persistence(2).columns) == list(first.node_relaxation().index) == list("wxyz")
    assert "node-memory" in repr(first) and "node-memory" in first._repr_html_()


def test_a_fit_that_stops_early_warns_with_its_residual(markov, monkeypatch):
    monkeypatch.setattr(newton, "MAX_EVALUATIONS", 1)
    with pytest.warns(rp.ConvergenceWarning) as caught:
        fit = rp.fit(markov(8, 20), "H2")
    assert not fit.converged
    assert f"{fit.residual:.2g}" in str(caught[0].message)
    assert "NO" in repr(fit)


def test_what_cannot_be_fitted_is_named(markov, monkeypatch):
    with pytest.raises(ValueError, match="at least 2 snapshots"):
        rp.fit(markov(4, 1), "H3")
    with pytest.raises(ValueError, match="at least 2 nodes"):
        rp.fit(markov(1, 4), "H3nm")
    with pytest.raises(ValueError, match="choose from H1nm"):
        rp.fit(markov(4, 4), "H4")
    with pytest.raises(TypeError, match="from_array"):
        rp.fit(np.zeros((3, 3, 3)))
    monkeypatch.setattr(maximum, "MAX_H1_NODES", 3)
    with pytest.raises(ValueError, match="limited to 3 active nodes"):
        rp.fit(markov(5, 20), "H1")
