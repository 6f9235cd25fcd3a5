# %% [markdown]
r"""
# Structural breaks

*Covers Section VI of the paper.*

The model assumes that nothing changes, and real networks have terms and holidays. **Where does one
regime end and the next begin?**

You will follow the paper's search step by step, find a break that no count of links can show,
measure the false alarms, and see what the optimal search adds.
"""

# %% tags=["parameters"]
n_nodes = 40
n_trials = 40  # stationary networks for each rate of false alarms
seed = 0

# %% tags=["setup"]
from itertools import combinations, pairwise

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.stats import chi2

import replication as rp
from replication import plots
from replication.notebook import check, check_answer, show, show_table, start
from replication.paper import recorded

start(globals())
rng = np.random.default_rng(seed)

# %% [markdown]
r"""
We plant two breaks in a synthetic network. At snapshot 13 only the memory changes. At snapshot 30
the density doubles.
"""


# %%
def regime(p, mu, length, n=n_nodes):
    """A stationary stretch in which every pair has link probability p and correlation mu."""
    a = rng.random((length, n, n)) < p
    for t in range(1, length):
        a[t] = np.where(rng.random((n, n)) < mu, a[t - 1], a[t])
    a = np.triu(a, 1)
    return rp.TemporalNetwork.from_array(a | a.swapaxes(1, 2))


join = rp.TemporalNetwork.concatenate
net = join([regime(0.15, 0.6, 13), regime(0.15, 0.0, 17), regime(0.3, 0.0, 15)])

# %% tags=["figure"]
figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.5, 3.4))
plots.activity(top, net, [13, 30])
plots.histories(bottom, net.to_array()[:, 0, 1:].T)
top.set_xlabel("")
show(
    figure,
    "A synthetic network with two planted breaks: its number of links, and one node's pairs.",
    alt="The number of links is flat across the first break and doubles at the second. The pairs' "
    "histories are streaky before the first break and scattered after it.",
)

# %% [markdown]
r"""
## Is one break worth its price?

Cut the series at $t$, and fit each part on a ring of its own. That usually raises the likelihood,
but it doubles the $K$ parameters. The AIC, $2K - 2\mathcal L$, settles the trade. The *gain* of a
cut is

$$ g(t) = \text{AIC}[0, T) - \text{AIC}[0, t) - \text{AIC}[t, T). $$ (gain)

Take the $t$ with the largest gain, and accept it if the gain is positive. (The preprint prints this
rule with its sign reversed: see the [errata](../book/errata.py).) A break is named by the first
snapshot of the new segment, and a segment needs at least two snapshots to show any persistence.
"""


# %%
def gains(start, stop, model="H2"):
    def aic(a, b):
        return rp.fit(net[a:b], model).aic

    cuts = range(start + 2, stop - 1)
    return aic(start, stop) - pd.Series([aic(start, t) + aic(t, stop) for t in cuts], cuts, float)


# %% [markdown]
r"""
## The paper's search

1. Find the best cut in the next 50 snapshots. While none gains, widen the window by 50.
2. Keep the left part, and cut it again until no cut gains.
3. Record that leftmost break, and start again from it.

This is our reading. The paper says only that the window moves on. The authors' later code instead
forces a break at the window's end, and asks for segments of three days. Such details [can
matter](09_model_choice.py).

Our series is shorter than one window, so the search is a few lines.
"""

# %%
breaks, steps, left, right = [], [], 0, len(net)
while True:
    steps.append((left, right, gain := gains(left, right)))
    if gain.max() > 0:
        right = gain.idxmax()  # look further left
    elif right < len(net):
        breaks.append(int(right))
        left, right = right, len(net)  # restart
    else:
        break

found = rp.find_breaks(net, "H2", method="paper")
check("the package finds the same breaks", found.breaks == breaks)
check("they are the planted ones", breaks == [13, 30])

