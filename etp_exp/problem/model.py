"""V, D and G of the stemmed form <V, D, G, f> (Mauritsius et al. 2021, 4.3.4).

The terms of the objective f are defined on these, and `problem.py` joins the two.
Events, periods, rooms and groups are numbered from 0. Their names are for messages and output.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from etp_exp.problem.wording import listing

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Goal = Literal["cost", "feasibility", "periods"]
"""What a run is after: the least soft cost, any feasible timetable, or the fewest periods."""

Formulation = Literal["UD1", "UD2", "UD3", "UD4", "UD5"]
"""A set of weights for curriculum-based timetabling. UD2 is that of ITC-2007."""


@dataclass(frozen=True, eq=False)
class Events:
    """V: what is to be scheduled. Events of one name are alike: the meetings of a week."""

    names: tuple[str, ...]
    size: Ints  # students, and so seats needed
    length: Ints  # consecutive periods, all in one day and one room
    exclusive: Bools  # needs its room to itself: every course event, and a few exams

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def first_meeting(self) -> Ints:
        """[event]: the first event of its name."""
        first: dict[str, int] = {}
        return np.array([first.setdefault(name, e) for e, name in enumerate(self.names)], np.int64)

    @cached_property
    def meetings(self) -> Ints:
        """[event]: how many events have its name."""
        return np.bincount(self.first_meeting)[self.first_meeting]


@dataclass(frozen=True, eq=False)
class Periods:
    """The periods in order of time. Those of one day are consecutive."""

    names: tuple[str, ...]
    day: Ints  # 0 for the first day, rising by one with each new day
    day_names: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.names)

    def label(self, period: int | np.integer) -> str:
        """A period's name within its day: "9:00" for "Mon 9:00", and "3" for "3 of day 0"."""
        day = self.day_names[self.day[period]]
        return self.names[period].removeprefix(f"{day} ").removesuffix(f" of {day}")

    @cached_property
    def days(self) -> list[slice]:
        """The periods of each day."""
        starts = np.searchsorted(self.day, np.arange(len(self.day_names) + 1))
        return [slice(*bounds) for bounds in pairwise(starts.tolist())]

    def stretches(self, free: Bools) -> Ints:
        """[row, period]: the number of consecutive free periods from this one, within its day."""
        stretch = free.astype(np.int64)
        for period in np.flatnonzero(np.diff(self.day) == 0)[::-1]:
            stretch[:, period] *= 1 + stretch[:, period + 1]
        return stretch


@dataclass(frozen=True, eq=False)
class Rooms:
    """The rooms. A problem without any has no room constraints."""

    names: tuple[str, ...]
    capacity: Ints
    open: Bools  # [room, period]
    features: int | None = None  # how many kinds there are, in a format that has them

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True, eq=False)
class Domains:
    """D: the static hard constraints. An event's resources are its periods × its rooms.

    An event in `pairs` has only some of those. It is None unless the user has set domains.
    """

    periods: Bools  # [event, period]: it may start there, its whole length considered
    rooms: Bools  # [event, room]: it has the features and, unless capacity is soft, the seats
    roomless: Bools | None = None  # [event]: it takes no room, and so none suits it
    named_rooms: Bools | None = None  # [event, room]; for messages, as `rooms` includes it
    pairs: Mapping[int, Bools] | None = None  # by event: [period, room], where it may start


@dataclass(frozen=True, eq=False)
class Participants:
    """Everyone who attends: students, whole classes, curricula and lecturers."""

    names: tuple[str, ...]
    roles: tuple[str, ...]  # "student", "class", "curriculum" or "lecturer"
    students: Ints  # a class's unnamed members; 0 for a lecturer; 1 for a student or a curriculum
    attendance: csr_array  # [participant, event], entries of 1
    available: Bools | None = None  # [participant, period]; for messages, as the domains include it
    part_of: Ints | None = None  # a subgroup's parent, or -1; `attendance` includes the parent's

    def label(self, participant: int | np.integer) -> str:
        return f"{self.roles[participant]} {self.names[participant]}"

    def of_role(self, role: str) -> Ints:
        return np.flatnonzero([each == role for each in self.roles])

    def by_event(self, role: str) -> list[list[str]]:
        """For each event, the names of those in this role who attend it, as `outermost`."""
        chosen = self.of_role(role)
        rows = self.attendance[chosen].T.tolil().rows
        return [[self.names[p] for p in self.outermost(chosen[row].tolist())] for row in rows]

    def outermost(self, participants: list[int]) -> list[int]:
        """These participants, without the subgroups whose parent is among them."""
        if self.part_of is None:
            return participants
        among = set(participants)
        return [p for p in participants if self.part_of[p] not in among]


