# %% [markdown]
r"""
# Closed forms and fitting

*Covers the results of Section IV B, and the appendices on expected values, maximum likelihood and
the memoryless limit.*

The weights $x$ and $y$ cannot be observed. **What do they say about things that can: how often a
pair is linked, and how long it remembers?**

You will derive both, run the formulas backwards to fit a network, and see what goes wrong when
memory or heterogeneity is left out.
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
import sympy as sp
from scipy.optimize import fsolve

import replication as rp
from replication import diagnostics, plots
from replication.notebook import check, check_answer, show, sliders, start

start(globals())
rng = np.random.default_rng(seed)


# %% tags=["figure"]
def one_pair(x, y):
    chain, lags = rp.Chain.from_weights(x, y, 120), np.arange(13)
    p = chain.link_probability()
    history = rp.Ensemble.from_weights([x, 1], [y, 1], 120).sample(seed).to_array()[:, 0, 1]
    figure, (top, bottom) = plt.subplots(2, height_ratios=[1, 5])
    plots.histories(top, history)
    top.set(title=f"p = {p:.3f},  xy = {x * y:g}", ylabel="")
    bottom.stem(lags, (chain.persistence(lags) - p**2) / (p - p**2), basefmt="k-")
    bottom.set(xlabel=r"lag $\tau$", ylabel="correlation", ylim=(-0.7, 1.1))
    return figure


sliders(
    one_pair,
    "One pair's synthetic history, dark where linked, and its exact correlation at each lag. "
    "Move y "
    "below 1, then find what happens as xy passes 1.",
    x=[0.01, 0.02, 0.05, 0.2, 1],
    y=[0, 1, 5, 15, 20, 50, 100],
)

# %% [markdown]
r"""
## How often, and for how long

We want the link probability $p = \langle a_t \rangle$ and the *memory function*
$q(\tau) = \langle a_t\, a_{t+\tau} \rangle$. On a ring neither depends on $t$.

Recall the [transfer matrix](03_ising.py) $M$. Its entry $(M^n)_{11}$ is the total weight of all
paths that lead from a link to a link in $n$ steps. One link pins the ring at one place, and two
links cut it into two such paths:

$$ p = \frac{(M^T)_{11}}{Z}, \qquad q(\tau) = \frac{(M^\tau)_{11}\,(M^{T-\tau})_{11}}{Z}. $$

Diagonalising gives $(M^n)_{11} = \lambda_+^n \,[\tilde p + (1 - \tilde p)\, r^n]$, in terms of two
numbers that carry the whole model:

$$ \tilde p = \frac12 + \frac{xy - 1}{2\sqrt{(xy - 1)^2 + 4x}}, \qquad
r = \frac{\lambda_-}{\lambda_+}. $$ (two-numbers)

Since $Z = \lambda_+^T (1 + r^T)$, the large powers cancel:

$$ p = \frac{\tilde p + (1 - \tilde p)\, r^T}{1 + r^T}, \qquad
q(\tau) = \frac{[\tilde p + (1 - \tilde p)\, r^\tau]\,[\tilde p + (1 - \tilde p)\, r^{T-\tau}]}
{1 + r^T}. $$ (closed-forms)
"""

# %% [markdown] tags=["algebra"]
r"""
**Diagonalising, and the paper's form**

$M$ is symmetric, so it has orthonormal eigenvectors $v$ and $u$, and
$M^n = \lambda_+^n\, v v^\top + \lambda_-^n\, u u^\top$. Call $v_1^2 = \tilde p$. Orthonormality
gives $u_1^2 = 1 - \tilde p$, and so the formula for $(M^n)_{11}$.

To find $\tilde p$, take $n = 1$: $xy = \lambda_+ \tilde p + \lambda_- (1 - \tilde p)$. So
$\tilde p = (xy - \lambda_-)/(\lambda_+ - \lambda_-)$, and the eigenvalues turn that into
{eq}`two-numbers`.

Multiplying out the brackets of $q$, and using $\tilde p^2 + (1 - \tilde p)^2 r^T =
(1 + r^T)(\tilde p^2 + p - \tilde p)$, gives

