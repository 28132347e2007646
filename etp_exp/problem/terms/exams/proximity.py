from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodPairTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class Proximity(PeriodPairTerm):
    """16, 8, 4, 2 or 1 for two exams of a student that are 1 to 5 periods apart."""

    name: str = "proximity"

    def cost(self, problem: ProblemData, first: Ints, second: Ints) -> ArrayLike:
        return np.take([0, 16, 8, 4, 2, 1, 0], abs(first - second), mode="clip")
