from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.errors import InputError
from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import SpreadTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class RoomStability(SpreadTerm):
    """Each room after the first that a course uses."""

    name: str = "room_stability"
    over = "rooms"

    def fitted_to(self, problem: ProblemData) -> Self:
        if not problem.courses:
            raise InputError(f"term {self.name}: {problem.name} has no courses of several lectures")
        return self

    def sets(self, problem: ProblemData) -> csr_array:
        assert problem.courses
        return problem.courses.members

    def cost(self, which: Ints, distinct: Ints) -> ArrayLike:
        return np.maximum(distinct - 1, 0)
