# %% [markdown]
r"""
# Problem set 1: a fair guess, and a test for memory

*After chapters 1 and 2. It has 20 points.*

A club has written down who met whom on each day. You will first ask how much it helps to know how
sociable each member is. Then you will ask whether the order of the days matters, and find out how
a test for that can mislead you, in both directions.
"""

# %%
import json
from math import isclose
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import replication as rp

mine = json.loads(Path("1_entropy.json").read_text())


def as_histories(links):
    """A table of zeros and ones, with one row for each day and one column for each pair."""
    days = rp.TemporalNetwork.from_links(**links).to_array()
    first, second = np.triu_indices(links["nodes"], 1)
    return days[:, first, second]


histories = as_histories(mine["club"])
mean_degrees = (
    rp.TemporalNetwork.from_links(**mine["club"]).to_array().sum(axis=2).mean(axis=0)
)

plt.figure(figsize=(7, 3))
plt.imshow(histories.T, cmap="Greys", aspect="auto", interpolation="nearest")
plt.title(f"The synthetic club of {mine['student']}: black means that a pair met")
plt.xlabel("day")
plt.ylabel("pair")
print(f"{len(mean_degrees)} members, {histories.shape[1]} pairs, {len(histories)} days")

# %% [markdown]
r"""
## 1. How uncertain is one day?

Think of each pair as a coin that shows "met" with probability $p$. The entropy of one coin is
$-p \ln p - (1 - p) \ln(1 - p)$. It measures how unsure you are of the outcome, in units called
*nats*. The entropies of independent coins add.

**Write `entropy(p)`.** It takes a one-dimensional array of probabilities, one for each coin, and
returns their total entropy. A coin with $p = 0$ or $p = 1$ is certain, and must add nothing.
"""


# %% tags=["answer"]
def entropy(p):
    # BEGIN SOLUTION
    outcomes = np.concatenate([p, 1 - p])
    possible = outcomes[outcomes > 0]
    return -np.sum(possible * np.log(possible))
    # END SOLUTION


# %% tags=["visible"] points=1
assert isclose(entropy(np.array([0.5])), np.log(2)), (
    "A fair coin has ln 2. Count both outcomes."
)
assert isclose(entropy(np.full(3, 0.5)), 3 * np.log(2)), "Add the entropies of the coins."

# %% tags=["hidden"] points=1
assert isclose(entropy(np.array([0.1, 0.7])), 0.935947, rel_tol=1e-5), (
    "Wrong for unfair coins."
)
assert isclose(entropy(np.array([0, 0.5, 1])), np.log(2)), (
    "0 ln 0 should count as 0, not as nan."
)

# %% [markdown]
r"""
Suppose that you are told only the mean number of links in a day. Nothing then sets one pair apart
from another, so the fairest guess gives every pair the same probability.

**For your club, set `p_same`** to that probability, **and `entropy_same`** to the entropy of one
day's network under this guess.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
p_same = histories.mean()
entropy_same = entropy(np.full(histories.shape[1], p_same))
# END SOLUTION

# %% tags=["visible"] points=0
assert 0 < p_same < 1, "p_same is a probability."
assert entropy_same > np.log(2), "That is at most one coin's entropy. A day has many pairs."

# %% tags=["hidden"] points=1
assert isclose(p_same, key["p_same"], rel_tol=1e-3), "Divide the links by pairs times days."
assert isclose(entropy_same, key["entropy_same"], rel_tol=1e-3), "Count each pair once."

# %% [markdown]
r"""
## 2. What the degrees tell you

Now you are also told `mean_degrees`: how many people each member meets on an average day. Chapter 1
shows that the fairest guess gives each member a number $x_i$, and each pair the probability

$$ p_{ij} = \frac{x_i x_j}{1 + x_i x_j}. $$

The $x_i$ must make each member's expected degree, $\sum_{j \ne i} p_{ij}$, equal to the observed
one. There is no formula for them, but you can get there by repeated correction:

1. Start with every $x_i = 1$.
2. Compute the expected degrees. Multiply each $x_i$ by
   $\sqrt{\text{observed degree} / \text{expected degree}}$, so that a member who is expected to
   meet too few people becomes more sociable.
3. Repeat step 2 a thousand times.

