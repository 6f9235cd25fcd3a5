# %% [markdown]
r"""
# Problem set 4: a replication of your own

*After chapters 7 and 11. It has 20 points.*

You have 140 days of contacts among 50 people. The network is synthetic, so there is a truth to be
found, and your teacher has it. Like a real network it has friendships, which means that some pairs
meet far more than others, and it has quiet weekends. It also has memory, and a few breaks at which
people's habits change.

You will first apply the paper's method, and then try it on a control in which there is nothing to
find. Next you will write a better estimate, and design networks that show what it can and cannot
see. At the end you must say what is really in your network.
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
The next cells make the control, and give it the same treatment as your network, including the
paper's search for breaks. That takes a few seconds.

They also print chapter 11's ladder, and draw the *excess* that is left above its last rung. Of 100
links, the excess at a lag of $k$ days is how many more are there again $k$ days later than
friendship, rhythm and presence would explain. The bands are 95% intervals.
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

# %%
plt.figure(figsize=(7, 2.5))
for name, network, style in [("your network", net, "-"), ("the control", control, "--")]:
    curve = 100 * rp.excess_persistence(network, range(1, 15))
    plt.plot(curve["excess"], style, label=name)
    plt.fill_between(curve.index, curve["low"], curve["high"], alpha=0.3)
plt.axhline(0, color="grey", linewidth=0.5)
plt.gca().set(title="Synthetic", xlabel="lag in days", ylabel="excess, of 100 links")
plt.legend()
plt.show()

# %% [markdown]
r"""
**In four or five sentences:** which findings appear in the control too? Explain what produces each
of them there, with the help of the ladder. What does that leave of the evidence in question 1, and
what does the excess add?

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
unusual days only by new parameters. So a positive estimate or gain is no evidence of memory. The
excess does tell the two apart, since the control's is near zero at every lag. It does not name its
cause, though: the shuffle destroys memory, but also any slow change in who is friends with whom.
"""

# %% [markdown]
r"""
## 3. Counting trades

An excess shows that links persist, but not why. Chapter 11's *trades* ask a narrower question: how
much more does yesterday matter than the day before? That is the *one-step memory*. In the paper's
model only yesterday matters, so there it is the whole of $y$.

Take four days in a row, and look at the middle two. Call a link *early* if it is there on the first
of those two only, and *late* if on the second only. A trade is a set of four links among four
people: $ab$ and $cd$ are early, and $ac$ and $bd$ are late. Swapping the early links with the late
ones would keep every pair's total and every person's degree on each day. So steady friendships,
rhythm and presence cannot favour one way round over the other.

A pair's *pull* is its state on the first of the four days, less its state on the last. A trade's
$d$ is the sum of its two early links' pulls, less the sum of its two late links' pulls. In the
paper's model, trades with $d = 1$ are $y$ times as common as trades with $d = -1$. That gives an
estimate that needs no fitting.

You could count them by trying every four people. That is fine for twenty, but 400 people would take
billions of tries. You need a method whose work grows with the links instead.

**Write `plus_and_minus(days)`.** It takes an array of shape `(T, people, people)`, and returns the
numbers of trades with $d = 1$ and with $d = -1$, summed over every run of four days. Count each
trade once. The tests have 400 people with few links, and should take a second or two. **Then set
`traded`** to the one-step memory of your own `days`, as $\ln y$.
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
## 4. Design three networks that fool us

Every estimate has a blind spot, and you should know those of yours. The function `tossed` below
makes a network that has no memory, whatever you give it: each pair on each day is a fresh toss of a
coin. You choose the coins, in a table with one row for each day and one column for each pair.

