# %% [markdown]
r"""
# Performance

A fit of the MIT network takes milliseconds, and a search for breaks weighs thousands of segments.
So the searches are what you wait for. This page gives the measured times, says what to do when a
search is slow, and explains where the speed comes from.

## The searches, against the first release

The first release, commit `6c4312e`, fitted every segment that a search weighed. The package now
fits only those that could win. One command times both versions and compares their breaks:

```bash
.venv/bin/python benchmarks/against_release.py --samples FOLDER
```

Each figure is the processor time of one run on one worker. On our machine such times vary by a
third or more, so a verdict near its target could go either way. The synthetic networks have no
break, which is the hardest case for the paper's search, because its window keeps widening.
`analyse` is the whole command with all six models, from reading the file to printing the summary.
That includes the verdict on memory, which the first release did not have. This section's times are
those of version 0.2, so they leave out the ladder, which `analyse` now also fits.
"""

# %% tags=["parameters"]
only_missed = False

# %% tags=["setup"]
import pandas as pd
from IPython.display import Markdown

from replication_extras.notebook import show_table, start
from replication_extras.paper import markdown, recorded

start(globals())
searches = recorded.read("against_release").astype({"different": object}).fillna("")
others = recorded.read("benchmarks").fillna("")
stages = recorded.read("stages")
growth = recorded.read("scaling")


def show_verdicts(rows):
    table = pd.DataFrame(rows)
    if only_missed:
        table = table[table["Verdict"] != "met"]
    return Markdown(f'<div class="verdicts">\n\n{markdown.table(table)}\n\n</div>')


def seconds(value, finished):
    return f"{value:,.1f}&nbsp;s" if finished else f"stopped at {value:,.0f} s"


def against_release(row):
    ratio = row.release_s / row.now_s
    speed = f"{ratio:.1f} times" if row.release_finished else f"over {ratio:.1f} times"
    met = row.now_finished and (ratio >= row.target or row.now_s < row.enough_s)
    if row.different:
        breaks = f"**differ** for {row.different}"
    elif row.release_finished and row.now_finished:
        breaks = "the same"
    else:
        breaks = f"the same for {row.compared}; the rest" if row.compared else ""
        breaks += " not compared"
    enough = f", or under {row.enough_s:g}&nbsp;s" if row.enough_s else ""
    return {
        "Work": f"`{row.work}`" if row.work.startswith("analyse") else row.work,
        "First release": seconds(row.release_s, row.release_finished),
        "Now": seconds(row.now_s, row.now_finished),
        "As fast": speed if row.now_finished else "",
        "Target": f"{row.target:g} times{enough}",
        "Verdict": "met" if met else "**missed**",
        "Breaks": breaks,
    }


def against_target(row):
    return {
        "Work": row.work,
        "Measured": f"{row.measured:.3g} {row.unit}",
        "Target": f"{row.target:g}",
        "Verdict": "met" if row.measured <= row.target else "**missed**",
        "Detail": row.note,
    }


# %% tags=["figure"]
show_verdicts(map(against_release, searches.itertuples()))

# %% [markdown]
r"""
The machine: {{ searches["machine"][0] }}.

The five files are public, and the project does not ship them. Put them in `FOLDER` under the names
in the table, or leave `--samples` out. The baboons and the hospital are from SocioPatterns, the
infectious contacts from KONECT, the Enron mail from Network Repository, and CollegeMsg from SNAP.

The table below shows where the time goes on the largest network. It comes from a separate run, of
`benchmarks/stages.py FOLDER/CollegeMsg.txt`. H2's search takes the most. Its segments have hundreds
of different nodes, so each ceiling and each fit that remains is large. H1's time is one fit of the
whole series, which the table of models needs.
"""

# %% tags=["figure"]
table = stages.set_index("stage")[["seconds"]]
show_table(table, f"Processor time of analyse on {stages['file'][0]}, by stage.", "{:,.1f}")

# %% [markdown]
r"""
## The verdict

`benchmarks/memory.py --samples FOLDER` times `analyse --verdict-only`, and in the first two rows
`measure_memory` alone. The Haslemere contacts are from Kissler, Klepac, Tang, Conlan and Gog.
"""

# %% tags=["figure"]
verdict = recorded.read("memory_speed").set_index("work").rename_axis(None)
table = verdict[["seconds", "gigabytes"]].set_axis(["time (s)", "peak memory (GB)"], axis=1)
show_table(table, f"Processor time on {verdict['machine'].iloc[0]}.", "{:,.1f}")

# %% [markdown]
r"""
Most of that goes into the presence rung. It has a chance for each pair that ever meets, in each
snapshot where both of its nodes have a link, and time and memory follow that count. Past 100
million, which would take about 3 GB, the verdict refuses before the fit. A wider window helps.
"""

