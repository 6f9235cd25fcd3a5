# %% [markdown]
r"""
# Better than chance?

*Goes beyond Section VII and Figure 3 of the paper.*

The paper's breaks fall near about half of the known events. **Would breaks thrown at random do as
well? And are the breaks anything more than weekends?**

You will build two null models for the score, and then take the weekends out. The breaks used here
are H2's, recorded from the public MIT data.
"""

# %% tags=["parameters"]
n_draws = 20_000
seed = 0

# %% tags=["setup"]
import calendar

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.stats import hypergeom

import replication as rp
from replication import plots
from replication.notebook import check, check_answer, show, show_table, start
from replication.paper import published, recorded
from replication.paper.beyond import chance

start(globals())
rng = np.random.default_rng(seed)

# %% [markdown]
r"""
## Random days

An event is *hit* if a break lies within two days of it. Take the authors' own lists, and scatter as
many breaks on random days.
"""

# %%
T = len(published.DAYS)
breaks = np.array(published.breaks(published.DAYS))
events = np.array(published.events(published.DAYS))


def hits(days, tolerance=2, events=events):
    return (np.abs(events[:, None] - days) <= tolerance).any(axis=1).sum()


luck = np.array(
    [hits(rng.choice(np.arange(1, T), len(breaks), replace=False)) for _ in range(n_draws)]
)
score = rp.score_events(breaks, events, n_snapshots=T, tolerance=2)
check("the package's exact mean agrees", score.expected, luck.mean(), 10 / n_draws**0.5)
check("so does its p-value", score.p_value, np.mean(luck >= hits(breaks)), 2 / n_draws**0.5)

# %% tags=["figure"]
figure, ax = plt.subplots(figsize=(7.5, 2.5))
share = np.bincount(luck) / n_draws
ax.bar(
    range(len(share)),
    share,
    color=[plots.RED if k >= score.hits else plots.GREY for k in range(len(share))],
)
ax.annotate(
    "the authors' breaks",
    (score.hits, share[score.hits]),
    (score.hits + 1, 0.15),
    arrowprops={"arrowstyle": "->"},
)
ax.set(
    xlabel=f"events hit, out of {len(events)}",
    ylabel="share of random draws",
    xticks=range(0, len(share), 2),
)
show(
    figure,
    f"What {len(breaks)} random days achieve. Red marks the draws that do at least as well as "
    "the paper.",
    alt="A bell-shaped histogram centred near 8 hits. The paper's 11 lies on its right shoulder.",
)

# %% [markdown]
r"""
Luck hits {{ score.expected:.1f }} events on average, and at least the paper's {{ score.hits }} with
probability {{ score.p_value:.2f }}. That is the *p-value*. The paper's count is right, but luck
could well explain it.

## A fairer null

Breaks are not spread evenly over the week, and neither are events. Beside the authors' list we use
a second, of *named* events such as exams and holidays, from [Peel and
Clauset](../book/bibliography.md).
"""

# %% tags=["figure"]
lists = chance.break_lists()
days, optimal = lists["all days", "optimal search"]
panels = {
    "the paper's search": days[lists["all days", "paper search"][1]],
    "the optimal search": days[optimal],
    "authors' events": days[published.events(days)],
    "named events": days[published.events(days, "Peel and Clauset")],
}
figure, axes = plt.subplots(1, 4, sharey=True, figsize=(7.5, 2.1))
for ax, (title, dates) in zip(axes, panels.items(), strict=True):
    colour = plots.RED if "events" in title else plots.COLOURS["H2"]
    ax.bar(range(7), np.bincount(dates.day_of_week, minlength=7), color=colour)
    ax.set(
        title=title,
        xticks=range(7),
        xticklabels=[day[0] for day in calendar.day_abbr],
        xlabel="weekday",
    )
axes[0].set(ylabel="count", yticks=range(0, 20, 5))
show(
    figure,
    "The weekdays of our breaks, and of the events in the authors' list and in Peel and Clauset's.",
    alt="Breaks pile up on Mondays and Saturdays. Both lists of events pile up on Mondays.",
)

# %% [markdown]
r"""
A method that marked only Mondays would beat random days, and know nothing about events. So the
second null shifts all breaks together by a whole number of weeks, wrapping around the end. That
keeps their weekdays and their spacing. Counting no shift, the authors' 244 days allow 35 shifts and
ours {{ -(-len(days) // 7) }}, so our p-values cannot fall below {{ 1 / -(-len(days) // 7):.3f }}.
"""

# %%
shifted = np.array([hits((breaks + 7 * weeks) % 245) for weeks in range(35)])
by_weeks = rp.score_events(breaks, events, T, period=7)
check(
    "the package agrees",
    [by_weeks.expected, by_weeks.p_value],
    [shifted.mean(), np.mean(shifted >= score.hits)],
)

# %% tags=["figure"]
scores = chance.scores()


def score_table(which, caption):
    table = scores.xs(which).rename(
        columns={
            "expected": "random: mean",
            "p_value": "random: p",
            "expected_shifted": "shifted: mean",
            "p_shifted": "shifted: p",
        }
    )
    forms = {"precision": "{:.0%}", "recall": "{:.0%}"}
    forms |= {
        f"{null}: {k}": v
        for null in ("random", "shifted")
        for k, v in [("mean", "{:.1f}"), ("p", "{:.3f}")]
    }
    show_table(table.rename(index={"Peel and Clauset": "named"}), caption, forms)


score_table("all days", "Breaks against events, on all days (recorded, public MIT data).")
every = scores.xs("all days")
check("the authors' breaks beat neither null", every.xs("authors")[["p_value", "p_shifted"]] > 0.1)
check(
    "the optimal search's beat random days on both lists",
    every.xs("optimal search")["p_value"] < 0.01,
)
check("one row beats the shifts at 5%", (every["p_shifted"] < 0.05).sum() == 1)

