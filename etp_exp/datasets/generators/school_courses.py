"""What each class of a synthetic school is taught, by whom and where."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np

from etp_exp.problem import Ints, Relation

BUILDING = 30  # classes that share special rooms; the numbers below are for so many
DEPARTMENTS = {
    "Maths": 12,
    "English": 10,
    "Languages": 7,
    "Science": 8,
    "Humanities": 8,
    "Sport": 8,
    "Arts": 7,
}
SPECIAL_ROOMS = {"Lab": 3, "Studio": 3, "Computer room": 3, "Music room": 2, "Language room": 2}
OWN_ROOM = "Room"


class Subject(NamedTuple):
    name: str
    department: str
    meetings: int = 1
    length: int = 1
    room: str | None = OWN_ROOM
    relation: Relation | None = None  # to the subject before it


# 34 periods. Every third class splits for French and German, and the others all learn French.
SUBJECTS = (
    Subject("Sport", "Sport", meetings=2, length=2, room=None),
    Subject("Science lab", "Science", length=2, room="Lab"),
    Subject("Art", "Arts", length=2, room="Studio"),
    Subject("Maths", "Maths", meetings=5),
    Subject("French", "Languages", meetings=3),
    Subject("German", "Languages", meetings=3, room="Language room", relation=Relation.SAME_PERIOD),
    Subject("Music", "Arts", room="Music room"),
    Subject("Drama", "Arts", relation=Relation.STRAIGHT_AFTER),
    Subject("English", "English", meetings=4),
    Subject("Science", "Science", meetings=3),
    Subject("Ethics", "Humanities"),
    Subject("Debate", "English", relation=Relation.SAME_DAY),
    Subject("History", "Humanities", meetings=2),
    Subject("Geography", "Humanities", meetings=2),
    Subject("Computing", "Maths", meetings=2, room="Computer room"),
    Subject("Reading", "English"),
)


@dataclass(eq=False)
class Course:
    """A subject for one class."""

    subject: Subject
    group: int
    rooms: list[int]  # those that it may use
    teacher: int = -1  # until it is planted


class TeachingPlan:
    """The teachers, the rooms and each class's courses. Teachers work in all buildings."""

    def __init__(self, classes: int) -> None:
        self.rooms = [f"{OWN_ROOM} {class_name(group)}" for group in range(classes)]
        self.courses: list[list[Course]] = []
        for first in range(0, classes, BUILDING):
            groups = range(first, min(first + BUILDING, classes))
            special: dict[str | None, list[int]] = {
                kind: self._add_rooms(kind, ceil(count * len(groups) / BUILDING))
                for kind, count in SPECIAL_ROOMS.items()
            }
            for group in groups:
                rooms = special | {OWN_ROOM: [group], None: []}
                taught = (s for s in SUBJECTS if s.name != "German" or is_split(group))
                self.courses.append([Course(s, group, rooms[s.room]) for s in taught])
        self.teachers: list[str] = []
        self.part_time: list[bool] = []
        self.staff: dict[str, Ints] = {}  # each department's teachers
        for department, count in DEPARTMENTS.items():
            staff = range(max(2, ceil(count * classes / BUILDING)))
            self.staff[department] = len(self.teachers) + np.array(staff)
            self.teachers += [f"{department} teacher {i + 1}" for i in staff]
            self.part_time += [i % 5 == 4 for i in staff]

    def _add_rooms(self, kind: str, count: int) -> list[int]:
        before = sum(name.startswith(kind) for name in self.rooms)
        self.rooms += [f"{kind} {before + i + 1}" for i in range(count)]
        return list(range(len(self.rooms) - count, len(self.rooms)))


def is_split(group: int) -> bool:
    return group % 3 == 2


def class_name(group: int) -> str:
    """7A to 12E in the first building, 7A2 to 12E2 in the second, and so on."""
    building, within = divmod(group, BUILDING)
    return f"{7 + within // 5}{'ABCDE'[within % 5]}{building + 1 if building else ''}"
