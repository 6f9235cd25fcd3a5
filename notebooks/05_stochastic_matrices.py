# %% [markdown]
r"""
# Stochastic matrices and relaxation times

A holiday empties a network, or a conference links everyone. **How long does it take to get back to
normal?** The stronger the memory, the longer it takes.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
import matplotlib.pyplot as plt
import numpy as np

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
from replication_extras.paper import recorded

start(globals())
rng = np.random.default_rng(seed)
mit = Story()
tergm = recorded.read("tergm").iloc[0]

# %% tags=["figure"]
figure, axes = plt.subplots(1, 2, sharey=True, figsize=(7.5, 2.8))
shocks = {"after a holiday": 0, "after a conference": 1}
draws, days = np.random.default_rng(seed).random((21, 780)), np.arange(21)
for ax, (title, density) in zip(axes, shocks.items(), strict=True):
    ax.axhline(0.2, color=plots.GREY, lw=1)
    for memory, marker in zip([0.3, 0.7, 0.9], "os^", strict=True):
        run = [draws[0] < density]
        for numbers in draws[1:]:
            run.append(numbers < 0.2 * (1 - memory) + memory * run[-1])
        (curve,) = ax.plot(days, 0.2 + (density - 0.2) * memory**days)
        look = {"color": curve.get_color(), "label": f"memory {memory}"}
        ax.plot(days, np.mean(run, axis=1), marker, **look)
    ax.set(title=title, xlabel="days since the shock", xticks=days[::5])
axes[0].set_ylabel("share of pairs linked")
axes[0].legend(loc="upper right")
show(
    figure,
    "A synthetic network of 40 people returns to its usual state, in which a fifth "
    "of the pairs are linked. The memory is the correlation between neighbouring days. "
    "Markers are simulated, and lines are this chapter's formula.",
    alt="From no links and from all links, the share returns to a fifth. It takes three "
    "days with weak memory, and more than twenty with strong memory.",
)

# %% [markdown]
r"""
So far the model has given a probability to a whole history at once. This chapter turns it into a
rule for getting from today to tomorrow. It covers Section V of the paper, and its Appendices A 7
and A 8.

{{ mit.notice }}

## The stochastic matrix of a Markov chain

Suppose that a pair is linked on 20 days out of 100, and that 12 of those links persist. So
$p = 0.2$ and $q = 0.12$, where $q$ is short for $q(1)$. These two numbers fix all four kinds of
step.

Of the 20 linked days, 12 are followed by a link, so 8 are not. On a ring every run of links that
ends has also begun, so there are 8 days on which a link appears. That leaves 72.

| Out of 100 days | Linked tomorrow | Unlinked tomorrow | In all |
|---|---|---|---|
| **Linked today** | 12 | 8 | 20 |
| **Unlinked today** | 8 | 72 | 80 |

Divide each row by its total. A link then *stays* with probability $12/20 = 0.6$, and a missing link
*appears* with probability $8/80 = 0.1$. In general, with "linked" first as always,

$$
\mathbf P = \begin{pmatrix} \dfrac{q}{p} & \dfrac{p - q}{p} \\[2ex]
\dfrac{p - q}{1 - p} & \dfrac{1 - 2p + q}{1 - p} \end{pmatrix}.
$$ (stochastic)

This is the paper's Eq. (43). It is called a **stochastic matrix**, or a *transition matrix*,
because each row holds probabilities that add up to 1. Do not confuse it with the transfer matrix
$M$, which holds weights.

Could knowing yesterday improve on this rule? Not in our model. A history's weight is a product of
steps, so once today's state is known, the steps before today have no bearing on the steps after it.
(On a short ring they do, because the future soon comes round to the past.) A process in which
tomorrow depends on today alone is called a **Markov chain**.
"""


# %%
def stochastic_matrix(p, q):
    stay = q / p
    appear = (p - q) / (1 - p)
    return np.array([[stay, 1 - stay], [appear, 1 - appear]])


P = stochastic_matrix(p=0.2, q=0.12)
print(P.round(2))

# %% [markdown]
r"""
The rule gives $y$ a plain meaning. The *odds* of an event are its probability divided by the
probability that it does not happen. Here the odds of a link are $0.6/0.4 = 1.5$ after a link, and
$0.1/0.9 = 1/9$ after none. Their ratio is 13.5. On a long ring this ratio is exactly the pair's
$y$: **a link today multiplies the odds of a link tomorrow by $y$.** So this pair has $y = 13.5$.

