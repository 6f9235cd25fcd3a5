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
from itertools import permutations, product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
from replication import exercises, plots
from replication.notebook import Story, check, live, show, show_table, start
from replication.paper import recorded
from replication.paper.beyond.planted import planted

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
$w_t$ is small on a Sunday, and $z_{it}$ is zero on a day when person $i$ meets nobody. We compute
the friendship rung ourselves, since there $p$ is just the pair's share of linked days. The package
fits the others.
"""

# %%
a = mit.net.to_array()
p = a.mean(axis=0)  # each pair's share of linked days
friendship = np.sum(p * p) / np.sum(p)
observed = np.sum(a[:-1] * a[1:]) / np.sum(a[:-1])
print(
    f"friendship would keep {friendship:.1%} of links, and {observed:.1%} persist"
)

ladder = rp.explain_persistence(mit.net)
check(
    "the package agrees", ladder[["friendship", "observed"]], [friendship, observed]
)

# %% tags=["figure"]
rungs = list(ladder.index)
study = (
    recorded.read("persistence")
    .set_index(["data", "window", "offset"])
    .sort_index()
)
cuts = study.loc["MIT", "1D"]
night, control = cuts.loc["8h"], study.loc["synthetic control"].iloc[0]
office = study.loc["workplace"].iloc[0]
if not mit.synthetic:
    assert np.allclose(ladder, cuts.loc["0h", rungs].astype(float), atol=1e-4)


def closed(rows):
    return (rows["presence"] - rows["rhythm"]) / (rows["observed"] - rows["rhythm"])


def span(values, form):
    low, high = f"{min(values):{form}}", f"{max(values):{form}}"
    return low if low == high else f"{low} to {high}"


assert closed(cuts).min() > 0.7 and closed(control) < 0.15 and closed(office) > 0.5

# %% [markdown]
r"""
Before we read the ladder, we must mend one thing in the data. The public file starts each day at
its busiest hour, so one evening's meeting often counts on two days, and passes for a link that
persisted. The file has six frames to a day, so there are six places to cut. From here on we cut in
the night, with `rp.datasets.reality_mining(offset="8h")`, and we give the range over all six.
"""

# %% tags=["figure"]
figure, axes = plt.subplots(1, 2, sharex=True, figsize=(7.5, 2.8))
panels = {"MIT": night, "synthetic control, with memory": control}
for ax, (title, row) in zip(axes, panels.items(), strict=True):
    plots.ladder(ax, row[rungs].astype(float))
    ax.set_title(title)
show(
    figure,
    "The end of each bar, in the stronger grey, is what that rung adds. The orange end "
    "is left to explain. "
    "The control has MIT's friendships and rhythm, a strong memory, and no "
    "absences. Source: recorded results.",
    alt="At MIT, presence closes most of the gap between rhythm and what is observed. "
    "In the control it closes almost none.",
)

# %% [markdown]
r"""
Of 100 links at MIT, {{ 100 * night["observed"]:.0f }} are there the next day. Friendships alone
would keep {{ 100 * night["friendship"]:.0f }}, and with the rhythm {{ 100 * night["rhythm"]:.0f }}.
**Presence brings that to {{ 100 * night["presence"]:.0f }}.** It
closes {{ closed(night):.0% }} of the gap that rhythm leaves ({{ span(closed(cuts), ".0%") }} over
the six cuts).

Is that rung so flexible that it would explain anything? It does not explain the control, whose
links persist about as much, but because of memory and with no absences. There it closes only
{{ closed(control):.0% }} of its gap.

## Whose memory does the paper measure?

