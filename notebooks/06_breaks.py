# %% [markdown]
r"""
# Structural breaks, or change points

The model assumes that every day follows the same rules. One look at the autumn term shows that they
do not.
"""

# %% tags=["parameters"]
n_trials = 20  # synthetic networks behind each rate
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
from replication_extras import exercises, plots
from replication_extras.notebook import Story, check, live, show, show_table, start

start(globals())
rng = np.random.default_rng(seed)
mit = Story()

# %% tags=["figure"]
term = mit.net[40:125]
degrees = term.to_array().sum(axis=2)
figure, axes = plt.subplots(3, sharex=True, sharey=True, figsize=(7.5, 3.6))
for ax, person, colour in zip(axes, [2, 77, 74], plots.PEOPLE, strict=True):
    ax.bar(term.times, degrees[:, person], width=1, color=colour)
    ax.set_ylabel(f"person {person}")
holidays = {
    "Thanksgiving": pd.to_datetime(["2004-11-24 12:00", "2004-11-28 12:00"]),
    "winter holiday": pd.to_datetime(["2004-12-22 12:00", "2005-01-02 12:00"]),
}
for name, span in holidays.items():
    axes[0].text(span.mean(), 1.1 * degrees.max(), name, ha="center", size="small")
    for ax in axes:
        ax.axvspan(*span, color=plots.GREY, alpha=0.2, lw=0)
show(
    figure,
    mit.caption(
        "The number of people that each of our three people met, day by day. "
        "Thanksgiving is a long weekend in the United States."
    ),
    alt="All three have gaps at Thanksgiving and over the winter holiday.",
)

# %% [markdown]
r"""
The paper's remedy is to cut the year into *segments*, and to fit each with factors of its own. A
stretch in which the factors stay the same is a *regime*, and the cut between two regimes is a
**structural break**. **Where should the cuts go?**

This chapter follows the search of the paper's Section VI, measures how often it is wrong, and
compares it with an exact one.

{{ mit.notice }}

## Judging one cut by the AIC

Take a tiny synthetic network of five people, who make ten pairs. On six days it has

$$ 2,\; 2,\; 2,\; 6,\; 6,\; 6 $$

links. We use the simplest model, H3nm, in which all pairs share one probability $p$. If $n$ out of
$c$ chances are links, its best $p$ is $n/c$, and its log-likelihood is

$$ \mathcal L = n \ln p + (c - n) \ln (1 - p). $$

It has one parameter, so its AIC is $2 - 2\mathcal L$.

| Days | Links | $p$ | $\mathcal L$ | AIC |
|---|---|---|---|---|
| all six | 24 of 60 | 0.4 | $-40.38$ | 82.76 |
| the first three | 6 of 30 | 0.2 | $-15.01$ | 32.02 |
| the last three | 18 of 30 | 0.6 | $-20.19$ | 42.38 |

The two halves together cost $32.02 + 42.38 = 74.40$, although they pay for a parameter each. That
is 8.36 less than the whole, and we call this saving the *gain* of the cut:

$$
\begin{aligned}
\text{gain} = {} & \text{AIC}_\text{whole} \\
& - \text{AIC}_\text{left} - \text{AIC}_\text{right}.
\end{aligned}
$$ (gain)

We try every position, take the one with the largest gain, and accept it if that gain is positive,
even when it is too small to be decisive. This is the paper's Eq. (48), which the preprint prints
with its sign reversed (see the [errata](../book/errata.py)).

From here on, days are numbered from 0, as in Python. A break is named after the first day of the
new segment, so a cut at 3 makes the segments `[:3]` and `[3:]`. A segment must have at least two
days, since one day cannot show persistence.
"""


# %%
def tiny_aic(links):
    """The AIC of H3nm, given the number of links on each day among ten pairs."""
    n, chances = sum(links), 10 * len(links)
    p = n / chances
    return 2 - 2 * (n * np.log(p) + (chances - n) * np.log(1 - p))


links = [2, 2, 2, 6, 6, 6]
for cut in [2, 3, 4]:
    gain = tiny_aic(links) - tiny_aic(links[:cut]) - tiny_aic(links[cut:])
    print(f"a cut at {cut} gains {gain:.2f}")

# %% [markdown]
r"""
Now try it on a longer series. The next section explains the button's search.
"""

# %% tags=["figure"]
live("break")

# %% [markdown]
r"""
The same calculation works with any of the six models. Here it is with H2, on the three weeks from
15 November, which include Thanksgiving on the 25th.
"""


