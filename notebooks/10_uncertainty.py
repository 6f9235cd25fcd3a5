# %% [markdown]
r"""
# Standard errors and confidence intervals

The paper gives each person a memory of their own, from as few as nine days. To see what can go
wrong, we make a synthetic network in which all 80 people are *exactly alike*, watch it for three
weeks, and fit H2.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
from replication_extras import exercises, plots
from replication_extras.notebook import Story, check, show, show_table, start
from replication_extras.paper import recorded
from replication_extras.paper.beyond import designs

start(globals())
rng = np.random.default_rng(seed)
mit = Story()

# %% tags=["figure"]
alike = rp.Ensemble.from_weights(np.full(80, 0.1), 4.5, 22)
fitted = rp.fit(alike.sample(rng), "H2").node_relaxation()["mean_eigenvalue"]
real = mit.recorded["node_eigenvalues"].query("active and period == 'T2'")["mean"]
figure, axes = plt.subplots(1, 2, sharex=True, sharey=True, figsize=(7.5, 2.5))
panels = {
    "synthetic, identical people": fitted,
    "public MIT data (recorded), T2": real,
}
for ax, (title, values) in zip(axes, panels.items(), strict=True):
    ax.hist(values, np.arange(-0.05, 0.55, 0.025), color=plots.COLOURS["H2"])
    ax.set(title=title, xlabel="fitted mean eigenvalue")
truth = alike.node_relaxation()["mean_eigenvalue"][0]
axes[0].axvline(truth, color=plots.RED, label="everyone's\ntrue value")
axes[0].set_ylabel("people")
axes[0].legend(loc="upper right")
show(
    figure,
    "Identical people, and the period T2 of chapter 7's Figure 4 without its "
    "silent people.",
    alt="Both histograms are wide, although the synthetic people share one true value.",
)

# %% [markdown]
r"""
The fitted values spread out through noise alone, with a standard deviation of
{{ fitted.std():.2f }}. The real ones have {{ real.std():.2f }}, so a good part of their spread
could be noise too. A histogram like the paper's Figure 4 cannot by itself show that people differ.
**How far can a fitted value be trusted?** This chapter puts error bars on the estimates, and tests
them.

{{ mit.notice }}

## One coin: the Fisher information

A pair without memory is linked on $n = 20$ of $T = 100$ days. Its best $x$ is the observed odds of
a link, $20/80$, so $\ln x = -1.39$. Another hundred days would have given another estimate. The
standard deviation of the estimate over such repeats is its **standard error**.

We can find it without repeating anything. The count $n$ has the variance $Tp(1 - p) = 16$, so it is
typically off by 4. How far does that move the estimate? A fit chooses $\ln x$ so that the expected
count equals the observed one. The expected count is $Tx/(1 + x)$, and its slope with respect to
$\ln x$ is $Tp(1 - p)$, which is 16 again. So an error of 4 in the count moves $\ln x$ by
$4/16 = 0.25$.

That the slope equals the variance is no accident. [Chapter 4](04_closed_forms.py) showed that the
derivative of $\ln Z$ with respect to $\ln x$ is $\langle n \rangle$. That average is a sum of $n$
times a weight, divided by $Z$. Differentiating once more brings down another $n$ from the weight,
and a $-\langle n \rangle$ from the division by $Z$. So the slope of $\langle n \rangle$ is
$\langle n^2 \rangle - \langle n \rangle^2$, which is the variance, in every model of this book.
This second derivative of $\ln Z$ is called the **Fisher information**, $I$. An error of $\sqrt I$
in the count, divided by the slope $I$, gives

$$ \text{standard error} = \frac{1}{\sqrt I}. $$ (fisher)

With enough data the estimates follow a bell curve, and then lie within 1.96 standard errors of the
truth 95% of the time. So we report the estimate plus or minus 1.96 standard errors, here from
$-1.88$ to $-0.90$. This is a 95% **confidence interval**. Of many intervals made in this way, 95%
should contain the truth.
"""

# %%
n = rng.binomial(100, 0.2, size=10_000)  # 10,000 synthetic repeats
estimates = np.log(n / (100 - n))
errors = 1 / np.sqrt(n * (1 - n / 100))  # each repeat uses its own fitted p

contains_truth = np.abs(estimates - np.log(20 / 80)) < 1.96 * errors
print(f"the estimates have a standard deviation of {estimates.std():.3f}")
print(f"{contains_truth.mean():.1%} of the intervals contain the truth")
check("that is close to 95%", contains_truth.mean(), 0.95, tolerance=0.02)

# %% [markdown]
r"""
## One pair with memory

The coin's squared standard error, $1/16$, can also be written $1/20 + 1/80$, with one term for
each count. That form carries over to memory. In [chapter 5](05_stochastic_matrices.py) a pair made
12 steps from link to link, 8 from link to none, 8 from none to link, and 72 from none to none. We
saw there that a link today multiplies the odds of a link tomorrow by $y$. So
$y = (12/8)/(8/72) = 13.5$. Its logarithm is a difference of two estimates like the coin's, and
their variances add:

$$ \sqrt{\tfrac{1}{12} + \tfrac18 + \tfrac18 + \tfrac{1}{72}} = 0.589. $$

That is the standard error of $\ln y = 2.603$, whose 95% interval then runs from 1.448 to 3.758.
Taking exponentials gives the interval for $y$ itself, from 4.3 to 43, which is lopsided around
13.5. A hundred days of one pair say little about its memory.

The general recipe gives the same number. With several parameters, the information $I$ is the matrix
of all second derivatives of $\ln Z$. Its *inverse*, the matrix that undoes a multiplication by
$I$, takes the place of $1/I$, and has the squared standard errors on its diagonal. The code finds
each second derivative as the difference between two slopes.
"""


# %%
def information(log_Z, logs, step=1e-3):
    """The second derivatives of ln Z, from small steps in each two parameters."""
    steps = step * np.eye(len(logs))
    matrix = np.zeros((len(logs), len(logs)))
    for row, u in enumerate(steps):
        for column, v in enumerate(steps):
            together = log_Z(logs + u + v) + log_Z(logs - u - v)
            opposed = log_Z(logs + u - v) + log_Z(logs - u + v)
            matrix[row, column] = (together - opposed) / (4 * step**2)
    return matrix


def one_pair(logs):
    return rp.Chain(logs[0], logs[1], 100).log_partition()


# By the box at the end of chapter 5, a pair stays unlinked with the chance
# 1 / larger, and linked with x y / larger, where `larger` is the larger eigenvalue.
larger, y = 80 / 72, 13.5
x = 12 / 20 * larger / y
best = np.log([x, y])
variances = np.linalg.inv(information(one_pair, best)).diagonal()
print(f"the standard error of ln y is {np.sqrt(variances[1]):.2f}")
check("it matches the sum by hand", variances[1], 1 / 12 + 2 / 8 + 1 / 72, 1e-4)

# %% [markdown]
r"""
## A network

Nothing changes for a network, except that $\ln Z$ is a sum over pairs and the matrix is larger. We
do it for five synthetic people, and compare with `rp.confidence_intervals`.
"""

# %%
planted = rp.Ensemble.from_weights(np.full(5, 0.3), 2.5, n_snapshots=300)
fit = rp.fit(planted.sample(rng), "H2")
i, j = np.triu_indices(5, k=1)


def five_people(logs):
    log_x, log_y = logs[:5], logs[5:]
    pairs = rp.Chain(log_x[i] + log_x[j], log_y[i] + log_y[j], 300)
    return pairs.log_partition().sum()


logs = fit.node_parameters()
best = np.concatenate([logs["log_x"], logs["log_y"]])
variances = np.linalg.inv(information(five_people, best)).diagonal()
low = logs["log_y"] - 1.96 * np.sqrt(variances[5:])

packaged = rp.confidence_intervals(fit).loc["log_y"]
print("our lower ends for ln y:", low.to_numpy().round(3))
print("the package's:          ", packaged["low"].to_numpy().round(3))
check("they agree", low, packaged["low"], tolerance=1e-3)

# %% [markdown]
r"""
The package also gives intervals for relaxation times, by working out how far each moves when the
parameters move. Here are our three people in the period T2.
"""

# %%
november = rp.fit(mit.net[61:83], "H2")
times = rp.confidence_intervals(november).loc["mean_time"]
times = times.loc[[2, 77, 74], ["estimate", "low", "high"]].rename_axis("person")

# %% tags=["figure"]
caption = mit.caption("Mean relaxation times in days, with 95% intervals.")
show_table(times, caption, "{:.2f}")
apart = ""
if times["low"][2] > times["high"][77] and times["low"][77] > times["high"][74]:
    apart = (
        "They do not overlap. So if the model is true, noise alone does not explain "
        "the differences between these three people. (We did pick them because they "
        "differ, which flatters the comparison.)"
    )

# %% [markdown]
r"""
These intervals are made for the logarithm too, so they are lopsided. {{ apart }}

Formula {eq}`fisher` fails for an estimate at the edge of what is possible, such as $y_i = 0$ for
someone whose links never persist. The package marks those in a column `boundary`, and gives them no
interval.

## Coverage and bias

