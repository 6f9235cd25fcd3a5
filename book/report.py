# %% [markdown]
r"""
# Replication report

Every table, figure and quantitative claim of the paper, judged on the public MIT data. **That
network is about half as dense as the authors' private one, as we infer from their Table I, so
absolute values differ and cannot be tested.** This page reads the recorded results, which [the
application chapter](../notebooks/07_application.py) recomputes whenever the real data is present.
"""

# %% tags=["parameters"]
shown = ["reproduced", "same conclusion", "differs", "not testable on public data"]

# %% tags=["setup"]
from IPython.display import Markdown

from replication.notebook import start
from replication.paper import claims, results, source
from replication.paper.beyond.answers import answers

start(globals())
rows = claims.judge(results.read_recorded(), source.RECORDED)
rows.index += 1


def table(rows):
    lines = [
        ["", *rows.columns.str.capitalize()],
        ["---"] * (rows.shape[1] + 1),
        *rows.itertuples(),
    ]
    body = "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
    return Markdown(f'<div class="verdicts">\n\n{body}\n\n</div>')


# %% [markdown]
r"""
## The paper's claims

The verdicts on {{ len(rows) }} rows are **{{ claims.tally(rows) }}.** The network has memory. On
this sparser copy, the claim in the title, that memory is node-specific, holds on the authors'
breaks and not when each model finds its own. Rows differ in weight, so read the tally as an index
and not as a score.

H1, H2 and H3 have memory per pair, per node and globally; *nm* marks the models with none. The
least AIC wins. Where the authors' convention and a consistent one disagree, each has a row.
"""

# %% tags=["figure"]
worded = rows.assign(
    claim="**" + rows["where"] + ".** " + rows["claim"], verdict="**" + rows["verdict"] + "**"
)
table(worded[rows["verdict"].isin(shown)][["claim", "published", "ours", "verdict", "cause"]])

# %% [markdown]
r"""
The other formulas are checked in the [errata](errata.py).

## Beyond the paper

These are our questions, not the paper's claims, and they are not in the tally. The evidence is in
chapters [8](../notebooks/08_chance.py), [9](../notebooks/09_model_choice.py) and
[10](../notebooks/10_uncertainty.py).
"""

# %% tags=["figure"]
Markdown("\n".join(f"- **{row.question}** {row.answer}" for row in answers().itertuples()))

# %% [markdown]
r"""
## The rules

Each verdict comes from a rule in `replication/paper/claims.py`, and `replication reproduce` writes
the same rows. A claim that fails its rule *differs*. The thresholds are ours, and were not
registered in advance. We did not have the paper's figures as images, so those are judged by what
the text says of them.
"""

# %% tags=["figure"]
numbers = (
    rows.reset_index().groupby("rule", sort=False)["index"].agg(lambda k: ", ".join(map(str, k)))
)
Markdown("\n".join(f"- **{which}:** {rule}" for rule, which in numbers.items()))
