# %% [markdown]
r"""
# Model selection: how firm is the winner?

In [chapter 7](07_application.py), H2 won on the authors' breaks, and H3 won when each model found
its own. That was one analysis among many that would have been just as reasonable. Here is the
winner of each of them.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns

import replication as rp
from replication_extras import exercises, plots
from replication_extras.notebook import check, show, show_table, start
from replication_extras.paper import recorded
from replication_extras.paper.beyond import designs

start(globals())
rng = np.random.default_rng(seed)

# %% tags=["figure"]
winner = designs.winners(recorded.read("choices"))
grid = winner.unstack(["penalty", "count_silent", "min_length"])
grid = grid.loc[list(designs.SERIES)]
windows = {"4h": "4 hours", "12h": "12 hours", "1D": "1 day", "2D": "2 days"}
labels = [
    f"{windows.get(series, series)}, {method}" for series, method in grid.index
]
look = {"cmap": list(plots.COLOURS.values()), "vmin": 0, "vmax": 5, "cbar": False}
figure, axes = plt.subplots(1, 4, sharey=True, figsize=(7.5, 3.5))
blocks = [
    (penalty, counted) for penalty in ("aic", "bic") for counted in (True, False)
]
for ax, (penalty, counted) in zip(axes, blocks, strict=True):
    block = grid[penalty][counted]
    codes = block.map(list(plots.COLOURS).index)
    sns.heatmap(codes, annot=block, fmt="", yticklabels=labels, lw=1, ax=ax, **look)
    title = (
        f"{penalty.upper()}, silent\npeople {'counted' if counted else 'left out'}"
    )
    ax.set(title=title, xlabel="", ylabel="")
corner = (0, labels.index("1 day, paper"))
axes[0].add_patch(plt.Rectangle(corner, 1, 1, fill=False, lw=2.5, clip_on=False))
axes[0].set_ylabel("snapshot, search")
figure.supxlabel("shortest segment, in snapshots", size="medium")
show(
    figure,
    "The best of the six models, each with its own breaks. The paper's own choices are "
    "outlined. Source: public MIT data (recorded).",
    alt="A grid in which H3 wins every cell under the BIC. Under the AIC, H2 and H3 win "
    "about half each.",
)
by_aic = winner.xs("aic", level="penalty").value_counts()
costs = recorded.read("choices").query("series == '1D' and method == 'paper'")
costs = costs.query("penalty == 'aic' and count_silent")
costs = costs.pivot(index="min_length", columns="model", values="cost")
lead = costs["H2"] - costs["H3"]
assert winner["1D", "paper", "aic", False, 3] == "H2"
assert (
    set(winner) == {"H2", "H3"}
    and (winner.xs("bic", level="penalty") == "H3").all()
)

# %% [markdown]
r"""
**Is the choice between H2 and H3 a fact about the data, or about the analyst?** We vary the
choices, test the method on networks whose model we know, and let the models compete at forecasting.
The long computations are read from their record.

## A sensitivity analysis

Each cell of the picture is one set of five choices.

- **The snapshot** may last from four hours to two days, or we may keep only the weekdays.
- **The search** may be the paper's or the optimal one. The optimal search on four-hour snapshots is
  left out, as it needs a million fits for each model.
- **The price of a parameter** may be that of the AIC, or the higher one of the BIC.
- **Silent people**, who have no link in a segment, may have their parameters counted like everyone
  else's, or left out of the count.
- **The shortest segment** may be 2, 3 or 7 snapshots.

Under the AIC, which the paper uses, **H2 wins {{ by_aic["H2"] }} cells and H3 wins
{{ by_aic["H3"] }}**. H2 does well when its parameters are penalised less, or segments are long.
Even small choices matter. With segments of at least three days, as in the authors' later code, H3's
lead falls from {{ lead[2]:,.0f }} to {{ lead[3]:,.0f }}. If silent people are also left out of the
count, H2 wins.

Under the BIC, H3 wins every cell. That is no evidence for H3, because the BIC picks H3 even when H2
is true. We can see this on the book's stand-in, a synthetic year drawn from H2 as we fitted it to
each segment of the real data. The breaks that we found in the real data are therefore the
stand-in's true breaks.
"""

# %%
synthetic = rp.datasets.stand_in()
true_breaks = np.flatnonzero(recorded.read("days")["our_break"])
observations = 96 * 95 / 2 * 232  # pairs times days

prices = pd.DataFrame(columns=["AIC", "BIC"], dtype=float)
for model in ["H2", "H3"]:
    fit = rp.fit_segments(synthetic, model, true_breaks)
    bic = np.log(observations) * fit.n_parameters - 2 * fit.log_likelihood
    prices.loc[model] = [fit.aic, bic]

show_table(
    prices, "A synthetic year drawn from H2. Bold marks the winner.", least=0
)
check(
    "the AIC picks H2 and the BIC picks H3", list(prices.idxmin()) == ["H2", "H3"]
)

# %% [markdown]
r"""
## Model recovery on synthetic data