The share of intervals that contain the truth is their **coverage**, and it should be 95%. A
recorded study measured it on 200 synthetic networks of 96 people, at each of several lengths. It
drew them in two ways. A *ring* comes from the model exactly. A *stretch* is cut out of a longer
history, as a real segment is, so that its last day does not lead back to its first.
"""

# %% tags=["figure"]
study = pd.concat(map(recorded.read, ["coverage", "coverage_of_shortest_ring"]))
study = study.set_index(["drawn", "quantity", "length"]).sort_index()
coverage = (
    study["coverage"]
    .where(study["on_boundary"] < 0.5)
    .unstack(["drawn", "quantity"])
)
names = {"cut": "stretch", "log_y": "ln y", "mean_time": "mean time"}
shown = [
    (drawn, name) for drawn in ("ring", "cut") for name in ("log_y", "mean_time")
]
show_table(
    coverage[shown]
    .rename(index="{} days".format, columns=names)
    .rename_axis(index=None, columns=[None, None]),
    "The coverage of 95% intervals, on synthetic networks.",
    "{:.0%}",
)
assert (coverage[shown[:2]] - 0.95).abs().max(axis=None) <= 0.03
assert (coverage["ring"].loc[5:] - 0.95).abs().max(axis=None) <= 0.03
assert (coverage["cut"].loc[50:] - 0.95).abs().max(axis=None) <= 0.03

figure, ax = plt.subplots(figsize=(7.5, 2.7))
ratio = study["median_ratio"]["cut"]
ax.axhline(1, color=plots.GREY, lw=1)
ax.plot(ratio["max_time"], "s-", color=plots.RED, label="a person's longest time")
ax.plot(
    ratio["mean_time"], "o-", color=plots.COLOURS["H2"], label="their mean time"
)
ax.set(
    xscale="log", xlabel="days in the stretch", ylabel="typical estimate / truth"
)
ax.set_xticks(designs.LENGTHS, designs.LENGTHS)
ax.minorticks_off()
ax.legend()
show(
    figure,
    "The bias of relaxation times, in synthetic stretches cut from a longer history.",
    alt="Mean times are too short and longest times too long. Both approach the truth "
    "as the stretch grows.",
)

# %% [markdown]
r"""
On rings the coverage is right. (The exception, which the table leaves out, is a person's longest
time on a ring of three days. Those intervals are too wide, and cover
{{ coverage["ring", "max_time"][3]:.1% }} of the time.) On short stretches it is too low: for
$\ln y$ the coverage falls to {{ coverage["cut", "log_y"].min():.0% }}. (With three days the
intervals for the mean time are so wide that they cover anyway.) The ring's false step, from the
last day back to the first, has no memory, and so it dilutes the real steps. With nine days, the
length of T1, the mean time in this study is {{ 1 - ratio["mean_time", 9]:.0% }} too short. The
longest time errs the other way, because the largest of many noisy numbers tends to be too large.

All of this assumes that the model is true. Real people meet in groups, so their pairs are not
independent, and the real uncertainty is probably larger. And an error bar measures only noise. If
the model takes friendship for memory, it will give a narrow interval around a wrong answer.
[Chapter 11](11_friendship.py) deals with that.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="diluted"
r"""
**with a pencil**

A stretch of five days is cut from a long chain with $\mu = 0.3$, and closed into a ring. Treating
its first and last days as independent, find the `diluted` correlation at lag 1, to two decimals.
"""

# %% [markdown] tags=["solution"]
r"""
Four of the five steps have the correlation $\mu$, and the false one has none.
"""

# %% tags=["solution"]
diluted = 0.3 * 4 / 5

# %% tags=["self-check"]
exercises.check("diluted", diluted)

# %% [markdown] tags=["exercise"] answer="y_interval(history)"
r"""
**in code**

Write `y_interval(history)`, which takes one pair's array of zeros and ones, on a ring, and returns
the two ends of the 95% interval for $y$, to within 1%. You may assume that all four kinds of step
occur.
"""


# %% tags=["solution"]
def y_interval(history):
    tomorrow = np.roll(history, -1)
    stayed = np.sum(history * tomorrow)
    ended = np.sum(history) - stayed  # on a ring, as many links appear
    neither = len(history) - stayed - 2 * ended
    y = stayed * neither / ended**2
    error = np.sqrt(1 / stayed + 2 / ended + 1 / neither)
    return [y * np.exp(-1.96 * error), y * np.exp(1.96 * error)]


# %% tags=["self-check"]
exercises.check("y_interval", y_interval)

# %% [markdown] tags=["exercise"] answer="real_share(estimates, errors)"
r"""
**to explore**

You have an array of many people's estimates, and a second array with their standard errors. Write
`real_share(estimates, errors)`, which estimates the share of the variance between people that is
not noise, to within 2%. Try it on the `log_y` of identical synthetic people, whose standard errors
are `(high - low) / 3.92`. Leave out anyone marked `boundary`. What could mislead it on real data?
"""

# %% [markdown] tags=["solution"]
r"""
Noise adds its mean squared standard error to the true variance, so we subtract that. For identical
people the result should be near 0, and noise may make it negative. On real data the standard errors
are too small, which makes people look more different than they are. It is safer to split the data
into two halves, and ask whether the halves agree about who has more memory.
"""


# %% tags=["solution"]
def real_share(estimates, errors):
    return 1 - np.mean(errors**2) / np.var(estimates)


# %% tags=["self-check"]
exercises.check("real_share", real_share)
