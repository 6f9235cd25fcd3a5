# %% [markdown]
r"""
# How the published tables were made

The authors published their notebooks ([commit `cd32579`](data.md)), which show that the preprint's
tables were not made quite as its text describes. The journal version was not available to us, and
may differ.

[Chapter 7](../notebooks/07_application.py) treats all models alike, with the full likelihood at its
best fit. We call that `consistent`. Here each table is also made in the authors' way
(`authors_convention`), as far as we know it, on the public copy. Bold marks the least value.
Compare values within a column, since the published ones are for a denser network.
"""

# %% tags=["parameters"]
n_jobs = 2

# %% tags=["setup"]
import numpy as np

from replication_extras.notebook import Story, start
from replication_extras.paper import recorded, results

start(globals())
mit = Story()

# %% [markdown]
r"""
{{ mit.notice }}
"""

# %% tags=["figure"]
real, ours = mit.recorded, results.OnDemand(mit.net, n_jobs)
if not mit.synthetic:
    for name in ("table_1", "table_2", "table_3", "shuffle_test"):
        recorded.check(name, ours[name])


def compare(name, caption, **headings):
    both = (each[name].set_index("model")[list(headings)] for each in (ours, real))
    mit.table(*(table.rename(columns=headings) for table in both), caption, least=0)
    return real[name].set_index("model")


# %% [markdown]
r"""
## Table I

The authors divide the log-likelihood by the number of days, but not the AIC's penalty. So a
parameter must gain over two hundred times as much as usual, and no break is ever accepted. In H1nm,
the part of the log-likelihood that counts the links, $\sum n \ln x$, also has the wrong sign. Their
notebook prints 8,260 for that model, where the paper prints 8,624, and we could not trace the
difference.
"""

# %% tags=["figure"]
one = compare(
    "table_1",
    "Table I. The AIC of the models without memory.",
    published="published",
    authors_convention="the authors' way",
    consistent="consistent, no breaks",
    consistent_own_breaks="consistent, own breaks",
)
fair_coin = 2 * np.log(2) * (92 * 91 / 2) * 244
winners = one[["authors_convention", "consistent", "consistent_own_breaks"]].idxmin()
assert list(winners) == ["H3nm", "H1nm", "H2nm"]

# %% [markdown]
r"""
Each of our three columns has a different winner. In the authors' way, H2nm narrowly wins on their
network, and narrowly loses on our sparser one. With the full likelihood and no breaks, the largest
model wins. When each model finds its own breaks, as the paper describes, H2nm wins.

## Table II

Here the authors use the full likelihood. But they count H1's parameters twice, and they score H2nm
far from its best fit. Its $\ln x$ is divided by the number of days once too often, so that nearly
every pair gets a probability close to one half. Indeed, a fair coin for every pair of their 92
people on each of their 244 days would score {{ fair_coin:,.0f }}, which is hardly worse than the
published value.

The first table uses the authors' dates. In their way H2nm has no breaks, and H1 has four of its
own. Their breaks for H3 are not known, so we give it those of H2. In the consistent way, all four
models share H2's breaks. That makes H1 pay for many more segments, which is why it scores worse
there. In the second table, each model searches for its own breaks.
"""

# %% tags=["figure"]
two = compare(
    "table_2",
    "Table II. The AIC on the authors' breaks.",
    published="published",
    authors_convention="the authors' way",
    consistent="consistent",
)
compare(
    "table_2",
    "Table II. The AIC when each model finds its own breaks.",
    published="published",
    authors_convention_own_breaks="the authors' way",
    consistent_own_breaks="consistent",
)
columns = ["authors_convention", "consistent"]
assert (two[columns].idxmin() == "H2").all()
assert (two[[f"{name}_own_breaks" for name in columns]].idxmin() == "H3").all()

# %% [markdown]
r"""
The convention does not change the winner: H2 on the authors' breaks, and H3 when each model finds
its own. It does change how much memory seems to gain, from some thousands to about a million.

## Table III

The authors fit H2 and H3 to the period, but H2nm to the whole year, and H1 to the 50 days from the
period's start. Those 50 days are known for T1, and we assume the same for T2 and T3. Their observed
persisting degree also counts the ring's first day twice at lag 2, and its first two days twice at
lag 3, which changes it a little.
"""

# %% tags=["figure"]
errors = [
    each["table_3"]
    .assign(case=lambda rows: rows["period"] + ", lag " + rows["lag"].astype(str))
    .pivot(index="case", columns="model", values="authors_convention")
    .rename_axis(index=None, columns=None)[["H1", "H2", "H3", "H2nm"]]
    for each in (ours, real)
]
mit.table(*errors, "Table III. Mean squared errors, in the authors' way.", form="{:.2f}", least=1)
assert (errors[1].idxmin(axis=1) == "H2").all()

# %% [markdown]
r"""
In the authors' way we too find H2 best in every row. When all four models are fitted on the period,
as in chapter 7, H1 wins the period T2.
"""
