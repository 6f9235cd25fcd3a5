# %% [markdown]
r"""
# Permutation tests: do the breaks beat chance?

The paper's 21 breaks fall within two days of 11 of its 23 known events. That sounds good. But 21
days picked at random find about 8. Is 11 enough?
"""

# %% tags=["parameters"]
n_draws = 20_000
seed = 0

# %% tags=["setup"]
import calendar

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replication as rp
from replication_extras import exercises, plots
from replication_extras.notebook import check, show, show_table, start
from replication_extras.paper import published, recorded
from replication_extras.paper.beyond import chance

start(globals())
rng = np.random.default_rng(seed)

# %% tags=["figure"]
year = published.DAYS
known = np.array(published.events(year))
rows = {"the authors' breaks": np.array(published.breaks(year))}
for k in range(1, 5):
    rows[f"random days {k}"] = rng.choice(
        np.arange(1, len(year)), 21, replace=False
    )
figure, ax = plt.subplots(figsize=(7.5, 2.6))
margin, labels = np.timedelta64(60, "h"), []
for event in year[known]:
    ax.axvspan(event - margin, event + margin, color=plots.RED, alpha=0.15, lw=0)
for height, (name, cuts) in enumerate(rows.items()):
    ax.vlines(year[cuts], height - 0.3, height + 0.3, color=plots.INK)
    labels.append(f"{name}:\n{rp.score_events(cuts, known, len(year)).hits} found")
ax.set_yticks(range(len(rows)), labels)
ax.invert_yaxis()
show(
    figure,
    "The authors' breaks, and four sets of random days. The bands reach two days "
    "either side of each known event.",
    alt="Five rows of marks over a year. In every row many marks fall in the bands.",
)

# %% [markdown]
r"""
**Do the breaks find events better than luck would? And are they anything more than weekends?** The
paper does not ask, so this chapter goes beyond its Figure 3.

## The p-value against random days

Take a tiny case first. Breaks may fall on any of 20 days, there is one event in the middle, and we
place one break at random. The event is *hit* if the break lies within two days of it. Five days
qualify, so luck hits it with probability $5/20$. With two breaks on different days, both must miss
for the event to escape, so luck hits it with probability

$$ 1 - \frac{15}{20} \cdot \frac{14}{19} = 0.45. $$

More breaks hit more events, whether or not they know anything. For the real lists, we simply try
it many times.
"""

# %%
T = len(published.DAYS)
breaks = np.array(published.breaks(published.DAYS))
events = np.array(published.events(published.DAYS))


def hits(breaks, events, tolerance=2):
    distance = np.abs(np.subtract.outer(events, breaks))  # one row per event
    return np.sum(distance.min(axis=1) <= tolerance)


luck = np.zeros(n_draws, int)
for draw in range(n_draws):
    random_days = rng.choice(np.arange(1, T), len(breaks), replace=False)
    luck[draw] = hits(random_days, events)

found = hits(breaks, events)
as_good = np.mean(luck >= found)
print(
    f"the authors' breaks hit {found}, and random days {luck.mean():.1f} on average"
)
print(f"random days do at least as well in {as_good:.0%} of the draws")

score = rp.score_events(breaks, events, n_snapshots=T, tolerance=2)
noise = 2 / np.sqrt(n_draws)  # a generous allowance for our finite number of draws
check("the package's exact share agrees", score.p_value, as_good, tolerance=noise)

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.4))
share = np.bincount(luck) / n_draws
colours = [plots.RED if k >= found else plots.GREY for k in range(len(share))]
ax.bar(range(len(share)), share, color=colours)
ax.set(xlabel=f"events hit, out of {len(events)}", ylabel="share of draws")
ax.set_xticks(range(0, len(share), 2))
show(
    figure,
    "What random days achieve. Orange marks the draws that do at least as well as the paper.",
    alt="A bell-shaped histogram centred near 8 hits. The paper's 11 is on its shoulder.",
)

# %% [markdown]
r"""
The probability that luck does at least as well as the real result is the **p-value**. Here it is
{{ score.p_value:.2f }}. By custom, a result counts as evidence only if its p-value is below 0.05.
So the paper's count is right, but luck could well explain it.

## The circular shift test

We also have H2's breaks on the public data from both searches of [chapter 6](06_breaks.py), the
paper's greedy one and the optimal one. And {cite:t}`peel` give a second list of events, such as
exams and holidays. Before we score them, look at their weekdays.
"""