Perhaps segments as short as ours cannot reveal that people differ, even when they do. To find out,
we fitted each of four models to the real period T2, and drew synthetic networks of several lengths
from each fit. Then we let the AIC choose among the four.
"""

# %% tags=["figure"]
by_length = recorded.read("selection_by_length").set_index(["truth", "length"])
right = {case: row[case[0]] / row.sum() for case, row in by_length.iterrows()}
right = pd.Series(right).unstack().loc[list(by_length.columns)]
show_table(
    right.rename(columns="{} days".format).rename_axis("drawn from"),
    "How often the AIC picks the true model, in 100 synthetic networks of each length.",
    "{:.0%}",
)
assert (right.loc["H1", :22] == 0).all() and right.loc["H2nm", 232] < 1
lengths = np.diff([0, *true_breaks, len(synthetic)])
years = (
    recorded.read("selection_with_breaks")
    .set_index(["truth", "seed"])
    .idxmin(axis=1)
)

# %% [markdown]
r"""
With three weeks of data, a true H2 is recognised {{ right.loc["H2", 22]:.0% }} of the time. With
three days that falls to {{ right.loc["H2", 3]:.0% }}, and with two to {{ right.loc["H2", 2]:.0% }}.
Of H2's {{ len(lengths) }} real segments, {{ (lengths <= 3).sum() }} have three days or fewer. In
such a segment, the extra parameters seldom gain as much as they cost. H1 is harder still: it is
never recognised from three weeks or less. And even with a whole year, noise sometimes makes a
network without memory look as if it had some.

We also tested the full method, search included, on whole synthetic years whose regimes are as long
as the authors'. It picked H2 in {{ (years["H2"] == "H2").sum() }} of the {{ len(years["H2"]) }}
years drawn from H2, and H3 in {{ (years["H3"] == "H3").sum() }} of the {{ len(years["H3"]) }} drawn
from H3.

So with regimes that long, the method can tell H2 from H3, provided that the data comes from one of
its models. The real data comes from none of them, since it has friendships and weekends. The
control at the end of chapter 7 showed that, on the authors' breaks, H2 can then win with no memory
at all. When each model finds its own breaks, H2 wins none of the twenty such shuffles in the
[report](../book/report.py).

## Forecasting and log loss

The AIC only *estimates* how well a model would do on new data. To measure it, we fit a model to the
last few weeks, and use its [stochastic matrices](05_stochastic_matrices.py) to give each pair a
probability of a link tomorrow.

A forecast is scored by its *log loss*: minus the logarithm of the probability that it gave to what
happened. Say that it gives a link the probability 0.6. If the link comes, the loss is
$-\ln 0.6 = 0.51$. If not, it is $-\ln 0.4 = 0.92$. We average the loss over all pairs, and lower is
better.

