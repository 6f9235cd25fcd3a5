# %% [markdown]
r"""
# Stochastic matrices and relaxation

*Covers Section V of the paper, and the appendices on stochastic matrices and on TERGMs.*

A holiday empties the network, or a conference links everyone. **How long until it is back to
normal?**

You will turn the model into a rule for stepping forward in time, read a relaxation time from it,
and see how it relates to the temporal exponential random graph models (TERGMs) of statistics.
"""

# %% tags=["parameters"]
x = 0.05
y = 15.0
seed = 0

# %% tags=["setup"]
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
from scipy.special import logit

import replication as rp
from replication import plots
from replication.notebook import check, check_answer, show, sliders, start

start(globals())
rng = np.random.default_rng(seed)


# %% tags=["figure"]
def shock(mu, density):
    on, off = 0.2 * (1 - mu), 0.8 * (1 - mu)  # the rates that give p = 0.2
    weights = on * off / (1 - on) ** 2, (1 - off) * (1 - on) / (on * off)
    model = rp.Ensemble.from_weights(np.full(40, weights[0] ** 0.5), weights[1] ** 0.5, 1000)
    first = np.triu(rng.random((40, 40)) < density, 1)
    run, t = model.simulate(first | first.T, 31, rng).to_array(), np.arange(31)
    figure, ax = plt.subplots(figsize=(7.5, 2.8))
    ax.axhline(0.2, color=plots.GREY, lw=1)
    ax.plot(t, 0.2 + (density - 0.2) * mu**t, label="predicted")
    ax.plot(t, run.sum(axis=(1, 2)) / (40 * 39), "o", color=plots.INK, label="simulated")
    ax.set(xlabel="snapshots after the shock", ylabel="share of pairs linked", ylim=(-0.03, 1.03))
    ax.set_title(f"relaxation time {-1 / np.log(abs(mu)):.1f} snapshots")
    ax.legend(loc="upper right")
    return figure


sliders(
    shock,
    "A synthetic network of 40 nodes returns to its usual density of 0.2. Set the strength of "
    "memory, mu, and the density just after the shock.",
    mu=[-0.2, 0.3, 0.6, 0.8, 0.9, 0.95],
    density=[0, 0.5, 0.8, 1],
)

# %% [markdown]
r"""
## From the ring to a rule for tomorrow

The [closed forms](04_closed_forms.py) $p$ and $q = q(1)$ fix the chances of all four outcomes on
two neighbouring snapshots. Both are linked with probability $q$. Only the first is with $p - q$,
and so is only the second. Neither is with $1 - 2p + q$.

Divide by the probability of today's state to get the *stochastic matrix* of a *Markov chain*, in
which tomorrow depends on today alone. As in the paper, "linked" comes first, rows are today and
columns tomorrow:

$$ P = \begin{pmatrix} \dfrac{q}{p} & \dfrac{p - q}{p} \\[2ex]
\dfrac{p - q}{1 - p} & \dfrac{1 - 2p + q}{1 - p} \end{pmatrix}. $$ (stochastic)
"""

# %%
chain = rp.Chain.from_weights(x, y, 12)
p, q = chain.link_probability(), chain.persistence(1)
P = np.array([[q, p - q], [p - q, 1 - 2 * p + q]]) / [[p], [1 - p]]

a = np.array(list(product([0, 1], repeat=12)))
weights = x ** a.sum(axis=1) * y ** (a * np.roll(a, 1, axis=1)).sum(axis=1)
linked_next = [np.average(a[:, 1], weights=weights * (a[:, 0] == today)) for today in (1, 0)]
check("the first column equals the sum over all histories", P[:, 0], linked_next)
check("the package agrees", chain.transition_matrix(), P)
P.round(3)

