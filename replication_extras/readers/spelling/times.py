"""Parse a column of times, as people spell them."""

from __future__ import annotations

import re
from datetime import timedelta, timezone
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import option, quote, refuse, renumbered
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import cells as patterns
from replication_extras.readers.spelling import headers, periods

LARGEST = 1e100  # arithmetic on anything smaller cannot overflow
UNIX_SECONDS = (1e8, 5e9)  # 1973 to 2128

_ISO = r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?"
_ALIKE = {"period": "date", "grouped": "number"}  # kinds of cell that are parsed in one way
_MISSING = "the time is missing; fill it in or remove the row"
_TOO_LARGE = "{} is too large for a time; correct or remove the row"
_ORDER = f"pass {option('dayfirst', True)} or {option('dayfirst', False)}"
_NOT_A_DATE = "{} is not a date; correct or remove the row (2024-01-31 14:30 is always understood)"


def parse_times(values: pd.Series, options: Options, notes: Notes) -> pd.Index:
    """A column as numbers, dates or durations, with no value missing."""
    if values.dtype.kind in "iufmM":
        refuse(values.isna(), _MISSING)
        if values.dtype.kind in "mM":
            return pd.Index(values)
        if values.dtype.kind != "f" and values.max() < 2**63:
            return pd.Index(values.to_numpy(np.int64), copy=False)
        return _whole_if_possible(values.to_numpy(float), values)
    if (dates := _iso_dates(values.astype(object))) is not None:
        return dates
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    cells = pd.Series([str(value).strip() for value in distinct], dtype=object)
    cells[np.asarray(pd.isna(distinct))] = ""
    with renumbered(lambda row: int(np.argmax(codes == row))):
        refuse(cells == "", _MISSING)
        if headers.unit_in(str(values.name)) == "W":  # here 2024-05 is a week, not a month
            cells = cells.str.replace(r"^(\d{4})-(\d\d?)$", r"\1-W\2", regex=True)
        kinds = patterns.kinds_of(pd.Index(cells))
        n_rows = pd.Series(np.bincount(codes)).groupby(kinds.replace(_ALIKE)).sum()
        commonest = n_rows.reindex(["date", "duration", "number"], fill_value=0).idxmax()
        if commonest != "date":
            return (_numbers if commonest == "number" else parse_durations)(cells)[codes]
        if (kinds == "clock").all():
            refuse(True, "{} is a time of day with no date; add a column of dates before it", cells)
        days = cells.map(periods.first_day).astype(object) if (kinds == "period").any() else cells
        return _spelled_dates(days, options, notes)[codes]


def parse_durations(cells: pd.Series) -> pd.TimedeltaIndex:
    """Text such as ``0 days 09:00:00`` or ``9:00:00``."""
    known = cells.str.fullmatch(f"{patterns.DURATION.pattern}|{patterns.HOURS}")
    durations = pd.TimedeltaIndex(pd.to_timedelta(cells.where(known), errors="coerce"))
    refuse(durations.isna(), "{} is not a duration; write it like 0 days 09:30:00", cells)
    return durations.as_unit("us")


def unix_unit(low: float, high: float) -> str | None:
    """The unit in which numbers from ``low`` to ``high`` are plausible Unix times, if any."""
    for unit, per_second in ("s", 1), ("ms", 1e3), ("us", 1e6), ("ns", 1e9):
        if UNIX_SECONDS[0] <= low / per_second and high / per_second < UNIX_SECONDS[1]:
            return unit
    return None


def compact_dates(numbers: NDArray[Any]) -> pd.DatetimeIndex | None:
    """Numbers such as 20240131 or 20240131143000 as dates, if every one of them is a date."""
    for spelling, scale in ("%Y%m%d", 1e4), ("%Y%m%d%H%M", 1e8), ("%Y%m%d%H%M%S", 1e10):
        if 1900 * scale < numbers[0] < 2100 * scale and numbers.dtype.kind == "i":
            codes, distinct = pd.factorize(numbers)
            dates = pd.to_datetime(distinct.astype(str), format=spelling, errors="coerce")
            if not dates.hasnans and (dates.strftime(spelling) == distinct.astype(str)).all():
                return dates[codes]
    return None


def _iso_dates(values: pd.Series) -> pd.DatetimeIndex | None:
    """The quick way, for a column of nothing but clean ISO dates in one zone.

    The spelling is checked first: pandas also takes "now", and older versions mix zones.
    """
    first = re.fullmatch(rf"{_ISO}(Z|[+-]\d\d:\d\d|)", str(values.iloc[0]), re.ASCII)
    if first is None or pd.api.types.infer_dtype(values, skipna=False) != "string":
        return None
    if not all(map(re.compile(_ISO + re.escape(first[1]), re.ASCII).fullmatch, values.to_numpy())):
        return None
    dates = pd.DatetimeIndex(pd.to_datetime(values, format="ISO8601", cache=False, errors="coerce"))
    return None if dates.hasnans else dates