# %%
def gains(network, start, stop, model="H2"):
    """The gain of every cut of the days from start to stop - 1."""
    whole = rp.fit(network[start:stop], model).aic
    result = {}
    for cut in range(start + 2, stop - 1):
        left = rp.fit(network[start:cut], model).aic
        right = rp.fit(network[cut:stop], model).aic
        result[cut] = whole - left - right
    return pd.Series(result, dtype=float)


november = gains(mit.net, 61, 83)
best = november.idxmax()
print(f"the best cut is on {mit.net.times[best]:%d %B}")
print(f"it gains {november[best]:.0f}")

# %% [markdown]
r"""
## The paper's search: binary segmentation

One cut is seldom enough. The usual next step is to cut the pieces again, in the same way, until no
cut gains. This is called **binary segmentation** {cite:p}`scott`. The paper's version works from
left to right:

1. Find the best cut of the days ahead.
2. Keep the part to its left, and cut that again, until no cut gains.
3. Record the last cut that gained as a break, and start again from there.
4. Stop when no cut of the days ahead gains.

To watch it work, we plant two breaks in a synthetic network of 40 people. We make each regime in
the way of [chapter 5](05_stochastic_matrices.py), with the same $p$ and $\mu$ for every pair. The
share of linked pairs must remain $p$, so $p \cdot \text{stay} + (1 - p) \cdot \text{appear} = p$.
And $\text{stay} = \text{appear} + \mu$. Putting the second equation into the first gives
$\text{appear} = p\,(1 - \mu)$, which is the first line of the function.

On day 13 only the memory changes. On day 30 the links become twice as common.
"""


# %%
def regime(p, mu, n_days, n_people=40):
    """A synthetic stretch in which every pair is the same Markov chain."""
    appear = p * (1 - mu)
    stay = appear + mu
    a = np.zeros((n_days, n_people, n_people), bool)
    chance = p
    for t in range(n_days):
        upper = np.triu(rng.random((n_people, n_people)) < chance, k=1)
        a[t] = upper | upper.T  # a link from i to j is also one from j to i
        chance = np.where(a[t], stay, appear)
    return rp.TemporalNetwork.from_array(a)


join = rp.TemporalNetwork.concatenate
planted = join([regime(0.15, 0.6, 13), regime(0.15, 0, 17), regime(0.3, 0, 15)])

# %% tags=["figure"]
figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.5, 3.4))
plots.activity(top, planted, [13, 30])
plots.histories(bottom, planted.to_array()[:, 0, 1:].T)
for edge in (12.5, 29.5):
    bottom.axvline(edge, color=plots.BLUE, lw=1.5)
top.set_xlabel("")
bottom.set(xlabel="day", ylabel="one person's pairs")
show(
    figure,
    "A synthetic network, with its two planted breaks. The lower panel has one row for "
    "each partner of one person.",
    alt="The number of links is flat across the first break and doubles at the second. "
    "The histories are streaky before the first break and scattered after it.",
)

# %%
breaks, steps = [], []
first, stop = 0, len(planted)  # the stretch under study
while True:
    gain = gains(planted, first, stop)
    steps.append((first, stop, gain))
    if gain.max() > 0:
        stop = int(gain.idxmax())  # keep the left part
    elif stop < len(planted):
        breaks.append(stop)  # record the break, and start again from it
        first, stop = stop, len(planted)
    else:
        break

found = rp.find_breaks(planted, "H2", method="paper")
print("our breaks:", breaks, " the package's:", found.breaks)
check("they are the same", found.breaks == breaks)
check("each is within a day of a planted break", breaks, [13, 30], tolerance=1)

