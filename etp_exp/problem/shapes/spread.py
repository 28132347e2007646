"""Terms of the number of distinct days or rooms that a set of events uses."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes.term import Charge, Charges, Term
from etp_exp.problem.stemming import incidence


class SpreadTerm(Term):
    """A cost for each of some sets of events, by the distinct days or rooms of those placed."""

    shape = "the days or rooms of a set of events"
    over: ClassVar[Literal["days", "rooms"]]

    @abstractmethod
    def sets(self, problem: ProblemData) -> csr_array:
        """[set, event], with entries of 1."""

    @abstractmethod
    def cost(self, which: Ints, distinct: Ints) -> ArrayLike:
        """The unweighted cost of each set with so many days or rooms. The two arrays broadcast."""

    def owners(self) -> list[int] | None:
        """Each set's participant, if the sets are people's events."""
        return None

    def charges(self, at: Placement) -> Charges:
        problem, by_day = at.problem, self.over == "days"
        events = np.flatnonzero(at.placed if by_day else at.has_room)
        used = problem.periods.day[at.start[events]] if by_day else at.room[events]
        sets = self.sets(problem)
        uses = sets @ incidence(events, used, (len(problem.events), self._most(problem)))
        distinct = (uses > 0).sum(axis=1)
        amounts = self._weighted(self.cost(np.arange(len(distinct)), distinct), len(distinct))

        def cases() -> Iterator[Charge]:
            owners = self.owners()
            for i in np.flatnonzero(amounts):
                members = np.sort(sets[[i]].indices)
                placed = tuple(members[at.placed[members]].tolist())
                yield Charge(int(amounts[i]), placed, owners[i] if owners else None)

        return Charges(int(amounts.sum()), cases())

    def table(self, problem: ProblemData) -> Ints:
        """[set, distinct days or rooms], from none to all."""
        shape = self.sets(problem).shape[0], self._most(problem) + 1
        return self._weighted(self.cost(*np.indices(shape, sparse=True)), *shape)

    def _most(self, problem: ProblemData) -> int:
        return len(problem.periods.day_names if self.over == "days" else problem.rooms)
