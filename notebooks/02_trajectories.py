# %% [markdown]
r"""
# Temporal networks and persistence

In 2004, about a hundred people at MIT carried phones that noted, by Bluetooth, which other phones
were near {cite:p}`eagle`. We link two people on a day if their phones met. Press *Play* to watch
twenty of them for two weeks. A link is orange if it was also there the day before.
"""

# %% tags=["parameters"]
n_shuffles = 1000
seed = 0

# %% tags=["setup"]
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
from replication import diagnostics
from replication_extras import exercises, plots
from replication_extras.notebook import Story, check, diagrams, player, show, start
from replication_extras.paper import figures, followed, recorded

start(globals())
rng = np.random.default_rng(seed)
mit = Story()

# %% tags=["figure"]
daily = recorded.read("persistence").query("data == 'MIT' and window == '1D'")
by_cut = daily.set_index("offset")["observed"]
circle = followed.circle(mit.net)
fortnight = mit.net[54:68].to_array()[:, circle][:, :, circle]
fortnight = rp.TemporalNetwork.from_array(fortnight)
versions = {
    "days in order": fortnight,
    "the same days, shuffled": fortnight[rng.permutation(14)],
    "synthetic, from the fitted model": rp.fit(fortnight, "H2").sample(rng),
}
versions = {k: v.to_array() for k, v in versions.items()}
places = diagrams.layout(versions["days in order"])
named = dict(enumerate(followed.PEOPLE))


def three_networks(day):
    figure, axes = plt.subplots(1, 3, figsize=(7.5, 3.2))
    for ax, (title, days) in zip(axes, versions.items(), strict=True):
        today, yesterday = days[day - 1], days[day - 2] * (day > 1)
        diagrams.network(ax, today, places, yesterday, named)
        kept = (today * yesterday).sum() // 2
        overall = (days[1:] * days[:-1]).sum() / days[1:].sum()
        counts = f"today: {kept} orange of {today.sum() // 2}\nall fortnight: {overall:.0%}"
        ax.set_title(f"{title}\n{counts}")
    return figure


player(
    three_networks,
    mit.caption(
        "Twenty people from Monday 8 November 2004, which is day 1. The third panel is "
        "drawn from the model with memory that chapters 3 to 5 build, fitted to these "
        "people and days."
    ),
    days=range(1, 15),
    first=4,
)

# %% [markdown]
r"""
The second panel shows the same fourteen networks as the first one, in a random order. Shuffling
changes nobody's mean degree, and many links stay orange, because friends meet again in any order.
But compare the shares of orange links over the whole fortnight. **What does shuffling destroy, and
can the configuration model tell?**

This chapter covers Sections I, III and IV A of the paper.

{{ mit.notice }}

## Snapshots and trajectories

A network whose links come and go is a *temporal network*. Each day's graph is a *snapshot*, and the
whole sequence of snapshots is a *trajectory*. There are $N$ nodes and $T$ snapshots, and
$a_{ij}(t) = 1$ if $i$ and $j$ are linked in snapshot $t$.

The order matters to anything that travels along the links {cite:p}`holme`. Suppose that you meet
one friend a day, and that your cold is catching for three days. If you meet your friends in the
order AAABBBCCC, you can infect at most two of them. In the order ABCABCABC, you can infect all
three.

We say that a network has *memory* if a pair's link today makes its link tomorrow more likely. (It
could also make it less likely, which we count as memory too.) Two things can imitate memory, and do
not count. Friends meet often on any day, and everyone meets more on working days than at weekends
and in the holidays.

## Three people

We will follow three people through the book. The data gives them only numbers: 2, 77 and 74. We
picked them because they differ.

In the code, `mit.net` is the network, as `rp.datasets.reality_mining()` downloads it. Without that
download you get a synthetic *stand-in* of the same size, and a notice on the page says so.

Day 0 is 15 September 2004. **The [public file](../book/data.md) starts each day on the evening
before,** so one meeting can count on two days. Chapters 2 to 10 keep that cut, with which
{{ by_cut["0h"]:.0% }} of the real links last to the next day. Chapter 11 cuts at night instead, and
finds {{ by_cut["8h"]:.0% }}.
"""

