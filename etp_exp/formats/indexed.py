"""The ITC solution files: a period and a room on one line for each event, in order."""

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.text import integer, lines, quoted
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.wording import counted


def format_timetable(timetable: Timetable, separator: str) -> str:
    rooms = np.where(timetable.placed, timetable.room, UNPLACED)
    return "".join(f"{p}{separator}{r}\n" for p, r in zip(timetable.period, rooms, strict=True))


def parse_timetable(problem: Problem, text: str, source: object) -> Timetable:
    """An event that lacks either a period or a room is unplaced."""
    rows, timetable = lines(text, source), Timetable.empty(len(problem.events))
    for event, line in enumerate(rows[: len(problem.events)]):
        words = line.text.replace(",", " ").split()
        if len(words) != 2:
            raise InputError(f"{line}: expected a period and a room, not {quoted(line.text)}")
        period = integer(words[0], line, "the period", UNPLACED, len(problem.periods) - 1)
        room = integer(words[1], line, "the room", UNPLACED, len(problem.rooms) - 1)
        if UNPLACED not in (period, room):
            timetable.period[event], timetable.room[event] = period, room
    if len(rows) != len(problem.events):
        raise InputError(
            f"{source}: has {counted(len(rows), 'line')}, but {problem.name} has "
            f"{counted(len(problem.events), 'event')} and needs a line for each"
        )
    return timetable
