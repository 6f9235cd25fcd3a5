"""The account of how an input was understood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Notes:
    """What the steps have to say, gathered as they run."""

    all: dict[str, bool] = field(default_factory=dict)  # each note, and whether it is a doubt

    def add(self, note: str) -> None:
        """Say what was done, where the input or an option left no doubt."""
        self.all.setdefault(note, False)

    def doubt(self, note: str) -> None:
        """Say what may have been read wrongly. ``read_contacts`` gives it as a warning."""
        self.all[note] = True

    def described(self) -> dict[str, Any]:
        """The fields of a reading that hold the notes."""
        return {
            "notes": tuple(self.all),
            "doubts": tuple(note for note in self.all if self.all[note]),
        }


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
    doubts: tuple[str, ...] = ()
    """Those of the notes that say what may have been read wrongly."""
    invalid: int = 0
    """Rows that ``drop_invalid`` dropped because they are not contacts."""
    numbers: tuple[int, ...] = ()
    """The numbers in the names of a folder's files."""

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
                f"{self.invalid:,} dropped as not contacts" if self.invalid else None,
            ],
        }
        lines = [f"{k}: {', '.join(filter(None, v))}" for k, v in subjects.items() if any(v)]
        return lines + [f"Note: {note}" for note in self.notes]
