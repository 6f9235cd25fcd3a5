"""Each table, figure and quantitative claim of the paper, with the rule that judges it."""

from replication_extras.paper.claims.judging import RULES, judge, run_controls, tally

__all__ = ["RULES", "judge", "run_controls", "tally"]
