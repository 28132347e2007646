"""Terms that a pair of events pays, once for each participant who attends both."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, triu

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes.term import Charge, Charges, ParticipantTerm, Term, charges_of


class PeriodPairTerm(Term):
    """A cost for each student and two of their events, by the periods in which these start."""

    shape = "two events' periods"

    @abstractmethod
    def cost(self, problem: ProblemData, first: Ints, second: Ints) -> ArrayLike:
        """The unweighted cost of each two periods: the same both ways, and 0 if they are one."""

    def charges(self, at: Placement) -> Charges:
        first, second = np.nonzero(at.student_pairs)
        amounts = at.student_pairs[first, second] * self._between(at.problem, first, second)

        def cases() -> Iterator[Charge]:
            shared = triu(at.problem.graph.shared).tocoo()
            costs = self._between(at.problem, at.start[shared.row], at.start[shared.col])
            placed = at.placed[shared.row] & at.placed[shared.col]
            yield from charges_of(placed * shared.data * costs, shared.row, shared.col).cases

        return Charges(int(amounts.sum()), cases())

    def table(self, problem: ProblemData) -> Ints:
        """[period, period], for each student in common."""
        return self._between(problem, *np.indices((len(problem.periods),) * 2))

    def _between(self, problem: ProblemData, first: Ints, second: Ints) -> Ints:
        return self._weighted(self.cost(problem, first, second), *first.shape)


class RoomPairTerm(ParticipantTerm):
    """A cost for each participant who goes from one event straight to the next, by their rooms."""

    shape = "two consecutive events' rooms"

    @abstractmethod
    def cost(self, earlier: Ints, later: Ints) -> ArrayLike:
        """The unweighted cost of going from one room to the other. The two arrays broadcast."""

    def charges(self, at: Placement) -> Charges:
        attendance, day = at.problem.groups.attendance, at.problem.periods.day
        paying = csr_array(attendance.multiply(self.group_counts(at.problem)[:, None]))
        both = (attendance.T @ paying).tocoo()
        a, b = both.row, both.col
        adjacent = (at.end[a] == at.start[b]) & (day[at.start[a]] == day[at.start[b]])
        kept = adjacent & at.has_room[a] & at.has_room[b]
        a, b = a[kept], b[kept]
        costs = self._weighted(self.cost(at.room[a], at.room[b]), len(a))
        return charges_of(both.data[kept] * costs, a, b)

    def table(self, problem: ProblemData) -> Ints:
        """[earlier room, later room], for each participant in common."""
        shape = (len(problem.rooms),) * 2
        return self._weighted(self.cost(*np.indices(shape, sparse=True)), *shape)
