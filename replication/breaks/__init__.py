"""Structural breaks: where one set of parameters stops describing the network.

``search`` is the way in. It minimises the ``costs`` of segments by the paper's ``greedy`` search
or the ``optimal`` one, and returns a ``segmentation``. Chapter 6 of the book explains both.

``pruning`` lets both skip the fits that cannot win, and ``runs`` divides the work among workers.
"""

from replication.breaks.search import find_breaks
from replication.breaks.segmentation import Segmentation, fit_segments

__all__ = ["Segmentation", "find_breaks", "fit_segments"]
