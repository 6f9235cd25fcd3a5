# %% [markdown]
r"""
# Problem set 4: a replication of your own

*After chapters 7 and 11. It has 20 points.*

You have 140 days of contacts among 50 people. The network is synthetic, so there is a truth to be
found, and your teacher has it. Like a real network it has friendships, which means that some pairs
meet far more than others, and it has quiet weekends. It also has memory, and a few breaks at which
people's habits change.

You will first apply the paper's method, and then try it on a control in which there is nothing to
find. Next you will write a better estimate, and design networks that fool it. At the end you must
say what is really in your network.
"""

# %%
import json
from math import isclose
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import replication as rp

mine = json.loads(Path("4_verdict.json").read_text())
net = rp.TemporalNetwork.from_links(**mine["network"])
first, second = np.triu_indices(net.n_nodes, 1)
days = net.to_array().astype(int)  # one square matrix for each day
histories = days[:, first, second]  # one row for each day, one column for each pair
weekend = np.arange(len(net)) % 7 >= 5  # day 0 is a Monday

plt.figure(figsize=(7, 2.5))
plt.plot(histories.sum(axis=1))
plt.title(f"The synthetic network of {mine['student']}")
plt.gca().set(xlabel="day", ylabel="links", ylim=0)
plt.show()

# %% [markdown]
r"""
## 1. The plain evidence for memory

The *odds* of an event with probability $P$ are $P/(1 - P)$. In the book's model, a link today
multiplies the odds of a link tomorrow by $y$. That suggests a simple estimate. Pool all pairs and
days, with no ring. Find the share of links that are still there the next day, and the share of
absent links that have appeared by then. Turn both into odds, and divide the first by the second.

**Write `pooled_log_y(histories)`**, which returns the natural logarithm of that ratio.
"""


# %% tags=["answer"]
def pooled_log_y(histories):
    # BEGIN SOLUTION
    today, tomorrow = histories[:-1], histories[1:]
    stay, appear = tomorrow[today == 1].mean(), tomorrow[today == 0].mean()
    return np.log(stay / (1 - stay) / (appear / (1 - appear)))
    # END SOLUTION


# %% tags=["visible"] points=1
example = np.array([[1, 1, 1, 0, 0, 0, 0], [1, 1, 0, 1, 0, 0, 0]])
assert isclose(pooled_log_y(example), np.log(6)), (
    "The odds are 2 to 1, and 1 to 3. Use no ring."
)

# %% [markdown]
r"""
**Set `pooled`** to this estimate for your network. The paper would instead compare a model without
memory to one with it: **set `gain_of_memory`** to the AIC of H2nm less that of H3, each fitted to
all days by `rp.fit`.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
pooled = pooled_log_y(histories)
gain_of_memory = rp.fit(net, "H2nm").aic - rp.fit(net, "H3").aic
# END SOLUTION

# %% tags=["visible"] points=0
assert pooled > 0 and gain_of_memory > 0, "Both should speak for memory."

# %% tags=["hidden"] points=1
assert isclose(pooled, key["pooled"], rel_tol=1e-3), (
    "pooled is not the value for your network."
)
assert isclose(gain_of_memory, key["gain_of_memory"], rel_tol=1e-3), (
    "Take H2nm's AIC less H3's."
)

# %% [markdown]
r"""
## 2. A control

A method deserves trust only if it finds nothing where there is nothing. So we make a copy of your
network that has no memory and no breaks, but keeps its friendships and its weekly rhythm. We
shuffle the working days among themselves, and the weekend days among themselves.

