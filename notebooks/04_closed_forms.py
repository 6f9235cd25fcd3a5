# %% [markdown]
r"""
# Closed forms and maximum likelihood

Nobody can observe the factors $x$ and $y$. **What do they say about things that we can observe: how
often a pair is linked, and how long it remembers?** Try it in the figure.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.optimize import fsolve, minimize

import replication as rp
from replication import diagnostics
from replication_extras import exercises, plots
from replication_extras.notebook import (
    Story,
    check,
    diagrams,
    live,
    show,
    show_table,
    start,
)
from replication_extras.paper import figures, followed, recorded

start(globals())
rng = np.random.default_rng(seed)
mit = Story()

# %% tags=["figure"]
live(
    "pair",
    "Raise y until the product xy passes 1, and then try x = 1 with y = 0, where the "
    "correlation changes sign from day to day.",
)

# %% [markdown]
r"""
This chapter derives those formulas, or **closed forms**, and uses them to estimate the factors of
real people. It covers the paper's Eqs. (34) to (42), and its Appendices A 4 to A 6.

{{ mit.notice }}

## Link probability and memory function

We want two things. The first is $p$, the probability of a link on a given day. The second is
$q(\tau)$, the probability of a link both on that day and $\tau$ days later, which the paper calls
the **memory function**. On a ring, any day will do.

Each is the weight of some of the histories, divided by the weight $Z$ of them all. Recall from
[chapter 3](03_ising.py) that $(M^s)_{11}$ is the total weight of all ways to go from a link to a
link in $s$ steps.
"""

# %% tags=["figure"]
figure, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.1))
diagrams.ring(left, [1, *[None] * 7], colours=[plots.BLUE] * 8)
left.text(0, 0, "$(M^8)_{11}$", color=plots.BLUE, ha="center", va="center", size=12)
left.set_title("one link pins the ring")
cut = [1, None, None, 1, None, None, None, None]
diagrams.ring(right, cut, colours=[plots.RED] * 3 + [plots.BLUE] * 5)
right.text(0.3, 0.25, "$(M^3)_{11}$", color=plots.RED, ha="center", size=12)
right.text(-0.2, -0.4, "$(M^5)_{11}$", color=plots.BLUE, ha="center", size=12)
right.set_title("two links cut it in two")
show(
    figure,
    "A ring of eight days. A question mark is a day that may be linked or not, and "
    "that we sum over.",
    alt="In one ring a day is linked, and one path leads all the way round. In the "
    "other, days 1 and 4 are linked, with paths of three and five steps between them.",
)

# %% [markdown]
r"""
If day 1 is linked, the history is a path that leaves a link and comes back to it after $T$ steps.
If two days are linked, the history is two such paths, one of $\tau$ steps and one of $T - \tau$.
Any first path can go with any second path, so their total weights multiply:

$$
\begin{aligned}
p &= \frac{(M^T)_{11}}{Z}, \\
q(\tau) &= \frac{(M^\tau)_{11}\, (M^{T-\tau})_{11}}{Z}.
\end{aligned}
$$ (pinned)

Check this on the three days of chapter 3, with $x = 0.04$ and $y = 17.5$. There we found
$M_{11} = 0.7$, $(M^2)_{11} = 0.53$, $(M^3)_{11} = 0.439$ and $Z = 1.547$. The histories that start
with two links are 110 and 111, which weigh $0.028 + 0.343 = 0.371$. And indeed
$0.7 \cdot 0.53 = 0.371$. So $q(1) = 0.371/1.547 = 0.240$, and $p = 0.439/1.547 = 0.284$.
"""


# %%
def p_and_q(x, y, T, lag=1):
    M = np.array([[x * y, np.sqrt(x)], [np.sqrt(x), 1]])
    whole = np.linalg.matrix_power(M, T)
    first = np.linalg.matrix_power(M, lag)
    rest = np.linalg.matrix_power(M, T - lag)
    Z = np.trace(whole)
    return whole[0, 0] / Z, first[0, 0] * rest[0, 0] / Z  # [0, 0] is link to link


x, y = 0.04, 17.5
p, q = p_and_q(x, y, T=3)
print(f"p = {p:.4f}, q(1) = {q:.4f}")

chain = rp.Chain.from_weights(x, y, 3)
check(
    "the package agrees", [chain.link_probability(), chain.persistence(1)], [p, q]
)

# %% [markdown]
r"""
## The closed forms

