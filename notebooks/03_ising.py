# %% [markdown]
r"""
# The Ising mapping

*Covers Section IV B of the paper, and the appendices on the Ising model and its partition
function.*

Give the model memory, and a pair's snapshots are no longer independent. Its normaliser is now a sum
over $2^T$ histories. **How can that sum be done exactly?**

You will build the paper's three memory models, see that each pair is a chain of magnets, and do the
sum with one $2 \times 2$ matrix. No physics is needed.
"""

# %% tags=["parameters"]
x = 0.05
y = 15.0
T = 9  # all 2^T histories are listed, so keep it below 20
seed = 0

# %% tags=["setup"]
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp

import replication as rp
from replication import diagnostics, plots
from replication.notebook import check, check_answer, show, show_table, start

start(globals())
rng = np.random.default_rng(seed)

# %% tags=["figure"]
figure, axes = plt.subplots(1, 3, figsize=(7.5, 2.1))
for ax, memory in zip(axes, [0.02, 1, 100], strict=True):
    model = rp.Ensemble.from_weights(np.full(13, memory**-0.5), memory**0.5, 50)
    plots.histories(ax, model.sample(rng).to_array()[:, 0, 1:].T)
    ax.set_title(f"y = {memory}")
show(
    figure,
    "Synthetic histories from the model of this chapter. Every pair is linked half of the time; "
    "the memory weight y differs, with x = 1/y.",
    alt="With small y links alternate like a chessboard, with y of 1 they are random, and with "
    "large y they form long runs.",
)

# %% [markdown]
r"""
## One more constraint

Keep H2nm's constraint on each mean degree, and add one on the links that persist for one step.
With multipliers $\alpha$ and $\beta$, the Hamiltonian is

$$ \mathcal H = \frac1T \sum_{i<j} \sum_{t=1}^T \Big[ (\alpha_i + \alpha_j)\, a_{ij}(t)
+ \beta_{ij}\, a_{ij}(t)\, a_{ij}(t+1) \Big]. $$ (hamiltonian)

It is still a sum over pairs, so pairs are still independent, and we can study one alone. Drop the
indices, and write $x = e^{-(\alpha_i + \alpha_j)/T}$ and $y = e^{-\beta_{ij}/T}$. A history with
$n$ linked snapshots, $m$ of which are followed by another, has probability

$$ P(a_1, \dots, a_T) = \frac{x^n y^m}{Z}. $$ (pair)

**Each link multiplies the weight by $x$, and each link that persists by a further $y$.** With
$y = 1$ there is no memory. For small $T$ we can list every history, and this list will check each
formula that follows.
"""

# %%
histories = np.array(list(product([0, 1], repeat=T)))
n = histories.sum(axis=1)
m = (histories * np.roll(histories, -1, axis=1)).sum(axis=1)  # on the ring
weights = x**n * y**m
Z = weights.sum()

# %% [markdown]
r"""
## A pair is a chain of magnets

Relabel the states as *spins*, $\sigma_t = 2 a_t - 1 = \pm 1$. Then

$$ x^n y^m \propto \exp \sum_t \big( B \sigma_t + J \sigma_t \sigma_{t+1} \big), \qquad
B = \tfrac12 \ln(xy), \qquad J = \tfrac14 \ln y. $$ (ising)

This is the one-dimensional *Ising model*, with time in the place of space. The *field* $B$ pushes
each spin up or down. The *coupling* $J$ rewards neighbours that agree. Notice that $y$ enters both:
a reward for lasting links also makes links more common.
"""

