from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Bools
from etp_exp.problem.shapes import Load
from etp_exp.problem.terms.institutions._limit import LoadLimit
from etp_exp.problem.wording import counted


@dataclass(frozen=True, eq=False, kw_only=True)
class PeriodsPerDay(LoadLimit):
    """Each busy period of a day beyond the limit."""

    name: str = "periods_per_day"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        return np.maximum((load > 0).sum(axis=1) - self.value, 0)

    def most(self, usable: Bools, periods: slice) -> int:
        return min(int(usable.sum()), self.value)

    def fault(self, busy: Bools, labels: list[str], periods: slice) -> str:
        return counted(int(busy.sum()), "busy period")