# %% tags=["figure"]
lists = chance.break_lists()
days, optimal = lists["all days", "optimal search"]
panels = {
    "our breaks:\ngreedy search": days[lists["all days", "paper search"][1]],
    "our breaks:\noptimal search": days[optimal],
    "events:\nthe authors' list": days[published.events(days)],
    "events:\nPeel and Clauset's": days[published.events(days, "Peel and Clauset")],
}
figure, axes = plt.subplots(1, 4, sharey=True, figsize=(7.5, 2.3))
for ax, (title, dates) in zip(axes, panels.items(), strict=True):
    colour = plots.RED if "events" in title else plots.COLOURS["H2"]
    ax.bar(range(7), np.bincount(dates.day_of_week, minlength=7), color=colour)
    ax.set_xticks(range(7), [day[0] for day in calendar.day_abbr])
    ax.set(title=title, xlabel="weekday")
axes[0].set(ylabel="count", yticks=range(0, 20, 5))
show(
    figure,
    "The weekdays of our breaks and of the events, from Monday to Sunday. Source: "
    "public MIT data (recorded).",
    alt="Breaks pile up on Mondays and Saturdays. Both lists of events pile up on Mondays.",
)

# %% [markdown]
r"""
Breaks favour Mondays, and so do events. On Peel and Clauset's list nearly every event is a Monday.
A method that marked every Monday would easily beat random days there, while knowing nothing about
events.

So we need a null model that keeps the weekdays, and we try it first on the authors' breaks. We move
all the breaks together by a whole number of weeks, and let those that fall off the end come back at
the start. That keeps their weekdays and their spacing, and spoils only their link with the events.
The authors' year, rounded up to 35 weeks, gives 35 **circular shifts**. One of them is the real
list itself, so the p-value is at least $1/35 = 0.03$.
"""

# %%
shifted = np.zeros(35, int)
for weeks in range(35):
    shifted[weeks] = hits((breaks + 7 * weeks) % 245, events)

as_good = np.mean(shifted >= found)
print(f"shifted breaks hit {shifted.mean():.1f} on average, and p = {as_good:.2f}")

by_weeks = rp.score_events(breaks, events, T, period=7)
check("the package agrees", by_weeks.p_value, as_good)

# %% tags=["figure"]
scores = chance.scores()
FINDERS = {
    "authors": "published",
    "paper search": "ours, greedy",
    "optimal search": "ours, optimal",
}
HEADINGS = {
    "hits": "events hit",
    "expected": "random days hit",
    "p_value": "p, random days",
    "p_shifted": "p, shifted weeks",
}


def score_table(which, caption):
    table = scores.xs(which)[list(HEADINGS)].rename(columns=HEADINGS)
    rows = scores.xs(which)
    table.index = pd.MultiIndex.from_tuples(
        [
            (
                f"{FINDERS[finder]} ({row.breaks:.0f})",
                f"{source} ({row.events:.0f})",
            )
            for (finder, source), row in rows.iterrows()
        ],
        names=["breaks", "events"],
    )
    forms = dict(zip(table, ["{:.0f}", "{:.1f}", "{:.3f}", "{:.2f}"], strict=True))
    show_table(table, f"{caption} Source: public MIT data (recorded).", forms)


score_table(
    "all days",
    "Three lists of breaks against two lists of events. Brackets give their counts. Our "
    "year starts later than the authors', so it has fewer events.",
)
every = scores.xs("all days")
assert (every.xs("authors")[["p_value", "p_shifted"]] > 0.1).all(axis=None)
assert (every.xs("optimal search")["p_value"] < 0.01).all()
assert (every["p_shifted"] < 0.05).sum() == 1

# %% [markdown]
r"""
The published breaks pass neither test, on either list. The optimal search's breaks beat random days
on both. In the fairer test of the last column, one row of the six is below 0.05: there the real
breaks hit more events than any of their 33 shifts. But even for meaningless breaks, the real list
has one chance in 34 of coming first. In six independent rows, that happens at least once with
probability $1 - (33/34)^6 = {{ 1 - (33 / 34) ** 6:.2f }}$. So **we have not shown that the breaks
mark events**, beyond sharing their weekdays.

## Without the weekends

Of the optimal search's {{ len(optimal) }} breaks,
{{ days[optimal].day_of_week.isin([0, 5]).sum() }} fall on a Saturday or a Monday. To see what else
there is, we drop Saturdays and Sundays, let Monday follow Friday, and search again. An event on a
weekend moves to the Monday, and the tolerance is now two working days.
"""

# %% tags=["figure"]
weekdays, kept = lists["weekdays", "optimal search"]
links = recorded.read("days")["links"].to_numpy()
figure, axes = plt.subplots(2, sharex=True, sharey=True, figsize=(7.5, 3.4))
panels = {"all days": (days, optimal), "Monday to Friday": (weekdays, kept)}
for ax, (title, (times, cuts)) in zip(axes, panels.items(), strict=True):
    ax.bar(times, links[days.isin(times)], width=1, color=plots.GREY)
    edges = times[cuts] - np.timedelta64(12, "h")
    ax.vlines(edges, 0, links.max(), color=plots.COLOURS["H2"], lw=1)
    ax.set(ylabel="links", title=f"{title}: {len(cuts)} breaks")
