# %% [markdown]
r"""
# How sure, and how general?

*Goes beyond Figures 4 and 5 of the paper, and its single data set.*

The paper gives each person a relaxation time, from as few as nine days. **How far can those numbers
be trusted, and does the story hold in another place?**

You will put intervals on the estimates, test them where the truth is known, and run the whole
method on an office building.
"""

# %% tags=["parameters"]
n_snapshots = 22
seed = 0

# %% tags=["setup"]
import json

import matplotlib.pyplot as plt
import numpy as np

import replication as rp
from replication import plots
from replication.notebook import check, check_answer, show, show_table, start
from replication.paper import recorded
from replication.paper.beyond import uncertainty

start(globals())
rng = np.random.default_rng(seed)

# %% [markdown]
r"""
We plant H2 in a synthetic network of the MIT network's size, for as long as the paper's longest
period.
"""

# %%
planted = uncertainty.planted(n_snapshots)
fit = rp.fit(planted.sample(rng), "H2")
intervals = rp.confidence_intervals(fit, level=0.95)

# %% tags=["figure"]
times = (
    intervals.loc["mean_time"]
    .assign(true=planted.node_relaxation()["mean_time"])
    .sort_values("true")
)
figure, ax = plt.subplots(figsize=(7.5, 2.9))
rank = np.arange(len(times))
ax.vlines(rank, times["low"], times["high"], color=plots.COLOURS["H2"], alpha=0.4)
ax.plot(
    rank,
    times["estimate"],
    "o",
    ms=3,
    color=plots.COLOURS["H2"],
    label="estimate, with 95% interval",
)
ax.plot(rank, times["true"], color=plots.INK, label="planted")
ax.set(xlabel="nodes, in order of planted time", ylabel="mean relaxation time")
ax.legend(loc="upper left")
show(
    figure,
    f"Each node's mean relaxation time, from {n_snapshots} synthetic snapshots.",
    alt="Estimates scatter around a rising line of planted values. The intervals are about as "
    "wide as the whole range "
    "of those values.",
)

# %% [markdown]
r"""
In this example the estimates have {{ times["estimate"].var() / times["true"].var():.1f }} times the
variance of the truth. Noise spreads even synthetic nodes that are exactly alike:
"""

# %%
alike = rp.fit(rp.Ensemble.from_weights(np.full(80, 0.1), 4.5, n_snapshots).sample(rng), "H2")
quartiles = alike.node_relaxation()["mean_eigenvalue"].quantile([0.25, 0.75])
real = recorded.read("node_eigenvalues").query("active and period == 'T2'")["mean"]

# %% [markdown]
r"""
Their mean eigenvalues have an interquartile range of {{ np.ptp(quartiles):.2f }}, where the real
period T2 has {{ np.ptp(real.quantile([0.25, 0.75])):.2f }}. So a histogram like the paper's Figure
4 overstates how much people differ.

## Where the intervals come from

In [chapter 1](01_maximum_entropy.py), the curvature of the log-likelihood was the covariance matrix
of the constrained counts. That matrix is the *Fisher information* $I$. A small error $\delta C$ in
the counts moves the estimates $\theta = (\ln x, \ln y)$ by $I^{-1} \delta C$, so

$$ \operatorname{Cov}(\hat\theta) \approx I^{-1}
\operatorname{Cov}(C)\, I^{-1} = I^{-1}. $$ (fisher)

A 95% interval is the estimate plus or minus 1.96 standard errors. A function of the parameters with
gradient $g$, such as the logarithm of a relaxation time, has variance $g^\top I^{-1} g$. We check
this against the *parametric bootstrap*: draw from the fit, refit, and look at the spread.
"""

# %%
refits = [rp.fit(fit.sample(rng), "H2") for _ in range(200)]
draws = np.array(
    [
        [*each.node_parameters().to_numpy().T, np.log(each.node_relaxation()["mean_time"])]
        for each in refits
    ]
)
ends = [
    intervals.loc["log_x"],
    intervals.loc["log_y"],
    np.log(intervals.loc["mean_time", ["low", "high"]]),
]
errors = np.array([(each["high"] - each["low"]) / (2 * 1.96) for each in ends])
spread = np.subtract(*np.quantile(draws, [0.841, 0.159], axis=0)) / 2
check("the standard errors match the bootstrap", np.median(errors / spread, axis=1), 1, 0.1)

