"""Terms that are a function of one participant's busy periods in one day."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes.term import Charge, Charges, ParticipantTerm

LONGEST_TABULATED_DAY = 20  # periods: a day's table has 2^n entries

Load = NDArray[np.int16]


class DayTerm(ParticipantTerm):
    """A cost for each participant and day."""

    shape = "a participant's day"
    of_starts: ClassVar[bool] = False  # an event counts only in the period in which it starts

    @abstractmethod
    def cost(self, load: Load, periods: slice) -> ArrayLike:
        """The unweighted cost of each row of `load`, on the day that has these periods.

        A row has one participant's number of events in each period: 0 or 1, unless they clash.
        """

    def charges(self, at: Placement) -> Charges:
        load = at.dense_starts if self.of_starts else at.dense_load
        days = at.problem.periods.days
        costs = np.array([self._weighted(self.cost(load[:, d], d), len(load)) for d in days])
        total = costs.sum(axis=0) @ self.group_counts(at.problem)
        return Charges(int(total), self._cases(at, load, costs))

    def table(self, problem: ProblemData, day: int) -> Ints:
        """[mask]: the cost of the day whose i-th period is busy if bit i is set."""
        periods = problem.periods.days[day]
        load = day_patterns(periods.stop - periods.start)
        return self._weighted(self.cost(load, periods), len(load))

    def _cases(self, at: Placement, load: Load, costs: Ints) -> Iterator[Charge]:
        groups, counts = at.problem.groups, self.counts(at.problem)
        days, first = at.problem.periods.days, groups.attendance.indptr
        for person, day in np.argwhere(costs.T[groups.of_participant] * counts[:, None]):
            group = groups.of_participant[person]
            events = np.sort(groups.attendance.indices[first[group] : first[group + 1]])
            events = self._causes(at, events, load[group, days[day]], days[day])
            amount = counts[person] * costs[day, group]
            yield Charge(int(amount), tuple(events.tolist()), int(person), int(day))

    def _causes(self, at: Placement, events: Ints, load: Load, day: slice) -> Ints:
        """The day's events without which it would cost less; or else all of them."""
        events = events[(day.start <= at.start[events]) & (at.start[events] < day.stop)]
        start, period = at.start[events, None], np.arange(day.start, day.stop)
        own = (start <= period) & (period < (start + 1 if self.of_starts else at.end[events, None]))
        costs = np.asarray(self.cost(np.vstack([load, load - own]), day))
        lower = costs[1:] < costs[0]
        return events[lower] if lower.any() else events


def day_patterns(periods: int) -> Load:
    """[mask, period]: the bits of every mask of so many periods."""
    masks = np.arange(2**periods, dtype="<u4").view(np.uint8).reshape(-1, 4)
    return np.unpackbits(masks, axis=1, count=periods, bitorder="little").astype(np.int16)
