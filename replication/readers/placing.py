"""Put events on the time axis of contacts that have been read."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from replication.readers.errors import Problem, located
from replication.readers.events import read_events
from replication.readers.reading import Options, Reading
from replication.readers.timeline import from_numbers, numbered, unix_unit
from replication.readers.windows import Window, localise


def place_events(
    path: Path, times: pd.Index, reading: Reading, options: Options
) -> tuple[list[int], int]:
    """The snapshot of each event in a file, and the number of events outside all snapshots.

    Numbers mean what they would in the contacts, and dates without a zone are on their clock.
    """
    when = pd.Index(read_events(path, dayfirst=options.dayfirst, encoding=options.encoding))
    with located(path):
        if not isinstance(when, pd.DatetimeIndex):
            when = _from_numbers(when.to_numpy(), reading, options)
        if isinstance(when, pd.DatetimeIndex) != isinstance(times, pd.DatetimeIndex):
            raise Problem(
                f"the events must be on the contacts' clock, which has {reading.time_unit}"
            )
        if isinstance(times, pd.DatetimeIndex):
            if when.tz is None:
                when = localise(when, times.tz)
            when = when if when.tz is None else when.tz_convert(times.tz)
            end = Window.parse(reading.window).after(times[-1], np.ones(1, np.int64))[0]
        elif reading.window is None:
            end = times[-1] + 1
        else:
            end = times[-1] + pd.Timedelta(Window.parse(reading.window).length, "us")
        inside = when[(when >= times[0]) & (when < end)]
        if inside.empty:
            raise Problem(f"no event falls within the contacts, {times[0]} to {times[-1]}")
    return [int((times <= moment).sum()) - 1 for moment in inside], len(when) - len(inside)


def _from_numbers(numbers: np.ndarray, reading: Reading, options: Options) -> pd.Index:
    if reading.time_unit == "snapshot numbers":
        line = numbered(numbers, options)
        return line.times[line.snapshots]
    unit = options.time_unit or unix_unit(numbers.min(), numbers.max()) or "s"
    return from_numbers(numbers, unit, options)[0]
