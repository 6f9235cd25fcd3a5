"""What the caller asked for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Options:
    """The options of :func:`replication.read_contacts`."""

    window: Any = None
    columns: Sequence[str | int] | None = None
    time_unit: str | None = None
    timezone: str | None = None
    dayfirst: bool | None = None
    start: Any = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    sheet: str | None = None
    include_end: bool | None = None
    drop_invalid: bool = False
    groups: bool | str = False
