"""How well one setting did on some runs."""

import math
from collections.abc import Iterable
from statistics import fmean, geometric_mean
from typing import NamedTuple

from etp_exp.base import FAILED, JointRank, Rank, joint_rank
from etp_exp.records import Record


class TrialScore(NamedTuple):
    """Less is better: by the one ranking of runs, and among equals by the effort.

    Attributes:
        rank: Its cost is the geometric mean of cost + 1, less 1, so that an instance with high
            costs weighs no more than another.
        effort: The mean seconds, or iterations if those are the budget.
        failed: How many runs failed. This and the rest are for people to read.
        infeasible: How many ended infeasible.
        unplaced: Their unplaced events.
        infeasibility: Their unplaced events plus their hard violations.
    """

    rank: JointRank
    effort: float
    failed: int
    infeasible: int
    unplaced: int
    infeasibility: int

    @classmethod
    def of(cls, records: Iterable[Record], runs: int) -> "TrialScore":
        """Of `runs` runs, those without a record count as failed."""
        ended = [(record, record.outcome) for record in records if record.outcome]
        ranks = [_rank(record) for record, _ in ended] + [FAILED] * (runs - len(ended))
        two_level = all(record.instance.two_level for record, _ in ended)
        efforts = [o.iterations if r.budget.iterations else o.seconds for r, o in ended]
        return cls(
            rank=joint_rank(ranks, two_level, _average),
            effort=fmean(efforts) if efforts else math.inf,
            failed=runs - len(ended),
            infeasible=sum(not outcome.feasible for _, outcome in ended),
            unplaced=sum(outcome.unplaced for _, outcome in ended),
            infeasibility=sum(outcome.infeasibility for _, outcome in ended),
        )

    @property
    def cost(self) -> float:
        """The average cost, or infinity if no run has one that counts."""
        return self.rank.cost if self.rank.without_cost < 1 else math.inf

    def __str__(self) -> str:
        parts = []
        if self.failed:
            parts.append(f"{self.failed} failed")
        if self.infeasible:
            parts.append(f"{self.infeasible} infeasible by {self.infeasibility} in all")
        if self.cost < math.inf:
            parts.append(f"cost {self.cost:.6g}")
        return ", ".join(parts)


def _rank(record: Record) -> Rank:
    """Where any feasible timetable will do, its cost does not count."""
    return record.rank._replace(cost=0) if record.instance.goal == "feasibility" else record.rank


def _average(costs: list[float]) -> float:
    return round(geometric_mean(cost + 1 for cost in costs) - 1, 6)