**Write `fairest_guess(degrees)`.** It returns the square matrix of the $p_{ij}$. Nobody meets
themselves, so its diagonal is zero.
"""


# %% tags=["answer"]
def fairest_guess(degrees):
    # BEGIN SOLUTION
    x = np.ones(len(degrees))
    for _ in range(1000):
        odds = np.outer(x, x)
        np.fill_diagonal(odds, 0)
        p = odds / (1 + odds)
        x = x * np.sqrt(degrees / p.sum(axis=1))
    return p
    # END SOLUTION


# %% tags=["visible"] points=1
degrees = np.array([2.2, 1.6, 1.3, 0.9])
p = fairest_guess(degrees)
assert np.shape(p) == (4, 4), "Return the matrix of probabilities, not the x."
assert np.all(np.diag(p) == 0), "The diagonal must be zero."
assert np.allclose(p.sum(axis=1), degrees), (
    "Each row should add up to that member's degree."
)

# %% tags=["hidden"] points=1
for size in (5, 12):
    x = np.random.default_rng(size).uniform(0.2, 1.5, size)
    odds = np.outer(x, x) * (1 - np.eye(size))
    p = odds / (1 + odds)
    assert np.allclose(fairest_guess(p.sum(axis=1)), p, atol=1e-5), (
        f"Wrong for {size} members."
    )

# %% [markdown]
r"""
**Set `information`** to the number of nats by which knowing the degrees lowers the entropy of one
day in your club. The matrix holds each pair twice, and `p[np.triu_indices(len(p), 1)]` picks each
once.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
guess = fairest_guess(mean_degrees)
information = entropy_same - entropy(guess[np.triu_indices(len(guess), 1)])
# END SOLUTION

# %% tags=["visible"] points=0
assert information > 0, "The entropy should fall. Did you count each pair only once?"

# %% tags=["hidden"] points=1
assert isclose(information, key["information"], rel_tol=1e-3), (
    "Not the value for your club."
)

# %% [markdown]
r"""
**In three or four sentences:** could `information` be negative for some other club? For which
clubs is it zero? What share of your own club's uncertainty did the degrees remove?

*Rubric: 1 point for an argument about the sign that holds for every club, 1 for the case of zero,
and 1 for your own share, with what it means.*
"""

# %% [markdown] tags=["written"] points=3
r"""
It cannot be negative. The degrees fix the number of links, so every guess that matches the degrees
also matches that number, and a maximum over fewer guesses cannot be larger. It is zero when all
members have the same mean degree, because the first guess then matches the degrees already. The
share is `information / entropy_same`, usually a few per cent: even with the degrees known, most of
who meets whom on a given day is still open.
"""

# %% [markdown]
r"""
## 3. Links that last

The guesses above treat the days as separate draws. If meeting today makes meeting tomorrow more
likely, we should see many *persisting links*: a pair that is linked on one day and also on the
next. As in the book, the days form a ring, so the first day follows the last.

**Write `persisting(histories)`.** It counts the persisting links of all pairs together.
"""


# %% tags=["answer"]
def persisting(histories):
    # BEGIN SOLUTION
    tomorrow = np.roll(histories, -1, axis=0)
    return np.sum(histories * tomorrow)
    # END SOLUTION


# %% tags=["visible"] points=1
one_pair = np.array([[1], [1], [1], [0], [0]])
assert persisting(one_pair) == 2, "Three linked days in a row hold two persisting links."
assert persisting(np.array([[1], [0], [1]])) == 1, "The first day follows the last."

# %% tags=["hidden"] points=1
assert persisting(np.array([[1, 1], [0, 0], [0, 1], [0, 1]])) == 2, (
    "Shift the days, not the pairs."
)
assert persisting(np.ones((6, 3), int)) == 18, (
    "A pair that is always linked persists every day."
)

# %% [markdown]
r"""
Some links would persist by luck alone. Take a pair that is linked on $n$ of $T$ days, and put the
days in random order. Pick one of its linked days. The next day is equally likely to be any of the
other $T - 1$, so what is the chance that it is linked too?

Use that to find the mean number of persisting links over all orders of the days. **For your club,
set `by_chance`** to this mean, summed over the pairs, **and `observed`** to the real count.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
days_linked = histories.sum(axis=0)
by_chance = np.sum(days_linked * (days_linked - 1)) / (len(histories) - 1)
observed = persisting(histories)
# END SOLUTION

# %% tags=["visible"] points=0
assert 0 < by_chance < histories.sum(), "by_chance is a count, below the number of links."
assert observed == round(observed), "observed is a whole number."

# %% tags=["hidden"] points=2
assert observed == key["observed"], "observed is not the count for your club."
assert isclose(by_chance, key["by_chance"], rel_tol=1e-3), (
    "Each pair adds n (n - 1) / (T - 1)."
)

# %% [markdown]
r"""
## 4. The shuffle test, and how to fool it

Is the gap between `observed` and `by_chance` more than luck? To tell, we need to know how much the
count varies from one order of the days to another.

