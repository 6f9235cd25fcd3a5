# %% [markdown]
r"""
# Problem set 2: solving the model

*After chapters 3 and 4. It has 20 points.*

In the model with memory, one pair's history has the probability

$$ P = \frac{x^n y^m}{Z}. $$

Here $n$ counts the days on which the pair is linked, and $m$ the linked days that are followed by
another. The $T$ days form a ring, so the first follows the last. $Z$ is the sum of $x^n y^m$ over
all $2^T$ histories, which makes the probabilities add up to 1.

You will compute $Z$ without listing the histories, get predictions out of it, and then go the other
way: from an observed history back to $x$ and $y$. You will also design a pair that fools the fit.
"""

# %%
import json
from math import isclose
from pathlib import Path

import numpy as np

import replication as rp

mine = json.loads(Path("2_chain.json").read_text())
my_x, my_y, my_T = mine["x"], mine["y"], mine["T"]
history = np.array(mine["history"])
net = rp.TemporalNetwork.from_links(**mine["network"])
print(f"The numbers of {mine['student']}: my_x = {my_x}, my_y = {my_y}, my_T = {my_T}")

# %% [markdown]
r"""
## 1. Three days, by hand

List the eight histories on a ring of three days, with $n$ and $m$ for each, and add up their
weights. Take care with the history that is linked on the first and the third day.

**Set `linked_days`** to a list of four probabilities: that the pair is linked on exactly 0, 1, 2
and 3 of the days, for `my_x` and `my_y`.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
totals = np.array([1, 3 * my_x, 3 * my_x**2 * my_y, (my_x * my_y) ** 3])
linked_days = totals / totals.sum()
# END SOLUTION

# %% tags=["visible"] points=0
assert len(linked_days) == 4, "Give one probability for each of 0, 1, 2 and 3."
assert isclose(sum(linked_days), 1, rel_tol=1e-3), "The four should add up to 1."

# %% tags=["hidden"] points=2
assert np.allclose(linked_days, key["linked_days"], rtol=1e-3), (
    "On a ring of three, any two days are adjacent."
)

# %% [markdown]
r"""
## 2. Ten thousand days, not all alike

Chapter 3 replaces the sum over histories by a power of the *transfer matrix*. That needs all days
to be alike, but real pairs meet less at weekends. So let us go beyond the book, and give each day
$t$ a weight $x_t$ of its own. A history's weight is now $y^m$ times the product of the $x_t$ of its
linked days.

The chapter's idea still works. Give each day a $2 \times 2$ matrix $M_t$, whose row is the pair's
state on that day and whose column is its state on the next. Choose the entries so that a history's
weight is a product of one entry from each matrix. The sum over all histories on the ring is then

$$ Z = \operatorname{Tr}(M_1 M_2 \cdots M_T). $$

**Write `log_partition(xs, y)`**, which returns $\ln Z$ for an array `xs` with one weight for each
day. It must work for 10,000 days, where $Z$ is too large for a computer's numbers. So divide the
product by some number after each day, and keep the logarithm of what you took out.
"""


# %% tags=["answer"]
def log_partition(xs, y):
    # BEGIN SOLUTION
    product, taken_out = np.eye(2), 0.0
    for x in xs:
        product = product @ [[1, 1], [x, x * y]]
        taken_out += np.log(product.max())
        product /= product.max()
    return taken_out + np.log(np.trace(product))
    # END SOLUTION


# %% tags=["visible"] points=1
assert isclose(log_partition(np.array([0.5, 1.0, 3.0]), 1), np.log(1.5 * 2 * 4)), (
    "With y = 1 the days are independent, and Z is the product of the 1 + x."
)
assert isclose(log_partition(np.array([1.0, 2.0, 3.0]), 2), np.log(1 + 6 + 22 + 48)), (
    "List the eight histories, as in question 1. Did you take the trace?"
)

# %% tags=["hidden"] points=1
xs, all_histories = np.array([0.2, 1.5, 0.7, 3, 0.1]), np.array(list(np.ndindex(*[2] * 5)))
m = np.sum(all_histories * np.roll(all_histories, 1, axis=1), axis=1)
for y in (0.1, 6.0):
    Z = np.sum(np.prod(xs**all_histories, axis=1) * y**m)
    assert isclose(log_partition(xs, y), np.log(Z), rel_tol=1e-7), f"Wrong for {y=}."
right = rp.Chain.from_weights(0.3, 5, 10_000).log_partition()
assert isclose(log_partition(np.full(10_000, 0.3), 5), right, rel_tol=1e-7), (
    "Wrong for 10,000 days that are all alike."
)

# %% [markdown]
r"""
## 3. Predictions from $Z$

Multiply every $x_t$ by $e^h$, and a history's weight is multiplied by $e^{hn}$. So the slope of
$\ln Z$ with respect to $h$ is the mean of $n$. In the same way, its slope with respect to $\ln y$
is the mean of $m$. Divide each by the number of days:

$$ p = \frac{\langle n \rangle}{T}, \qquad q = \frac{\langle m \rangle}{T}. $$

