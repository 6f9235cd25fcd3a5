# %% [markdown]
r"""
# From snapshots to trajectories

*Covers Sections III and IV A of the paper, and the appendix on the memoryless models.*

Shuffle the days of a temporal network. Every degree stays the same. **What is lost, and can the
configuration model tell?**

You will learn to measure memory with the persisting degree, meet the paper's three memoryless
models, and see exactly where they fail.
"""

# %% tags=["parameters"]
n_nodes = 30
n_snapshots = 300
keep = 0.8  # the probability that a pair repeats yesterday's state, and is not drawn afresh
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
from replication import diagnostics, plots
from replication.notebook import check, check_answer, show, show_table, start

start(globals())
rng = np.random.default_rng(seed)

# %% [markdown]
r"""
A *trajectory* is a sequence of $T$ snapshots on the same $N$ nodes, with $a_{ij}(t) = 1$ if $i$ and
$j$ are linked in snapshot $t$. Here is a synthetic one. Each day a pair either keeps its state, or
is drawn afresh from a configuration model.
"""


# %%
def trajectory(p, keep, n_snapshots):
    a = rng.random((n_snapshots, n_nodes, n_nodes)) < p
    for t in range(1, n_snapshots):
        a[t] = np.where(rng.random((n_nodes, n_nodes)) < keep, a[t - 1], a[t])
    a = np.triu(a, 1)
    return rp.TemporalNetwork.from_array(a | a.swapaxes(1, 2))


x = np.geomspace(0.15, 1.5, n_nodes)
p = np.outer(x, x) / (1 + np.outer(x, x))
net = trajectory(p, keep, n_snapshots)
shuffled = net[rng.permutation(n_snapshots)]

# %% tags=["figure"]
figure, axes = plt.subplots(1, 2, figsize=(7.5, 2.4))
for ax, each, title in zip(axes, [net, shuffled], ["in order", "shuffled"], strict=True):
    plots.histories(ax, each.to_array()[:80, -1, :-1].T)
    ax.set_title(title)
show(
    figure,
    "The busiest node's pairs over 80 days of a synthetic network, dark where linked.",
    alt="On the left, links form long horizontal streaks. On the right they are scattered dots.",
)

# %% [markdown]
r"""
## Three ways to add time

The paper lists three ways to turn a model of one graph into a model of a trajectory.

| Fitness | Snapshots | What it can describe | Parameters |
|---|---|---|---|
| fixed, $x_i$ | independent | who is busy | $N$ |
| changing, $x_i(t)$ | independent | who is busy, and when | $NT$ |
| fixed, $x_i$ | dependent | who is busy, and how long links last | $N$, plus some for memory |

The first two are products over time, $\mathcal P = \prod_t P(G_t)$: once you know the fitnesses,
today's links say nothing about tomorrow's. The paper takes the third way. It brings back a little
of the second with [structural breaks](06_breaks.py).

## Measuring memory

The streaks are links that are present at two times. The *persisting degree* counts them at a lag
of $\tau$ snapshots:

$$ \bar h_i(\tau)
= \frac1T \sum_{t=1}^T \sum_{j \ne i} a_{ij}(t)\, a_{ij}(t + \tau). $$ (persisting)

What happens between the two times does not matter. Time is closed into a *ring*, so that the
snapshot after the last is the first. The [next chapter](03_ising.py) shows what that buys.
"""

# %%
a = net.to_array()
by_hand = (a * np.roll(a, -3, axis=0)).mean(axis=0).sum(axis=1)
check("the package follows the definition", diagnostics.persisting_degree(net, 3), by_hand)

