"""At most two things to know before believing a measurement, each with something to do."""

from __future__ import annotations

from replication_extras.memory.result import Memory


def notes(memory: Memory, min_length: int | None) -> list[str]:
    """The cautions, the gravest first. ``min_length`` is ``None`` if the breaks were given."""
    found = [] if memory.converged else ["A fit did not converge, so do not rely on these numbers."]
    if memory.cannot_tell:
        found.append(f"The data cannot tell, because {_why_not(memory)}")
    elif memory.level != "none" and memory.absences:
        found.append(
            "One meeting that runs from a snapshot into the next also counts as memory. Check that "
            "the window is longer than a meeting, and starts at a quiet time."
        )
    if min_length is not None and memory.drifts is None:
        found.append(
            f"No breaks were sought: that takes {2 * min_length} snapshots with links. Try a "
            "narrower window, or a lower min_length (--min-regime)."
        )
    return found[:2]


def _why_not(memory: Memory) -> str:
    if len(memory.times) < 4:
        return f"{len(memory.times)} snapshots are too few. It takes 4, so try a narrower window."
    if memory.absences and memory.basis != "plain":
        reason = "nodes have busy and quiet spells, and too few trade partners to allow for that"
    elif memory.basis != "plain":
        reason = "the pattern may drift, and too few links start and end to allow for that"
    else:
        reason = "too few links start and end"
    return f"{reason}. Try another window, or a longer series."
