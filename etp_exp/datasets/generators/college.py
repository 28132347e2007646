"""Synthetic colleges with electives, availability and relations, around a planted timetable."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from pathlib import Path

import numpy as np
from numpy.random import Generator

from etp_exp.config.validation import Natural
from etp_exp.datasets.generators.college_week import MEAN_LENGTH, OCCUPANCY, PlantedWeek
from etp_exp.datasets.generators.planting import ordered_pairs, require_sizes
from etp_exp.datasets.generators.sheets import write_sheets
from etp_exp.errors import InputError
from etp_exp.formats.cells import csv_text
from etp_exp.formats.college.columns import ADDED, SHEETS
from etp_exp.problem import Relation

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_TAKES_AN_ELECTIVE = 0.4

Rows = Iterator[list]


@dataclass
class Sizes:
    events: int = 120
    students: int = 400
    rooms: int | None = None  # enough to be three quarters full
    features: int = 2
    periods: int = 25
    days: int = 5
    lecturers: Natural | None = None  # one for every four events

    def __post_init__(self) -> None:
        require_sizes(self, events=1, students=0, features=0, periods=1)
        if self.rooms is None:
            self.rooms = ceil(self.events * MEAN_LENGTH / OCCUPANCY / self.periods)
        if self.lecturers is None:
            self.lecturers = ceil(self.events / min(4, self.periods / 4))
        require_sizes(self, rooms=0)
        if not 1 <= self.days <= self.periods:
            raise InputError(f"{self.periods} periods cannot fill {self.days} days")
        if self.lecturers > 4 * self.events:
            raise InputError(f"{self.lecturers} lecturers are too many for {self.events} events")
        for kind in ("rooms", "lecturers"):
            if 0 < getattr(self, kind) * self.periods < self.events:
                raise InputError(f"{self.events} events need more {kind} or more periods")


def write(path: Path, sizes: Sizes, random: Generator) -> str:
    college = _College(sizes, random)
    sheets = {}
    for name, columns in SHEETS.items():
        if header := [column for column in columns.names if column not in ADDED.get(name, ())]:
            sheets[name] = [header, *getattr(college, name)()]
    write_sheets(path, sheets)
    return csv_text([["event", "day", "period", "room"], *college.timetable()])


class _College:
    """Names and constraints to go with a planted week. Each sheet has a method of its name."""

    def __init__(self, sizes: Sizes, random: Generator) -> None:
        self.sizes, self.random = sizes, random
        self.day = np.arange(sizes.periods) * sizes.days // sizes.periods
        self.week = week = PlantedWeek(
            sizes.events, self.day, sizes.rooms or 0, sizes.lecturers or 0, random
        )
        # Later classes are larger, and the planted week gives them the later rooms.
        share = np.linspace(0.6, 1.4, week.classes)
        self.class_of = np.sort(random.choice(week.classes, sizes.students, p=share / share.sum()))
        self.members = np.bincount(self.class_of, minlength=week.classes)
        self.size = np.where(week.elective, 0, np.maximum(self.members[week.group], 1))
        offered = [np.flatnonzero(row) for row in week.offered]
        self.chosen = [
            offered[c][random.random(len(offered[c])) < _TAKES_AN_ELECTIVE] for c in self.class_of
        ]
        for electives in self.chosen:
            self.size[electives] += 1
        self.offers = random.random((week.rooms, sizes.features)) < 0.5
        self.offers[-1:] = True

    def periods(self) -> Rows:
        return map(self._when, range(self.sizes.periods))

    def events(self) -> Rows:
        week = self.week
        for event, room in enumerate(week.room):
            needs = ""
            if week.rooms:
                needs = _features(self.offers[room] & self._chances(self.sizes.features))
            lecturer = _name("Lecturer", week.lecturer[event])
            group = "" if week.elective[event] else _name("Class", week.group[event])
            yield [_name("Event", event), int(week.length[event]), lecturer, group, needs]

    def rooms(self) -> Rows:
        for room, offers in enumerate(self.offers):
            needed = int(self.size[self.week.room == room].max(initial=0))
            yield [_name("Room", room), needed // 5 * 5 + 5, _features(offers)]

    def lecturers(self) -> Rows:
        return ([_name("Lecturer", lecturer)] for lecturer in range(self.week.lecturers))

    def classes(self) -> Rows:
        return ([_name("Class", c), max(1, int(size))] for c, size in enumerate(self.members))

    def students(self) -> Rows:
        return ([_name("Student", s), _name("Class", c)] for s, c in enumerate(self.class_of))

    def enrolments(self) -> Rows:
        for student, electives in enumerate(self.chosen):
            if len(electives):
                yield [_name("Student", student), "; ".join(_name("Event", e) for e in electives)]

    def available(self) -> Rows:
        for event in range(0, self.sizes.events, 25):
            yield [_name("Event", event), "event", self._when(self.week.start[event])[0], ""]

    def unavailable(self) -> Rows:
        week = self.week
        for lecturer, busy in enumerate(week.lecturer_busy):
            for day in self.random.permutation(np.setdiff1d(self.day, self.day[busy]))[:1]:
                yield [_name("Lecturer", lecturer), "lecturer", self._day_name(day), ""]
        students_busy = week.class_busy[self.class_of[::50]]
        for kind, calendars, step in (
            ("Room", week.room_busy[::3], 3),
            ("Class", week.class_busy[::3], 3),
            ("Student", students_busy, 50),
        ):
            for i, busy in enumerate(calendars):
                for period in self.random.permutation(np.flatnonzero(~busy))[:1]:
                    yield [_name(kind, i * step), kind.lower(), *self._when(period)]

    def relations(self) -> Rows:
        week = self.week
        start, end = week.start, week.start + week.length
        apart = ordered_pairs(start, self.sizes.events, self.random)
        orders = (np.argsort(by, kind="stable") for by in (week.group, start, week.room))
        near = np.array([pair for order in orders for pair in pairwise(order)], np.int64)
        pairs = np.unique(np.vstack([apart, near.reshape(-1, 2)]), axis=0)
        a, b = pairs.T
        classmates = week.group[a] == week.group[b]
        holding = {
            Relation.DIFFERENT_PERIOD: ~classmates & (end[a] <= start[b]),
            Relation.DIFFERENT_DAY: classmates & (self.day[start[a]] != self.day[start[b]]),
            Relation.SAME_PERIOD: start[a] == start[b],
            Relation.BEFORE: classmates & (end[a] <= start[b]),
            Relation.SAME_ROOM: (week.room[a] == week.room[b]) & (week.rooms > 0),
            Relation.DIFFERENT_ROOM: week.room[a] != week.room[b],
        }
        for kind, holds in holding.items():
            for x, y in self.random.permutation(pairs[holds])[: 1 + self.sizes.events // 50]:
                yield [_name("Event", x), kind.replace("_", " "), _name("Event", y)]

    def settings(self) -> Rows:
        yield ["synthetic", "yes"]

    def timetable(self) -> Rows:
        for event, (start, room) in enumerate(zip(self.week.start, self.week.room, strict=True)):
            yield [_name("Event", event), *self._when(start), _name("Room", room)]

    def _chances(self, count: int) -> np.ndarray:
        return self.random.random(count) < 0.5 / max(2, count)

    def _when(self, period: int) -> list:
        day = self.day[period]
        return [self._day_name(day), int(period - np.searchsorted(self.day, day) + 1)]

    def _day_name(self, day: int) -> str:
        return _WEEKDAYS[day] if self.sizes.days <= len(_WEEKDAYS) else _name("Day", day)


def _name(kind: str, index: int | np.integer) -> str:
    return f"{kind} {index + 1}" if index >= 0 else ""


def _features(marks: np.ndarray) -> str:
    return "; ".join(_name("Feature", feature) for feature in np.flatnonzero(marks))