That is not obvious, and the box at the end of the chapter proves it. Here we check it on the pair
of chapters 3 and 4, which is a different one, and should give 17.5.
"""

# %%
step = rp.Chain.from_weights(0.04, 17.5).transition_matrix()  # on a long ring
odds_after_link = step[0, 0] / step[0, 1]
odds_after_none = step[1, 0] / step[1, 1]
print(f"odds: {odds_after_link:.2f} after a link, {odds_after_none:.2f} after none")
check("their ratio is y", odds_after_link / odds_after_none, 17.5, tolerance=1e-9)

# %% [markdown]
r"""
Note that the odds after no link are not $x$, which is 0.04. They depend on $y$ too.

For real people, we take $p$ and $q$ from H2, fitted as in the [last chapter](04_closed_forms.py).
"""

# %%
net = mit.net
fit = rp.fit(net, "H2")
p = fit.link_probability()
q = fit.persistence(1)

ours = stochastic_matrix(p.loc[2, 3], q.loc[2, 3])
print("persons 2 and 3:")
print(ours.round(2))
check("the package agrees", fit.transition_matrix(2, 3), ours)

# %% tags=["figure"]
pair = net.to_array()[:, 2, 3]
own_stay, own_appear = (np.roll(pair, -1)[pair == state].mean() for state in (1, 0))
chains = {
    "our example": P,
    "persons 2 and 3": fit.transition_matrix(2, 3),
    "persons 2 and 77": fit.transition_matrix(2, 77),
    "persons 77 and 74": fit.transition_matrix(77, 74),
}
figure, axes = plt.subplots(2, 2, figsize=(7.5, 3.5))
for ax, (title, matrix) in zip(axes.flat, chains.items(), strict=True):
    diagrams.two_states(ax, matrix)
    ax.set_title(title, weight="bold")
show(
    figure,
    mit.caption(
        "Four Markov chains. Each arrow leads from today's state to tomorrow's, with "
        "its probability. The last three are those of H2, fitted to the whole year."
    ),
    alt="Four diagrams of two states joined by arrows. A link between persons 2 and 3 "
    "stays more than half of the time, and one between 77 and 74 seldom does.",
)

# %% [markdown]
r"""
These are the model's chains, not the pairs' own. The history of persons 2 and 3 alone would give
{{ own_stay:.2f }} for staying and {{ own_appear:.2f }} for appearing. H2 knows only
each person's totals, so it cannot know which pairs are close.

## Sampling a history

To *sample* from the model is to draw a random history with the right probabilities. Each day we
draw a random number between 0 and 1. The pair is linked if that number is below the day's
probability of a link: 0.6 after a link, and 0.1 after none.

Start with a link, and say that the random numbers are 0.41, 0.83, 0.35 and 0.07. The first is below
0.6, so the link stays. The second is not, so it ends. The third would have to be below 0.1, so
there is still no link. The fourth is, so a link appears. The history is 1 1 0 0 1.
"""


# %%
def draw_history(P, first, random_numbers):
    stay, appear = P[:, 0]
    history = [first]
    for number in random_numbers:
        chance = stay if history[-1] == 1 else appear
        history.append(int(number < chance))
    return np.array(history)


print("by hand:", draw_history(P, 1, [0.41, 0.83, 0.35, 0.07]))

long = draw_history(P, 1, rng.random(200_000))
linked = long.mean()
persisting = np.mean(long[:-1] * long[1:])
print(f"over 200,000 synthetic days: p = {linked:.3f}, q = {persisting:.3f}")
check("they are as planned", [linked, persisting], [0.2, 0.12], tolerance=0.01)

# %% [markdown]
r"""
A network is drawn in the same way, with one such history for each pair. The package has two
samplers. `fit.simulate` steps forward from a given day, as we just did. `fit.sample` draws a whole
ring, whose last day leads back to its first. Away from the first and last few days, the two behave
alike.

