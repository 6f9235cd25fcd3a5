"""Results from the real data, kept under ``data/recorded`` so that every reader sees them."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from replication._files import write_atomically
from replication_extras._paths import DATA

FOLDER = DATA / "recorded"
FROZEN = Path(__file__).parents[1] / "legacy" / "recorded"  # for older notebooks


def read(name: str) -> pd.DataFrame:
    """One recorded table."""
    frozen = FROZEN / f"{name}.csv"
    return pd.read_csv(frozen if frozen.exists() else FOLDER / frozen.name)


def write(name: str, table: pd.DataFrame) -> None:
    """Replace one recorded table."""
    write_atomically(FOLDER / f"{name}.csv", as_csv(table))


def as_csv(table: pd.DataFrame) -> str:
    """A table as it is stored."""
    return table.to_csv(index=False, float_format="%.9g", lineterminator="\n")


def check(name: str, table: pd.DataFrame) -> None:
    """Raise ``AssertionError`` unless a table agrees with its record, up to rounding."""
    pd.testing.assert_frame_equal(
        table.reset_index(drop=True),
        read(name),
        check_dtype=False,
        rtol=1e-7,
        atol=1e-4,
        obj=f"{name}, recomputed (left) against recorded (right),",
    )