**Write `control_order(groups, rng)`.** `groups` is an array with a label for each day, and `rng` is
a NumPy random generator. Return a random order of the days in which every day is replaced by one
with the same label, so that `groups[order]` equals `groups`.
"""


# %% tags=["answer"]
def control_order(groups, rng):
    # BEGIN SOLUTION
    order = np.arange(len(groups))
    for label in np.unique(groups):
        order[groups == label] = rng.permutation(order[groups == label])
    return order
    # END SOLUTION


# %% tags=["visible"] points=1
groups = np.arange(28) % 7 >= 5
order = control_order(groups, np.random.default_rng(0))
assert sorted(order) == list(range(28)), "Use every day exactly once."
assert np.array_equal(groups[order], groups), (
    "A weekend day must be replaced by a weekend day."
)
assert list(order) != list(range(28)), "The days have not moved."

# %% tags=["hidden"] points=1
groups, rng = np.array([2, 0, 1, 0, 2, 1, 0, 2]), np.random.default_rng(1)
orders = {tuple(control_order(groups, rng)) for _ in range(3000)}
assert all(np.array_equal(groups[list(order)], groups) for order in orders), (
    "Try three labels."
)
assert all(sorted(order) == list(range(8)) for order in orders), (
    "Use every day exactly once."
)
assert len(orders) == 6 * 2 * 6, "Every order within the groups should be possible."

# %% [markdown]
r"""
The next two cells make the control, and give it the same treatment as your network, including the
paper's search for breaks. That takes a few seconds. They also print chapter 11's ladder.
"""

# %%
order = control_order(weekend, np.random.default_rng(0))
control = rp.TemporalNetwork.from_array(days[order])

# %%
for name, network in [("your network", net), ("the control", control)]:
    print(name)
    print(f"  pooled ln y: {pooled_log_y(network.to_array()[:, first, second]):.2f}")
    print(
        f"  gain of memory: {rp.fit(network, 'H2nm').aic - rp.fit(network, 'H3').aic:,.0f}"
    )
    print(f"  the paper's breaks: {rp.find_breaks(network, 'H3').breaks}")
    print(f"  the ladder: {rp.explain_persistence(network).round(2).to_dict()}")

# %% [markdown]
r"""
**In four or five sentences:** which findings appear in the control too? Explain what produces each
of them there, with the help of the ladder. What does that leave of the evidence in question 1?

*Rubric: 1 point for explaining the control's memory, 1 for explaining its breaks, and 1 for a
conclusion that uses your own numbers.*
"""

# %% [markdown] tags=["written"] points=3
r"""
The control has a clearly positive pooled $\ln y$, a gain in the thousands, and many breaks. A pair
that is linked today is probably a pair of friends, who are likelier to meet on any day, and models
with no place for friendship call that memory. The ladder shows it: in the control, friendship and
rhythm reach the observed share. The breaks arise because the days are not all alike:
weekends are quiet, and the days come from different regimes. The model can explain a chance run of
unusual days only by new parameters. So a positive estimate or gain is no evidence of memory. Only
the excess over the control can be, and even that includes the effect of the true breaks, which the
shuffle also destroys.
"""

# %% [markdown]
r"""
## 3. Counting trades

Chapter 11 finds the way out. Take four days in a row, and look at the middle two. Call a link
*early* if it is there on the first of those two only, and *late* if on the second only. A *trade*
is a set of four links among four people: $ab$ and $cd$ are early, and $ac$ and $bd$ are late.
Swapping the early links with the late ones would keep every pair's total and every person's degree
on each day. So only memory can favour one way round over the other.

A pair's *pull* is its state on the first of the four days, less its state on the last. A trade's
$d$ is the sum of its two early links' pulls, less the sum of its two late links' pulls. Trades with
$d = 1$ should be $y$ times as common as trades with $d = -1$, which gives an estimate that needs no
fitting.

The chapter counts them by trying every four people. That is fine for its twenty, but 400 people
would take billions of tries. You need a method whose work grows with the links instead.

