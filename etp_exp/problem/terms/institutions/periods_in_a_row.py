from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Bools
from etp_exp.problem.shapes import Load
from etp_exp.problem.terms.institutions._limit import LoadLimit, runs
from etp_exp.problem.wording import counted, listed


@dataclass(frozen=True, eq=False, kw_only=True)
class PeriodsInARow(LoadLimit):
    """Each period of an unbroken run of busy ones beyond the limit."""

    name: str = "periods_in_a_row"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        run, total = np.zeros((2, len(load)), np.int64)
        for busy in load.T > 0:
            run = (run + 1) * busy
            total += run > self.value
        return total

    def most(self, usable: Bools, periods: slice) -> int:
        return sum(end - start - (end - start) // (self.value + 1) for start, end in runs(usable))

    def fault(self, busy: Bools, labels: list[str], periods: slice) -> str:
        return listed(
            f"{counted(end - start, 'period')} in a row from period {labels[start]}"
            for start, end in runs(busy)
            if end - start > self.value
        )
