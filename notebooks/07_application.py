# %% [markdown]
r"""
# The MIT application

*Covers Sections VII and VIII of the paper: Tables I to III and Figures 1 to 5.*

In 2004, people at MIT carried phones that logged who was nearby. **Does their network remember, and
does each person remember differently?**

You will rerun the paper's whole analysis, set each result beside the published one, and see which
conclusions survive.

**The public network is about half as dense as the authors' private one, so absolute values
differ.** Nobody can reproduce them from public data. What can be tested are orderings, shapes and
conclusions.
"""

# %% tags=["parameters"]
n_jobs = 2

# %% tags=["setup"]
import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import entr

import replication as rp
from replication import diagnostics
from replication.notebook import check, check_answer, show, show_table, start
from replication.paper import figures, published, results, source

start(globals())
net, label, _ = source.network()
synthetic = label == source.STAND_IN
real = results.read_recorded()
one, two = (real[name].set_index("model") for name in ("table_1", "table_2"))
STAND_IN_NOTICE = (
    "**The real data was not available when this page was built, so its code ran on a SYNTHETIC "
    "stand-in.** Each table and figure appears twice: as recorded from the real data, and then "
    "from "
    "the stand-in. The text is about the real data alone."
)

# %% [markdown]
r"""
{{ STAND_IN_NOTICE if synthetic else "This page was built from the real data." }}

## The data

Two people are linked on a day if their phones met over Bluetooth (see [the data](../book/data.md)).
The public copy has {{ len(real["nodes"]) }} people, {{ len(real["days"]) }} days and
{{ real["days"]["links"].sum():, }} link-days. The paper has {{ published.N_NODES }} people and
{{ len(published.DAYS) }} days, and does not give its links. But H3nm's AIC depends on nothing but
the density, so we can infer them from Table I, whose log-likelihoods are per day.
"""


# %%
def h3nm_aic(n_links, n_nodes, n_days):
    """As in the paper's Table I, with the log-likelihood per day."""
    pairs = n_nodes * (n_nodes - 1) / 2
    p = n_links / (pairs * n_days)
    return 2 + 2 * pairs * (entr(p) + entr(1 - p))


our_links = real["days"]["links"].sum()
their_links = brentq(lambda n: h3nm_aic(n, 92, 244) - one["published"]["H3nm"], 1, 500_000)
check(
    "our H3nm follows this formula",
    one["authors_convention"]["H3nm"],
    h3nm_aic(our_links, 96, 232),
    1e-3,
)

# %% [markdown]
r"""
So the authors had about {{ round(their_links, -2):,.0f }} link-days, and our density is
{{ our_links / (96 * 95 * 232) / (their_links / (92 * 91 * 244)):.0% }} of theirs. One call now runs
everything, as `replication reproduce` does.
"""

# %%
ours = results.compute(net, n_jobs)
if not synthetic:
    results.check_recorded(ours)  # stops the run if any number differs from its record

# %% tags=["setup"]
versions = {source.RECORDED: real, label: ours} if synthetic else {label: ours}
HEADINGS = {
    "authors_convention": "ours, authors' convention",
    "consistent": "ours, consistent",
    "consistent_own_breaks": "ours, consistent, own breaks",
    "authors_convention_own_breaks": "ours, authors' convention, own breaks",
}


def figure(number, caption, alt):
    for name, tables in versions.items():
        show(figures.draw(number, tables, name), f"{caption} Source: {name}.", alt)


def table(name, caption, shape, **look):
    for data, tables in versions.items():
        show_table(
            shape(tables[name].rename(columns=HEADINGS)), f"{caption}. Source: {data}.", **look
        )


def by_model(*columns):
    return lambda rows: rows.set_index("model").rename_axis(None).iloc[:, list(columns)]


# %% [markdown]
r"""
## Is there memory?
"""

# %% tags=["figure"]
figure(
    1,
    "The autocovariance of four nodes, evenly spread in degree, against two memoryless models.",
    "Autocovariance drops within three days, but stays positive and peaks again every week.",
)
shuffle = real["shuffle_test"].set_index(["period", "lag"])["ours"]