$p$ is the probability of a link on a day picked at random, and $q$ that of a link on both that day
and the next.

**Write `predictions(xs, y)`**, which returns `p, q` to five significant digits. To measure a slope,
take a small step such as $h = 10^{-5}$ in each direction, and divide the change in $\ln Z$ by $2h$.

Your own pair is watched for `my_T` days, starting on a Monday. Its weight is `my_x` on a working
day, and a quarter of that on Saturdays and Sundays. Its memory is `my_y`. **Set `weekly_p` and
`weekly_q`** to its $p$ and $q$.
"""


# %% tags=["answer"]
def predictions(xs, y):
    # BEGIN SOLUTION
    h = 1e-5
    up, down = np.exp(h), np.exp(-h)
    n = (log_partition(xs * up, y) - log_partition(xs * down, y)) / (2 * h)
    m = (log_partition(xs, y * up) - log_partition(xs, y * down)) / (2 * h)
    return n / len(xs), m / len(xs)
    # END SOLUTION


# %% tags=["answer"]
# BEGIN SOLUTION
weekend = np.arange(my_T) % 7 >= 5
weekly_p, weekly_q = predictions(np.where(weekend, my_x / 4, my_x), my_y)
# END SOLUTION

# %% tags=["visible"] points=1
p, q = predictions(np.array([0.25, 1.0, 0.25, 1.0]), 1)
assert isclose(p, 0.35, rel_tol=1e-4), "With y = 1, the days have 0.2 and 0.5. Divide by T."
assert isclose(q, 0.1, rel_tol=1e-4), "With y = 1 the days are independent: 0.2 times 0.5."

# %% tags=["hidden"] points=1
xs, all_histories = np.array([0.1, 2, 0.4, 0.9]), np.array(list(np.ndindex(*[2] * 4)))
n = all_histories.sum(axis=1)
m = np.sum(all_histories * np.roll(all_histories, 1, axis=1), axis=1)
for y in (0.3, 12.0):
    weight = np.prod(xs**all_histories, axis=1) * y**m
    right = np.average([n / 4, m / 4], axis=1, weights=weight)
    assert np.allclose(predictions(xs, y), right, rtol=1e-4), f"Wrong for {y=}."

# %% tags=["hidden"] points=1
for name, value in [("weekly_p", weekly_p), ("weekly_q", weekly_q)]:
    assert isclose(value, key[name], rel_tol=1e-3), (
        f"{name} is not the value for your pair."
    )

# %% [markdown]
r"""
## 4. From a history back to the weights

Fitting goes the other way: we observe $p$ and $q$, and look for the $x$ and $y$ that predict them.
From here on the days are all alike again, with one $x$. For a long history you can then fit with a
pencil. Write $P_{ab}$ for the probability that a pair in state $a$ today is in state $b$ tomorrow,
with 1 for linked. Then

$$ y = \frac{P_{11} P_{00}}{P_{10} P_{01}}, \qquad x = \frac{P_{01} P_{10}}{P_{00}^2}. $$

The second formula compares the history 0, 1, 0 with 0, 0, 0, which has one link less. Your part is
to express the four $P_{ab}$ through $p$ and $q$. For a start, $P_{11} = q/p$. Links must appear as
often as they vanish, and each happens on a share $p - q$ of the days.

**Write `weights(p, q)`**, which returns `x, y`. The array `history` holds a few thousand days of
another synthetic pair. Measure its $p$ and $q$, on the ring, and **set `x_fitted` and `y_fitted`**.
"""


# %% tags=["answer"]
def weights(p, q):
    # BEGIN SOLUTION
    vanish, appear = (p - q) / p, (p - q) / (1 - p)
    return appear * vanish / (1 - appear) ** 2, (1 - vanish) * (1 - appear) / (
        vanish * appear
    )
    # END SOLUTION


# %% tags=["answer"]
# BEGIN SOLUTION
x_fitted, y_fitted = weights(history.mean(), np.mean(history * np.roll(history, -1)))
# END SOLUTION

# %% tags=["visible"] points=1
x, y = weights(0.2, 0.04)
assert isclose(y, 1, rel_tol=1e-4), "If q is p², there is no memory, and y is 1."
assert isclose(x, 0.25, rel_tol=1e-4), "With no memory, x is p / (1 - p)."
assert weights(0.2, 0.1)[1] > 1, "If q is above p², links last, and y is above 1."

# %% tags=["hidden"] points=1
for x, y in [(0.05, 15), (2, 0.4)]:
    pair = rp.Chain.from_weights(x, y)
    found_x, found_y = weights(float(pair.link_probability()), float(pair.persistence()))
    assert isclose(found_x, x, rel_tol=1e-4), f"x is wrong for a pair with {x=}, {y=}."
    assert isclose(found_y, y, rel_tol=1e-4), f"y is wrong for a pair with {x=}, {y=}."

# %% tags=["hidden"] points=1
assert isclose(x_fitted, key["x_fitted"], rel_tol=1e-3), (
    "x_fitted is not that of your history."
)
assert isclose(y_fitted, key["y_fitted"], rel_tol=1e-3), (
    "y_fitted is not that of your history."
)

# %% [markdown]
r"""
**In three or four sentences:** a colleague ignores memory, and fits $x = p/(1 - p)$ to your
`history`. Compare their $x$ with yours, and explain the direction of the difference. Name one thing
that their model still predicts rightly, and one that it gets wrong.

