from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes import Charge, SpreadTerm
from etp_exp.problem.terms.institutions._limit import Limit, named_limits
from etp_exp.problem.wording import counted, listed


@dataclass(frozen=True, eq=False, kw_only=True)
class DaysPerWeek(Limit, SpreadTerm):
    """Each day with an event beyond the limit."""

    name: str = "days_per_week"
    over = "days"

    def owners(self) -> list[int]:
        return np.flatnonzero(self.times).tolist()

    def sets(self, problem: ProblemData) -> csr_array:
        return problem.participants.attendance[np.flatnonzero(self.times)]

    def cost(self, which: Ints, distinct: Ints) -> ArrayLike:
        return self.times[self.times > 0][which] * np.maximum(distinct - self.value, 0)

    def violation(self, at: Placement, charge: Charge) -> str:
        assert charge.participant is not None
        periods, who = at.problem.periods, at.problem.participants.label(charge.participant)
        days = [periods.day_names[d] for d in np.unique(periods.day[at.start[list(charge.events)]])]
        used = f"{counted(len(days), 'day')} ({listed(days)})"
        return f"{who} has events on {used}, against {named_limits([self])}"
