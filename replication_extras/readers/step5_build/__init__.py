"""Step 5. Number the nodes, set aside rows that are not contacts, and build the network."""
