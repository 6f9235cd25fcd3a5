"""Run the benchmarks, each in a process of its own. Those on the MIT network need the real data."""

from __future__ import annotations

import argparse
import os
import platform
import re
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from importlib.util import find_spec
from multiprocessing import get_context
from pathlib import Path

import fits
import pandas as pd
import pipelines
from joblib.externals.loky import get_reusable_executor
from measure import Row

from replication_extras.datasets import MissingDataError
from replication_extras.paper import recorded

BENCHMARKS = {
    each.__name__: each
    for each in (
        fits.one_fit,
        fits.nemtropy,
        pipelines.searches,
        pipelines.reproduce,
        fits.large,
    )
}
TABLES = {"scaling": fits.scaling, "reading": pipelines.reading}  # measurements with no target


def measure(name: str) -> list[Row]:
    """Run one benchmark, and leave no worker behind."""
    rows = list(BENCHMARKS[name]())
    get_reusable_executor().shutdown()
    return rows


def machine() -> str:
    """The hardware and the libraries."""
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    names = ["NumPy", "SciPy", "pandas", *(["NEMtropy"] if find_spec("NEMtropy") else [])]
    libraries = ", ".join(f"{name} {version(name)}" for name in names)
    return (
        f"{os.cpu_count()} cores of {found[1] if found else platform.machine()}, "
        f"{platform.system()}, Python {platform.python_version()}, {libraries}"
    )


def record(name: str, rows: list[Row]) -> None:
    """Replace one benchmark's rows on the performance page."""
    new = pd.DataFrame(rows).round(3).assign(benchmark=name, machine=machine())
    table = pd.concat([recorded.read("benchmarks").query("benchmark != @name"), new])
    order = table["benchmark"].map(list(BENCHMARKS).index).argsort(kind="stable")
    recorded.write("benchmarks", table.iloc[order])


def main() -> None:
    """Print the results, and with ``--record`` put them in the book."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[*BENCHMARKS, *TABLES])
    parser.add_argument(
        "--record", action="store_true", help="update the performance page's figures"
    )
    arguments = parser.parse_args()
    print(machine())
    for name in BENCHMARKS:
        if arguments.only not in (None, name):
            continue
        try:
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                results = process.submit(measure, name).result()
        except (MissingDataError, ModuleNotFoundError) as error:
            print(f"skipped {name}: {error}")
            continue
        for row in results:
            verdict = "met   " if row.measured <= row.target else "MISSED"
            print(
                f"{verdict} {row.work}: {row.measured:.3g} {row.unit} (target {row.target}). "
                f"{row.note}",
                flush=True,
            )
        if arguments.record:
            record(name, results)
    for name, make in TABLES.items():
        if arguments.only in (None, name):
            print((table := make()).round(1).to_string(index=False))
            if arguments.record:
                recorded.write(name, table.round(3))


if __name__ == "__main__":
    main()
