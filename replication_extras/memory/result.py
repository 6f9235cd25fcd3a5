"""What a measurement of memory returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

ALPHA, Z_95 = 0.05, 1.959964
# Nodes can remember in opposite directions, with no memory on average. That is a second chance
# of a false alarm, so it takes stronger evidence.
ALPHA_NODES_ALONE = 0.001
EPSILON = 1e-6  # a variance or an information below this is rounding
# A normal prior with a standard deviation of 10 keeps every estimate finite, even if no link ever
# persists. It weighs as much as a hundredth of one link.
PRIOR = 0.01
DOUBLING = float(np.log(2))
MIN_OPEN_SHARE = 0.5  # of the links must be open, for the data to show that there is no excess
NODE_COLUMNS, CURVE_COLUMNS = ["log_y", "low", "high"], ["excess", "low", "high"]
Outcome = Literal["excess", "none", "cannot tell"]


class Estimate(NamedTuple):
    """An estimate of ln y, its 95% interval, and the p-value of ln y = 0."""

    log_y: float
    low: float
    high: float
    p_value: float


UNKNOWN = Estimate(np.nan, -np.inf, np.inf, 1.0)


@dataclass(frozen=True, eq=False, repr=False)
class Memory:
    """The result of :func:`replication.measure_memory`."""

    log_y: float
    """The plain estimate of ln y, which absences inflate. It may be NaN."""
    low: float
    """The lower end of the 95% interval of ``log_y``."""
    high: float
    """Its upper end."""
    p_value: float
    """Of "there is no one-step memory". It is that of ``believed``."""
    node_p_value: float
    """Of "all nodes have the same memory"."""
    nodes: pd.DataFrame
    """For each node, the ``log_y`` of its pairs, and the ``low`` and ``high`` of its interval."""
    strict: Estimate
    """``log_y``, ``low``, ``high`` and ``p_value`` from trades, in which absences cancel."""
    breaks: list[int]
    """The position of each new regime's first snapshot, in order of time."""
    sizes: list[float]
    """How much of who meets whom is replaced at each break, from 0 to 1."""
    times: pd.Index
    """The labels of all snapshots."""
    notes: list[str]
    """What should not be taken at face value, in sentences."""
    converged: bool
    """Whether every fit converged."""
    believed: Estimate = UNKNOWN
    """The best estimate of the one-step memory. Its interval excludes 0 if ``p_value`` < 0.05."""
    basis: str = "strict"
    """The name of that estimate, which is ``"plain"``, ``"strict"`` or ``"local"``."""
    absences: bool = False
    """Whether nodes come and go, in that a node's links start together and end together."""
    drifts: bool | None = None
    """Whether who meets whom changes gradually; ``None`` if changes were not sought."""
    outcome: Outcome = "cannot tell"
    """The verdict, which is ``"excess"``, ``"none"`` or ``"cannot tell"``."""
    excess: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The :func:`~replication.excess_persistence` on which it rests, within the regimes."""
    open_share: float = np.nan
    """The share of persisting links that do not simply follow from friendship and presence."""

    @property
    def level(self) -> Literal["none", "global", "node"]:
        """The one-step memory is ``"none"`` unless shown, ``"node"`` if nodes differ, or global."""
        if self.p_value < ALPHA:
            return "node" if self.node_p_value < ALPHA else "global"
        differs = self.node_p_value < ALPHA_NODES_ALONE and self.outcome == "excess"
        return "node" if differs else "none"

    @property
    def cannot_tell(self) -> bool:
        """Whether no one-step memory is shown, yet a factor of 2 or of 1/2 is not ruled out."""
        wide = max(-self.believed.low, self.believed.high) > DOUBLING
        return self.level == "none" and (wide or self.open_share <= MIN_OPEN_SHARE)

    @property
    def dates(self) -> pd.Index:
        """The time label of each break."""
        return self.times[self.breaks]

    def __repr__(self) -> str:
        summary = ", ".join(f"{name} {value}" for name, value in self._summary().items())
        return "\n".join([f"<Memory: {summary}>", *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        table = pd.Series(self._summary()).to_frame().to_html(header=False, border=0)
        return table + "".join(f"<p>Note: {escape(note)}</p>" for note in self.notes)

    def _summary(self) -> dict[str, str]:
        return {
            "outcome": self.outcome,
            "level": self.level,
            "believed ln y": "{:.2f} ({:.2f} to {:.2f})".format(*self.believed),
            "plain ln y": f"{self.log_y:.2f} ({self.low:.2f} to {self.high:.2f})",
            "strict ln y": "{:.2f} ({:.2f} to {:.2f})".format(*self.strict),
            "p": f"{self.p_value:.2g}",
            "p between nodes": f"{self.node_p_value:.2g}",
            "breaks": str(self.breaks) + (" and drift" if self.drifts else ""),
        }
