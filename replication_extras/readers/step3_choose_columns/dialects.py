"""Tables whose columns follow another program's conventions: KONECT's and Gephi's."""

from __future__ import annotations

import re
from pathlib import Path

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, quote
from replication_extras.readers.options import Options
from replication_extras.readers.step3_choose_columns.advice import columns_option
from replication_extras.readers.step3_choose_columns.by_content import Column

_KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\s+(\w+)[ \t]*\n")
_TIMESET = re.compile(r"<[\[(].*[\])]>")
_DYNAMIC = "is in KONECT's dynamic format, where +1 adds a link and -1 removes it"


def konect_columns(
    path: Path, data: bytes, width: int, options: Options, notes: Notes
) -> list[int] | None:
    """The columns of a file with KONECT's first line, unless the caller chose them."""
    konect = _KONECT.match(data)
    if konect is None:
        return None
    if options.columns is not None:
        if konect[2] == b"dynamic":
            notes.doubt(
                f"the file {_DYNAMIC}, but both were read as contacts; "
                "leave out columns (--columns) to see how to convert it"
            )
        return None
    if konect[1] == b"bip":
        raise Problem(
            "is a bipartite KONECT network, where one number names two nodes; "
            f"relabel one side, then pass {columns_option([0, 1, 3])}"
        )
    if width < 4:
        raise Problem(
            "has no times, which KONECT keeps in a fourth column; "
            f"if the third holds them, pass {columns_option([0, 1, 2])}"
        )
    if konect[2] == b"dynamic":
        pair = "[frame.i, frame.j]"
        if konect[1] == b"sym":
            pair = "[frame.i.clip(upper=frame.j), frame.j.clip(lower=frame.i)]"
        names = ["i", "j", "change", "onset"]
        recipe = [
            rf"frame = pd.read_csv({str(path)!r}, sep=r'\s+', comment='%', names={names})",
            "frame = frame.sort_values('onset', kind='stable')",
            f"frame['terminus'] = frame.groupby({pair})['onset'].shift(-1)",
            "frame = frame[frame.change > 0]",
        ]
        raise Problem(_DYNAMIC, recipe=recipe)
    return [0, 1, 3]


def refuse_timesets(names: list[str], columns: list[Column]) -> None:
    """Stop at a column of Gephi's cells, such as ``<[2001.0, 2003.0]; [2005.0, 2006.0]>``."""
    for name, column in zip(names, columns, strict=False):
        cells = [cell for cell in map(str, column.distinct[:300]) if _TIMESET.fullmatch(cell)]
        if not cells:
            continue
        if all(part.count(",") == 1 for cell in cells for part in cell.split(";")):
            kind = "intervals, which include their ends"
            pattern = r"[\[(](?P<start>[^,]+), *(?P<end>[^\])]+)"
        else:
            kind, pattern = "lists of times", r"(?P<time>[^<>\[\],; ]+)"
        recipe = [
            f"times = frame.pop({name!r}).str.extractall(r'{pattern}').droplevel(1)",
            "frame = frame.join(times, how='inner')",
        ]
        raise Problem(f"column {quote(name)} holds Gephi's {kind}", recipe=recipe)
