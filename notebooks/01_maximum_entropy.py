# %% [markdown]
r"""
# Maximum entropy

*Covers Section II of the paper.*

All you know of a network is how many links each node has on average. **What is the fairest guess
at everything else?**

You will answer that by brute force on four nodes, derive the answer for any size, and see why
maximum likelihood gives the same one. Every later model is built by this recipe.
"""

# %% tags=["parameters"]
days_linked = [9, 7, 6, 5, 2, 1]  # out of 10, for the pairs 01, 02, 03, 12, 13, 23

# %% tags=["setup"]
from itertools import combinations, product

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import minimize
from scipy.special import entr, logsumexp

import replication as rp
from replication import plots
from replication.notebook import check, check_answer, show, start

start(globals())

# %% [markdown]
r"""
## Sixty-four graphs

Four nodes make six pairs, and each pair is linked or not: $a_{ij} = 1$ or $0$. So there are
$2^6 = 64$ graphs. The *degree* $k_i = \sum_{j \ne i} a_{ij}$ counts the links of node $i$.

We watch a synthetic group of four for ten days, and keep only the mean degrees $k_i^*$.
"""

# %%
pairs = list(combinations(range(4), 2))
member = np.array([[node in pair for node in range(4)] for pair in pairs], int)
graphs = np.array(list(product([0, 1], repeat=6)))  # one row per graph
degrees = graphs @ member
observed = np.array(days_linked) / 10 @ member
observed

# %% [markdown]
r"""
A guess is a probability $P(G)$ for each graph $G$. Many guesses have these mean degrees. The
fairest is the one that commits to least: the one with the largest *entropy*,

$$ S = -\sum_G P(G) \ln P(G). $$ (entropy)

Entropy is 0 when one graph is certain, and largest when all are equally likely. A guess with less
entropy than the data allows claims to know something that we were not told.

With 64 unknowns, a general optimiser can simply look for it.
"""


# %%
def most_entropy(quantities, means):
    """The distribution of largest entropy under which the quantities have these means."""
    rules = {"type": "eq", "fun": lambda P: np.append(P @ quantities - means, P.sum() - 1)}
    best = minimize(
        lambda P: -entr(P).sum(),
        np.full(64, 1 / 64),
        jac=lambda P: np.log(P) + 1,
        bounds=[(1e-12, 1)] * 64,
        constraints=rules,
        options={"ftol": 1e-14, "maxiter": 1000},
    )
    return best.x


P = most_entropy(degrees, observed)

# %% tags=["figure"]
corners = np.array([[0, 1], [1, 1], [1, 0], [0, 0]])
figure, axes = plt.subplots(4, 16, figsize=(7.5, 2.7))
for ax, g in zip(axes.flat, np.argsort(-P), strict=True):
    for pair in np.array(pairs)[graphs[g] == 1]:
        ax.plot(*corners[pair].T, color=plots.INK, lw=1)
    ax.plot(*corners.T, "o", color=plots.INK, ms=2)
    ax.set(xticks=[], yticks=[], xlim=(-0.3, 1.3), ylim=(-0.3, 1.3), aspect=1)
    ax.set_facecolor((plots.SKY, P[g] / P.max()))
    ax.set_title(f"{P[g]:.1%}", size=7, pad=2)
    ax.spines[:].set_visible(False)
show(
    figure,
    "All 64 graphs with their probabilities, for the synthetic mean degrees. Nodes 0 to 3 run "
    "clockwise from the top left.",
    alt="A grid of 64 small graphs. The likeliest ones link the top-left node to most others.",
)

# %% [markdown]
r"""
Graphs in which the busy node 0 has many links are likely, yet no graph is ruled out.

## The solution is an exponential

Brute force ends here: 96 nodes have $2^{4560}$ graphs. But the problem has a closed solution.
Suppose that we fix the means of any quantities $C_1(G), \dots, C_K(G)$. Then

$$ P(G) = \frac{e^{-H(G)}}{Z}, \qquad H(G) = \sum_k \theta_k C_k(G), \qquad
Z = \sum_G e^{-H(G)}. $$ (exponential)

There is one *multiplier* $\theta_k$ per constraint, set so that the constraint holds. Physicists
call $H$ the *Hamiltonian* and the normaliser $Z$ the *partition function*. Nothing more than the
names is borrowed.
"""

# %% [markdown] tags=["algebra"]
r"""
**Why it is an exponential, and why that is the maximum**

Add one Lagrange multiplier for each constraint and one, $\gamma$, for normalisation. Set the
derivative with respect to each $P(G)$ to zero:

$$ -\ln P(G) - 1 - \gamma - \sum_k \theta_k C_k(G) = 0. $$

So $P(G) \propto e^{-H(G)}$. Now let $Q$ be any other distribution with the same means. Because
$\ln P = -H - \ln Z$ is linear in the $C_k$, it has the same mean under $Q$ as under $P$. Therefore

$$ S(P) - S(Q) = -\sum_G Q \ln P + \sum_G Q \ln Q = \sum_G Q \ln\frac{Q}{P} \ge 0. $$

The last step is $\ln u \ge 1 - 1/u$, with equality only if $Q = P$.
"""

# %% [markdown]
r"""
## The configuration model

When the constraints are the degrees, each link appears in two of them:

$$ H = \sum_i \theta_i k_i = \sum_{i<j} (\theta_i + \theta_j)\, a_{ij}. $$

Write $x_i = e^{-\theta_i}$. Then $e^{-H} = \prod_{i<j} (x_i x_j)^{a_{ij}}$ is a product over
pairs, so **the pairs are independent**. Each is a coin with weights $1$ and $x_i x_j$:

$$ Z = \prod_{i<j} (1 + x_i x_j), \qquad p_{ij} = \frac{x_i x_j}{1 + x_i x_j}. $$ (configuration)

This is the *configuration model*. The paper calls $x_i$ the *fitness* of node $i$: its taste for
links. To find the four fitnesses we solve $\sum_{j \ne i} p_{ij} = k_i^*$, here by scaling each
$x_i$ towards its target again and again.
"""

