# %% [markdown]
r"""
# The application: a year at MIT

We can now put the paper's question to the data. **Does this network remember, and does each person
remember differently?**
"""

# %% tags=["parameters"]
n_jobs = 2  # processor cores for the searches

# %% tags=["setup"]
from functools import partial

import numpy as np
import pandas as pd

import replication as rp
from replication import diagnostics
from replication_extras import exercises
from replication_extras.notebook import Story, show, start, year
from replication_extras.paper import (
    authors,
    figures,
    published,
    recorded,
    report,
    results,
)

start(globals())
mit = Story()
net = mit.net

# %% tags=["figure"]
real, ours = mit.recorded, results.OnDemand(net)
beside = report.side_by_side(real)
show(
    year.picture(with_model=True),
    "The public MIT data, and a synthetic year from H2, fitted to it with breaks. Each "
    "row is a person. The line divides two circles that seldom meet at MIT.",
    alt="The real year has sharp weekly blocks. The model's is blurred, above all in spring.",
)


def paper_figure(number, caption, alt):
    mit.figure(partial(figures.draw, number), ours, real, caption, alt)


# %% [markdown]
r"""
The paper's model captures who is busy, and in which season. But it treats all days between two
breaks alike, so it blurs people's absences, and loses the weekends of spring. This chapter remakes
each figure and table of the paper's Section VII, and adds one control.

The authors' network has {{ published.N_NODES }} people and {{ len(published.DAYS) }} days, and it
is private. Ours, `net`, is a [public copy](../book/data.md) of the same study, which other people
prepared. It has {{ len(real["nodes"]) }} people and {{ len(real["days"]) }} days, and about half as
many links. **So our numbers cannot equal the published ones,** but we can test whether the same
conclusions follow.

{{ mit.notice }} {{ "The text describes the real results." if mit.synthetic else "" }}

## Figure 1: the autocovariance

The paper opens with the autocovariance of [chapter 2](02_trajectories.py). For the few people
shown, it is positive and fades with the lag. We work out luck from H2nm, and divide by the value at
lag 0.
"""

# %%
luck = rp.fit(net, "H2nm")
variance = diagnostics.autocovariance(net, 0, luck)
for lag in [1, 3, 7]:
    ratio = diagnostics.autocovariance(net, lag, luck) / variance
    print(f"lag {lag}: {ratio.median():.2f} for the median person")

# %% tags=["figure"]
paper_figure(
    1,
    "The autocovariance of four people, from quiet to busy. In the first panel, luck "
    "is worked out from H2nm. In the second it comes from each pair's own frequency.",
    "Autocovariance drops within three days, stays positive, and peaks every week.",
)

# %% [markdown]
r"""
**We find the same.** It is positive, fades, and differs between people. But it also comes back
every seven days, which no fading memory would do. And allowing for how often each pair meets, in
the second panel, removes some of its lasting part. So it reflects the working week and friendship,
along with any memory.

## Figure 2: the persisting degree

Next the paper plots each person's persisting degree against their degree, and finds that shuffling
the days lowers it. The figure reveals two numbers for every person in the private network. A
program read them from its markers, and we call them `theirs`.
"""

# %%
theirs = authors.points()  # a degree and a persisting degree for each of 92 people
print(f"their mean degree: {theirs['degree'].mean():.1f}")
print(f"our mean degree: {diagnostics.degree(net).mean():.1f}")

test = diagnostics.shuffle_test(net, lags=1)
print(f"our persisting degree: {test['observed'].mean():.2f}")
print(f"after a shuffle: {test['mean'].mean():.2f}")

# %% tags=["figure"]
paper_figure(
    2,
    "Each dot is a person. A cross is the mean of 1,000 shuffles of the days.",
    "In both networks the persisting degree is about half of the degree. The authors' "
    "degrees reach 16 and ours 9. Shuffling roughly halves ours.",
)

# %% [markdown]
r"""
**Again we find the same.** The two clouds have one shape, though ours is smaller, and a shuffle
removes more than half of our persisting links. So the order of the days matters.

## Six models, and their breaks

To say *how* the order matters, the paper compares its six models.

| | Per pair | Per person | One for all |
|---|---|---|---|
| **No memory.** Who has an $x$ of their own? | H1nm | H2nm | H3nm |
| **Memory.** Who has a $y$ of their own? | H1 | H2 | H3 |

No single set of factors will describe a busy autumn and an empty holiday. So each model finds its
own breaks, with the greedy search of [chapter 6](06_breaks.py), and its AIC is the sum over its
segments. This is the slow step, since it weighs thousands of segments.
"""

