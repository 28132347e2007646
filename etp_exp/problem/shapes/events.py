"""Terms that each event pays alone, by its period or by its room."""

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes.term import Charges, Term, charges_of


class PeriodTerm(Term):
    """A cost for each event, by the period in which it starts."""

    shape = "event × period"

    @abstractmethod
    def cost(self, problem: ProblemData, event: Ints, period: Ints) -> ArrayLike:
        """The unweighted cost of each event in its period. The two arrays broadcast."""

    def charges(self, at: Placement) -> Charges:
        events = np.flatnonzero(at.placed)
        costs = self.cost(at.problem, events, at.start[events])
        return charges_of(self._weighted(costs, len(events)), events)

    def table(self, problem: ProblemData) -> Ints:
        """[event, period]"""
        shape = len(problem.events), len(problem.periods)
        return self._weighted(self.cost(problem, *np.indices(shape, sparse=True)), *shape)


class RoomTerm(Term):
    """A cost for each event, by its room."""

    shape = "event × room"

    @abstractmethod
    def cost(self, problem: ProblemData, event: Ints, room: Ints) -> ArrayLike:
        """The unweighted cost of each event in its room. The two arrays broadcast."""

    def charges(self, at: Placement) -> Charges:
        events = np.flatnonzero(at.has_room)
        costs = self.cost(at.problem, events, at.room[events])
        return charges_of(self._weighted(costs, len(events)), events)

    def table(self, problem: ProblemData) -> Ints:
        """[event, room]"""
        shape = len(problem.events), len(problem.rooms)
        return self._weighted(self.cost(problem, *np.indices(shape, sparse=True)), *shape)
