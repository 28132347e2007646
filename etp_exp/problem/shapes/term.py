"""What all cost terms have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from numbers import Real
from typing import ClassVar, Literal, NamedTuple, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.errors import InputError, unknown
from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.placement import Placement

LARGEST_WEIGHT = 1_000_000  # so that every cost fits in 64 bits

Who = Literal["students", "classes", "lecturers", "curricula"]
_ROLES = {"classes": "class", "lecturers": "lecturer", "curricula": "curriculum"}


class Charge(NamedTuple):
    """One place in a timetable where a term costs something."""

    amount: int  # weighted
    events: tuple[int, ...]  # those that cause it
    participant: int | None = None  # whose day it is, for a term that is about people's days
    day: int | None = None


class Charges(NamedTuple):
    total: int  # weighted
    cases: Iterator[Charge]  # their amounts add up to the total


@dataclass(frozen=True, eq=False, kw_only=True)
class Term(ABC):
    """A named, weighted part of an objective. The checker adds up the terms of one name.

    A `hard` term must come to 0. Placing one more event must never lower it, so that a part of a
    feasible timetable is valid too.
    """

    name: str
    weight: int = 1
    hard: bool = False

    shape: ClassVar[str] = "its own"  # in words, for `etp-exp list terms`
    # The fields whose first axis is the events, and those whose last axis is the rooms.
    by_event: ClassVar[tuple[str, ...]] = ()
    by_room: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip()):
            raise InputError(f"a term's name must be text, not {self.name!r}")
        if not is_whole(self.weight, LARGEST_WEIGHT):
            raise InputError(
                f"term {self.name}: the weight must be a whole number from 0 to "
                f"{LARGEST_WEIGHT:,}, not {self.weight!r}"
            )
        object.__setattr__(self, "weight", int(self.weight))

    @abstractmethod
    def charges(self, at: Placement) -> Charges:
        """What the placed events cost, by the term's definition."""

    def violation(self, at: Placement, charge: Charge) -> str:
        """The message for one of a hard term's charges."""
        person, people = charge.participant, at.problem.participants
        who = "" if person is None else f" for {people.label(person)}"
        return f"{self.name} is broken by {charge.amount}{who}: {at.problem.label(*charge.events)}"

    def fitted_to(self, problem: ProblemData) -> Self:
        """The term as it joins this problem. Raises `InputError` if it does not apply there."""
        return self

    def for_events(self, events: Ints) -> Self:
        """The term for a problem whose event i is `events[i]` of the original."""
        return replace(self, **{name: getattr(self, name)[events] for name in self.by_event})

    def for_rooms(self, rooms: Ints) -> Self:
        """The term for a problem whose room i is `rooms[i]` of the original."""
        return replace(self, **{name: getattr(self, name)[..., rooms] for name in self.by_room})

    def _weighted(self, costs: ArrayLike, *shape: int) -> Ints:
        return self.weight * np.broadcast_to(costs, shape).astype(np.int64, order="C")


@dataclass(frozen=True, eq=False, kw_only=True)
class ParticipantTerm(Term):
    """A term that each of some participants pays.

    With "students", a class pays once for each member, and a curriculum once.
    """

    who: Who = "students"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.who not in get_args(Who):
            raise InputError(f"term {self.name}: {unknown('who', self.who, get_args(Who))}")

    def counts(self, problem: ProblemData) -> Ints:
        """[participant]: how many times each pays."""
        people = problem.participants
        if self.who == "students":
            return people.students
        return np.bincount(people.of_role(_ROLES[self.who]), minlength=len(people.names))

    def group_counts(self, problem: ProblemData) -> Ints:
        """[group]: the same for the merged participants."""
        groups = problem.groups
        counts = np.bincount(groups.of_participant, self.counts(problem), len(groups))
        return counts.astype(np.int64)

    def fitted_to(self, problem: ProblemData) -> Self:
        if not self.counts(problem).any():
            raise InputError(f"term {self.name}: {problem.name} has no {self.who} to pay it")
        return self


def is_whole(value: object, most: int) -> bool:
    """Whether it is a whole number from 0 to `most`. True and 2.0 are."""
    return isinstance(value, Real | np.bool_) and bool(0 <= value <= most and value % 1 == 0)  # type: ignore[operator]


def charges_of(amounts: Ints, *events: Ints) -> Charges:
    """Charges whose i-th amount is caused by the i-th event of each array."""
    cases = (
        Charge(int(amounts[i]), tuple(int(each[i]) for each in events))
        for i in np.flatnonzero(amounts)
    )
    return Charges(int(amounts.sum()), cases)