# %% tags=["figure"]
figure, axes = plt.subplots(2, -(-len(steps) // 2), sharex=True, sharey=True, figsize=(7.5, 3.8))
for number, (ax, (left, right, gain)) in enumerate(zip(axes.flat, steps, strict=False), 1):
    ax.axvspan(left, right, color=plots.GREY, alpha=0.15, lw=0)
    ax.axhline(0, color=plots.INK, lw=0.6)
    ax.plot(gain, color=plots.COLOURS["H2"])
    ax.set_title(f"{number}. " + (f"cut at {gain.idxmax()}" if gain.max() > 0 else "no cut gains"))
for ax in axes.flat[len(steps) :]:
    ax.set_visible(False)
figure.supxlabel("position of the cut", size="medium")
figure.supylabel("gain in AIC", size="medium")
show(
    figure,
    "Each step of the search on the synthetic network. The stretch under study is shaded.",
    alt="Panels of the gain against the position of the cut, with sharp peaks at 13 and 30. "
    "Within a true segment the gain is negative everywhere.",
)

# %% [markdown]
r"""
## A break in memory alone

Nothing about a single snapshot changes at 13. So a memoryless model has no true break to find
there. It may still report some. We give each model only the first 30 snapshots.
"""

# %%
early = {model: rp.find_breaks(net[:30], model).breaks for model in ["H2nm", "H3", "H2"]}
check("both memory models find exactly 13", early["H2"] == early["H3"] == [13])
check("the memoryless one finds nothing near it", all(abs(t - 13) > 2 for t in early["H2nm"]))
early

# %% [markdown]
r"""
## False alarms

The AIC is not a significance test, and the search takes the best of many cuts. So how often does it
find a break in a network that has none?
"""

# %%
alarms = {}
for n, mu in [(8, 0.0), (n_nodes, 0.0), (8, 0.6), (n_nodes, 0.6)]:
    trials = [regime(0.15, mu, 30, n) for _ in range(n_trials)]
    alarms[f"{n} nodes, " + ("memory" if mu else "no memory")] = {
        model: np.mean([len(rp.find_breaks(each, model).breaks) > 0 for each in trials])
        for model in ["H3nm", "H2nm", "H3", "H2"]
    }
alarms = pd.DataFrame(alarms).T

# %% tags=["figure"]
caption = f"The share of {n_trials} stationary synthetic networks in which a break was found."
show_table(alarms, caption, "{:.0%}")
check("H2nm mistakes memory for breaks", alarms["H2nm"].iloc[-1] > 0.8)
check(
    "H2 raises fewer false alarms on the larger network",
    alarms["H2"].iloc[3] < alarms["H2"].iloc[2],
)

# %% [markdown]
r"""
Two things matter. **The number of parameters:** with no true break, twice the rise in $\mathcal L$
at a given cut is roughly chi-squared with $K$ degrees of freedom. So noise earns about $K$, give or
take $\sqrt{2K}$, against a price of $2K$. So a model with few parameters, or a small network,
raises many false alarms. **The right model:** memory makes slow random swings, and a model without
memory can explain them only by breaks. For a stricter search, pass `penalty="bic"`. The *Bayesian
information criterion* charges $\ln n$ per parameter in place of 2, where $n$ counts every pair in
every snapshot.

## What the paper's search misses

The paper's search is *greedy*: it adds one cut at a time. A short episode needs two at once: either
cut alone leaves the episode diluted in a long segment, and gains nothing.

The *optimal* search has no such blind spot. Let $F(t)$ be the least total AIC of the first $t$
snapshots. Their last segment starts at some $s$, so

$$ F(t) = \min_s \big\{ F(s) + \text{AIC}[s, t) \big\}, \qquad F(0) = 0. $$ (optimal)

This *dynamic programme* needs a fit of every segment, about $T^2/2$ of them.
"""

# %%
episode = join([regime(0.1, 0.0, 22), regime(0.2, 0.0, 3), regime(0.1, 0.0, 22)])
greedy, exact = (rp.find_breaks(episode, "H2", method) for method in ("paper", "optimal"))
check("the paper's search misses the episode", greedy.breaks == [])
check("the optimal search finds both ends", exact.breaks == [22, 25])

short = episode[19:29]
cuts = [c for k in range(5) for c in combinations(range(2, 9), k) if np.all(np.diff(c) >= 2)]
least = min(rp.fit_segments(short, "H2", c).aic for c in cuts)
check(
    "it equals trying every segmentation", rp.find_breaks(short, "H2", "optimal").aic, least, 1e-6
)

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.2))
plots.activity(ax, episode, exact.breaks)
show(
    figure,
    "A synthetic episode of three snapshots, with the optimal search's breaks. The paper's search "
    "finds none.",
    alt="The number of links doubles for three snapshots in the middle of a flat series.",
)
mit = recorded.read("choices").query("series == '1D' and penalty == 'aic' and count_silent")
mit = mit.query("min_length == 2 and model == 'H2'").set_index("method")

