"""From counts to maximum-likelihood parameters.

``maximum`` picks the problem for a model: ``classes`` where nodes have parameters, ``large`` for
thousands of classes, or ``pairs`` for H1. Each takes its derivatives from ``moments``, and
``newton`` climbs from a first guess to its maximum. Chapters 3 and 4 derive the likelihood.

``entropy`` and ``witness`` put a ceiling on a maximum without climbing to it, which lets a search
skip most of its fits.
"""

from replication.solver.maximum import CONVERGED, MAX_H1_NODES, Solution, solve
from replication.solver.threads import one_thread
from replication.solver.witness import ceilings

__all__ = ["CONVERGED", "MAX_H1_NODES", "Solution", "ceilings", "one_thread", "solve"]