To see how these powers behave, we use the eigenvalues again. The entry $(M^s)_{11}$ is the first
entry of what we get when we multiply the vector $(1, 0)$ by $M$, $s$ times over.

That is easy for an *eigenvector*, a vector that $M$ only scales by one of its eigenvalues. In our
example $M$ has the rows $(0.7, 0.2)$ and $(0.2, 1)$. So it multiplies $(1, 2)$ by 1.1, and
$(2, -1)$ by 0.6. Any multiple of an eigenvector is one too, and we can choose two multiples that
add up to our vector: $(1, 0) = (0.2, 0.4) + (0.8, -0.4)$.

The same works for any $x$ and $y$. The first entries of the two parts add up to 1, so we call
those entries $\tilde p$ and $1 - \tilde p$. Each multiplication by $M$ scales one part by
$\lambda_+$ and the other by $\lambda_-$. So

$$ (M^s)_{11} = \tilde p\, \lambda_+^s + (1 - \tilde p)\, \lambda_-^s. $$

To find $\tilde p$, put $s = 1$, where the left side is $xy$. That gives the first of two useful
numbers, and the second is the ratio of the eigenvalues:

$$
\tilde p = \frac{xy - \lambda_-}{\lambda_+ - \lambda_-}, \quad
r = \frac{\lambda_-}{\lambda_+}.
$$ (two-numbers)

In our example $\lambda_+ = 1.1$ and $\lambda_- = 0.6$, so $\tilde p = 0.2$ and $r = 0.545$. As a
check, $s = 2$ gives $0.2 \cdot 1.21 + 0.8 \cdot 0.36 = 0.53$, as it should.

Now put this into {eq}`pinned`. The numerators and $Z$ all contain the factor $\lambda_+^T$, which
cancels. With the shorthand $R(s) = \tilde p + (1 - \tilde p)\, r^s$, what is left is

$$
\begin{aligned}
p &= \frac{R(T)}{1 + r^T}, \\
q(\tau) &= \frac{R(\tau)\, R(T - \tau)}{1 + r^T}.
\end{aligned}
$$ (closed-forms)

The first is the paper's Eq. (34), in other symbols. The second corrects its Eq. (35), which is
slightly off on short rings (see the [errata](../book/errata.py)).

In chapter 3's formula, $\lambda_+$ is the sum of two positive numbers and $\lambda_-$ is their
difference. So $r$ lies between $-1$ and 1, and its high powers vanish. On a ring so long that
$r^{T - \tau}$ is nearly 0, both $R(T)$ and $R(T - \tau)$ become $\tilde p$, and so

$$
\begin{aligned}
p &= \tilde p, \\
q(\tau) &= \tilde p^2 + \tilde p\, (1 - \tilde p)\, r^\tau.
\end{aligned}
$$ (limit)

Now the two numbers have a meaning. **$\tilde p$ is how often the pair is linked in the long run.**
Luck alone would link it on two given days with probability $p^2$. The excess over luck, divided by
its value at lag 0, is the correlation that the first figure showed:

$$ \frac{q(\tau) - p^2}{p - p^2} = r^\tau. $$

So **$r$ is the correlation between one day and the next**, and each further day of lag multiplies
the correlation by $r$ again.
"""

# %%
smaller, larger = np.linalg.eigvalsh([[x * y, np.sqrt(x)], [np.sqrt(x), 1]])
p_long = (x * y - smaller) / (larger - smaller)
r = smaller / larger
q_long = p_long**2 + p_long * (1 - p_long) * r

for T in [2, 3, 9, 50]:
    p, q = p_and_q(x, y, T)
    print(f"ring of {T:2} days: p = {p:.4f}, q(1) = {q:.4f}")
print(f"long run:        p = {p_long:.4f}, q(1) = {q_long:.4f}")
check("fifty days are as good as the long run", [p, q], [p_long, q_long], 1e-9)

# %% [markdown]
r"""
Short rings are far from the long run. Chapter 6 will cut the year into stretches as short as two
days, so the package always uses the exact {eq}`closed-forms`.

As a last check, switch the memory off. At $y = 1$ the eigenvalues are $1 + x$ and 0. So $r = 0$ and
$p = x/(1 + x)$, which is the coin of chapter 1.

## Free energy and entropy

The paper's Eqs. (A32) to (A35) find $p$ in a second way. They use the fact from [chapter
1](01_maximum_entropy.py) that the derivatives of $\ln Z$ are averages. The weight of a history is
$e^{n \ln x + m \ln y}$, so differentiating it with respect to $\ln x$ multiplies it by $n$.
Therefore

