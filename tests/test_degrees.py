import numpy as np
import pandas as pd
import pytest

import replication as rp
from replication.diagnostics import degree, persisting_degree


@pytest.mark.parametrize("model", ["H2nm", "H3nm", "H2", "H3"])
@pytest.mark.parametrize(("appear", "n_snapshots"), [(0.15, 30), (0.01, 4), (0, 3), (1, 2)])
def test_degrees_give_the_fit_of_the_network(markov, model, appear, n_snapshots):
    net = markov(9, n_snapshots, appear, nodes=list("abcdefghi"))
    ours = rp.fit_degrees(degree(net), persisting_degree(net), n_snapshots=len(net), model=model)
    whole = rp.fit(net, model)
    assert ours.aic == pytest.approx(whole.aic, abs=1e-6)
    pd.testing.assert_frame_equal(ours.persistence(1), whole.persistence(1), atol=1e-7)


def test_equal_degrees_give_the_closed_form_and_the_fit_can_be_saved(tmp_path):
    fit = rp.fit_degrees([1.0] * 5, n_snapshots=np.uint8(200), model="H2nm")
    assert fit.log_likelihood == pytest.approx(2000 * (np.log(0.25) / 4 + 0.75 * np.log(0.75)))
    rp.save(fit, tmp_path / "fit.json")
    assert rp.load(tmp_path / "fit.json").aic == fit.aic


@pytest.mark.parametrize(
    ("arguments", "model", "message"),
    [
        (([1, 1, 1], [0, 0, 0]), "H1", "counts of every pair"),
        (([1, 1, 1],), "H1nm", "counts of every pair"),
        (([1, 1, 1],), "H2", "needs persisting_degree"),
        (([1],), "H2nm", "2 or more nodes"),
        (([1, np.nan, 1],), "H2nm", "finite and at least 0"),
        (([1, -0.1, 1],), "H2nm", "finite and at least 0"),
        (([10, 10, 10],), "H3nm", "averages over time"),
        (([1, 0.2, 0.2],), "H2nm", "node 0 has a degree above that of all other"),
        (([1, 1, 1], [0.9, 1.1, 0.9]), "H3", "node 1 has a persisting degree above its degree"),
        (([1, 1, 1], [0.5, 0, 0]), "H2", "persisting degree above that of all other"),
        (([1, 1, 1], [0, 0]), "H2", "3 degrees but 2"),
        ((pd.Series([1, 1], ["a", "b"]), pd.Series([1, 1], ["b", "a"])), "H2", "same labels"),
    ],
)
def test_bad_input_names_its_cause(arguments, model, message):
    with pytest.raises(ValueError, match=message):
        rp.fit_degrees(*arguments, n_snapshots=10, model=model)


def test_degrees_that_no_network_has_do_not_pass_in_silence():
    """Pairs that are linked nine days in ten must persist on at least eight."""
    with pytest.warns(rp.ConvergenceWarning):
        assert not rp.fit_degrees([1.8] * 3, [0.2] * 3, n_snapshots=10).converged


@pytest.mark.parametrize("model", ["H2nm", "H2", "H3"])
@pytest.mark.parametrize("seed", range(3))
def test_averages_that_round_badly_still_give_the_networks_fit(markov, model, seed):
    net = markov(60, 49, seed=seed)  # k / 49 * 49 is often just below k
    k, h = degree(net), persisting_degree(net)
    fitted = rp.fit_degrees(k, h, n_snapshots=49, model=model)
    assert fitted.expected_degree().to_numpy() == pytest.approx(k.to_numpy(), abs=1e-7)
    assert fitted.log_likelihood == pytest.approx(rp.fit(net, model).log_likelihood, abs=1e-4)


def test_nodes_whose_degrees_differ_by_less_than_one_link_are_not_merged():
    k = [1, 1.4, 1.2, 1.3]
    fitted = rp.fit_degrees(k, n_snapshots=2, model="H2nm")
    assert list(fitted.expected_degree()) == pytest.approx(k)