# %% [markdown]
r"""
Some links recur by luck. With independent snapshots a pair is linked at both times with
probability $p_{ij}^2$. The *autocovariance* is the excess over that:

$$ A_i(\tau) = \bar h_i(\tau) - \sum_{j \ne i} p_{ij}^2. $$ (autocovariance)

It needs a memoryless model to supply $p_{ij}$, and there is more than one.

## Three memoryless models

Apply the recipe of the [last chapter](01_maximum_entropy.py) to whole trajectories, and constrain
time averages. We mark them with a bar, and call their multipliers $\alpha$. The most general
Hamiltonian is $\mathcal H = \sum_{i<j} \alpha_{ij} \bar a_{ij} = \frac1T \sum_t \sum_{i<j}
\alpha_{ij} a_{ij}(t)$. It is a sum over pairs *and* snapshots, so every $a_{ij}(t)$ is an
independent coin:

$$ \mathcal P \propto \prod_t \prod_{i<j} x_{ij}^{\,a_{ij}(t)}, \qquad
p_{ij} = \frac{x_{ij}}{1 + x_{ij}}. $$ (memoryless)

Here $x_{ij} = e^{-\alpha_{ij}/T}$. We work with $x$ from here on. The models differ in who shares a
value of it.

| Model | Constraint | $x_{ij}$ | Solution | Parameters |
|---|---|---|---|---|
| H1nm | each pair's frequency | free | $p_{ij} = \bar a_{ij}$ | $N(N-1)/2$ |
| H2nm | each node's mean degree | $x_i x_j$ | $\sum_j p_{ij} = \bar k_i$ | $N$ |
| H3nm | the mean degree | $x$ | $p = \bar k / (N - 1)$ | 1 |
"""

# %%
fits = {model: rp.fit(net, model) for model in ["H1nm", "H2nm", "H3nm"]}
k = diagnostics.degree(net)

check("H1nm matches each pair", fits["H1nm"].link_probability(), a.mean(axis=0))
check("H2nm matches each node", fits["H2nm"].expected_degree(), k, 1e-8)
check("H3nm matches the mean", fits["H3nm"].expected_degree(), k.mean())

# %% [markdown]
r"""
## How they fail

The product {eq}`memoryless` does not depend on the order of its factors. So all three models find
the shuffled network exactly as likely as the real one.
"""

# %%
likelihood = pd.DataFrame(
    {
        "in order": {model: fit.log_likelihood for model, fit in fits.items()},
        "shuffled": {model: rp.fit(shuffled, model).log_likelihood for model in fits},
    }
)
check("order makes no difference", likelihood["in order"], likelihood["shuffled"], 1e-6)

# %% [markdown]
r"""
They also predict that $A_i(\tau) = 0$ at every lag. In our network a pair goes $\tau$ days without
a fresh draw with probability $\text{keep}^\tau$, so the truth is
$\text{keep}^\tau \sum_j p_{ij}(1 - p_{ij})$.
"""

# %%
lags = np.arange(26)
curves = {
    model: np.array([diagnostics.autocovariance(net, lag, fit).mean() for lag in lags])
    for model, fit in fits.items()
}
truth = keep**lags * (p * (1 - p) * (1 - np.eye(n_nodes))).sum(axis=1).mean()
check("against H2nm, the decay is the planted one", curves["H2nm"] / truth[0], keep**lags, 0.03)

# %% tags=["figure"]
figure, (left, right) = plt.subplots(1, 2)
h = diagnostics.persisting_degree(net)
left.plot([0, h.max()], [0, h.max()], color=plots.GREY, lw=1)
right.plot(lags, truth, color=plots.GREY, lw=5, alpha=0.4, label="planted")
for (model, fit), marker in zip(fits.items(), "xo^", strict=True):
    left.plot(h, fit.expected_persisting_degree(), marker, color=plots.COLOURS[model])
    right.plot(lags, curves[model], marker, color=plots.COLOURS[model], label=f"against {model}")
left.set(xlabel=r"observed $\bar h_i(1)$", ylabel=r"expected $\bar h_i(1)$")
right.set(xlabel=r"lag $\tau$", ylabel=r"mean $A_i(\tau)$")
right.axhline(0, color=plots.INK, lw=0.6)
right.legend()
show(
    figure,
    "Synthetic data. Left: every memoryless model expects too few persisting links; a right model "
    "would lie on the line. Right: the autocovariance against each model.",
    alt="Expected persisting degrees lie far below the observed. Autocovariance decays with the "
    "lag: to about zero against H1nm and H2nm, and to a plateau against H3nm.",
)