**Write `plus_and_minus(days)`.** It takes an array of shape `(T, people, people)`, and returns the
numbers of trades with $d = 1$ and with $d = -1$, summed over every run of four days. Count each
trade once. The tests have 400 people with few links, and should take a second or two. **Then set
`traded`** to the estimate of $\ln y$ for your own `days`.
"""


# %% tags=["answer"]
def plus_and_minus(days):
    # BEGIN SOLUTION
    plus = minus = 0
    for t in range(len(days) - 3):
        pull, change = days[t] - days[t + 3], days[t + 2] - days[t + 1]
        a, b = np.nonzero(change == -1)  # the early links, in both directions
        ac, bd = np.ix_(a, a), np.ix_(b, b)  # any two of them, as ab and cd
        d = pull[a, b][:, None] + pull[a, b] - pull[ac] - pull[bd]
        d = d[(change[ac] == 1) & (change[bd] == 1)]
        plus, minus = plus + np.sum(d == 1), minus + np.sum(d == -1)
    return plus // 4, minus // 4  # any of a trade's four people can be a
    # END SOLUTION


# %% tags=["answer"]
# BEGIN SOLUTION
plus, minus = plus_and_minus(days)
traded = np.log(plus / minus)
# END SOLUTION

# %% tags=["visible"] points=1
example = np.zeros((4, 400, 400), int)
for t, a, b in [(0, 0, 1), (1, 0, 1), (1, 2, 3), (2, 0, 2), (2, 1, 3)]:
    example[t, a, b] = example[t, b, a] = 1
assert tuple(plus_and_minus(example)) == (1, 0), (
    "There is one trade, and only the early link 0-1 has a pull. Count it once."
)
example[0, 0, 2] = example[0, 2, 0] = example[3, 2, 3] = example[3, 3, 2] = 1
assert tuple(plus_and_minus(example)) == (0, 1), "Now d is (1 - 1) - (1 + 0)."

# %% tags=["hidden"] points=2
assert isclose(traded, key["traded"], rel_tol=1e-3), (
    "traded is not the value for your days."
)
among_400 = np.pad(days[:12], [(0, 0), (350, 0), (350, 0)])
assert list(plus_and_minus(among_400)) == key["early_trades"], (
    "Wrong for your first 12 days."
)

# %% [markdown]
r"""
## 4. Design two networks that fool us

Every estimate has a blind spot, and you should know those of yours. The function `tossed` below
makes a network that has no memory, whatever you give it: each pair on each day is a fresh toss of a
coin. You choose the coins, in a table with one row for each day and one column for each pair.
"""


# %%
def tossed(chances):
    """The days of a network in which all links are independent."""
    made = np.zeros((len(chances), net.n_nodes, net.n_nodes), int)
    made[:, first, second] = np.random.default_rng(0).random(np.shape(chances)) < chances
    return made + made.transpose(0, 2, 1)


def with_absences(present):
    """Your own friendships, among those who are present on each day."""
    return tossed(histories.mean(axis=0) * present[:, first] * present[:, second])


def excess(days):
    """How many times as many links persist as friendships and the rhythm would explain."""
    ladder = rp.explain_persistence(rp.TemporalNetwork.from_array(days))
    return ladder["observed"] / ladder["rhythm"]


print(f"The excess of your network is {excess(days):.2f}.")

# %% [markdown]
r"""
**First fake your own excess with absences.** Set `present` to a table of zeros and ones, with one
row for each of the 140 days and one column for each of the 50 people. Exactly 25 must be present on
every day, so that no rhythm gives you away. Choose it so that `excess(with_absences(present))` is
within 0.02 of your network's excess. Then look at what your trades make of that network.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# Two shifts take turns. A pair's total halves, and so does the persistence that it explains.
# But its links persist as before, except across a change of shift. So the excess is about
# 2 (1 - changes / 140), and a few tries near that find the number of changes.
target = excess(days)
guess = round(140 * (1 - target / 2))
for changes in range(guess + 2, guess - 10, -1):
    shift = np.arange(140) * changes // 140 % 2
    present = shift[:, None] == np.arange(50) % 2
    if abs(excess(with_absences(present)) - target) <= 0.02:
        break
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(present) == (140, 50), (
    "One row for each day, and one column for each person."
)
assert np.all(np.sum(present, axis=1) == 25), "Exactly 25 are present on every day."

# %% tags=["hidden"] points=2
table = np.asarray(present)
assert table.shape == (140, 50) and np.isin(table, [0, 1]).all(), "Use zeros and ones."
assert np.all(table.sum(axis=1) == 25), "Exactly 25 are present on every day."
assert abs(excess(with_absences(table)) - key["excess"]) <= 0.02, "That is not your excess."

