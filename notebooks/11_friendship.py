# %% [markdown]
r"""
# Why do links persist?

Only the last of these four synthetic networks has memory. In the first some pairs are friends, in
the second everyone stays at home at weekends, and in the third people go away for days on end. Yet
the paper's model finds memory in all four.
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
from replication_extras.notebook import Story, check, live, show, start
from replication_extras.paper import recorded
from replication_extras.paper.beyond.planted import planted

start(globals())
rng = np.random.default_rng(seed)
mit = Story()


# %% tags=["figure"]
def people_who_come_and_go(n_people, n_days):
    """Two people who are both here meet by the toss of a coin. Nothing else."""
    here = np.ones((n_days, n_people), bool)
    for t in range(1, n_days):
        chance = np.where(here[t - 1], 0.9, 0.2)  # of being here the next day
        here[t] = rng.random(n_people) < chance
    coins = np.triu(rng.random((n_days, n_people, n_people)) < 0.6, k=1)
    meet = coins & here[:, :, None] & here[:, None, :]
    return rp.TemporalNetwork.from_array(meet | meet.transpose(0, 2, 1))


flat, weekends = [0], [0] * 5 + [-5] * 2
kinds = {
    "friendship": planted(0, friendship=2.5, rhythm=flat, sociability=0, rng=rng),
    "rhythm": planted(0, friendship=0, rhythm=weekends, sociability=0, rng=rng),
    "presence": people_who_come_and_go(50, 84),
    "memory": planted(1.5, friendship=0, rhythm=flat, sociability=-0.6, rng=rng),
}
figure, axes = plt.subplots(2, 2, figsize=(7.5, 4.2))
for ax, (name, network) in zip(axes.flat, kinds.items(), strict=True):
    y = np.exp(2 * rp.fit(network, "H3").node_parameters()["log_y"].iloc[0])
    plots.histories(ax, network.to_array()[:56, 0, 1:16].T)
    ax.set(title=f"{name} alone: H3 finds y = {y:.1f}", xlabel="day")
    assert y > 1.2
show(
    figure,
    "One person's meetings with fifteen others, in four synthetic networks. Without "
    "memory, y should be 1.",
    alt="Friendship makes full rows, weekends make regular empty columns, absences make "
    "long gaps, and memory makes runs.",
)

# %% [markdown]
r"""
**When a link is still there tomorrow, which of these is the reason?** The paper answers that each
person has a memory of their own. This chapter tests that answer with the paper's own tool, which is
to add constraints. It needs only chapters 1 to 7.

{{ mit.notice }}

## The trap

Take two pairs without any memory. The friends are linked on each day with probability 0.9, and the
strangers with 0.1. Now pool them, as a model must if it does not know which pair is which.

A pair is then linked on half of the days. It is linked on two days in a row with probability
$(0.81 + 0.01)/2 = 0.41$. So a link seems to stay with probability $0.41/0.5 = 0.82$, and to appear
with 0.18. By [chapter 5](05_stochastic_matrices.py), the ratio of the odds is the memory:

$$ y = \frac{0.82/0.18}{0.18/0.82} = 20.8. $$

A link today does predict a link tomorrow, but only by revealing that we are looking at the friends.
A link can reveal three such things.

- **Friendship:** these two often meet, beyond what their degrees explain.
- **Rhythm:** everyone is busy at the moment, as on a weekday in term.
- **Presence:** these two people are around at the moment. We use the word for any rise and fall in
  one person's activity, from a week away to a sociable mood.

**Memory** is what remains: today's meeting itself makes tomorrow's more likely. Economists know
this trap well. They call memory *state dependence*, and friendship *unobserved heterogeneity*.
{cite:t}`mazzarisi` met it in networks, when they set persistent links against changing activity.

## The ladder

In [chapter 2](02_trajectories.py) we built ensembles that keep some totals and are otherwise as
random as can be. They have no memory, so each is a rival explanation. We can ask any of them how
many links it expects to persist. A pair is linked on days $t$ and $t+1$ with probability
$p_t\, p_{t+1}$, so the expected share is

$$ \frac{\sum p_t\, p_{t+1}}{\sum p_t}, $$ (share)