# %% [markdown] tags=["algebra"]
r"""
**The substitution**

Put $a_t = (1 + \sigma_t)/2$ in the logarithm of the weight:

$$ \sum_t \big[ a_t \ln x + a_t a_{t+1} \ln y \big] = \sum_t \Big[ \frac{1 + \sigma_t}{2} \ln x
+ \frac{1 + \sigma_t + \sigma_{t+1} + \sigma_t \sigma_{t+1}}{4} \ln y \Big]. $$

On a ring $\sum_t \sigma_{t+1} = \sum_t \sigma_t$. So $\sigma_t$ has the coefficient
$\frac12 \ln x + \frac12 \ln y = B$, and $\sigma_t \sigma_{t+1}$ has $\frac14 \ln y = J$. What
remains is the constant $T(B - J)$, which cancels from every probability. An open chain would leave
extra terms at its two ends.
"""

# %%
B, J = np.log(x * y) / 2, np.log(y) / 4
spins = 2 * histories - 1
magnet = np.exp((B * spins + J * spins * np.roll(spins, -1, axis=1)).sum(axis=1))
check("spins and links give the same probabilities", magnet / magnet.sum(), weights / Z)

# %% [markdown]
r"""
## The transfer matrix

The point of the mapping is that the Ising chain has a known solution, by a trick that works just as
well on links. Share each link's $x$ equally between the step into it and the step out of it. The
weight of a step from state $a$ to state $b$ is then an entry of the *transfer matrix*

$$ M = \begin{pmatrix} M_{00} & M_{01} \\ M_{10} & M_{11} \end{pmatrix}
= \begin{pmatrix} 1 & \sqrt x \\ \sqrt x & xy \end{pmatrix}. $$ (transfer)

A history's weight is the product of its steps. Summing over the state between two steps is matrix
multiplication, and closing the ring takes the trace:

$$ Z = \sum_{a_1, \dots, a_T} M_{a_1 a_2} M_{a_2 a_3} \cdots M_{a_T a_1}
= \operatorname{Tr} M^T = \lambda_+^T + \lambda_-^T. $$ (trace)

Here $M^T$ is a power, not a transpose. The eigenvalues solve
$\lambda^2 - (1 + xy)\lambda + x(y - 1) = 0$:

$$ \lambda_\pm = \frac{1 + xy \pm \sqrt{(1 - xy)^2 + 4x}}{2}. $$ (eigenvalues)
"""

# %%
root = np.sqrt((1 - x * y) ** 2 + 4 * x)
high, low = (1 + x * y + root) / 2, (1 + x * y - root) / 2
check("two eigenvalues replace the whole sum", np.log(high**T + low**T), np.log(Z))
check("the package agrees", rp.Chain.from_weights(x, y, T).log_partition(), np.log(Z))

# %% [markdown]
r"""
The paper writes the matrix for spins,
$V_{\sigma\sigma'} = e^{B(\sigma + \sigma')/2 + J\sigma\sigma'}$. That is $M$ times the constant
$e^{J - B}$, so its eigenvalues differ from ours by the same constant, and every probability is the
same.
"""

# %%
X, Y = sp.symbols("x y", positive=True)
field, coupling = sp.log(X * Y) / 2, sp.log(Y) / 4
V = sp.Matrix([[sp.exp(field * (s + t) / 2 + coupling * s * t) for t in (-1, 1)] for s in (-1, 1)])
M = sp.Matrix([[1, sp.sqrt(X)], [sp.sqrt(X), X * Y]])
check("V is a multiple of M", sp.simplify(V - sp.exp(coupling - field) * M).is_zero_matrix)

# %% [markdown]
r"""
We keep to $M$, because real networks have nodes whose links never persist. There $y = 0$, where $M$
is well behaved but $B$ and $J$ are infinite.

## Three memory models

All three have $x_{ij} = x_i x_j$. They differ in who shares a value of $y$.

| Model | In words | Added constraint | $y_{ij}$ | Parameters |
|---|---|---|---|---|
| H1 | pair memory | each pair's persisting links | free | $N + N(N-1)/2$ |
| H2 | node memory | each node's $\bar h_i(1)$ | $y_i y_j$ | $2N$ |
| H3 | global memory | the mean of $\bar h_i(1)$ | $y$ | $N + 1$ |

H2 is the model of the paper's title. Each contains the next, and H3 contains H2nm, so the
likelihood can only rise from H2nm to H1. We draw a synthetic network from H2 and fit all four. A
`Chain` takes the weights of one pair. An `Ensemble` takes those of the nodes, and multiplies them.
"""