# %% [markdown]
r"""
**Now fool the trades.** Absences cannot do it, so ask what a trade does not cancel. Set `chances`
to a table of probabilities with the shape of `histories`, and with a mean of at most 0.2. In
`tossed(chances)` there must be at least 500 trades with $d = -1$, and at least twice as many with
$d = 1$. Your estimate would then report a $y$ of 2 or more.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# A trade cancels a friendship only if it stays the same. These are drawn afresh every five days.
friends = np.random.default_rng(1).random((28, histories.shape[1])) < 0.2
chances = np.repeat(np.where(friends, 0.6, 0.05), 5, axis=0)
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(chances) == histories.shape, (
    "One row for each day, one column for each pair."
)
assert np.mean(chances) <= 0.2, "The mean must be at most 0.2."

# %% tags=["hidden"] points=1
assert list(plus_and_minus(days[:12])) == key["early_trades"], "Mend question 3 first."
assert np.shape(chances) == histories.shape and np.mean(chances) <= 0.2, (
    "See the conditions."
)
plus, minus = plus_and_minus(tossed(chances))
assert minus >= 500 and plus >= 2 * minus, f"The counts are {plus} and {minus}."

# %% [markdown]
r"""
## 5. Your verdict

`rp.measure_memory` gives several estimates, of which the *strict* one comes from trades with every
$d$. It also looks for breaks, and for differences between people. Run it on your control first,
and then on your network, and compare its estimates with your own. Set:

- **`my_breaks`**, a list with the first day of each new regime. Each may be off by two days. There
  are two or three, and no regime is shorter than 25 days.
- **`my_log_y`**, your best estimate of the memory, as $\ln y$. It may be off by 0.3.
- **`my_level`**, which is `"node"` if memory differs between people, and `"global"` if not. Where
  differences were planted they are large, so ask for strong evidence: a `node_p_value` below 0.001.

The three are marked together, against what was planted.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
print(rp.measure_memory(control))
print(memory := rp.measure_memory(net))
my_breaks, my_log_y = memory.breaks, memory.believed.log_y
my_level = "node" if memory.node_p_value < 0.001 else "global"
# END SOLUTION

# %% tags=["visible"] points=0
assert len(my_breaks) in (2, 3), "There are two or three breaks."
assert 0 < my_log_y < 3, "Give ln y, not y."
assert my_level in ("global", "node"), 'my_level is "global" or "node".'

# %% tags=["hidden"] points=2
assert len(my_breaks) == len(key["breaks"]), "That is not the planted number of breaks."
assert np.allclose(sorted(my_breaks), key["breaks"], atol=2), (
    "These are not the planted days."
)
assert abs(my_log_y - key["log_y"]) <= 0.3, "That is not the planted strength."
assert my_level == key["level"], "That is not the planted kind of memory."

# %% [markdown]
r"""
## 6. Your report

**In at most 200 words,** tell someone who has not read the book what is in your network, and why
they should believe you rather than the numbers of question 1.

*Rubric: 1 point for each of the following.*

- *The strength of the memory, in plain words and with its uncertainty.*
- *The breaks, and whether people differ, with the evidence.*
- *Why the trades give less than the pooled estimate.*
- *What your final method found in the control, and why that matters.*
- *What your two designs show about the limits of such evidence on real data.*
"""

# %% [markdown] tags=["written"] points=5
r"""
A full answer reads like this, with the student's own numbers. If two people met today, their odds
of meeting tomorrow are multiplied by $e^{\ln y}$, and the 95% interval runs from $e^{\text{low}}$
to $e^{\text{high}}$. The pattern of who meets whom changes on the days listed. The p-value says
whether memory differs between people; a large one means that no difference was seen, not that there
is none. The pooled estimate is higher because friends meet on many days, consecutive or not.
A trade keeps each pair's total, which removes that. On a shuffled copy the pooled estimate still
reported memory, while this method found next to none, so it is not fooled by friendships or
weekends. Absences alone can give the same excess on the ladder, so that excess proves nothing.
Trades cancel absences, but friendships that change within days would still pass for memory.
"""
