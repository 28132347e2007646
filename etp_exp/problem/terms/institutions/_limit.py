"""What the limits on a lecturer's or a class's week have in common."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from etp_exp.problem.model import Bools, Ints, Periods, ProblemData
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes import Charge, DayTerm, Term
from etp_exp.problem.wording import listing


@dataclass(frozen=True, eq=False, kw_only=True)
class Limit(Term):
    """One rule with one value, for some participants. A class counts once, whatever its size."""

    value: int
    times: Ints  # [participant]: how many times each pays; 0 if the limit is not theirs

    @property
    def rule(self) -> str:
        """For messages: "periods per day 5"."""
        return f"{self.name.replace('_', ' ')} {self.value}"


@dataclass(frozen=True, eq=False, kw_only=True)
class DayLimit(Limit, DayTerm):
    """A limit on each day."""

    def counts(self, problem: ProblemData) -> Ints:
        return self.times


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadLimit(DayLimit):
    """A limit on each day that one more event can only break further, so that it may be hard."""

    @abstractmethod
    def most(self, usable: Bools, periods: slice) -> int:
        """How many of a day's `usable` periods can be busy within the limit."""

    @abstractmethod
    def fault(self, busy: Bools, labels: list[str], periods: slice) -> str:
        """What a day that breaks the limit has, as in "6 busy periods"."""

    def violation(self, at: Placement, charge: Charge) -> str:
        problem, person, day = at.problem, charge.participant, charge.day
        assert person is not None and day is not None
        periods = problem.periods.days[day]
        busy = at.dense_load[problem.groups.of_participant[person], periods] > 0
        return (
            f"{problem.participants.label(person)} has "
            f"{self.fault(busy, _labels(problem.periods, periods), periods)} on "
            f"{problem.periods.day_names[day]}, against {named_limits([self])}: "
            f"{problem.label(*charge.events)}"
        )


def named_limits(limits: Iterable[Limit]) -> str:
    """As in "the limit 'periods per day 5'"."""
    return f"the {listing('limit', [repr(limit.rule) for limit in limits])}"


def runs(busy: Bools) -> list[tuple[int, int]]:
    """The start and the end of each unbroken run."""
    edges = np.flatnonzero(np.diff(busy, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _labels(periods: Periods, day: slice) -> list[str]:
    return [periods.label(period) for period in range(day.start, day.stop)]
