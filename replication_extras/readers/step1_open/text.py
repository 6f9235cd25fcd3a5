"""Open a file and unpack it, going by its content and not its name."""

from __future__ import annotations

import csv
import gzip
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import pandas as pd

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, listed, quote
from replication_extras.readers.options import Options
from replication_extras.readers.step1_open.encodings import decode
from replication_extras.readers.step1_open.other_formats import BINARY, TEXT, as_table, sheet_as_csv

# The names of the edge lists in the archives of Netzschleuder, Network Repository and KONECT.
_EDGE_LIST = re.compile(r"edges\.csv|.*\.edges|out\..*")
_DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, ValueError)


@dataclass
class Text:
    """A file's content as UTF-8 with Unix line ends, and what it was before."""

    data: bytes
    format: str
    encoding: str | None = None  # None for a workbook or another format, rewritten as CSV
    table: pd.DataFrame | None = None  # of another format


def open_file(path: Path, options: Options, notes: Notes) -> Text:
    """Unpack and decode a file."""
    if not path.exists():
        raise FileNotFoundError(f"{path}: no such file or folder")
    try:
        _check_size(path.stat().st_size, limits.MAX_BYTES)
        text = Text(path.read_bytes(), "text")
        if text.data.startswith(b"\x1f\x8b"):
            text = Text(_gunzip(text.data), "gzipped text")
        elif text.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            text = _unzip(text.data, options.sheet)
    except _DAMAGE as error:
        raise Problem(f"cannot be opened ({error}); copy or export it again") from None
    if text.format.startswith("xlsx"):
        return text
    if not (other := as_table(text.data, BINARY)):
        text.data, text.encoding = decode(text.data, options.encoding, notes)
        text.data = text.data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if not (other := as_table(text.data, TEXT)):
            return text
    name, table = other
    table = table.reset_index(drop=not any(table.index.names))
    header = not isinstance(table.columns, pd.RangeIndex)
    data = table.to_csv(index=False, header=header, quoting=csv.QUOTE_ALL, lineterminator="\n")
    return Text(data.encode(), text.format.replace("text", name, 1), table=table)


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise Problem(
            f"is larger than the limit of {limit / 2**30:g} GiB once unpacked; "
            "keep only the source, target and time columns, or a shorter period, as CSV"
        )


def _gunzip(packed: bytes) -> bytes:
    """Gzip does not state a reliable size, so a large file is measured before it is kept."""
    with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
        data = stream.read(limits.MAX_BYTES // 16)
        size = len(data)
        while chunk := stream.read(2**20):
            size += len(chunk)
            _check_size(size, limits.MAX_BYTES)
        if size == len(data):
            return data
        stream.seek(0)
        return stream.read(size)


def _unzip(packed: bytes, sheet: str | None) -> Text:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            _check_size(sum(m.file_size for m in archive.infolist()), limits.MAX_WORKBOOK_BYTES)
            data, sheet = sheet_as_csv(packed, sheet)
            return Text(data, f"xlsx sheet {quote(sheet)}")
        names = {m: PurePosixPath(m.filename).name.lower() for m in archive.infolist()}
        members = [m for m in names if not m.is_dir() and not re.match(r"\.|readme", names[m])]
        members = [m for m in members if _EDGE_LIST.fullmatch(names[m])] or members
        if len(members) != 1:
            found = listed([m.filename for m in members], 5) or "none"
            raise Problem(
                f"the archive should hold one table, but has {len(members)} ({found}); "
                "unpack it and pass the file of contacts, or the folder of snapshots"
            )
        _check_size(members[0].file_size, limits.MAX_BYTES)
        with archive.open(members[0]) as stream:
            data = stream.read(members[0].file_size)
        return Text(data, f"zipped text {quote(members[0].filename)}")
