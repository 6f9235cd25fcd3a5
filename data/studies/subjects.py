"""The two real networks on which memory is measured."""

from __future__ import annotations

from functools import cache

from replication import TemporalNetwork
from replication_extras import datasets
from replication_extras.memory import Memory, measure_memory

LOADERS = {"MIT": datasets.reality_mining, "workplace": datasets.workplace}


@cache
def subject(data: str, window: str | None = None) -> tuple[TemporalNetwork, Memory]:
    """The network and its memory: by default, in days for MIT and in hours for the workplace."""
    net = LOADERS[data](window) if window else LOADERS[data]()
    return net, measure_memory(net)


def columns(memory: Memory) -> dict[str, object]:
    """A measurement as a row of a table."""
    names = "level", "log_y", "low", "high", "p_value", "node_p_value"
    strict = dict(zip(["strict", "strict_low", "strict_high"], memory.strict, strict=False))
    return (
        {name: getattr(memory, name) for name in names} | strict | {"n_breaks": len(memory.breaks)}
    )