# %% [markdown]
r"""
## The stationary state, and the way back to it

Let $\pi_t$ be the probability of a link $t$ steps after a shock. One step gives
$\pi_{t+1} = \pi_t\, q/p + (1 - \pi_t)(p - q)/(1 - p)$. This is linear, and $\pi = p$ is its fixed
point. Subtract the fixed point, and the distance from it shrinks by the same factor at each step:

$$ \pi_t - p = \mu^t\, (\pi_0 - p), \qquad \mu = \frac{q}{p} - \frac{p - q}{1 - p}
= \frac{q - p^2}{p - p^2}. $$ (relaxation)

So $(p, 1 - p)$ is the *stationary distribution*. The factor $\mu$ is the correlation at lag 1, and
also the second eigenvalue of $P$, whose first is 1. Writing $|\mu|^t = e^{-t/\tau_c}$ defines the
*relaxation time*:

$$ \tau_c = -\frac{1}{\ln |\mu|}. $$ (time)

If $y < 1$ then $\mu$ is negative, and the pair overshoots at each step.
"""

# %%
mu = (q - p**2) / (p - p**2)
check("(p, 1 - p) is stationary", [p, 1 - p] @ P, [p, 1 - p])
check("the eigenvalues are mu and 1", np.sort(np.linalg.eigvals(P)), [mu, 1])
check("the package gives the same time", chain.relaxation_time(), -1 / np.log(abs(mu)))

# %% [markdown]
r"""
This pair has $\mu = {{ mu:.3f }}$, and forgets in {{ chain.relaxation_time():.1f }} snapshots. On a
long ring, $\mu$ is the ratio $r = \lambda_- / \lambda_+$ of the last chapter.

## Every node has its own clock

Under H2 each pair has its own $\mu_{ij}$. A node's degree then relaxes as a mixture of
exponentials, and its slowest pair has the last word. The paper summarises a node by that longest
time; the package also gives the mean.

We give a synthetic network ten nodes with short memory and ten with long, link everyone, and let
go.
"""

# %%
planted = rp.Ensemble.from_weights(np.full(20, 0.1), np.repeat([4.0, 9.5], 10), 1000)
everyone, t = 1 - np.eye(20), np.arange(26)
runs = np.array(
    [planted.simulate(everyone, len(t), rng).to_array().sum(axis=2) for _ in range(300)]
)

usual, decay = np.asarray(planted.link_probability()), np.asarray(planted.second_eigenvalue())
predicted = (usual + (everyone - usual) * decay ** t[:, None, None]).sum(axis=2)
check("300 simulations follow the prediction", runs.mean(axis=0), predicted, 0.5)
planted.node_relaxation().loc[[0, 19]].round(2)

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.9))
for node, name, colour in [(0, "short", plots.RED), (19, "long", plots.BLUE)]:
    ax.fill_between(
        t, *np.quantile(runs[:, :, node], [0.05, 0.95], axis=0), color=colour, alpha=0.15, lw=0
    )
    ax.plot(t, predicted[:, node], color=colour, label=f"node {node}, {name} memory")
    ax.plot(t, runs[:, :, node].mean(axis=0), "o", color=colour)
ax.set(xlabel="snapshots after the shock", ylabel="degree")
ax.legend()
show(
    figure,
    "Two synthetic nodes after the same shock. Lines are predicted, dots are simulated means, and "
    "bands hold 90% of the runs.",
    alt="Both degrees fall from 19. One settles within five snapshots and the other takes about "
    "fifteen. The simulated dots lie on the predicted lines.",
)

# %% [markdown]
r"""
The package can thus sample in two ways. `sample` draws a whole ring exactly. `simulate` steps
forward from a snapshot with {eq}`stochastic`. They agree on $p$ and $q(1)$. At longer lags they
agree only on a long ring, because a short one is not quite a Markov chain.

## The relation to TERGMs

A TERGM does not weigh whole trajectories. It gives each snapshot an exponential distribution given
the one before, normalised afresh at each step. With our two statistics, that is a logistic
regression of today's link on yesterday's:

$$ P(a_{t+1} = 1 \mid a_t) = \frac{x' y'^{\,a_t}}{1 + x' y'^{\,a_t}}. $$ (tergm)

The paper's last appendix identifies this with the maximum-entropy model at the *same* weights. That
is not quite so (in the preprint; the journal version may differ). The trajectory model looks ahead:
a link is favoured today because it may earn a $y$ tomorrow. On a long ring its true step is

$$ P(a \to b) = \frac{M_{ab}\, v_b}{\lambda_+ v_a}, $$ (true-step)

where $v$ is the leading eigenvector of the transfer matrix $M$.
"""