def _numbers(cells: pd.Series) -> pd.Index:
    known = cells.str.fullmatch(patterns.NUMBER)
    grouped = cells.str.fullmatch(patterns.GROUPED)
    refuse(grouped & ~known, "{} has separators between its thousands; remove them", cells)
    refuse(~known, "{} is not a number, unlike other times; correct or remove the row", cells)
    if (commas := cells.str.contains(",")).any():
        if cells[commas].str.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}").all():
            refuse(commas, "the comma in {} may mark decimals or thousands; remove it", cells)
        cells = cells.str.replace(",", ".")
    return _whole_if_possible(cells.to_numpy().astype(float), cells)


def _whole_if_possible(numbers: NDArray[Any], cells: pd.Series) -> pd.Index:
    refuse(np.abs(numbers) > LARGEST, _TOO_LARGE, cells)
    whole = (numbers % 1 == 0).all() and np.abs(numbers).max() < 2**53
    return pd.Index(numbers.astype(np.int64) if whole else numbers)


def _spelled_dates(cells: pd.Series, options: Options, notes: Notes) -> pd.DatetimeIndex:
    """Parse day, clock and zone apart: each has few distinct values, however long the column."""
    parts = cells.str.extract(f"^{patterns.DATE.pattern}$", re.IGNORECASE)
    refuse(parts["day"].isna(), _NOT_A_DATE, cells)
    days = _parse_distinct(_year_first(parts["day"], options.dayfirst, notes))
    clock = parts["clock"].fillna("0:00").str.replace(",", ".")
    dates = days + (_parse_distinct("1970-01-01 " + clock) - pd.Timestamp(0).as_unit("us"))
    refuse(dates.isna(), _NOT_A_DATE, cells)
    zones, zoned = parts["zone"], parts["zone"].notna()
    if not zoned.any():
        return dates
    refuse(~zoned, "{} has no time zone, unlike other times; give one to all or to none", cells)
    offsets = {z: pd.Timestamp(f"2000-01-01 00:00 {z.upper()}").utcoffset() for z in {*zones}}
    instants = (dates - pd.TimedeltaIndex(zones.map(offsets))).tz_localize("UTC")
    if len(distinct := set(offsets.values())) == 1:
        return instants.tz_convert(timezone(distinct.pop() or timedelta()))
    if options.timezone is None:
        if dates.is_normalized:  # local midnights, across a change to summer time
            notes.add("the times are midnights at several UTC offsets, so their dates count")
            return dates
        notes.doubt(
            "the times have several UTC offsets, so days are those of UTC; "
            "timezone (--timezone) sets whose days count"
        )
    return instants


def _parse_distinct(cells: pd.Series) -> pd.DatetimeIndex:
    codes, distinct = pd.factorize(cells)
    return pd.to_datetime(distinct, format="mixed", errors="coerce").as_unit("us")[codes]


def _year_first(days: pd.Series, dayfirst: bool | None, notes: Notes) -> pd.Series:
    """Rewrite dates such as 31/01/2024 as 2024-01-31, in the one order that fits them all."""
    year_last = [day for day in days.unique() if re.fullmatch(patterns.YEAR_LAST, day)]
    fields = {day: [int(field) for field in re.split(r"\D+", day)] for day in year_last}
    if not fields:
        return days
    if dayfirst is None:
        day_first = [day for day, (a, _, _) in fields.items() if a > 12]
        month_first = [day for day, (_, b, _) in fields.items() if b > 12]
        if day_first and month_first:
            message = f"{{}} cannot have the day first, as {quote(day_first[0])} has; correct one"
            refuse(days == month_first[0], message, days)
        if not day_first and not month_first:
            either = [day for day, (a, b, _) in fields.items() if a != b]
            refuse(days.isin(either), f"{{}} may have the day or the month first; {_ORDER}", days)
        dayfirst = not month_first
    first = "day" if dayfirst else "month"
    notes.add(f"dates have the {first} first")
    rewritten = {}
    for day, (a, b, year) in fields.items():
        month, number = (b, a) if dayfirst else (a, b)
        if month > 12:
            refuse(days == day, f"{{}} is not a date with the {first} first; {_ORDER}", days)
        century = 0 if year > 99 else 1900 if year > 68 else 2000
        rewritten[day] = f"{century + year:04}-{month:02}-{number:02}"
    return days.map(lambda day: rewritten.get(day, day))
