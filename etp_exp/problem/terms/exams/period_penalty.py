from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class PeriodPenalty(PeriodTerm):
    """A period's penalty, for each exam in it."""

    name: str = "period_penalty"
    penalty: Ints  # [period]

    def cost(self, problem: ProblemData, event: Ints, period: Ints) -> ArrayLike:
        return self.penalty[period]
