"""Time the verdict, and measure its peak memory. ``--against`` runs a release beside it.

``long_ties.csv`` is synthetic: sixty nodes whose links last for decades, as borders do.
"""

from __future__ import annotations

import argparse
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from against_release import ROOT, Case, measure, unpacked
from run import machine

from replication_extras.paper import recorded

SAMPLES = {
    "Enron, 1,138 days": ["ia-enron-employees.edges", "--window", "1D"],
    "Haslemere, 469 people, 576 snapshots": ["Kissler_DataS1.csv", "--columns", "1,2,0"],
}


def random_contacts(path: Path) -> str:
    """Write 600,000 contacts among 1,500 people over 60 snapshots. Few pairs meet twice."""
    rng, n = np.random.default_rng(0), 600_000
    i, step, t = rng.integers(0, 1500, n), rng.integers(1, 1500, n), rng.integers(0, 60, n)
    pd.DataFrame({"source": i, "target": (i + step) % 1500, "time": t}).to_csv(path, index=False)
    return str(path)


def tasks(folder: Path, samples: Path | None) -> dict[str, list[str]]:
    """The arguments of ``case.py``, for each row of the table."""
    files = {
        "long ties (synthetic)": [str(ROOT / "benchmarks" / "long_ties.csv")],
        "600,000 contacts, 1,500 people (synthetic)": [random_contacts(folder / "contacts.csv")],
    }
    if samples is not None:
        for work, (name, *options) in SAMPLES.items():
            files[work] = [str(samples.resolve() / name), *options]
    found = {f"50 people, {T:,} snapshots (synthetic)": ["planted", str(T)] for T in (200, 2000)}
    return found | {work: ["analyse", *words, "--verdict-only"] for work, words in files.items()}


def main() -> None:
    """Print the table, and with ``--record`` put this checkout's part in the book."""
    parser = argparse.ArgumentParser(description=__doc__)
    names = " and ".join(name for name, *_ in SAMPLES.values())
    parser.add_argument("--samples", type=Path, help=f"a folder with {names}")
    parser.add_argument("--against", nargs="*", default=[], metavar="COMMIT", help="releases")
    parser.add_argument("--record", action="store_true", help="replace the recorded table")
    options = parser.parse_args()
    if options.record and options.samples is None:
        parser.error("--record replaces every case, so it needs --samples")
    rows = []
    with ExitStack() as stack:
        versions = {name: stack.enter_context(unpacked(name)) for name in options.against}
        folder = Path(stack.enter_context(TemporaryDirectory()))
        for work, arguments in tasks(folder, options.samples).items():
            for version, package in (versions | {"now": ROOT}).items():
                state = measure(Case(work, arguments, 1), package)
                rows.append((version, work, state["seconds"], state["gigabytes"]))
    table = pd.DataFrame(rows, columns=["version", "work", "seconds", "gigabytes"]).round(2)
    print(machine(), table.to_string(index=False), sep="\n")
    if options.record:
        now = table.query("version == 'now'").drop(columns="version")
        recorded.write("memory_speed", now.assign(machine=machine()))


if __name__ == "__main__":
    main()
