from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class FrontLoad(PeriodTerm):
    """Each of the largest exams in one of the last periods."""

    name: str = "front_load"
    largest: int  # exams; of two of one size, the first counts as the larger
    last: int  # periods

    def cost(self, problem: ProblemData, event: Ints, period: Ints) -> ArrayLike:
        rank = np.argsort(np.argsort(-problem.events.size, kind="stable"))
        return (rank[event] < self.largest) & (period >= len(problem.periods) - self.last)