$$
\frac{\partial \ln Z}{\partial \ln x} = \langle n \rangle = T p, \quad
\frac{\partial \ln Z}{\partial \ln y} = \langle m \rangle = T q(1).
$$

Physicists call $F = -(\ln Z)/T$ the *free energy* per day, so its two slopes are $-p$ and $-q(1)$.

The same quantity gives the *entropy of the trajectories*, which is what the model maximises. The
entropy is minus the average of $\ln P$, and $\ln P = n \ln x + m \ln y - \ln Z$. So per day it is

$$ \frac{S}{T} = -F - p \ln x - q(1) \ln y. $$ (trajectory-entropy)
"""


# %%
def free_energy(x, y, T=50):
    return -rp.Chain.from_weights(x, y, T).log_partition() / T


step = 1e-6  # a small change in ln x
slope = (free_energy(x * np.exp(step), y) - free_energy(x, y)) / step
print(f"slope of the free energy: {slope:.4f}")
check("it is minus p", slope, -p_long, tolerance=1e-5)

with_memory = -free_energy(x, y) - p_long * np.log(x) - q_long * np.log(y)
coin = -p_long * np.log(p_long) - (1 - p_long) * np.log(1 - p_long)
print(f"entropy per day: {with_memory:.3f} with memory, {coin:.3f} for a coin")

# %% [markdown]
r"""
The pair and the coin are both linked on a fifth of the days. But the pair has less entropy: knowing
that its links persist leaves us less uncertain about its history.

## Fitting one pair

To *fit* the model is to find the factors under which its averages equal the observed ones. As
chapter 1 showed, those are also the factors that make the data most likely.

Here is a case that we can fit by hand. We watch 157 pairs, all alike, for two days.

| History | 00 | 10 | 01 | 11 |
|---|---|---|---|---|
| Pairs that have it | 100 | 4 | 4 | 49 |
| Its weight | $1$ | $x$ | $x$ | $x^2 y^2$ |

On a ring of two days, 11 persists twice: from day 1 to day 2, and back again. The weights must be
in the same proportions as the counts, so $x = 4/100$ and $(xy)^2 = 49/100$. That gives $xy = 0.7$,
and $y = 17.5$.

For a longer history we ask the computer to solve $p = n/T$ and $q(1) = m/T$. It searches over the
logarithms of the factors, so that the factors stay positive. Here are persons 2 and 3 again.
"""

# %%
net = mit.net
a = net.to_array()
T = len(net)
n = a.sum(axis=0)  # n[i, j]: the pair's linked days
m = (a * np.roll(a, -1, axis=0)).sum(axis=0)  # m[i, j]: its persisting days


def mismatch(logs):
    p, q = p_and_q(np.exp(logs[0]), np.exp(logs[1]), T)
    return [p - n[2, 3] / T, q - m[2, 3] / T]


pair_x, pair_y = np.exp(fsolve(mismatch, x0=[-2.5, 2.5]))
print(f"x = {pair_x:.4f}, y = {pair_y:.2f}")
p, q = p_and_q(pair_x, pair_y, T)
check("the model gives back both counts", [T * p, T * q], [n[2, 3], m[2, 3]], 1e-4)

# %% [markdown]
r"""
This is the top of the contours in chapter 3, which we found there roughly, on a grid.

## Maximum likelihood for a network

In H2 a pair's factors are $x_i x_j$ and $y_i y_j$. The pairs are independent, so their
log-likelihoods add up:

$$
\begin{aligned}
\mathcal L = \sum_{i<j} \big[\, & n_{ij} \ln (x_i x_j) \\
& + m_{ij} \ln (y_i y_j) - \ln Z_{ij} \,\big].
\end{aligned}
$$ (fit)

