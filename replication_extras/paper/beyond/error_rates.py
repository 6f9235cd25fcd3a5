"""The kinds of synthetic network that meet the assumptions of ``measure_memory``."""

ORDINARY = ("weeks", "groups", "ising")