Someone who was silent for weeks gets a probability of zero, and their first
link would cost an infinite loss. So we *smooth* every forecast: with 28 days of history, we use
$(28 \cdot \text{forecast} + d)/29$. Here $d$ is the *density*, the share of pairs that are linked
on an average day. Here is one forecast on a synthetic network.
"""

# %%
planted = rp.Ensemble.from_weights(np.full(30, 0.2), 4, n_snapshots=29)
days = planted.sample(rng)
past = days[:28]
today, tomorrow = days.to_array()[27:]

fit = rp.fit(past, "H3")
p, q = fit.link_probability().to_numpy(), fit.persistence(1).to_numpy()
i, j = np.triu_indices(30, k=1)  # every pair, once
stay = q[i, j] / p[i, j]
appear = (p[i, j] - q[i, j]) / (1 - p[i, j])
forecast = np.where(today[i, j] == 1, stay, appear)

density = past.n_links / (28 * len(i))
forecast = (28 * forecast + density) / 29
given_to_outcome = np.where(tomorrow[i, j] == 1, forecast, 1 - forecast)
loss = -np.log(given_to_outcome).mean()

packaged = rp.log_loss(days, "H3", history=28).iloc[0]
print(f"our loss {loss:.4f}, the package's {packaged:.4f}")
check("they agree", loss, packaged, tolerance=1e-4)

# %% [markdown]
r"""
On the real data we forecast every day in this way, from histories of four lengths. As a yardstick
we add "like today". It has one probability for the pairs that are linked today and one for all the
others, and takes both from the frequencies in the history.
"""

# %% tags=["figure"]
scores = recorded.read("forecasts")
usual = scores.query("smoothing == 1")
losses = usual.pivot(index="history", columns="model", values="loss")
figure, ax = plt.subplots()
shown = ["yesterday", "H2nm", "H1nm", "H1", "H3", "H2"]
for model, marker in zip(shown, "_sxv^o", strict=True):
    colour = plots.COLOURS.get(model, plots.INK)
    name = model.replace("yesterday", "like today")
    ax.plot(losses[model], marker=marker, color=colour, label=name)
ax.set(xlabel="days of history", ylabel="log loss per pair", xticks=losses.index)
figure.legend(loc="outside right center")
show(
    figure,
    f"The mean loss over the last {len(synthetic) - max(designs.HISTORIES)} days. "
    f"H3nm is off the scale, at about {losses['H3nm'].mean():.2f}. Source: public MIT data "
    "(recorded).",
    alt="H1, H2, H3 and H1nm lie close together, well below the yardstick and H2nm.",
)
z = usual.set_index(["model", "history"]).eval("excess / error").unstack()
assert (z.loc[["yesterday", "H2nm"]] > 4).all(axis=None)
assert (z.loc["H3", [28, 56]] > 2).all() and z.loc["H3", 7] < -2
assert losses["H3"][14] < losses["H2"].min() and (z.loc["H1nm"].abs() < 2).all()
assert losses.min().idxmin() == "H1nm"
others = scores.query("history == 28").set_index(["model", "smoothing"])
others = others.eval("excess / error")
assert others["H1nm", 0.1] > 2 and others["H1nm", 10] < -2

# %% [markdown]
r"""
The models with memory clearly beat both H2nm and the yardstick. Between H2 and H3 there is little
to choose. When both get a month of history, H2's loss is lower by
{{ 1 - losses["H2"][28] / losses["H3"][28]:.1% }}. But a forecaster is free to choose the history,
and H3 with two weeks is narrowly ahead of H2 with any of the four. Its loss is
{{ losses["H3"][14]:.4f }}, against H2's best of {{ losses["H2"].min():.4f }}. **Forecasting gives
no reason to prefer H2.**

The surprise is H1nm, which has no memory at all and reaches the lowest loss of the six. Its lead
over H2 is small beside how much the gap varies from week to week. And it falls behind H2 if we
smooth less, with $(28 \cdot \text{forecast} + 0.1\,d)/28.1$. Still, once the degrees are known,
knowing who is friends with whom is worth about as much as knowing who met today. None of the six
models has both an $x$ for each pair and a memory, and [chapter 11](11_friendship.py) weighs the
two.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="bic_price"
r"""
**with a pencil**

For 96 people and 232 days, what does the BIC charge for the parameters that H2 has and H3 lacks,
when the whole year is one segment? Call it `bic_price`, to the nearest whole number.
"""

# %% [markdown] tags=["solution"]
r"""
There are 95 extra parameters. They cost about seven times as much as under the AIC.
"""

# %% tags=["solution"]
bic_price = 95 * np.log(4560 * 232)
print(f"{bic_price:.0f}")

# %% tags=["self-check"]
exercises.check("bic_price", bic_price)

# %% [markdown] tags=["exercise"] answer="chain_loss(P, today, tomorrow)"
r"""
**in code**

Write `chain_loss(P, today, tomorrow)`, the mean log loss when every pair is forecast with the same
stochastic matrix `P`, which has "linked" first. The other two arguments are arrays of zeros and
ones, with one entry for each pair. Use no smoothing, and give six digits.
"""


# %% tags=["solution"]
def chain_loss(P, today, tomorrow):
    forecast = np.where(today == 1, P[0, 0], P[1, 0])
    given_to_outcome = np.where(tomorrow == 1, forecast, 1 - forecast)
    return -np.log(given_to_outcome).mean()


# %% tags=["self-check"]
exercises.check("chain_loss", chain_loss)

# %% [markdown] tags=["exercise"] answer="value_of_memory"
r"""
**to explore**

A link stays with probability 0.6 and appears with probability 0.1, so that $p = 0.2$. By how much
is the best possible log loss lower for a forecaster who knows today than for one who does not? Find
this `value_of_memory` to within 2%. What else have we called such losses?
"""

# %% [markdown] tags=["solution"]
r"""
The best forecast is the true probability, and its mean loss is the entropy of that coin. So the two
losses are entropies per day, without and with memory, like those that [chapter
4](04_closed_forms.py) found for a slightly different pair.
"""


# %% tags=["solution"]
def coin_entropy(p):
    return -p * np.log(p) - (1 - p) * np.log(1 - p)


knowing_today = 0.2 * coin_entropy(0.6) + 0.8 * coin_entropy(0.1)
value_of_memory = coin_entropy(0.2) - knowing_today
print(f"{value_of_memory:.4f}")

# %% tags=["self-check"]
exercises.check("value_of_memory", value_of_memory)