At the top of $\mathcal L$, every person's expected degree and expected persisting degree equal the
observed ones. These are the paper's Eqs. (A66) and (A68). We let a general optimiser climb to the
top, for a group of twenty people so that it does not take long.
"""

# %%
group = followed.circle(net)  # persons 2, 77 and 74, then 17 of the busiest
i, j = np.triu_indices(20, k=1)  # two arrays that list each pair once
linked = n[group[i], group[j]]
persisting = m[group[i], group[j]]


def log_likelihood(logs):
    person_log_x, person_log_y = logs[:20], logs[20:]
    log_x = person_log_x[i] + person_log_x[j]  # one entry for each pair
    log_y = person_log_y[i] + person_log_y[j]
    log_Z = rp.Chain(log_x, log_y, T).log_partition()  # it expects ln x and ln y
    return np.sum(linked * log_x + persisting * log_y - log_Z)


guess = np.repeat([-1.0, 1.0], 20)
top = minimize(lambda logs: -log_likelihood(logs) / T, x0=guess)

small = rp.TemporalNetwork.from_array(a[:, group][:, :, group])
packaged = rp.fit(small, "H2").log_likelihood
print(f"ours {log_likelihood(top.x):,.2f}, the package's {packaged:,.2f}")
check("both reach the same top", log_likelihood(top.x), packaged, tolerance=0.01)

# %% [markdown]
r"""
The package uses Newton's method, which takes a few milliseconds for the whole network. Here are our
three people, with all their partners.
"""

# %%
fit = rp.fit(net, "H2")
logs = fit.node_parameters()
table = pd.DataFrame(
    {
        "own x": np.exp(logs["log_x"]),
        "own y": np.exp(logs["log_y"]),
        "degree": diagnostics.degree(net),
        "model's degree": fit.expected_degree(),
        "persisting degree": diagnostics.persisting_degree(net),
        "model's persisting degree": fit.expected_persisting_degree(),
    }
)
table = table.loc[[2, 77, 74]].rename_axis("person")

# %% tags=["figure"]
show_table(table, mit.caption("H2, fitted to the whole year."), "{:.2f}")
assert table["own x"][77] > table["own x"][2]
assert table["own y"][77] < table["own y"][2]
assert table["own x"].idxmin() == 74

# %% [markdown]
r"""
The model meets both constraints, and it tells the two busy people apart. Person 77 has the larger
$x_i$, and *starts* more links. Person 2 has the larger $y_i$, and *keeps* them longer. Their
degrees are nearly the same, so the configuration model would have called them alike. (Close
friendships also raise $y_i$, so it need not be memory, as [chapter 11](11_friendship.py) shows.)

Some people have no links in a stretch of time, and then their best $x_i$ is exactly 0. Others have
links that never persist, and their best $y_i$ is 0. The package shows the logarithms of these as
`-inf`.

## The expected autocovariance

The fit was told only about lags 0 and 1. Every longer lag is a prediction, which can fail. So we
lay the model's autocovariance, $\sum_j [\,q_{ij}(\tau) - p_{ij}^2\,]$, over the observed one. For a
fair comparison, both now take luck from H2's probabilities, so the observed values differ a little
from chapter 2's.
"""

# %%
for lag in [1, 2, 7]:
    seen = diagnostics.autocovariance(net, lag, baseline=fit)
    predicted = fit.expected_autocovariance(lag)
    print(f"person 2, lag {lag}: {seen[2]:.2f}, model {predicted[2]:.2f}")

# %% tags=["figure"]
curves = recorded.read("followed")
mit.figure(
    figures.model_over_data,
    followed.autocovariances(net),
    curves,
    "The observed autocovariance and that of H2, each divided by its value at lag 0. "
    "In the last three panels the model is fitted to 22 days alone, from 15 November.",
    alt="The model's curves match at lags 0 and 1 and fall to zero within a week. The "
    "observed ones stay higher, and peak at multiples of seven days.",
)
busy = curves.query("node != 74 and lag >= 3")
left_over = (busy["observed"] - busy["expected"]).groupby(busy["period"])
assert left_over.mean().min() > 0 and left_over.min()["all"] > 0

# %% [markdown]
r"""
The model matches lags 0 and 1, as it must, and then forgets within a week. The two busy people do
not. Their links a week apart are still alike, even when we fit only three weeks. From lag 2 on, the
model falls too fast, and misses both the weekly peaks and the lasting part.

## The bias of simpler models

