# %% [markdown]
r"""
# Does node-specific memory win?

*Goes beyond Table II of the paper.*

On the public MIT data, H2 wins on the authors' breaks and H3 on its own. **Which is the accident?**

You will see the winner under every reasonable choice, test the selection itself on networks whose
model is known, and let the models compete at forecasting. The long studies are recorded results.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from scipy.special import entr
from scipy.stats import chi2

import replication as rp
from replication import plots
from replication.notebook import check, check_answer, show, show_table, start
from replication.paper import recorded
from replication.paper.beyond import choices

start(globals())
rng = np.random.default_rng(seed)

# %% [markdown]
r"""
## Every reasonable choice

An analyst must pick a window, a search, a penalty and a shortest segment, and decide whether a
segment pays for the parameters of nodes that are silent in it. We ran all six models under every
combination, each with its own breaks. Only the optimal search on four-hour windows is left out, as
it needs a million fits per model.
"""

# %% tags=["figure"]
winner = choices.winners(recorded.read("choices"))
grid = winner.unstack(["penalty", "count_silent", "min_length"]).loc[list(choices.SERIES)]
figure, axes = plt.subplots(1, 4, sharey=True, figsize=(7.5, 3.4))
blocks = [(penalty, counted) for penalty in ("aic", "bic") for counted in (True, False)]
for ax, (penalty, counted) in zip(axes, blocks, strict=True):
    block = grid[penalty][counted]
    look = {
        "cmap": list(plots.COLOURS.values()),
        "vmin": 0,
        "vmax": 5,
        "cbar": False,
        "linewidths": 1,
    }
    labels = [f"{series}, {method}" for series, method in block.index]
    sns.heatmap(
        block.map(list(plots.COLOURS).index), annot=block, fmt="", yticklabels=labels, ax=ax, **look
    )
    ax.set(
        title=f"{penalty.upper()}, silent\nnodes {'counted' if counted else 'free'}",
        xlabel="",
        ylabel="",
    )
axes[0].add_patch(
    plt.Rectangle((0, labels.index("1D, paper")), 1, 1, fill=False, lw=2.5, clip_on=False)
)
axes[0].set_ylabel("window, search")
figure.supxlabel("shortest segment, in snapshots", size="medium")
show(
    figure,
    "The winning model under each choice (recorded, public MIT data). The paper's choices are "
    "outlined.",
    alt="A grid in which H3 wins every cell under BIC. Under AIC, H2 wins mostly with long "
    "segments, wide windows or "
    "free silent nodes.",
)
wins = winner.value_counts()
costs = recorded.read("choices").query("series == '1D' and method == 'paper' and penalty == 'aic'")
costs = costs.query("count_silent").pivot(index="min_length", columns="model", values="cost")
lead = costs["H2"] - costs["H3"]
check("only H2 and H3 ever win", set(winner) == {"H2", "H3"})
check("under BIC it is always H3", winner.xs("bic", level="penalty") == "H3")

# %% [markdown]
r"""
**Memory always wins, and its level depends on the analyst.** H3 takes {{ wins["H3"] }} cells and H2
{{ wins["H2"] }}. H2 does well when its extra parameters are cheap or well fed: under the AIC, with
silent nodes free, with long segments or with wide windows. The cells are not independent trials, so
the count is no vote. Small choices count too: with segments of at least three days, as in the
authors' later code, H3's lead falls from {{ lead[2]:,.0f }} to {{ lead[3]:,.0f }}.

## Would the method notice?