# %%
found = {}
for model in ["H1nm", "H2nm", "H3nm", "H1", "H2", "H3"]:
    found[model] = rp.find_breaks(net, model, n_jobs=n_jobs)
print("breaks:", {model: len(each.breaks) for model, each in found.items()})

# %% [markdown]
r"""
A break costs a model a whole new set of parameters. So H1 and H1nm, which have one for each pair,
can hardly afford any, while the small models take dozens.

## Table I: models without memory

The paper first compares the three models without memory, and picks H2nm. Two of its three numbers
we can check exactly. H2nm and H3nm are told nothing but the degrees, so `rp.fit_degrees` can fit
them to the authors' own network from the dots of Figure 2.

The printed table was made without breaks, and with the log-likelihood divided by the number of
days. We score our network in that way, and also as the paper's text describes, with breaks.
"""


# %%
def per_day(fit, n_days):
    return 2 * fit.n_parameters - 2 * fit.log_likelihood / n_days


table_1 = published.table("table_1").set_index("model")
for model in ["H2nm", "H3nm"]:
    fit = rp.fit_degrees(theirs["degree"], n_snapshots=244, model=model)
    table_1.loc[model, "from their Figure 2"] = per_day(fit, 244)
for model in table_1.index:
    table_1.loc[model, "ours, per day"] = per_day(rp.fit(net, model), len(net))
    table_1.loc[model, "ours, own breaks"] = found[model].aic

# %% tags=["figure"]
mit.table(
    table_1,
    beside["Table I"],
    "Table I. The AIC of the models without memory. Compare down a column: bold marks "
    "the least value, which is the best.",
    form=lambda aic: f"{aic:,.2f}" if aic < 10_000 else f"{aic:,.0f}",
    least=0,
)
daily = beside["Table I"]["ours, per day"]
gain_per_day = daily["H3nm"] - daily["H2nm"] + 2 * 95
rounding = authors.table_1().set_index("model")
assert ((rounding["ours"] - rounding["published"]).abs() < rounding["error"]).all()
assert list(beside["Table I"].idxmin()) == ["H2nm", "H2nm", "H3nm", "H2nm"]

# %% [markdown]
r"""
**The two published numbers are reproduced.** A marker can only be read to the nearest pixel, and
moving each by up to half a pixel changes H2nm's score by about {{ rounding["error"]["H2nm"]:.1f }}
and H3nm's by about {{ rounding["error"]["H3nm"]:.1f }}, which is more than either difference.

On our network, H2nm wins when we follow the paper's text, and narrowly loses when scored per day.
Dividing by the days cuts its gain in $2\mathcal L$ over H3nm to {{ gain_per_day:.0f }}, while its
95 extra parameters still cost 190. The authors' denser network gains enough to pay for them.

## Table II: models with memory

This table holds the claim in the paper's title. It compares H2nm with the three models that have
memory, and picks H2, which gives each person a memory of their own.

H2 and H3 are told only the degrees and the persisting degrees, so we can fit them to the authors'
network too, without breaks. On our network, we first give every model the dates that the authors
published for H2's breaks. Then each model uses its own breaks, which is the paper's method.
"""

# %%
table_2 = published.table("table_2").set_index("model")
for model in ["H2nm", "H2", "H3"]:
    degrees = theirs["degree"], theirs["persisting_degree"]
    fit = rp.fit_degrees(*degrees, n_snapshots=244, model=model)
    table_2.loc[model, "from their Figure 2"] = fit.aic

their_breaks = published.breaks(net.times)  # their dates, as positions in our year
for model in table_2.index:
    segments = rp.fit_segments(net, model, their_breaks)
    table_2.loc[model, "ours, their breaks"] = segments.aic
    table_2.loc[model, "ours, own breaks"] = found[model].aic

# %% tags=["figure"]
two = beside["Table II"]
mit.table(
    table_2,
    two,
    "Table II. The AIC of the models with memory, and of H2nm. Compare down a column.",
    least=0,
)
_, uncut, given, own = two.loc["H3"] - two.loc["H2"]
assert list(two.idxmin()) == ["H2", "H2", "H2", "H3"]

