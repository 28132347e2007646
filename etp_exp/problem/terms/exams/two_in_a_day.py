from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodPairTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoInADay(PeriodPairTerm):
    """Two exams of a student on one day, but not in adjacent periods."""

    name: str = "two_in_a_day"

    def cost(self, problem: ProblemData, first: Ints, second: Ints) -> ArrayLike:
        day = problem.periods.day
        return (day[first] == day[second]) & (abs(first - second) >= 2)