# %%
net = mit.net
a = net.to_array()  # a[t, i, j] is 1 if i and j are linked on day t
T = len(net)
people = [2, 77, 74]
print(f"{net.n_nodes} people, {T} days, {net.n_links:,} links in all")

# %% tags=["figure"]
figure, axes = plt.subplots(3, sharex=True, figsize=(7.5, 4.2))
for ax, person in zip(axes, people, strict=True):
    partners = np.argsort(-a[:, person].sum(axis=0), kind="stable")[:12]
    plots.histories(ax, a[:100, person, partners].T)
    ax.set(ylabel=f"person {person}", xlabel="")
axes[-1].set_xlabel("day")
show(
    figure,
    mit.caption(
        "The first 100 days of the three people. Each row is one of the person's "
        "twelve most frequent partners, and is filled on the days when they met."
    ),
    alt="Person 2's rows have long streaks, person 77's have shorter ones, and "
    "person 74's have scattered dots.",
)

# %% [markdown]
r"""
Each row is the *history* of one pair: a string of zeros and ones. Persons 2 and 77 are both busy,
and person 74 is quiet. The horizontal streaks are links that last, and we now count them.

## The persisting degree

Take a pair with this history over eight days:

$$ 1\; 1\; 1\; 0\; 0\; 1\; 0\; 1. $$

A link *persists* if it is there again the next day. That happens on days 1 and 2. Day 8 has no next
day, so the paper bends time into a *ring*, in which the last day is followed by the first
(**periodic boundary conditions**). Then the link of day 8 persists too, which makes three. The ring
is a convenience: it treats all days alike, and [chapter 3](03_ising.py) shows how it simplifies the
mathematics.

We can also look further ahead than tomorrow. The number of days that we look ahead is the *lag*,
$\tau$. At lag 2, the links of days 1, 6 and 8 are there again two days later. What happens on the
day between does not matter.
"""

# %%
history = np.array([1, 1, 1, 0, 0, 1, 0, 1])
for lag in [1, 2]:
    later = np.roll(history, -lag)  # the same ring, read `lag` days later
    both = history * later
    print(f"lag {lag}: {both}, which makes {both.sum()}")

# %% [markdown]
r"""
Add this count over all of a person's partners, and divide by the number of days. The result is that
person's *persisting degree*:

$$ h_i(\tau) = \frac1T \sum_{t} \sum_{j \ne i} a_{ij}(t)\, a_{ij}(t + \tau). $$ (persisting)

This is the time average of the paper's Eq. (13). At lag 0 it is simply the mean degree, which we
write $k_i$ from now on.
"""


# %%
def persisting_degree(a, lag):
    both = a * np.roll(a, -lag, axis=0)
    return both.sum(axis=2).mean(axis=0)  # add the partners, then average the days


k = persisting_degree(a, 0)
h = persisting_degree(a, 1)
table = pd.DataFrame(
    {"degree": k, "persisting degree": h, "share that persists": h / k}
)
table = table.loc[people].rename_axis("person")

# %% tags=["figure"]
real = mit.recorded["nodes"].loc[people]
shares = real.eval("persisting_degree / degree")
mit.table(
    table,
    real[["degree", "persisting_degree"]].assign(share=shares),
    "The three people's links per day, and how many are there again the next day.",
    form="{:.2f}",
)
assert (
    abs(real["degree"][2] - real["degree"][77]) < 0.2
    and shares.is_monotonic_decreasing
)

# %%
check("the package agrees", diagnostics.persisting_degree(net, 1), h)

