from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import logsumexp

from replication.solver.moments import memoryless_moments, moments


@pytest.mark.parametrize("T", [2, 3, 4, 5, 10, 11])
def test_moments_equal_enumeration_even_near_every_face_of_the_boundary(T):
    a = np.array(list(product((0, 1), repeat=T)))
    counts = np.array([a.sum(axis=1), (a * np.roll(a, 1, axis=1)).sum(axis=1)])
    logs = np.array(list(product([-80, -40, -2, 0, 1, 40, 80], repeat=2)), float)
    for (log_x, log_y), ours in zip(logs, moments(*logs.T, T).T, strict=True):
        energy = [log_x, log_y] @ counts
        weight = np.exp(energy - logsumexp(energy))
        covariance = np.cov(counts, aweights=weight, ddof=0)[np.triu_indices(2)]
        assert_allclose(T * ours, [logsumexp(energy), *counts @ weight, *covariance], atol=1e-11)


def test_no_memory_is_the_case_y_equals_one():
    log_x = np.linspace(-30, 30, 20_001)
    assert_allclose(memoryless_moments(log_x), moments(log_x, 0 * log_x, 5)[[0, 1, 3]], atol=1e-14)


@pytest.mark.parametrize("T", [60, 61])
def test_skipping_the_rings_terms_changes_nothing(T):
    log_x, log_y = np.log([[1e-4, 0.3, 2.0, 0.01], [2000, 0.5, 3.0, 100]])
    assert_allclose(moments(log_x[:3], log_y[:3], T), moments(log_x, log_y, T)[:, :3], rtol=1e-13)