show(
    figure,
    "The optimal search's breaks, with and without weekends. Source: public MIT data "
    "(recorded).",
    alt="With all days, breaks bracket nearly every autumn weekend. With weekdays only "
    "there are fewer, still mostly in the autumn.",
)
moved = np.subtract(lists["weekdays", "paper search"][1], kept)
assert np.abs(moved).sum() == np.count_nonzero(moved) == 2
score_table("weekdays", "Breaks against events, from Monday to Friday only.")
assert (scores.xs("weekdays")["p_shifted"] > 0.05).all()
assert {"2004-11-25", "2004-12-20", "2005-01-04"} <= set(weekdays[kept].astype(str))

# %% [markdown]
r"""
So the breaks are not *just* weekends. The new search still finds {{ len(kept) }}, among them
Thanksgiving and both ends of the winter holiday. But no row now beats the shifted weeks. (The two
searches now differ in only two breaks, by a day each, and hit the same numbers of events.)

Dropping the weekends leaves the quiet holidays in. [Our own search](../book/results.md) ignores how
busy everyone is, and looks only for changes in who meets whom.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="one_event"
r"""
**with a pencil**

Twenty-one breaks fall on different random days among 243, since the first day of the year cannot be
a break. Find the probability, `one_event`, that a given event in the middle of the year is hit
within two days. Give it to three decimals.
"""

# %% [markdown] tags=["solution"]
r"""
The event escapes only if all five days around it are among the 222 days without a break.
Multiplying the result by 23 events gives the mean that we simulated.
"""

# %% tags=["solution"]
escapes = np.prod([(222 - k) / (243 - k) for k in range(5)])
one_event = 1 - escapes
print(f"{one_event:.3f}")

# %% tags=["self-check"]
exercises.check("one_event", one_event)

# %% [markdown] tags=["exercise"] answer="shift_p_value(breaks, events, T)"
r"""
**in code**

Write `shift_p_value(breaks, events, T)`, the p-value against shifted weeks, with a tolerance of two
days. The first two arguments are arrays of day numbers, and `T` is a multiple of 7. Give it to
within 1%, without using `rp.score_events`.
"""


# %% tags=["solution"]
def shift_p_value(breaks, events, T):
    counts = [hits((breaks + shift) % T, events) for shift in range(0, T, 7)]
    return np.mean(np.array(counts) >= counts[0])


# %% tags=["self-check"]
exercises.check("shift_p_value", shift_p_value)

# %% [markdown] tags=["exercise"] answer="smallest"
r"""
**to explore**

Find the `smallest` p-value of the authors' breaks against random days, over the tolerances from 0
to 5 days, to within 5%. Use `rp.score_events`, which is exact. Why would it be wrong to report
that one? How could you test a tolerance that was chosen after looking?
"""

# %% [markdown] tags=["solution"]
r"""
The best of six tries is no longer a p-value, because luck gets only one try. To be fair, give each
random draw the same six tries, and ask how often its best is as good as the real best.

The second cell does that. Against random days the result is on the border, with a p-value near
0.05. Against shifted weeks, which keep the weekdays, it is well within what luck gives. So the
chapter's verdict stands.
"""

# %% tags=["solution"]
lists = published.breaks(published.DAYS), published.events(published.DAYS)
tried = [rp.score_events(*lists, 244, tolerance).p_value for tolerance in range(6)]
smallest = min(tried)
print("by tolerance:", np.round(tried, 3))


# %% tags=["solution"]
def fair_p_value(candidates, events):
    """The real breaks are the first candidate, and luck gives the others."""
    best = np.ones(len(candidates))  # each candidate's smallest p-value
    for tolerance in range(6):
        counts = pd.Series([hits(days, events, tolerance) for days in candidates])
        # For each candidate, the share of candidates with at least as many hits
        share_as_good = counts.rank(method="max", ascending=False, pct=True)
        best = np.minimum(best, share_as_good)
    return np.mean(best <= best[0])


theirs, dated = np.array(lists[0]), np.array(lists[1])
draws = [rng.choice(np.arange(1, 244), 21, replace=False) for _ in range(20_000)]
by_days = fair_p_value([theirs, *draws], dated)
by_shifts = fair_p_value([(theirs + 7 * k) % 245 for k in range(35)], dated)
print(f"p = {by_days:.3f} against random days")
print(f"p = {by_shifts:.3f} against shifted weeks")
check("random days leave it on the border", by_days, 0.05, tolerance=0.02)
check("shifted weeks do not", by_shifts > 0.1)

# %% tags=["self-check"]
exercises.check("smallest", smallest)