# %%
x = np.ones(4)
for _ in range(1000):
    odds = np.array([x[i] * x[j] for i, j in pairs])
    p = odds / (1 + odds)
    x *= np.sqrt(observed / (p @ member))

coins = np.where(graphs, p, 1 - p).prod(axis=1)
check("six independent coins give the optimiser's 64 probabilities", coins, P, 1e-6)

# %% [markdown]
r"""
## Likelihood gives the same answer

A statistician would instead take {eq}`exponential` as given, and choose the $\theta$ that makes
the data most probable. Per observed graph, the log-likelihood and its gradient are

$$ \mathcal L = -\sum_k \theta_k C_k^* - \ln Z, \qquad
\frac{\partial \mathcal L}{\partial \theta_k} = \langle C_k \rangle - C_k^*, $$ (likelihood)

where $\langle \cdot \rangle$ is the mean under the model, and
$\partial \ln Z / \partial \theta_k = -\langle C_k \rangle$ follows from the definition of $Z$. So
the gradient vanishes exactly when the constraints hold.

Differentiating again gives minus the covariance matrix of the $C_k$. So $\mathcal L$ is concave,
and has no false summits. At the top, $\mathcal L = \langle \ln P \rangle = -S$.
"""

# %%
best = minimize(lambda theta: theta @ observed + logsumexp(-degrees @ theta), np.zeros(4), tol=1e-9)
check("maximum likelihood gives the same fitnesses", np.exp(-best.x), x, 1e-4)
check("the best log-likelihood is minus the entropy", -best.fun, -entr(P).sum(), 1e-8)

# %% [markdown]
r"""
## With the package

The package takes the ten days themselves. It calls this model `H2nm`, as the paper does: *nm* is
for "no memory".
"""

# %%
days = np.zeros((10, 4, 4))
for (i, j), count in zip(pairs, days_linked, strict=True):
    days[:count, i, j] = days[:count, j, i] = 1

fit = rp.fit(rp.TemporalNetwork.from_array(days), "H2nm")
check("the package finds the same coins", [fit.link_probability()[i][j] for i, j in pairs], p, 1e-8)
fit.link_probability().round(2)

# %% [markdown]
r"""
The pair 02 was linked on {{ days_linked[1] / 10:.0% }} of the days, and the model says
{{ p[1]:.0% }}. It matches what it was told, the degrees, and guesses the rest.

Notice that we put all the links on the first days, and the model did not care. The
[next chapter](02_trajectories.py) is about that.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="entropy"
r"""
**pencil**

Fix only the mean number of links, at 2. Find each pair's link probability, and the entropy in nats.
Call it `entropy`.
"""

# %% [markdown] tags=["solution"]
r"""
Now $H = \theta \sum_{i<j} a_{ij}$, so all six coins are alike, with $p = 2/6$. The entropies of
independent coins add.
"""

# %% tags=["solution"]
entropy = -6 * (np.log(1 / 3) / 3 + 2 * np.log(2 / 3) / 3)

# %% tags=["self-check"]
check_answer(entropy, entr(most_entropy(graphs.sum(axis=1, keepdims=True), 2)).sum())

# %% [markdown] tags=["exercise"] answer="variance"
r"""
**code**

The constraints hold only on average. Use `p` to find the `variance` of node 0's degree in a single
graph.
"""

# %% [markdown] tags=["solution"]
r"""
The degree is a sum of three independent coins, so their variances add.
"""

# %% tags=["solution"]
variance = (p * (1 - p)) @ member[:, 0]

# %% tags=["self-check"]
check_answer(variance, P @ (degrees[:, 0] - observed[0]) ** 2)

# %% [markdown] tags=["exercise"] answer="covariance"
r"""
**open-ended**

Constrain the mean number of links to 3 and of triangles to 1. Find the `covariance` of $a_{01}$
and $a_{02}$. Which other constraints keep the pairs independent, and why does that matter for a
large network?
"""

# %% [markdown] tags=["solution"]
r"""
A triangle multiplies three pairs, so $e^{-H}$ no longer factorises and the covariance is not zero.
Pairs stay independent when every constraint is a sum of terms that each involve one pair. Without
that, $Z$ is a sum over all graphs, which cannot be done. The paper's memory constraint is chosen to
keep this property.
"""

# %% tags=["solution"]
triangles = graphs[:, [[0, 1, 3], [0, 2, 4], [1, 2, 5], [3, 4, 5]]].all(axis=2).sum(axis=1)
C = np.column_stack([graphs.sum(axis=1), triangles])
theta = minimize(lambda theta: theta @ [3, 1] + logsumexp(-C @ theta), [0, 0]).x
covariance = np.cov(graphs[:, :2].T, aweights=np.exp(-C @ theta), ddof=0)[0, 1]
print(f"{covariance:.4f}")

# %% tags=["self-check"]
closed = graphs[:, [0, 0, 1, 3]] * graphs[:, [1, 2, 2, 4]] * graphs[:, [3, 4, 5, 5]]
Q = most_entropy(np.column_stack([graphs.sum(axis=1), closed.sum(axis=1)]), [3, 1])
check_answer(covariance, Q @ (graphs[:, 0] * graphs[:, 1]) - 0.25)
