"""Time the searches of the first release and of this checkout, and compare their breaks.

Times are processor seconds of one worker with one BLAS thread. The release is unpacked from the
repository's history into a temporary folder. The MIT case needs the real data.
"""

from __future__ import annotations

import argparse
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import pandas as pd
from run import machine

from replication_extras.paper import recorded

RELEASE = "6c4312e"
ROOT = Path(__file__).resolve().parents[1]
SAMPLES = {  # public contact files, with the length of a snapshot
    "baboons_proximity_data.txt.gz": ["--window", "1D"],
    "hospital_lyon_contacts.dat.gz": ["--window", "1h"],
    "out.sociopatterns-infectious": ["--window", "10min"],
    "ia-enron-employees.edges": ["--window", "1D"],
    "CollegeMsg.txt": ["--window", "1D"],
}


class Case(NamedTuple):
    """A task for ``case.py``. It meets its target if it is that much faster, or quick enough."""

    work: str
    arguments: list[str]
    target: float
    enough_s: float = 0.0
    limit_s: float = float("inf")


def cases(samples: Path | None, limit: float) -> list[Case]:
    """The searches, and ``analyse`` on each sample file if their folder is given."""
    found = [Case("The optimal search, H2, all MIT days", ["optimal"], 4)]
    for n, T in (400, 232), (96, 2320), (960, 232):
        work = f"The paper's search, H2, {n:,} nodes, {T:,} snapshots (synthetic)"
        found.append(Case(work, ["paper", str(n), str(T)], 3))
    if samples is not None:
        for name, options in SAMPLES.items():
            arguments = ["analyse", str(samples.resolve() / name), *options]
            found.append(Case(f"analyse {name} {' '.join(options)}", arguments, 3, 10, limit))
    return found


@contextmanager
def unpacked(commit: str) -> Iterator[Path]:
    """A temporary folder that holds the project as it was at that commit."""
    with TemporaryDirectory() as folder:
        archive, release = Path(folder) / "release.tar", Path(folder) / commit
        subprocess.run(["git", "archive", "--output", archive, commit], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, release)
        yield release


def measure(case: Case, package: Path) -> dict[str, Any]:
    """The last line that the task wrote before it ended or was stopped."""
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    environment = {**os.environ, **threads, "PYTHONPATH": str(package)}
    command = [sys.executable, str(ROOT / "benchmarks" / "case.py"), *case.arguments]
    state: dict[str, Any] = {}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as task:
        for line in task.stdout or ():
            state = json.loads(line)
            if state["finished"]:
                break
            if state["seconds"] > case.limit_s:
                task.kill()
                break
        else:
            if task.wait() > 0:
                raise SystemExit(f"{case.work} failed with the package in {package}")
    print(f"{package.name}: {case.work}: {json.dumps(state)}", file=sys.stderr, flush=True)
    return state


def compare(case: Case, before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    """One row of the record. Only searches that ended on both sides can be compared."""
    both = [model for model in before["breaks"] if model in after["breaks"]]
    return {
        "work": case.work,
        "release_s": round(before["seconds"], 2),
        "release_finished": before["finished"],
        "now_s": round(after["seconds"], 2),
        "now_finished": after["finished"],
        "target": case.target,
        "enough_s": case.enough_s,
        "compared": " ".join(both),
        "different": " ".join(m for m in both if before["breaks"][m] != after["breaks"][m]),
        "machine": machine(),
    }


def main() -> None:
    """Print the comparison, and with ``--record`` put it in the book."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=Path, help=f"a folder with {', '.join(SAMPLES)}")
    parser.add_argument("--limit", type=float, default=300, help="seconds for each analyse (300)")
    parser.add_argument("--only", default="", help="run the cases whose names contain this")
    parser.add_argument("--record", action="store_true", help="replace the recorded comparison")
    options = parser.parse_args()
    if options.record and (options.only or options.samples is None):
        parser.error("--record replaces every case, so it needs --samples and no --only")
    chosen = [case for case in cases(options.samples, options.limit) if options.only in case.work]
    with unpacked(RELEASE) as release:
        before = [measure(case, release) for case in chosen]
    after = [measure(case, ROOT) for case in chosen]
    table = pd.DataFrame(map(compare, chosen, before, after))
    print(machine(), table.drop(columns="machine").to_string(index=False), sep="\n")
    if options.record:
        recorded.write("against_release", table)


if __name__ == "__main__":
    main()