# %% tags=["figure"]
columns = -(-len(steps) // 2)
figure, axes = plt.subplots(
    2, columns, sharex=True, sharey=True, figsize=(7.5, 3.8)
)
for number, (ax, step) in enumerate(zip(axes.flat, steps, strict=False), 1):
    first, stop, gain = step
    ax.axvspan(first, stop, color=plots.GREY, alpha=0.15, lw=0)
    ax.axhline(0, color=plots.INK, lw=0.6)
    ax.plot(gain, color=plots.COLOURS["H2"])
    result = f"cut at {gain.idxmax()}" if gain.max() > 0 else "no cut gains"
    ax.set_title(f"step {number}: {result}")
for ax in axes.flat[len(steps) :]:
    ax.set_visible(False)
figure.supxlabel("position of the cut", size="medium")
figure.supylabel("gain in AIC", size="medium")
show(
    figure,
    "Each step of the search on the synthetic network. The stretch under study is shaded.",
    alt="The gain has sharp peaks at 13 and 30. Within a regime it is always negative.",
)

# %% [markdown]
r"""
H2 finds both breaks, even the first, which no count of links could show.

On a long series the paper searches only the next 50 days, and does not say exactly what to do if no
cut gains there. Our package then searches 100 days, then 150, and so on. Code that the authors
released later puts a break at the end of the 50 days instead, and allows no segment shorter than
three days. [Chapter 9](09_model_choice.py) shows that the shortest allowed segment can change which
model wins.

## What a false cut gains

Could the search find a break where there is none? Look first at a single cut in the middle of a
network that never changes.

If the model has $K$ parameters, the cut adds $K$ more, and the AIC charges 2 for each. Extra
parameters always find some noise to fit. A standard result of statistics says that each raises
$2\mathcal L$ by about 1 on average. So a false cut should raise $2\mathcal L$ by about $K$, and
since its price is $2K$, it should usually be refused. For H2 on 40 people, $K = 80$.
"""

# %%
rises = {}
for mu in [0, 0.25, 0.6]:
    rises[mu] = []
    for _ in range(2 * n_trials):
        steady = regime(0.15, mu, 30)
        whole = rp.fit(steady, "H2").log_likelihood
        halves = rp.fit_segments(steady, "H2", breaks=[15]).log_likelihood
        rises[mu].append(2 * (halves - whole))
    print(f"mu = {mu:4}: on average 2L changes by {np.mean(rises[mu]):+.0f}")

check("without memory it rises by about K", np.mean(rises[0]), 80, tolerance=15)
check("with strong memory it falls", np.mean(rises[0.6]) < 0)

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.3))
for row, values in enumerate(rises.values()):
    ax.plot(values, row + np.linspace(-0.15, 0.15, len(values)), "o", alpha=0.6)
for place, name in [(0, "no\nchange"), (80, "K"), (160, "the price,\n2K")]:
    ax.axvline(place, color=plots.INK, lw=0.8, ls="-" if place else ":")
    ax.text(place, 2.55, name, ha="center", size="small")
ax.set_yticks(range(3), [rf"$\mu$ = {mu}" for mu in rises])
ax.set(xlabel=r"change in $2\mathcal{L}$ from one false cut", ylim=(-0.5, 2.5))
show(
    figure,
    "Each dot is a synthetic network without a break, cut in the middle. A cut is "
    "accepted only to the right of the price.",
    alt="Without memory the dots gather near K. With strong memory they lie far below zero.",
)

# %% [markdown]
r"""
Here the standard result holds only without memory. Memory shrinks the rise, and with strong memory
a cut even *lowers* the likelihood. To see why, take the history 0 1 1 1 1 0, in which three links
persist. Cut it in the middle, and close each half into a ring. The halves are 0 1 1 and 1 1 0, and
in each only one link persists. The cut has done two things.

1. **It has thrown away a real step**, from the third day to the fourth. Each segment is fitted
   alone, so its first day can no longer be predicted from the day before.
2. **It has added a false step.** That is our name for a ring's step from the last day back to the
   first, which never really happened. The two halves have two, where the whole had one. A model
   with memory expects neighbouring days to agree, so a false step often surprises it.

We can estimate both costs. Call the **surprise** of a day $-\ln$ of the probability that the model
gave to what happened, so that $\mathcal L$ is minus the sum of all surprises. The function below
finds the mean surprise of one pair on one day, when the model gives a link the chance `said` and
the true chance is `true`. We apply it to a day that is predicted from the real day before, from
nothing, and from an unrelated day. In the last case the model says `stay` or `appear`, but the true
chance is just $p$. We predict that $2\mathcal L$ changes by $K$ minus the two costs.
"""


# %%
def surprise(said, true):
    return -true * np.log(said) - (1 - true) * np.log(1 - said)


p, n_pairs = 0.15, 780  # 40 people make 780 pairs
for mu in rises:
    appear = p * (1 - mu)
    stay = appear + mu
    real_step = p * surprise(stay, stay) + (1 - p) * surprise(appear, appear)
    no_step = surprise(p, p)
    false_step = p * surprise(stay, p) + (1 - p) * surprise(appear, p)

    lost = 2 * n_pairs * (no_step - real_step)  # doubled, since we measure 2L
    added = 2 * n_pairs * (false_step - no_step)
    predicted, measured = 80 - lost - added, np.mean(rises[mu])
    print(
        f"mu = {mu:4}: the lost step costs {lost:z.0f}, the false one {added:z.0f}"
    )
    print(f"    so we predict {predicted:+.0f}, and we measured {measured:+.0f}")

