from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodPairTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoInARow(PeriodPairTerm):
    """Two exams of a student in adjacent periods of one day."""

    name: str = "two_in_a_row"

    def cost(self, problem: ProblemData, first: Ints, second: Ints) -> ArrayLike:
        day = problem.periods.day
        return (day[first] == day[second]) & (abs(first - second) == 1)