# %% [markdown]
r"""
Every weekend is such an episode. On the public MIT data (recorded results), H2 has
{{ mit.n_breaks["paper"] }} breaks by the paper's search and {{ mit.n_breaks["optimal"] }} by the
optimal one, whose AIC is lower by {{ mit.cost["paper"] - mit.cost["optimal"]:,.0f }}.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="prices"
r"""
**pencil**

On 96 nodes, by how much must one break raise the log-likelihood to be accepted under H3, H2 and H1?
Put the three numbers in a list, `prices`. Which model will find most breaks?
"""

# %% [markdown] tags=["solution"]
r"""
A break adds $K$ parameters, so it must raise $\mathcal L$ by more than $K$. H3's breaks cost half
as much as H2's, and H1 can hardly afford any. This decides the comparison in the [next
chapter](07_application.py).
"""

# %% tags=["solution"]
prices = [96 + 1, 2 * 96, 96 + 96 * 95 // 2]

# %% tags=["self-check"]
sized = regime(0.1, 0.0, 2, 96)
check_answer(prices, [rp.fit(sized, model).n_parameters for model in ("H3", "H2", "H1")], 1e-9)

# %% [markdown] tags=["exercise"] answer="rate"
r"""
**code**

Under H3nm, on stationary data without memory, what is the `rate` at which one cut *fixed in
advance* is accepted? Derive it or simulate it, to within 15%. Why is the table's rate so much
higher?
"""

# %% [markdown] tags=["solution"]
r"""
Twice the rise in log-likelihood is close to chi-squared with $K = 1$ degree of freedom, and must
exceed 2. The search gets a try at every position.
"""

# %% tags=["solution"]
rate = chi2.sf(2, 1)
print(f"{rate:.3f}")

# %% tags=["self-check"]
u, v = rng.binomial(10_000, 0.15, (2, 100_000))
check_answer(rate, np.mean((u - v) ** 2 / (2 * 10_000 * 0.15 * 0.85) > 2), 0.15)

# %% [markdown] tags=["exercise"] answer="change"
r"""
**open-ended**

Fast exact searches skip candidates, on the ground that a cut can never lower the likelihood. Take
one pair with the history 0 1 0 1 0 1. Find the `change` in H3's log-likelihood when it is cut in
the middle. What has gone wrong, and can you think of a bound that survives?
"""

# %% [markdown] tags=["solution"]
r"""
The whole ring alternates perfectly, which can happen in two ways: $\mathcal L = -\ln 2$. Each half
is a ring of three with three rotations, so together they have $-2 \ln 3$. Closing each part into a
ring changes the data, so the split model does not contain the whole one. One safe bound is that a
segment costs at least its penalty. The package uses only that.
"""

# %% tags=["solution"]
change = np.log(2) - 2 * np.log(3)

# %% tags=["self-check"]
pair = rp.TemporalNetwork.from_links([1, 3, 5], [0] * 3, [1] * 3, nodes=2, times=6)
parts = sum(rp.fit(pair[a:b], "H3").log_likelihood for a, b in pairwise([0, 3, 6]))
check_answer(change, parts - rp.fit(pair, "H3").log_likelihood)