**Write `shuffled_counts(histories, n_shuffles, rng)`.** It puts the days in a random order
`n_shuffles` times, and returns an array with the count of persisting links for each. Move whole
days, so that all pairs get the same new order, and leave `histories` itself unchanged. `rng` is a
NumPy random generator, and `rng.permutation(T)` gives a random order of `T` things.
"""


# %% tags=["answer"]
def shuffled_counts(histories, n_shuffles, rng):
    # BEGIN SOLUTION
    orders = [rng.permutation(len(histories)) for _ in range(n_shuffles)]
    return np.array([persisting(histories[order]) for order in orders])
    # END SOLUTION


# %% tags=["visible"] points=1
example = np.array([[1], [1], [0], [0]])
counts = shuffled_counts(example, 200, np.random.default_rng(0))
assert np.shape(counts) == (200,), "Return one count for each shuffle."
assert set(counts) == {0, 1}, "Two linked days of four are either neighbours, or not."
assert example.ravel().tolist() == [1, 1, 0, 0], "Shuffle a copy, not the table itself."

# %% tags=["hidden"] points=1
twins = np.repeat(np.arange(20)[:, None] < 8, 5, axis=1).astype(int)
counts = np.asarray(shuffled_counts(twins, 2000, np.random.default_rng(1)))
assert np.all(counts % 5 == 0), "All pairs must get the same order of days."
assert abs(counts.mean() - 5 * 8 * 7 / 19) < 0.8, "Every order should be equally likely."

# %% [markdown]
r"""
The next cell runs your test on your club, and on a second synthetic club. **The second has no
memory at all**: each of its links is a fresh toss of a coin. The number $z$ says by how many
standard deviations the real count exceeds the shuffled ones, and the paper takes $z > 1.96$ as a
sign of memory.
"""

# %%
figure, axes = plt.subplots(2, 2, figsize=(8, 5), layout="constrained")
for (left, right), name in zip(axes, ["club", "other_club"], strict=True):
    table = as_histories(mine[name])
    counts = shuffled_counts(table, 1000, np.random.default_rng(0))
    z = (persisting(table) - np.mean(counts)) / np.std(counts)
    left.plot(table.sum(axis=1))
    left.set(title=f"{name} (synthetic)", xlabel="day", ylabel="links", ylim=0)
    right.hist(counts, bins=20, label="shuffled")
    right.axvline(persisting(table), color="black", label="real order")
    right.set(title=f"z = {z:.1f}", xlabel="persisting links", ylabel="shuffles")
    right.legend()

# %% [markdown]
r"""
**In four or five sentences:** report both values of $z$. Why does the second club pass the test?
Say what a large $z$ really shows, and propose a shuffle that would tell the two clubs apart.

*Rubric: 1 point for the cause, with evidence from your own figure, 1 for what the test shows, and
1 for a shuffle that would work.*
"""

# %% [markdown] tags=["written"] points=3
r"""
Both values are above 1.96. The second club is busy at first and quiet from about the middle
on, so its busy days lie next to each other, and two busy days share more links by luck than a busy
and a quiet one. A large $z$ shows only that the order of the days matters. Memory is one cause of
that, and a change in the club is another. Shuffling the busy days among themselves, and the quiet
days among themselves, keeps the change and destroys any memory, so only the first club would pass.
"""

# %% [markdown]
r"""
## 5. Design a club that hides its memory

The second club had no memory, and the test found some. Can the opposite happen?

**Set `hiding`** to a table of zeros and ones with the same shape as your `histories`. Invent it as
you like, but it must meet two conditions.

- Every single pair plainly depends on the day before. Its own count of persisting links differs by
  at least 5 from its own mean over all orders of the days.
- The test sees nothing. For all pairs together, the count of persisting links is within 3% of its
  mean over all orders.
"""

# %% tags=["answer"]
# BEGIN SOLUTION
# The test adds the pairs up, so pairs that stay as they are can cancel pairs that take turns.
day = np.arange(len(histories))
hiding = np.zeros_like(histories)
hiding[day < len(day) / 2, 0::2] = 1
hiding[day % 2 == 0, 1::2] = 1
# END SOLUTION

# %% tags=["visible"] points=0
assert np.shape(hiding) == histories.shape, "Use as many days and pairs as your club has."
assert np.isin(hiding, [0, 1]).all(), "A pair is linked, or it is not."
table = np.asarray(hiding).astype(int)
linked, count = table.sum(axis=0), np.sum(table * np.roll(table, 1, axis=0), axis=0)
by_luck = linked * (linked - 1) / (len(table) - 1)
gap = np.abs(count - by_luck).min()
assert gap >= 5, f"One pair's count is only {gap:.1f} from its own mean."
assert abs(count.sum() - by_luck.sum()) <= 0.03 * by_luck.sum(), (
    f"Together the pairs have {count.sum()}, and their mean is {by_luck.sum():.0f}."
)

# %% tags=["hidden"] points=2
table = np.asarray(hiding).astype(int)
assert list(table.shape) == key["shape"], "That is not the shape of your club."
assert np.isin(hiding, [0, 1]).all(), "A pair is linked, or it is not."
n = table.sum(axis=0)
mean = n * (n - 1) / (len(table) - 1)
excess = np.sum(table * np.roll(table, 1, axis=0), axis=0) - mean
assert np.abs(excess).min() >= 5, "Some pair is too close to its own mean."
assert abs(excess.sum()) <= 0.03 * mean.sum(), "The pairs together are not close to theirs."
