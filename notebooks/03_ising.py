# %% [markdown]
r"""
# A model with memory: the Ising mapping

Here are twelve pairs, three times over. In every panel a pair has the same chance, one half, of
being linked on any given day. What differs is how one day depends on the day before, and the models
of the last chapter cannot describe that. It is set by a number $y$, which rewards links that last.
(We also adjusted the factor $x$ that each link earns, to keep the chance at one half.)
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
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

start(globals())
rng = np.random.default_rng(seed)
mit = Story()

# %% tags=["figure"]
figure, axes = plt.subplots(1, 3, figsize=(7.5, 2.1))
moods = {0.02: "links flicker", 1: "no memory", 100: "links last"}
for ax, (memory, mood) in zip(axes, moods.items(), strict=True):
    model = rp.Ensemble.from_weights(np.full(13, memory**-0.5), memory**0.5, 50)
    plots.histories(ax, model.sample(rng).to_array()[:, 0, 1:].T)
    ax.set(title=f"y = {memory}: {mood}", xlabel="day")
show(
    figure,
    "Synthetic histories from the model of this chapter, filled where linked.",
    alt="With small y links alternate like a chessboard, with y of 1 they are random, "
    "and with large y they form long runs.",
)

# %% [markdown]
r"""
This chapter builds the model that drew them. The model is easy to write down, but its partition
function $Z$ is a sum over every possible history, and a year has more histories than anyone could
list. **How can that sum be done exactly?** The answer is a single $2 \times 2$ matrix, the
**transfer matrix**. The paper finds it by mapping each pair's history onto the one-dimensional
**Ising model** of physics, in its Section IV B and Appendices A 2 and A 3.

{{ mit.notice }}

## One more constraint: persisting links

So far we have constrained the number of links, and each link has multiplied a trajectory's weight
by a factor $x$. Now we also constrain the number of links that persist for one day. By the recipe
of [chapter 1](01_maximum_entropy.py), a new constraint brings a new factor. We call it $y$.

Each constraint is still a sum of counts, one for each pair. So the pairs are still independent,
and we can study one pair alone. Write its history as $a_1, \dots, a_T$. Let $n$ be the number of
days on which it is linked, and $m$ the number of those that are followed by another linked day, on
the ring. Then

$$ P(a_1, \dots, a_T) = \frac{x^n y^m}{Z}. $$ (pair)

**Each link multiplies the weight by $x$, and each link that persists multiplies it by a further
$y$.** If $y > 1$, histories with long runs are favoured. If $y = 1$, there is no memory. We call
$x$ and $y$ the pair's two *factors*. (The package, which takes them in `from_weights`, calls them
weights too.)

The paper writes the same model with multipliers $\alpha$ and $\beta$, in its Eqs. (29) and (31), so
that $x = e^{-(\alpha_i + \alpha_j)/T}$ and $y = e^{-\beta_{ij}/T}$. The paper divides by $T$
because it constrains averages over the days, where we count totals.
"""

# %% tags=["figure"]
week = [1, 1, 0, 1, 0, 0, 1]
lasting = np.multiply(week, np.roll(week, -1))
figure, ax = plt.subplots(figsize=(7.5, 2.7))
diagrams.ring(
    ax,
    week,
    steps=["$y$" if step else "" for step in lasting],
    colours=[plots.RED if step else plots.GREY for step in lasting],
)
words = (
    "4 linked days,\nso $n = 4$\n\n2 orange steps,\nso $m = 2$\n\nweight $x^4 y^2$"
)
ax.text(2.1, 0, words, va="center")
ax.set_xlim(-1.8, 3.7)
show(
    figure,
    "The history 1 1 0 1 0 0 1 as a ring, read clockwise. The step from day 7 back to "
    "day 1 counts like any other.",
    alt="Seven days on a circle. Four are linked, and two steps join linked days.",
)

# %% [markdown]
r"""
Before we calculate anything, get a feeling for the two factors. The figure shows one history that
the model draws, and two ways to describe it, which chapters 4 and 5 will derive.
"""

# %% tags=["figure"]
live("pair")

# %% [markdown]
r"""
The correlation does not rise with $y$ for ever. For a small $x$ it peaks near $xy = 1$, where the
pair is linked on half of the days, and both its runs of links and its gaps are long. Beyond that
the pair is nearly always linked, even just after a gap, so today says less and less about tomorrow.

## The partition function, by hand

