# %% [markdown]
r"""
# Problem set 3: forgetting, and finding breaks

*After chapters 5 and 6. It has 20 points.*

A link that remembers yesterday is a Markov chain with two states. You will work out how fast such a
chain forgets. Then you will build a search that finds the days on which a network's chain changed,
and use it on a network in which two changes are hidden. Last, you will design a change that it
cannot find.
"""

# %%
import json
from math import isclose
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import replication as rp

mine = json.loads(Path("3_breaks.json").read_text())
my_appear, my_vanish = mine["appear"], mine["vanish"]
net = rp.TemporalNetwork.from_links(**mine["network"])
first, second = np.triu_indices(net.n_nodes, 1)
# One row for each day, and one column for each pair.
histories = net.to_array()[:, first, second]
print(f"The numbers of {mine['student']}: my_appear = {my_appear}, my_vanish = {my_vanish}")

# %% [markdown]
r"""
## 1. How fast does a link forget?

Two people who are not linked today become linked tomorrow with probability `my_appear`. If they are
linked, the link ends with probability `my_vanish`. Write down their transition matrix, and set:

- **`long_run`**, the share of days on which they are linked in the long run;
- **`in_five_days`**, the probability that they are linked five days from now, if they are today;
- **`relaxation_time`**, which is $-1/\ln\mu$ days, where $\mu$ is the matrix's second eigenvalue.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
mu = 1 - my_appear - my_vanish
long_run = my_appear / (my_appear + my_vanish)
in_five_days = long_run + (1 - long_run) * mu**5
relaxation_time = -1 / np.log(mu)
# END SOLUTION

# %% tags=["visible"] points=0
assert 0 < long_run < in_five_days < 1, (
    "A link today should still help a little in five days."
)
assert relaxation_time > 0, "The first eigenvalue is 1. Take the other."

# %% tags=["hidden"] points=1
assert isclose(long_run, key["long_run"], rel_tol=1e-3), (
    "Links appear as often as they vanish."
)
assert isclose(in_five_days, key["in_five_days"], rel_tol=1e-3), (
    "Take the matrix's fifth power."
)

# %% tags=["hidden"] points=1
assert isclose(relaxation_time, key["relaxation_time"], rel_tol=1e-3), (
    "μ is 1 - appear - vanish."
)

# %% [markdown]
r"""
**In two or three sentences:** your pair's links last `1 / my_vanish` days on average. Why is that
not the relaxation time? Give a pair whose links last ten days on average, but which has no memory.

*Rubric: 1 point for what each of the two times measures, and 1 for the example.*
"""

# %% [markdown] tags=["written"] points=2
r"""
The lifetime says how long a link goes on. The relaxation time says how long today's state helps to
predict a later one, and that also depends on how soon an absent link appears. With `vanish` = 0.1
and `appear` = 0.9, links last ten days, yet tomorrow's chance of a link is 0.9 whatever happens
today, so $\mu = 0$.
"""

# %% [markdown]
r"""
## 2. Counting the steps

From here on, all pairs of a network share one transition matrix. To estimate it we need only count
how often each kind of step was taken. *Step* $t$ leads from day $t$ to day $t + 1$. There is no
ring here, so there is one step fewer than there are days.

**Write `count_steps(histories)`.** It returns an array `steps` of shape `(days - 1, 2, 2)`, in
which `steps[t, a, b]` is the number of pairs that are in state `a` on day `t` and in state `b` on
the day after. State 0 is unlinked and state 1 is linked, so the order is the reverse of chapter
5's.
"""


# %% tags=["answer"]
def count_steps(histories):
    # BEGIN SOLUTION
    today, tomorrow = histories[:-1], histories[1:]
    steps = np.zeros((len(today), 2, 2), int)
    for a in (0, 1):
        for b in (0, 1):
            steps[:, a, b] = np.sum((today == a) & (tomorrow == b), axis=1)
    return steps
    # END SOLUTION


# %% tags=["visible"] points=1
steps = count_steps(np.array([[0, 0, 1], [1, 1, 1]]))
assert np.shape(steps) == (1, 2, 2), "Two days make one step."
assert np.array_equal(steps, [[[0, 2], [0, 1]]]), (
    "Two links appear, and one stays. Today is first."
)

# %% tags=["hidden"] points=1
steps = count_steps(np.array([[1, 1, 0, 0], [1, 0, 0, 0], [0, 1, 1, 1], [0, 1, 1, 0]]))
right = [[[2, 0], [1, 1]], [[0, 3], [1, 0]], [[1, 0], [1, 2]]]
assert np.array_equal(steps, right), "Wrong for a history of four days."

# %% [markdown]
r"""
## 3. The cost of a stretch

