# %% [markdown]
r"""
# Replication report
"""

# %% tags=["setup"]
from replication.notebook import show, show_table, start
from replication.paper import claims, figures, report, results, source

start(globals())

# %% tags=["figure"]
real = results.read_recorded()
rows = claims.judge(real, source.RECORDED)
sections, tables = report.sections(rows), report.side_by_side(real)
text = {title: above for title, (above, _) in sections.items()}
fold = {title: below for title, (_, below) in sections.items()}

# The summary is written in words, so these are the answers on which it rests.
answers = rows.set_index("key")[["reproduces", "beats_control"]].apply(tuple, axis=1)
assert set(answers[["p", "table_1_H2nm", "table_1_H3nm"]]) == {("yes", "")}
assert set(answers[["decay", "lowered", "memory_helps"]]) == {("yes", "yes")}
assert set(answers[["their_breaks", "events"]]) == {("yes", "no")}
assert answers["least_error_theirs"] == ("yes", "yes")
assert answers["own_breaks"] == ("no", "no")
assert tables["Table II"]["from their Figure 2"].idxmin() == "H2"
tested = rows.query("beats_control != ''")
holding = tested.query("reproduces == 'yes'")


def figure(number, caption, alt):
    show(figures.draw(number, real, ""), caption, alt)


def digits(aic):
    return f"{aic:,.2f}" if aic < 10_000 else f"{aic:,.0f}"


# %% [markdown]
r"""
{{ text["What replicated"] }} [Chapter 11](../notebooks/11_friendship.py) has the evidence.

## Each claim against its control

{{ text["Each claim against its control"] }}
"""

# %% tags=["figure"]
show(
    figures.against_controls(rows, ""),
    f"Of {len(tested)} claims, {len(holding)} reproduce, and "
    f"{(holding['beats_control'] == 'yes').sum()} of those beat their control. Each row has its "
    "own scale. The models and the other terms are explained below.",
    "A row for each claim, with a dot for the real data and a bar for its control. The folded "
    "lists under each table and figure give the same answers in words.",
)

# %% [markdown]
r"""
{{ fold["Each claim against its control"] }}

## Table I

{{ text["Table I"] }}

[The code in chapter 7](../notebooks/07_application.py#table-i-who-meets-whom)
"""

# %% tags=["figure"]
show_table(tables["Table I"], "The AIC of the models without memory.", digits, least=0)

# %% [markdown]
r"""
{{ fold["Table I"] }}

## Table II

{{ text["Table II"] }}

[The code in chapter 7](../notebooks/07_application.py#table-ii-whose-memory)
"""

# %% tags=["figure"]
show_table(tables["Table II"], "The AIC of the models with memory, and of H2nm.", least=0)

# %% [markdown]
r"""
{{ fold["Table II"] }}

## Table III

{{ text["Table III"] }}

[The code in chapter 7](../notebooks/07_application.py#table-iii-looking-further-ahead)
"""

# %% tags=["figure"]
show_table(tables["Table III"], "Mean squared errors of the persisting degree.", "{:.2f}", least=1)

# %% [markdown]
r"""
{{ fold["Table III"] }}

## Figure 1

{{ text["Figure 1"] }}

[The code in chapter 7](../notebooks/07_application.py#figure-1-the-echo-of-a-link)
"""

# %% tags=["figure"]
figure(
    1,
    "Four people, from quiet to busy.",
    "Autocovariance drops within three days, stays positive, and peaks every week.",
)

# %% [markdown]
r"""
{{ fold["Figure 1"] }}

## Figure 2

{{ text["Figure 2"] }}

[The code in chapter 7](../notebooks/07_application.py#figure-2-links-that-last)
"""

# %% tags=["figure"]
figure(
    2,
    "Each dot is a person.",
    "In both networks the persisting degree is about half of the degree. Shuffling halves ours.",
)

# %% [markdown]
r"""
{{ fold["Figure 2"] }}

## Figure 3

{{ text["Figure 3"] }}

[The code in chapter 7](../notebooks/07_application.py#figure-3-do-the-breaks-mark-events)
"""

# %% tags=["figure"]
figure(
    3,
    "The known events, and H2's breaks in the paper and here.",
    "A timeline from September to May. The shading around events covers much of the year.",
)

# %% [markdown]
r"""
{{ fold["Figure 3"] }}

## Figure 4

{{ text["Figure 4"] }}

[The code in chapter 7](../notebooks/07_application.py#figure-4-each-persons-memory)
"""

# %% tags=["figure"]
figure(
    4,
    "A silent person has no link in that period.",
    "Three histograms between 0 and 0.4, each with a spike at zero of mostly silent people.",
)

# %% [markdown]
r"""
{{ fold["Figure 4"] }}

## Figure 5

{{ text["Figure 5"] }}

[The code in chapter 7](../notebooks/07_application.py#figure-5-each-pairs-memory)
"""

# %% tags=["figure"]
figure(
    5,
    "A quiet, a middling and a busy person.",
    "Box plots whose position and width change between people and between periods.",
)

# %% [markdown]
r"""
{{ fold["Figure 5"] }}

## Section VII

{{ text["Section VII"] }}

[The code in chapter 7](../notebooks/07_application.py#the-shuffle-test-inside-three-periods)
"""

# %% tags=["figure"]
show_table(tables["Section VII"], "The share of people who beat the shuffle.", "{:.0f}%")

# %% [markdown]
r"""
{{ fold["Section VII"] }}

## Further checks

The [errata](errata.py) correct the paper's formulas, and an [appendix](conventions.py) shows how
its tables were made. This page reads results that were recorded from the [public copy](data.md).
`replication reproduce --out out` recomputes its tables and figures, and writes the same report.

{{ fold["Further checks"] }}
"""
