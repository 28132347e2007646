"""The ITC solution files: a period and a room on one line for each event, in order."""

import re

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.text import counting_hint, integer, lines, quoted, without_comments
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.wording import counted

_SEPARATORS = re.compile(r"[\s,;]+")


def format_timetable(timetable: Timetable, separator: str) -> str:
    rooms = np.where(timetable.placed, timetable.room, UNPLACED)
    return "".join(f"{p}{separator}{r}\n" for p, r in zip(timetable.period, rooms, strict=True))


def parse_timetable(problem: Problem, text: str, source: object) -> Timetable:
    """An event that lacks either a period or a room is unplaced."""
    rows, timetable = lines(without_comments(text), source), Timetable.empty(len(problem.events))
    cells = [_SEPARATORS.split(line.text.rstrip(",;")) for line in rows]
    periods, rooms = len(problem.periods), len(problem.rooms)
    period_hint = counting_hint((words[0] for words in cells), periods, "periods")
    room_hint = counting_hint((words[-1] for words in cells), rooms, "rooms")
    for event, (line, words) in enumerate(zip(rows[: len(problem.events)], cells, strict=False)):
        if len(words) != 2:
            raise InputError(f"{line}: expected a period and a room, not {quoted(line.text)}")
        period = integer(words[0], line, "the period", UNPLACED, periods - 1, period_hint)
        room = integer(words[1], line, "the room", UNPLACED, rooms - 1, room_hint)
        if UNPLACED not in (period, room):
            timetable.period[event], timetable.room[event] = period, room
    if len(rows) != len(problem.events):
        raise InputError(
            f"{source}: has {counted(len(rows), 'line')}, but {problem.name} has "
            f"{counted(len(problem.events), 'event')} and needs a line for each"
        )
    return timetable