We can draw whole networks from the presence rung, by tossing a coin for each pair and day. We call
them *twins* of MIT. A twin's people are about as busy as the real ones on every day, but its links
have no memory at all. What does the paper's method make of a twin?
"""

# %% tags=["figure"]
people = recorded.read("persistence_people")
tests = recorded.read("persistence_twins")
at_night = tests.query("offset == '8h'").drop(columns="offset").groupby("kind")
typical = at_night.mean()
real, twin = typical.loc["real"], typical.loc["synthetic, presence"]
ranks = typical["ranks_mean_eigenvalue"]
figure, axes = plt.subplots(1, 2, sharex=True, sharey=True, figsize=(7.5, 3.4))
titles = {"presence": "twin with presence", "rhythm": "twin without it"}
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
every_cut = tests.query("kind == 'synthetic, presence'")
lead = at_night.get_group("synthetic, presence")["H2_over_H3"]
new_friends = at_night.get_group("synthetic, new friends")["H2_over_H3"]
beats = [f"beats_shuffle_{lag}" for lag in (1, 2, 3)]
assert (real[beats] - twin[beats]).abs().max() < 0.06
assert every_cut["ranks_mean_eigenvalue"].min() > 0.85
assert ranks["synthetic, rhythm"] < ranks["synthetic, memory"] < 0.85
assert lead.max() < 0 < new_friends.min() < real["H2_over_H3"] < new_friends.max()

# %% [markdown]
r"""
It finds nearly what it finds at MIT. On average over {{ len(lead) }} twins,
{{ twin["beats_shuffle_1"]:.0% }} of the people beat the paper's shuffle test at a lag of one day,
and {{ twin["beats_shuffle_3"]:.0% }} at three days. At MIT the shares are
{{ real["beats_shuffle_1"]:.0% }} and {{ real["beats_shuffle_3"]:.0% }}.

H2 even gives each person nearly the same memory. We measure that by the *rank correlation*, which
is 1 if two lists put the people in the same order, and 0 if they are unrelated. Between MIT and a
twin it is {{ ranks["synthetic, presence"]:.2f }}
({{ span(every_cut["ranks_mean_eigenvalue"], ".2f") }} over all twins and cuts). Some of that comes
from friendships and rhythm, since twins from the rung below agree with MIT at
{{ ranks["synthetic, rhythm"]:.2f }}. The ladder's control, where everyone has the same memory,
agrees at {{ ranks["synthetic, memory"]:.2f }}. But to rank people as H2 does, it is enough to know
their friendships and how busy they were on each day.

## A trade

The ladder is a description and not a test. Its top rung has so many parameters that it takes up
some true memory, and in a sparse network it can expect more persistence than there is. To measure
memory, we would rather get rid of its rivals than fit them.

Start with friendship. Suppose that a pair was linked on exactly two of four days, in time that is
not closed into a ring. The histories 1100, 0110 and 0011 have the weight $x^2 y$, and the histories
1010, 1001 and 0101 have $x^2$. So *given* two links, the chance that they are neighbours is
$y/(y + 1)$. The friendship has cancelled: it decides how many links a pair has, but not their
order. This idea goes back to {cite:t}`chamberlain`. With a factor $w_t$ for each day, and applied
to whole histories, it is the conditional likelihood of {cite:t}`bartolucci`. We call its estimate
of $y$ the **plain** one.

The plain estimate still takes presence for memory, because someone who is away for a week has all
their links on the other days. To cancel that too we need four people, as in {cite:t}`graham`.

Say that on Tuesday Ann meets Bo and Cy meets Di. On Wednesday they change partners: Ann meets Cy
and Bo meets Di. Ann and Bo had also met on Monday. Now **trade** Tuesday's links for Wednesday's.
Here is each pair's history from Monday to Thursday.

| Pair | As seen | Traded |
|---|---|---|
| Ann and Bo | 1 **1 0** 0 | 1 **0 1** 0 |
| Cy and Di | 0 **1 0** 0 | 0 **0 1** 0 |
| Ann and Cy | 0 **0 1** 0 | 0 **1 0** 0 |
| Bo and Di | 0 **0 1** 0 | 0 **1 0** 0 |

