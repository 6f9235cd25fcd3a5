"""Step 5. Number the nodes, set aside rows that are not contacts, and build the network."""

from replication_extras.readers.step5_build.invalid_rows import with_times, without_weight
from replication_extras.readers.step5_build.labels import (
    doubt_lookalikes,
    in_order,
    number_nodes,
    tidy,
)
from replication_extras.readers.step5_build.links import build_network

__all__ = [
    "build_network",
    "doubt_lookalikes",
    "in_order",
    "number_nodes",
    "tidy",
    "with_times",
    "without_weight",
]
