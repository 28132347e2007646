"""A college's timetable as one CSV file, with the college's own names."""

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.cells import csv_text
from etp_exp.formats.college.names import Names
from etp_exp.formats.college.week import Week
from etp_exp.formats.table import Columns, Row, csv_table
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.meetings import in_order

# The last three columns are for people. They are written, and ignored when read.
_COLUMNS = Columns(("event", "day", "period"), ("room", "length", "lecturers", "classes"))


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    """The events in order of time and room, and then the unplaced ones."""
    periods = problem.periods
    lecturers, classes = map(problem.participants.by_event, ("lecturer", "class"))
    rows: list[list] = [list(_COLUMNS.names)]
    for event in np.lexsort((timetable.room, timetable.period, ~timetable.placed)):
        period, room = timetable.period[event], timetable.room[event]
        place = ["", "", ""]
        if period != UNPLACED:
            place[:2] = periods.day_names[periods.day[period]], periods.label(period)
            place[2] = "" if room == UNPLACED else problem.rooms.names[room]
        people = "; ".join(lecturers[event]), "; ".join(classes[event])
        rows.append([problem.events.names[event], *place, problem.events.length[event], *people])
    text = csv_text(rows)
    return text if text.isascii() else f"\ufeff{text}"  # without the mark, Excel garbles accents


def parse_timetable(problem: Problem, text: str, source: object) -> Timetable:
    rows = csv_table(text, source, _COLUMNS)
    listed: dict[int, Row] = {}
    firsts = np.unique(problem.events.first_meeting).tolist()
    events, rooms = Names("event", problem.events.names), Names("room", problem.rooms.names)
    week, timetable = Week(problem.periods), Timetable.empty(len(problem.events))
    for row in rows:
        event = firsts[events.one(row, "event")]
        meetings = range(event, event + problem.events.meetings[event])
        event = next((meeting for meeting in meetings if meeting not in listed), event)
        if (first := listed.setdefault(event, row)) is not row:
            raise InputError(f"{row}: duplicate event {row['event']!r}; row {first.number} has it")
        if not (row["day"] or row["period"]):
            continue
        chosen = np.flatnonzero(week.select(row, "day", "period"))
        if not (row["day"] and row["period"] and len(chosen) == 1):
            raise InputError(f"{row}: give one day and the one period in which the event starts")
        timetable.period[event] = chosen[0]
        if row["room"]:
            timetable.room[event] = rooms.one(row, "room")
    if missing := [event for event in range(len(problem.events)) if event not in listed]:
        raise InputError(
            f"{source}: has no row for {problem.label(*missing)}; "
            "leave the day and period of an unplaced event empty"
        )
    return in_order(problem, timetable)
