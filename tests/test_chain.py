from itertools import product

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

from replication import Chain

WEIGHTS = list(product([1e-3, 0.05, 1.0, 2.0, 40.0], [0.0, 0.1, 1.0, 15.0, 1e3]))
LOGS = list(product([-40, -3, 0, 2.5, 40], [-np.inf, -40, -1e-9, 0, 3, 40]))


def enumerate_ring(x, y, T):
    a = np.array(list(product((0, 1), repeat=T)))
    weight = x ** a.sum(axis=1) * y ** (a * np.roll(a, 1, axis=1)).sum(axis=1)
    return a, weight / weight.sum(), np.log(weight.sum())


@pytest.mark.parametrize("T", [1, 2, 3, 4, 9, 12])
def test_closed_forms_equal_the_sum_over_all_histories(T):
    for x, y in WEIGHTS:
        a, probability, log_z = enumerate_ring(x, y, T)
        chain = Chain.from_weights(x, y, T)
        assert_allclose(chain.log_partition(), log_z, rtol=1e-12, atol=1e-15)
        p = probability @ a[:, 0]
        assert_allclose(chain.stationary_distribution(), [p, probability @ (1 - a[:, 0])], 1e-12)
        assert_allclose(chain.link_probability(), p, rtol=1e-12)
        q = [probability @ (a[:, 0] * a[:, tau % T]) for tau in range(T + 2)]
        assert_allclose(chain.persistence(np.arange(T + 2)), q, rtol=1e-12)


@pytest.mark.parametrize("T", [2, 3, 4, 9])
def test_transition_matrix_and_its_eigenvalue_equal_enumeration(T):
    for x, y in WEIGHTS:
        a, probability, _ = enumerate_ring(x, y, T)
        joint = np.array(
            [[probability @ ((a[:, 0] == u) & (a[:, 1] == v)) for v in (1, 0)] for u in (1, 0)]
        )
        matrix, chain = joint / joint.sum(axis=1, keepdims=True), Chain.from_weights(x, y, T)
        assert_allclose(chain.transition_matrix(), matrix, rtol=1e-12)
        assert_allclose(chain.second_eigenvalue(), np.trace(matrix) - 1, atol=1e-12)
        assert_allclose(
            np.exp(-1 / max(chain.relaxation_time(), 1e-9)), abs(np.trace(matrix) - 1), atol=1e-12
        )


@pytest.mark.parametrize("T", [2, 3, 101, 100_000, 100_001])
def test_extremes_equal_high_precision_matrix_powers(T):
    with mp.workdps(250):
        for a, b in LOGS:
            x, y = mp.exp(a), mp.exp(b)
            M = mp.matrix([[1, mp.sqrt(x)], [mp.sqrt(x), x * y]])
            rest = M ** (T - 1)
            whole = rest * M
            Z = whole[0, 0] + whole[1, 1]
            p, q = whole[1, 1] / Z, M[1, 1] * rest[1, 1] / Z
            far = (M ** (T // 2))[1, 1] * (M ** (T - T // 2))[1, 1] / Z
            mu = (q - p * p) / (p - p * p) if b else 0
            time = (-1 / mp.log(abs(mu)) if abs(mu) < 1 else mp.inf) if b else 0
            chain = Chain(a, b, T)
            ours = [
                chain.log_partition(),
                chain.link_probability(),
                chain.persistence(1),
                chain.persistence(T // 2),
                chain.second_eigenvalue(),
                chain.relaxation_time(),
            ]
            exact = [float(v) for v in (mp.log(Z), p, q, far, mu, time)]
            assert_allclose(ours, exact, rtol=1e-11, err_msg=f"ln x = {a}, ln y = {b}")


def test_long_limit_equals_high_precision_eigenvectors():
    with mp.workdps(250):
        for a, b in LOGS:
            x, y = mp.exp(a), mp.exp(b)
            M = mp.matrix([[x * y, mp.sqrt(x)], [mp.sqrt(x), 1]])
            (low, high), vectors = mp.eigsy(M)
            v, r = vectors[:, 1], low / high if b else 0
            steps = [[float(M[s, t] * v[t] / (high * v[s])) for t in (0, 1)] for s in (0, 1)]
            chain, p = Chain(a, b), v[0] ** 2
            ours = [chain.log_partition(), chain.link_probability(), chain.second_eigenvalue()]
            assert_allclose(ours, [float(mp.log(high)), float(p), float(r)], rtol=1e-12)
            assert_allclose(chain.persistence(3), float(p * p + p * (1 - p) * r**3), rtol=1e-12)
            assert_allclose(chain.transition_matrix(), steps, rtol=1e-12)
            assert_allclose(chain.relaxation_time(), float(-1 / mp.log(abs(r))), rtol=1e-12)


def test_ising_ring_gives_the_same_probabilities():
    a, probability, _ = enumerate_ring(0.05, 15.0, 7)
    B, J = Chain.from_weights(0.05, 15.0).ising()
    s = 2 * a - 1
    weight = np.exp(B * s.sum(axis=1) + J * (s * np.roll(s, 1, axis=1)).sum(axis=1))
    assert_allclose(weight / weight.sum(), probability, rtol=1e-12)
    assert_allclose(Chain.from_ising(B, J, 7).link_probability(), probability @ a[:, 0])


@pytest.mark.parametrize("T", [None, 2, 5])
@pytest.mark.parametrize(("log_x", "p"), [(-np.inf, 0), (np.inf, 1)])
def test_a_pair_that_never_changes_has_nothing_to_forget(log_x, p, T):
    chain = Chain(log_x, 1.0, T)
    assert chain.link_probability() == chain.persistence(1) == p
    assert chain.second_eigenvalue() == chain.relaxation_time() == 0
    assert chain.transition_matrix().tolist() == [[p, 1 - p]] * 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Chain(np.nan, 0), "NaN"),
        (lambda: Chain(0, np.inf), "finite"),
        (lambda: Chain(0, 0, 0), "n_snapshots"),
        (lambda: Chain.from_weights(-1, 1), "x must be"),
        (lambda: Chain(0, 0).persistence(1.5), "lag"),
    ],
)
def test_bad_arguments_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("log_x", [800, np.inf])
def test_a_permanent_link_on_a_short_odd_ring_stays_linked(log_x):
    assert np.allclose(Chain(log_x, -3, 3).transition_matrix(), [[1, 0], [1, 0]])