## The second eigenvalue and the relaxation time

In our example, suppose that a conference links the pair for
certain today. Tomorrow it is linked with probability 0.6. The day after, either that link stays or
a new one appears, which gives $0.6 \cdot 0.6 + 0.4 \cdot 0.1 = 0.4$. The next day it is
$0.4 \cdot 0.6 + 0.6 \cdot 0.1 = 0.3$.

| Days after the shock | 0 | 1 | 2 | 3 |
|---|---|---|---|---|
| Probability of a link | 1 | 0.6 | 0.4 | 0.3 |
| Distance from $p = 0.2$ | 0.8 | 0.4 | 0.2 | 0.1 |

The probability heads for $p$, and once there it stays, since $0.2 \cdot 0.6 + 0.8 \cdot 0.1 = 0.2$.
That is why $(p, 1 - p)$ is called the **stationary distribution**.

The distance from it halves each day. To see why, note that raising today's probability by some
amount raises tomorrow's by that amount times "stay minus appear", here $0.6 - 0.1$. We call this
factor $\mu$:

$$ \mu = \frac{q}{p} - \frac{p - q}{1 - p} = \frac{q - p^2}{p - p^2}. $$ (relaxation)

This is the paper's Eq. (44). It is the correlation between neighbouring days, and so on a long ring
it equals the $r$ of the last chapter. The paper calls it the **second eigenvalue**, because the
eigenvalues of $\mathbf P$ are 1 and $\mu$. (Rows that add up to 1 give the eigenvalue 1, and the
trace is $1 + \mu$.) If $y < 1$ then $\mu$ is negative, and the pair overshoots at every step.

After $t$ days the distance has been multiplied by $\mu^t$. The time at which $|\mu|^t = 1/e$, so
that about a third of the distance is left, is the **relaxation time**. Taking logarithms gives the
paper's Eq. (46):

$$ \tau_c = -\frac{1}{\ln |\mu|}. $$ (time)

For $\mu = 0.5$ that is 1.44 days.

The figure puts this together, starting from the pair of chapters 3 and 4. Its curve is $\mu^t$, so
it shows both the correlation between two days and how much of a shock is left after $t$ days.
"""

# %% tags=["figure"]
live(
    "pair",
    "Check that the orange arrow (stay) minus the lower arrow (appear) is the "
    "correlation one day apart, and then set y = 1, where the two are equal.",
)

# %% [markdown]
r"""
Here is the same in code, first for our example and then for a real pair.
"""

# %%
state = np.array([1.0, 0.0])  # the chances of linked and of unlinked
for day in range(4):
    print(f"day {day}: linked with probability {state[0]:.2f}")
    state = state @ P  # the rows of P are today, so the state goes on the left

print("eigenvalues:", np.sort(np.linalg.eigvals(P).real).round(2))

mu = ours[0, 0] - ours[1, 0]  # stay minus appear, for persons 2 and 3
time = -1 / np.log(abs(mu))
print(f"persons 2 and 3: mu = {mu:.2f}, relaxation time {time:.2f} days")
check("the package agrees", fit.relaxation_time().loc[2, 3], time)

# %% [markdown]
r"""
## A person's relaxation time

