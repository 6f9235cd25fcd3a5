# %% [markdown]
r"""
# Errata

These are slips in the formulas of the [preprint](https://arxiv.org/abs/2311.16981). **The journal
version was not available to us, and may have mended any of them.** The paper's central results
stand: the mapping to the Ising model, $B$, $J$, the eigenvalues $\lambda_\pm$ and the link
probability $p$ are all right as printed. No conclusion changes unless an entry says so. [An
appendix](conventions.py) shows how the tables were made.

Each entry is set against an exact value found another way, mostly by summing all the histories of
one pair. Equations are numbered as in the preprint, with an A for its appendix. In its notation,
write $\tilde p$ for the long limit of $p$, $m = 2\tilde p - 1$, and

$$ r(\tau) = \frac{\lambda_-^\tau \lambda_+^{T-\tau} + \lambda_+^\tau \lambda_-^{T-\tau}}
{\lambda_+^T + \lambda_-^T}. $$
"""

# %% tags=["parameters"]
x = 0.05
y = 15.0
T = 9

# %% tags=["setup"]
from itertools import product

import numpy as np

import replication as rp
from replication import diagnostics
from replication_extras.notebook import check, start

start(globals())

# %% [markdown]
r"""
The first cell lists all the histories of one pair, with $x = {{ x }}$, $y = {{ y:g }}$ and
$T = {{ T }}$, and works out the paper's symbols for it.
"""

# %%
a = np.array(list(product([0, 1], repeat=T)))
n, persisting = a.sum(axis=1), (a * np.roll(a, 1, axis=1)).sum(axis=1)
P = x**n * y**persisting / (x**n * y**persisting).sum()
p, q = P @ a[:, 0], P @ (a[:, 0] * a[:, 1])

B, J = np.log(x * y) / 2, np.log(y) / 4
root = np.sqrt(np.exp(2 * J) * np.sinh(B) ** 2 + np.exp(-2 * J))
high, low = np.exp(J) * np.cosh(B) + root, np.exp(J) * np.cosh(B) - root
r = (low * high ** (T - 1) + high * low ** (T - 1)) / (high**T + low**T)
m = np.exp(J) * np.sinh(B) / root
p_long = (1 + m) / 2


def compare(printed, corrected, exact):
    print(f"printed {printed:.6f}, corrected {corrected:.6f}, exact {exact:.6f}")
    check(
        "only the corrected one is right",
        list(np.isclose([printed, corrected], exact, 1e-9)) == [0, 1],
    )


# %% [markdown]
r"""
## The memory function

**As printed,** in Eq. (35): $q(\tau) = p^2 + p(1 - p)\, r(\tau)$. Equation (A63) has the same with
$\tilde p$ for $p$.

**Corrected:**

$$ q(\tau) = \tilde p^2 + \tilde p(1 - \tilde p)\, r(\tau) + (p - \tilde p). $$
"""

# %%
corrected = p_long**2 + p_long * (1 - p_long) * r + (p - p_long)
compare(p**2 + p * (1 - p) * r, corrected, q)
compare(p_long**2 + p_long * (1 - p_long) * r, corrected, q)

# %% [markdown]
r"""
The error vanishes on long rings. On short segments the printed $q$ is not the gradient of the
likelihood, so solving the printed equations does not find its maximum.

## The autocovariance and the conditional probability

**As printed,** in Eqs. (42) and (41): a pair adds $p(1 - p)\, r(\tau)$ to the expected
autocovariance, and a link is there again with probability $p + (1 - p)\, r(\tau)$. Both
inherit the error above.

**Corrected:** $q(\tau) - p^2$ and $q(\tau)/p$, with the corrected $q$.
"""

# %%
compare(p * (1 - p) * r, corrected - p**2, np.cov(a[:, :2].T, aweights=P, ddof=0)[0, 1])
compare(p + (1 - p) * r, corrected / p, np.average(a[:, 1], weights=P * a[:, 0]))

