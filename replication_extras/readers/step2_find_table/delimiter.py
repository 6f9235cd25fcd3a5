"""Find the character between fields, from a text's first lines."""

from __future__ import annotations

import re
from itertools import islice
from pathlib import Path

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, located, option
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import GROUPED, NUMBER, is_time
from replication_extras.readers.spelling.headers import roles_of
from replication_extras.readers.step1_open.text import Text, open_file
from replication_extras.readers.step2_find_table.table import Record, records, without_comments

_SAMPLE_BYTES, _SAMPLE_ROWS = 2**18, 300
_DELIMITERS = "\t;,| "  # in order of preference
_NAMED = {"tab": "\t", r"\t": "\t", "space": " "}
_ATTRIBUTES = re.compile(rb"(?m)[ ,;\t]\{(?:'.*)?\}$")  # as NetworkX writes them after an edge


def check_delimiter(given: str) -> None:
    """Refuse an option ``delimiter`` that cannot separate fields."""
    if given not in _NAMED and (len(given) != 1 or not given.isascii() or given in '"\r\n\0'):
        raise Problem(f"the delimiter must be one character, as in {option('delimiter', ':')}")


def find_delimiter(text: Text, given: str | None, least: int, timed: bool = True) -> str:
    """The header's delimiter, or the one that gives most rows ``least`` fields, and a time."""
    if text.encoding is None:
        return ","
    if given is not None:
        return _NAMED.get(given, given)
    samples = {d: [fields for _, fields in first_records(text.data, d)] for d in _DELIMITERS}
    for delimiter in _DELIMITERS.strip(" "):  # a header outweighs commas within numbers
        rows = samples[delimiter]
        aligned = len(rows) > 1 and len(rows[0]) == len(rows[1])
        if aligned and len(roles_of(rows[0]).keys() - {"measure"}) >= 3:
            return delimiter
    scores: dict[str, float] = {
        d: sum(len(row) >= least and (not timed or any(map(is_time, row))) for row in rows)
        for d, rows in samples.items()
    }
    widths, words = {*map(len, samples[" "])}, [word for row in samples[" "] for word in row]
    if len(widths) == 1 and all(NUMBER.fullmatch(word) and "," not in word for word in words):
        return " "  # KONECT mixes spaces and tabs
    if min(widths, default=0) >= least and all(GROUPED.fullmatch(w) for w in words if "," in w):
        scores[","] = 0  # every comma is within a number
    scores[" "] /= 2.5  # spaces also occur within names, dates and titles
    if not any(scores.values()):
        return max(",;\t| ", key=lambda d: sum(len(row) >= least for row in samples[d]))
    return next(d for d in _DELIMITERS if scores[d] >= 0.8 * max(scores.values()))


def read_records(
    path: Path, options: Options, notes: Notes, timed: bool = False
) -> tuple[Text, str, list[Record]]:
    """A small file's text, its delimiter, and its rows that are not blank."""
    with located(path):
        text = open_file(path, options, notes)
        text.data = _ATTRIBUTES.sub(b"", without_comments(text.data))
        delimiter = find_delimiter(text, options.delimiter, 2, timed)
        return text, delimiter, [row for row in records(text.data, delimiter) if any(row[1])]


def first_records(data: bytes, delimiter: str) -> list[Record]:
    """As many rows as are needed to judge a table."""
    end = data.find(b"\n", _SAMPLE_BYTES, 4 * _SAMPLE_BYTES)
    head = without_comments(data[: end if end >= 0 else 4 * _SAMPLE_BYTES])
    return list(islice(records(head, delimiter), _SAMPLE_ROWS))
