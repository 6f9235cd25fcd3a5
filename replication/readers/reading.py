"""What the caller asked for, and how the input was understood."""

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


@dataclass(frozen=True)
class Reading:
    """How an input was understood. A field that does not apply is ``None`` or empty."""

    source: str
    """The path, or the kind of object."""
    format: str
    """The kind of input, and the member of an archive or the sheet of a workbook."""
    encoding: str | None = None
    """The text encoding."""
    delimiter: str | None = None
    """The character between fields; a space stands for any run of spaces and tabs."""
    header: bool | None = None
    """Whether a row names the columns."""
    columns: tuple[str, ...] = ()
    """The columns taken as source, target, time and, for intervals, end."""
    time_unit: str | None = None
    """What the times are, in words."""
    timezone: str | None = None
    """The zone whose calendar the windows follow."""
    window: str | None = None
    """The length of a snapshot."""
    rows: int = 0
    """Contacts read: the rows of a table, or the links and self-loops of matrices."""
    merged: int = 0
    """Contacts that repeat a pair within a window, in either direction."""
    self_loops: int = 0
    """Contacts dropped because they join a node to itself."""
    notes: tuple[str, ...] = ()
    """Whatever else was assumed or left out."""

    def lines(self) -> list[str]:
        """The account in words, a line for each subject."""
        names = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}
        form = [self.format, self.encoding]
        if self.delimiter:
            form.append(f"separated by {names.get(self.delimiter, repr(self.delimiter))}")
        if self.header is not None:
            form.append("with a header" if self.header else "no header")
        roles = zip(("source", "target", "time", "end"), self.columns, strict=False)
        window = self.window and f"windows of {self.window}"
        subjects: dict[str, Sequence[str | None]] = {
            "Input": [f"{self.source} ({', '.join(filter(None, form))})"],
            "Columns": [f"{role} = {name}" for role, name in roles],
            "Times": [self.time_unit, window, self.timezone and f"in {self.timezone}"],
            "Rows": [
                f"{self.rows:,} read",
                f"{self.merged:,} merged as repeats",
                f"{self.self_loops:,} dropped as self-loops",
            ],
        }
        lines = [f"{k}: {', '.join(filter(None, v))}" for k, v in subjects.items() if any(v)]
        return lines + [f"Note: {note}" for note in self.notes]