Compare the two weights. Every pair has as many links as before, so the factors $x_{ij}$ are the
same. Every person still has one partner on Tuesday and one on Wednesday, so the factors $z_{it}$
are the same too. Only one thing differs: as seen, Ann and Bo's link persists from Monday to
Tuesday. So **the week as seen is $y$ times as likely as the traded one,** whoever is friends with
whom, and whoever is around.

In general, let $d$ be the number of links that persist as seen, less the number after the trade.
Then

$$ \frac{P(\text{as seen})}{P(\text{traded})} = y^{\,d}. $$ (trade)

So we look for every place where a trade is possible. If we find three with $d = 1$ for each one
with $d = -1$, then $y = 3$. We try that on twenty synthetic people who come and go, like those in
the third picture. Their links have no memory, so the two counts should be about equal.
"""

# %%
net = people_who_come_and_go(n_people=20, n_days=500)
a = net.to_array()
monday, tuesday, wednesday, thursday = a[:-3], a[1:-2], a[2:-1], a[3:]
early = tuesday > wednesday  # linked on Tuesday only
late = tuesday < wednesday
pull = monday - thursday  # what a link gains in persistence by coming early

d = []
for ann, bo, cy, di in permutations(range(20), 4):
    if ann == min(ann, bo, cy, di):  # so that each trade is counted once
        possible = early[:, ann, bo] & early[:, cy, di]
        possible &= late[:, ann, cy] & late[:, bo, di]
        gained = pull[:, ann, bo] + pull[:, cy, di]
        lost = pull[:, ann, cy] + pull[:, bo, di]
        d += list((gained - lost)[possible])

more, fewer = d.count(1), d.count(-1)
print(
    f"{more} with d = 1 and {fewer} with d = -1, so y is about {more / fewer:.2f}"
)

# %% [markdown]
r"""
The package uses the trades with every value of $d$, and allows for their overlap when it gives an
interval. Where neighbouring days offer few trades, it also trades days that are up to four apart.
We call the result the **strict** estimate.
"""

# %%
memory = rp.measure_memory(net)
y, low, high = np.exp(memory.strict[:3])
print(f"plain:  y = {np.exp(memory.log_y):.2f}")
print(f"strict: y = {y:.2f}, with a 95% interval from {low:.2f} to {high:.2f}")
check("absences fool the plain estimate", memory.low > 0.5)
check("they do not fool the strict one", abs(memory.strict.log_y) < 0.3)

# %% [markdown]
r"""
The figure below puts both tools in your hands.
"""

# %% tags=["figure"]
live("ladder")

# %% [markdown]
r"""
A trade assumes that a friendship is the same on the Tuesday and the Wednesday. A pair that drifts
together, or has a class on Mondays and Tuesdays, breaks that assumption. Both causes give
themselves away. With memory, yesterday's meeting predicts today's better than any older one does.
With drift, a meeting two days ago predicts about as well, and with a class, so does last week's.
The package's third estimate, the **local** one, counts only what yesterday adds to those.

One rule turns the three into a verdict. **`measure_memory` believes the plain estimate unless the
data gives a reason to doubt it, and then the estimate that allows for that reason.** If there are
two reasons, it takes the estimate with less evidence of memory. The plain estimate comes first
because it is much the most precise. The result's `basis` says which one was believed, and
[the guide](../book/results.md) lists the reasons.

