"""Cost terms of your own, for `Problem.with_terms`. See docs/own-terms.md."""

from etp_exp.problem.terms.own_days import DayCost
from etp_exp.problem.terms.own_tables import PeriodCost, RoomCost

__all__ = ["DayCost", "PeriodCost", "RoomCost"]