# %% [markdown]
r"""
**H2 and H3 beat H2nm in every column, but which of them wins depends on the breaks.** On the
authors' own network, without breaks, H2 beats H3 by {{ uncut:,.0f }}, which supports the paper. On
our network with their breaks, which were chosen for H2, it wins by {{ given:,.0f }}. But when each
model finds its own, H3 wins by {{ -own:,.0f }}. Its breaks cost half as much as H2's, so it makes
more of them, and follows the calendar more closely. [Chapter 9](09_model_choice.py) looks at what
else decides the winner.

The published value for H2nm is far larger than the rest, because of a slip in the authors' code
that an [appendix](../book/conventions.py) explains.

## Figure 3: do the breaks mark events?

The authors list {{ len(published.events(published.DAYS)) }} known events of that academic year,
such as Thanksgiving and the first day of the spring term. Two of them fall before our copy begins.
They count an event as found if one of H2's breaks lies within two days of it, and report
{{ published.N_HITS }}.
"""

# %%
lists = {
    "their": (published.DAYS, published.breaks(published.DAYS)),
    "our": (net.times, found["H2"].breaks),
}
for whose, (days, breaks) in lists.items():
    events = published.events(days)
    score = rp.score_events(breaks, events, len(days), tolerance=2)
    print(f"{whose} {len(breaks)} breaks find {score.hits} of {len(events)} events")

# %% tags=["figure"]
ours.searches = {(model, "aic"): each for model, each in found.items()}
paper_figure(
    3,
    "The daily number of links, above the known events, the authors' breaks and ours.",
    "A timeline from September to May. Our breaks crowd the autumn term, and the "
    "authors' are more evenly spread. The shading around events covers much of the year.",
)
days, breaks = lists["their"]
recount = rp.score_events(breaks, published.events(days), len(days))
assert recount.hits == published.N_HITS and recount.p_value > 0.05

# %% [markdown]
r"""
**The published count is right, but random days do as well {{ recount.p_value:.0% }} of the time,**
because so much of the year is near an event. [Chapter 8](08_chance.py) works this out.

## The shuffle test, inside three periods

The paper picks three of its segments as the periods T1, T2 and T3. They begin on 5 October, 15
November and 11 March, and last 9, 22 and 21 days.

Over the whole year, most people beat the shuffle even at lag 3, far beyond chapter 5's relaxation
times of about a day. The paper blames the changes of regime. If so, the effect should be gone by
lag 3 inside one period.
"""

# %%
periods = {"T1": net[20:29], "T2": net[61:83], "T3": net[177:198]}
shares = published.table("shuffle").replace("all", "year")
shares = shares.set_index(["period", "lag"])
for name, days in {"year": net, **periods}.items():
    z = diagnostics.shuffle_test(days)["z"]
    for lag in shares.loc[name].index:
        shares.loc[(name, lag), "ours"] = 100 * np.mean(z[lag] > 1.96)

# %% tags=["figure"]
shuffle = beside["Section VII"]
mit.table(
    shares,
    shuffle[["published", "ours"]],
    "The share of people who beat the shuffle.",
    form="{:.0f}%",
)
anywhere = shuffle["any stretch"].xs(3, level="lag").max()

# %% [markdown]
r"""
**We see the same fall inside the periods, but it does not show that the breaks are in the right
places.** Stretches of the same lengths that ignore the breaks fall just as far, to at most
{{ anywhere:.0f }}% at lag 3. Any short stretch has too few days to detect a weak effect.

## Table III: predicting longer lags

The models were told about neighbouring days only. How well do they predict links that last two or
three days? We square each person's error in persisting degree, and average, which gives the **mean
squared error**.
"""

# %%
errors = published.table("table_3").rename(columns={"published": "paper"})
for row in errors.itertuples():
    days = periods[row.period]
    expected = rp.fit(days, row.model).expected_persisting_degree(row.lag)
    observed = diagnostics.persisting_degree(days, row.lag)
    errors.loc[row.Index, "ours"] = np.mean((expected - observed) ** 2)

# %% tags=["figure"]
table_3 = errors.assign(
    case=errors["period"] + ", lag " + errors["lag"].astype(str)
)
table_3 = table_3.melt(["case", "model"], ["paper", "ours"], var_name="whose")
table_3 = table_3.pivot(index=["case", "whose"], columns="model", values="value")
three = beside["Table III"]
mit.table(
    table_3.reindex_like(three),
    three,
    "Table III. Mean squared errors. Compare along a row.",
    form="{:.2f}",
    least=1,
)
best = three.idxmin(axis=1).unstack()
assert set(best["paper"]) == {"H2"}
their_way = real["table_3"].set_index(["period", "lag", "model"])[
    "authors_convention"
]
assert set(their_way.unstack().idxmin(axis=1)) == {"H2"}
assert list(best["ours"]) == ["H2", "H2", "H1", "H1", "H2", "H2"]