where both sums run over all pairs, and over all days but the last. For our friends and strangers
that is $(0.81 + 0.01)/(0.9 + 0.1) = 0.82$, as before.

Now we line up five ensembles, each keeping one thing more than the last. Such ladders of null
models are reviewed by {cite:t}`gauvin`.

| Rung | It keeps | Odds of a link |
|---|---|---|
| chance | the number of links (H3nm) | $x$ |
| sociability | each person's total (H2nm) | $x_i\, x_j$ |
| friendship | each pair's total (H1nm) | $x_{ij}$ |
| rhythm | that, and each day's total | $x_{ij}\, w_t$ |
| presence | that, and each person's degree on each day | $x_{ij}\, z_{it}\, z_{jt}$ |

The last two are new, but the recipe is the old one: each constraint brings a factor. The factor
$w_t$ is small on a Sunday, and $z_{it}$ is zero on a day when person $i$ meets nobody. Try the
ladder on a synthetic network first.
"""

# %% tags=["figure"]
live("ladder")

# %% [markdown]
r"""
Now for MIT. So that one evening's meeting does not count on [two days](02_trajectories.py), this
chapter cuts the days in the night, with `rp.datasets.reality_mining(offset="8h")`. The file allows
six cuts, and we give the range over all of them. The function `rp.explain_persistence` fits the
rungs.

The top rung has thousands of parameters, so might it explain anything? As a control we draw
synthetic networks from the paper's own model H2, fitted to MIT. Their links persist because of
memory, and nobody comes or goes between two breaks.
"""

# %% tags=["figure"]
study = recorded.read("excess_rivals").drop(columns=["synthetic", "seed"])
cuts = study.query("kind == 'real'").set_index("offset").drop(columns="kind")
means = study.query("offset == '8h'").drop(columns="offset").groupby("kind").mean()
night, control = means.loc["real"], means.loc["H2, the search's breaks"]
fitted = means.filter(like="H2", axis=0)
rungs = ["chance", "sociability", "friendship", "rhythm", "presence", "observed"]


def closed(rows):
    return (rows["presence"] - rows["rhythm"]) / (rows["observed"] - rows["rhythm"])


def curve(row):
    """A recorded row, as the table that `rp.excess_persistence` returns."""
    names, lags = ["excess", "low", "high"], range(1, 29)
    return pd.DataFrame({n: [row[f"{n}_{k}"] for k in lags] for n in names}, lags)


def span(values, form):
    low, high = f"{min(values):{form}}", f"{max(values):{form}}"
    return low if low == high else f"{low} to {high}"


figure, axes = plt.subplots(1, 2, sharex=True, figsize=(7.5, 2.8))
panels = {"MIT": night, "synthetic, from the paper's model": control}
for ax, (title, row) in zip(axes, panels.items(), strict=True):
    plots.ladder(ax, row[rungs])
    ax.set_title(title)
show(
    figure,
    "The end of each bar, in the stronger grey, is what that rung adds, and the orange "
    "end is what no rung explains. The model is H2, with the breaks that the paper's "
    "search finds. Source: recorded results.",
    alt="At MIT, presence closes most of the gap between rhythm and what is observed. "
    "In the paper's model it closes a third.",
)
assert closed(cuts).min() > 0.7 and closed(fitted).max() < 0.36
if not mit.synthetic:  # the record holds for the file's own days
    own = cuts.loc["0h"]
    assert np.allclose(rp.explain_persistence(mit.net), own[rungs], atol=1e-4)
    assert np.allclose(rp.excess_persistence(mit.net), curve(own), atol=1e-4)

# %% [markdown]
r"""
Of 100 links at MIT, {{ 100 * night["observed"]:.0f }} are there the next day. Friendships alone
would keep {{ 100 * night["friendship"]:.0f }}, and with the rhythm {{ 100 * night["rhythm"]:.0f }}.
**Presence brings that to {{ 100 * night["presence"]:.0f }}.** It closes {{ closed(night):.0% }} of
the gap that rhythm leaves ({{ span(closed(cuts), ".0%") }} over the six cuts). In the paper's model
it closes {{ closed(control):.0% }}, and only {{ closed(fitted).min():.0% }} if the model has no
breaks.

