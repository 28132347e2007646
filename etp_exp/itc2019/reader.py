"""Read an instance in the XML of ITC-2019."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

import numpy as np

from etp_exp.itc2019.distributions import PARAMETERS
from etp_exp.itc2019.model import (
    Class,
    ClassTime,
    Configuration,
    Course,
    Distribution,
    Room,
    Student,
    Weights,
)
from etp_exp.kit import XmlDocument, XmlElement, unknown

MOST_DAYS = 14
MOST_WEEKS = 62
MOST_SLOTS = 1440
MOST_ROOMS = 4000
MOST_WEIGHT = 100_000  # of a weight or a penalty, so that no sum of costs outgrows 64 bits
MOST_PAIRS = 20_000_000  # of classes, over all distributions

_CHILDREN = {
    "problem": ("optimization", "rooms", "courses", "distributions", "students"),
    "rooms": ("room",),
    "room": ("travel", "unavailable"),
    "courses": ("course",),
    "course": ("config",),
    "config": ("subpart",),
    "subpart": ("class",),
    "class": ("room", "time"),
    "distributions": ("distribution",),
    "distribution": ("class",),
    "students": ("student",),
    "student": ("course",),
}
_TYPE = re.compile(r"(\w+)(?:\((\d{1,9}(?:,\d{1,9})*)\))?", re.ASCII)


def read_fields(path: Path) -> dict[str, Any]:
    """The fields of a `UniversityData`."""
    return _Reader(XmlDocument.read(path, "problem")).fields()


def bits(document: XmlDocument, element: XmlElement, attribute: str, size: int) -> int:
    """A string of 0 and 1 as a number, whose lowest bit is the leftmost."""
    text = document.text(element, attribute)
    if len(text) != size or text.strip("01"):
        cause = f"{attribute} must be {size} digits, each 0 or 1, not {text[:70]!r}"
        raise document.error(element, cause)
    return int(text[::-1], 2)


@cache
def _misspelling(attribute: str, given: tuple[str, ...]) -> str | None:
    """The first of the `given` names that is nearly the `attribute`. Others are let pass."""
    near = (name for name in given if get_close_matches(name.lower(), [attribute], cutoff=0.8))
    return next(near, None)


class _Reader:
    def __init__(self, document: XmlDocument) -> None:
        self.document, root = document, document.root
        self.days = document.integer(root, "nrDays", least=1, most=MOST_DAYS)
        self.weeks = document.integer(root, "nrWeeks", least=1, most=MOST_WEEKS)
        self.slots = document.integer(root, "slotsPerDay", least=1, most=MOST_SLOTS)
        self.known_times: dict[tuple[str | None, ...], ClassTime] = {}
        self.children(root)
        self.room_elements, self.course_elements = self.listed("rooms"), self.listed("courses")
        self.class_elements = root.findall("courses/course/config/subpart/class")
        self.room_numbers = self.numbered(self.room_elements)
        self.course_numbers = self.numbered(self.course_elements)
        self.class_numbers = self.numbered(self.class_elements)

    def fields(self) -> dict[str, Any]:
        document, students = self.document, self.listed("students")
        weights = document.child(document.root, "optimization")
        self.numbered(students)
        return {
            "name": document.text(document.root, "name"),
            "days": self.days,
            "slots_per_day": self.slots,
            "weeks": self.weeks,
            "weights": Weights(
                *(document.integer(weights, part, most=MOST_WEIGHT) for part in Weights._fields)
            ),
            "rooms": tuple(map(self.room, self.room_elements)),
            "travel": self.travel(),
            "courses": tuple(map(self.course, self.course_elements)),
            "classes": tuple(map(self.one_class, self.class_elements)),
            "distributions": self.distributions(),
            "students": tuple(
                Student(student.get("id", ""), self.members(student, self.course_numbers))
                for student in students
            ),
        }

    def children(self, element: XmlElement) -> list[XmlElement]:
        return self.document.children(element, _CHILDREN[element.tag])

    def has(self, element: XmlElement, attribute: str) -> bool:
        """Whether an optional attribute is given. A misspelt one would silently drop a rule."""
        if element.get(attribute) is not None:
            return True
        misspelt = _misspelling(attribute, tuple(element.attrib))
        if misspelt:
            raise self.document.error(element, unknown("attribute", misspelt, [attribute]))
        return False

    def listed(self, section: str) -> list[XmlElement]:
        parts = self.document.root.iterfind(section)
        return [element for part in parts for element in self.children(part)]

    def numbered(self, elements: Iterable[XmlElement]) -> dict[str, int]:
        numbers: dict[str, int] = {}
        for element in elements:
            name = self.document.text(element, "id")
            if name in numbers:
                raise self.document.error(element, f"an earlier {element.tag} has the same id")
            numbers[name] = len(numbers)
        return numbers

    def members(self, element: XmlElement, numbers: dict[str, int]) -> tuple[int, ...]:
        """The things that the children name by id, each once."""
        listed = self.children(element)
        return tuple(dict.fromkeys(self.document.lookup(e, "id", numbers, e.tag) for e in listed))

    def penalty(self, element: XmlElement) -> int:
        if not self.has(element, "penalty"):
            return 0
        return self.document.integer(element, "penalty", most=MOST_WEIGHT)

    def time(self, element: XmlElement) -> ClassTime:
        """Each distinct time is parsed once, and all its users share the object."""
        get, document = element.get, self.document
        key = get("days"), get("start"), get("length"), get("weeks")
        if key not in self.known_times:
            self.known_times[key] = ClassTime(
                bits(document, element, "days", self.days),
                document.integer(element, "start", most=self.slots),
                # Two of the organisers' test instances are said to have a length of -2.
                document.integer(element, "length", least=-self.slots, most=self.slots),
                bits(document, element, "weeks", self.weeks),
            )
        return self.known_times[key]

    def room(self, element: XmlElement) -> Room:
        closed = [e for e in self.children(element) if e.tag == "unavailable"]
        return Room(element.get("id", ""), tuple(map(self.time, closed)))

    def travel(self) -> np.ndarray:
        rooms = self.room_elements
        if len(rooms) > MOST_ROOMS:
            raise self.document.error(rooms[MOST_ROOMS], f"the limit is {MOST_ROOMS} rooms")
        travel = np.zeros((len(rooms) + 1, len(rooms) + 1), np.int16)
        for room, element in enumerate(rooms):
            for way in element.iterfind("travel"):
                other = self.document.lookup(way, "room", self.room_numbers, "room")
                slots = self.document.integer(way, "value", most=9999)
                travel[room, other] = travel[other, room] = slots
        np.fill_diagonal(travel, 0)
        return travel

    def parts(self, element: XmlElement) -> list[XmlElement]:
        """The children of a course, config or subpart, which must have one at least."""
        self.document.child(element, _CHILDREN[element.tag][0])
        return self.children(element)

    def course(self, element: XmlElement) -> Course:
        return Course(element.get("id", ""), tuple(map(self.configuration, self.parts(element))))

    def configuration(self, element: XmlElement) -> Configuration:
        subparts = [
            tuple(self.class_numbers[e.get("id", "")] for e in self.parts(subpart))
            for subpart in self.parts(element)
        ]
        level_of = {number: level for level, subpart in enumerate(subparts) for number in subpart}
        levels = TopologicalSorter(dict.fromkeys(range(len(subparts)), ()))
        for number, level in level_of.items():
            parent = self.parent(self.class_elements[number])
            if parent is not None:
                levels.add(level, level_of[parent])
        try:
            return tuple(subparts[level] for level in levels.static_order())
        except CycleError:
            raise self.document.error(element, "its subparts are each other's parents") from None

    def one_class(self, element: XmlElement) -> Class:
        document = self.document
        document.child(element, "time")
        times: dict[tuple[int, int, int], tuple[ClassTime, int]] = {}
        rooms: dict[int, int] = {}
        for option in self.children(element):
            if option.tag == "room":
                room = document.lookup(option, "id", self.room_numbers, "room")
                rooms.setdefault(room, self.penalty(option))
            else:  # a solution does not give the length, so of times that differ in it one counts
                time = self.time(option)
                times.setdefault((time.days, time.start, time.weeks), (time, self.penalty(option)))
        if document.boolean(element, "room", default=bool(rooms)) != bool(rooms):
            cause = f'it has room="{element.get("room")}", but lists {len(rooms)} rooms'
            raise document.error(element, cause)
        limit = document.integer(element, "limit")
        return Class(
            element.get("id", ""), limit, self.parent(element), dict(times.values()), rooms
        )

    def parent(self, element: XmlElement) -> int | None:
        if not self.has(element, "parent"):
            return None
        parent = self.document.lookup(element, "parent", self.class_numbers, "parent")
        subpart, configuration, *_ = element.iterancestors()
        its_subpart, its_configuration, *_ = self.class_elements[parent].iterancestors()
        if its_subpart is subpart or its_configuration is not configuration:
            cause = f"its parent {element.get('parent')!r} is not in another subpart of its config"
            raise self.document.error(element, cause)
        return parent

    def distributions(self) -> tuple[Distribution, ...]:
        found, pairs = [], 0
        for element in self.listed("distributions"):
            classes = self.members(element, self.class_numbers)
            pairs += len(classes) * (len(classes) - 1) // 2
            if pairs > MOST_PAIRS:
                cause = f"the distributions bind more than the limit of {MOST_PAIRS:,} pairs"
                raise self.document.error(element, cause)
            required = self.has(element, "required") and self.document.boolean(element, "required")
            kind, parameters = self.distribution_type(element)
            found.append(Distribution(kind, parameters, classes, required, self.penalty(element)))
        return tuple(found)

    def distribution_type(self, element: XmlElement) -> tuple[str, tuple[int, ...]]:
        text = self.document.text(element, "type")
        kind = text.partition("(")[0].strip()
        if kind not in PARAMETERS:
            raise self.document.error(element, unknown("type", kind, PARAMETERS))
        match = _TYPE.fullmatch(text.replace(" ", ""))
        parameters = tuple(map(int, match[2].split(","))) if match and match[2] else ()
        if not match or len(parameters) != PARAMETERS[kind]:
            wanted = ("no numbers", "one whole number", "two whole numbers")[PARAMETERS[kind]]
            raise self.document.error(element, f"{kind} takes {wanted} in brackets, not {text!r}")
        return kind, parameters
