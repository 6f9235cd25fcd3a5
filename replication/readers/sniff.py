"""Find the table in a text from its first lines: the delimiter, the header, and what precedes."""

from __future__ import annotations

import re
from collections import Counter
from itertools import islice

import pandas as pd

from replication.readers import limits
from replication.readers.dates import NUMBER, is_time, kind_of
from replication.readers.errors import Problem, option, quote
from replication.readers.files import Text
from replication.readers.layout import roles_of
from replication.readers.reading import Options
from replication.readers.table import Record, Table, records

_SAMPLE_BYTES, _SAMPLE_ROWS = 2**18, 300
_DELIMITERS = "\t;,| "  # in order of preference
_COMMENT = re.compile(rb"\n[#%]+(?: [^\n]*)?(?=\n|\Z)")


def without_comments(data: bytes) -> bytes:
    """Blank the lines that start with ``#`` or ``%`` and a space; ``#tag`` may be a label."""
    if b"#" not in data and b"%" not in data:
        return data
    return _COMMENT.sub(b"\n", b"\n" + data)[1:]


def find_delimiter(text: Text, given: str | None, least: int) -> str:
    """The delimiter that gives most rows ``least`` fields or more, one of them a time."""
    if text.encoding is None:
        return ","
    if given is not None:
        given = {"tab": "\t", r"\t": "\t", "space": " "}.get(given, given)
        if len(given) != 1 or not given.isascii() or given in '"\r\n\0':
            raise Problem(f"the delimiter must be one character, as in {option('delimiter', ':')}")
        return given
    head = without_comments(_head(text.data))
    samples = {d: [fields for _, fields in _sample(head, d)] for d in _DELIMITERS}
    scores: dict[str, float] = {
        d: sum(len(row) >= least and any(map(is_time, row)) for row in rows)
        for d, rows in samples.items()
    }
    widths = {len(row) for row in samples[" "]}
    numeric = all(
        NUMBER.fullmatch(cell) and "," not in cell for row in samples[" "] for cell in row
    )
    if numeric and len(widths) == 1:
        return " "  # KONECT mixes spaces and tabs
    scores[" "] /= 2.5  # spaces also occur within names, dates and titles
    if not any(scores.values()):
        return max(",;\t| ", key=lambda d: sum(len(row) >= least for row in samples[d]))
    return next(d for d in _DELIMITERS if scores[d] >= 0.8 * max(scores.values()))


def find_table(text: Text, options: Options) -> Table:
    """Tell titles, comments and the header from the rows of contacts."""
    delimiter = find_delimiter(text, options.delimiter, 3)
    data = without_comments(text.data)
    rows = [row for row in _sample(_head(data), delimiter) if any(row[1])]
    if not rows:
        raise Problem("is empty; expected rows of source, target and time")
    first, headed = _first_row([fields for _, fields in rows], options.header)
    if first == len(rows):
        raise Problem("has a header but no contacts below it")
    if first > headed:
        text.notes.append(f"skipped {first - headed} line(s) above the table")
    line, below = rows[first][0], [fields for _, fields in rows[first:]]
    width = max(Counter(map(len, below)).items(), key=lambda item: item[::-1])[0]
    names = rows[first - 1][1] if headed else None
    if names is None and options.header is not False:
        names = _commented_header(_head(text.data).split(b"\n")[: line - 1], delimiter, width)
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
            f"if something else separates the fields, name it, as in {option('delimiter', ':')}",
            line=line,
        )
    sample = pd.DataFrame([(fields + [""] * width)[:width] for fields in below], dtype=object)
    path = text.path if len(data) == len(text.data) else None
    return Table(data, path, line - 1, delimiter, names, sample)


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
    first = next(
        (
            k
            for k, row in enumerate(rows)
            if any((c in timed and is_time(cell)) or cell in labels for c, cell in enumerate(row))
            and not (row[0].startswith(("#", "%")) and len(row) != len(rows[contacts[-1]]))
        ),
        contacts[0],
    )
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


def _head(data: bytes) -> bytes:
    end = data.find(b"\n", _SAMPLE_BYTES, 4 * _SAMPLE_BYTES)
    return data[: end if end >= 0 else 4 * _SAMPLE_BYTES]


def _sample(data: bytes, delimiter: str) -> list[Record]:
    return list(islice(records(data, delimiter), _SAMPLE_ROWS))