# %% [markdown]
r"""
In the paper H2 is best in every row. **We find it best in two periods of the three,** while H1
takes T2. The authors fitted H1 and H2nm on longer stretches than the period, which put those two at
a disadvantage. If we do the same, H2 wins every row for us too.

## Figure 4: eigenvalues by person

Last, the paper describes people by their [eigenvalues](05_stochastic_matrices.py), which are the
correlations between neighbouring days. It averages $\mu$ over all of a person's pairs, and counts a
pair as 0 if the other person is *silent*, with no link in that period. Its histograms run from
about 0 to 0.5, with a spike at zero.
"""

# %%
mu = {}
for name, days in periods.items():
    fit = rp.fit(days, "H2")
    mu[name] = fit.second_eigenvalue()  # a row and a column for each person
    means = mu[name].mean()
    print(f"{name}: the means run from {means.min():z.2f} to {means.max():.2f}")

# %% tags=["figure"]
paper_figure(
    4,
    "Everyone's mean eigenvalue, in each period.",
    "Three histograms between 0 and 0.4, each with a spike at zero of mostly silent people.",
)

# %% [markdown]
r"""
**Ours have the same shape,** though they stop below 0.4. They also show what the spike is: people
with no links, or none that last. Values of this size mean that memory fades within about a day.
[Chapter 10](10_uncertainty.py) asks how much of their spread is noise.

## Figure 5: eigenvalues by pair

A mean hides the differences between one person's pairs. The paper draws those as box plots, for
three people whom it does not name, and finds them wide and varied. We take a quiet, a middling and
a busy person. Here is the first one's box in T2, which holds the middle half of the values.
"""

