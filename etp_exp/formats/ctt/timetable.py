"""A curriculum-based solution: a line `course room day period` for each lecture, in any order."""

import re

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.text import Line, counting_hint, integer, lines, quoted
from etp_exp.log import warn
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.wording import counted

_MOST_WARNINGS = 10
_SEPARATORS = re.compile(r"[\s,;]+")


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    """An unplaced lecture has no line."""
    assert problem.courses
    courses, daily = problem.courses, problem.periods.days[0].stop
    placed = np.flatnonzero(timetable.placed & (timetable.room != UNPLACED))
    rows = [(int(e), timetable.period[e], timetable.room[e]) for e in placed]
    return "".join(
        f"{courses.names[courses.of_event[event]]} {problem.rooms.names[room]} "
        f"{period // daily} {period % daily}\n"
        for event, period, room in (*rows, *timetable._surplus)
    )


def parse_timetable(problem: Problem, text: str, source: object) -> Timetable:
    """As in the official validator, a line that cannot be a lecture is skipped with a warning."""
    assert problem.courses
    rows = lines(text, source)
    reader, lectures = _LineReader(problem, rows), problem.courses.lectures
    first = np.cumsum(lectures) - lectures
    timetable, surplus, faults = Timetable.empty(len(problem.events)), [], []
    seen: list[dict[int, Line]] = [{} for _ in lectures]  # each course's lines, by period
    for line in rows:
        try:
            course, period, room = reader.lecture(line)
        except InputError as fault:
            faults.append(str(fault))
            continue
        name, number = problem.courses.names[course], len(seen[course])
        if not lectures[course]:
            raise InputError(f"{line}: course {name} has no lectures in {problem.name}")
        if (earlier := seen[course].setdefault(period, line)) is not line:
            faults.append(f"{line}: course {name} is in that period on line {earlier.number} too")
        elif number < lectures[course]:
            event = first[course] + number
            timetable.period[event], timetable.room[event] = period, room
        else:
            surplus.append((int(first[course]), period, room))
    if faults and not any(seen):
        raise InputError(f"{faults[0]}; no line is a lecture of {problem.name}")
    for message in faults[:_MOST_WARNINGS]:
        warn(f"{message}; skipping the line", once=False)
    if more := len(faults[_MOST_WARNINGS:]):
        warn(f"{source}: skipping {counted(more, 'more line')}", once=False)
    return Timetable(timetable.period, timetable.room, _surplus=tuple(surplus))


class _LineReader:
    def __init__(self, problem: Problem, rows: list[Line]) -> None:
        assert problem.courses
        self._courses = {name: i for i, name in enumerate(problem.courses.names)}
        self._rooms = {name: i for i, name in enumerate(problem.rooms.names)}
        self._days, self._daily = len(problem.periods.days), problem.periods.days[0].stop
        cells = [words for line in rows if len(words := _SEPARATORS.split(line.text)) == 4]
        self._day_hint = counting_hint((words[2] for words in cells), self._days, "days")
        self._period_hint = counting_hint((words[3] for words in cells), self._daily, "periods")

    def lecture(self, line: Line) -> tuple[int, int, int]:
        """The line's course, period and room."""
        words = line.text.split()
        if len(words) != 4 or words[0] not in self._courses:
            words = _SEPARATORS.split(line.text)
        if len(words) != 4:
            raise InputError(f"{line}: expected `course room day period`, not {quoted(line.text)}")
        course, room = words[:2]
        for kind, name, known in (("course", course, self._courses), ("room", room, self._rooms)):
            if name not in known:
                raise InputError(f"{line}: {unknown(kind, name[:200], known)}")
        day = integer(words[2], line, "the day", 0, self._days - 1, self._day_hint)
        period = integer(words[3], line, "the period", 0, self._daily - 1, self._period_hint)
        return self._courses[course], day * self._daily + period, self._rooms[room]