The paper's reason for H2 is that simpler models give *biased* answers: errors which, unlike noise,
would not shrink if we watched for longer. We look for them in a very long synthetic network, where
we plant each person's factors and then try to recover them.
"""

# %%
planted_x = rng.uniform(0.1, 0.2, size=40)
planted_y = rng.uniform(1, 4.5, size=40)
planted = rp.Ensemble.from_weights(planted_x, planted_y, n_snapshots=1000)
synthetic = planted.sample(rng)

errors = {}
for model in ["H2", "H2nm"]:
    logs = rp.fit(synthetic, model).node_parameters()
    fitted_x = np.exp(logs["log_x"])
    errors[model] = np.mean(np.abs(fitted_x / planted_x - 1))
    print(f"{model} is wrong about x by {errors[model]:.0%} on average")

check("ignoring memory at least doubles that", errors["H2nm"] > 2 * errors["H2"])

# %% tags=["figure"]
right, without_memory, shared = (
    np.exp(rp.fit(synthetic, name).node_parameters())
    for name in ("H2", "H2nm", "H3")
)
figure, axes = plt.subplots(1, 2, figsize=(7.5, 3))
panels = [("x", planted_x, "H2nm", without_memory), ("y", planted_y, "H3", shared)]
for ax, (name, truth, rival, wrong) in zip(axes, panels, strict=True):
    ax.axline((truth.mean(),) * 2, slope=1, color=plots.GREY, lw=1)
    ax.plot(truth, right[f"log_{name}"], "o", color=plots.COLOURS["H2"], label="H2")
    ax.plot(
        truth, wrong[f"log_{name}"], "^", color=plots.COLOURS[rival], label=rival
    )
    ax.set(xlabel=f"planted ${name}_i$", ylabel=f"fitted ${name}_i$")
    ax.legend(loc="upper left")
show(
    figure,
    "Recovering the factors of 40 synthetic people from 1,000 days. A perfect fit "
    "would lie on the grey lines. H3's one y belongs to a pair, so we draw its square root.",
    alt="H2 follows the diagonal in both panels. H2nm mostly overestimates x, and H3 "
    "gives everyone the same y.",
)

# %% [markdown]
r"""
H2 recovers both factors. H2nm has no memory, so it must explain every link by $x$, and it mistakes
a person whose links last for one who starts many. H3 has memory, but gives everyone the same.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="weights_needed"
r"""
**with a pencil**

Show that $\tilde p = 1/2$ whenever $xy = 1$. Which $x$ and $y$ then give $r = 0.8$? Put them in a
list, `weights_needed`, each to within 1%.
"""

# %% [markdown] tags=["solution"]
r"""
With $xy = 1$ the eigenvalues are $1 \pm \sqrt x$, and {eq}`two-numbers` gives $\tilde p = 1/2$.
Their ratio is 0.8 when $\sqrt x = 1/9$.
"""

# %% tags=["solution"]
weights_needed = [1 / 81, 81]

# %% tags=["self-check"]
exercises.check("weights_needed", weights_needed)

# %% [markdown] tags=["exercise"] answer="three_links(x, y, T, first, second)"
r"""
**in code**

Three links cut the ring into three paths. Write `three_links(x, y, T, first, second)`, the
probability that a pair is linked on a given day, and `first` days later, and `second` days later.
Both lags count from the given day, and `0 < first < second < T`. It should be right to six digits.
"""

# %% [markdown] tags=["solution"]
r"""
The three paths have `first`, `second - first` and `T - second` steps, and each leads from a link to
a link.
"""


# %% tags=["solution"]
def three_links(x, y, T, first, second):
    M = np.array([[x * y, np.sqrt(x)], [np.sqrt(x), 1]])
    weight = 1
    for steps in [first, second - first, T - second]:
        weight *= np.linalg.matrix_power(M, steps)[0, 0]
    return weight / np.trace(np.linalg.matrix_power(M, T))


# %% tags=["self-check"]
exercises.check("three_links", three_links)

# %% [markdown] tags=["exercise"] answer="apparent"
r"""
**to explore**

A large network has no memory at all. A fifth of its pairs, chosen at random, are friends, who are
linked with probability 0.5 on each day. The other pairs have 0.02. H2 is fitted to a long stretch
of it. Predict the correlation $r$ that H2 reports, to within 10%, and call it `apparent`. How could
you tell this from real memory?
"""

# %% [markdown] tags=["solution"]
r"""
Everyone has about the same degree, so H2 treats all pairs alike. It matches $p$ to the mean of the
pairs' probabilities, and $q(1)$ to the mean of their squares. By {eq}`limit`, the correlation is
then $(q - p^2)/(p - p^2)$. Unlike memory, the correlation measured in this data is the same at
every lag, and survives shuffling. [Chapter 11](11_friendship.py) is about this trap.
"""

# %% tags=["solution"]
levels = np.array([0.5, 0.02, 0.02, 0.02, 0.02])
mean_p, mean_q = np.mean(levels), np.mean(levels**2)
apparent = (mean_q - mean_p**2) / (mean_p - mean_p**2)
print(f"{apparent:.2f}")

# %% tags=["self-check"]
exercises.check("apparent", apparent)