# %% [markdown]
r"""
The paper's Figure 1 shows an autocovariance that is positive, falls with the lag, and differs
between nodes. So does ours. But it does not fall to zero, as one-step memory would, and it comes
back every seven days.

The [shuffle test](02_trajectories.py) agrees that the order of days matters.
"""

# %% tags=["figure"]
figure(
    2,
    "Each node's persisting degree, in the real order of days and in random orders.",
    "Persisting degree grows with degree, and is about twice as high in order as shuffled.",
)

# %% [markdown]
r"""
At lag 1, {{ shuffle["all", 1]:.0f }}% of nodes beat the shuffle, and at lag 3 still
{{ shuffle["all", 3]:.0f }}%. The paper has 97% at both. It reads this slow decay as a sign that the
network is not stationary, and looks for breaks.

## Two conventions

The authors published their notebooks ([commit `cd32579`](../book/data.md)), which is what makes
this section possible. They show that the preprint's tables were not made quite as it describes; the
journal version, which we could not read, may differ. So each table has our values twice. *The
authors' convention* follows what they did, as far as we know it. *Consistent* treats all models
alike, with the full likelihood at its maximum. Bold marks the least.

## Table I: who differs from whom?

The authors divide the log-likelihood by the number of days, but not the penalty. In H1nm one term
also has the wrong sign. Their notebook prints 8,260 for it, and we could not trace the published
value.
"""

# %% tags=["figure"]
table("table_1", "Table I. AIC of the memoryless models", by_model(0, 1, 2, 3), least=0)
winners = one[["authors_convention", "consistent", "consistent_own_breaks"]].idxmin()
check("the text below describes the recorded table", list(winners) == ["H3nm", "H1nm", "H2nm"])

# %% [markdown]
r"""
The paper picks H2nm. We get a different winner in each column. Dividing by the days makes every
parameter {{ len(real["days"]) }} times too dear. No break is accepted, and on our sparser data H2nm
no longer earns its price, as it narrowly does on theirs. With the full likelihood and no breaks,
the largest wins: pairs really do differ. When each model finds its own breaks, as the paper
describes, H2nm wins with {{ one["n_own_breaks"]["H2nm"] }} of them. So the method as described
supports the paper's choice.

## Table II: which kind of memory?

Here the authors use the full likelihood. But they count H1's parameters twice, and score H2nm away
from its maximum: a fair coin for every pair and day would get
{{ 2 * np.log(2) * 92 * 91 / 2 * 244:,.0f }}, hardly more than the published value.

First we use the authors' own break dates. Under their convention H2nm has none and H1 has four, and
we give H3 those of H2, since its own are not known. In the consistent column all four share H2's.
"""

# %% tags=["figure"]
table("table_2", "Table II. AIC on the authors' breaks", by_model(0, 1, 2), least=0)

# %% [markdown]
r"""
H2 wins, as in the paper, by {{ two["consistent"]["H3"] - two["consistent"]["H2"]:,.0f }} over H3.
But these breaks were chosen to suit H2. The paper's method is to let each model find its own.
"""

# %% tags=["figure"]
table("table_2", "Table II. AIC on each model's own breaks", by_model(0, 3, 4), least=0)
own, n_breaks = two["consistent_own_breaks"], two["n_own_breaks"]
check(
    "the text describes both recorded tables",
    [two["consistent"].idxmin(), own.idxmin()] == ["H2", "H3"],
)

# %% [markdown]
r"""
Now **H3 wins**, by {{ own["H2"] - own["H3"]:,.0f }}. Its breaks cost half as much, so it takes
{{ n_breaks["H3"] }} to H2's {{ n_breaks["H2"] }}. On this data, parameters are better spent on
*when* than on *who*. On their denser data the authors found H2 ahead, and more links do favour the
larger model. [Chapter 9](09_model_choice.py) asks how firm our result is.

Memory itself is not in doubt. Both H2 and H3 beat H2nm on either set of breaks, though by thousands
and not by the published million.

## Figure 3: do breaks mark events?
"""