# %% [markdown]
r"""
Persons 2 and 77 have almost the same degree. Yet {{ shares[2]:.0% }} of person 2's links are there
again the next day, against {{ shares[77]:.0% }} of person 77's. For person 74 it is only
{{ shares[74]:.0% }}. Differences like these led the authors to give each person a memory of their
own.

But some links would recur by luck, and more so for busy people. To know how many, we need a null
model that has no memory.

## Three models without memory

The recipe of [chapter 1](01_maximum_entropy.py) still works. The possibilities are now whole
trajectories $\mathcal G$, and we maximise their entropy, $-\sum P(\mathcal G) \ln P(\mathcal G)$,
which is the paper's Eq. (18).

Suppose that we constrain each person's mean degree. A link between $i$ and $j$ adds the same amount
to that mean on whichever day it falls. So, just as before, it multiplies the trajectory's weight by
a factor $x_i x_j$. Every pair on every day is then an independent coin:

$$ p_{ij} = \frac{x_{ij}}{1 + x_{ij}}, \qquad x_{ij} = x_i x_j. $$ (memoryless)

We could constrain more, or less. The paper considers three choices, in its Eqs. (21) to (25). It
names each model after its Hamiltonian $H$, with "nm" for "no memory". The free numbers that a fit
must find are the model's *parameters*.

| Model | It is told | So $x_{ij}$ is | Parameters |
|---|---|---|---|
| H1nm | how often each *pair* is linked | free for each pair | $N(N-1)/2$ |
| H2nm | how many links each *person* has | $x_i x_j$ | $N$ |
| H3nm | how many links there are *in all* | the same for all pairs | 1 |

Here is what each makes of two pairs.
"""

# %%
fits = {}
for model in ["H1nm", "H2nm", "H3nm"]:
    fits[model] = rp.fit(net, model)

for i, j in [(2, 3), (2, 77)]:
    print(f"persons {i} and {j} met on {a[:, i, j].mean():.1%} of the days")
    for model, fit in fits.items():
        print(f"    {model} says {fit.link_probability().loc[i, j]:.1%}")

# %% [markdown]
r"""
H1nm repeats each pair's frequency. H3nm gives every pair the same probability. H2nm knows only how
busy the two people are. In the real data, persons 3 and 77 are about equally busy, so H2nm cannot
tell the two pairs apart. Yet the first pair meets far more often than the second.

None of the three models can see the order of the days. The probability of a trajectory is a product
of one factor for each day, and a product does not depend on the order of its factors.
"""

# %%
shuffled = net[rng.permutation(T)]
for model, fit in fits.items():
    in_order = fit.log_likelihood
    mixed = rp.fit(shuffled, model).log_likelihood
    print(
        f"{model}: log-likelihood {in_order:,.1f} in order, {mixed:,.1f} shuffled"
    )
    check("the order makes no difference", in_order, mixed, tolerance=1e-6)

# %% [markdown]
r"""
## The autocovariance

If days are independent, a pair is linked on two given days with probability $p_{ij}^2$. So luck
alone gives a person a persisting degree of $\sum_j p_{ij}^2$. What is left after we subtract that
is the *autocovariance*, the paper's Eq. (15):

$$ A_i(\tau) = h_i(\tau) - \sum_{j \ne i} p_{ij}^2. $$ (autocovariance)

Our eight-day pair is linked on 5 days, so take $p = 5/8$. Luck would make $25/64 = 0.39$ of the
days persist, and we counted $3/8 = 0.38$. Its autocovariance is about zero, and it shows no memory.
Now we do the same for person 2, with the probabilities of H2nm.
"""

# %%
p = fits["H2nm"].link_probability().to_numpy()
luck = (p**2).sum(axis=1)
print(f"person 2: observed {h[2]:.2f}, luck {luck[2]:.2f}")

ours = h - luck
theirs = diagnostics.autocovariance(net, 1, baseline=fits["H2nm"])
check("the package gives the same autocovariance", theirs, ours, tolerance=1e-9)

# %% tags=["figure"]
mit.figure(
    figures.three_people,
    followed.autocovariances(net),
    recorded.read("followed"),
    "The autocovariance at each lag, divided by its value at lag 0. If H2nm were the "
    "whole truth, it would be zero from lag 1 on.",
    alt="Three curves drop from 1 within three days. They stay above zero, and rise "
    "again every seven days.",
)

