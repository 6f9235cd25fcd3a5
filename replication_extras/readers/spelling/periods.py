"""Years, quarters, months and weeks. A whole one stands for its first day."""

from __future__ import annotations

from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.errors import refuse
from replication_extras.readers.spelling.cells import PERIODS

FIRST_YEAR, LAST_YEAR = 1100, 2200
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Numbers such as 202111: what the year is multiplied by, and the most that is added to it.
_NUMBERED = {"months": (100, 12), "ISO weeks": (100, 53), "quarters": (10, 4)}


def first_day(cell: str) -> str:
    """The first day of a period such as ``2024-W05`` or ``Q1 2024``. Other text stays as it is."""
    match = next(filter(None, (pattern.fullmatch(cell) for pattern in PERIODS)), None)
    if match is None:
        return cell
    part = match.groupdict()
    try:
        year = int(part["year"])
        if "week" in part:
            return str(date.fromisocalendar(year, int(part["week"]), int(part["weekday"] or 1)))
        if "quarter" in part:
            return str(date(year, 3 * int(part["quarter"]) - 2, 1))
        month = part["month"].lower()
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        return str(date(year, number, int(part.get("day", 1))))
    except ValueError:
        return cell


def possible_periods(numbers: NDArray[Any]) -> list[str]:
    """What all these numbers could be: ``years``, ``months``, ``ISO weeks`` or ``quarters``."""
    low, high = numbers.min(), numbers.max()
    if low >= FIRST_YEAR and high <= LAST_YEAR:
        return ["years"]
    return [
        period
        for period, (scale, most) in _NUMBERED.items()
        if numbers.dtype.kind == "i"
        and FIRST_YEAR <= low // scale <= high // scale <= LAST_YEAR
        and np.isin(numbers % scale, range(1, most + 1)).all()
    ]


def period_dates(numbers: NDArray[Any], period: str) -> pd.DatetimeIndex:
    """The dates of numbers that ``possible_periods`` accepts. 1851.5 is halfway through 1851."""
    day, month, whole_year = (np.timedelta64(1, unit) for unit in ("D", "M", "Y"))
    if period == "years":
        year = (numbers // 1 - 1970).astype(np.int64).astype("M8[Y]")
        first, last = year.astype("M8[us]"), (year + whole_year).astype("M8[us]")
        return pd.DatetimeIndex(first + (last - first) * (numbers % 1))
    year, part = np.divmod(numbers.astype(np.int64), _NUMBERED[period][0])
    january = (year - 1970).astype("M8[Y]")
    if period == "ISO weeks":  # week 1 is the one with 4 January
        monday = np.busday_offset(january + 3 * day, 0, "backward", weekmask="Mon")
        days = monday + 7 * (part - 1) * day
        beyond = (days + 3 * day).astype("M8[Y]") != january  # a week's year is its Thursday's
        refuse(beyond, "{} is not an ISO week, as that year has 52; correct the row", numbers)
    else:
        days = january + (3 if period == "quarters" else 1) * (part - 1) * month
    return pd.DatetimeIndex(days.astype("M8[us]"))