# %% [markdown]
r"""
*Precision* is the share of breaks near an event, and *recall* the share of events hit.

The authors' breaks beat neither null on either list. **The optimal search makes a better case for
the paper's idea.** It beats random days on both lists. Against shifted weeks the evidence is
thinner, and only one row stays below 5%. These are {{ 2 * len(every) }} related tests, so we read
this as a likely signal, not a proof.

## Without the weekends

Of the optimal search's {{ len(optimal) }} breaks,
{{ days[optimal].day_of_week.isin([0, 5]).sum() }} fall on a Saturday or a Monday. So we drop
Saturdays and Sundays, let Monday follow Friday, and search again. An event on a weekend moves to
the Monday, and the tolerance is now two working days.
"""

# %% tags=["figure"]
weekdays, kept = lists["weekdays", "optimal search"]
links = recorded.read("days")["links"].to_numpy()
figure, axes = plt.subplots(2, sharex=True, sharey=True, figsize=(7.5, 3.4))
for ax, times, cuts, title in zip(
    axes, [days, weekdays], [optimal, kept], ["all days", "weekdays only"], strict=True
):
    ax.bar(times, links[days.isin(times)], width=1, color=plots.GREY)
    ax.vlines(
        times[cuts] - np.timedelta64(12, "h"), 0, links.max(), color=plots.COLOURS["H2"], lw=1
    )
    ax.set(ylabel="links", title=f"{title}: {len(cuts)} breaks")
axes[1].set_xlabel("date")
show(
    figure,
    "The optimal search's breaks, with and without weekends (recorded, public MIT data).",
    alt="With all days, breaks bracket nearly every autumn weekend. With weekdays only there "
    "are fewer, "
    "still mostly in the autumn.",
)
score_table("weekdays", "Breaks against events, on weekdays only (recorded, public MIT data).")
check("no row beats the shifts at 5%", scores.xs("weekdays")["p_shifted"] > 0.05)
check(
    "Thanksgiving and the winter holiday remain",
    np.isin(["2004-11-25", "2004-12-20", "2005-01-04"], list(weekdays[kept].astype(str))),
)

# %% [markdown]
r"""
So the breaks are not *just* weekends: {{ len(kept) }} remain, among them Thanksgiving and both ends
of the winter holiday. But {{ (weekdays[kept].day_of_week == 0).sum() }} of those are Mondays, where
a week's routine can change and where our series now jumps two days. They beat random days on the
authors' list, and shifted weeks on neither.

## Exercises
"""

# %% [markdown] tags=["exercise"] answer="one_event"
r"""
**pencil**

Twenty-one breaks fall on distinct random days among 243. Find the probability, `one_event`, that a
given event in mid-year is hit within two days.
"""

# %% [markdown] tags=["solution"]
r"""
All five days around the event must be missed for it to escape. Multiplying by 23 events gives the
mean above.
"""

# %% tags=["solution"]
one_event = 1 - np.prod([(222 - k) / (243 - k) for k in range(5)])

# %% tags=["self-check"]
check_answer(one_event, hypergeom.sf(0, 243, 5, 21))

# %% [markdown] tags=["exercise"] answer="expected"
r"""
**code**

Score a method that puts a break on every Monday of `days` against the named events. Give the
`expected` hits under random days and under shifted weeks, as a list, and look at the two p-values.
"""

# %% [markdown] tags=["solution"]
r"""
It looks excellent against random days. The shifts are not fooled.
"""

# %% tags=["solution"]
mondays, named = np.flatnonzero(days.day_of_week == 0), published.events(days, "Peel and Clauset")
both = [rp.score_events(mondays, named, len(days), period=period) for period in (None, 7)]
expected = [each.expected for each in both]
print([f"p = {each.p_value:.4f}" for each in both])

# %% tags=["self-check"]
dates, every_week = np.array(published.events(days, "Peel and Clauset")), np.arange(5, len(days), 7)
at_random = len(dates) * hypergeom.sf(0, len(days) - 1, 5, len(every_week))
by_shifts = np.mean([hits((every_week + 7 * k) % 238, 2, dates) for k in range(34)])
check_answer(expected, [at_random, by_shifts])

# %% [markdown] tags=["exercise"] answer="smallest"
r"""
**open-ended**

Find the `smallest` p-value of the authors' breaks against random days, over tolerances from 0 to 5.
Why would it be wrong to report it? How would you test a tolerance that was chosen after looking?
"""

# %% [markdown] tags=["solution"]
r"""
The best of six tries is no longer a p-value. To be fair, give each random draw the same six tries,
and compare the real minimum with the distribution of theirs. The wide tolerances do support the
paper's remark that many breaks are near misses, and the corrected p-value is printed below.
"""

# %% tags=["solution"]
tried = [rp.score_events(breaks, events, T, tolerance).p_value for tolerance in range(6)]
smallest = min(tried)
print("by tolerance:", np.round(tried, 3))

draws = [breaks, *(rng.choice(np.arange(1, T), len(breaks), replace=False) for _ in range(n_draws))]
counts = np.array([[hits(each, k) for k in range(6)] for each in draws])
best = pd.DataFrame(counts).rank(method="max", ascending=False).min(axis=1)
print(f"corrected for the six tries: {np.mean(best <= best[0]):.3f}")

# %% tags=["self-check"]
lots = np.argsort(rng.random((n_draws, T - 1)))[:, : len(breaks)] + 1
simulated = [np.mean([hits(lot, k) >= hits(breaks, k) for lot in lots]) for k in range(6)]
check_answer(smallest, min(simulated), 0.2)
