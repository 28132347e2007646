from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.shapes import DayTerm, Load


@dataclass(frozen=True, eq=False, kw_only=True)
class StudentLoad(DayTerm):
    """Each lecture too few or too many for the daily range, on a day with any."""

    name: str = "student_load"
    least: int
    most: int

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        lectures = load.sum(axis=1)
        too_few = (lectures > 0) & (lectures < self.least)
        return np.where(too_few, self.least - lectures, np.maximum(lectures - self.most, 0))