# %% tags=["figure"]
figure(
    3,
    "The daily number of links, the authors' list of events, their breaks and ours.",
    "A timeline from September to May. Our breaks crowd the busy autumn term, and the authors' "
    "are spread more evenly. The shaded windows around events cover much of the year.",
)
days, dates = published.DAYS, pd.DatetimeIndex(real["days"]["date"])
theirs = rp.score_events(published.breaks(days), published.events(days), len(days))
found = rp.score_events(
    np.flatnonzero(real["days"]["our_break"]), published.events(dates), len(dates)
)
check("the authors' lists give their published count", theirs.hits == published.N_HITS)

# %% [markdown]
r"""
The authors' breaks fall within two days of {{ theirs.hits }} of their
{{ len(published.events(days)) }} events, exactly as published. Ours find {{ found.hits }} of the
{{ len(published.events(dates)) }} that our data covers. But look how much of the year is shaded.
[Chapter 8](08_chance.py) asks what luck would do.

## Inside a regime

The paper picks three of its segments: T1 from 5 October, T2 from 15 November and T3 from 11 March.
If they are stationary, the slow decay should be gone.
"""

# %% tags=["figure"]
table(
    "shuffle_test",
    "The percentage of nodes that beat the shuffle, at each lag",
    lambda rows: (
        rows.rename(columns={"any_window": "any window"})
        .set_index(["period", "lag"])[["published", "ours", "any window"]]
        .unstack()
    ),
)

# %% [markdown]
r"""
As in the paper, it is: by lag 3 at most {{ shuffle.xs(3, level="lag").drop("all").max():.0f }}% of
nodes beat the shuffle. But this says little about the breaks. The last columns are a control, the
mean over windows of the same length that ignore the breaks, and they fall just as far. Shuffling so
few days leaves the test almost no power at lag 3.

## Table III: longer lags

The models were fitted to lag 1 only. Table III asks how well they match the persisting degree at
lags 2 and 3. The authors fit H2 and H3 to the period, but H2nm to the whole year and H1 to 50 days.
Those 50 days are known for T1, and we assume the same rule for the others. Their observed value
also counts a few days twice.
"""

# %% tags=["figure"]
short = {HEADINGS["authors_convention"]: "authors' convention"}
short[HEADINGS["consistent"]] = "consistent"
table(
    "table_3",
    "Table III. Mean squared error, published and ours",
    lambda rows: rows.rename(columns=short).pivot(index=["period", "lag"], columns="model"),
    form=lambda value: f"{value:.3f}" if value < 0.2 else f"{value:.2f}",
    least=1,
)
best = (
    real["table_3"]
    .set_index(["period", "lag", "model"])
    .apply(lambda c: c.unstack().idxmin(axis=1))
)
check("under the authors' convention H2 wins everywhere", best["authors_convention"] == "H2")
check(
    "fitted alike, H1 wins the second period",
    best["consistent"] == np.repeat(["H2", "H1", "H2"], 2),
)

# %% [markdown]
r"""
Under the authors' convention we too find H2 best everywhere. With every model fitted on the period,
H2 keeps T1 and T3, and H1 takes T2.

## Figures 4 and 5: how fast does each person forget?

Under H2 each pair has a [second eigenvalue](05_stochastic_matrices.py) $\mu_{ij}$. As in the paper,
a node's mean divides by all $N$ nodes, so silent partners count as zero.
"""

# %% tags=["figure"]
figure(
    4,
    "Each node's mean second eigenvalue in the three periods.",
    "Three histograms between 0 and 0.4, each with a spike at zero made mostly of silent nodes.",
)
figure(
    5,
    "The eigenvalues of three nodes with their active partners. The nodes are at the quartiles of "
    "degree among those active in all periods.",
    "Box plots whose position and width change from node to node and from period to period.",
)
means = real["node_eigenvalues"].query("active").groupby("period")["mean"].median()