# %% [markdown]
r"""
Beyond lag 0, the two busy people's curves have three features, of which person 74 shows little.

- **They fall from lag 1 to lag 3.** Today tells us more about tomorrow than about three days from
  now. Memory would cause such a fall. So would the week, since neighbouring days are more often
  both working days. Chapter 11 separates the two.
- **They rise again every seven days.** This is the rhythm of the week: a Tuesday resembles the next
  Tuesday.
- **They never come down to zero.** Close friends are likely to be linked on *any* two days, and
  H2nm does not know who is friends with whom. Busy and quiet seasons add to this. Differences that
  a model ignores look like a memory that never fades.

## The shuffle test

We can also ask about luck without any model. If the order of the days does not matter, then the
real order should look like any other. This is a **permutation test**.

Take the history 1 1 1 0 0 0, in which 2 links persist. There are 20 ways to place three links on a
ring of six days. Six of them put all three in a row, with 2 persisting. Twelve put two in a row,
with 1 persisting. Two alternate, with none. The mean is $(6 \cdot 2 + 12 \cdot 1)/20 = 1.2$, and
the mean square is $(6 \cdot 4 + 12 \cdot 1)/20 = 1.8$. So the variance is $1.8 - 1.2^2 = 0.36$, and
the standard deviation is 0.6. Our history lies

$$ z = \frac{2 - 1.2}{0.6} = 1.33 $$

standard deviations above the mean. This is its *z-score*.
"""

# %%
counts = []
for linked_days in combinations(range(6), 3):
    history = np.zeros(6, int)
    history[list(linked_days)] = 1
    counts.append(np.sum(history * np.roll(history, -1)))

print("orders with 0, 1 and 2 persisting links:", np.bincount(counts))
print(f"mean {np.mean(counts):.1f}, standard deviation {np.std(counts):.1f}")

# %% [markdown]
r"""
When the shuffled values follow a bell curve, luck gives a z-score above 1.96 only one time in
forty. The paper therefore says that a person *beats the shuffle* if $z > 1.96$. Our history does
not: six days are too few for even the most persistent history to pass.

A year has too many orders to list, so we draw {{ n_shuffles:, }} of them at random. Here is the
test for person 2.
"""

# %%
histories = a[:, 2, :]  # one row per day, one column per partner
values = np.zeros(n_shuffles)
for s in range(n_shuffles):
    mixed = histories[rng.permutation(T)]
    values[s] = np.sum(mixed * np.roll(mixed, -1, axis=0)) / T

z = (h[2] - values.mean()) / values.std()
print(f"in order: {h[2]:.2f}")
print(f"shuffled: mean {values.mean():.2f}, standard deviation {values.std():.3f}")
print(f"z = {z:.1f}")

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.2))
ax.hist(values, bins=25, color=plots.GREY, label="shuffled days")
ax.axvline(h[2], color=plots.RED, lw=2, label="days in order")
ax.set(xlabel="person 2's persisting degree at lag 1", ylabel="shuffles")
ax.legend(loc="upper center")
show(
    figure,
    mit.caption("The shuffle test for person 2."),
    alt="A narrow histogram of shuffled values, with the real value far to its right.",
)

# %% [markdown]
r"""
No shuffle comes near. We now have two measures of luck for person 2. H2nm gave {{ luck[2]:.2f }},
and the shuffles give {{ values.mean():.2f }}. The shuffles know how often each pair meets, and H2nm
does not. So the gap between those two numbers is due to friendship, and only the further gap, up to
{{ h[2]:.2f }}, is due to the order of the days.

The package tests every lag and person at once. It draws its own shuffles, so its z-score differs a
little from ours.
"""

# %%
test = diagnostics.shuffle_test(net, lags=[1, 2, 3])
packaged = test.loc[(1, 2), "z"]  # lag 1, person 2
print(f"the package's z = {packaged:.1f}")
check("it is within 15% of ours", abs(packaged / z - 1) < 0.15)

beats = test["z"] > 1.96
percentages = 100 * beats.groupby("lag").mean()  # average the rows of each lag

