"""Run the benchmarks, each in a process of its own. Those on the MIT network need the real data."""

from __future__ import annotations

import argparse
import os
import platform
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path

import commands
import fits
import pandas as pd
import peers
import pipelines

from replication_extras.datasets import MissingDataError
from replication_extras.paper import recorded

# Each makes the recorded table of its name.
TABLES: dict[str, Callable[..., pd.DataFrame]] = {
    "speed_by_size": commands.by_size,
    "speed_at_mit": pipelines.at_mit,
    "scaling": fits.scaling,
    "peers": peers.peers,
    "tergm": peers.tergm_estimates,
    "reading": pipelines.reading,
}


def machine() -> str:
    """The hardware and the libraries."""
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    libraries = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "pandas"))
    return (
        f"{os.cpu_count()} cores of {found[1] if found else platform.machine()}, "
        f"{platform.system()}, Python {platform.python_version()}, {libraries}"
    )


def main() -> None:
    """Print the results, and with ``--record`` put them in the book."""
    parser = argparse.ArgumentParser(description=__doc__)
    files = ", ".join(file for file, _ in commands.SAMPLES.values())
    parser.add_argument("--only", choices=TABLES)
    parser.add_argument("--samples", type=Path, help=f"a folder with {files}")
    parser.add_argument("--record", action="store_true", help="update the book's figures")
    arguments = parser.parse_args()
    names = [arguments.only] if arguments.only else list(TABLES)
    if arguments.record and "speed_by_size" in names and not arguments.samples:
        parser.error("--record replaces the rows of the public files too, so it needs --samples")
    print(machine())
    for name in names:
        make = partial(TABLES[name], arguments.samples) if name == "speed_by_size" else TABLES[name]
        try:
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                table = process.submit(make).result().round(3)
        except (MissingDataError, ModuleNotFoundError) as error:
            print(f"\nskipped {name}: {error}")
            continue
        print(f"\n{name}\n{table.to_string(index=False)}", flush=True)
        if arguments.record:
            recorded.write(name, table.assign(machine=machine()))


if __name__ == "__main__":
    main()
