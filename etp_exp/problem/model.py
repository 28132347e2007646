"""The stemmed form <V, D, G, f> that every reader returns (Mauritsius et al. 2021, 4.3.4).

Events, periods, rooms and groups are numbered from 0. Their names are for messages and output.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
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


@dataclass(frozen=True, eq=False)
class Events:
    """V: what is to be scheduled."""

    names: tuple[str, ...]
    size: Ints  # students, and so seats needed
    length: Ints  # consecutive periods, all in one day and one room
    exclusive: Bools  # needs its room to itself: every course event, and a few exams

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True, eq=False)
class Periods:
    """The periods in order of time. Those of one day are consecutive."""

    names: tuple[str, ...]
    day: Ints  # 0 for the first day, rising by one with each new day
    day_names: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.names)

    def label(self, period: int | np.integer) -> str:
        """A period's name within its day: "9:00" for "Mon 9:00"."""
        return self.names[period].removeprefix(f"{self.day_names[self.day[period]]} ")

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

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True, eq=False)
class Domains:
    """D: the static hard constraints. An event's resources are its periods × its rooms."""

    periods: Bools  # [event, period]: it may start there, its whole length considered
    rooms: Bools  # [event, room]: the room is large enough and has the features


@dataclass(frozen=True, eq=False)
class Participants:
    """Everyone who attends: students, whole classes and lecturers."""

    names: tuple[str, ...]
    roles: tuple[str, ...]  # "student", "class" or "lecturer"
    students: Ints  # 1 for a student, 0 for a lecturer, and a class's members who are not named
    attendance: csr_array  # [participant, event], entries of 1
    available: Bools | None = None  # [participant, period]; for messages, as the domains include it

    def label(self, participant: int | np.integer) -> str:
        return f"{self.roles[participant]} {self.names[participant]}"

    def of_role(self, role: str) -> Ints:
        return np.flatnonzero([each == role for each in self.roles])

    def by_event(self, role: str) -> list[list[str]]:
        """For each event, the names of those in this role who attend it."""
        chosen = self.of_role(role)
        rows = self.attendance[chosen].T.tolil().rows
        return [[self.names[chosen[i]] for i in row] for row in rows]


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


@dataclass(frozen=True, eq=False)
class Graph:
    """G: the dynamic hard constraints."""

    shared: csr_array  # [event, event]: students in common; symmetric, no diagonal
    conflicts: csr_array  # [event, event]: a participant in common, or a relation forbids overlap
    relations: Mapping[Relation, Ints]  # every kind, as distinct rows (a, b); a < b if symmetric


@dataclass(frozen=True)
class CourseObjective:
    """f for courses: the weights of three costs, each per student and day."""

    end_of_day: int = 1  # busy in the day's last period
    three_in_row: int = 1  # per window of three consecutive busy periods
    single: int = 1  # exactly one event on the day, however long


@dataclass(frozen=True, eq=False)
class ExamObjective:
    """f for exams, as named tables. Carter's has the one pair term "proximity"."""

    pair_terms: Mapping[str, Ints]  # [period, period] per shared student; symmetric, zero diagonal
    period_terms: Mapping[str, Ints]  # [event, period]
    room_penalty: Ints  # [room], per exam in it
    minutes: Ints  # [event]
    mixed_durations: int  # per distinct duration after the first, in each room and period


@dataclass(frozen=True, eq=False)
class Problem:
    """A timetabling problem. With the goal "periods", the cost is the number of periods used."""

    name: str
    format: str  # only for writing timetables back: "tim", "carter", "exam" or "college"
    events: Events
    periods: Periods
    rooms: Rooms
    domains: Domains
    participants: Participants
    groups: Groups
    graph: Graph
    objective: CourseObjective | ExamObjective
    goal: Goal = "cost"
    stemming_seconds: float = 0.0  # reading included
    synthetic: bool = False  # the instance says that it is generated
    source: Path | None = None  # the file or folder that it was read from

    @property
    def family(self) -> Literal["course", "exam"]:
        return "course" if isinstance(self.objective, CourseObjective) else "exam"

    def label(self, *events: int | np.integer) -> str:
        """Name events for a message: "event 7", or "exams 3, 4 and 9"."""
        noun = "event" if self.family == "course" else "exam"
        return listing(noun, [self.events.names[event] for event in events])

    def __repr__(self) -> str:
        sizes = f"{len(self.events)} events, {len(self.periods)} periods, {len(self.rooms)} rooms"
        return f"<Problem {self.name}: {sizes}>"
