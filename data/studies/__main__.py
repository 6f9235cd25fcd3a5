"""Regenerate the recorded results from the real data, or compare them with what is recorded."""

from __future__ import annotations

import argparse
import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.image
import numpy as np
import pandas as pd
from tqdm import tqdm

from data.studies.parts import PARTS
from replication import load
from replication._files import write_together
from replication_extras._paths import DATA
from replication_extras.paper import recorded


def main(argv: list[str] | None = None) -> int:
    """Run the named parts, or all of them. The exit status is 1 if a check finds a difference."""
    parser = argparse.ArgumentParser("make record", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--check", action="store_true", help="compare, and write nothing")
    parser.add_argument("--jobs", type=int, default=-1, help="worker processes; default: all cores")
    arguments = parser.parse_args(argv)
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown parts: {', '.join(sorted(unknown))}")

    status = 0
    for part in (bar := tqdm(arguments.parts or PARTS, unit="part")):
        bar.set_description(part)
        files = {DATA / name: content for name, content in PARTS[part](arguments.jobs).items()}
        if not arguments.check:
            write_together(files)
            continue
        for path, content in files.items():
            try:
                compare(path, content)
                tqdm.write(f"same: {path.name}")
            except (AssertionError, FileNotFoundError) as error:
                tqdm.write(f"DIFFERS: {path.name}\n{error}")
                status = 1
    return status


def compare(path: Path, content: bytes) -> None:
    """Raise ``AssertionError`` unless the file holds this content, up to a machine's rounding."""
    if path.suffix == ".csv":
        recorded.check(path.stem, pd.read_csv(io.BytesIO(content)))
    elif path.suffix == ".png":
        old, new = (matplotlib.image.imread(each) for each in (path, io.BytesIO(content)))
        assert old.shape == new.shape and np.abs(old - new).mean() < 1e-4, "the pictures differ"
    else:  # the stand-in's parameters, of which only the network that they give matters
        with TemporaryDirectory() as folder:
            (again := Path(folder, path.name)).write_bytes(content)
            assert load(path).sample(rng=0) == load(again).sample(rng=0), "the networks differ"


if __name__ == "__main__":
    sys.exit(main())
