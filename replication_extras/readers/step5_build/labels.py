"""Turn columns of labels into node positions."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, listed, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.step5_build import invalid_rows

_DIGITS = re.compile(r"([0-9]+)")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]+")
_WHOLE_FLOAT = re.compile(r"-?[0-9]+\.0")


def tidy(label: str) -> str:
    """A label from a file, trimmed, with accents in one of their two identical-looking forms."""
    return unicodedata.normalize("NFC", label.strip())


def in_order(labels: Iterable[Any]) -> pd.Index:
    """Distinct labels in natural order: ``n2`` before ``n10``."""
    return pd.Index(sorted(set(labels), key=_natural), tupleize_cols=False)


def number_nodes(
    rows: pd.DataFrame, delimiter: str | None, options: Options, notes: Notes
) -> tuple[pd.Index, list[NDArray[np.int32]]]:
    """The nodes, and each column of labels as positions among them, with -1 for nobody.

    A frame has no ``delimiter``, and its labels keep their types.
    """
    coded = [_distinct_labels(rows[end], delimiter) for end in rows]
    nobody = invalid_rows.labels_for_nobody(coded, options, notes)
    distinct = {label for _, labels in coded for label in labels} - nobody
    if len(distinct) > limits.MAX_NODES:
        raise Problem(
            f"has more nodes than the limit of {limits.MAX_NODES:,}; "
            "check that columns (--columns) picks the nodes, or keep a part of the network"
        )
    nodes = in_order(distinct)
    doubt_lookalikes(nodes, notes)
    position = {label: k for k, label in enumerate(nodes.tolist())}
    known = [np.array([position.get(v, -1) for v in labels], np.int32) for _, labels in coded]
    return nodes, [positions[codes] for positions, (codes, _) in zip(known, coded, strict=True)]


def number_groups(column: pd.Series, notes: Notes) -> NDArray[np.intp]:
    """A number for each row's group, or -1 for a blank or a mark such as ``NA``."""
    codes, labels = _distinct_labels(column, None)
    names = [tidy(str(label)) for label in labels]
    groups = in_order({*names} - invalid_rows.marks_among({*names}))
    doubt_lookalikes(groups, notes)
    return groups.get_indexer(names)[codes]


def _distinct_labels(column: pd.Series, delimiter: str | None) -> invalid_rows.Coded:
    """Each row's position among the distinct labels, and those. A missing one is empty text."""
    codes, distinct = pd.factorize(column)
    labels = distinct.tolist()
    if delimiter:
        labels = [tidy(label) for label in labels]
        swallowed = np.array(["\n" in label and delimiter in label for label in labels])
        refuse(swallowed[codes], 'a quotation mark (") runs on into the next row; remove it')
    if codes.min() < 0:
        labels.append("")  # the last, which is where pandas' code of -1 points
    return codes, _without_decimals(labels) if "" in labels else labels


def _without_decimals(labels: list[Any]) -> list[Any]:
    """Pandas turns a column of whole numbers into 1.0, 2.0, ... if it has a blank."""
    if not all(label == "" or _WHOLE_FLOAT.fullmatch(str(label)) for label in labels):
        return labels
    return [label[:-2] if isinstance(label, str) else int(label) for label in labels]


def doubt_lookalikes(nodes: pd.Index, notes: Notes) -> None:
    """Speak up about labels that may be one node in two spellings, or two nodes in one."""
    if rounded := [v for v in nodes.tolist() if isinstance(v, str) and _ROUNDED.fullmatch(v)]:
        notes.doubt(
            f"{listed(rounded, 3)} may be ids that a spreadsheet has rounded, which merges nodes; "
            "if so, export the column again as text"
        )
    seen: dict[str, Any] = {}
    twins = []
    for label in nodes.tolist():
        plain = unicodedata.normalize("NFKC", str(label)).casefold().removesuffix(".0").rstrip(".")
        if (other := seen.setdefault(" ".join(plain.split()), label)) != label:
            twins.append(listed([other, label]))
    if twins:
        more = f", and {len(twins) - 1:,} more" if twins[1:] else ""
        notes.doubt(f"labels that differ only slightly stay apart: {twins[0]}{more}")


def _natural(label: Any) -> tuple[Any, ...]:
    if not isinstance(label, str) and isinstance(label, Real):
        return 0, label
    parts = _DIGITS.split(str(label))
    parts[1::2] = [digits.zfill(30) for digits in parts[1::2]]
    return 1, "\0".join(parts), repr(label)
