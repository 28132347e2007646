from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.shapes import DayTerm, Load


@dataclass(frozen=True, eq=False, kw_only=True)
class IsolatedLectures(DayTerm):
    """Each lecture of a curriculum with no other just before or after it that day."""

    name: str = "isolated_lectures"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        free = np.pad(load == 0, ((0, 0), (1, 1)), constant_values=True)
        return (load * (free[:, :-2] & free[:, 2:])).sum(axis=1)
