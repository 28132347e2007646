from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes import Charge, Charges, PeriodTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class Preferences(PeriodTerm):
    """Each busy period that a lecturer, a class or an event would rather avoid, by its weight.

    Where nobody has two events at once, that is a cost for each event by its period.
    """

    name: str = "preferences"
    price: Ints  # [wish, period]
    people: csr_array  # [participant, wish], entries of 1
    events: csr_array  # [event, wish], entries of 1
    by_event = ("events",)

    def cost(self, problem: ProblemData, event: Ints, period: Ints) -> ArrayLike:
        wishes = self.events + problem.participants.attendance.T @ self.people
        before = np.pad(wishes @ self.price.cumsum(axis=1), ((0, 0), (1, 0)))
        end = np.minimum(period + problem.events.length[event], len(problem.periods))
        return before[event, end] - before[event, period]

    def charges(self, at: Placement) -> Charges:
        problem, (events, periods) = at.problem, at.covered
        own = np.zeros(len(problem.events), np.int64)
        np.add.at(own, events, self.weight * (self.events @ self.price)[events, periods])
        named = np.flatnonzero(self.people.sum(axis=1))
        busy = at.dense_load[problem.groups.of_participant[named]] > 0
        due = self.weight * (self.people[named] @ self.price) * busy  # [named, period]

        def cases() -> Iterator[Charge]:
            yield from (Charge(int(own[event]), (int(event),)) for event in np.flatnonzero(own))
            for i in np.flatnonzero(due.any(axis=1)):
                unpaid = due[i].copy()
                for event in np.sort(problem.participants.attendance[named[[i]]].indices).tolist():
                    covered = unpaid[at.start[event] : at.end[event]]
                    if covered.any():
                        yield Charge(int(covered.sum()), (event,), int(named[i]))
                        covered[:] = 0

        return Charges(int(own.sum() + due.sum()), cases())