A ring of three days has eight histories, and we can list them. As an example we take $x = 0.04$ and
$y = 17.5$, for no better reason than that they keep the arithmetic short. Then $xy = 0.7$.

| Histories | $n$ | $m$ | Weight of each | Its value |
|---|---|---|---|---|
| 000 | 0 | 0 | $1$ | 1 |
| 100, 010, 001 | 1 | 0 | $x$ | 0.04 |
| 110, 011, 101 | 2 | 1 | $x^2 y$ | 0.028 |
| 111 | 3 | 3 | $x^3 y^3$ | 0.343 |

In 101 the link of day 3 persists into day 1. Adding all eight weights gives

$$
\begin{aligned}
Z &= 1 + 3x + 3x^2 y + x^3 y^3 \\
&= 1 + 0.12 + 0.084 + 0.343 \\
&= 1.547.
\end{aligned}
$$

A computer can do the same for somewhat longer rings.
"""


# %%
def weight(history, x, y):
    n = np.sum(history)
    m = np.sum(history * np.roll(history, -1))
    return x**n * y**m


def Z_by_listing(x, y, T):
    total = 0
    for history in product([0, 1], repeat=T):  # every history of T days
        total += weight(np.array(history), x, y)
    return total


x, y = 0.04, 17.5
print(f"3 days:  Z = {Z_by_listing(x, y, 3):.6f}")
print(f"10 days: Z = {Z_by_listing(x, y, 10):.6f}")

# %% [markdown]
r"""
But each further day doubles the work, and the 232 days of the MIT data have about $10^{70}$
histories. We need a better way.

## The transfer matrix

**First, give the weight to the steps.** A *step* leads from one day to the next. Every day has one
step into it and one step out of it. So we split a linked day's factor $x$ into two halves,
$\sqrt x \cdot \sqrt x$, and give one to each step. A step between two linked days gets both days'
halves, and the factor $y$ too. A day's *state* is 1 if it is linked and 0 if not. We write $M_{ab}$
for the weight of a step from state $a$ to state $b$, and arrange the four cases as a matrix:

$$
M = \begin{pmatrix} M_{11} & M_{10} \\ M_{01} & M_{00} \end{pmatrix}
= \begin{pmatrix} xy & \sqrt x \\ \sqrt x & 1 \end{pmatrix}.
$$ (transfer)

This is the *transfer matrix*. Rows are today, and columns are tomorrow. **Throughout the book, as
in the paper, "linked" comes first.** The subscripts are states, not row numbers, so in NumPy
$M_{11}$ is `M[0, 0]`.

The weight of a history is now the product of its steps. For example, 110 has the steps $1 \to 1$,
$1 \to 0$ and $0 \to 1$, and

$$ M_{11} M_{10} M_{01} = xy \cdot \sqrt x \cdot \sqrt x = x^2 y, $$

as in the table.

**Second, sum over one day.** Suppose that the pair is linked on days 1 and 3. On day 2 it was
either linked or not. So the two steps from day 1 to day 3 have the total weight

$$
\begin{aligned}
&M_{11} M_{11} + M_{10} M_{01} \\
&\quad = 0.7 \cdot 0.7 + 0.2 \cdot 0.2 = 0.53.
\end{aligned}
$$

Look at the shape of that sum. It is the first row of $M$ times the first column of $M$, and so it
is the top-left entry of the matrix product $M^2$. The same holds for the other states of days 1 and
3. Summing over a day in between is exactly what matrix multiplication does:

$$
M^2 = \begin{pmatrix} 0.53 & 0.34 \\ 0.34 & 1.04 \end{pmatrix}.
$$

**Third, do it again.** Multiplying by $M$ once more adds a third step, and sums over day 3. So
$(M^3)_{ab}$ is the total weight of all ways to go from state $a$ to state $b$ in three steps:

$$
M^3 = \begin{pmatrix} 0.439 & 0.446 \\ 0.446 & 1.108 \end{pmatrix}.
$$

**Last, close the ring.** On a ring of three days, the third step leads back to day 1. So we must
end in the state that we started from. The histories that start linked weigh $(M^3)_{11} = 0.439$ in
all, and those that start unlinked weigh $(M^3)_{00} = 1.108$. Together they make 1.547, which is
the $Z$ that we found by listing.

The sum of the diagonal of a matrix is its *trace*, written $\operatorname{Tr}$. Nothing in the
argument depended on having three days, so for any $T$

$$ Z = \operatorname{Tr} M^T. $$ (trace)

