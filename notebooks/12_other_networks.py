# %% [markdown]
r"""
# Other networks

The paper has one data set. At MIT we found that friendship, rhythm and presence explain most of why
links persist, and that a small excess lasts for weeks. **Is that so elsewhere?** Here is the
[excess persistence](11_friendship.py) of seven real networks.
"""

# %% tags=["parameters"]
n_lags = 28

# %% tags=["setup"]
import matplotlib.pyplot as plt
import pandas as pd

from replication_extras import plots
from replication_extras.notebook import show, show_table, start
from replication_extras.paper import recorded

start(globals())

# %% tags=["figure"]
networks = recorded.read("other_networks").set_index("data").rename_axis(None)
units = {"1D": "days", "1h": "hours", "10min": "10 minutes", "1Y": "years"}
figure = plt.figure(figsize=(7.5, 4.6))
first = None
for place, (name, row) in enumerate(networks.iterrows(), start=1):
    ax = figure.add_subplot(2, 4, place, sharey=first)
    first = first or ax
    parts, lags = ["excess", "low", "high"], range(1, n_lags + 1)
    curve = pd.DataFrame({p: [row[f"{p}_{k}"] for k in lags] for p in parts}, lags)
    plots.excess(ax, curve)
    ax.set(title=name, xlabel=f"lag ({units[row['window']]})", xticks=[1, 14, 28])
    if place not in (1, 5):
        ax.set_ylabel("")
show(
    figure,
    "How many more of 100 links are there again at each lag than friendship, rhythm and "
    "presence explain, with a 95% band. Source: recorded results.",
    alt="The office, the conference and the school start near 8 and fall to 0 within "
    "three lags. The hospital and the village start lower. MIT peaks every seventh day, "
    "and football every fourth year.",
)

# %% [markdown]
r"""
Five of them are face-to-face contacts, recorded by the SocioPatterns collaboration with badges that
people wore for days or weeks. In the last, the nodes are national football teams, and a link is a
match. The [page of credits](../book/data.md) has their sources, and the commands that analyse them.

## Two answers for each network

The table sets the winner among the paper's six models beside our outcome. Recall that H1 gives each
pair a memory, H2 each node, and H3 one to all. H1nm gives each pair a friendship, and has no
memory.
"""

# %% tags=["figure"]
widths = {"1D": "a day", "1h": "an hour", "10min": "10 minutes", "1Y": "a year"}
explained = 1 - networks["excess_1"] / networks["observed"]
table = pd.DataFrame(
    {
        "nodes": networks["nodes"].astype(str),
        "snapshots": networks["snapshots"].astype(str),
        "width": networks["window"].map(widths),
        "the paper's winner": networks["best"],
        "with no breaks": networks["best_without_breaks"],
        "our outcome": networks["outcome"],
        "of 100 links, persist": 100 * networks["observed"],
        "of which excess": 100 * networks["excess_1"],
    }
)
show_table(
    table,
    "The paper's winner has the least AIC when each model finds its own breaks. The last "
    "two columns are for a lag of one snapshot. Source: recorded results.",
    "{:.0f}",
)
assert (networks["outcome"] == "excess").all() and explained.min() > 0.6
assert list(networks["cycle"][["MIT", "football"]]) == [7, 4]
assert list(networks.query("best == 'H2'").index) == ["football"]

# %% [markdown]
r"""
The paper's method gives no steady answer. With no breaks, H2 wins in
{{ (networks["best_without_breaks"] == "H2").sum() }} of these networks. With breaks it must pay
for every node's memory in every segment. It then wins only in football, and H3 wins in
{{ (networks["best"] == "H3").sum() }}. MIT's days are cut at night here, and
[chapter 9](09_model_choice.py) shows how much such choices matter.

**At these widths all seven have an excess, and in all seven it is the smaller part.** Friendship,
rhythm and presence account for {{ explained.min():.0% }} to {{ explained.max():.0% }} of the links
that persist. In the village, who is around settles nearly every link, and only
{{ networks["open_share"]["village"]:.0% }} of those that persist could have been otherwise.

Football is a useful warning. Its excess returns every four years, as the World Cup does. The
calendar is the likely cause, and not a memory, though we have not tested that. An excess can always
have such a cause.

## Are there two kinds of network?

The office, the conference and the school have a large excess that is gone within a few snapshots.
The paper's model predicts just that shape, so it is tempting to say that the model fits them and
fails at MIT. But we are comparing hours with days, and two weeks with eight months. Three checks
compare like with like.
"""

# %% tags=["figure"]
scales = recorded.read("other_scales")
scales["hours"] = scales["window"].map(
    lambda width: None if "Y" in width else pd.Timedelta(width) / pd.Timedelta("1h")
)
scales["hours_seen"] = scales["hours"] * scales["lags_seen"]
whole = scales.query("version == 'whole'").set_index(["data", "window"])
once = scales.query("version == 'encounters once'").set_index(["data", "window"])
stretches = scales.query("version == 'stretch'").groupby("snapshots")
by_length = stretches[["excess_1", "lags_seen"]].mean()
by_length.loc[231] = whole.loc[("MIT", "1D"), list(by_length)]

figure, (left, right) = plt.subplots(1, 2, sharey=True, figsize=(7.5, 3.2))
looks = {
    "MIT": (plots.RED, "o"),
    "office": (plots.BLUE, "s"),
    "school": (plots.SKY, "^"),
    "conference": (plots.GREY, "D"),
}
for name, (colour, marker) in looks.items():
    rows = whole.loc[name]
    left.plot(
        rows["hours"],
        100 * rows["excess_1"],
        color=colour,
        marker=marker,
        label=name,
    )