Under H2 every pair has its own $\mu$, so a person has one for each of the 95 others, whether or not
they ever met. The person's *mean eigenvalue* is the average of their pairs' $\mu$. Their *mean
time* is the average of their pairs' relaxation times. The paper also uses the *longest time*, since
a person is not back to normal until their slowest pair is.
"""

# %%
people = [2, 77, 74]
clocks = fit.node_relaxation().loc[people].rename_axis("person")
clocks.columns = ["mean eigenvalue", "mean time (days)", "longest time (days)"]

# %% tags=["figure"]
show_table(clocks, mit.caption("How fast the three people forget."), "{:.2f}")

# %% [markdown]
r"""
To watch the relaxation, we link everyone to everyone, and let the model go. We repeat that 30
times, and compare the mean degrees with the formula: after $t$ days, a pair is linked with
probability $p + (1 - p)\, \mu^t$. With only 30 runs, a single value can be off by two or three
links.
"""

# %%
everyone = 1 - np.eye(net.n_nodes)
simulated = np.zeros((9, net.n_nodes))  # one row per day, one column per person
for _ in range(30):
    run = fit.simulate(everyone, n_snapshots=9, rng=rng)
    simulated += run.to_array().sum(axis=2) / 30

mus = fit.second_eigenvalue()
predicted = np.zeros((9, net.n_nodes))
for t in range(9):
    chance = p + (everyone - p) * mus**t
    predicted[t] = chance.sum(axis=1)

print(
    f"person 2, day 2: simulated {simulated[2, 2]:.1f}, formula {predicted[2, 2]:.1f}"
)
typical_gap = np.abs(simulated - predicted).mean()
print(f"over all people and days, they differ by {typical_gap:.2f} on average")
check("that is less than half a link", typical_gap < 0.5)

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.9))
for person, colour in zip(people, plots.PEOPLE, strict=True):
    ax.plot(predicted[:, person], color=colour, label=f"person {person}")
    ax.plot(simulated[:, person], "o", color=colour)
ax.set(xlabel="days after everyone was linked", ylabel="degree", ylim=(0, None))
ax.legend()
show(
    figure,
    mit.caption(
        "Lines are the formula, and dots are synthetic runs of the fitted H2."
    ),
    alt="Three degrees fall from 95. Person 74's settles within two days, person 77's "
    "within four, and person 2's within six.",
)
assert clocks["mean time (days)"].is_monotonic_decreasing

# %% [markdown]
r"""
Person 74 is back to normal first, and person 2 last. That is the model's prediction, not an
experiment.

## The ensemble as a null model

Each sample has the right degrees and the right persistence, on average, and is otherwise as random
as possible. So we can ask of any pattern whether degrees and memory are enough to explain it.

Take *triangles*: three people who are all linked on the same day. Imagine walking from person to
person along the links. As in chapter 3, a matrix product sums over the stop in between. So the
trace of the third power of the adjacency matrix counts the walks of three steps that return to
their start. Each triangle gives six such walks: three starts, times two directions. We use 15 to 19
November, one working week, so that quiet weekends do not confuse the count.
"""


# %%
def triangles_per_day(network):
    days = network.to_array().astype(float)
    walks = [np.trace(day @ day @ day) for day in days]
    return np.mean(walks) / 6


week = net[61:66]
model = rp.fit(week, "H2")
by_chance = [triangles_per_day(model.sample(rng)) for _ in range(100)]
in_data = triangles_per_day(week)

print(f"in the data: {in_data:.0f} triangles a day")
print(
    f"in 100 samples: mean {np.mean(by_chance):.0f}, largest {max(by_chance):.0f}"
)

# %% tags=["figure"]
if mit.synthetic:
    lesson = (
        "The synthetic stand-in was itself drawn from H2, so here we expect no surprise. "
        "With the real data, this cell tests whether people meet in groups."
    )
else:
    lesson = (
        "The real week has far more triangles than any sample, so degrees and memory "
        "do not explain them. A likely reason is that people meet in groups."
    )
    assert in_data > 1.1 * max(by_chance)

# %% [markdown]
r"""
{{ lesson }} A pattern is news only if the null model fails to match it.

## Temporal exponential random graph models

The TERGMs of {cite:t}`hanneke` do not weigh whole histories, but start from a rule for tomorrow. In
the simplest TERGM, the odds of a link are $x'$ after a day without one, and $x' y'$ after a day
with one.

Our chain has this form too, and we saw above that its $y'$ is our $y$. But the pair of chapters 3
and 4 has $x = 0.04$, and we found that its odds after no link are {{ odds_after_none:.2f }}. So
$x'$ is not our $x$. Our model weighs whole histories, so it favours a new link partly for the
factors of $y$ that the link may go on to earn. In general $x' = \lambda_+ - 1$. The preprint's last
appendix treats the two models as one, with the same factors, and that is not quite right (see the
[errata](../book/errata.py)).

