from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import SpreadTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class MinWorkingDays(SpreadTerm):
    """Each day by which a course's days with a lecture fall short of its minimum."""

    name: str = "min_working_days"
    least: Ints  # [course]
    over = "days"

    def sets(self, problem: ProblemData) -> csr_array:
        assert problem.courses
        return problem.courses.members

    def cost(self, which: Ints, distinct: Ints) -> ArrayLike:
        return np.maximum(self.least[which] - distinct, 0)