left.set(title="by the width of a snapshot", xscale="log", xlabel="width")
left.set_ylabel("excess at lag 1, of 100 links")
left.set_xticks([1 / 6, 1, 4, 24, 168], ["10 min", "1 h", "4 h", "1 day", "7 days"])
left.legend()
right.plot(100 * by_length["excess_1"], "o-", color=plots.RED)
right.set(title="MIT, by the length of the record", xscale="log", xlabel="days")
right.set_xticks(by_length.index, by_length.index.astype(str))
for ax in left, right:
    ax.axhline(0, color=plots.INK, lw=0.6)
    ax.minorticks_off()
show(
    figure,
    "The excess depends on how the data is cut. For each length, MIT's days are cut into "
    "stretches, and the dot is their mean. Source: recorded results.",
    alt="In the office, the school and the conference, the excess falls from about 15 at "
    "ten minutes to 0 at one day. MIT's stays near 4 at every width, but falls to 1 "
    "in records of twelve days.",
)
narrow = whole.query("hours <= 2")
hours = narrow.loc[["office", "school"], "hours_seen"]
daily = whole.query("window == '1D' and data != 'MIT'")
twelve = stretches.get_group(12)
usual = list(networks["window"].items())[1:6]
before, after = (
    100 * rows["excess_1"][usual].droplevel(1) for rows in (whole, once)
)
assert (daily["outcome"] != "excess").all()
assert abs(twelve["excess_2"].mean()) < twelve["excess_1"].mean() / 4
assert networks["observed"]["MIT"] > 2 * networks["friendship"]["MIT"]
assert (whole.loc["MIT", "outcome"] == "excess").all()
assert (once.loc[usual, "outcome"] == "excess").tolist() == [1, 0, 1, 0, 1]

# %% [markdown]
r"""
**The width of a snapshot.** In the office and the school, the excess shrinks as the snapshots get
wider. What stays the same is its duration on the clock. At every width from ten minutes to two
hours, the band stays above 0 for {{ hours.min():.0f }} to {{ hours.max():.0f }} hours. At the width
of a day, none of the five face-to-face networks shows an excess, though most of them then have too
few snapshots to rule one out. MIT shows one at every width, from four hours to a week.

**The length of the record.** The office was watched for twelve days. If we cut MIT into stretches
of twelve days, only {{ (twelve["outcome"] == "excess").sum() }} of the {{ len(twelve) }} show an
excess. Its mean is {{ 100 * by_length["excess_1"][12]:.1f }} of 100 links, against
{{ 100 * whole["excess_1"]["office", "1D"]:.1f }} for the office's days, and it is gone a day later.
The reason is that we fit each pair's total. In a short record, slow changes look like fixed
friendships. So MIT's excess reaches a lag of {{ by_length["lags_seen"][57]:.0f }} days in stretches
of two months, and of {{ by_length["lags_seen"][115]:.0f }} days in stretches of four months.

**One encounter, counted twice.** A conversation from 10:55 to 11:05 makes a link in two hours, with
no memory at all. So we counted each encounter only in the snapshot where it starts, and took a
pause of five minutes to end it. The office's excess falls from {{ before["office"]:.1f }} to
{{ after["office"]:.1f }}, and the school's from {{ before["school"]:.1f }} to
{{ after["school"]:.1f }}. At the conference and in the hospital, none is left. This check is harsh,
since two people who are still talking cannot start a new encounter. So it only suggests that the
conference's curve comes from conversations that take time.

So **the short records do not show a different kind of network.** In the office and the school,
people who have met tend to meet again within a few hours, perhaps because they are still in the
same room. At MIT, they tend to meet again for weeks. The office's record is too short to show the
second effect, and MIT's narrowest snapshots, of four hours, are too wide to show the first. An
excess belongs to a width and a length, so give both when you report one.

## What this book has found

The paper's [conclusions](https://arxiv.org/abs/2311.16981) make four claims.

1. **The model can be solved exactly.** It can. Each pair is a one-dimensional Ising chain, and the
   closed forms of chapters 3 to 5 hold, once the preprint's [slips](../book/errata.py) are mended.
2. **Averaging over time loses information.** It does. At MIT more than twice as many links persist
   as each pair's average would predict.
3. **Each person has a memory of their own.** That is not shown. The paper's model wins on the
   authors' own network, but on the public copy the winner depends on the analyst's choices
   ([chapter 9](09_model_choice.py)). Most of what it measures follows from how active each person
   is on each day ([chapter 11](11_friendship.py)).
4. **Changes in memory reveal outside events.** That is not shown either. The breaks fall near known
   events, but not clearly more often than random days do ([chapter 8](08_chance.py)).

The paper ends by suggesting that its ensembles serve as null models. That has been our most useful
tool, since the main tests of the last two chapters are its ensembles with more constraints.

## What is left open

- **Why does presence persist?** We took each person's busy and quiet days as given. A model with a
  memory in each *node's activity*, and none in its links, would be the natural next step.
- **What causes the excess?** A slow memory, changing friendships and shared settings all give a
  curve like MIT's. Telling them apart takes more than a list of contacts, such as where people
  were, or an experiment that decides who meets.
- **Do people differ in their links' memory?** Our test of that is too weak to say.
- **Does all this hold on the authors' network?** It is private, and twice as dense as our copy.
  Anyone who has it can run `replication analyse` on it, and find out.
"""
