"""Step 2. Find the table in a text: its delimiter, its header, and where its rows begin."""