*Rubric: 1 point for the two values, 1 for the explanation, and 1 for the two predictions.*
"""

# %% [markdown] tags=["written"] points=3
r"""
The colleague's $x$ is the larger, usually by a factor of three to fifteen. With $y > 1$ a link is
rewarded for lasting as well as for being there, so a small $x$ is enough to give the observed share
of linked days. Without $y$, $x$ has to do all of that work. Their model gets $p$ right, since it
was fitted to it, but predicts $q = p^2$, which is too low: its links come in too many runs that are
too short.
"""

# %% [markdown]
r"""
## 5. Design a pair that fakes your memory

Your `weights` believes that all days are alike. Show what that belief can cost. Invent a pair with
no memory at all: on each day of a ring of 100, it is linked by a fresh toss of a coin. You may
choose each day's coin.

**Set `chances`** to the 100 probabilities, so that the pair's expected $p$ and $q$ are those of
your `history`, each to within 1%. A long look at this pair would then give your `x_fitted` and
`y_fitted`, although its true $y$ is 1.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# One busy season and one quiet one. The gap between them sets q, and leaves p alone.
p_seen, q_seen = history.mean(), np.mean(history * np.roll(history, -1))
busy = np.arange(100) < 100 * p_seen
season = busy - busy.mean()
gap = np.sqrt((q_seen - p_seen**2) / np.mean(season * np.roll(season, -1)))
chances = p_seen + gap * season
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(chances) == (100,), "Give one probability for each of 100 days."
assert min(chances) >= 0 and max(chances) <= 1, "A probability lies between 0 and 1."
for name, designed, seen in [
    ("p", np.mean(chances), history.mean()),
    ("q", np.mean(chances * np.roll(chances, 1)), np.mean(history * np.roll(history, 1))),
]:
    assert isclose(designed, seen, rel_tol=0.01), (
        f"Your pair's {name} is {designed:.4f}, and your history's is {seen:.4f}."
    )

# %% tags=["hidden"] points=2
c = np.asarray(chances, dtype=float)
assert c.shape == (100,) and c.min() >= 0 and c.max() <= 1, (
    "These are not 100 probabilities."
)
assert isclose(c.mean(), key["p_seen"], rel_tol=0.01), "p is not that of your history."
assert isclose(np.mean(c * np.roll(c, 1)), key["q_seen"], rel_tol=0.01), (
    "q is not that of your history. Two days' coins are independent."
)

# %% [markdown]
r"""
## 6. Does everyone need a memory of their own?

`net` is a synthetic network of 25 people. It was drawn either from H3, where all share one $y$, or
from H2, where each person has their own. The model H2nm has no memory.

A model with more parameters fits better even when they only follow noise. The AIC charges for them:
it is twice the number of parameters, less twice the log-likelihood, and lower is better.
`rp.fit(net, "H3")` returns a fit with the attributes `n_parameters`, `log_likelihood` and `aic`.

**Set `gain_of_memory`** to the amount by which the AIC falls from H2nm to H3, **and
`gain_of_nodes`** to the amount by which it falls from H3 to H2. A rise counts as negative.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
aic = {model: rp.fit(net, model).aic for model in ["H2nm", "H3", "H2"]}
gain_of_memory = aic["H2nm"] - aic["H3"]
gain_of_nodes = aic["H3"] - aic["H2"]
# END SOLUTION

# %% tags=["visible"] points=0
assert gain_of_memory > 0, "This network has memory, so H3 should have the lower AIC."
assert gain_of_nodes >= -48, "H2 has only 24 more parameters, and never fits worse."

# %% tags=["hidden"] points=2
for name, value in [("gain_of_memory", gain_of_memory), ("gain_of_nodes", gain_of_nodes)]:
    assert isclose(value, key[name], rel_tol=1e-3, abs_tol=0.01), f"{name} is not yours."

# %% [markdown]
r"""
**In three or four sentences:** which model do you think your network came from, and how sure are
you? It helps to know that if H3 is true, twice the log-likelihood that H2 gains has a mean of
about 24, one for each extra parameter, and a standard deviation of about 7. Why would comparing
the log-likelihoods alone be useless?

*Rubric: 1 point for a choice that follows from your numbers, 1 for setting them against chance, and
1 for the last question.*
"""

# %% [markdown] tags=["written"] points=3
r"""
A positive `gain_of_nodes` points to H2, and a negative one to H3. (The student's key has the truth,
as `drawn_from`.) If H3 is true, the gain is about $24 - 48 = -24$, give or take 7. A value near
that agrees with H3, though it cannot rule out small differences between people, and a value in the
tens or hundreds is far beyond chance. H3 is a special case of H2, so H2 never has the lower
log-likelihood, whichever is true.
"""