# %% [markdown]
r"""
The argument fails at the edge of the parameter space, where $y_i = 0$ or links never change. The
package marks such an estimate as `boundary`, and gives it no interval.

## Do they cover?

A recorded study repeats the experiment 200 times at each length, in two ways. A *ring* is drawn
from the model exactly. A *cut* is a stretch of a longer history, as a real segment is, so its last
day does not lead back to its first.
"""

# %% tags=["figure"]
study = recorded.read("coverage").set_index(["drawn", "quantity", "length"]).sort_index()
coverage = study["coverage"].where(study["on_boundary"] < 0.5).unstack().loc[["ring", "cut"]]
show_table(
    coverage,
    "Synthetic: how often a 95% interval holds the truth, by number of snapshots. Blank: "
    "mostly on the boundary.",
    "{:.1%}",
)
check("on rings, coverage is within 92 to 98%", coverage.loc["ring"].fillna(0.95), 0.95, 0.03)
check("on cuts too, from 50 snapshots", coverage.loc["cut"][[50, 232]], 0.95, 0.03)

figure, ax = plt.subplots(figsize=(7.5, 2.7))
ratio = study["median_ratio"]["cut"]
ax.axhline(1, color=plots.GREY, lw=1)
ax.plot(ratio["max_time"], "s-", color=plots.RED, label="a node's longest time")
ax.plot(ratio["mean_time"], "o-", color=plots.COLOURS["H2"], label="a node's mean time")
ax.set(xscale="log", xlabel="snapshots in the segment", ylabel="median estimate / truth")
ax.set_xticks(uncertainty.LENGTHS, uncertainty.LENGTHS)
ax.minorticks_off()
ax.legend()
show(
    figure,
    "The bias of relaxation times in synthetic segments cut from a longer history.",
    alt="Mean times are too short and longest times too long. Both approach the truth as the "
    "segment grows.",
)

# %% [markdown]
r"""
When the model is exactly true, the intervals keep their promise. On short cuts they do not, because
the ring's one false step has no memory and dilutes the rest. In our planted network, which
remembers longer than the real one, the sizes are these. From nine days, the length of T1, a mean
time is {{ 1 - ratio["mean_time", 9]:.0% }} too short, and from five days
{{ 1 - ratio["mean_time", 5]:.0% }}. The paper's longest time errs the other way, since the largest
of many noisy numbers is too large. All of this assumes independent pairs. People meet in groups, so
on real data the intervals are probably too narrow.

## Another place

The [workplace contacts](../book/data.md) record face-to-face meetings of 217 people over two weeks.
We take one-hour windows, and make the calls that any user would.
"""

# %%
stored = recorded.read("workplace_models")
aic = stored.query("window == '1h' and count_silent").set_index("model")
try:
    office = rp.datasets.workplace(window="1h")
except rp.datasets.MissingDataError:
    origin = "**The workplace file was not available, so this page shows its recorded results.**"
else:
    origin = "The hourly AICs below were just recomputed from the real data; the rest is recorded."
    ours = [[rp.fit(office, m).aic, rp.find_breaks(office, m, n_jobs=2).aic] for m in aic.index]
    check("this run agrees with the record", ours, aic[["no_breaks", "cost"]], 0.01)

# %% [markdown]
r"""
{{ origin }}
"""

# %% tags=["figure"]
hours, cuts = recorded.read("workplace_hours"), aic["breaks"].map(json.loads)
figure, axes = plt.subplots(2, sharex=True, sharey=True, figsize=(7.5, 3.2))
for ax, model in zip(axes, ["H2", "H3"], strict=True):
    ax.bar(hours["hour"] / 24, hours["links"], width=1 / 24, align="edge", color=plots.INK)
    ax.vlines(
        hours["hour"][cuts[model]] / 24, 0, hours["links"].max(), color=plots.COLOURS[model], lw=1
    )
    ax.set(ylabel="links", title=f"{model}: {len(cuts[model])} breaks")