## The answer
"""

# %% tags=["figure"]
rows = {
    "MIT, days cut at night": night,
    "MIT, the file's own days": cuts.loc["0h"],
    "an office, hours": office,
    "synthetic control (y = 4.5)": control,
}
columns = {
    "log_y": "plain y",
    "strict": "strict y",
    "strict_low": "from",
    "strict_high": "to",
}
table = np.exp(pd.DataFrame(rows).T[list(columns)].astype(float))
show_table(
    table.rename(columns=columns),
    "The factor by which a link multiplies the odds of the next. The last two columns "
    "are the strict estimate's 95% interval. Source: recorded results.",
    "{:.1f}",
)
if not mit.synthetic:
    again = rp.measure_memory(mit.net).strict.log_y
    assert abs(again - cuts.loc["0h", "strict"]) < 1e-3
strict = np.exp(cuts["strict"])
halves = np.exp(study.loc["MIT", "12h"]["strict"])
rates = recorded.read("mechanism_rates")
by_kind = rates.drop_duplicates("kind").set_index("kind")
rooms = by_kind.loc["rooms kept for 5 days"]
changing = by_kind.loc["changing twin of MIT"]
assert night["strict_low"] < 0 < night["strict"] < night["local"]
assert office["strict_low"] > 0
assert (cuts["basis"] == "strict").all() and cuts["drifts"].all()
assert cuts["node_p_value"].min() > 0.05
assert (
    not cuts["n_breaks"].any()
    and rooms["strict_log_y"] > changing["strict_log_y"] > 0.1
)
assert (study.loc["MIT", "12h"]["level"] == "none").all()

# %% [markdown]
r"""
At MIT the plain estimate says that a link multiplies tomorrow's odds by
{{ np.exp(night["log_y"]):.1f }}. With presence cancelled, the factor is {{ strict["8h"]:.1f }}, and
its interval just includes 1. Over the six cuts it runs from {{ span(strict, ".1f") }}, and
{{ (cuts["strict_low"] > 0).sum() }} of the six intervals exclude 1. So something is left, but the
data is at the edge of showing it. The local estimate allows for drift but not for presence, and is
higher ({{ np.exp(night["local"]):.1f }}), so the verdict believes the strict one. In the control,
trades find the planted value.

**Most of what the paper measures as a person's memory follows from how active that person is on
each day.** Friendships and the rhythm keep many
links too, but it takes presence to rank people as H2 does. And the remainder need not be memory.
If a synthetic twin of MIT gets new friendships every three weeks, trades give
{{ np.exp(changing["strict_log_y"]):.2f }}. If synthetic people keep a seat in one room for about
five days, and meet everyone there, they give {{ np.exp(rooms["strict_log_y"]):.1f }}.

This does not make the paper's finding empty. People do differ in how their activity persists, and
H2 measures that. We have not tested *why* a person's activity persists. It could be a timetable, a
trip, a phone left uncharged, or a memory that belongs to the person and not to any one link.

Three things go against our answer, or limit it.

- **Presence does not explain everything.** On the authors' breaks, H2's AIC is lower than H3's by
  {{ real["H2_over_H3"]:,.0f }} at MIT with the night cut. In the twins it is H3 that wins, by
  {{ span(-lead, ",.0f") }}. H2 regains its lead ({{ span(new_friends, ",.0f") }}) in twins that
  also get MIT's friendships anew after each of those breaks. They have no memory either, but they
  copy much more of the data.
- **People might still differ in their links' memory.** The package tests that with trades, and gets
  p = {{ night["node_p_value"]:.2f }} for the night cut. Over the six cuts, p runs from
  {{ span(cuts["node_p_value"], ".2f") }}, so no difference is shown. A small one could be missed.
- **A memory belongs to a width of snapshot.** At MIT the strict factor is
  {{ np.exp(study.loc["MIT", "4h"]["strict"].item()):.1f }} between frames of four hours, where one
  meeting can span two. Between half days it is {{ span(halves, ".1f") }}, by where we cut. In the
  hourly contacts of a French office {cite:p}`genois`, presence closes only
  {{ closed(office):.0% }} of the gap, and a clear memory remains.

## Appendix: how often is the verdict wrong?

Besides memory, `measure_memory` looks for *breaks* in who meets whom. It forecasts each link from
its pair's habits, the day's rhythm and the day before. Then it seeks a day on which some forecasts
switch from too high to too low. A quiet weekend is forecast, so it is no break. A change counts as
a break only if it is sudden, and much larger than the wandering on both sides. Every other change
is reported as *drift*, with no date. At MIT it finds only drift, however the days are cut.