# %% [markdown]
r"""
The paper's histograms run from about 0 to 0.5, with a spike at zero. Ours look alike, and show what
the spike is: people with no links in the period, or none that last. The median active node has a
mean eigenvalue between {{ means.min():.2f }} and {{ means.max():.2f }}, so memory fades within
about a day. [Chapter 10](10_uncertainty.py) asks how much of the spread is noise.

## What holds

The network has memory, and it is not stationary. On the public copy, the claim that node-specific
memory is the best description holds on the authors' breaks, and fails when each model finds its
own. The [replication report](../book/report.py) has every verdict.

## Exercises

These use `net`, which is the {{ label }}.
"""

# %% [markdown] tags=["exercise"] answer="full_aic"
r"""
**pencil**

The published Table I gives H2nm an AIC of 1657.11, with the log-likelihood per day, for 92 nodes
and 244 days. What `full_aic` does that imply? Compare it with the published Table II.
"""

# %% [markdown] tags=["solution"]
r"""
Take off the penalty of $2 \times 92$, multiply by the days, and put it back. The result is about a
quarter of the value in Table II, so that value cannot be a maximum.
"""

# %% tags=["solution"]
full_aic = (1657.11 - 184) * 244 + 184
print(f"{full_aic:,.0f}")

# %% tags=["self-check"]
both = (
    one.loc["H2nm", ["consistent", "authors_convention"]] - 2 * 96
)  # how our own two values relate
factor = both.iloc[0] / both.iloc[1] * 244 / 232
check_answer(full_aic, 2 * 92 + factor * (one["published"]["H2nm"] - 2 * 92), 1e-5)

# %% [markdown] tags=["exercise"] answer="mse"
r"""
**code**

Recompute one cell of Table III from `rp.fit` and `diagnostics.persisting_degree`: the consistent
`mse` of H2 at lag 2 in T2, which is `net[61:83]`.
"""

# %% tags=["solution"]
period = net[61:83]
errors = rp.fit(period, "H2").expected_persisting_degree(2) - diagnostics.persisting_degree(
    period, 2
)
mse = (errors**2).mean()

# %% tags=["self-check"]
check_answer(
    mse, ours["table_3"].set_index(["period", "lag", "model"])["consistent"]["T2", 2, "H2"]
)

# %% [markdown] tags=["exercise"] answer="lead"
r"""
**open-ended**

Forget the search. Break the series at every Saturday and Monday, and find H3's `lead` in AIC over
H2 on those breaks. How do both compare with the breaks that the search found, and what does that
say about them?
"""

# %% [markdown] tags=["solution"]
r"""
Printed below is the share of the search's gain that the calendar gets, with no search at all. On
the real data it is most of it. Much of what the method detects is the working week, which [the next
chapter](08_chance.py) takes out.
"""

# %% tags=["solution"]
calendar = [t for t in range(2, len(net) - 1) if net.times[t].day_name() in ("Saturday", "Monday")]
aic = {model: rp.fit_segments(net, model, calendar).aic for model in ("H2", "H3")}
lead = aic["H2"] - aic["H3"]
whole = pd.Series({model: rp.fit(net, model).aic for model in aic})
searched = ours["table_2"].set_index("model")["consistent_own_breaks"][whole.index]
share = (whole - pd.Series(aic)) / (whole - searched)
print(f"H2 {share['H2']:.0%} and H3 {share['H3']:.0%}, on the {label}")
if not synthetic:
    check("the calendar gets most of the gain, but not all", share.between(0.5, 1))

# %% tags=["self-check"]
edges = np.flatnonzero(net.times.day_of_week.isin([0, 5]))
parts = [net[rows] for rows in np.split(np.arange(len(net)), edges[edges < len(net) - 1])]
check_answer(lead, sum(rp.fit(part, "H2").aic - rp.fit(part, "H3").aic for part in parts))