check("they explain most of the fall", predicted, measured, tolerance=80)

# %% [markdown]
r"""
The prediction is rough, since it uses the true chances where a fit adjusts them to each half. But
it shows that the two causes weigh about the same, so a model without a ring would lose by a cut
too, if it fitted each segment alone. **So the stronger the memory, the more a break must gain to be
accepted.**

## False alarms

The search tries every position and keeps the best, so it has many chances to be fooled. We run it
on synthetic networks that have no break, and count how often it reports one.
"""

# %%
cases = {
    "8 people, no memory": (8, 0),
    "8 people, with memory": (8, 0.6),
    "40 people, no memory": (40, 0),
    "40 people, with memory": (40, 0.6),
}
alarms = pd.DataFrame(0.0, index=list(cases), columns=["H3nm", "H2nm", "H2"])
for name, (n_people, mu) in cases.items():
    for _ in range(n_trials):
        steady = regime(0.15, mu, 20, n_people)
        for model in alarms.columns:
            if rp.find_breaks(steady, model, method="paper").breaks:
                alarms.loc[name, model] += 1 / n_trials

caption = f"False alarms, among {n_trials} synthetic networks of each kind."
show_table(alarms, caption, "{:.0%}")
largest = alarms.loc["40 people, with memory"]
check("H2nm is usually fooled by memory", largest["H2nm"] > 0.6)
check("with 40 people, H2 seldom is", largest["H2"] < 0.2)

# %% [markdown]
r"""
These rates are rough, since each comes from only {{ n_trials }} networks. But two lessons hold.

**A model with few parameters is easily fooled.** Its breaks are cheap. H3nm pays only 2 for one,
and among many positions, noise often gains that much.

**A model without memory is fooled by memory.** Lasting links make each person's degree wander
slowly up and down, and H2nm can explain that only by breaks. So a break that H2nm reports near a
change in memory is no sign that it has seen the change. (H3nm is fooled so often anyway that these
few trials show no difference.)

For a stricter search, pass `penalty="bic"` to `rp.find_breaks`. The *Bayesian information
criterion*, or BIC {cite:p}`schwarz`, charges $\ln c$ for each parameter where the AIC charges 2.
Here $c$ is the number of observations, which is the number of pairs times the number of days in
the whole series.

## Optimal partitioning by dynamic programming

Binary segmentation is *greedy*: it makes one cut at a time, and stops when no single cut gains. Go
back to the five people, and give them a short busy episode.
"""

# %%
links = [2, 2, 5, 5, 2, 2]
print(f"no cut:          {tiny_aic(links):.2f}")
for cut in [2, 3, 4]:
    total = tiny_aic(links[:cut]) + tiny_aic(links[cut:])
    print(f"a cut at {cut}:      {total:.2f}")
both = tiny_aic(links[:2]) + tiny_aic(links[2:4]) + tiny_aic(links[4:])
print(f"cuts at 2 and 4: {both:.2f}")

# %% [markdown]
r"""
Every single cut makes the AIC worse, because it leaves the busy days mixed with quiet ones. So the
greedy search stops at once. Yet two cuts together would have made it better. A weekend is the same
thing upside down: a short quiet episode.

A year has too many sets of cuts to try them all. Let $F(t)$ be the least total AIC of the first $t$
days, however they are cut. (It is not the free energy of chapter 4.) Their last segment starts on
some day $s$, and the days before $s$ must be cut as well as possible. So

$$
F(t) = \min_s \big[ F(s) + \text{AIC}(s, t) \big],
$$ (optimal)

where $\text{AIC}(s, t)$ is that of the days from $s$ to $t - 1$, and $F(0) = 0$. We work out $F$
for ever larger $t$, each time using the values that we already have. This is called **dynamic
programming**, and {cite:t}`jackson` applied it to segmentation.

In our example, two quiet days cost 22.02 and the two busy days cost 29.73. (We add the numbers
before rounding them.)

- $F(2) = 22.02$, since two days cannot be cut.
- For $F(4)$, one segment of four days costs 53.80. A last segment from day 2 gives
  $F(2) + 29.73 = 51.74$, which is less. So $F(4) = 51.74$.
- For $F(6)$, the last segment may start on day 0, 2, 3 or 4. The best is day 4, with
  $F(4) + 22.02 = 73.76$.

To find the breaks we walk back: the last segment starts on day 4, and the one before it on day 2.
"""

