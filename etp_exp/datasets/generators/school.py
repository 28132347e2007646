"""Synthetic schools that use every sheet of rules, around a planted timetable of cost 0.

There are two teachers for each class. Classes are busy in 34 of 35 periods, and every third one
splits for languages. Teachers have at most 5 periods a day and 3 in a row, and one free among the
third to fifth; some work four days. Their soft limits are the tightest that the timetable meets.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from numpy.random import Generator

from etp_exp.datasets.generators import school_week as weeks
from etp_exp.datasets.generators.school_courses import Course, TeachingPlan, class_name, is_split
from etp_exp.datasets.generators.sheets import write_sheets
from etp_exp.errors import InputError
from etp_exp.formats.cells import csv_text

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
_HALF_DAYS = (("1-2", 0b0000011), ("5-7", 0b1110000))
_LANGUAGES = ("French", "German")
_MOST_CLASSES, _SEATS = 600, 32
_SHEETS = (
    *("periods", "events", "rooms", "lecturers", "classes"),
    *("unavailable", "relations", "settings", "preferences", "limits"),
)

Rows = Iterator[list]


@dataclass
class Sizes:
    classes: int = 30

    def __post_init__(self) -> None:
        if not 1 <= self.classes <= _MOST_CLASSES:
            raise InputError(f"a school has 1 to {_MOST_CLASSES} classes, not {self.classes}")


def write(path: Path, sizes: Sizes, random: Generator) -> str:
    school = _School(sizes.classes, random)
    write_sheets(path, {name: list(getattr(school, name)()) for name in _SHEETS})
    return csv_text(list(school.timetable()))


class _School:
    """Names and rules to go with a planted week. Each sheet has a method of its name."""

    def __init__(self, classes: int, random: Generator) -> None:
        self.plan = plan = TeachingPlan(classes)
        self.courses = [course for own in plan.courses for course in own]
        self.size = random.integers(24, _SEATS + 1, classes).tolist()
        # Every other full-time teacher would rather have one morning or afternoon off.
        self.wishes = {
            teacher: (int(random.integers(weeks.DAYS)), _HALF_DAYS[random.integers(2)])
            for teacher in range(0, len(plan.teachers), 2)
            if not plan.part_time[teacher]
        }
        avoided = {teacher: (day, mask) for teacher, (day, (_, mask)) in self.wishes.items()}
        self.week = weeks.PlantedWeek(plan, avoided, random)

    def periods(self) -> Rows:
        yield ["day", "period"]
        yield from ([day, period + 1] for day in _WEEKDAYS for period in range(weeks.PERIODS))

    def events(self) -> Rows:
        yield ["event", "meetings", "length", "lecturers", "classes", "rooms"]
        for course in self.courses:
            subject, who = course.subject, class_name(course.group)
            if subject.name in _LANGUAGES and is_split(course.group):
                who += f" {subject.name} set"
            rooms = "; ".join(self.plan.rooms[room] for room in course.rooms) or "none"
            teacher = self.plan.teachers[course.teacher]
            yield [_name(course), subject.meetings, subject.length, teacher, who, rooms]

    def rooms(self) -> Rows:
        yield ["room", "capacity"]
        yield from ([room, _SEATS] for room in self.plan.rooms)

    def lecturers(self) -> Rows:
        yield ["lecturer"]
        yield from ([teacher] for teacher in self.plan.teachers)

    def classes(self) -> Rows:
        yield ["class", "size", "part of"]
        for group, size in enumerate(self.size):
            yield [class_name(group), size, ""]
            if is_split(group):
                for name, share in zip(_sets(group), (size - size // 2, size // 2), strict=True):
                    yield [name, share, class_name(group)]

    def unavailable(self) -> Rows:
        yield ["name", "days", "periods"]
        yield ["all", _WEEKDAYS[weeks.BREAK[0]], weeks.BREAK[1] + 1]

    def relations(self) -> Rows:
        yield ["first", "relation", "second"]
        for previous, course in pairwise(self.courses):
            if relation := course.subject.relation:
                yield [_name(course), relation.replace("_", " "), _name(previous)]

    def settings(self) -> Rows:
        yield ["setting", "value"]
        yield from ([term, 0] for term in ("end_of_day", "three_in_row", "single"))
        yield ["synthetic", "yes"]

    def preferences(self) -> Rows:
        yield ["name", "kind", "days", "periods", "weight"]
        for teacher, (day, (periods, _)) in self.wishes.items():
            yield [self.plan.teachers[teacher], "lecturer", _WEEKDAYS[day], periods, 2]
        for course in self.courses:
            if course.subject.name == "Maths":
                yield [_name(course), "event", "Mon-Fri", weeks.PERIODS, 1]

    def limits(self) -> Rows:
        """A teacher's own soft limits are the tightest that the planted week meets."""
        lunch = f"{weeks.LUNCH[0] + 1}-{weeks.LUNCH[-1] + 1}"
        yield ["name", "kind", "rule", "value", "weight", "periods"]
        yield ["all", "lecturer", "periods per day", weeks.MOST_A_DAY]
        yield ["all", "lecturer", "periods in a row", weeks.MOST_IN_A_ROW]
        yield ["all", "lecturer", "free periods", 1, "", lunch]
        for teacher, days in enumerate(self.week.teacher_busy):
            who = [self.plan.teachers[teacher], "lecturer"]
            yield [*who, "gaps per day", int(weeks.GAPS[days].max()), 1]
            if self.plan.part_time[teacher]:
                yield [*who, "days per week", weeks.DAYS - 1]
            elif not days.all():
                yield [*who, "days per week", int((days > 0).sum()), 5]
            if (most := int(weeks.BUSY[days].max())) < weeks.MOST_A_DAY:
                yield [*who, "periods per day", most, 2]
            if (most := int(weeks.IN_A_ROW[days].max())) < weeks.MOST_IN_A_ROW:
                yield [*who, "periods in a row", most, 1]
        for group in range(len(self.size)):
            for name in _sets(group) if is_split(group) else [class_name(group)]:
                yield [name, "class", "gaps per day", 0, 10]

    def timetable(self) -> Rows:
        yield ["event", "day", "period", "room"]
        for course in self.courses:
            for day, start, room in sorted(self.week.lessons[course]):
                yield [
                    _name(course),
                    _WEEKDAYS[day],
                    start + 1,
                    self.plan.rooms[room] * (room >= 0),
                ]


def _name(course: Course) -> str:
    return f"{course.subject.name} {class_name(course.group)}"


def _sets(group: int) -> list[str]:
    return [f"{class_name(group)} {language} set" for language in _LANGUAGES]
