"""The two real networks on which memory is measured."""

from __future__ import annotations

from replication_extras import datasets
from replication_extras.memory import Memory

LOADERS = {"MIT": datasets.reality_mining, "workplace": datasets.workplace}


def columns(memory: Memory) -> dict[str, object]:
    """A measurement as a row of a table."""
    names = "level", "log_y", "low", "high", "p_value", "node_p_value"
    strict = dict(zip(["strict", "strict_low", "strict_high"], memory.strict, strict=False))
    return (
        {name: getattr(memory, name) for name in names} | strict | {"n_breaks": len(memory.breaks)}
    )
