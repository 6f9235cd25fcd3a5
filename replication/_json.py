"""Writing as JSON the numbers and labels for which JSON has no form of its own."""

from __future__ import annotations

from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd

from replication.network import as_labels


def encode_numbers(value: Any) -> Any:
    """JSON has no infinity and no NaN, so they are written as text."""
    if isinstance(value, list):
        return [encode_numbers(item) for item in value]
    return value if np.isfinite(value) else str(value)


def encode_index(index: pd.Index) -> dict[str, Any]:
    """The labels of nodes or snapshots, each with enough to restore its type."""
    return {"name": _encode_label(index.name), "labels": [_encode_label(item) for item in index]}


def decode_index(index: dict[str, Any]) -> pd.Index:
    """The reverse of :func:`encode_index`."""
    labels = [_decode_label(item) for item in index["labels"]]
    mixed = len({type(label) for label in labels}) > 1  # keep 1 beside 2.5 an integer
    labels = pd.Index(labels, dtype=object if mixed else None, tupleize_cols=False)
    return as_labels(labels, "saved").rename(_decode_label(index["name"]))


def _encode_label(label: Any) -> Any:
    match label:
        case np.number() | np.bool_():
            return _encode_label(label.item())
        case None | str() | int():
            return label
        case float() if np.isfinite(label):
            return label
        case tuple():
            return [_encode_label(item) for item in label]
        case pd.Timestamp():
            zone = getattr(label.tz, "key", None)
            return {"date": label.isoformat()} | ({"zone": zone} if zone else {})
        case datetime():
            return _encode_label(pd.Timestamp(label))
        case date():
            return {"day": label.isoformat()}
        case timedelta():
            return {"duration": str(pd.Timedelta(label))}
        case pd.Period():
            return {"period": str(label), "frequency": label.freqstr}
    raise TypeError(f"cannot save the label {label!r}; relabel with text, numbers or dates")


def _decode_label(label: Any) -> Any:
    match label:
        case list():
            return tuple(_decode_label(item) for item in label)
        case {"date": text, "zone": zone}:
            return pd.Timestamp(text).tz_convert(zone)
        case {"date": text}:
            return pd.Timestamp(text)
        case {"day": text}:
            return date.fromisoformat(text)
        case {"duration": text}:
            return pd.Timedelta(text)
        case {"period": text, "frequency": frequency}:
            return pd.Period(text, frequency)
    return label
