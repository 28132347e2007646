"""A made-up university, built around a planted timetable that is feasible and costs 0.

It has departments of about 100 classes, each with rooms of its own. A larger instance has more
departments, which students link by taking one course from anywhere.
"""

import random
from dataclasses import dataclass
from itertools import accumulate, combinations
from pathlib import Path

import numpy as np

from etp_exp.itc2019.distributions import GROUP_RULES, PAIR_RULES, Meetings
from etp_exp.itc2019.model import (
    Assignment,
    Class,
    ClassTime,
    Configuration,
    Course,
    Distribution,
    Room,
    Student,
    Weights,
)
from etp_exp.itc2019.reader import MOST_ROOMS
from etp_exp.itc2019.university import University
from etp_exp.itc2019.writer import format_instance
from etp_exp.kit import InputError

_DEPARTMENT = 100  # classes
_CLASSES_PER_ROOM = 11.5  # as in the largest real instance, and the most that can be asked for
_MOST_STUDENTS = 200_000
_TIMES, _ROOMS = 26, 9  # that a class lists, at most
_PENALTIES = (0, 0, 1, 2, 4, 8)
_FAR = 3  # slots of travel to or from the second campus, which has every eighth department
_TERM, _HALVES = 0xFFFF, (0x00FF, 0xFF00, 0x5555, 0xAAAA)
_PARAMETERS = {
    "WorkDay": (84,),
    "MinGap": (12,),
    "MaxDays": (3,),
    "MaxDayLoad": (44,),
    "MaxBreaks": (1, 6),
    "MaxBlock": (48, 6),
}
_LECTURES = [
    *(
        ClassTime(days, 90 + 12 * hour, 10, _TERM)
        for days in (0b10101, 0b101)
        for hour in range(10)
    ),
    *(ClassTime(0b1010, 90 + 18 * period, 15, _TERM) for period in range(7)),
]
_SEMINARS = [
    ClassTime(1 << day, 90 + 24 * period, 22, _TERM) for day in range(5) for period in range(5)
]


@dataclass(frozen=True)
class Sizes:
    """By default there is a room for each 11.5 classes, and 4.5 students for each class."""

    classes: int = 100
    rooms: int | None = None
    students: int | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.classes <= 20_000:
            raise InputError(f"classes must be from 1 to 20000, not {self.classes}")
        if self.rooms is not None and not self.fewest_rooms <= self.rooms <= MOST_ROOMS:
            limits = f"from {self.fewest_rooms} to {MOST_ROOMS}"
            raise InputError(f"rooms must be {limits} for these classes, not {self.rooms}")
        if not 0 <= (self.students or 0) <= _MOST_STUDENTS:
            raise InputError(f"students must be from 0 to {_MOST_STUDENTS}, not {self.students}")

    @property
    def fewest_rooms(self) -> int:
        return int(np.ceil(self.classes / _CLASSES_PER_ROOM))