# %% [markdown]
r"""
The printed autocovariance is also called normalised, and is not.

## The spin correlation

**As printed,** in Eq. (A55):
$\langle \sigma_t \sigma_{t+\tau} \rangle = m^2 + m(1 - m)\, r(\tau)$.

**Corrected:** $m^2 + (1 - m^2)\, r(\tau)$.
"""

# %%
compare(m**2 + m * (1 - m) * r, m**2 + (1 - m**2) * r, P @ (a[:, 0] == a[:, 1]) * 2 - 1)

# %% [markdown]
r"""
The paper's $q$ does not follow the printed form.

## The long limit

**As printed,** in Eqs. (A56) and (A65): the correlation goes as
$(\lambda_+/\lambda_-)^\tau$, which grows without bound.

**Corrected:** $(\lambda_-/\lambda_+)^\tau$.
"""

# %%
M = np.array([[1, x**0.5], [x**0.5, x * y]])
power = [np.linalg.matrix_power(M / np.linalg.norm(M, 2), k) for k in (5, 995, 1000)]
limit = [p_long**2 + p_long * (1 - p_long) * ratio**5 for ratio in (high / low, low / high)]
compare(*limit, power[0][1, 1] * power[1][1, 1] / power[2].trace())

# %% [markdown]
r"""
The text describes the decay correctly.

## The second eigenvalue

**As printed,** in Eq. (45): $\mu = r(1)$.

**Corrected:** $\mu = (q - p^2)/(p - p^2)$, as Eq. (44) also says. The two agree only in the long
limit, where both are $\lambda_-/\lambda_+$.
"""

# %%
linked_next = [np.average(a[:, 1], weights=P * (a[:, 0] == today)) for today in (1, 0)]
compare(r, (corrected - p**2) / (p - p**2), linked_next[0] - linked_next[1])

# %% [markdown]
r"""
Here the limit is {{ low / high:.6f }}, and all three are close.

## The relaxation time

**As printed,** in Eq. (46): $\tau_c = 1/\ln(1/\mu)$, and a node's longest time comes from
its largest $\mu$.

**Corrected:** use $|\mu|$ in both, because $\mu$ is negative when $y < 1$.
"""

# %%
restless = rp.Chain.from_weights(2, 0.1, 5)
mu = np.linalg.eigvals(restless.transition_matrix()).real.min()
distance = (
    np.linalg.matrix_power(restless.transition_matrix(), 6)[0, 0] - restless.link_probability()
)
with np.errstate(invalid="ignore"):
    print(f"at x = 2, y = 0.1, T = 5, mu is {mu:.6f}")
    compare(
        1 / np.log(1 / mu),
        1 / np.log(1 / abs(mu)),
        -6 / np.log(distance / (1 - restless.link_probability())),
    )

# %% [markdown]
r"""
The case occurs: every node whose links never persist has negative eigenvalues.

## The rule for a break

**As printed,** in Eqs. (48) and (49): minimise
$\Delta\text{AIC} = \text{AIC}_\text{tot} - \text{AIC}_\text{diff}$, and accept if it is below zero.
That picks the *worst* cut.

**Corrected:** reverse the sign. We plant a break at 13 in a synthetic network.
"""

# %%
parts = [rp.Ensemble.from_weights(np.full(30, v), 1.5, 13).sample(0) for v in (0.25, 0.5)]
net = rp.TemporalNetwork.concatenate(parts)
delta = {t: rp.fit(net, "H2").aic - rp.fit_segments(net, "H2", [t]).aic for t in range(2, 25)}
compare(min(delta, key=delta.get), max(delta, key=delta.get), 13)