$$ q(\tau) = \tilde p^2 + \tilde p (1 - \tilde p)\, \frac{r^\tau + r^{T-\tau}}{1 + r^T}
+ (p - \tilde p). $$

The preprint's appendix lacks the last term; see the [errata](../book/errata.py). The journal
version may have mended it.
"""

# %%
root = np.sqrt((x * y - 1) ** 2 + 4 * x)
p_long, r = 0.5 + (x * y - 1) / (2 * root), (1 + x * y - root) / (1 + x * y + root)
lags = np.arange(T)
back = p_long + (1 - p_long) * r ** np.arange(T + 1)
p, q = back[T] / (1 + r**T), back[lags] * back[T - lags] / (1 + r**T)

a = np.array(list(product([0, 1], repeat=T)))
weights = x ** a.sum(axis=1) * y ** (a * np.roll(a, 1, axis=1)).sum(axis=1)
check("p equals the sum over all histories", p, np.average(a[:, 0], weights=weights))
check("so does q at every lag", q, np.average(a[:, [0]] * a, axis=0, weights=weights))
check("the package agrees", rp.Chain.from_weights(x, y, T).persistence(lags), q)

# %% [markdown]
r"""
## A long ring

Because $|r| < 1$, the terms in $r^T$ vanish as $T$ grows:

$$ p \to \tilde p, \qquad q(\tau) \to \tilde p^2 + \tilde p (1 - \tilde p)\, r^\tau. $$ (limit)

So $\tilde p$ is the long-run link probability, and $r$ is the correlation between neighbouring
snapshots. It has the sign of $y - 1$, since $\lambda_+ \lambda_- = x(y - 1)$.

For a rarely linked pair, with $xy < 1$ and $x \ll (1 - xy)^2$, there is a handy reading: links
appear at a rate near $x / (1 - xy)$, and survive a step with probability near $xy$. Past $xy = 1$
the pair is mostly linked.
"""

# %% tags=["figure"]
figure, (left, right) = plt.subplots(1, 2)
lengths, limit = np.arange(2, 31), rp.Chain.from_weights(x, y)
left.plot(lengths, [rp.Chain.from_weights(x, y, n).link_probability() for n in lengths], "o")
left.axhline(limit.link_probability(), color=plots.INK, ls="--", lw=1)
left.set(xlabel="length of the ring, T", ylabel="p")
for length in (6, 12, 24):
    steps = np.arange(length + 1)
    right.plot(steps, rp.Chain.from_weights(x, y, length).persistence(steps), label=f"T = {length}")
right.plot(steps, limit.persistence(steps), color=plots.INK, ls="--", lw=1, label="limit")
right.set(xlabel=r"lag $\tau$", ylabel=r"$q(\tau)$", ylim=(0, None))
right.legend(ncols=4, loc="lower center", columnspacing=0.8, handlelength=1.2)
show(
    figure,
    f"Finite rings against the limit, at x = {x} and y = {y:g}. On a ring q rises again, because a "
    "lag of T leads back to the start.",
    alt="The link probability falls to its limit as T grows. The memory function is U-shaped on "
    "each ring, and only decays in the limit.",
)
check(
    "a ring of 1,000 is at the limit",
    rp.Chain.from_weights(x, y, 1000).persistence(3),
    p_long**2 + p_long * (1 - p_long) * r**3,
    1e-9,
)

# %% [markdown]
r"""
At $T = {{ T }}$ the limit is out by {{ abs(p_long / p - 1):.1% }} in $p$, and at $T = 2$ by
{{ abs(p_long / rp.Chain.from_weights(x, y, 2).link_probability() - 1):.0% }}. The search for breaks
returns segments as short as two days, so the package always fits the finite ring.

## Switching memory off

At $y = 1$ the smaller eigenvalue is zero, so $r = 0$. We should get back the coin of the
configuration model, at any $T$.
"""

# %%
X = sp.symbols("x", positive=True)
gap = sp.sqrt(sp.factor((X - 1) ** 2 + 4 * X))
check("r = 0", sp.simplify(1 + X - gap) == 0)
check("p = x / (1 + x)", sp.simplify((1 + (X - 1) / gap) / 2 - X / (1 + X)) == 0)

# %% [markdown]
r"""
## Fitting

