from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodPairTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class PeriodSpread(PeriodPairTerm):
    """Two exams of a student within a given number of periods, on any days."""

    name: str = "period_spread"
    within: int

    def cost(self, problem: ProblemData, first: Ints, second: Ints) -> ArrayLike:
        return (first != second) & (abs(first - second) <= self.within)
