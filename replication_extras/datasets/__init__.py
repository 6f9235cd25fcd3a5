"""The data sets that the book analyses. The real ones are fetched on first use."""

from replication_extras.datasets.fetching import CorruptDataError, MissingDataError
from replication_extras.datasets.networks import _COPIES as _COPIES
from replication_extras.datasets.networks import reality_mining, stand_in, workplace

__all__ = ["CorruptDataError", "MissingDataError", "reality_mining", "stand_in", "workplace"]