axes[1].set_xlabel("days from the start of the study")
show(
    figure,
    "Links per hour in the workplace, with the breaks of the paper's search.",
    alt="Ten bursts of activity, one per working day. The breaks mostly separate days from nights.",
)
table = stored.query("count_silent").pivot(
    index="model", columns="window", values=["no_breaks", "cost"]
)
table = table.rename(columns={"no_breaks": "no breaks", "cost": "own breaks"}).swaplevel(axis=1)[
    ["1h", "1D"]
]
show_table(table, "The AIC on the workplace contacts, in windows of an hour and of a day.", least=0)
check("H2 wins without breaks and H3 with them, in both", table.idxmin() == ["H2", "H3"] * 2)
free = stored.query("not count_silent").pivot(index="model", columns="window", values="cost")
check("H3 also wins when silent nodes are free", free.idxmin() == "H3")

# %% [markdown]
r"""
The pattern is that of the MIT data. Memory beats no memory. The breaks follow the clock, here
nights as well as weekends. H2 is ahead of H3 until each finds its own breaks, and then H3 wins.
Within H2's segments, the typical relaxation time is
{{ 60 * hours.query("links > 0")["median_time"].median():.0f }} minutes. That is less than one
window, as it was at MIT, so it says as much about the window as about the people.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="diluted"
r"""
**pencil**

A stretch of $T = 5$ snapshots is cut from a long chain with $\mu = 0.3$, and closed into a ring.
Taking its two ends as independent, find the `diluted` correlation at lag 1.
"""

# %% [markdown] tags=["solution"]
r"""
Four of the five steps have correlation $\mu$, and the false one has none. So $\mu$ shrinks by the
factor $(T - 1)/T$.
"""

# %% tags=["solution"]
diluted = 0.3 * 4 / 5

# %% tags=["self-check"]
a = rng.random((5, 400_000)) < 0.5
for t in range(1, 5):
    a[t] = np.where(rng.random(400_000) < 0.3, a[t - 1], a[t])
check_answer(diluted, np.corrcoef(a.ravel(), np.roll(a, 1, axis=0).ravel())[0, 1], 0.05)

# %% [markdown] tags=["exercise"] answer="days_needed"
r"""
**code**

From `intervals`, predict the `days_needed` for the median node's interval for $\ln y_i$ to be 0.2
wide, to within 25%.
"""

# %% [markdown] tags=["solution"]
r"""
Information grows in proportion to $T$, so widths shrink as $1/\sqrt T$. No regime of the MIT
network lasts nearly so long.
"""

# %% tags=["solution"]
width = (intervals["high"] - intervals["low"])["log_y"].median()
days_needed = n_snapshots * (width / 0.2) ** 2
print(round(days_needed))

# %% tags=["self-check"]
long = rp.confidence_intervals(rp.fit(uncertainty.planted(1000).sample(rng))).loc["log_y"]
check_answer(days_needed, 1000 * ((long["high"] - long["low"]).median() / 0.2) ** 2, 0.25)

# %% [markdown] tags=["exercise"] answer="real_share"
r"""
**open-ended**

Without looking at the planted values, estimate the `real_share` of the variance of the fitted
$\ln y_i$ that is not noise, to within 25%. What would you need before doing the same for the
paper's Figure 4?
"""

# %% [markdown] tags=["solution"]
r"""
The noise adds its mean squared standard error to the true variance, so subtract it. On real data
you would have to deal with the nodes on the boundary, and with standard errors that are too small
because pairs are not independent. Splitting a period into two halves and comparing their estimates
needs fewer assumptions.
"""

# %% tags=["solution"]
real_share = (
    1 - np.nanmean(errors[1] ** 2) / intervals.loc["log_y"].query("not boundary")["estimate"].var()
)
print(f"{real_share:.2f}")

# %% tags=["self-check"]
fitted = intervals.loc["log_y"].query("not boundary")["estimate"]
check_answer(real_share, np.log(uncertainty.weights()[1]).var() / fitted.var(), 0.25)