The second and third designs are tested with your own `plus_and_minus`, so they count only if it is
right.
"""


# %%
def as_days(table):
    """One square matrix for each row of the table."""
    made = np.zeros((len(table), net.n_nodes, net.n_nodes), int)
    made[:, first, second] = table
    return made + made.transpose(0, 2, 1)


def tossed(chances, seed=0):
    """The days of a network in which all links are independent."""
    return as_days(np.random.default_rng(seed).random(np.shape(chances)) < chances)


def with_absences(present, seed=0):
    """Your own friendships, among those who are present on each day."""
    present = np.asarray(present)
    return tossed(histories.mean(axis=0) * present[:, first] * present[:, second], seed)


def surplus(days):
    """How many times as many links persist as friendship and rhythm alone would explain."""
    ladder = rp.explain_persistence(rp.TemporalNetwork.from_array(days))
    return ladder["observed"] / ladder["rhythm"]


def examine(make, design):
    """Print the excess of one draw, and the trades of as many draws as a fair count needs."""
    network = rp.TemporalNetwork.from_array(make(design))
    print("The excess, of 100 links:")
    print((100 * rp.excess_persistence(network, [1, 2, 3, 7])).round(1))
    counts = [plus_and_minus(make(design))]
    while np.sum(counts) < 4000 and len(counts) < 200:
        counts.append(plus_and_minus(make(design, seed=len(counts))))
    plus, minus = np.sum(counts, axis=0)
    print(f"Trades with d = 1 and d = -1, in one draw: {counts[0][0]} and {counts[0][1]}.")
    print(f"In {len(counts)} in all: {plus} and {minus}, a ratio of {plus / minus:.2f}.")


# %% [markdown]
r"""
**First fool the ladder's lower rungs with absences.** Set `present` to a table of zeros and ones,
with one row for each of the 140 days and one column for each of the 50 people. Exactly 25 must be
present on every day, so that no rhythm gives you away. Choose it so that
`surplus(with_absences(present))` is within 0.02 of your network's `surplus(days)`.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# Two shifts take turns. A pair's total halves, and so does the persistence that it explains.
# But its links persist as before, except across a change of shift. So the surplus is about
# 2 (1 - changes / 140), and a few tries near that find the number of changes.
target = surplus(days)
guess = round(140 * (1 - target / 2))
for changes in range(guess + 2, guess - 10, -1):
    shift = np.arange(140) * changes // 140 % 2
    present = shift[:, None] == np.arange(50) % 2
    if abs(surplus(with_absences(present)) - target) <= 0.02:
        break
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(present) == (140, 50), (
    "One row for each day, and one column for each person."
)
assert np.isin(present, [0, 1]).all(), "Use zeros and ones."
assert np.all(np.sum(present, axis=1) == 25), "Exactly 25 are present on every day."
own = rp.TemporalNetwork.from_links(**mine["network"]).to_array()
faked, wanted = surplus(with_absences(present)), surplus(own)
assert abs(faked - wanted) <= 0.02, f"The surplus is {faked:.3f}, and not {wanted:.3f}."

# %% tags=["hidden"] points=1
table = np.asarray(present)
assert table.shape == (140, 50) and np.isin(table, [0, 1]).all(), "Use zeros and ones."
assert np.all(table.sum(axis=1) == 25), "Exactly 25 are present on every day."
assert abs(surplus(with_absences(table)) - key["excess"]) <= 0.02, "Not your surplus."

# %% [markdown]
r"""
The excess and the trades both allow for who is present, and the next cell tries them on your
design. With half the people away, one draw may hold only a few dozen trades, and chance alone can
then halve or double their ratio. So the cell draws your design again and again, until it has about
4,000 trades. Their ratio is then good to about a tenth. If your counting is slow, allow a minute.
"""

# %%
examine(with_absences, present)

# %% [markdown]
r"""
**Now make the trades report a memory that is not there.** Absences cancel in a trade, so ask what
does not. Set `chances` to a table of probabilities with the shape of `histories`, and with a mean
of at most 0.2. In `tossed(chances)` there must be at least 500 trades with $d = -1$, and at least
twice as many with $d = 1$. Your estimate would then report a $y$ of 2 or more.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# A trade cancels a friendship only if it stays the same. These are drawn afresh every five days.
friends = np.random.default_rng(1).random((28, histories.shape[1])) < 0.2
chances = np.repeat(np.where(friends, 0.6, 0.05), 5, axis=0)
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(chances) == (140, 1225), "One row for each day, one column for each pair."
assert np.min(chances) >= 0 and np.max(chances) <= 1, "These are not probabilities."
assert np.mean(chances) <= 0.2, "The mean must be at most 0.2."
plus, minus = plus_and_minus(tossed(chances))
assert minus >= 500 and plus >= 2 * minus, f"The counts are {plus} and {minus}."

# %% tags=["hidden"] points=1
assert list(plus_and_minus(days[:12])) == key["early_trades"], "Mend question 3 first."
assert np.shape(chances) == histories.shape and np.mean(chances) <= 0.2, (
    "See the conditions."
)
assert np.min(chances) >= 0 and np.max(chances) <= 1, "These are not probabilities."
plus, minus = plus_and_minus(tossed(chances))
assert minus >= 500 and plus >= 2 * minus, f"The counts are {plus} and {minus}."

# %%
examine(tossed, chances)

# %% [markdown]
r"""
**Last, hide a real memory from the trades.** In the network that `copying(shares)` makes, each pair
copies its own state of yesterday with probability `shares[0]`, that of the day before with
probability `shares[1]`, and so on. Otherwise it tosses its usual coin.