Add up the counts of a stretch of steps, and call the totals $c_{ab}$. The transition matrix that
fits the stretch best is $P_{ab} = c_{ab} / (c_{a0} + c_{a1})$. Its *misfit* is minus twice its
log-likelihood:

$$ \text{misfit} = -2 \sum_{a, b} c_{ab} \ln P_{ab}. $$

**Write `misfit(steps)`**, for an array like that of question 2, or any slice of one. A kind of step
that never happens adds nothing.
"""


# %% tags=["answer"]
def misfit(steps):
    # BEGIN SOLUTION
    counts = steps.sum(axis=0)
    total = 0.0
    for a, b in zip(*np.nonzero(counts), strict=True):
        total -= 2 * counts[a, b] * np.log(counts[a, b] / counts[a].sum())
    return total
    # END SOLUTION


# %% tags=["visible"] points=1
coins = np.array([[[5, 5], [1, 1]]])
assert isclose(misfit(coins), 24 * np.log(2)), (
    "Twelve fair tosses cost 2 ln 2 each. Divide by rows."
)

# %% tags=["hidden"] points=1
two_steps = np.array([[[6, 1], [2, 0]], [[2, 1], [1, 1]]])
assert isclose(misfit(two_steps), 14.506730, rel_tol=1e-5), (
    "Add the counts first, and fit once."
)
assert isclose(misfit(np.array([[[3, 3], [0, 0]]])), 12 * np.log(2)), (
    "An empty row adds nothing."
)

# %% [markdown]
r"""
## 4. The best breaks

A *break* at $t$ starts a new stretch with step $t$. Among $T$ steps there are $2^{T-1}$ ways to
place breaks, far too many to try. But suppose that you know `best[s]`, the least total cost of the
first $s$ steps, for every $s < t$. The last stretch of the first $t$ steps starts somewhere, so

$$ \text{best}[t] = \min_{0 \le s < t} \big( \text{best}[s] + \text{cost}(s, t) \big), \qquad
\text{best}[0] = 0. $$

If you also note which $s$ won for each $t$, you can walk back from $T$ and read off the breaks.

**Write `best_breaks(cost, T)`.** `cost(s, t)` is a function that gives the cost of one stretch,
from step `s` up to but not including `t`. Return the breaks as a rising list, without 0 and `T`.
"""


# %% tags=["answer"]
def best_breaks(cost, T):
    # BEGIN SOLUTION
    best, last_start = [0.0], [0]
    for t in range(1, T + 1):
        totals = [best[s] + cost(s, t) for s in range(t)]
        best.append(min(totals))
        last_start.append(int(np.argmin(totals)))
    breaks, t = [], last_start[T]
    while t > 0:
        breaks.insert(0, t)
        t = last_start[t]
    return breaks
    # END SOLUTION


# %% tags=["visible"] points=1
levels = np.array([0, 0, 0, 5, 5, 9, 9, 9])
found = best_breaks(lambda s, t: 1 + (t - s) * levels[s:t].var(), 8)
assert list(found) == [3, 5], "The level changes at 3 and at 5. Leave out 0 and T."
assert list(best_breaks(lambda s, t: 1, 8)) == [], (
    "If all stretches cost the same, one is best."
)

# %% tags=["hidden"] points=2
for planted in ([1, 2, 9], [4, 6], [17, 18, 40, 59]):
    T = max(10, planted[-1] + 1)
    table = np.random.default_rng(T).uniform(10, 11, (T + 1, T + 1))
    table[[0, *planted], [*planted, T]] = (
        1  # no single cut pays, but all of them together do
    )
    found = best_breaks(lambda s, t, table=table: table[s, t], T)
    assert list(found) == planted, "These breaks do not have the least total cost."

# %% [markdown]
r"""
## 5. What happened in your network?

Your synthetic network has two planted breaks. At one, the pairs' long-run share of linked days
changes. At the other, only their memory does. Here is all that a count of links can show.
"""

# %%
plt.figure(figsize=(7, 2.5))
plt.plot(histories.sum(axis=1))
plt.gca().set(title="Your synthetic network", xlabel="day", ylabel="links", ylim=0)
plt.show()

# %% [markdown]
r"""
Cutting a stretch never raises the misfit, so each stretch must pay a price for its two parameters.
Let its cost be `misfit(steps[s:t]) + price`, with a price of 30.

**Set `my_breaks`** to the list of breaks that your search finds. Then estimate the transition
matrix of each stretch, and **set `memory_break`** to the break at which only the memory changes.
Each may be off by one step.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
steps = count_steps(histories)
my_breaks = best_breaks(lambda s, t: misfit(steps[s:t]) + 30, len(steps))

