"""Step 4. Decide what the times mean, and which snapshots each contact belongs to."""

from replication_extras.readers.step4_place_in_time.timeline import (
    Timeline,
    numbered,
    place_in_time,
)

__all__ = ["Timeline", "numbered", "place_in_time"]
