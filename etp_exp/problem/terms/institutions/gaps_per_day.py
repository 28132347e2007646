from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.shapes import Load
from etp_exp.problem.terms.curricula.windows import Windows
from etp_exp.problem.terms.institutions._limit import DayLimit


@dataclass(frozen=True, eq=False, kw_only=True)
class GapsPerDay(DayLimit):
    """Each free period between a day's first and last busy one, beyond the limit.

    It cannot be hard, as one more event may fill a gap.
    """

    name: str = "gaps_per_day"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        return np.maximum(np.asarray(Windows().cost(load, periods)) - self.value, 0)
