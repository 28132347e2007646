from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Bools
from etp_exp.problem.shapes import Load
from etp_exp.problem.terms.institutions._limit import LoadLimit
from etp_exp.problem.wording import counted, listing


@dataclass(frozen=True, eq=False, kw_only=True)
class FreePeriods(LoadLimit):
    """Each free period too few among some periods of a day: a floating lunch.

    A day that has fewer of those periods than the value must keep free the ones that it has.
    """

    name: str = "free_periods"
    among: Bools  # [period]

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        busy = (load[:, self.among[periods]] > 0).sum(axis=1)
        return np.maximum(busy - self._spare(periods), 0)

    def most(self, usable: Bools, periods: slice) -> int:
        among = self.among[periods]
        return int(usable[~among].sum() + min(usable[among].sum(), self._spare(periods)))

    def fault(self, busy: Bools, labels: list[str], periods: slice) -> str:
        among = np.flatnonzero(self.among[periods])
        free = counted(int((~busy[among]).sum()), "free period")
        return f"{free} among {listing('period', [labels[period] for period in among])}"

    def _spare(self, periods: slice) -> int:
        """How many of the day's periods `among` may be busy."""
        return max(int(self.among[periods].sum()) - self.value, 0)
