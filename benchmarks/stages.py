"""Where ``analyse`` spends its processor time on one file, with one worker."""

from __future__ import annotations

import argparse
import contextlib
import io
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import process_time
from typing import Any

import pandas as pd

from replication import intervals, solver
from replication_extras import analysis, cli
from replication_extras.analysis import paper_method
from replication_extras.paper import recorded


def stages(file: Path, window: str) -> pd.DataFrame:
    """Run the command, with a clock on each of its main steps."""
    seconds: dict[str, float] = defaultdict(float)

    def clocked(stage: str, step: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        start = process_time()
        result = step(*arguments, **options)
        seconds[stage.format(*arguments)] += process_time() - start
        return result

    for module, name, stage in (
        (analysis, "judge", "the verdict on memory"),
        (paper_method, "find_breaks", "the search with {1}"),
        (intervals, "wald_intervals", "the nodes' confidence intervals"),
    ):
        setattr(module, name, partial(clocked, stage, getattr(module, name)))
    command = ["analyse", str(file), "--window", window, "--jobs", "1", "--quiet", "--json"]
    start = process_time()
    with contextlib.redirect_stdout(io.StringIO()), solver.one_thread():
        if status := cli.main(command):
            raise SystemExit(status)
    seconds["everything else"] = process_time() - start - sum(seconds.values())
    table = pd.DataFrame(seconds.items(), columns=["stage", "seconds"])
    return table.round(2).assign(file=file.name)


def main() -> None:
    """Print the stages, and with ``--record`` put them in the book."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--window", default="1D", help="the length of a snapshot (1D)")
    parser.add_argument("--record", action="store_true", help="replace the recorded profile")
    options = parser.parse_args()
    print((table := stages(options.file, options.window)).to_string(index=False))
    if options.record:
        recorded.write("stages", table)


if __name__ == "__main__":
    main()
