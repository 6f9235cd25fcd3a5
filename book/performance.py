# %% [markdown]
r"""
# Performance

On a network of MIT's size, a fit takes milliseconds, and the verdict and the searches for breaks
take seconds. This page tells you how long your own data will take, what to do if that is too long,
how we compare with other programs, and where the speed comes from.

## How long will my data take?

Find the row that is most like your data. "Verdict" is `replication analyse --verdict-only`, which
says why links persist. "All" adds the paper's method, which searches for breaks with each of its
six models. The first three networks have MIT's mean degree, of 2.5.
"""

# %% tags=["parameters"]
digits = 1

# %% tags=["setup"]
import pandas as pd

from replication_extras.notebook import show_table, start
from replication_extras.paper import recorded

start(globals())
number = f"{{:,.{digits}f}}"
sizes = recorded.read("speed_by_size").set_index("network").rename_axis(None)
growth, peers = recorded.read("scaling"), recorded.read("peers")

# %% tags=["figure"]
table = sizes[["nodes", "snapshots", "links"]].map("{:,}".format)
for part in "verdict", "all":
    stopped = sizes["limit_s"].map("over {}".format)
    seconds, gigabytes = sizes[f"{part}_s"], sizes[f"{part}_gigabytes"]
    table[f"{part} (s)"] = seconds.map(number.format).where(seconds.notna(), stopped)
    table[f"{part} (GB)"] = gigabytes.map(number.format).where(seconds.notna(), "")
show_table(table, "Processor time and peak memory of one worker, from a CSV file to the summary.")

# %% [markdown]
r"""
- **The verdict** grows with the null model of presence. That has a chance for each pair that
  ever meets, in each snapshot where both of its nodes have a link, and time and memory follow that
  count. Past 100 million, which would take about 3 GB, the verdict refuses before the fit. A wider
  window helps.
- **The paper's method** grows faster, with both the nodes and the snapshots. Haslemere has many of
  both. The synthetic networks have no break, which is the hardest case for its search.
"""

# %% tags=["figure"]
table = recorded.read("speed_at_mit").set_index("work").rename_axis(None)[["seconds"]]
show_table(table, "Processor time of one worker on the MIT network.", number)

# %% [markdown]
r"""
`make bench` measures everything on this page. Ours ran on {{ sizes["machine"].iloc[0] }}. Short
tasks are medians of several repeats. Long ones are single runs, and can vary by half.

The four real networks are public, and the project does not ship them. The hospital is from
SocioPatterns, Enron's mail from Network Repository, CollegeMsg from SNAP, and Haslemere from
Kissler, Klepac, Tang, Conlan and Gog. To time them too, add `ARGS="--samples FOLDER"`;
`ARGS=--help` names the files.

## When a search is slow

With `progress=True` a search counts the segments that it has weighed. It does not estimate the time
left, because one segment can take a thousand times as long as the last.

With $T$ snapshots, the optimal search weighs about $T^2/2$ segments. On a series with no break the
paper's search weighs about $T^2/(2w)$, where $w$ is its `window`. Each segment takes a time that
grows as the square of the number of nodes, or faster.

- **Use more cores**, with `n_jobs=-1`. No result changes. The command uses all cores by default.
- **Give the optimal search a longest segment** $L$, with `max_length` or `--max-length`. It then
  weighs $TL$ segments, and forces breaks into any longer stretch.
- **Give the paper's search a larger `window`** in `find_breaks`. The breaks may change.
- **Use fewer and wider snapshots**, with `--window` or the window of `read_contacts`. Persistence
  is then measured on another time scale.
- **Skip the paper's method**, with `--verdict-only` or by calling `measure_memory`, which finds
  breaks of its own.

## Is there a faster way?

These are the other programs that we know of for the same fits. Both sides of a row were timed in
one run.
"""

# %% tags=["figure"]
table = peers.set_index("work").rename_axis(None)
table = pd.DataFrame(
    {
        "against": table["peer"],
        "its time (ms)": table["peer_ms"],
        "ours (ms)": table["ours_ms"],
        "ratio": table["peer_ms"] / table["ours_ms"],
    }
)
show_table(table, "Time on the clock for one fit.", number)

# %% [markdown]
r"""
- **L-BFGS-B** is given our own function, gradient and first guess, and is asked for a residual of
  $10^{-8}$. That function also computes second derivatives, which it does not need.
- **NEMtropy** fits the static model. It is timed with the fastest of its solvers that reaches
  $10^{-8}$, after its compiler has warmed up.
- **ergmx** fits a close relative of H3, the TERGM `Cross(~edges + sociality) + Persist(~edges)`,
  and [chapter 5](../notebooks/05_stochastic_matrices.py) compares the two estimates. It also gives
  standard errors, and takes many terms that we lack, such as triangles. Use it if you need those.

## How a fit grows
"""

# %% tags=["figure"]
headings = {"fit_ms": "one fit (ms)", "fit_megabytes": "its memory (MB)"}
table = growth.set_index(["nodes", "snapshots", "links"])[list(headings)]
caption = "H2 on stationary synthetic networks of mean degree 2.5, from edge list to fit."
show_table(table.rename(columns=headings), caption, number)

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
table = recorded.read("reading").set_index(["columns", "rows"])[list(headings)]
caption = "Processor time to read a synthetic CSV file into daily snapshots."
show_table(table.rename(columns=headings), caption, number)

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
