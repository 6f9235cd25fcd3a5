# %% [markdown]
r"""
# Replication report
"""

# %% tags=["setup"]
from replication_extras.notebook import show, show_table, start
from replication_extras.paper import claims, figures, report, results, source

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
assert answers["per_day"][0] == "no" and answers["memoryless"][0] == "yes"


def figure(number, caption, alt):
    show(figures.draw(number, real, ""), caption, alt)


def digits(aic):
    return f"{aic:,.2f}" if aic < 10_000 else f"{aic:,.0f}"


# %% [markdown]
r"""
## What replicated

{{ text["What replicated"] }} [Chapter 11](../notebooks/11_friendship.py) has the evidence.

## Each claim against its control

{{ text["Each claim against its control"] }}

{{ fold["Each claim against its control"] }}

## Table I

{{ text["Table I"] }}

[Code in chapter 7](../notebooks/07_application.py#table-i-models-without-memory)
"""

# %% tags=["figure"]
show_table(tables["Table I"], "The AIC of the models without memory.", digits, least=0)

# %% [markdown]
r"""
{{ fold["Table I"] }}

## Table II

{{ text["Table II"] }}

[Code in chapter 7](../notebooks/07_application.py#table-ii-models-with-memory)
"""

# %% tags=["figure"]
show_table(tables["Table II"], "The AIC of the models with memory, and of H2nm.", least=0)

# %% [markdown]
r"""
{{ fold["Table II"] }}

## Table III

{{ text["Table III"] }}

[Code in chapter 7](../notebooks/07_application.py#table-iii-predicting-longer-lags)
"""

# %% tags=["figure"]
show_table(tables["Table III"], "Mean squared errors of the persisting degree.", "{:.2f}", least=1)

# %% [markdown]
r"""
{{ fold["Table III"] }}

## Figure 1

{{ text["Figure 1"] }}

[Code in chapter 7](../notebooks/07_application.py#figure-1-the-autocovariance)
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

[Code in chapter 7](../notebooks/07_application.py#figure-2-the-persisting-degree)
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

[Code in chapter 7](../notebooks/07_application.py#figure-3-do-the-breaks-mark-events)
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

[Code in chapter 7](../notebooks/07_application.py#figure-4-eigenvalues-by-person)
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

[Code in chapter 7](../notebooks/07_application.py#figure-5-eigenvalues-by-pair)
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

[Code in chapter 7](../notebooks/07_application.py#the-shuffle-test-inside-three-periods)
"""

# %% tags=["figure"]
show_table(tables["Section VII"], "The share of people who beat the shuffle.", "{:.0f}%")

# %% [markdown]
r"""
{{ fold["Section VII"] }}

## Further checks

The [errata](errata.py) correct the preprint's formulas, and an [appendix](conventions.py) shows how
its tables were made.

{{ fold["Further checks"] }}

## Reproducing the tables

These results were recorded from the [public copy](data.md). To recompute them, run `pip install .`
in a clone, and then `replication reproduce --out out`.

| Files | Contents |
|---|---|
| `out/report.md`, `out/verdicts.csv`, `out/claims.csv` | This report and its verdicts |
| `report_table_1` to `_3`, `.csv` and `.tex` | Tables I to III as above |
| `report_tables.tex` | All three, for `pdflatex` |
| `figure_1` to `_5`, `.png` and `.pdf` | Figures 1 to 5 |
| `table_1.csv` to `table_3.csv` | The tables by [both conventions](conventions.py) |
| The other CSV files | The numbers behind the figures |
"""