# %% tags=["figure"]
year = mit.recorded["shuffle_test"].query("period == 'all'").set_index("lag")
mit.table(
    percentages.to_frame("people who beat the shuffle"),
    year[["ours"]],
    "The shuffle test for everyone, at three lags.",
    form="{:.0f}%",
)

# %% [markdown]
r"""
Nearly everyone beats the shuffle, so the order of the days matters. The test does not say *why* it
matters. A shuffle keeps each pair's number of links, so lasting friendship cannot fool it. But it
scatters the busy days of term among the quiet days of the holidays, and that alone lowers the
persisting degree. So a network with no memory can still beat the shuffle, as the last exercise
shows.

## Dynamic fitness, or temporal dependence

There are two ways to make a model see the order of the days. The first is to let each fitness
change from day to day, as $x_i(t)$. That describes who is busy and when. It needs $NT$ parameters,
and given those, a link today still says nothing about tomorrow.

The second is to keep the fitnesses fixed, and make each day depend on the one before. Others have
done this by writing down a rule for how links appear and vanish. {cite:t}`hanneke` give a general
family of such rules, {cite:t}`zhang` give each pair rates that depend on its two nodes, and
{cite:t}`mazzarisi` combine persistent links with changing fitnesses.

The paper takes the second way, but it does not choose a rule. It adds the persisting degree to the
constraints, and lets maximum entropy supply the rule. The result is a null model for networks with
memory that can be solved exactly. It is *stationary*, which means that its probabilities are the
same on every day. A real year is not stationary, so [chapter 6](06_breaks.py) cuts the year into
stretches that nearly are.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="covariances"
r"""
**with a pencil**

A pair has the history 1 1 1 0 0 0 1 1, on a ring. Taking $p$ to be its own frequency of links, find
its autocovariance at lags 1 and 2. Put them in a list, `covariances`, to three decimals.
"""

# %% [markdown] tags=["solution"]
r"""
Here $p = 5/8$. On the ring the five links form a single run. So four of them are there again after
one day, and three after two days.
"""

# %% tags=["solution"]
covariances = [4 / 8 - 25 / 64, 3 / 8 - 25 / 64]
print(covariances)

# %% tags=["self-check"]
exercises.check("covariances", covariances)

# %% [markdown] tags=["exercise"] answer="shuffle_z(history, lag, orders)"
r"""
**in code**

Write the shuffle test for one pair at any lag, as `shuffle_z(history, lag, orders)`. Here `history`
is an array of zeros and ones on a ring. Each row of `orders` is one shuffle, so that
`history[orders[0]]` is the first shuffled history. Return the z-score of the number of persisting
links, to within 1%.
"""


# %% tags=["solution"]
def shuffle_z(history, lag, orders):
    def persisting(days):
        return np.sum(days * np.roll(days, -lag))

    shuffled = [persisting(history[order]) for order in orders]
    return (persisting(history) - np.mean(shuffled)) / np.std(shuffled)


# %% tags=["self-check"]
exercises.check("shuffle_z", shuffle_z)

# %% [markdown] tags=["exercise"] answer="excess"
r"""
**to explore**

Make a synthetic network with no memory at all. For 200 days every pair is linked with probability
0.05, and for the next 200 with probability 0.3. Take the fraction of all 400 days on which a pair
is linked both that day and the next. By how much does it exceed its shuffled value, on average?
Call that `excess`, and find it to within 10%, by simulation or with a pencil. What does the shuffle
test conclude, and how could you tell this from memory?
"""

# %% [markdown] tags=["solution"]
r"""
In order, two neighbouring days nearly always lie in the same half, so the fraction is the mean of
$p^2$. After a shuffle the two days are unrelated, so it is the square of the mean $p$. The
test finds that everyone beats the shuffle. Unlike memory, this excess does not fade within a few
lags.
"""

# %% tags=["solution"]
levels = np.array([0.05, 0.3])
excess = np.mean(levels**2) - np.mean(levels) ** 2
print(f"{excess:.4f}")

# %% tags=["self-check"]
exercises.check("excess", excess)