We can also draw whole networks from the presence rung, by tossing a coin for each pair and day. We
call them *twins* of MIT. A twin's people are about as busy as the real ones on every day, but its
links have no memory at all. What does the paper's method make of a twin?
"""

# %% tags=["figure"]
people = recorded.read("persistence_people")
tests = recorded.read("persistence_twins").query("offset == '8h'")
lead = tests.groupby("kind")["H2_over_H3"].mean()
figure, axes = plt.subplots(1, 2, sharex=True, sharey=True, figsize=(7.5, 3.2))
titles = {"presence": "twin with presence", "rhythm": "twin from the rung below"}
for ax, (kind, title) in zip(axes, titles.items(), strict=True):
    ax.axline((0, 0), slope=1, color=plots.GREY, lw=1)
    ax.plot(people["real"], people[f"synthetic, {kind}"], "o")
    ax.set(
        title=title, xlabel="memory at MIT", ylabel="memory in the synthetic twin"
    )
show(
    figure,
    "Each dot is a person. Their memory is their mean second eigenvalue under H2, as in "
    "the paper's Figure 4. Neither twin has any memory. Source: recorded results.",
    alt="With presence, the dots lie close to the diagonal. Without it, they form a low "
    "and loose cloud.",
)
assert cuts["twins_share"].min() > 0.85 and fitted["twins_share"].max() < 0.65
assert lead["synthetic, presence"] < 0 < lead["real"]

# %% [markdown]
r"""
It finds nearly what it finds at MIT, person by person. On average, H2 gives the twin
{{ night["twins_share"]:.0% }} of the memory that it gives MIT. That would not happen if the paper's
model were true: a twin of a network drawn from H2 gets only
{{ span(fitted["twins_share"], ".0%") }}, depending on H2's breaks.

## What is left, at each lag

The last step of the ladder asks about tomorrow. We can ask the same about any **lag** $k$. With
$a_t = 1$ for a link on day $t$, and $p_t$ from the presence rung, the **excess persistence** is

$$ E(k) = \frac{\sum \left( a_t\, a_{t+k} - p_t\, p_{t+k} + b_t \right)}{\sum a_t}, $$ (excess)

summed over all pairs, and all days but the last $k$. It is the share of links that are there again
$k$ days later, beyond what friendship, rhythm and presence explain. This is the paper's own
autocovariance, from its Figure 1, with a better null model.

The small term $b_t$ removes a bias. A pair that met on just one day cannot have met on two, yet
its fitted coins sometimes do. So the rung expects too much persistence, as the third exercise
shows. Adding $b_t = v_t\, v_{t+k} / V$ makes up for that, where $v_t = p_t (1 - p_t)$, and $V$ is
[about the sum](../book/results.md) of the pair's $v_t$. At MIT it lifts the ladder's last step from
{{ 100 * (night["observed"] - night["presence"]):.1f }} to {{ 100 * night["excess_1"]:.1f }} of 100
links. Of our four synthetic networks, only the one with memory should have an excess.
"""

# %%
excess = {name: rp.excess_persistence(kinds[name]).loc[1] for name in kinds}
excess = pd.DataFrame(excess).T  # at lag 1, with the ends of a 95% band
check("memory leaves an excess", excess.loc["memory", "low"] > 0.1)
check(
    "the others leave next to none",
    excess.drop("memory").abs().max(axis=None) < 0.02,
)
excess.round(4)

# %% tags=["figure"]
figure, axes = plt.subplots(1, 3, sharey=True, figsize=(7.5, 3))
panels = {
    "MIT": night,
    "the paper's model\n(synthetic)": control,
    "twin with a one-step\nmemory of 3 (synthetic)": means.loc["one-step memory"],
}
for ax, (title, row) in zip(axes, panels.items(), strict=True):
    plots.excess(ax, curve(row))
    ax.set(title=title, xlabel="lag, in days", xticks=[1, 7, 14, 21, 28])
show(
    figure,
    "The excess persistence, with its 95% band. A synthetic curve is the mean of five "
    "draws. Source: recorded results.",
    alt="MIT's curve starts near 4 and has a peak every seventh day for four weeks. The "
    "paper's model starts near 16 and the twin near 4, and both fall to 0 within a week.",
)
papers = means.filter(regex="H1|H2", axis=0)
assert (cuts[["low_1", "low_7", "low_14", "low_21"]] > 0).all(axis=None)
assert (cuts["excess_14"] > cuts["excess_11"]).all()
assert papers["excess_1"].min() > 0.08 and papers["excess_14"].max() < 0.005
assert (
    means.loc["no memory", curve(night).index.map("excess_{}".format)].max() < 0.002
)

# %% [markdown]
r"""
**At MIT the excess is small, but it lasts for weeks, and it peaks every seventh day.** It is
{{ 100 * night["excess_1"]:.1f }} of 100 links after one day
({{ span(100 * cuts["excess_1"], ".1f") }} over the six cuts), and still
{{ 100 * night["excess_14"]:.1f }} after two weeks. The paper's model leaves another mark
altogether. Its excess is {{ 100 * control["excess_1"]:.0f }} after one day, and gone after two
weeks, because its links remember only yesterday. Giving a twin such a *one-step memory* does not
make MIT's curve either.