The log-likelihood is a sum over pairs, each with its $n$ linked and $m$ persisting snapshots:

$$ \mathcal L = \sum_{i<j} \big[ n_{ij} \ln x_{ij} + m_{ij} \ln y_{ij} - \ln Z_{ij} \big]. $$ (fit)

As in [the first chapter](01_maximum_entropy.py), it is concave in $\ln x$ and $\ln y$, and greatest
where the constraints hold. For H2 that is $2N$ equations:

$$ \sum_{j \ne i} p_{ij} = \bar k_i, \qquad \sum_{j \ne i} q_{ij}(1) = \bar h_i(1). $$ (equations)

We plant parameters in a synthetic network, and solve the equations with a general root finder. The
package uses Newton's method, which is faster and safer.
"""

# %%
N = 40
true_x, true_y = rng.uniform(0.1, 0.2, N), rng.uniform(1, 4.5, N)
planted = rp.Ensemble.from_weights(true_x, true_y, 1000)
net = planted.sample(rng)
observed = np.array([diagnostics.degree(net), diagnostics.persisting_degree(net)])


def errors(logs):
    pairs = rp.Chain(*(np.add.outer(v, v) for v in logs.reshape(2, N)), len(net))
    expected = np.array([pairs.link_probability(), pairs.persistence(1)]) * (1 - np.eye(N))
    return np.log(expected.sum(axis=2) / observed).ravel()


by_hand = fsolve(errors, np.repeat([-2.0, 1.0], N))
fit = rp.fit(net, "H2")
logs = fit.node_parameters()
check("the package solves the same equations", logs.to_numpy().T.ravel(), by_hand, 1e-5)
bounds = rp.confidence_intervals(fit, level=0.95).loc[["log_x", "log_y"]]
truth = np.log([true_x, true_y]).ravel()
inside = (bounds["low"] < truth) & (truth < bounds["high"])
check("about 95% of the planted values lie in their 95% intervals", inside.mean(), 0.95, 0.075)

# %% tags=["figure"]
figure, axes = plt.subplots(1, 2, figsize=(7.5, 2.9))
for ax, name, truth in zip(axes, "xy", [true_x, true_y], strict=True):
    ax.axline((truth.mean(),) * 2, slope=1, color=plots.GREY, lw=1)
    ax.plot(truth, np.exp(logs[f"log_{name}"]), "o", color=plots.COLOURS["H2"])
    ax.set(xlabel=f"planted ${name}_i$", ylabel=f"fitted ${name}_i$")
show(
    figure,
    f"Recovery from one synthetic network of {N} nodes and {len(net):,} snapshots.",
    alt="Fitted against planted values of x and y. Both lie close to the diagonal.",
)

# %% [markdown]
r"""
On short real segments the maximum is often at the edge. A silent node has $x_i = 0$, and a node
whose links never persist has $y_i = 0$. The package sets these exactly, and shows their logarithms
as `-inf`.

## What the wrong model costs

**Ignore memory**, and H2nm still gets every degree right. But it credits each link to a taste for
*forming* links, so it takes a node with long links for a node with many.

