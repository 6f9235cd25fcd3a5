"""The time and memory of ``replication analyse``, on networks of several sizes."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from synthetic import SIZES, contacts, random_contacts

import replication as rp

LIMIT = 180  # seconds on the clock, after which a run is stopped
# Public files that the project does not ship, with the options of `read_contacts`.
SAMPLES: dict[str, tuple[str, dict[str, Any]]] = {
    "hospital": ("hospital_lyon_contacts.dat.gz", {"window": "1h"}),
    "Enron": ("ia-enron-employees.edges", {"window": "1D"}),
    "Haslemere": ("Kissler_DataS1.csv", {"columns": (1, 2, 0)}),
    "CollegeMsg": ("CollegeMsg.txt", {"window": "1D"}),
}


def networks(samples: Path | None) -> Iterator[tuple[str, rp.TemporalNetwork]]:
    """The synthetic networks, and the public ones if their folder is given."""
    for name, (n, T) in SIZES.items():
        yield name, rp.TemporalNetwork.from_links(*contacts(n, T, 2.5), nodes=n, times=T)
    links = random_contacts(1500, 60, 600_000)
    yield "synthetic, at random", rp.TemporalNetwork.from_links(*links, nodes=1500, times=60)
    if samples is None:
        return
    for name, (file, options) in SAMPLES.items():
        with warnings.catch_warnings(action="ignore", category=rp.ReadWarning):
            net = rp.read_contacts(samples / file, **options)
        yield name, net


def analyse(path: Path, *options: str) -> list[float]:
    """The processor seconds and peak gigabytes of one worker; NaN if it had to be stopped."""
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    script = Path(__file__).with_name("case.py")
    command = [sys.executable, str(script), "analyse", str(path), "--jobs", "1", "--quiet"]
    try:
        printed = subprocess.check_output(
            [*command, *options], env=os.environ | threads, timeout=LIMIT
        )
    except subprocess.TimeoutExpired:
        return [np.nan, np.nan]
    return json.loads(printed)


def by_size(samples: Path | None) -> pd.DataFrame:
    """The verdict alone, and the whole command. Each reads a CSV file with a row for each link."""
    rows = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "contacts.csv")
        for name, net in networks(samples):
            table = pd.DataFrame(
                np.transpose(net.links()), columns=["snapshot", "source", "target"]
            )
            table.to_csv(path, index=False)
            size = net.n_nodes, len(net), net.n_links
            rows.append((name, *size, *analyse(path, "--verdict-only"), *analyse(path)))
    measured = ["verdict_s", "verdict_gigabytes", "all_s", "all_gigabytes"]
    table = pd.DataFrame(rows, columns=["network", "nodes", "snapshots", "links", *measured])
    return table.assign(limit_s=LIMIT)