So what does? The figure below lets you look for a cause.
"""

# %% tags=["figure"]
live("excess")

# %% [markdown]
r"""
Different causes leave the same mark. To show this with MIT's own people, we built three rivals.
Each is a twin in which people also share weekly classes, which make the peaks. Each then has one
cause more, and we tuned the strengths until the curves looked like MIT's.

- **A fading memory:** a meeting makes later ones more likely, by less with every day that passes.
- **Changing friendships:** how much two people like each other wanders, whether they meet or not.
- **Shared settings:** each person works in one room for weeks, and often meets the others there.
  Nothing belongs to a pair, and nothing is remembered.
"""

# %% tags=["figure"]
rivals = means.loc[["fading memory", "changing friendships", "shared settings"]]
figure, axes = plt.subplots(1, 3, sharey=True, figsize=(7.5, 2.8))
for ax, (name, row) in zip(axes, rivals.iterrows(), strict=True):
    plots.excess(ax, curve(night), "MIT")
    ax.plot(100 * curve(row)["excess"], color=plots.BLUE, label="synthetic")
    ax.set(title=name, xlabel="lag, in days", xticks=[1, 7, 14, 21, 28])
axes[0].legend()
curves = pd.DataFrame({k: curve(row)["excess"] for k, row in rivals.iterrows()})
apart = 100 * (curves.max(axis=1) - curves.min(axis=1))
short = -100 * curves.sub(curve(night)["excess"], axis=0).loc[8:]
assert apart.max() < 1 and short.mean().min() > 0 and short.mean().max() < 1
show(
    figure,
    "Three synthetic rivals, of which only the first has any memory. Each line is the "
    "mean of five draws. Source: recorded results.",
    alt="The three synthetic curves are nearly the same. They follow MIT's first week "
    "and its weekly peaks, and then lie a little below it.",
)

# %% [markdown]
r"""
**The curve cannot tell the three apart.** At no lag do they differ by more than
{{ apart.max():.1f }} of 100 links. None is a perfect copy of MIT, since after the first week they
all run about {{ short.mean(axis=None):.1f }} too low.

## A trade

The curve cannot say how much of the excess is the paper's own kind of memory, which lasts one step.
To measure that, we get rid of friendship and presence instead of fitting them.

Start with friendship. Suppose that a pair was linked on exactly two of four days, in time that is
not closed into a ring. The histories 1100, 0110 and 0011 have the weight $x^2 y$, and the histories
1010, 1001 and 0101 have $x^2$. So *given* two links, the chance that they are neighbours is
$y/(y + 1)$, and the friendship has cancelled. This is a **conditional likelihood**
{cite:p}`chamberlain,bartolucci`, and we call its estimate of $y$ the *plain* one. It still takes
presence for memory. To cancel that too we need four people, as in {cite:t}`graham`.

Say that on Tuesday Ann meets Bo and Cy meets Di. On Wednesday they change partners: Ann meets Cy
and Bo meets Di. Ann and Bo had also met on Monday. Now **trade** Tuesday's links for Wednesday's.
Here is each pair's history from Monday to Thursday.

