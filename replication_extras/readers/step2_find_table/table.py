"""Split delimited text into fields: a few rows in Python, or all of them with pandas."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import pandas as pd

from replication_extras.readers.errors import Problem, refuse
from replication_extras.readers.spelling.cells import kind_of

Record = tuple[int, list[str]]  # the number of its first line, and its trimmed fields

_COMMENT = re.compile(rb"\n[#%]+(?: [^\n]*)?(?=\n|\Z)")
_TOO_WIDE = "the row has more fields than the others; put quotes around a name that holds {!r}"
_QUOTE = 'a quotation mark (") is not closed; close or remove it'


@dataclass
class Table:
    """The rows of a table, not yet parsed, and what stood above them."""

    data: bytes
    skipped: int  # lines above the first row
    delimiter: str
    names: list[str] | None
    width: int
    sample: pd.DataFrame  # the first rows, as text

    def every_column(self) -> pd.DataFrame:
        """The whole table, in the types that pandas finds."""
        frame = self._parse(dict.fromkeys(range(self.width)))
        mixed = [k for k in frame if frame[k].dtype == object]  # pandas infers types by chunks
        return frame.astype(dict.fromkeys(mixed, str))

    def rows(self, labels: Sequence[int], others: Sequence[int]) -> pd.DataFrame:
        """The given columns, without empty rows. Labels stay text, so that 007 is not 7."""
        types: dict[int, Any] = dict.fromkeys([*labels, *others], object)
        numeric = [k for k in others if all(kind_of(cell) == "number" for cell in self.sample[k])]
        frame = self._parse(types | dict.fromkeys(numeric))
        if any(frame[k].dtype.kind not in "iuf" for k in numeric):
            frame = self._parse(types)
        empty = frame
        for k in types:
            empty = empty[empty[k].to_numpy() == ""]
        if len(empty) == len(frame):
            raise Problem("the chosen columns are empty; check columns (--columns)")
        return frame.drop(empty.index) if len(empty) else frame

    def _parse(self, types: dict[int, Any]) -> pd.DataFrame:
        """Every row, with the given columns in the given types; ``None`` lets pandas choose."""
        width = self.width
        dtypes = {k: types.get(k, "S1") for k in range(width + 1)}  # one more, to see overflow
        try:
            with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
                frame = pd.read_csv(
                    _below(self.data, self.skipped),
                    sep=r"\s+" if self.delimiter == " " else self.delimiter,
                    header=None,
                    names=range(width + 1),
                    dtype={k: dtype for k, dtype in dtypes.items() if dtype is not None},
                    na_filter=False,
                    skipinitialspace=True,
                )
        except pd.errors.ParserError:
            frame = None
        if frame is None or not isinstance(frame.index, pd.RangeIndex):
            line = None
            for line, fields in records(self.data, self.delimiter, self.skipped):
                if len(fields) > width + 1:
                    raise Problem(_TOO_WIDE.format(self.delimiter), line=line)
            raise Problem(_QUOTE, line=line)
        refuse(frame[width].to_numpy() != b"", _TOO_WIDE.format(self.delimiter))
        return frame[list(types)]

    def place(self, row: int) -> str:
        """The line of a parsed row."""
        rows = records(self.data, self.delimiter, self.skipped)  # those that pandas sees
        try:
            return f"line {next(islice(rows, row, None))[0]}"
        except (Problem, StopIteration):
            return f"row {row + 1}"


def records(data: bytes, delimiter: str, skipped: int = 0) -> Iterator[Record]:
    """Split the lines that are not blank into fields. A space stands for any white space."""
    lines: Iterator[str] = (line.decode(errors="ignore") for line in _below(data, skipped))
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n") + "\n" for line in lines)
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), skipped + 1
    try:
        for fields in reader:
            if fields[1:] or "".join(fields).strip(" \t"):
                yield line, [field.strip() for field in fields]
            line = skipped + reader.line_num + 1
    except csv.Error:
        raise Problem(f"a field is too long: perhaps {_QUOTE}", line=line) from None


def without_comments(data: bytes) -> bytes:
    """Blank the lines that start with ``#`` or ``%`` and a space; ``#tag`` may be a label."""
    if b"#" not in data and b"%" not in data:
        return data
    return _COMMENT.sub(b"\n", b"\n" + data)[1:]


def _below(data: bytes, skipped: int) -> io.BytesIO:
    stream = io.BytesIO(data)
    for _ in range(skipped):
        stream.readline()
    return stream
