"""At most two things to know before believing a measurement, each with something to do."""

from __future__ import annotations

from replication_extras.memory.result import ALPHA_NODES_ALONE, MIN_OPEN_SHARE, Memory
from replication_extras.memory.rules import NEAR_LAGS


def notes(memory: Memory, min_length: int | None) -> list[str]:
    """The cautions, the gravest first. ``min_length`` is ``None`` if the breaks were given."""
    found = [] if memory.converged else ["A fit did not converge, so do not rely on these numbers."]
    if memory.outcome == "cannot tell":
        found.append(cannot_tell(memory))
    elif memory.level == "none" and memory.node_p_value < ALPHA_NODES_ALONE:
        found.append(
            "The outcome is an average, and nodes differ: some nodes' links may persist while "
            "others' alternate. Look at each node's estimate."
        )
    elif memory.outcome == "excess" and memory.absences:
        found.append(
            "One meeting that runs from a snapshot into the next also counts as persistence. Check "
            "that the window is longer than a meeting, and starts at a quiet time."
        )
    if min_length is not None and memory.drifts is None:
        found.append(
            f"No breaks were sought: that takes {2 * min_length} snapshots with links. Try a "
            "narrower window, or a lower min_length (--min-regime)."
        )
    return found[:2]


def cannot_tell(memory: Memory) -> str:
    """Why the data gives no answer."""
    if len(memory.excess) < NEAR_LAGS:
        reason = f"there are too few snapshots: ruling that out takes {NEAR_LAGS + 2} in a row"
    elif memory.open_share <= MIN_OPEN_SHARE:
        reason = (
            "who is around already settles most links. That happens when nodes have one partner at "
            "a time, or when the same pairs nearly always meet. Try another window"
        )
    else:
        reason = "there are too few links to rule that out. Try a longer series"
    return (
        "The data cannot tell whether links persist beyond friendship, rhythm and presence, "
        f"because {reason}. An answer would rest on {memory.open_share:.0%} of the links that "
        "persist."
    )