# %%
planted = rp.Ensemble.from_weights(rng.uniform(0.15, 0.3, 40), rng.uniform(1, 3, 40), 200)
net = planted.sample(rng)
fits = {model: rp.fit(net, model) for model in ["H2nm", "H3", "H2", "H1"]}
h = diagnostics.persisting_degree(net)

check("H2 matches every persisting degree", fits["H2"].expected_persisting_degree(), h, 1e-8)
check("H3 matches their mean", fits["H3"].expected_persisting_degree().mean(), h.mean(), 1e-8)
check("the likelihoods are in order", np.diff([fit.log_likelihood for fit in fits.values()]) > 0)

# %% tags=["figure"]
rows = {model: [fit.n_parameters, fit.log_likelihood, fit.aic] for model, fit in fits.items()}
table = pd.DataFrame(rows, ["parameters", "log-likelihood", "AIC"]).T
show_table(table, "Four fits to one synthetic network, drawn from H2.")

# %% [markdown]
r"""
H1 fits best, but most of its parameters fit noise. The *Akaike information criterion* charges for
them: $\text{AIC} = 2K - 2\mathcal L$ for $K$ parameters and log-likelihood $\mathcal L$. It
estimates how badly a model would do on new data, so the least wins. Here that is
{{ table["AIC"].idxmin() }}.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="Z_3"
r"""
**pencil**

List the histories on a ring of three snapshots, and write $Z$ as a polynomial in $x$ and $y$.
Evaluate it at $x = 1/2$ and $y = 4$, as `Z_3`.
"""

# %% [markdown] tags=["solution"]
r"""
One history is empty. Three have one link. Three have two links, which are neighbours once. The full
one persists three times. So $Z = 1 + 3x + 3x^2 y + x^3 y^3$.
"""

# %% tags=["solution"]
Z_3 = 1 + 3 / 2 + 3 + 8

# %% tags=["self-check"]
check_answer(Z_3, np.exp(rp.Chain.from_weights(0.5, 4, 3).log_partition()))

# %% [markdown] tags=["exercise"] answer="count"
r"""
**code**

How many histories on a ring of 30 snapshots have no persisting link? Find the `count` without
listing them.
"""

# %% [markdown] tags=["solution"]
r"""
With $x = 1$ and $y = 0$ each such history has weight 1, and all others have 0. So the count is $Z$.
The larger eigenvalue is the golden ratio.
"""

# %% tags=["solution"]
count = np.trace(np.linalg.matrix_power([[1, 1], [1, 0]], 30))
print(count)

# %% tags=["self-check"]
check_answer(count, int(sp.lucas(30)), 1e-9)

# %% [markdown] tags=["exercise"] answer="Z_open"
r"""
**open-ended**

Real time is not a ring. Find `Z_open`, the partition function without the step from the last
snapshot to the first, at this chapter's `x`, `y` and `T`. Is the link probability still the same in
every snapshot? When would you prefer each boundary?
"""

# %% [markdown] tags=["solution"]
r"""
There are $T - 1$ steps, and each end is owed its other $\sqrt x$. So $Z = u \cdot M^{T-1} u$ with
$u = (1, \sqrt x)$. An end has only one neighbour to persist with, so for $y > 1$ it is linked less
often, and the model is no longer stationary. The ring keeps stationarity at the price of one false
step in $T$. [Chapter 10](10_uncertainty.py) measures what that costs on short segments.
"""

# %% tags=["solution"]
ends, steps = np.sqrt([1, x]), np.array([[1, x**0.5], [x**0.5, x * y]])
Z_open = ends @ np.linalg.matrix_power(steps, T - 1) @ ends

# %% tags=["self-check"]
check_answer(Z_open, (weights / y ** (histories[:, 0] * histories[:, -1])).sum())