| Pair | As seen | Traded |
|---|---|---|
| Ann and Bo | 1 **1 0** 0 | 1 **0 1** 0 |
| Cy and Di | 0 **1 0** 0 | 0 **0 1** 0 |
| Ann and Cy | 0 **0 1** 0 | 0 **1 0** 0 |
| Bo and Di | 0 **0 1** 0 | 0 **1 0** 0 |

Every pair has as many links as before, so the factors $x_{ij}$ are the same. Every person still has
one partner on each day, so the factors $z_{it}$ are the same too. Only one thing differs: as seen,
Ann and Bo's link persists from Monday to Tuesday. So the week as seen is $y$ times as likely as the
traded one. In general, if $d$ more links persist as seen than after the trade,

$$ \frac{P(\text{as seen})}{P(\text{traded})} = y^{\,d}. $$ (trade)

So if a network has three possible trades with $d = 1$ for each one with $d = -1$, then $y = 3$. The
package finds them all, and calls the result the *strict* estimate. We try it on the synthetic
people who come and go, whose links have no memory.
"""

# %%
memory = rp.measure_memory(kinds["presence"])
y, low, high = np.exp(memory.strict[:3])
print(f"plain:  y = {np.exp(memory.log_y):.2f}")
print(f"strict: y = {y:.2f}, with a 95% interval from {low:.2f} to {high:.2f}")
check("absences fool the plain estimate", memory.low > 0.5)
check("the strict one is close to 1", abs(memory.strict.log_y) < 0.3)

# %% tags=["figure"]
trades = recorded.read("persistence").query("data == 'MIT' and window == '1D'")
trades = np.exp(trades.set_index("offset").filter(like="strict"))
strict, by_rival = trades.loc["8h"], np.exp(rivals["strict"])
this_draw = "" if low < 1 < high else "This draw is such a near miss."
assert strict["strict_low"] < 1 < strict["strict"]
assert (trades["strict_low"].drop("8h") > 1).all()
assert by_rival.between(strict["strict_low"], strict["strict_high"]).all()

# %% [markdown]
r"""
The truth here is 1, which a 95% interval misses in one draw of twenty. {{ this_draw }}

At MIT the plain estimate is {{ np.exp(night["log_y"]):.1f }}, and the strict one is
{{ strict["strict"]:.1f }}, with an interval from {{ strict["strict_low"]:.2f }} to
{{ strict["strict_high"]:.1f }}. The other five cuts give an interval just above 1. So a modest
one-step memory is not ruled out.

It would be wrong to conclude that MIT's links have little memory. In the traded week, Ann and Bo
meet two days after Monday instead of one. So **a trade only measures how much more yesterday
matters than the day before,** and a memory that lasts several days mostly cancels. In our first
rival a meeting more than triples tomorrow's odds, and yet trades give
{{ by_rival["fading memory"]:.1f }}. The two rivals with no memory give
{{ span(by_rival[1:], ".1f") }}, so MIT's figure does not prove a memory either.

## The answer

**Most of what the paper measures as a person's memory follows from how active that person is on
each day.** What is left is small and lasts for weeks, which the paper's model does not predict.
The data does not say whether memory, changing friendships or shared settings cause it. A small
excess need not mean a weak memory, since our first rival has a strong one.

This does not make the paper's finding empty. People do differ in how their activity persists, and
H2 measures that. We have not tested *why* a person's activity persists. It could be a timetable, a
trip, a phone left uncharged, or a memory that belongs to the person and not to any one link.

One result goes against our answer. On the authors' breaks, and with days cut at night, H2's AIC is
lower than H3's by {{ lead["real"]:,.0f }} at MIT, but in the twins it is H3 that wins, by about
{{ -lead["synthetic, presence"]:,.0f }}. So presence does not explain everything that H2 picks up.

[The next chapter](12_other_networks.py) asks the same of six more networks, and
[a reference page](../book/error_rates.py) gives the method's error rates.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="from_trades"
r"""
**with a pencil**

In some network every possible trade has $d = 2$ or $d = -2$. There are 90 of the first kind and 40
of the second. Find $y$, and call it `from_trades`. Then suppose that one of the four people in the
chapter's trade was ill on the Monday. Does {eq}`trade` still hold?
"""