def write(path: Path, sizes: Sizes, rng: np.random.Generator) -> str:
    """Write the instance, and return the text of its planted timetable."""
    problem, planted = generate(path.stem, sizes, int(rng.integers(2**32)))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(format_instance(problem), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return problem.format_solution(planted)


def generate(name: str, sizes: Sizes, seed: int) -> tuple[University, Assignment]:
    plan = _Plan(sizes, random.Random(seed))
    students = int(4.5 * sizes.classes) if sizes.students is None else sizes.students
    enrolled = [plan.enrol() for _ in range(students)]
    seats = [(s, c) for s, ways in enumerate(enrolled) for way in ways.values() for c in way]
    enrolments = np.array(seats, np.int32).reshape(-1, 2)
    loads = np.bincount(enrolments[:, 1], minlength=sizes.classes).tolist()
    problem = University(
        name,
        7,
        288,
        _TERM.bit_length(),
        Weights(time=2, room=1, distribution=10, student=5),
        tuple(plan.room(number) for number in range(len(plan.bookings))),
        plan.travel,
        tuple(c._replace(limit=n + n // 10 + 1) for c, n in zip(plan.classes, loads, strict=True)),
        tuple(plan.courses),
        tuple(plan.distributions),
        tuple(Student(str(n + 1), tuple(ways)) for n, ways in enumerate(enrolled)),
    )
    rooms = tuple(None if room < 0 else room for room in plan.rooms)
    return problem, Assignment(tuple(plan.times), rooms, enrolments)


def _too_close(a: ClassTime, b: ClassTime, gap: int = 0) -> bool:
    in_slots = a.start < b.start + b.length + gap and b.start < a.start + a.length + gap
    return bool(in_slots and a.days & b.days and a.weeks & b.weeks)


class _Plan:
    """The timetable comes first. Only rules and students that it satisfies are then added."""

    def __init__(self, sizes: Sizes, rng: random.Random) -> None:
        self.rng = rng
        self.classes: list[Class] = []
        self.times: list[ClassTime] = []
        self.rooms: list[int] = []
        self.courses: list[Course] = []
        self.distributions: list[Distribution] = []
        self.departments: list[range] = []  # the courses of each
        rooms, departments = sizes.rooms or sizes.fewest_rooms, -(-sizes.classes // _DEPARTMENT)
        self.bookings: list[list[ClassTime]] = [[] for _ in range(rooms)]
        is_far = np.arange(rooms) * departments // rooms % 8 == 1
        self.travel = np.zeros((rooms + 1, rooms + 1), np.int16)
        self.travel[:rooms, :rooms] = _FAR * (is_far[:, None] != is_far)
        for number in range(departments):
            first_class, first_course = len(self.classes), len(self.courses)
            end = sizes.classes * (number + 1) // departments
            near = range(
                rooms * number // departments, min(rooms * (number + 2) // departments, rooms)
            )
            while len(self.classes) < end:
                self.add_course(end - len(self.classes), near)
            self.departments.append(range(first_course, len(self.courses)))
            self.add_distributions(range(first_class, end))
        self.popularity = list(accumulate(len(c.configurations[0][-1]) for c in self.courses))

    def add_course(self, most: int, near: range) -> None:
        """Lectures, perhaps with seminars as their children, and seldom a second configuration."""
        lectures, seminars = self.rng.choice((1, 1, 1, 2, 3)), self.rng.choice((0, 0, 1, 2, 4))
        if lectures * (1 + seminars) + 1 > most:
            lectures, seminars = 1, 0
        parents = tuple(self.add_class(_LECTURES, None, near) for _ in range(lectures))
        children = tuple(self.add_class(_SEMINARS, parent, near) for parent in parents * seminars)
        configurations: list[Configuration] = [(parents, children) if children else (parents,)]
        if children and self.rng.random() < 0.1:
            configurations.append(((self.add_class(_LECTURES, None, near),),))
        self.courses.append(Course(str(len(self.courses) + 1), tuple(configurations)))

    def add_class(self, pattern: list[ClassTime], parent: int | None, near: range) -> int:
        """One in twenty needs no room, and nor does one for which none is free."""
        rng = self.rng
        weeks = rng.choice(_HALVES) if rng.random() < 0.2 else _TERM
        times = [
            time._replace(weeks=weeks) for time in rng.sample(pattern, min(_TIMES, len(pattern)))
        ]
        if parent is not None:
            times = [time for time in times if not _too_close(time, self.times[parent], _FAR)]
        listed = [] if rng.random() < 0.05 else rng.sample(near, min(_ROOMS, len(near)))
        free = (
            (time, room)
            for time in times
            for room in listed
            if not any(_too_close(time, booked) for booked in self.bookings[room])
        )
        time, room = next(free, (times[0], -1))
        rooms = {}
        if room >= 0:
            self.bookings[room].append(time)
            rooms = {other: rng.choice(_PENALTIES) for other in sorted(listed)} | {room: 0}
        if rng.random() < 0.1:
            times = [time]
        penalties = {other: rng.choice(_PENALTIES) for other in sorted(times)} | {time: 0}
        self.classes.append(Class(str(len(self.classes) + 1), 0, parent, penalties, rooms))
        self.times.append(time)
        self.rooms.append(room)
        return len(self.classes) - 1

    def room(self, number: int) -> Room:
        closed = self.rng.choice(_SEMINARS)
        is_used = any(_too_close(closed, booked) for booked in self.bookings[number])
        return Room(str(number + 1), () if is_used else (closed,))

    def add_distributions(self, classes: range) -> None:
        """Mostly teachers, who cannot be in two places, and two rules of each other type."""
        for kind in [*PAIR_RULES, *GROUP_RULES] * 2 + ["SameAttendees"] * 40:
            size = 4 if kind in ("SameAttendees", "NotOverlap", *GROUP_RULES) else 2
            required = self.rng.random() < (0.9 if kind == "SameAttendees" else 0.5)
            for _ in range(500):
                members = tuple(self.rng.sample(classes, min(size, len(classes))))
                penalty = 0 if required else self.rng.choice((1, 4))
                rule = Distribution(kind, _PARAMETERS.get(kind, ()), members, required, penalty)
                if len(members) > 1 and self.holds(rule):
                    self.distributions.append(rule)
                    break

    def holds(self, rule: Distribution) -> bool:
        times = [self.times[number] for number in rule.classes]
        if rule.type in GROUP_RULES:
            return not GROUP_RULES[rule.type](times, *rule.parameters)
        meetings = Meetings.of(times, [self.rooms[number] for number in rule.classes])
        a, b = map(meetings.at, np.transpose(list(combinations(range(len(times)), 2))))
        parameter = np.array(rule.parameters) if rule.parameters else self.travel[a.room, b.room]
        return bool(PAIR_RULES[rule.type](a, b, parameter).all())

    def enrol(self) -> dict[int, list[int]]:
        """A student's classes in up to five courses: one from anywhere, the rest from one place."""
        rng, own = self.rng, self.rng.choice(self.departments)
        first = rng.randrange(len(own))
        programme = [own[(first + step) % len(own)] for step in range(8)]
        anywhere = rng.choices(range(len(self.courses)), cum_weights=self.popularity)
        ways: dict[int, list[int]] = {}
        for course in [*anywhere, *rng.sample(programme, 8)]:
            last = rng.choice(rng.choice(self.courses[course].configurations)[-1])
            parent = self.classes[last].parent
            way = [last] if parent is None else [parent, last]
            taken = (self.times[number] for other in ways.values() for number in other)
            is_free = not any(_too_close(time, self.times[c], _FAR) for time in taken for c in way)
            if is_free and course not in ways and len(ways) < 5:
                ways[course] = way
        return ways
