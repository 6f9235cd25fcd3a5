"""A :class:`Memory` in the JSON that ``replication.save`` writes."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from replication._json import decode_index, encode_index, encode_numbers
from replication._validation import break_positions
from replication_extras.memory.result import (
    ALPHA,
    ALPHA_NODES_ALONE,
    CURVE_COLUMNS,
    NODE_COLUMNS,
    Estimate,
    Memory,
)

MEMORY_NUMBERS = ("log_y", "low", "high", "p_value", "node_p_value", "open_share")
FINDINGS = ("basis", "absences", "drifts", "outcome")


def encode(memory: object) -> dict[str, Any]:
    """The file's entries. ``save`` sends here whatever is not one of the paper's results."""
    if not isinstance(memory, Memory):
        name = type(memory).__name__
        raise TypeError(f"only a Fit, a Segmentation or a Memory can be saved, not {name}")
    return {
        "kind": "memory",
        **{name: encode_numbers(getattr(memory, name)) for name in MEMORY_NUMBERS},
        "strict": dict(zip(Estimate._fields, encode_numbers(list(memory.strict)), strict=True)),
        "believed": dict(zip(Estimate._fields, encode_numbers(list(memory.believed)), strict=True)),
        **{name: getattr(memory, name) for name in FINDINGS},
        "nodes": encode_index(memory.nodes.index),
        "by_node": {name: encode_numbers(memory.nodes[name].tolist()) for name in NODE_COLUMNS},
        "excess": {name: encode_numbers(memory.excess[name].tolist()) for name in CURVE_COLUMNS},
        "times": encode_index(memory.times),
        "breaks": memory.breaks,
        "sizes": encode_numbers(memory.sizes),
        "notes": memory.notes,
        "converged": memory.converged,
    }


def decode(document: dict[str, Any]) -> Memory:
    """The reverse of :func:`encode`."""
    nodes, times = decode_index(document["nodes"]), decode_index(document["times"])
    columns = {name: np.array(document["by_node"][name], float) for name in NODE_COLUMNS}
    if any(values.shape != nodes.shape for values in columns.values()):
        raise ValueError("its estimates do not match its nodes")
    if len(document["sizes"]) != len(document["breaks"]):
        raise ValueError("its sizes do not match its breaks")
    # Version 0.2 saved neither the findings nor a believed estimate. Its strict one was decisive.
    believed = document.get("believed", document["strict"] | {"p_value": document["p_value"]})
    # Nor had 0.3 a curve. A memory that it showed is an excess, and otherwise it could not tell.
    shown = float(believed["p_value"]) < ALPHA and float(believed["log_y"]) > 0
    shown |= float(document["node_p_value"]) < ALPHA_NODES_ALONE
    document = {"outcome": "excess" if shown else "cannot tell", "open_share": "nan"} | document
    curve = pd.DataFrame(document.get("excess"), columns=CURVE_COLUMNS).astype(float)
    simple = {name: document[name] for name in FINDINGS if name in document}
    simple |= {name: float(document[name]) for name in MEMORY_NUMBERS}
    return Memory(
        **simple,
        believed=_decode_estimate(believed),
        nodes=pd.DataFrame(columns, nodes),
        excess=curve.set_axis(pd.RangeIndex(1, len(curve) + 1, name="lag")),
        strict=_decode_estimate(document["strict"]),
        breaks=break_positions(document["breaks"], len(times)),
        sizes=[float(size) for size in document["sizes"]],
        times=times,
        notes=[str(note) for note in document["notes"]],
        converged=bool(document["converged"]),
    )


def _decode_estimate(entry: dict[str, Any]) -> Estimate:
    return Estimate(*(float(entry[name]) for name in Estimate._fields))
