# %% [markdown]
r"""
# How often the verdict is wrong

All networks on this page are synthetic, so their truth is known. Most are made by a mechanism, and
not by a model that we fit. `make record` regenerates the rates from the scripts in `data/studies`.

## The outcome

In these networks, 30 to 90 people come and go in spells of a few days, and have steady friendships.
A planted memory is a factor of 3.
"""

# %% tags=["parameters"]
most_false = 0.1  # the greatest rate of false findings that the page accepts

# %% tags=["setup"]
import pandas as pd

from replication_extras.notebook import show_table, start
from replication_extras.paper import recorded

start(globals())

# %% tags=["figure"]
draws = recorded.read("outcome_rates")
draws["length"] = pd.cut(draws["snapshots"], [0, 20, 160], labels=["6 to 20", "40 to 160"])
draws["cannot tell"] = 1 - draws["excess"] - draws["none"]
remembers = ~draws["kind"].isin(["no memory", "few partners"])
names = {"few partners": "no memory, few partners"}
names |= {kind: f"memory: {kind}" for kind in draws["kind"][remembers]}


def span(values):
    low, high = f"{100 * values.min():.0f}", f"{values.max():.0%}"
    return high if f"{low}%" == high else f"{low} to {high}"


groups = draws.replace({"kind": names}).groupby(["kind", "length"], observed=True, sort=False)
table = groups[["excess", "none", "cannot tell"]].agg(span)
table.index = [f"{kind}, {length} snapshots" for kind, length in table.index]
show_table(
    table,
    "How often each outcome is given. A range is over the sizes and lengths that we tried, with "
    "100 draws of each. Source: recorded results.",
)
covered = draws.filter(like="covered")
long = draws[remembers & (draws["snapshots"] >= 60)]
assert draws["excess_or_memory"][~remembers].max() <= most_false
assert draws["none"][remembers].max() <= most_false
assert long.query("open_share > 0.5")["excess"].min() >= 0.9

# %% [markdown]
r"""
At lags 1, 2 and 7, the 95% band holds 0 in {{ span(covered[~remembers].stack()) }} of the draws
without memory. With memory, it holds the mean excess in {{ span(covered[remembers].stack()) }}.

- An excess does not name its cause. Drift, timetables and groups that last a few days all give one.
- Presence is only *how many* partners each node has. An absence that acts in another way, such as a
  sensor that is seen but does not see, can leave a small excess.
- A memory that works by making both nodes turn up counts as presence.
- The excess is an average. Nodes whose links persist and nodes whose links alternate can cancel.

## The one-step memory and the breaks

These networks have 8 to 300 people, and a planted memory is a factor of about 3.
"""

# %% tags=["figure"]
rates = recorded.read("mechanism_rates")
older = recorded.read("error_rates").rename(columns={"generator": "kind"})
older["true_log_y"] = 1.0 * (older["truth"] != "no memory")
planted_breaks = older.query("truth == 'one break'")["break_found"]
trials = pd.concat([older.query("truth != 'one break'"), rates], ignore_index=True)
trials["kind"] = trials["kind"].str.replace(" with memory", "")
real = "MIT", "workplace"
kinds = {
    "friendships and a rhythm": ["weeks", "groups", "ising"],
    "spells of absence": ["spells", "absences"],
    "people join or leave for good": ["joining"],
    "moods, own weekends": ["moods", "own_rhythms"],
    "new rooms every day": ["rooms", "gatherings"],
    "twins of MIT and the office": [f"{a}twin of {b}" for a in ("", "absence ") for b in real],
    "new friends at even intervals": [f"changing twin of {name}" for name in real],
    "friendships that drift": ["drifting", "drifting_fast", "drifting_slightly", "fickle"],
    "pairs' timetables": ["pair_timetables", "short_timetables"],
    "rooms kept for five days": ["rooms kept for 5 days"],
    "links last 20 to 50 days": ["regular long ties", "irregular long ties"],
    "ten days, or eight people": ["short", "small"],
    "nearly all who are here meet": ["full circles"],
    "five links a day": ["sparse"],
}
errors = pd.DataFrame(columns=["false memory", "memory missed", "false break"], dtype=float)
for name, members in kinds.items():
    own = trials[trials["kind"].isin(members)]
    errors.loc[name] = (
        own.query("true_log_y == 0")["memory"].max(),
        1 - own.query("true_log_y != 0")["memory"].min(),
        own["any_break"].max(),
    )
show_table(
    errors,
    "The worst rate among the sizes and variants of each kind, with 100 or 200 draws of each. An "
    "empty cell was not tried. Source: recorded results.",
    "{:.0%}",
)
fooling = ["rooms kept for five days", "new friends at even intervals"]
settled = ["links last 20 to 50 days", "five links a day"]
remembering = rates.query("true_log_y == 1")
new_circles = rates.query("kind == 'new circles'")["any_break"]
assert errors["false memory"].drop(fooling).max() <= most_false
assert remembering["strict_covered"].min() >= 0.9 and planted_breaks.min() >= 0.95
assert errors["false break"].max() <= most_false
assert errors["memory missed"].drop(settled).max() <= 0.1

# %% [markdown]
r"""
Among people who come and go, the strict interval holds a planted factor
{{ span(remembering["strict_covered"]) }} of the time. These limits remain.

- Groups that last a few days pass for one-step memory. So can friendships that all change at once,
  on a day that the search does not find.
- Where presence settles most links, the outcome is "cannot tell", which the table counts as a miss.
  That happens where most nodes have one partner at a time, however long their links last.
- A planted break is dated within two days {{ span(planted_breaks) }} of the time when all else is
  steady. Among people who come and go, even wholly new circles are found {{ span(new_circles) }} of
  the time. A milder break is called drift, and so are many breaks among a dozen nodes or fewer.
- Someone who joins or leaves for good does change who meets whom. When many do, one of them may be
  reported as a break, which the table counts as false.
- Each node's own estimate is a plain one, so it includes that node's absences.
"""
