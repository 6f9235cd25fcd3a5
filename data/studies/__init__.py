"""The scripts that regenerate ``data/recorded``. They are not installed: see ``make record``."""
