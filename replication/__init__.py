"""The method of *Temporal networks with node-specific memory*: its models and its breaks.

This package holds the paper and nothing else. The book's page "Changing the project" gives the
order in which to read it.
"""

from typing import TYPE_CHECKING

from replication import _moved, diagnostics
from replication.breaks import Segmentation, find_breaks, fit_segments
from replication.chain import Chain
from replication.degrees import fit_degrees
from replication.ensemble import Ensemble
from replication.fitting import ConvergenceWarning, Fit, fit
from replication.intervals import confidence_intervals
from replication.network import TemporalNetwork
from replication.storage import load, save

# These names live in `replication_extras`. Editors and type checkers read the first branch. A
# running program takes the second, which loads each name when it is first used.
if TYPE_CHECKING:
    from replication_extras import datasets
    from replication_extras.events import EventScore, score_events
    from replication_extras.ladder import explain_persistence
    from replication_extras.memory import Memory, excess_persistence, measure_memory
    from replication_extras.prediction import log_loss
    from replication_extras.readers import ReadError, ReadWarning, read_contacts
else:
    __getattr__ = _moved.find

_moved.redirect_imports()

__all__ = [
    "Chain",
    "ConvergenceWarning",
    "Ensemble",
    "EventScore",
    "Fit",
    "Memory",
    "ReadError",
    "ReadWarning",
    "Segmentation",
    "TemporalNetwork",
    "confidence_intervals",
    "datasets",
    "diagnostics",
    "excess_persistence",
    "explain_persistence",
    "find_breaks",
    "fit",
    "fit_degrees",
    "fit_segments",
    "load",
    "log_loss",
    "measure_memory",
    "read_contacts",
    "save",
    "score_events",
]


def __dir__() -> list[str]:
    """What a notebook offers after ``rp.``, including the names that are not loaded yet."""
    return sorted({*globals(), *__all__})