Here $M^T$ means $M$ to the power $T$, and not its transpose. This is the paper's Eq. (A24).
"""


# %%
def transfer_matrix(x, y):
    return np.array([[x * y, np.sqrt(x)], [np.sqrt(x), 1]])


M = transfer_matrix(x, y)
print("M cubed:")
print(M @ M @ M)

Z = np.trace(np.linalg.matrix_power(M, 10))
print(f"10 days: Z = {Z:.6f}")
check(
    "the trace equals the sum over all 1,024 histories", Z, Z_by_listing(x, y, 10)
)

# %% [markdown]
r"""
## The transfer matrix's eigenvalues

We can avoid even the matrix power. The trace of a matrix is the sum of its eigenvalues. And if $M$
has the eigenvalues $\lambda_+$ and $\lambda_-$, then $M^T$ has $\lambda_+^T$ and $\lambda_-^T$. So

$$ Z = \lambda_+^T + \lambda_-^T. $$ (powers)

The eigenvalues solve $(xy - \lambda)(1 - \lambda) - x = 0$. This is a quadratic equation, whose
larger and smaller roots are

$$ \lambda_\pm = \frac{1 + xy \pm \sqrt{(1 - xy)^2 + 4x}}{2}. $$ (eigenvalues)

In our example the square root is $\sqrt{0.09 + 0.16} = 0.5$, so $\lambda_+ = 1.1$ and
$\lambda_- = 0.6$. For three days that gives $1.331 + 0.216 = 1.547$ once more.

On a long ring $Z$ can be too large for the computer, so we work with its logarithm. Taking out the
larger power, $\ln Z = T \ln \lambda_+ + \ln(1 + r^T)$, where $r = \lambda_- / \lambda_+$.
"""


# %%
def log_Z(x, y, T):
    root = np.sqrt((1 - x * y) ** 2 + 4 * x)
    larger = (1 + x * y + root) / 2
    smaller = (1 + x * y - root) / 2
    return T * np.log(larger) + np.log(1 + (smaller / larger) ** T)


print(f"10 days:  Z = {np.exp(log_Z(x, y, 10)):.6f}")
print(f"232 days: ln Z = {log_Z(x, y, 232):.6f}")

chain = rp.Chain.from_weights(x, y, 232)  # the package's name for one pair's model
check("the package agrees", chain.log_partition(), log_Z(x, y, 232))

# %% [markdown]
r"""
## The likelihood of a real pair

Now we can ask how probable a real history is. By {eq}`pair`, its log-likelihood is
$n \ln x + m \ln y - \ln Z$. We take persons 2 and 3, and try a grid of values for $x$ and $y$.
"""

# %%
history = mit.net.to_array()[:, 2, 3]
T = len(history)
n = history.sum()
m = np.sum(history * np.roll(history, -1))
print(f"linked on n = {n} of {T} days, of which m = {m} persist")

xs, ys = np.meshgrid(np.geomspace(0.003, 5, 400), np.geomspace(0.5, 150, 400))
log_likelihood = n * np.log(xs) + m * np.log(ys) - log_Z(xs, ys, T)
best = log_likelihood.argmax()
print(f"the best of the grid: x = {xs.flat[best]:.3f}, y = {ys.flat[best]:.1f}")

# %% tags=["figure"]
figure, (top, ax) = plt.subplots(2, height_ratios=[1, 8], figsize=(7.5, 3.9))
plots.histories(top, history)
top.set(xlabel="day", ylabel="")
below = log_likelihood.max() - log_likelihood
ax.set(xscale="log", yscale="log", xlabel="x", ylabel="y")
lines = ax.contour(xs, ys, below, [2, 10, 30, 100], colors=plots.BLUE, linewidths=1)
ax.clabel(lines, fmt="%g", fontsize=8)
ax.plot(xs.flat[best], ys.flat[best], "o", color=plots.RED, ms=6, label="best")
ax.axhline(1, color=plots.INK, ls="--", lw=1, label="no memory")

ax.xaxis.set_major_formatter("{x:g}")
ax.yaxis.set_major_formatter("{x:g}")
ax.legend(loc="upper right")
show(
    figure,
    mit.caption(
        "The history of persons 2 and 3, and how well each x and y explain it. The "
        "numbers on the contours say how far the log-likelihood is below its best."
    ),
    alt="Long thin contours around one best point, well above the line of no memory.",
)
without = n * np.log(n / T) + (T - n) * np.log(1 - n / T)

# %% [markdown]
r"""
The best $y$ is far above 1. The best that a model without memory can do, on the dashed line, has a
log-likelihood that is lower by {{ log_likelihood.max() - without:.0f }}. That is a
large gap, since each unit is a factor of $e$ in probability. (Holidays and weekends also raise $y$,
so this does not yet prove memory.) The contours are slanted because $x$ and $y$ can partly stand in
for each other: both make links more common.