Perhaps segments this short cannot reveal node memory even where it exists. So we fit each model to
the real period T2, draw synthetic networks from the fit, and let the AIC choose among the four
models of Table II.
"""

# %% tags=["figure"]
by_length = recorded.read("selection_by_length").set_index(["truth", "length"])
right = pd.Series({case: row[case[0]] / row.sum() for case, row in by_length.iterrows()}).unstack()
caption = "Synthetic: how often in 100 draws the AIC picks the true model, by number of days."
lengths = np.diff(np.flatnonzero(recorded.read("days")["our_break"]), prepend=0, append=232)
show_table(right.loc[list(by_length.columns)], caption, "{:.0%}")

# %% [markdown]
r"""
With three weeks of data, node memory is found {{ right.loc["H2", 22]:.0% }} of the time. With three
days it is found {{ right.loc["H2", 3]:.0% }} of the time, and with two
{{ right.loc["H2", 2]:.0% }}; H3 takes the rest. Of H2's {{ len(lengths) }} real segments,
{{ (lengths <= 3).sum() }} are that short, though they hold only
{{ lengths[lengths <= 3].sum() / 232:.0% }} of the days. Each pays for all its parameters and can
show little for them. Pair memory needs longer still, and passes for node memory meanwhile.

The full method adds the search. We fit each model to the real data between the authors' breaks,
draw ten whole years from it, and let every model find its own breaks.
"""

# %% tags=["figure"]
years = recorded.read("selection_with_breaks").set_index(["truth", "seed"])
picked = pd.crosstab(
    years.index.get_level_values("truth"),
    years.idxmin(axis=1).to_numpy(),
    colnames=["picked"],
    rownames=["truth"],
)
show_table(picked, "Synthetic years: the model picked, when each finds its own breaks.")
check("H2 and H3 are always told apart", [picked.loc[m, m] for m in ("H2", "H3")], 10)

# %% [markdown]
r"""
So when regimes are as long as the authors' and the truth is H2, the method says H2. That it says H3
on the real data leaves two explanations. Memory may differ less between people than in these
planted networks, which inherit the noise of a fit. Or regimes may be shorter, so that H3's cheap
breaks outweigh whatever H2 gains. The grid above favours the second, since H2 comes back when
short segments are forbidden.

## Forecasting

The AIC only *estimates* how a model would do on new data. We can measure that. Fit a model to the
last few weeks, take one step with its [stochastic matrices](05_stochastic_matrices.py), and score
the forecast $\hat p_{ij}$ against the next day by its *log loss* per pair:

$$ \ell
= -\big\langle a_{ij} \ln \hat p_{ij}
+ (1 - a_{ij}) \ln (1 - \hat p_{ij}) \big\rangle. $$ (log-loss)

**Zero probabilities** need care. A node that was silent for weeks has $\hat p = 0$, and its first
link would cost infinity. So with $W$ days of history and density $\rho$, every model forecasts
$(W \hat p + \rho)/(W + 1)$, as if it had seen one more day. The baseline, "same as yesterday", has
one probability for yesterday's links and one for the other pairs, each a frequency with half a
count added to both outcomes.

On a synthetic network drawn from the model, the loss should approach the entropy of one step.
"""

# %%
planted = rp.Ensemble.from_weights(np.full(60, 0.2), 4, 260)
P, p = planted.transition_matrix(0, 1), planted.link_probability()[0][1]
floor = [p, 1 - p] @ entr(P).sum(axis=1)
losses = rp.log_loss(planted.sample(rng), "H3", history=200)
check("the true model's loss is the entropy of a step", losses.mean(), floor, 0.01)

# %% tags=["figure"]
forecasts = recorded.read("forecasts")
loss = forecasts.query("smoothing == 1").pivot(index="history", columns="model", values="loss")
figure, ax = plt.subplots()
for model, marker in zip(["yesterday", "H2nm", "H1nm", "H1", "H3", "H2"], "_sxv^o", strict=True):
    ax.plot(loss[model], marker=marker, color=plots.COLOURS.get(model, plots.INK), label=model)
ax.set(xlabel="days of history", ylabel="log loss per pair (nats)", xticks=loss.index)
figure.legend(loc="outside right center")
show(
    figure,
    "Next-day loss over the last 176 days; lower is better. H3nm is off the scale, at "
    f"{loss['H3nm'].mean():.3f} "
    "(recorded, public MIT data).",
    alt="H1, H2, H3 and H1nm lie close together, well below the baseline and H2nm.",
)
month = forecasts.query("history == 28").pivot(index="model", columns="smoothing", values="loss")
show_table(
    month.T.rename(index="{:g}".format),
    "The loss with 28 days of history, for less and more smoothing (days added).",
    "{:.4f}",
    least=1,
)
gap = forecasts.query("smoothing == 1").set_index(["model", "history"])
z = (gap["excess"] / gap["error"]).unstack()
check("H2 clearly beats the baseline and H2nm at every history", z.loc[["yesterday", "H2nm"]] > 4)
check(
    "it beats H3 with 28 days or more, and loses with 7",
    [*(z.loc["H3", [28, 56]] > 2), z.loc["H3", 7] < -2],
)
check("at this smoothing it is level with H1nm", z.loc["H1nm"].abs() < 2)
others = forecasts.query("history == 28").set_index(["model", "smoothing"]).eval("excess / error")
signs = [others["H3", 0.1] < 2, others["H1nm", 0.1] > 2, others["H1nm", 10] < -2]
check("other amounts of smoothing change that as described", signs)

# %% [markdown]
r"""
Here "clearly" means by over two standard errors, with weeks treated as independent.

