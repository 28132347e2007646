from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.shapes import DayTerm, Load


@dataclass(frozen=True, eq=False, kw_only=True)
class Windows(DayTerm):
    """Each free period between the first and the last busy one of a day."""

    name: str = "windows"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        busy = load > 0
        begun = np.logical_or.accumulate(busy, axis=1)
        unfinished = np.logical_or.accumulate(busy[:, ::-1], axis=1)[:, ::-1]
        return (begun & unfinished & ~busy).sum(axis=1)