# %% [markdown]
r"""
The text around the formula describes the right rule.

## The scale of the weights

**As printed:** Eq. (A62) defines $x_i = e^{-\alpha_i}$, and Eq. (25) has $x_i = e^{-\alpha_i/T}$.
In Eqs. (25) and (39) the global models have $x = e^{-\alpha/TN}$ and $y = e^{-\beta/TN}$.

**Corrected:** the main text's $1/T$ is right. The global models need $e^{-2\alpha/TN}$ and
$e^{-2\beta/TN}$, because each link counts in two degrees. We enumerate two nodes.
"""

# %%
alpha, beta, N = 3.0, -4.0, 2
node_model = np.average(a[:, 0], weights=np.exp(-2 * alpha * n / T))
compare(*(1 / (1 + np.exp(2 * alpha / scale)) for scale in (1, T)), node_model)

energy = (alpha * (n + n) + beta * (persisting + persisting)) / (T * N)
chains = (rp.Chain(-k * alpha / (T * N), -k * beta / (T * N), T) for k in (1, 2))
compare(
    *(chain.link_probability() for chain in chains), np.average(a[:, 0], weights=np.exp(-energy))
)

# %% [markdown]
r"""
A fit finds $x$ and $y$ directly, and is not affected. But a lost factor $T$ inflates H2nm's AIC in
Table II. Memory still wins, by far less.

## The order of sum and product

**As printed,** in Eq. (A21): $Z = \prod_t \sum_\sigma V(\sigma_t, \sigma_{t+1})$. Equation
(A20) also lacks the sum over $t$ in its exponent.

**Corrected:** $Z = \sum_\sigma \prod_t V(\sigma_t, \sigma_{t+1})$.
"""

# %%
V = np.exp([[J - B, -J], [-J, J + B]])
compare(
    T * np.log(V.sum()),
    np.log(V[a, np.roll(a, 1, axis=1)].prod(axis=1).sum()),
    np.log(high**T + low**T),
)

# %% [markdown]
r"""
The trace that follows is right.

## The TERGM with the same parameters

**As printed,** in Eqs. (A95) and (A96): the trajectory model is a product of locally normalised
steps with the same parameters.

**Corrected:** a long chain steps from $a$ to $b$ with probability $V_{ab}\, v_b / (\lambda_+ v_a)$,
where $v$ is the leading eigenvector. Below is the chance that a link appears, against a ring of
1,000.
"""

# %%
v, ring = np.linalg.eigh(V)[1][:, -1], rp.Chain.from_weights(x, y, 1000)
appears = (ring.link_probability() - ring.persistence(1)) / (1 - ring.link_probability())
compare(x / (1 + x), V[0, 1] * v[1] / (high * v[0]), appears)

# %% [markdown]
r"""
This changes one remark: the two families are related, but are not the same model. See [chapter
5](../notebooks/05_stochastic_matrices.py). No table or figure depends on it.

## H3's constraint

**As printed,** in Eq. (A69):
$\sum_{i \ne j} q_{ij}(1) = \frac1N \sum_i \bar h_i^*$.

**Corrected:** the left side needs the same $1/N$.
"""

# %%
total = rp.fit(net, "H3").persistence(1).to_numpy().sum()
compare(total, total / net.n_nodes, diagnostics.persisting_degree(net).mean())

# %% [markdown]
r"""
## Misprints

| Where | As printed | Should be |
|---|---|---|
| Eqs. (15) and (27) | $\sum_{i=1}^T$ | $\sum_{t=1}^T$ |
| After Eq. (13) | $t < t' < \tau$ | $t < t' < t + \tau$ |
| Eq. (A51) | $\lambda_i^{t+\tau}$ | $\lambda_i^\tau$ |
| Eq. (A55) | $V^{N-\tau}$ | $V^{T-\tau}$ |
| Before Eq. (A68) | $\mathcal H_3$ and $\mathcal H_3$ | $\mathcal H_2$ and $\mathcal H_3$ |
| Eq. (A72) | $\sin(B)^2$ | $\sinh(B)^2$ |
"""