# %% [markdown] tags=["solution"]
r"""
Trading turns one kind into the other, so by {eq}`trade` the first is $y^2$ times as common:
$y^2 = 90/40$. The illness changes which links there were on Monday, and so it changes $d$. But the
trade does not touch Monday, so Monday's factors $z_{it}$ cancel, and the formula holds.
"""

# %% tags=["solution"]
from_trades = (90 / 40) ** 0.5

# %% tags=["self-check"]
exercises.check("from_trades", from_trades)

# %% [markdown] tags=["exercise"] answer="five_days"
r"""
**two links in five days**

Among the pairs that are linked on exactly two of five days, half have their two links side by side.
There is no rhythm, and no ring. Find $y$ to two decimals, and call it `five_days`.
"""

# %% [markdown] tags=["solution"]
r"""
Of the ten ways to place two links, four put them side by side. So $4y/(4y + 6) = 1/2$.
"""

# %% tags=["solution"]
five_days = 6 / 4

# %% tags=["self-check"]
exercises.check("five_days", five_days)

# %% [markdown] tags=["exercise"] answer="expected_persisting(n, T, y)"
r"""
**in code**

Write `expected_persisting(n, T, y)`, the mean number of persisting links of a pair that has exactly
`n` links in `T` days, with no rhythm and no ring. Give six digits. `T` is at most 12, so you may
list the histories. Then take `n = 2`, `T = 4` and `y = 1`. A coin fitted to that pair has
$p = 1/2$. How many persisting links does the coin expect, and what would a model with a fitted $x$
for every pair conclude?
"""

# %% [markdown] tags=["solution"]
r"""
Without memory such a pair has 0.5 persisting links on average. The fitted coin expects
$3 \cdot \tfrac14 = 0.75$. On average, pairs fall short of their own coins in this way, so the model
would conclude that links *avoid* persisting. More pairs would only make it surer of that.
"""


# %% tags=["solution"]
def expected_persisting(n, T, y):
    histories = np.array(list(product([0, 1], repeat=T)))
    histories = histories[histories.sum(axis=1) == n]
    m = np.sum(histories[:, :-1] * histories[:, 1:], axis=1)
    return np.average(m, weights=y**m)


print(expected_persisting(2, 4, 1))

# %% tags=["self-check"]
exercises.check("expected_persisting", expected_persisting)

# %% [markdown] tags=["exercise"] answer="seems"
r"""
**to explore**

Try to fool the plain estimate. Many pairs, with no memory, are watched for four days. Half of them
are friends only on the first two days, and the other half only on the last two. Friends are linked
with probability 0.6, and others with 0.1. Among the pairs with exactly two links, what $y$ `seems`
to be there, to within 5%?
"""

# %% [markdown] tags=["solution"]
r"""
The odds of a link are 1.5 between friends and 1/9 otherwise. So for an early friendship, 1100 has
the weight $1.5^2$, 0011 has $(1/9)^2$, and each of the other four histories has $1.5/9$. The
neighbours are 1100, 0011 and 0110. Trades could be fooled as well, since this friendship changes
between the two middle days.
"""

# %% tags=["solution"]
mixed = 1.5 / 9
seems = (1.5**2 + (1 / 9) ** 2 + mixed) / (3 * mixed)
print(f"{seems:.2f}")

# %% tags=["self-check"]
exercises.check("seems", seems)

# %% [markdown] tags=["exercise"] answer="two_days"
r"""
**a longer memory**

A link multiplies the odds of its pair's link by 3 one day later, and by 2.4 two days later. In the
chapter's trade, Ann and Bo met on no other day. How many times as likely is the week as seen as the
traded one? Call that `two_days`.
"""

# %% [markdown] tags=["solution"]
r"""
As seen, their two links are one day apart, and after the trade they are two days apart. So the
trade finds only the ratio of the two factors, however strong the memory is.
"""

# %% tags=["solution"]
two_days = 3 / 2.4

# %% tags=["self-check"]
exercises.check("two_days", two_days)