The memory models do predict: H2 clearly beats both the baseline and H2nm. **With a month or more of
history it also beats H3**, by {{ loss["H3"][28] / loss["H2"][28] - 1:.1% }} at 28 days. That is a
small edge. It is no longer clear with less smoothing, and with one week of history H2's noise costs
more than it gains.

The surprise is H1nm, which has no memory at all and does as well as H2. It is clearly worse with
less smoothing, and clearly better with more. Knowing *who is friends with whom* is worth as much as
knowing yesterday, and some of what H2 calls memory is [friendship in disguise](04_closed_forms.py).
None of the six models has both a pair's own $x$ and memory.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="bic_price"
r"""
**pencil**

For 96 nodes and 232 days, what is the `bic_price` of H2's extra parameters over H3's,
in one segment?
"""

# %% [markdown] tags=["solution"]
r"""
There are 95 extra parameters. They cost about seven times as much as under the AIC, which is why H2
never wins under the BIC.
"""

# %% tags=["solution"]
bic_price = 95 * np.log(4560 * 232)

# %% tags=["self-check"]
empty = rp.TemporalNetwork.from_links([], [], [], nodes=96, times=232)
h2, h3 = (rp.find_breaks(empty, model, penalty="bic").cost for model in ("H2", "H3"))
check_answer(bic_price, h2 - h3)

# %% [markdown] tags=["exercise"] answer="overfit"
r"""
**code**

When the truth is H2nm, the AIC sometimes picks H3, however long the series. Find that rate,
`overfit`, to within 20%, and compare it with the first table.
"""

# %% [markdown] tags=["solution"]
r"""
H3 has one more parameter, so twice its gain is chi-squared with one degree of freedom, and wins
above 2. More data does not help: the AIC aims to predict, not to identify. A lead of a few units
means nothing.
"""

# %% tags=["solution"]
overfit = chi2.sf(2, 1)

# %% tags=["self-check"]
memoryless = rp.Ensemble.from_weights(np.full(8, 0.7), 1, 100)
draws = [memoryless.sample(k) for k in range(1000)]
check_answer(
    overfit, np.mean([rp.fit(each, "H3").aic < rp.fit(each, "H2nm").aic for each in draws]), 0.2
)

# %% [markdown] tags=["exercise"] answer="value_of_memory"
r"""
**open-ended**

For the `planted` model above, find the `value_of_memory`: how much lower the best possible log loss
is with yesterday known than without. Then design a seventh model that has both friendships and
memory. What would it cost in parameters, and how would you test it?
"""

# %% [markdown] tags=["solution"]
r"""
The value is the entropy of a snapshot less that of a step: the mutual information between two days.
For the seventh model, give each pair its own $x$ and share one $y$. It has one parameter more than
H1nm. The AIC would let it have few breaks, so judge it by its forecasts.
"""

# %% tags=["solution"]
value_of_memory = entr(p) + entr(1 - p) - floor

# %% tags=["self-check"]
joint = np.asarray(P) * [[p], [1 - p]]
check_answer(value_of_memory, (joint * np.log(joint / np.outer(joint.sum(1), joint.sum(0)))).sum())
