"""Tell titles, comments and the header from the rows of contacts."""

from __future__ import annotations

from collections import Counter

import pandas as pd

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, quote
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import is_time, kind_of
from replication_extras.readers.spelling.headers import roles_of
from replication_extras.readers.step1_open.text import Text
from replication_extras.readers.step2_find_table.delimiter import find_delimiter, first_records
from replication_extras.readers.step2_find_table.table import Table, records, without_comments


def find_table(text: Text, options: Options, notes: Notes) -> Table:
    """The table in a text, judged by its first lines."""
    delimiter = find_delimiter(text, options.delimiter, 3)
    rows = [row for row in first_records(text.data, delimiter) if any(row[1])]
    if not rows:
        raise Problem("is empty; expected rows of source, target and time")
    first, headed = _first_row([fields for _, fields in rows], options.header)
    if first == len(rows):
        raise Problem("has a header but no contacts below it")
    if above := [fields for _, fields in rows[: first - headed]]:
        like_rows = not headed and any(sum(map(bool, row)) >= 2 for row in above)
        (notes.doubt if like_rows else notes.add)(f"skipped {len(above)} line(s) above the table")
    line, below = rows[first][0], [fields for _, fields in rows[first:]]
    width = max(Counter(map(len, below)).items(), key=lambda item: item[::-1])[0]
    names = rows[first - 1][1] if headed else None
    if names is None and options.header is not False:
        names = _commented_header(text.data.split(b"\n", line - 1)[:-1], delimiter, width)
    pandas_header = delimiter != " " and below[0] == [str(k) for k in range(width)]
    if names is None and options.header is None and pandas_header:
        notes.doubt(
            f"the first row, {quote(delimiter.join(below[0]))}, was read as a contact; if it is a "
            f"header, pass {option('header', True)}, and if not, {option('header', False)}"
        )
    if names is not None:
        # Rows may outgrow the header by empty fields, or by the clock of a date split at a space.
        extra = {kind_of(cell) for fields in below for cell in fields[len(names) : width]}
        width = max(width, len(names)) if extra <= {"", "clock"} else len(names)
        names = names + [""] * (width - len(names))
    if width > limits.MAX_COLUMNS:
        raise Problem(
            f"has {width:,} columns, and the limit is {limits.MAX_COLUMNS:,}; keep source, target "
            "and time, or if this is one of a series of adjacency matrices, pass their folder"
        )
    if width < 3:
        raise Problem(
            f"expected source, target and time, but found only {quote(delimiter.join(below[0]))}; "
            "if the file is one snapshot, pass its folder, and if something else separates the "
            f"fields, name it, as in {option('delimiter', ':')}",
            line=line,
        )
    sample = pd.DataFrame([(fields + [""] * width)[:width] for fields in below], dtype=object)
    return Table(without_comments(text.data), line - 1, delimiter, names, width, sample)


def _first_row(rows: list[list[str]], header: bool | None) -> tuple[int, bool]:
    """Which row is the first contact, and whether the one before it is a header."""
    full = [k for k, row in enumerate(rows) if sum(map(bool, row)) >= 3]
    contacts = [k for k in full if any(map(is_time, rows[k]))]
    named = [k for k in full if k not in contacts and len(roles_of(rows[k])) >= 3]
    if named and header is not False:
        # Export details above the header may hold dates, but do not look like the rows below.
        k, kinds = named[0], [list(map(kind_of, row)) for row in rows]
        if not any(c < k and kinds[k + 1 : k + 2] in ([], [kinds[c]]) for c in contacts):
            return k + 1, True
    if not contacts:
        return (1, True) if header else (0, False)
    # A faulty first contact must not pass for a title: it has a time, or labels seen below.
    seen = {(c, cell) for k in contacts for c, cell in enumerate(rows[k]) if cell}
    times = Counter(c for k in contacts for c, cell in enumerate(rows[k]) if is_time(cell))
    timed = {c for c, count in times.items() if 2 * count >= len(contacts)}
    labels = {cell for c, cell in seen if c not in timed}
    like = [any(v in labels or (c in timed and is_time(v)) for c, v in enumerate(r)) for r in rows]
    comment = [r[0].startswith(("#", "%")) and len(r) != len(rows[contacts[-1]]) for r in rows]
    first = next((k for k in range(len(rows)) if like[k] and not comment[k]), contacts[0])
    headed = first - 1 in full and len(rows[first - 1]) >= len(rows[first]) - 1
    if header and not headed:
        return first + 1, True
    if header is False and headed:
        return first - 1, False
    return first, headed


def _commented_header(lines: list[bytes], delimiter: str, width: int) -> list[str] | None:
    """Names such as ``# source, target, time``, if the last comment above the rows holds them."""
    last = b"\n".join(lines).rstrip().rpartition(b"\n")[2].lstrip(b"#% ")
    for separator in delimiter, ",", " ":
        for _, names in records(last, separator):
            if len(names) == width and len(roles_of(names)) >= 2:
                return names
    return None
