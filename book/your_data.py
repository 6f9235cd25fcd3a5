# %% [markdown]
r"""
# Your own data

You have a file of who met whom, and when. One command tells you whether the network has memory, at
which level, where its regimes change, and how fast each node forgets.

## 1. Install

In a clone of the repository, with Python 3.11 or later:

```bash
pip install .
```

## 2. Have three columns

Each row needs two labels and a time. [Most layouts](formats.md) work as they are. To have something
to show, we write a synthetic file: 30 people over 60 days, who meet more often from 5 February.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
import os
import shlex
import sys
from pathlib import Path
from subprocess import PIPE, STDOUT, run
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import replication as rp
from replication.notebook import check, start

start(globals())
folder = TemporaryDirectory()
os.chdir(folder.name)


def shell(command):
    words = [sys.executable, "-m", *shlex.split(command)]
    print(run(words, stdout=PIPE, stderr=STDOUT, text=True, check=True).stdout)


# %% tags=["figure"]
rng, names = np.random.default_rng(seed), [f"person {k}" for k in range(30)]
survival = rng.uniform(0.3, 0.9, 30)
parts = [
    rp.Ensemble.from_weights(np.full(30, x), survival / x, days, names).sample(rng)
    for x, days in [(0.15, 35), (0.3, 25)]
]
rows = rp.TemporalNetwork.concatenate(parts).to_pandas()
hours = 24 * rows["time"] + rng.integers(8, 18, len(rows))
rows["time"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(hours, unit="h")
rows[["source", "target", "time"]].to_csv("synthetic.csv", index=False)
Path("events.csv").write_text("date,name\n2024-02-05,new term\n2024-01-15,party\n")
print(*Path("synthetic.csv").read_text().splitlines()[:4], sep="\n")

# %% [markdown]
r"""
## 3. Run it

The one real choice is the `--window`, the length of a snapshot. Take the shortest in which most
nodes have a link or two. The list of events is optional.

```bash
replication analyse synthetic.csv --window 1D --events events.csv --out results
```
"""

# %% tags=["figure"]
shell("replication analyse synthetic.csv --window 1D --events events.csv --out results --quiet")

# %% [markdown]
r"""
## 4. Read the answer

**Check the first lines.** They say how the file was understood. Where a file is ambiguous, the
command stops and names the option that settles it.

**Memory** is the level of the model with the least *cost*, when each finds its own breaks. The cost
is the AIC: a model's misfit plus a price for its parameters. A lead below about 10 means little.
Treat the level as a hint: [chapter 9](../notebooks/09_model_choice.py) shows how easily it changes.
Try `--penalty bic`, `--min-length 7` and another window. The notes at the end warn of weak breaks,
and of lasting friendships that pass for memory.

**Breaks** include nights and weekends. To look past them, use a wider window or leave those
snapshots out.

**Relaxation times** are in snapshots. They [run short](../notebooks/10_uncertainty.py) in short
segments.

Open `results/report.html` for the figures. The tables are beside it, under your own labels and
dates.
"""

# %%
nodes = pd.read_csv("results/nodes.csv", index_col="node")
nodes[["links", "mean_time", "mean_time_low", "mean_time_high", "boundary"]].head(3).round(2)

# %% [markdown]
r"""
## From Python

The same steps, on the same synthetic file:
"""

# %%
net = rp.read_contacts("synthetic.csv", window="1D")
found = rp.find_breaks(net, "H2", method="optimal")
check("the planted break is found", list(found.dates) == [pd.Timestamp("2024-02-05")])
found

# %%
rp.save(found, "found.json")
latest = rp.load("found.json").fits[-1]
latest.transition_matrix("person 0", "person 1").round(2)

# %% [markdown]
r"""
To keep only weekdays, use `net[net.times.day_of_week < 5]`. The [API reference](api.md) has the
rest, and `replication analyse --help` lists the command's options.
"""