# %%
F = {0: 0.0}
last_start = {}
for t in range(2, 7):
    totals = {s: F[s] + tiny_aic(links[s:t]) for s in F if t - s >= 2}
    last_start[t] = min(totals, key=totals.get)
    F[t] = totals[last_start[t]]
    print(
        f"F({t}) = {F[t]:.2f}, and its last segment starts on day {last_start[t]}"
    )

breaks = []
t = last_start[6]
while t > 0:
    breaks.insert(0, t)
    t = last_start[t]
print("breaks:", breaks)

# %% [markdown]
r"""
The package calls this search `"optimal"`. We build a network that has those numbers of links, and
try both searches.
"""

# %%
i, j = np.triu_indices(5, k=1)  # the ten pairs
a = np.zeros((6, 5, 5), int)
for day, count in enumerate(links):
    a[day, i[:count], j[:count]] = a[day, j[:count], i[:count]] = 1
tiny = rp.TemporalNetwork.from_array(a)

greedy = rp.find_breaks(tiny, "H3nm", method="paper")
optimal = rp.find_breaks(tiny, "H3nm", method="optimal")
print(f"the paper's search: breaks {greedy.breaks}, AIC {greedy.aic:.2f}")
print(f"the optimal search: breaks {optimal.breaks}, AIC {optimal.aic:.2f}")
check("the package agrees with our F(6)", optimal.aic, F[6], tolerance=1e-9)

# %% [markdown]
r"""
The optimal search weighs every possible segment, about $T^2/2$ of them. There is a well known way
to skip most of those {cite:p}`killick`, but it assumes that a cut never lowers the likelihood. We
have seen that with memory it can. The package instead bounds each segment's likelihood from above,
and fits only those that could still win. The [performance page](../book/performance.py) explains
how.

The [next chapter](07_application.py) runs the whole method on the year.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="prices"
r"""
**with a pencil**

In a network of 96 people, by how much must one break raise the log-likelihood $\mathcal L$ to be
accepted, under H3, H2 and H1? Put the three whole numbers in a list, `prices`, in that order. Which
model do you expect to find the most breaks?
"""

# %% [markdown] tags=["solution"]
r"""
A break adds $K$ parameters, so it must raise $\mathcal L$ by more than $K$. A break costs H3 half
of what it costs H2, and H1 can hardly afford any. So expect H3 to find the most. This decides a
comparison in the next chapter.
"""

# %% tags=["solution"]
prices = [96 + 1, 2 * 96, 96 + 96 * 95 // 2]

# %% tags=["self-check"]
exercises.check("prices", prices)

# %% [markdown] tags=["exercise"] answer="least_cost(cost, n_breaks)"
r"""
**in code**

Sometimes you want a fixed number of breaks. Write `least_cost(cost, n_breaks)`, which returns the
least total cost of cutting $T$ days into exactly `n_breaks + 1` segments, to six digits. The array
`cost` has the shape `(T + 1, T + 1)`, and `cost[s, t]` is the cost of the days from `s` to `t - 1`.
It is infinite wherever that is not an allowed segment.
"""

# %% [markdown] tags=["solution"]
r"""
With no break, the least cost of the first $t$ days is `cost[0, t]`. Each use of {eq}`optimal` then
adds exactly one segment.
"""


# %% tags=["solution"]
def least_cost(cost, n_breaks):
    F = cost[0]
    for _ in range(n_breaks):
        F = np.array([np.min(F + cost[:, t]) for t in range(len(cost))])
    return F[-1]


# %% tags=["self-check"]
exercises.check("least_cost", least_cost)

# %% [markdown] tags=["exercise"] answer="rate"
r"""
**to explore**

Under H3nm, take a large network with no memory and no break, and one cut that is fixed in advance.
At what `rate` is that cut accepted? Simulate it, to within 15%. Why is the rate in this chapter's
table so much higher?
"""

# %% [markdown] tags=["solution"]
r"""
H3nm sees only the number of links on each side, so we can simulate those alone. One cut is accepted
about one time in six, however large the network. The search gets a try at every position.
"""


# %% tags=["solution"]
def coin_log_likelihood(n, chances):
    return n * np.log(n / chances) + (chances - n) * np.log(1 - n / chances)


before, after = rng.binomial(10_000, 0.15, size=(2, 100_000))
apart = coin_log_likelihood(before, 10_000) + coin_log_likelihood(after, 10_000)
together = coin_log_likelihood(before + after, 20_000)
rate = np.mean(2 * (apart - together) > 2)
print(f"{rate:.3f}")

# %% tags=["self-check"]
exercises.check("rate", rate)