**Ignore the differences in memory**, and H3 gets the average persistence right, but pulls every
node's correlation towards the average.
"""

# %%
inflation = np.exp(rp.fit(net, "H2nm").node_parameters()["log_x"]) / true_x
models = {"planted": planted, "H2": fit, "H3": rp.fit(net, "H3")}
correlation = {name: each.node_relaxation()["mean_eigenvalue"] for name, each in models.items()}
error = {name: (each - correlation["planted"]).abs().mean() for name, each in correlation.items()}
check("H2nm's error in x grows with the node's memory", np.corrcoef(inflation, true_y)[0, 1] > 0.7)
check("H3 misses the nodes' correlations by more than H2", error["H3"] > 2 * error["H2"])

# %% tags=["figure"]
figure, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.9))
left.axhline(1, color=plots.GREY, lw=1)
left.plot(true_y, inflation, "s", color=plots.COLOURS["H2nm"], label="H2nm")
left.plot(true_y, np.exp(logs["log_x"]) / true_x, "o", color=plots.COLOURS["H2"], label="H2")
left.set(xlabel="planted $y_i$", ylabel="fitted $x_i$ / planted $x_i$")
right.axline((0.1, 0.1), slope=1, color=plots.GREY, lw=1)
for name, marker in {"H2": "o", "H3": "^"}.items():
    look = {"color": plots.COLOURS[name], "label": name}
    right.plot(correlation["planted"], correlation[name], marker, **look)
right.set(xlabel="planted mean correlation", ylabel="fitted mean correlation")
left.legend()
right.legend()
show(
    figure,
    "The same synthetic network, under wrong models. An unbiased fit lies on the grey line.",
    alt="H2nm overestimates x more for nodes with more memory. H3's correlations vary much less "
    "than the planted ones. H2 follows the truth in both panels.",
)

# %% [markdown]
r"""
H2nm overstates a node's fitness by up to {{ inflation.max() - 1:.0% }}. H3 misses its correlation
by {{ error["H3"]:.3f }} on average, against H2's {{ error["H2"]:.3f }}. These are biases: a longer
series would not remove them.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="weights_needed"
r"""
**pencil**

Show that $p = 1/2$ whenever $xy = 1$. Which $x$ and $y$ then give $r = 0.8$? Put them in a list,
`weights_needed`.
"""

# %% [markdown] tags=["solution"]
r"""
With $xy = 1$, {eq}`two-numbers` gives $\tilde p = 1/2$, and then {eq}`closed-forms` gives
$p = 1/2$. The eigenvalues are $1 \pm \sqrt x$, so $r = 0.8$ needs $\sqrt x = 1/9$.
"""

# %% tags=["solution"]
weights_needed = [1 / 81, 81]

# %% tags=["self-check"]
J = np.arctanh(0.8)  # an Ising chain without a field has r = tanh J
check_answer(weights_needed, np.exp([-4 * J, 4 * J]))

# %% [markdown] tags=["exercise"] answer="shortest"
r"""
**code**

At $x = 0.001$ and $y = 900$, find the `shortest` ring on which $p$ is within 1% of its limit.
"""

# %% [markdown] tags=["solution"]
r"""
From {eq}`closed-forms`, $p - \tilde p = (1 - 2\tilde p)\, r^T / (1 + r^T)$. A rare link with a long
memory needs a long ring, because the history that is always linked is a large part of $p$.
"""

# %% tags=["solution"]
slow = rp.Chain.from_weights(0.001, 900)
rare, powers = slow.link_probability(), slow.second_eigenvalue() ** np.arange(500)
shortest = np.argmax((1 - 2 * rare) * powers / (1 + powers) < 0.01 * rare)
print(shortest)

# %% tags=["self-check"]
rings = np.array([rp.Chain.from_weights(0.001, 900, n).link_probability() for n in range(1, 500)])
check_answer(shortest, 1 + np.argmax(rings < 1.01 * rings[-1]))

# %% [markdown] tags=["exercise"] answer="apparent"
r"""
**open-ended**

A network has no memory at all. A fifth of its pairs, chosen at random, are friends with $p = 0.5$,
and the rest have $p = 0.02$. Predict the `apparent` correlation that H2 finds at lag 1, to within
10%. How could you tell this from real memory?
"""

# %% [markdown] tags=["solution"]
r"""
All nodes look alike, so H2 cannot see the friendships. It puts the recurring links down to memory:
the apparent correlation is $\operatorname{Var}(p) / [\bar p (1 - \bar p)]$. But this correlation
does not decay with the lag, it survives shuffling, and H1nm explains it without memory. Keep this
in mind for the MIT data, where people have office mates.
"""

# %% tags=["solution"]
levels = np.array([0.5, 0.02, 0.02, 0.02, 0.02])
apparent = levels.var() / (levels.mean() * (1 - levels.mean()))
print(f"{apparent:.2f}")

# %% tags=["self-check"]
days = np.triu(rng.random((60, 150, 150)) < np.where(rng.random((150, 150)) < 0.2, 0.5, 0.02), 1)
friends = rp.fit(rp.TemporalNetwork.from_array(days | days.swapaxes(1, 2)), "H2")
check_answer(apparent, friends.node_relaxation()["mean_eigenvalue"].mean(), 0.1)
