"""Columns read as bytes of a fixed width, which spares a Python string for every cell."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

DATE = "S26"  # ten bytes of day, sixteen of clock time and zone
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # odd, so one to one; text hashes badly without it
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?)?", re.ASCII)


def label_type(sample: pd.Series) -> str:
    """A type with room for labels like these, and a little longer."""
    words = (max(len(cell.encode()) for cell in sample) + 2) // 8 + 1
    return f"S{8 * words}" if words <= 3 else "object"


def holds_dates(sample: pd.Series) -> bool:
    """Whether cells like these are ISO dates that fit the type ``DATE``."""
    return all(map(_ISO.fullmatch, sample))


def is_cut(column: pd.Series) -> bool:
    """Whether some cell fills the width, and so may have lost its end."""
    return column.dtype.kind == "S" and bool(_bytes(column)[:, -1].any())


def labels(column: pd.Series) -> tuple[NDArray[Any], list[str]]:
    """The code of each cell, and the distinct cells."""
    cells = _bytes(column)
    return _distinct(cells, range(0, cells.shape[1], 8))


def dates(column: pd.Series) -> pd.DatetimeIndex | None:
    """ISO dates in one zone, parsed as distinct days and distinct clock times; else ``None``."""
    cells = _bytes(column)
    day_codes, days = _distinct(cells[:, :10], [0, 2])
    clock_codes, clocks = _distinct(cells[:, 10:], [0, 8])
    clocks = ["1970-01-01" + clock for clock in clocks]
    if not all(len(day) == 10 for day in days) or not all(map(_ISO.fullmatch, days + clocks)):
        return None
    try:
        midnights = pd.to_datetime(days, format="ISO8601").as_unit("us")
        elapsed = pd.to_datetime(clocks, format="ISO8601").as_unit("us")
    except ValueError:
        return None
    ticks = midnights.asi8[day_codes]
    ticks += elapsed.asi8[clock_codes]
    found = pd.DatetimeIndex(ticks.view("M8[us]"), copy=False)
    return found if elapsed.tz is None else found.tz_localize("UTC").tz_convert(elapsed.tz)


def _bytes(column: pd.Series) -> NDArray[np.uint8]:
    return np.ascontiguousarray(column.to_numpy()).view(np.uint8).reshape(len(column), -1)


def _distinct(cells: NDArray[Any], offsets: Iterable[int]) -> tuple[NDArray[Any], list[str]]:
    """Factorize rows of bytes by their eight-byte words, which hash fastest as integers."""
    first, *others = (cells[:, k : k + 8].view(np.uint64)[:, 0] for k in offsets)
    codes, _ = pd.factorize(first * _SCRAMBLE, size_hint=1024)
    for word in filter(np.any, others):
        more, distinct = pd.factorize(word)
        codes *= len(distinct)
        codes += more
        codes, _ = pd.factorize(codes)
    examples = np.empty(codes.max() + 1, np.int64)
    examples[codes] = np.arange(len(codes))
    found = cells[examples].view(f"S{cells.shape[1]}").ravel().tolist()
    return codes, [cell.decode(errors="replace") for cell in found]
