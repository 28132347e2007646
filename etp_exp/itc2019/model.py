"""The parts of an ITC-2019 instance and of its solutions.

Rooms, times, classes, courses and students refer to each other by number: their place in the
instance's lists, from 0. The `id` that the file gives is kept for messages and solution files.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


class ClassTime(NamedTuple):
    """When a class meets: on each of its days in each of its weeks.

    Attributes:
        days: A bit for each day. The lowest is Monday.
        start: The first slot, counted from midnight.
        length: The number of slots.
        weeks: A bit for each week. The lowest is the first.
    """

    days: int
    start: int
    length: int
    weeks: int


class Room(NamedTuple):
    """A room. Its capacity plays no part, since each class lists the rooms that it may take."""

    id: str
    unavailable: tuple[ClassTime, ...]


class Class(NamedTuple):
    """What gets one time and one room.

    Attributes:
        id: Its name in the file.
        limit: The most students that it may have.
        parent: The class that each of its students must take too, or None.
        times: The penalty of each time that it may take.
        rooms: The penalty of each room that it may take. Empty if it needs no room.
    """

    id: str
    limit: int
    parent: int | None
    times: dict[ClassTime, int]
    rooms: dict[int, int]


Subpart = tuple[int, ...]
Configuration = tuple[Subpart, ...]


class Course(NamedTuple):
    """A student of a course takes one configuration, and one class of each of its subparts.

    In a configuration, the subpart of a parent comes before that of its child.
    """

    id: str
    configurations: tuple[Configuration, ...]


class Student(NamedTuple):
    id: str
    courses: tuple[int, ...]


class Distribution(NamedTuple):
    """A constraint on some classes, which is either required or has a penalty.

    Attributes:
        type: Such as "MaxBlock".
        parameters: The numbers in brackets after the type.
        classes: Those that it binds, in the file's order, each once.
        required: Whether it is a hard constraint.
        penalty: What each unit of violation costs if it is not.
    """

    type: str
    parameters: tuple[int, ...]
    classes: tuple[int, ...]
    required: bool
    penalty: int

    @property
    def title(self) -> str:
        """The type as a file gives it, such as "MaxBlock(72,9)"."""
        return self.type + (f"({','.join(map(str, self.parameters))})" if self.parameters else "")


class Weights(NamedTuple):
    """What multiplies each of the four parts of the cost."""

    time: int
    room: int
    distribution: int
    student: int


@dataclass(frozen=True, eq=False, repr=False)
class UniversityData:
    """All that an instance's file says. `University` adds the methods."""

    name: str
    days: int
    slots_per_day: int
    weeks: int
    weights: Weights
    rooms: tuple[Room, ...]
    travel: np.ndarray  # in slots, between two rooms; the last row and column stand for no room
    classes: tuple[Class, ...]
    courses: tuple[Course, ...]
    distributions: tuple[Distribution, ...]
    students: tuple[Student, ...]


@dataclass(frozen=True, eq=False)
class Assignment:
    """A solution of an ITC-2019 instance. It need not be feasible.

    Attributes:
        times: The time of each class, or None if it is unplaced.
        rooms: The number of the room of each class, or None.
        enrolments: An array with one row (student, class) for each seat that is taken.
    """

    times: tuple[ClassTime | None, ...]
    rooms: tuple[int | None, ...]
    enrolments: np.ndarray