# %% [markdown]
r"""
The right panel shows two different failures. The *decay* is memory. The *plateau* that H3nm leaves,
at {{ curves["H3nm"][-1]:.2f }}, is not: busy pairs are linked at any two times, and H3nm does not
know that they are busy. **Ignored heterogeneity looks like memory that never fades.** So a model
has to treat both at once, which is the paper's aim.

## The shuffle test

There is a test that needs no model. Shuffle the snapshots many times, and ask how many standard
deviations $z$ the real persisting degree lies above the shuffled ones. A shuffle keeps every pair's
frequency, so heterogeneity cannot fool it.
"""

# %%
networks = {"with memory": net, "shuffled": shuffled}
z = pd.DataFrame({name: diagnostics.shuffle_test(each)["z"] for name, each in networks.items()})
flagged = (z > 1.96).groupby("lag").mean()
show_table(flagged, "Synthetic data: the share of nodes with z > 1.96.", "{:.0%}")
check("all are flagged with memory, and about 2.5% without", flagged.mean(), [1, 0.025], 0.05)

# %% [markdown]
r"""
## Exercises
"""

# %% [markdown] tags=["exercise"] answer="covariances"
r"""
**pencil**

One pair has the history 1 1 1 0 0 0 1 1, on a ring. Find $A(1)$ and $A(2)$ against H1nm. Put them
in a list, `covariances`.
"""

# %% [markdown] tags=["solution"]
r"""
Here $p = 5/8$. On the ring the five links form one run, so four of them persist for one step and
three for two.
"""

# %% tags=["solution"]
covariances = [4 / 8 - 25 / 64, 3 / 8 - 25 / 64]

# %% tags=["self-check"]
pair = rp.TemporalNetwork.from_links([0, 1, 2, 6, 7], [0] * 5, [1] * 5, nodes=2, times=8)
check_answer(covariances, [diagnostics.autocovariance(pair, lag)[0] for lag in (1, 2)])

# %% [markdown] tags=["exercise"] answer="plateau"
r"""
**code**

Predict the height of H3nm's `plateau` from the planted matrix `p` alone, to within 10%.
"""

# %% [markdown] tags=["solution"]
r"""
At long lags a pair gives $p_{ij}^2$, and H3nm subtracts the square of the mean. What is left is the
variance of $p_{ij}$ over pairs, for each of a node's $N - 1$ partners.
"""

# %% tags=["solution"]
plateau = (n_nodes - 1) * p[np.triu_indices(n_nodes, 1)].var()

# %% tags=["self-check"]
long = trajectory(p, 0, 3000)
check_answer(plateau, diagnostics.autocovariance(long, 50, rp.fit(long, "H3nm")).mean(), 0.1)

# %% [markdown] tags=["exercise"] answer="excess"
r"""
**open-ended**

Join two memoryless halves, with $p = 0.05$ and then $p = 0.3$ for every pair. Run the shuffle test
at several lags. By what `excess` per pair does the persisting degree beat the shuffle? What else
could fool the test, and how would you tell it from memory?
"""

# %% [markdown] tags=["solution"]
r"""
Neighbouring days share a regime and shuffled days do not. The excess is the variance of $p$ over
*time*, and every node is flagged. Trends and weekly cycles do the same. Unlike memory, their excess
does not fade within a few lags. The paper meets just this in the MIT data.
"""

# %% tags=["solution"]
excess = np.var([0.05, 0.3])

# %% tags=["self-check"]
halves = rp.TemporalNetwork.concatenate(trajectory(level, 0, 200) for level in (0.05, 0.3))
test = diagnostics.shuffle_test(halves, n_shuffles=50)
check_answer(excess, (test["observed"] - test["mean"]).mean() / (n_nodes - 1), 0.1)
