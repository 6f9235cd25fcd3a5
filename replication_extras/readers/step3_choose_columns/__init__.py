"""Step 3. Decide which columns hold the nodes and the time: by option, by name, or by content."""
