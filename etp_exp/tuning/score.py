"""How well one setting did on the training runs."""

import math
from collections.abc import Iterable
from statistics import fmean, geometric_mean
from typing import NamedTuple

from etp_exp.records import Record


class TrialScore(NamedTuple):
    """Less is better, and each field only breaks the ties of those before it."""

    failed: int
    infeasible: int
    unplaced: int
    cost: float  # of the feasible runs: the geometric mean of cost + 1, less 1
    effort: float  # the mean seconds, or iterations if those are the budget

    @classmethod
    def of(cls, records: Iterable[Record], runs: int) -> "TrialScore":
        """Of `runs` runs, those without a record count as failed."""
        ended = [(record, record.outcome) for record in records if record.outcome]
        costs = [
            0 if record.instance.goal == "feasibility" else outcome.cost
            for record, outcome in ended
            if outcome.feasible
        ]
        efforts = [o.iterations if r.budget.iterations else o.seconds for r, o in ended]
        return cls(
            failed=runs - len(ended),
            infeasible=len(ended) - len(costs),
            unplaced=sum(outcome.unplaced for _, outcome in ended),
            cost=round(geometric_mean(c + 1 for c in costs) - 1, 6) if costs else math.inf,
            effort=fmean(efforts) if efforts else math.inf,
        )

    def __str__(self) -> str:
        parts = [f"{count} {name}" for name, count in list(self._asdict().items())[:3] if count]
        return ", ".join(parts + [f"cost {self.cost:.6g}"] * (self.cost < math.inf))
