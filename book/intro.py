# %% [markdown]
r"""
# Temporal networks with node-specific memory

A replication, as an executable book, of G. V. Clemente, C. J. Tessone and D. Garlaschelli,
*Temporal networks with node-specific memory: unbiased inference of transition probabilities,
relaxation times and structural breaks*. We follow the preprint,
[arXiv:2311.16981](https://arxiv.org/abs/2311.16981), and have not seen the journal's version,
[Physical Review Research 6, 043257 (2024)](https://doi.org/10.1103/PhysRevResearch.6.043257). We
are independent of the authors, and find that the paper **[replicates in part](#what-replicated)**.
"""

# %% tags=["parameters"]
offset = "8h"  # where a day is cut: in the night

# %% tags=["setup"]
import matplotlib.pyplot as plt

from replication_extras import plots
from replication_extras.notebook import live, show, start, year
from replication_extras.paper import claims, recorded, results, source
from replication_extras.paper.findings import findings
from replication_extras.paper.report import sections

start(globals())
rows = claims.judge(results.read_recorded(), source.RECORDED)
summary, _ = sections(rows)["What replicated"]
_, evidence = findings()[0]

# %% tags=["figure", "full-width"]
show(
    year.picture(),
    "For one academic year, people at MIT carried phones that noticed each other. Each row is a "
    "person and each column a day. The line divides two circles that seldom meet. Blank stripes "
    "are weekends, and gaps in a row are absences. Source: public MIT data.",
    alt="A busy autumn in weekly blocks, an empty holiday, and a spring in which many vanish.",
)

# %% [markdown]
r"""
Two people have a *link* on each day that they meet. A network has *memory* if a link today makes a
link tomorrow more likely. The paper concludes that each person, or *node*, has a memory of their
own.

## What replicated

{{ summary }} {{ evidence }}
"""

# %% tags=["figure"]
days = recorded.read("persistence").query("data == 'MIT' and window == '1D'")
shares = days.set_index("offset").loc[offset, "chance":"observed"].astype(float)
figure, ax = plt.subplots(figsize=(7.5, 2.6))
plots.ladder(ax, shares)
show(
    figure,
    "Each grey bar adds a reason for links to persist that is not the link's own memory. "
    "Sociability is that some people meet more than others, rhythm that some days are busy for "
    "all, and presence that people come and go. Source: public MIT data (recorded), with days cut "
    "at night.",
    alt="Five bars climb from chance to presence, which nearly reaches the observed share.",
)

# %% [markdown]
r"""
[Chapter 11](../notebooks/11_friendship.py) has the evidence. Here you can try the reasons yourself.
"""

# %% tags=["figure"]
live("reasons")

# %% [markdown]
r"""
## Where to start

- **To learn the method,** read chapters 1 to 7, from [maximum
  entropy](../notebooks/01_maximum_entropy.py) on.
- **To know how far to trust it,** read chapters 8 to 12, which end on [other
  networks](../notebooks/12_other_networks.py).
- **To read beside the paper,** use the [map and glossary](symbols.md), and the [errata](errata.py).
- **To reproduce its tables and figures,** run `replication reproduce --out out`. The
  [report](report.py) shows them, and judges every claim.
- **To analyse a file of contacts,** see [your own data](your_data.py).
- **To set the book for a class,** see [teaching](teaching.md).

You need means and variances, partial derivatives, the eigenvalues of a $2 \times 2$ matrix, and
some Python with NumPy. You need no physics, and nothing about networks.

## How to read a chapter

Each idea is worked by hand, then written in a few lines of NumPy, and compared with the book's
package, `replication`, which the code calls `rp`. Results often come as pandas tables, where
`table.loc[row, column]` picks an entry by its labels.

Every chapter is a notebook that [you can run](running.md), and that also holds the code for its
pictures. A line that starts with ✓ is a check that passed when the book was built.

"Eq. (13)" and "Figure 2" are the preprint's, while (2.1) and "Figure 2.1" are ours. Data that we
made up, to test a method where the answer is known, is always called *synthetic*.
"""