# %%
k = pd.DataFrame({name: diagnostics.degree(days) for name, days in periods.items()})
least = k.min(axis=1)  # each person's degree in their quietest period
ranked = least[least > 0].sort_values(kind="stable").index
person = ranked[len(ranked) // 4]

pairs = mu["T2"][person][k["T2"] > 0].drop(person)  # without the silent people
low, high = pairs.quantile([0.25, 0.75])
print(f"person {person}: from {low:.2f} to {high:.2f}")

# %% tags=["figure"]
paper_figure(
    5,
    "The eigenvalues of three people's pairs. A box's line is the median. The whiskers "
    "reach the rest, except for a few far values drawn as dots.",
    "Box plots whose position and width change between people and between periods.",
)
drawn = ours["pair_eigenvalues"].query("period == 'T2' and node == @person")
assert np.allclose(drawn["eigenvalue"], pairs)

# %% [markdown]
r"""
**Ours are wide and varied too.** But a box can jump about simply because a quiet person's values
rest on very few links. And so far we have assumed that what H2 measures is memory.

## A control: shuffled days

A **control** runs the analysis on data where it ought to fail. We shuffle the days inside each of
the authors' segments. Every pair keeps its number of links in each segment, but no day now depends
on the one before. So the shuffled network has no memory, and the models with memory should lose
their lead.
"""

# %%
rng = np.random.default_rng(0)
segments = np.split(np.arange(len(net)), their_breaks)
orders = {"days in order": np.arange(len(net))}
for number in range(1, 6):
    mixed = [rng.permutation(days) for days in segments]
    orders[f"shuffle {number}"] = np.concatenate(mixed)

control = pd.DataFrame(columns=["H2nm", "H3", "H2"], dtype=float)
for name, order in orders.items():
    for model in control.columns:
        fits = rp.fit_segments(net[order], model, their_breaks)
        control.loc[name, model] = fits.aic

# %% tags=["figure"]
mixed, in_order = real["shuffled_segments"], two["ours, their breaks"]
mit.table(
    control,
    pd.concat([in_order[mixed.columns].to_frame().T, mixed]),
    "The control. AICs on the authors' breaks.",
    least=1,
)
lead = mixed["H3"] - mixed["H2"]
kept = (mixed["H2nm"] - mixed["H2"]).mean() / (in_order["H2nm"] - in_order["H2"])
assert (mixed.idxmin(axis=1) == "H2").all()

# %% [markdown]
r"""
**Yet H2 wins on every shuffle.** It beats H3 by between {{ lead.min():,.0f }} and
{{ lead.max():,.0f }}, much as it did in the real order. Of its lead over H2nm it keeps
{{ kept:.0% }} on average.

So H2's win on the authors' breaks is no evidence that people have memories of their own. Its $y$
must describe something that survives a shuffle, most likely friendship. Two friends are often
linked on neighbouring days simply because they are often linked. And some people keep to a few
friends more than others do, which would look like a memory of their own. The other
{{ 1 - kept:.0% }} of its lead over H2nm does depend on the order of the days, but weekends could
cause that as well as memory. [Chapter 11](11_friendship.py) takes these causes apart.

The [replication report](../book/report.py) sets every claim against a control in this way. We end
by checking this run against the report's recorded results.
"""

# %% tags=["figure"]
mit.compare_with_record()
if not mit.synthetic:  # and the numbers behind the tables and figures
    for name in {*ours, "models", "table_1", "table_2", "table_3"}:
        recorded.check(name, ours[name])

# %% [markdown]
r"""
## Exercises
"""

# %% [markdown] tags=["exercise"] answer="full_aic"
r"""
**with a pencil**

The published Table I gives H2nm an AIC of 1657.11, with the log-likelihood divided by the 244 days.
There are 92 people. What ordinary AIC does that imply? Call it `full_aic`, to the nearest ten.
Compare it with H2nm's entry in the published Table II.
"""

# %% [markdown] tags=["solution"]
r"""
Take off the price of $2 \times 92$, multiply by the days, and put the price back. The result is
about a quarter of the value in Table II, and a search accepts only breaks that lower the AIC
further. So that value cannot be H2nm's best fit.
"""

# %% tags=["solution"]
full_aic = (1657.11 - 184) * 244 + 184
print(f"{full_aic:,.0f}")

# %% tags=["self-check"]
exercises.check("full_aic", full_aic)

# %% [markdown] tags=["exercise"] answer="lag_error(days, model, lag)"
r"""
**in code**

Write `lag_error(days, model, lag)`, which returns one cell of Table III for any network `days`, to
four digits. Use it to extend the table to lags 5 and 7 in T2. Which model does best there, and why?
"""

# %% [markdown] tags=["solution"]
r"""
In the real data H1 does best, as it did at the shorter lags. It is the only one of the four with a
parameter for each pair, so only it can describe pairs that stay close for weeks.
"""


# %% tags=["solution"]
def lag_error(days, model, lag):
    expected = rp.fit(days, model).expected_persisting_degree(lag)
    observed = diagnostics.persisting_degree(days, lag)
    return np.mean((expected - observed) ** 2)


further = pd.DataFrame()
for lag in [5, 7]:
    for model in ["H1", "H2", "H3", "H2nm"]:
        further.loc[f"lag {lag}", model] = lag_error(periods["T2"], model, lag)
print(further.round(2))

# %% tags=["solution", "figure"]
assert mit.synthetic or set(further.idxmin(axis=1)) == {"H1"}

# %% tags=["self-check"]
exercises.check("lag_error", lag_error)

# %% [markdown] tags=["exercise"] answer="calendar_aic(days, model)"
r"""
**to explore**

Forget the search, and start a new segment on every Saturday and every Monday. Leave out a break if
it would make a segment of one day. Write `calendar_aic(days, model)`, which returns the total AIC
to five digits. You can get each day's name from `days.times.day_name()`. For H2 on `net`, how much
of the search's gain does the calendar get, and what does that say about the breaks?
"""

# %% [markdown] tags=["solution"]
r"""
In the real data the calendar gets most of the gain, with no search at all. So much of what the
method detects is simply the working week.
"""


# %% tags=["solution"]
def calendar_aic(days, model):
    names = days.times.day_name()
    breaks = [
        t for t in range(2, len(days) - 1) if names[t] in ("Saturday", "Monday")
    ]
    return rp.fit_segments(days, model, breaks).aic


no_breaks = rp.fit(net, "H2").aic
by_calendar = no_breaks - calendar_aic(net, "H2")
by_search = no_breaks - found["H2"].aic
print(f"the calendar gets {by_calendar / by_search:.0%} of H2's gain")

# %% tags=["solution", "figure"]
assert mit.synthetic or 0.5 < by_calendar / by_search < 1

# %% tags=["self-check"]
exercises.check("calendar_aic", calendar_aic)