@dataclass(frozen=True, eq=False)
class Groups:
    """Participants who attend the same events, merged into one (the paper's GOSP)."""

    attendance: csr_array  # [group, event], entries of 1
    students: Ints  # the group's weight in the soft cost
    of_participant: Ints

    def __len__(self) -> int:
        return len(self.students)


class Relation(StrEnum):
    """A hard constraint on a pair of events (a, b)."""

    DIFFERENT_PERIOD = "different_period"  # they do not overlap
    DIFFERENT_DAY = "different_day"
    SAME_PERIOD = "same_period"  # they start together
    BEFORE = "before"  # a ends before b starts
    SAME_ROOM = "same_room"
    DIFFERENT_ROOM = "different_room"
    SAME_DAY = "same_day"
    STRAIGHT_AFTER = "straight_after"  # a starts as b ends, on the same day


@dataclass(frozen=True, eq=False)
class Graph:
    """G: the dynamic hard constraints."""

    shared: csr_array  # [event, event]: students in common; symmetric, no diagonal
    conflicts: csr_array  # [event, event]: a participant in common, or a relation forbids overlap
    relations: Mapping[Relation, Ints]  # every kind, as distinct rows (a, b); a < b if symmetric


@dataclass(frozen=True, eq=False)
class Courses:
    """In curriculum-based timetabling, the events are the interchangeable lectures of courses."""

    names: tuple[str, ...]
    lectures: Ints  # how many each course must have
    of_event: Ints

    @property
    def members(self) -> csr_array:
        """[course, event], entries of 1."""
        events = np.arange(len(self.of_event))
        shape = len(self.names), len(events)
        return csr_array((np.ones_like(events), (self.of_event, events)), shape=shape)


@dataclass(frozen=True, eq=False, repr=False)
class ProblemData:
    """All of a `Problem` but its objective. This is what a cost term or a hard constraint reads."""

    name: str
    format: str  # the module under formats/ that reads it, and writes its timetables
    events: Events
    periods: Periods
    rooms: Rooms
    domains: Domains
    participants: Participants
    groups: Groups
    graph: Graph
    goal: Goal = "cost"
    stemming_seconds: float = 0.0  # reading included
    synthetic: bool = False  # the instance says that it is generated
    source: Path | None = None  # the file or folder that it was read from
    family: Literal["course", "exam"] = "course"
    courses: Courses | None = None
    formulation: Formulation | None = None  # for curricula

    @property
    def needs_room(self) -> Bools:
        """For each event, whether a timetable must give it a room."""
        needs = np.full(len(self.events), len(self.rooms) > 0)
        return needs if self.domains.roomless is None else needs & ~self.domains.roomless

    def label(self, *events: int | np.integer) -> str:
        """Name events for a message: "event 7", "exams 3, 4 and 9", or "2 meetings of Art"."""
        noun = "event" if self.family == "course" else "exam"
        names = [self.events.names[event] for event in events]
        if self.courses:
            return listing("lecture", names)
        if all(self.events.meetings[event] == 1 for event in events):
            return listing(noun, names)
        counts = Counter(names)
        if len(counts) == 1:
            meetings = f"{len(names)} meetings" if len(names) > 1 else "a meeting"
            return f"{meetings} of {names[0]}"
        return listing(
            noun, [f"{name} ({n} meetings)" if n > 1 else name for name, n in counts.items()]
        )
