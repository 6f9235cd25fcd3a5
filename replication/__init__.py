"""Temporal networks with node-specific memory."""

from replication.network import TemporalNetwork

__all__ = ["TemporalNetwork"]
