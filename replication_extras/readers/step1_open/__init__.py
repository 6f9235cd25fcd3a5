"""Step 1. Turn a file, whatever its packing and encoding, into UTF-8 text."""
