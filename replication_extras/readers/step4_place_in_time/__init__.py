"""Step 4. Decide what the times mean, and which snapshots each contact belongs to."""