shares = []
for stretch in np.split(steps, my_breaks):
    counts = stretch.sum(axis=0)
    appear, vanish = counts[0, 1] / counts[0].sum(), counts[1, 0] / counts[1].sum()
    shares.append(appear / (appear + vanish))
    print(f"long-run share {shares[-1]:.2f}, second eigenvalue {1 - appear - vanish:.2f}")
memory_break = my_breaks[np.argmin(np.abs(np.diff(shares)))]
# END SOLUTION

# %% tags=["visible"] points=0
assert len(my_breaks) == 2, "There are two breaks. Does each stretch pay the price once?"
assert memory_break in my_breaks, "memory_break is one of your breaks."

# %% tags=["hidden"] points=2
assert len(my_breaks) == 2, "There are two breaks."
assert np.allclose(sorted(my_breaks), key["breaks"], atol=1), (
    "These are not the planted breaks."
)

# %% tags=["hidden"] points=1
assert np.allclose(sorted(my_breaks), key["breaks"], atol=1), "Find both breaks first."
assert abs(memory_break - key["memory_break"]) <= 1, (
    "At that break the share of links changes."
)

# %% [markdown]
r"""
Run your search again in a new cell, with the AIC's price of 2 for each parameter, which makes 4.

**In five or six sentences:** describe your three stretches in numbers. Why does the figure show
only one of the breaks? How many breaks does the lower price give, and why is a price that is fair
for comparing two models too low here?

*Rubric: 1 point for the share of links and $\mu$ in each stretch, 1 for why one break is invisible,
1 for the result at the lower price, and 1 for its cause.*
"""

# %% [markdown] tags=["written"] points=4
r"""
The share of links is about 0.15 on one side of one break and 0.35 on the other. At the other break
$\mu$ moves between about 0.15 and 0.65, while the share stays the same. There, links begin to
appear and to vanish faster or slower by the same factor, so their number does not change. With a
price of 4 the search finds many more breaks, typically ten to twenty, and all but two are false.
The AIC's price allows for the luck of one comparison, but the search tries thousands of stretches
and keeps the luckiest.
"""

# %% [markdown]
r"""
## 6. Design a change that your search cannot find

Your search found a break that the count of links does not show. Now find its own blind spot.

**Set `disguised`** to a table of zeros and ones with the same shape as `histories`. Invent it as
you like, but it must meet two conditions.

- Its second half, from day `len(histories) // 2` on, is very unlike its first. For at least a third
  of the pairs, the share of linked days differs between the halves by 0.6 or more.
- Your search, with the price of 30, finds no break at all.

Ask yourself what `count_steps` forgets, and remember that even one unusual step can stand out. The
test uses your own three functions, so it counts only if they find the breaks in your network.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# The counts forget which pair is which, so friends and strangers can swap their roles. Done
# at once, that step would stand out. So each pair changes sides once, a few pairs a day.
days, pairs = histories.shape
turn = np.linspace(1, days, pairs, endpoint=False).astype(int)
disguised = (np.arange(days)[:, None] < turn) ^ (np.arange(pairs) % 2 == 0)
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(disguised) == histories.shape, "Use as many days and pairs as your network."
assert np.isin(disguised, [0, 1]).all(), "A pair is linked, or it is not."
table = np.asarray(disguised).astype(int)
early, late = np.split(table, [len(table) // 2])
share = np.mean(np.abs(late.mean(axis=0) - early.mean(axis=0)) >= 0.6)
assert share >= 1 / 3, f"Only {share:.1%} of the pairs change by 0.6 or more."
steps = count_steps(table)
found = list(best_breaks(lambda s, t: misfit(steps[s:t]) + 30, len(steps)))
assert found == [], f"Your search finds the breaks {found}."


# %% tags=["hidden"] points=2
def search(table):
    counts = count_steps(table)
    return list(best_breaks(lambda s, t: misfit(counts[s:t]) + 30, len(counts)))


assert np.allclose(search(histories), key["breaks"], atol=1), "Mend your search first."
assert np.shape(disguised) == histories.shape and np.isin(disguised, [0, 1]).all(), (
    "This is no table of zeros and ones like your own."
)
table, middle = np.asarray(disguised).astype(int), len(histories) // 2
change = np.abs(table[middle:].mean(axis=0) - table[:middle].mean(axis=0))
assert np.mean(change >= 0.6) >= 1 / 3, "Too few pairs change."
assert search(table) == [], "Your search finds a break."
