r"""A ceiling on the maximum likelihood, from the entropy of any counts that meet the constraints.

**The bound.** Share a segment's links among its pairs in any way, whole numbers or not, so that
the totals which the model constrains are the observed ones. Call that a *witness*. A pair with
n linked and m persisting snapshots among T takes m steps from 1 to 1, g = n - m each way between
0 and 1, and z = T - n - g from 0 to 0. The Markov chain with those steps has the entropy

.. math:: S = n \ln n + (g + z) \ln (g + z) - m \ln m - 2 g \ln g - z \ln z.

If T is odd and the pair tends to alternate, :math:`m T < n^2`, take 1 from z first. Provided that
no z is negative, no parameters give the segment a log-likelihood above :math:`-\sum S`.

**Proof.** The log-likelihood depends on the data only through the constrained totals, so it equals
:math:`\sum (n \ln x + m \ln y - \ln Z)` with the witness's n and m. It is then enough to show,
for one pair and any x and y, that

.. math:: \ln Z \ge n \ln x + m \ln y + S.

Gibbs' inequality says that ln Z is at least the mean log-weight plus the entropy, under any
distribution. It follows as in chapter 1's proof that the entropy is a maximum. On an endless chain,
whose ln Z per step is :math:`\ln \lambda_+`, it gives the claim with :math:`T \ln \lambda_+` on the
left. On a ring, :math:`Z = \lambda_+^T + \lambda_-^T` (chapter 3), and there are three cases.

1. T is even, or :math:`y \ge 1` and so :math:`\lambda_- \ge 0`. Then :math:`Z \ge \lambda_+^T`.
2. :math:`y < 1` and :math:`m T \ge n^2`. Apply Gibbs' inequality on the ring, to independent
   snapshots that are linked with probability n / T. Their entropy is at least S. They persist
   :math:`n^2 / T \le m` times, and ln y is negative, so their mean log-weight is no lower either.
3. T is odd and :math:`m T < n^2`. Since :math:`|\lambda_-| \le \lambda_+` and
   :math:`\lambda_+ + \lambda_- = 1 + x y`, we have :math:`Z \ge \lambda_+^{T-1}`. That is the
   endless chain's inequality for T - 1 steps, which is why z gave up one.

Without memory y = 1, and Gibbs' inequality for independent snapshots is the whole proof.
"""

from __future__ import annotations

import numpy as np

from replication._types import Floats

TINY = 1e-300  # keeps a logarithm or a ratio finite at 0, and changes nothing else


def chain_entropy(starting: Floats, persisting: Floats, n_snapshots: int) -> Floats:
    """Each pair's S, given its g and its m. It is NaN where z is negative."""
    linked = starting + persisting
    idle = n_snapshots - linked - starting
    if n_snapshots % 2:
        idle -= persisting * n_snapshots < linked * linked
    states = _x_log_x(linked) + _x_log_x(starting + idle)
    return states - _x_log_x(persisting) - 2 * _x_log_x(starting) - _x_log_x(idle)


def memoryless_entropy(linked: Floats, n_snapshots: int) -> Floats:
    """The entropy of independent snapshots, given each pair's n. It is NaN where n exceeds T."""
    return n_snapshots * np.log(n_snapshots) - _x_log_x(linked) - _x_log_x(n_snapshots - linked)


def _x_log_x(x: Floats) -> Floats:
    return x * np.log(x + TINY)  # several times as fast as SciPy's xlogy
