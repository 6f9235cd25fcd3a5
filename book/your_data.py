# %% [markdown]
r"""
# Your own data

You have a file of who met whom, and when. One command tells you whether the same pairs meet again
more than their friendships and habits explain, for how long that lasts, and when the pattern of who
meets whom changes.

## 1. Install

In a clone of the repository, with Python 3.11 or later:

```bash
pip install .
```

## 2. Have three columns

Each row needs two labels and a time. [Most layouts](formats.md) work as they are. To have something
to show, we write a synthetic file of 40 people over twelve weeks. Some of them are friends, and
weekends are quiet. A meeting today multiplies the odds of one tomorrow by 3.3. On 12 February a new
term starts, and changes who is sociable.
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
from replication_extras.notebook import check, start
from replication_extras.paper.beyond.planted import planted

start(globals())
folder = TemporaryDirectory()
os.chdir(folder.name)


def shell(command):
    words = [sys.executable, "-m", *shlex.split(command)]
    print(run(words, stdout=PIPE, stderr=STDOUT, text=True, check=True).stdout)


# %% tags=["figure"]
rng = np.random.default_rng(seed)
rows = planted(np.log(3.3), n_nodes=40, break_at=42, rng=rng).to_pandas()
rows[["source", "target"]] = "person " + rows[["source", "target"]].astype(str)
hours = 24 * rows["time"] + rng.integers(8, 18, len(rows))
rows["time"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(hours, unit="h")
rows[["source", "target", "time"]].to_csv("synthetic.csv", index=False)
Path("events.csv").write_text("date,name\n2024-02-12,new term\n2024-01-15,party\n")
print(*Path("synthetic.csv").read_text().splitlines()[:4], sep="\n")

# %% [markdown]
r"""
## 3. Run it

You need to choose the `--window`, which is the length of a snapshot. It should be longer than a
typical meeting, and long enough for a node to meet several others. The list of events is optional.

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

**Persistence** comes next. It counts the links that are still there a snapshot later, and how many
of them friendships, the common rhythm and people's comings and goings would keep with no memory.

**The verdict** is one of three answers.

- *Links persist beyond friendship, rhythm and presence.* It then says by how much, and for how
  long. It cannot say why. Memory could be the cause, and so could friendships that change.
- *Links persist as much as those three explain,* to within a margin that it states.
- *The data cannot tell.* It gives the reason, such as that most nodes have one partner at a time.

The answer depends on your window and on the length of your record, so report both with it.

**One-step memory** is the paper's kind of memory: the factor by which a link multiplies the odds of
a link in the very next snapshot. A factor of 1 means that there is none. [Results](results.md)
gives the rules behind both lines.

**Changes** are sudden and lasting changes in who meets whom. Nights and weekends do not count. A
pattern that changes gradually is said to drift, and gets no date.

**The paper's method** comes last. It picks the best of six models, none of which has both
friendship and memory, so it often disagrees with the verdict. The output then explains the
difference. This part takes most of the time, and `--verdict-only` skips it.

Open `results/report.html` for a picture of each finding. The [tables](results.md) are beside it,
under your own labels and dates.
"""

# %%
pd.read_csv("results/memory_nodes.csv", index_col="node").head(3).round(2)

# %% [markdown]
r"""
## From Python

The same steps, on the same synthetic file:
"""

# %%
net = rp.read_contacts("synthetic.csv", window="1D")
memory = rp.measure_memory(net)
check("the planted factor is found", abs(memory.believed.log_y - np.log(3.3)) < 0.2)
check("so is the planted break", len(memory.breaks) == 1 and abs(memory.breaks[0] - 42) <= 2)
memory

# %%
rp.excess_persistence(net, lags=[1, 2, 7]).round(3)

# %%
rp.save(memory, "memory.json")
rp.load("memory.json").dates

# %% [markdown]
r"""
The paper's models are there too. This is the node-memory model's transition matrix for one pair,
after the break:
"""

# %%
latest = rp.fit(net[memory.breaks[-1] :], "H2")
latest.transition_matrix("person 0", "person 1").round(2)

# %% [markdown]
r"""
To keep only weekdays, use `net[net.times.day_of_week < 5]`. The [API reference](api.md) has the
rest, and `replication analyse --help` lists the command's options.
"""