The two still give nearly the same $y$, so a program for TERGMs can check ours. On 22 of MIT's days,
`ergmx` finds $\ln y$ = {{ tergm["ergmx"]:.3f }}, and H3 finds {{ tergm["H3"]:.3f }}. Most of that
gap comes from the ring, since a TERGM takes the first day as given. If we add the step from the
last day to the first, it finds {{ tergm["ergmx_on_a_ring"]:.3f }}. A little remains, because the
TERGM makes $x'$ a product of two people's factors, and H3 does that for $x$.
"""

# %% [markdown] tags=["algebra"]
r"""
**For the curious: why the ratio of the odds is $y$, and where $x'$ comes from**

Given the past, the weight of a step from $a$ to $b$ is $M_{ab}$ times the weight of every way to
finish the ring from $b$. On a long ring the second factor is proportional to $v_b$, where $v$ is
the eigenvector of $\lambda_+$, since after many steps only that part is left. The two choices of
$b$ add up to $\lambda_+ v_a$. So the step has the probability

$$ \frac{M_{ab}\, v_b}{\lambda_+ v_a}. $$

For $a = b = 0$ this is $1/\lambda_+$. So the odds that a link appears are $\lambda_+ - 1$. In the
ratio of the two odds the eigenvector cancels, and leaves $M_{11} M_{00} / (M_{10} M_{01}) = y$.
"""

# %% [markdown]
r"""
## Exercises
"""

# %% [markdown] tags=["exercise"] answer="pair_summary"
r"""
**with a pencil**

A link stays with probability 0.7, and a missing link appears with probability 0.1. Put $p$, $\mu$
and the relaxation time in a list, `pair_summary`, each to within 1%.
"""

# %% [markdown] tags=["solution"]
r"""
In the stationary state as many links end as appear, so $0.3\,p = 0.1\,(1 - p)$. And $\mu$ is "stay
minus appear".
"""

# %% tags=["solution"]
pair_summary = [0.25, 0.6, -1 / np.log(0.6)]

# %% tags=["self-check"]
exercises.check("pair_summary", pair_summary)

# %% [markdown] tags=["exercise"] answer="run_pairs(first, stay, appear, numbers)"
r"""
**in code**

Write a sampler for many pairs at once, `run_pairs(first, stay, appear, numbers)`. The arrays
`first`, `stay` and `appear` have one entry for each pair: its state on the first day, and its two
probabilities. The array `numbers` has one row of random numbers for each later day. A pair is
linked if its number is below its probability. Return the exact zeros and ones, with one row for
each day, the first day included.
"""


# %% tags=["solution"]
def run_pairs(first, stay, appear, numbers):
    days = [first]
    for row in numbers:
        chance = np.where(days[-1] == 1, stay, appear)
        days.append(row < chance)
    return np.array(days, int)


# %% tags=["self-check"]
exercises.check("run_pairs", run_pairs)

# %% [markdown] tags=["exercise"] answer="independent_days"
r"""
**to explore**

A pair has $p = 0.5$ and $\mu = 0.8$, so a link stays with probability 0.9 and appears with 0.1. We
estimate $p$ by its share of linked days out of 900. Simulate that a few thousand times, and find
the variance of the estimate. A share of $n$ independent days would have the variance $p(1 - p)/n$.
So how many `independent_days` are the 900 worth, to within 10%? What does this do to a statistical
test that assumes no memory?
"""

# %% [markdown] tags=["solution"]
r"""
They are worth about 100. In general, memory divides the number of days by $(1 + \mu)/(1 - \mu)$,
which is 9 here. A test that ignores memory underestimates the noise, so chance differences look
real. In the [next chapter](06_breaks.py), models without memory report changes that never happened,
for this reason.
"""

# %% tags=["solution"]
numbers = np.random.default_rng(0).random((899, 5000))
first = np.arange(5000) % 2  # half of the pairs start linked
estimates = run_pairs(first, 0.9, 0.1, numbers).mean(axis=0)
independent_days = 0.25 / estimates.var()
print(f"{independent_days:.0f}")

# %% tags=["self-check"]
exercises.check("independent_days", independent_days)
