"""Time ``measure_memory`` in version 0.2 and in this checkout, one after the other.

``long_ties.csv`` is synthetic: sixty nodes whose links last for decades, as borders do.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import pandas as pd
from against_release import ROOT, Case, measure, unpacked
from run import machine

from replication_extras.paper import recorded

RELEASE = "9ed3e22"
ENRON = "ia-enron-employees.edges"


def main() -> None:
    """Print the comparison, and with ``--record`` put it in the book."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=Path, help=f"a folder with {ENRON}")
    parser.add_argument("--record", action="store_true", help="replace the recorded comparison")
    options = parser.parse_args()
    if options.record and options.samples is None:
        parser.error("--record replaces every case, so it needs --samples")
    tasks = {"long ties (synthetic)": ["memory", str(ROOT / "benchmarks" / "long_ties.csv")]}
    tasks |= {f"{T:,} snapshots (synthetic)": ["planted", str(T)] for T in (200, 2000)}
    if options.samples is not None:
        tasks["Enron, daily"] = ["memory", str(options.samples.resolve() / ENRON), "1D"]
    rows = []
    with unpacked(RELEASE) as release:
        for work, arguments in tasks.items():
            before, after = (measure(Case(work, arguments, 1), each) for each in (release, ROOT))
            rows.append((work, before["seconds"], after["seconds"]))
    table = pd.DataFrame(rows, columns=["work", "release_s", "now_s"]).round(2)
    print(machine(), table.to_string(index=False), sep="\n")
    if options.record:
        recorded.write("memory_speed", table.assign(machine=machine()))


if __name__ == "__main__":
    main()
