"""Beyond the paper: synthetic networks, and ways to read the studies in ``data/recorded``."""
