"""What a reader should know before believing a measurement, in sentences."""

from __future__ import annotations

import numpy as np

from replication.network import TemporalNetwork
from replication_extras.memory.result import Memory
from replication_extras.memory.swaps import Check

VAGUE = np.log(2)  # an interval that reaches this far from its reference leaves the question open


def cautions(
    memory: Memory, net: TemporalNetwork, check: Check, seem_to_differ: bool, min_length: int | None
) -> list[str]:
    """The notes of a result.

    Nodes ``seem_to_differ`` if the likelihood alone says so. ``min_length`` is ``None`` if the
    breaks were given.
    """
    notes = [] if memory.converged else ["A fit did not converge, so do not rely on these numbers."]
    notes += (
        _on_memory(memory) + _on_circumstances(check) + _on_nodes(memory, check, seem_to_differ)
    )
    if min_length is not None:
        notes += _on_breaks(memory, int(np.count_nonzero(net.links_per_snapshot)), min_length)
    return notes


def cannot_tell(memory: Memory) -> bool:
    """Whether no memory is shown, and yet one that doubles or halves the odds is not ruled out."""
    plain, strict = (max(-each.low, each.high) for each in (memory, memory.strict))
    looks_like_memory = memory.low > 0 or memory.high < 0
    reach = strict if looks_like_memory else min(plain, strict)
    return memory.level == "none" and bool(reach > VAGUE)


def is_inflated(memory: Memory) -> bool:
    """Whether the strict estimate is clearly the lower: the two intervals do not even touch."""
    return memory.low > max(memory.strict.high, 0)


def _on_memory(memory: Memory) -> list[str]:
    if cannot_tell(memory):
        return [
            "The data cannot tell whether there is memory: too few links come and go. More "
            "snapshots would help, or another window if nearly all pairs or hardly any are linked."
        ]
    if memory.level == "none" and memory.low > 0:
        left = "too weak a sign" if memory.strict.low > 0 else "no sign"
        return [
            f"Links come in runs, but the strict check leaves {left} that one link leads to the "
            "next. Drifting friendships or absences would give the same runs."
        ]
    if is_inflated(memory):
        return [
            "The strict estimate is lower, so part of this memory is slower change, such as "
            "drifting friendships or absences. Even the strict factor can reach 1.5 from those "
            "alone, if the drift is fast or the network is sparse."
        ]
    return []


def _on_circumstances(check: Check) -> list[str]:
    causes = []
    if check.n_passing_through:
        causes.append(f"nodes that join late or leave early ({check.n_passing_through:,})")
    if check.own_rhythms:
        causes.append("nodes or groups with busy and quiet times of their own")
    if check.period:
        causes.append(f"pairs with a timetable that repeats after about {check.period} snapshots")
    if not causes:
        return []
    return [f"Only the strict estimate allows for these, which the data has: {'; '.join(causes)}."]


def _on_nodes(memory: Memory, check: Check, seem_to_differ: bool) -> list[str]:
    if memory.level == "none":
        return []
    if memory.level == "node":
        mixed = "A node's own estimate includes its absences and drift, so compare nodes with care."
        return [] if check.is_clean(memory.log_y) else [mixed]
    if seem_to_differ:
        return [
            "Some nodes' links come in longer runs than others', but the strict check does not "
            "confirm it. The data cannot tell whether that is their memory or their absences."
        ]
    nodes = memory.nodes.dropna()
    if not ((nodes["high"] - nodes["low"]) / 2 < VAGUE).sum() > len(nodes) / 2:
        return ["Most nodes have too few links to tell whether their memory differs from others'."]
    return []


def _on_breaks(memory: Memory, n_busy: int, min_length: int) -> list[str]:
    if n_busy < 2 * min_length:
        return [
            f"No breaks were sought: that takes {2 * min_length} snapshots with links, and there "
            f"are {n_busy}."
        ]
    if len(memory.breaks) > 1 or (memory.breaks and is_inflated(memory)):
        return ["A network that changes gradually is also cut into regimes, so go by the sizes."]
    return []