## The Ising mapping

Physicists have known this model for a century, and the paper solves it in their language. You will
not need that language later, but you need it to read the paper.

Picture each day as a small magnet, or *spin*, that points up if the pair is linked and down if it
is not. In numbers, $\sigma_t = +1$ or $-1$, so that $a_t = (1 + \sigma_t)/2$.
"""

# %% tags=["figure"]
figure, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.9))
diagrams.ring(left, week)
agree = np.equal(week, np.roll(week, -1))
diagrams.ring(
    right,
    week,
    steps=["$+1$" if step else "$-1$" for step in agree],
    colours=[plots.BLUE if step else plots.GREY for step in agree],
    spins=True,
)
left.set_title("links")
right.set_title("spins")
show(
    figure,
    "One history, as links and as spins. The number on a step is the product of its "
    "two spins, which is +1 if they agree and -1 if they do not.",
    alt="Two rings of seven days. Ones become up arrows, and zeros down arrows.",
)

# %% [markdown]
r"""
Substitute the spins into the two counts, $n = \sum_t a_t$ and $m = \sum_t a_t a_{t+1}$:

$$
\begin{aligned}
n &= \tfrac12 \textstyle\sum_t (1 + \sigma_t), \\
m &= \tfrac14 \textstyle\sum_t (1 + \sigma_t + \sigma_{t+1} + \sigma_t \sigma_{t+1}).
\end{aligned}
$$

On a ring, $\sum_t \sigma_{t+1}$ is the same sum as $\sum_t \sigma_t$. So the logarithm of the
weight, $n \ln x + m \ln y$, is a constant plus

$$
\begin{gathered}
B \sum_t \sigma_t + J \sum_t \sigma_t \sigma_{t+1}, \\
B = \tfrac12 \ln(xy), \quad J = \tfrac14 \ln y.
\end{gathered}
$$ (ising)

The constant multiplies every weight alike, so it cancels from the probabilities. What remains is
the one-dimensional **Ising model** {cite:p}`baxter`, and these are the paper's Eqs. (37) and (38).
The *field* $B$ pushes every spin up or down, and the *coupling* $J$ rewards neighbours that agree.
"""

# %%
B = np.log(x * y) / 2
J = np.log(y) / 4

ratios = []
for history in product([0, 1], repeat=3):
    spins = 2 * np.array(history) - 1
    as_spins = np.exp(B * spins.sum() + J * np.sum(spins * np.roll(spins, -1)))
    ratios.append(as_spins / weight(np.array(history), x, y))

print("spin weight / link weight:", np.round(ratios, 2))
check("the ratio is the same for all eight histories", ratios, ratios[0], 1e-9)

# %% [markdown]
r"""
The paper's transfer matrix $V$, in its Eq. (A23), is our $M$ times the constant $e^{J - B}$, and
its eigenvalues are ours times the same constant. We keep to $M$, because real networks have people
whose links never persist. For them $y = 0$, where $M$ is well behaved but $B$ and $J$ are infinite.

## From one pair to a network: H1, H2 and H3

In a network each pair has factors $x_{ij}$ and $y_{ij}$. All three of the paper's models with
memory constrain each person's degree, so $x_{ij} = x_i x_j$. They differ in how much they are told
about persistence.

| Model | Memory belongs to | So $y_{ij}$ is | Parameters |
|---|---|---|---|
| H1 | each pair | free for each pair | $N + N(N-1)/2$ |
| H2 | each person | $y_i y_j$ | $2N$ |
| H3 | the whole network | the same for all pairs | $N + 1$ |

**H2 is the paper's main model, the one with "node-specific memory".** Besides the degrees, it is
told each person's persisting degree. A persisting link counts for both of its people, so it earns a
factor from each. Besides the degrees, H3 is told only the average persisting degree, and H1 is told
how often each pair's link persists. Note that H1 is not H1nm with memory added: it gives each pair
its own $y$, but not its own $x$.

