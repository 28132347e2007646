"""From a curriculum-based file's sections to the stemmed form. Each lecture is an event."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.assembly import build_graph
from etp_exp.formats.ctt.sections import SYNTHETIC_NAME, Sections, read_sections
from etp_exp.formats.largest import MOST, require_size
from etp_exp.formats.text import Line, integer, quoted
from etp_exp.log import warn
from etp_exp.problem import Problem
from etp_exp.problem.model import (
    Bools,
    Courses,
    Domains,
    Events,
    Formulation,
    Ints,
    Participants,
    Periods,
    Rooms,
)
from etp_exp.problem.shapes import Term
from etp_exp.problem.stemming import incidence
from etp_exp.problem.terms.curricula.double_lectures import DoubleLectures
from etp_exp.problem.terms.curricula.isolated_lectures import IsolatedLectures
from etp_exp.problem.terms.curricula.min_working_days import MinWorkingDays
from etp_exp.problem.terms.curricula.room_capacity import RoomCapacity
from etp_exp.problem.terms.curricula.room_stability import RoomStability
from etp_exp.problem.terms.curricula.room_suitability import RoomSuitability
from etp_exp.problem.terms.curricula.student_load import StudentLoad
from etp_exp.problem.terms.curricula.travel_distance import TravelDistance
from etp_exp.problem.terms.curricula.windows import Windows
from etp_exp.problem.wording import counted

_HARD = -1
# Each term's weight in each formulation, from Bonutti, De Cesco, Di Gaspero and Schaerf (2012).
_WEIGHTS = {
    "room_capacity": (1, 1, 1, 1, 1),
    "min_working_days": (5, 5, 0, 1, 5),
    "isolated_lectures": (1, 2, 0, 0, 1),
    "room_stability": (0, 1, 0, 0, 0),
    "windows": (0, 0, 4, 1, 2),
    "student_load": (0, 0, 2, 1, 2),
    "room_suitability": (0, 0, 3, _HARD, 0),
    "double_lectures": (0, 0, 0, 1, 0),
    "travel_distance": (0, 0, 0, 0, 2),
}


def read(path: Path, formulation: Formulation = "UD2") -> Problem:
    """A lecture that fits no period or no room is no error here: real files have them."""
    known = get_args(Formulation)
    if formulation not in known:
        raise InputError(unknown("formulation", formulation, known))
    weights = {name: row[known.index(formulation)] for name, row in _WEIGHTS.items()}
    file = read_sections(path)
    if not file.extended and formulation not in ("UD1", "UD2"):
        raise InputError(f"{path}: {formulation} needs the extended data of an .ectt file")
    periods = _periods(file)
    form = ["course", "teacher", "lectures", "min_days", "students", "double_lectures"]
    course_table = _Table(file.rows["COURSES"], form[: 5 + file.extended])
    room_table = _Table(file.rows["ROOMS"], ["room", "capacity", "site"][: 2 + file.extended])
    lectures = course_table.numbers("lectures", MOST["events"])
    require_size(path, "events", int(lectures.sum()), least=1)
    require_size(path, "events", len(lectures))
    require_size(file.header["Rooms"], "rooms", len(room_table.names), least=1)
    of_event = np.repeat(np.arange(len(lectures)), lectures)
    courses = Courses(course_table.names, lectures, of_event)
    unsuitable = _unsuitable(file, course_table, room_table)[of_event]
    terms = _terms(file, course_table, room_table, unsuitable)
    people = _participants(path, file, course_table, courses)
    names = tuple(
        f"{c}#{i + 1}" for c, n in zip(courses.names, lectures, strict=True) for i in range(n)
    )
    ones, hard_rooms = np.ones_like(of_event), weights["room_suitability"] == _HARD
    always_open = np.ones((len(room_table.names), len(periods)), np.bool_)
    return Problem(
        path.stem,
        "ctt",
        Events(names, course_table.numbers("students")[of_event], ones, ones > 0),
        periods,
        Rooms(room_table.names, room_table.numbers("capacity"), always_open),
        Domains(_available(file, course_table)[of_event], ~(unsuitable & hard_rooms)),
        people,
        *build_graph(path, people, {}),
        objective=tuple(replace(t, weight=weights[t.name]) for t in terms if weights[t.name] > 0),
        synthetic="Name" in file.header and file.header["Name"].text == SYNTHETIC_NAME,
        courses=courses,
        formulation=formulation,
        unused_terms=tuple(term for term in terms if weights[term.name] == 0),
    )


class _Table:
    """The rows of the courses or of the rooms. Each starts with a name that no other has."""

    def __init__(self, rows: list[Line], form: list[str]) -> None:
        self._rows, self._form = rows, form
        self._words = [_words(line, form) for line in rows]
        self.names = tuple(words[0] for words in self._words)
        self._index = _index(rows, form[0])

    def column(self, name: str) -> list[str]:
        return [words[self._form.index(name)] for words in self._words]

    def numbers(self, name: str, high: int = 1_000_000) -> Ints:
        cells = zip(self.column(name), self._rows, strict=True)
        return np.array([integer(word, line, name, high=high) for word, line in cells], np.int64)

    def find(self, name: str, line: Line) -> int:
        if name not in self._index:
            raise InputError(f"{line}: {unknown(self._form[0], name[:200], self.names)}")
        return self._index[name]


def _index(rows: list[Line], kind: str) -> dict[str, int]:
    index: dict[str, int] = {}
    for i, line in enumerate(rows):
        name = line.text.split()[0]
        if (first := index.setdefault(name, i)) != i:
            raise InputError(f"{line}: {kind} {name} is on line {rows[first].number} already")
    return index


def _words(line: Line, form: list[str]) -> list[str]:
    if len(words := line.text.split()) != len(form):
        raise InputError(f"{line}: expected `{' '.join(form)}`, not {quoted(line.text)}")
    return words


def _periods(file: Sections) -> Periods:
    days, daily = file.number("Days", 1), file.number("Periods_per_day", 1)
    require_size(file.header["Days"], "periods", days * daily)
    day_names = tuple(f"day {day}" for day in range(days))
    names = tuple(f"{period} of {day}" for day in day_names for period in range(daily))
    return Periods(names, np.arange(days * daily) // daily, day_names)


def _available(file: Sections, courses: _Table) -> Bools:
    """[course, period]"""
    days, daily = file.number("Days"), file.number("Periods_per_day")
    available = np.ones((len(courses.names), days * daily), np.bool_)
    known: dict[tuple[str, str], int] = {}  # large files have tens of thousands of these lines
    for line in file.rows["UNAVAILABILITY_CONSTRAINTS"]:
        course, day, period = _words(line, ["course", "day", "period"])
        if (day, period) not in known:
            first = daily * integer(day, line, "the day", high=days - 1)
            known[day, period] = first + integer(period, line, "the period", high=daily - 1)
        available[courses.find(course, line), known[day, period]] = False
    return available


def _unsuitable(file: Sections, courses: _Table, rooms: _Table) -> Bools:
    """[course, room]"""
    unsuitable = np.zeros((len(courses.names), len(rooms.names)), np.bool_)
    for line in file.rows.get("ROOM_CONSTRAINTS", ()):
        course, room = _words(line, ["course", "room"])
        unsuitable[courses.find(course, line), rooms.find(room, line)] = True
    return unsuitable


def _participants(path: Path, file: Sections, table: _Table, courses: Courses) -> Participants:
    """The curricula, and then the teachers."""
    rows = file.rows["CURRICULA"]
    require_size(path, "students", len(rows))
    curricula, teachers = _index(rows, "curriculum"), dict[str, int]()
    pairs = [(i, course) for i, line in enumerate(rows) for course in _members(line, table)]
    for course, teacher in enumerate(table.column("teacher")):
        pairs.append((len(rows) + teachers.setdefault(teacher, len(teachers)), course))
    who, course_of = np.array(pairs).T
    takes = incidence(who, course_of, (len(rows) + len(teachers), len(courses.names)))
    return Participants(
        names=(*curricula, *teachers),
        roles=("curriculum",) * len(rows) + ("lecturer",) * len(teachers),
        students=np.repeat([1, 0], [len(rows), len(teachers)]),
        attendance=(takes @ courses.members).sorted_indices(),
    )


def _members(line: Line, courses: _Table) -> list[int]:
    name, *words = line.text.split()
    count = integer("".join(words[:1]), line, "the number of courses")
    if count != len(words) - 1:
        listed = counted(len(words) - 1, "course")
        raise InputError(f"{line}: curriculum {name} lists {listed}, but its count is {count}")
    if len(set(words[1:])) < count:
        warn(f"{line}: curriculum {name} lists a course twice; it counts once")
    return [courses.find(course, line) for course in words[1:]]


def _terms(file: Sections, courses: _Table, rooms: _Table, unsuitable: Bools) -> list[Term]:
    """Every term that the file has the data for, with the weight 1."""
    days = MinWorkingDays(least=courses.numbers("min_days"))
    terms = [RoomCapacity(), days, IsolatedLectures(), RoomStability(), Windows()]
    if not file.extended:
        return terms
    line = file.header["Min_Max_Daily_Lectures"]
    words = _words(line, ["least", "most"])
    least = integer(words[0], line, "the daily minimum", high=MOST["periods"])
    return [
        *terms,
        StudentLoad(least=least, most=integer(words[1], line, "the daily maximum", least)),
        RoomSuitability(unsuitable=unsuitable),
        DoubleLectures(wanted=courses.numbers("double_lectures", 1) == 1),
        TravelDistance(site=rooms.numbers("site")),
    ]
