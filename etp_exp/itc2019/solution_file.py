"""Read and write solutions in the XML of ITC-2019."""

from collections.abc import Sequence
from xml.sax.saxutils import quoteattr

import numpy as np

from etp_exp.itc2019.model import Assignment, Class, ClassTime, Room, Student, UniversityData
from etp_exp.itc2019.reader import bits
from etp_exp.kit import XmlDocument, XmlElement

# The competition requires these. They are fixed, so that equal solutions give equal files.
_CREDITS = 'runtime="0" cores="1" technique="etp_exp" author="" institution="" country=""'


def format_assignment(instance: UniversityData, solution: Assignment) -> str:
    seats: list[list[int]] = [[] for _ in instance.classes]
    for student, number in sorted(solution.enrolments.tolist()):
        seats[number].append(student)
    students = [f"<student id={quoteattr(student.id)}/>" for student in instance.students]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f"<solution name={quoteattr(instance.name)} {_CREDITS}>",
    ]
    for a_class, time, room, seated in zip(
        instance.classes, solution.times, solution.rooms, seats, strict=True
    ):
        if time is None and room is None and not seated:
            continue
        line = f"<class id={quoteattr(a_class.id)}"
        if time is not None:
            line += f" {time_attributes(instance, time)}"
        if room is not None:
            line += f" room={quoteattr(instance.rooms[room].id)}"
        lines.append(f"  {line}>{''.join(students[student] for student in seated)}</class>")
    return "\n".join([*lines, "</solution>\n"])


def time_attributes(instance: UniversityData, time: ClassTime) -> str:
    days, weeks = f"{time.days:0{instance.days}b}", f"{time.weeks:0{instance.weeks}b}"
    return f'days="{days[::-1]}" start="{time.start}" weeks="{weeks[::-1]}"'


def parse_assignment(instance: UniversityData, text: str) -> Assignment:
    """A time or a room that its class does not list is kept, for the checker to report."""
    document = XmlDocument.parse(text, "solution")
    name = document.root.get("name", instance.name)
    if name != instance.name:
        raise document.error(document.root, f"it solves {name!r}, not {instance.name!r}")
    classes, rooms = _numbers(instance.classes), _numbers(instance.rooms)
    students = _numbers(instance.students)
    time_of: dict[int, ClassTime | None] = {}
    room_of: dict[int, int] = {}
    seats: dict[tuple[int, int], None] = {}
    for element in document.children(document.root, ["class"]):
        number = document.lookup(element, "id", classes, "class")
        if number in time_of:
            raise document.error(element, "the class is listed twice")
        time_of[number] = _time(document, element, instance, number)
        if element.get("room"):
            room_of[number] = document.lookup(element, "room", rooms, "room")
        for seat in document.children(element, ["student"]):
            student = document.lookup(seat, "id", students, "student")
            if (student, number) in seats:
                raise document.error(seat, "the student is listed twice in this class")
            seats[student, number] = None
    return Assignment(
        tuple(map(time_of.get, classes.values())),
        tuple(map(room_of.get, classes.values())),
        np.array(list(seats), np.int32).reshape(-1, 2),
    )


def _numbers(things: Sequence[Class | Room | Student]) -> dict[str, int]:
    return {thing.id: number for number, thing in enumerate(things)}


def _time(
    document: XmlDocument, element: XmlElement, instance: UniversityData, number: int
) -> ClassTime | None:
    """The class's time with these days, start and weeks. One that it lacks gets the length 0."""
    if not any(element.get(attribute) for attribute in ("days", "start", "weeks")):
        return None
    days = bits(document, element, "days", instance.days)
    weeks = bits(document, element, "weeks", instance.weeks)
    start = document.integer(element, "start")
    for time in instance.classes[number].times:
        if time.start == start and time.days == days and time.weeks == weeks:
            return time
    return ClassTime(days, start, 0, weeks)