Which should we believe? The likelihood alone cannot say. With the right parameters, H1 gives
exactly the same probabilities as H2. In the same way H2 contains H3, and H3 contains H2nm. So the
model with more parameters always fits at least as well, even when its extra parameters describe
nothing but noise.

The *Akaike information criterion* {cite:p}`akaike` corrects for this. For a model with $K$
parameters whose best log-likelihood is $\mathcal L$, it is

$$ \text{AIC} = 2K - 2\mathcal L. $$ (aic)

It estimates how badly the fitted model would describe fresh data, so **the least AIC wins**. A
parameter earns its place only if it raises the log-likelihood by more than 1. Only differences in
AIC mean anything, and a difference of less than about 10 is not decisive.

We try it where we know the answer. We choose, or *plant*, an $x_i$ and a $y_i$ for each of 40
synthetic people, and draw 200 days from H2. The package calls such a model of a whole network an
`Ensemble`. The [next chapter](04_closed_forms.py) shows what `rp.fit` does inside.
"""

# %%
planted_x = rng.uniform(0.15, 0.3, size=40)
planted_y = rng.uniform(1, 3, size=40)
planted = rp.Ensemble.from_weights(planted_x, planted_y, n_snapshots=200)
synthetic = planted.sample(rng)

table = pd.DataFrame(columns=["parameters", "log-likelihood", "AIC"], dtype=float)
for model in ["H2nm", "H3", "H2", "H1"]:
    fit = rp.fit(synthetic, model)
    aic = 2 * fit.n_parameters - 2 * fit.log_likelihood
    table.loc[model] = [fit.n_parameters, fit.log_likelihood, aic]

show_table(table, "Four models, fitted to one synthetic network drawn from H2.")
check("H1 has the highest likelihood", table["log-likelihood"].idxmax() == "H1")
check("H2 has the least AIC", table["AIC"].idxmin() == "H2")

# %% [markdown]
r"""
H1 fits best, but not by enough to pay for its parameters, and the AIC picks the model that made the
data. This is how the paper decides whether memory belongs to pairs, to people or to the network.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="Z_4"
r"""
**with a pencil**

List the histories on a ring of four days, and write $Z$ as a polynomial in $x$ and $y$. Find its
exact value at $x = 1/2$ and $y = 4$, and call that `Z_4`.
"""

# %% [markdown] tags=["solution"]
r"""
Of the six histories with two links, four have them side by side and two have them opposite. Three
links always form one run, with two persisting. So

$$
\begin{aligned}
Z = {} & 1 + 4x + 4x^2 y + 2x^2 \\
& + 4x^3 y^2 + x^4 y^4.
\end{aligned}
$$
"""

# %% tags=["solution"]
Z_4 = 1 + 2 + 4 + 0.5 + 8 + 16

# %% tags=["self-check"]
exercises.check("Z_4", Z_4)

# %% [markdown] tags=["exercise"] answer="Z_open(x, y, T)"
r"""
**in code**

Real time is not a ring. Write `Z_open(x, y, T)`, the sum of the weights $x^n y^m$ when there is no
step from the last day back to the first. It must be right to six digits for $T$ up to 60, so use
the transfer matrix and do not list the histories.
"""

# %% [markdown] tags=["solution"]
r"""
There are now $T - 1$ steps, and the first and last days may be in any states. Each of those two
days has only one step, so if it is linked it is still owed a factor $\sqrt x$.
"""


# %% tags=["solution"]
def Z_open(x, y, T):
    owed = np.array([np.sqrt(x), 1])
    steps = np.linalg.matrix_power(transfer_matrix(x, y), T - 1)
    return owed @ steps @ owed


# %% tags=["self-check"]
exercises.check("Z_open", Z_open)

# %% [markdown] tags=["exercise"] answer="count"
r"""
**to explore**

How many histories on a ring of 30 days have no persisting link at all? Find the exact `count`
without listing them. By what factor does it grow with each further day, and where have you met that
number before?
"""

# %% [markdown] tags=["solution"]
r"""
With $x = 1$ and $y = 0$, each such history has weight 1 (since $y^0 = 1$, even at $y = 0$), and
every other has weight 0. So the count is $Z$. It grows by the factor $\lambda_+ = (1 + \sqrt 5)/2$,
the golden ratio.
"""

# %% tags=["solution"]
count = np.trace(np.linalg.matrix_power(transfer_matrix(1, 0), 30))
print(f"{count:,.0f}")

# %% tags=["self-check"]
exercises.check("count", count)
