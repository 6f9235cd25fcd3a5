# %% [markdown]
r"""
# Temporal networks with node-specific memory

For one academic year, about a hundred people at MIT carried phones that noticed each other. Draw a
line, or *link*, between two people on each day that they were near each other, and you have a
*temporal network*. Many of today's links are there again tomorrow. **Why?**

If meeting today makes a meeting tomorrow more likely, we say that the network has *memory*.
{cite:t}`clemente` built a model of such memory, and concluded that each person, or *node*, has a
memory of their own. But links can persist for other reasons. Try all four here.
"""

# %% tags=["parameters"]
offset = "8h"  # where a day is cut: in the night

# %% tags=["setup"]
import matplotlib.pyplot as plt

from replication import plots
from replication.notebook import live, show, start
from replication.paper import recorded
from replication.paper.findings import findings

start(globals())
answer, evidence = findings()[0]

# %% tags=["figure"]
live("reasons")

# %% [markdown]
r"""
## What we found

This book teaches the paper's method from the beginning, reruns its analysis, and tests its
conclusions. It is independent of the authors. Their data is private, so we use a public copy that
has fewer links.

**{{ answer }}** {{ evidence }}
"""

# %% tags=["figure"]
days = recorded.read("persistence").query("data == 'MIT' and window == '1D'")
shares = days.set_index("offset").loc[offset, "chance":"observed"].astype(float)
figure, ax = plt.subplots(figsize=(7.5, 2.6))
plots.ladder(ax, shares)
show(
    figure,
    "Each grey bar adds one reason for links to persist, and none of them is memory. Sociability "
    "is that some people meet more than others, and presence is that people come and go. Only the "
    "orange end is left to explain. Source: public MIT data (recorded).",
    alt="Five bars climb from chance to presence, which nearly reaches the observed share.",
)

# %% [markdown]
r"""
[Chapter 11](../notebooks/11_friendship.py) has the evidence, and what goes against it. The
[replication report](report.py) says which of the paper's tables, figures and claims replicate. The
[errata](errata.py) correct its formulas.

## Where to start

- **To learn the method,** read chapters 1 to 7, beginning with [maximum
  entropy](../notebooks/01_maximum_entropy.py).
- **To know how far to trust it,** read chapters 8 to 10, on [chance](../notebooks/08_chance.py),
  [choices](../notebooks/09_model_choice.py) and [error bars](../notebooks/10_uncertainty.py).
- **To see our own tests of the paper's question,** read chapter 11, [Why do links
  persist?](../notebooks/11_friendship.py)
- **To analyse a file of contacts,** see [your own data](your_data.py).
- **To set the book for a class,** see [teaching with this book](teaching.md).

You need to know probability as far as means and variances, partial derivatives, the eigenvalues of
a $2 \times 2$ matrix, and some Python with NumPy. You need no physics, and nothing about networks.

## How to read a chapter

Each idea is first worked by hand on a tiny case. Then it is written in a few lines of NumPy, and
compared with the book's own package, `replication`, which the code calls `rp`. The results often
come as tables from the pandas library, where `table.loc[row, column]` picks an entry by its labels.

Every chapter is a notebook, which is run when the book is built, and which [you can run
too](running.md). A line that starts with ✓ is a check that passed. If it had failed, the book would
not have been built. The code that only draws a picture is left off the page, and you will find it
in the notebook.

"Eq. (13)" means an equation of the paper's preprint, and a number such as (2.1) means one of ours.
Data that we made up, to test a method where the answer is known, is always called *synthetic*.
"""
