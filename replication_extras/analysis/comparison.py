"""Why the paper's method and the verdict differ, where they do."""

from __future__ import annotations

import numpy as np

from replication.models import MODELS
from replication_extras.analysis.paper_method import Analysis
from replication_extras.analysis.verdict import Verdict

BUSIER = 1.25  # a ratio of links that counts as a change in how busy everyone is
NEAR = 2  # snapshots between two breaks that count as the same
LEFT = {
    "excess": "an excess is left, but it is not shown to be the one-step memory of that model",
    "none": "no excess is left",
    "cannot tell": "the data cannot tell whether any is left",
}


def differences(verdict: Verdict, analysis: Analysis) -> list[str]:
    """A sentence on memory and one on breaks, for whichever they disagree on."""
    return list(filter(None, [_on_memory(verdict, analysis), _on_breaks(verdict, analysis)]))


def _on_memory(verdict: Verdict, analysis: Analysis) -> str | None:
    memory, model = verdict.memory, analysis.found.model
    theirs = MODELS[model].memory
    if theirs == memory.level == "none" and memory.outcome == "excess":
        return (
            f"Its best model, {model}, has no memory. All six look back one step at most, and none "
            "has both friendships and memory, so they can miss the excess that the verdict finds."
        )
    if theirs == memory.level:
        return None
    if model == "H1nm":
        return (
            "Its best model, H1nm, has friendships and no memory. None of the six has both, so "
            "where friendships matter more, it misses the memory that the verdict finds."
        )
    if theirs == "none":
        return (
            f"Its best model, {model}, has no memory. It must pay for memory again in every "
            "segment, while the verdict pools the evidence of the whole series."
        )
    if memory.level == "none":
        left = LEFT[memory.outcome]
        return (
            f"{model} counts friendships, rhythm and absences as memory. Once they are allowed "
            f"for, {left}."
        )
    if theirs == "global":
        return (
            "H3 won because a memory for each node in each segment was not worth its price. The "
            "verdict asks only whether nodes differ at all, with friendships held fixed."
        )
    return (
        f"{model} gives each {theirs} its own memory, which also soaks up friendships. The verdict "
        "holds those fixed, and tests for differences between nodes only."
    )


def _on_breaks(verdict: Verdict, analysis: Analysis) -> str | None:
    ours, theirs = verdict.memory.breaks, analysis.found.breaks
    extra = analysis.breaks[[not _near(t, ours) for t in theirs]] if theirs else analysis.breaks
    if len(extra):
        links = extra[["mean_links_before", "mean_links_after"]].to_numpy()
        rhythm = int((links.max(axis=1) > BUSIER * links.min(axis=1)).sum())
        cause = (
            f"At {rhythm} of those, one side has over a quarter more links than the other. The "
            if rhythm
            else "The "
        )
        return (
            f"The verdict does not share {len(extra)} of its {len(theirs)} breaks. {cause}verdict "
            "dates only sudden changes in who meets whom, and none in how busy everyone is."
        )
    if missed := sum(not _near(t, theirs) for t in ours):
        return (
            f"It has no break at {missed} of the changes above. Each of its breaks must pay for a "
            f"whole new set of {analysis.found.model}'s parameters."
        )
    return None


def _near(position: int, others: list[int]) -> bool:
    return bool((np.abs(np.array(others) - position) <= NEAR).any())