# %% [markdown] tags=["algebra"]
r"""
**Where the eigenvector comes from**

Given the past, the weight of stepping from $a$ to $b$ is $M_{ab}$ times the weight of every way to
finish the ring. With $n$ steps left that is $(M^n)_{b a_1}$, which tends to
$\lambda_+^n v_b v_{a_1}$. Only $v_b$ depends on $b$. The normaliser is
$\sum_b M_{ab} v_b = \lambda_+ v_a$.
"""

# %%
M = np.array([[x * y, x**0.5], [x**0.5, 1]])  # reordered to put "linked" first, as in P
values, vectors = np.linalg.eigh(M)
v = vectors[:, -1]
true_step = M * v / (values[-1] * v[:, None])
check("this is the long ring's matrix", true_step, rp.Chain.from_weights(x, y).transition_matrix())

x_step, y_step = np.exp([logit(true_step[1, 0]), -np.diff(logit(true_step[:, 0]))[0]])
check("a TERGM needs the same y", y_step, y, 1e-9)
check("but a different x", x_step, values[-1] - 1)

# %% [markdown]
r"""
So one pair *is* a TERGM, with $y' = y$ and $x' = \lambda_+ - 1$: here {{ x_step:.3f }} in place of
{{ x }}. With the same $x$, a link would survive a step {{ x * y / (1 + x * y):.0% }} of the time,
not {{ true_step[0, 0]:.0% }}. For a whole network the two are different models, because
$\lambda_+ - 1$ is not a product of one factor per node.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="pair_summary"
r"""
**pencil**

A link survives a step with probability 0.7, and an absent link appears with probability 0.1. Put
$p$, $\mu$ and $\tau_c$ in a list, `pair_summary`.
"""

# %% [markdown] tags=["solution"]
r"""
The flows balance when $0.3\,p = 0.1\,(1 - p)$. By {eq}`relaxation`, $\mu$ is the difference of the
two probabilities of a link tomorrow.
"""

# %% tags=["solution"]
pair_summary = [0.25, 0.6, -1 / np.log(0.6)]

# %% tags=["self-check"]
same = rp.Chain.from_weights(1 / 27, 21)
check_answer(
    pair_summary, [same.link_probability(), same.second_eigenvalue(), same.relaxation_time()], 0.01
)

# %% [markdown] tags=["exercise"] answer="lifetime"
r"""
**code**

Find the mean `lifetime` of a link, in snapshots, on a long ring with $x = 1$ and $y = 10$. Compare
it with the relaxation time. Why do they differ so much?
"""

# %% [markdown] tags=["solution"]
r"""
A link ends with the same probability at each step, so its lifetime is geometric. This pair is
nearly always linked, so its links last long. But it recovers from a gap at once, so it forgets
fast. A relaxation time is not a lifetime.
"""

# %% tags=["solution"]
close = rp.Chain.from_weights(1, 10)
lifetime = 1 / close.transition_matrix()[0, 1]
print(f"lifetime {lifetime:.0f}, relaxation time {close.relaxation_time():.2f}")

# %% tags=["self-check"]
sample = rp.Ensemble.from_weights(np.ones(30), 10**0.5, 3000).sample(rng).to_array()
check_answer(lifetime, sample.sum() / (sample > np.roll(sample, 1, axis=0)).sum(), 0.05)

# %% [markdown] tags=["exercise"] answer="independent_days"
r"""
**open-ended**

A pair with $\mu = 0.8$ is watched for 900 days. For estimating $p$, how many `independent_days` is
that worth, to within 10%? What does this do to a significance test that assumes no memory?
"""

# %% [markdown] tags=["solution"]
r"""
The variance of a long time average sums the correlations at all lags:
$1 + 2\mu + 2\mu^2 + \dots = (1 + \mu)/(1 - \mu) = 9$. Standard errors that ignore memory are three
times too small, so chance differences look real. The [next chapter](06_breaks.py) shows memoryless
models finding false breaks for this reason.
"""

# %% tags=["solution"]
independent_days = 900 * (1 - 0.8) / (1 + 0.8)

# %% tags=["self-check"]
half = rp.Chain.from_weights(1 / 81, 81, 900)
check_answer(independent_days, 0.25 / (half.persistence(np.arange(900)).mean() - 0.25), 0.1)