We tested all this on synthetic networks of 8 to 300 people. Most are made by a mechanism, and not
by a model that we fit.
"""

# %% tags=["figure"]
older = recorded.read("error_rates").rename(columns={"generator": "kind"})
older["true_log_y"] = 1.0 * (older["truth"] != "no memory")
planted_breaks = older.query("truth == 'one break'")["break_found"]
trials = pd.concat([older.query("truth != 'one break'"), rates], ignore_index=True)
trials["kind"] = trials["kind"].str.replace(" with memory", "")
names = {
    "friendships and a rhythm": ["weeks", "groups", "ising"],
    "spells of absence": ["spells", "absences"],
    "people join or leave for good": ["joining"],
    "moods, own weekends": ["moods", "own_rhythms"],
    "new rooms every day": ["rooms", "gatherings"],
    "twins of MIT and the office": [
        f"{twin} of {data}"
        for twin in ("twin", "absence twin")
        for data in ("MIT", "workplace")
    ],
    "new friends at even intervals": [
        "changing twin of MIT",
        "changing twin of workplace",
    ],
    "friendships that drift": [
        "drifting",
        "drifting_fast",
        "drifting_slightly",
        "fickle",
    ],
    "pairs' timetables": ["pair_timetables", "short_timetables"],
    "rooms kept for five days": ["rooms kept for 5 days"],
    "links last 20 to 50 days": ["regular long ties", "irregular long ties"],
    "ten days, or eight people": ["short", "small"],
    "nearly all who are here meet": ["full circles"],
    "five links a day": ["sparse"],
}
errors = pd.DataFrame(columns=["false memory", "memory missed", "false break"])
for name, members in names.items():
    own = trials[trials["kind"].isin(members)]
    errors.loc[name] = (
        own.query("true_log_y == 0")["memory"].max(),
        1 - own.query("true_log_y > 0")["memory"].min(),
        own["any_break"].max(),
    )
show_table(
    errors.astype(float),
    "The worst rate among the sizes and variants of each kind of synthetic network, with "
    "100 or 200 draws of each. A planted memory is a factor of about 3. An empty cell was "
    "not tried. Source: recorded results.",
    "{:.0%}",
)
fooling = ["rooms kept for five days", "new friends at even intervals"]
remembering = rates.query("true_log_y == 1")
covered, centre = remembering["strict_covered"], remembering["strict_log_y"]
new_circles = rates.query("kind == 'new circles'")["any_break"]
assert errors["false memory"].drop(fooling).max() <= 0.1
assert covered.min() >= 0.9 and planted_breaks.min() >= 0.95
assert errors["false break"].drop("people join or leave for good").max() <= 0.15
assert errors["memory missed"].drop("nearly all who are here meet").max() <= 0.1

# %% [markdown]
r"""
Among people who come and go, a planted $\ln y$ of 1 is estimated at {{ span(centre, ".2f") }}, and
the strict interval holds it {{ span(covered, ".0%") }} of the time. These limits remain.

- Groups that last a few days pass for memory. So can friendships that all change at once, on a day
  that the search does not find. That is the row of new friends at even intervals.
- Sparse networks allow few trades or none. So do links that last for weeks, and circles in which
  nearly all who are here meet. If such people also come and go, the verdict is often that the data
  cannot tell, which the table counts as a miss.
- A planted break is dated within two days {{ span(planted_breaks, ".0%") }} of the time when all
  else is steady. Among people who come and go, even wholly new circles are found
  {{ span(new_circles, ".0%") }} of the time, and a milder break is called drift.
- Someone who joins or leaves for good does change who meets whom. When many do, one of them may be
  reported as a break, which the table counts as false.
- Each person's own estimate is a plain one, so it includes their absences.

To put the same questions to contacts of your own, see [your own data](../book/your_data.py).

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
