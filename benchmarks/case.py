"""Time one task with whichever version of the package is first on the path.

``against_release`` runs this script. Each line of its output is JSON: the processor time and peak
memory so far, and the breaks of every search that has ended. So a stopped task leaves a record.
"""

from __future__ import annotations

import contextlib
import io
import json
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from threading import Thread
from typing import Any

from measure import peak_gigabytes
from synthetic import contacts

import replication as rp

searches: dict[str, list[int]] = {}


def find_breaks(*arguments: Any, **options: Any) -> rp.Segmentation:
    """The package's search, with a note of what it found."""
    found = rp.find_breaks(*arguments, **options)
    searches[found.model] = found.breaks
    return found


def prepare(kind: str, *settings: str) -> Callable[[], Any]:
    """The task, with its network loaded. Only ``analyse`` is timed with its reading."""
    if kind == "optimal":
        return partial(find_breaks, rp.datasets.reality_mining(), "H2", "optimal", n_jobs=1)
    if kind == "paper":
        n, T = map(int, settings)
        net = rp.TemporalNetwork.from_links(*contacts(n, T, 2.5), nodes=n, times=T)
        return partial(find_breaks, net, "H2", "paper", n_jobs=1)
    if kind == "planted":
        planted = import_module("replication.paper.beyond.planted").planted
        return partial(rp.measure_memory, planted(1.2, n_snapshots=int(settings[0]), rng=0))
    rp.breaks.find_breaks = find_breaks  # before the command imports it
    main = import_module("replication.cli").main  # the name that every release has

    return partial(main, ["analyse", *settings, "--jobs", "1", "--quiet", "--json"])


def report(start: float, finished: bool = False) -> None:
    """Write one line, in one piece."""
    state = {"seconds": time.process_time() - start, "breaks": dict(searches), "finished": finished}
    state["gigabytes"] = peak_gigabytes()
    os.write(1, f"{json.dumps(state)}\n".encode())


def keep_reporting(start: float) -> None:
    """Write a line every second."""
    while True:
        time.sleep(1)
        report(start)


if __name__ == "__main__":
    task, began = prepare(*sys.argv[1:]), time.process_time()
    Thread(target=keep_reporting, args=(began,), daemon=True).start()
    with contextlib.redirect_stdout(io.StringIO()):
        outcome = task()
    if isinstance(outcome, int) and outcome:  # the command's exit status
        sys.exit(outcome)
    report(began, finished=True)