# %% [markdown]
r"""
## When a search is slow

With `progress=True` a search counts the segments that it has weighed. It promises no time left,
because one segment can take a thousand times as long as the last.

With $T$ snapshots, the optimal search weighs about $T^2/2$ segments. On a series with no break the
paper's search weighs about $T^2/(2w)$, where $w$ is its `window`. Each segment takes a time that
grows as the square of the number of nodes, or faster.

- **Use more cores**, with `n_jobs=-1`. No result changes. The command uses all cores by default.
- **Give the optimal search a longest segment** $L$, with `max_length` or `--max-length`. It then
  weighs $TL$ segments, and forces breaks into any longer stretch.
- **Give the paper's search a larger `window`** in `find_breaks`. The breaks may change.
- **Use fewer and wider snapshots**, with `--window` or the window of `read_contacts`. Memory is
  then measured on another time scale.
- **Skip the paper's method**, with `--verdict-only` or by calling `measure_memory`, which finds
  breaks of its own.

## Single fits and whole tasks

`make bench` measures the rest of this page. Each ratio compares two timings from one run. Short
tasks are medians of several repeats, and long ones are single runs. Times are by the clock on the
wall, unless they are called processor time.
"""

# %% tags=["figure"]
show_verdicts(map(against_target, others.itertuples()))

# %% [markdown]
r"""
The machine: {{ others["machine"][0] }}.

L-BFGS-B is given our own function, gradient and first guess, and is asked for a residual of
$10^{-8}$. That function also computes second derivatives, which it does not need. NEMtropy is timed
with the fastest of its solvers that reaches $10^{-8}$, after its compiler has warmed up.

## How a fit grows
"""

# %% tags=["figure"]
headings = {"fit_ms": "one fit (ms)", "fit_megabytes": "its memory (MB)"}
table = growth.set_index(["nodes", "snapshots", "links"])[list(headings)]
table = table.rename(columns=headings)
show_table(
    table,
    "H2 on stationary synthetic networks of mean degree 2.5, from edge list to fit.",
    "{:,.1f}",
)

# %% [markdown]
r"""
**Ten times the nodes** is a hundred times the pairs, and every pair has a term in the likelihood,
whether or not it is ever linked. Nodes with equal counts are merged into classes, so the time is in
fact quadratic in the classes. Memory is too, up to 1,500 of them. Past that the solver sums one row
of pairs at a time, and memory follows the links.

**Ten times the snapshots** costs a fit only the counting of ten times the links.

## Reading a large file
"""

# %% tags=["figure"]
headings = {"read_csv_s": "pandas.read_csv (s)", "read_contacts_s": "read_contacts (s)"}
table = recorded.read("reading").set_index(["columns", "rows"]).rename(columns=headings)
show_table(table, "Processor time to read a synthetic CSV file into daily snapshots.", "{:,.1f}")

# %% [markdown]
r"""
pandas parses a file of nothing but integers straight into numbers. We must read the labels as text,
so that `007` and `7` stay apart, and then number them and merge the repeated contacts.

## How a fit works

- A segment enters only through its counts of linked and persisting snapshots. Silent nodes, and
  nodes whose links never persist, are settled beforehand.
- Newton's method runs on $\ln x$ and $\ln y$ with the exact Hessian, from a guess that is right for
  sparse networks. In a search, the guess is corrected by the error that it made on the previous
  segment.
- Where the maximum is at infinity, Newton's method repeats one step. The solver notices, and takes
  all the remaining steps at once.
- For H1, each pair's $y$ is eliminated before the linear solve. For thousands of classes, the
  Hessian is replaced by its diagonal blocks and a correction from about a thousand groups. The
  gradient stays exact, so the answer does too.
- The inner loop is plain NumPy, and BLAS is held to one thread.

## How a search skips fits

The fitted model has the greatest entropy of all distributions that meet a segment's constraints,
and its log-likelihood is minus that entropy. So any other way of meeting the constraints puts a
*ceiling* on the likelihood. `replication/solver/entropy.py` has the formula, and proves it for a
ring of any length.

1. The search fits one segment, and takes what that fit expects of each pair as a template.
2. For each shorter segment inside it, the search scales the template node by node until the
   constraints hold. The entropy of the result gives the ceiling, with no Hessian and no linear
   solve.
3. It fits the segments with the best ceilings first, and drops every choice that could not beat one
   already fitted. The breaks are therefore those of a search that fits everything, except that
   rounding decides between choices of exactly equal cost.

H1 pays for a parameter for every pair. In a large, sparse network that penalty exceeds anything a
break could gain, and its search ends with no fit at all.

The ceilings help least on segments of a few snapshots, and on pairs that are nearly always linked,
where scaling can ask for more links than there are snapshots. H1 on a dense network suffers most
from that. A segment with over 2,500 classes gives no template. In all these cases the search falls
back on fitting.

## More cores, or a cluster

`find_breaks(..., n_jobs=-1)` uses every core, and gives identical results for any number of
workers and any of joblib's backends. The same call runs on a Dask cluster, after
`pip install ".[dask]"` on every machine:

```python
import joblib
from distributed import Client

import replication as rp

if __name__ == "__main__":
    net = rp.read_contacts("contacts.csv", window="1h")
    with Client(), joblib.parallel_config(backend="dask"):  # or Client("tcp://scheduler:8786")
        found = rp.find_breaks(net, "H2", "optimal", max_length=168, n_jobs=-1)
    rp.save(found, "found.json")
```

The optimal search finds all its ceilings in one round of independent tasks, which suits a cluster:
the network is sent once, and all the tasks share it. The fits that remain, and the whole of the
paper's search, come a few at a time, and each round of several tasks sends the network again.
"""
