"""Whole tasks: the searches, the replication, and reading a large file."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measure import processor_time

import replication as rp


def at_mit() -> pd.DataFrame:
    """Processor seconds of one worker. The command runs in a new process, and keeps no cache."""
    net = rp.datasets.reality_mining()  # first, so that the stand-in is never what is timed
    with TemporaryDirectory() as out:
        options = ["--quiet", "--jobs", "1", "--out", out]
        command = [sys.executable, "-m", "replication", "reproduce", *options]
        tasks: dict[str, Callable[[], object]] = {
            "the paper's search, H2": partial(rp.find_breaks, net, "H2", n_jobs=1),
            "the optimal search, H2": partial(rp.find_breaks, net, "H2", "optimal", n_jobs=1),
            "replication reproduce": partial(subprocess.check_output, command),
        }
        rows = [(name, processor_time(work, 1)) for name, work in tasks.items()]
    return pd.DataFrame(rows, columns=["work", "seconds"])


def reading() -> pd.DataFrame:
    """Two million synthetic rows: 3,000 people, 100,000 pairs, 200 days, in order of time."""
    rng, n_rows = np.random.default_rng(0), 2_000_000
    pairs = rng.integers(3000, size=(2, 100_000))[:, rng.integers(100_000, size=n_rows)]
    unix = np.sort(rng.integers(200 * 86_400, size=n_rows)) + 1_700_000_000
    names = [f"user{k}" for k in range(3000)]
    people = [pd.Categorical.from_codes(side, names) for side in pairs]
    kinds = {
        "names and dates": (*people, np.datetime_as_string(unix.astype("M8[s]"))),
        "names and Unix times": (*people, unix),
        "integers only": (*pairs, unix),
    }
    rows = []
    for kind, columns in kinds.items():
        with TemporaryDirectory() as folder:
            path = Path(folder) / "contacts.csv"
            pd.DataFrame(dict(zip(("source", "target", "time"), columns, strict=True))).to_csv(
                path, index=False
            )
            theirs = processor_time(partial(pd.read_csv, path), 3)
            ours = processor_time(partial(rp.read_contacts, path, "1D"), 3)
        rows.append((kind, n_rows, theirs, ours))
    return pd.DataFrame(rows, columns=["columns", "rows", "read_csv_s", "read_contacts_s"])