Set `shares` to a list of up to seven probabilities, which add up to at most 0.8. The first must be
at least 0.2, so that yesterday plainly matters. Yet the number of trades with $d = 1$ must be
between 0.8 and 1.25 times the number with $d = -1$, as if there were next to no memory.
"""


# %%
def copying(shares, seed=0):
    """Your own friendships, with a memory that reaches back several days."""
    rng = np.random.default_rng(seed)
    table = rng.random(histories.shape) < histories.mean(axis=0)
    for day in range(len(shares), len(table)):
        back = rng.choice(len(shares) + 1, len(first), p=[1 - np.sum(shares), *shares])
        table[day] = table[day - back, np.arange(len(first))]  # 0 keeps the fresh toss
    return as_days(table)


# %% tags=["answer"]
# BEGIN SOLUTION
# A trade sets yesterday against the day before, so it sees nothing if they matter equally.
shares = [0.2, 0.2, 0.2]
# END SOLUTION

# %% tags=["visible"] points=0
assert len(shares) <= 7 and np.min(shares) >= 0, "Give up to seven probabilities."
assert round(np.sum(shares), 9) <= 0.8, "They must add up to at most 0.8."
assert shares[0] >= 0.2, "The first must be at least 0.2."
plus, minus = plus_and_minus(copying(shares))
assert 0.8 <= plus / minus <= 1.25, f"The counts are {plus} and {minus}."

# %% tags=["hidden"] points=1
assert list(plus_and_minus(days[:12])) == key["early_trades"], "Mend question 3 first."
assert len(shares) <= 7 and round(np.sum(shares), 9) <= 0.8 and shares[0] >= 0.2, (
    "See the conditions."
)
plus, minus = plus_and_minus(copying(shares))
assert 0.8 <= plus / minus <= 1.25, f"The counts are {plus} and {minus}."

# %%
examine(copying, shares)

# %% [markdown]
r"""
## 5. Your verdict

`rp.measure_memory` looks for breaks, and for differences between people. Its `outcome` says whether
there is an excess. It also gives several estimates of $\ln y$, of which `strict` is the one-step
memory from trades with every $d$. Run it on your control first, and then on your network, and
compare its estimates with your own. Set:

- **`my_breaks`**, a list with the first day of each new regime. Each may be off by two days. There
  are two or three, and no regime is shorter than 25 days.
- **`my_log_y`**, your best estimate of the one-step memory, as $\ln y$. It may be off by 0.3.
- **`my_level`**, which is `"node"` if memory differs between people, and `"global"` if not. Where
  differences were planted they are large, so ask for strong evidence: a `node_p_value` below 0.001.

The three are marked together, against what was planted.

Your third design shows that trades can miss a longer memory. So for your report, look again at how
long your excess lasts in the picture of question 2, and compare it with the excess of that design.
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

**In at most 250 words,** tell someone who has not read the book what is in your network, and why
they should believe you rather than the numbers of question 1.

*Rubric: 1 point for each of the following.*

- *The one-step memory, in plain words and with its uncertainty, and why it is below the pooled
  estimate.*
- *How large the excess is, how long it lasts, and what that adds to the trades.*
- *The breaks, and whether people differ, with the evidence.*
- *What your final method found in the control, and why that matters.*
- *What your three designs show about the limits of such evidence on real data.*
"""

# %% [markdown] tags=["written"] points=5
r"""
A full answer reads like this, with the student's own numbers. A meeting yesterday multiplies the
odds of one today by $e^{\ln y}$ more than a meeting on the day before does, and the 95% interval
runs from $e^{\text{low}}$ to $e^{\text{high}}$. The pooled estimate is higher because friends meet
on many days, consecutive or not, and a trade keeps each pair's total. The excess is large at one
day and gone within a few, so the trades have not missed a longer memory. That is how it would look
if only yesterday mattered, which is what was planted. The pattern of who meets whom changes on the
days listed. The p-value says whether memory differs between people; a large one means that no
difference was seen, not that there is none. On a shuffled copy the pooled estimate still reported
memory, while the excess and the trades found next to none, so they are not fooled by friendships or
weekends. Nor do the absences of the first design fool them, though they give the same surplus. But
friendships that change within days pass for memory in both, so an excess does not name its cause.
And a memory of several days cancels in the trades, so a ratio near 1 does not show that links have
no memory.
"""
