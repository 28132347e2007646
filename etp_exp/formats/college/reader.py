"""From a college's sheets to the stemmed form."""

import re
from pathlib import Path

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.assembly import build_graph
from etp_exp.formats.college.availability import read_availability
from etp_exp.formats.college.columns import KINDS, OWN_NAME, PEOPLE
from etp_exp.formats.college.names import Names
from etp_exp.formats.college.people import read_participants
from etp_exp.formats.college.periods import read_periods
from etp_exp.formats.college.relations import read_relations
from etp_exp.formats.college.rooms import named_rooms, room_features, suitable
from etp_exp.formats.college.sheets import read_sheets
from etp_exp.formats.college.terms.limit_sheet import read_limits
from etp_exp.formats.college.terms.payers import Payers
from etp_exp.formats.college.terms.preferences import read_preferences
from etp_exp.formats.college.terms.settings import read_settings
from etp_exp.formats.college.week import CollegeWeek
from etp_exp.formats.headings import words_of
from etp_exp.formats.largest import MOST, require_size
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem import Problem
from etp_exp.problem.model import (
    Bools,
    Domains,
    Events,
    Ints,
    Participants,
    Periods,
    Relation,
    Rooms,
)
from etp_exp.problem.wording import counted, listed, listing

_MOST_MEETINGS = 100
_HALF = ("0.5", "0,5", "1/2", "½")
_FORTNIGHTLY = re.compile(r"fortnight|bi ?weekly|\b(alternat\w+|other|odd|even) week|\bweek [ab]$")


def read(path: Path) -> Problem:
    sheets = read_sheets(path)
    for sheet in ("events", "periods"):
        require_size(path, sheet, len(sheets[sheet]), least=1)
    for kind, sheet in KINDS.items():
        require_size(
            f"{path}, {sheet}", "students" if kind in PEOPLE else sheet, len(sheets[sheet])
        )
    names = {
        kind: Names.declared(kind, sheets[sheet], f"; {OWN_NAME}" if kind == "event" else "")
        for kind, sheet in KINDS.items()
    }
    length, meetings = np.array([_duration(row) for row in sheets["events"]], np.int64).T
    require_size(f"{path}, events with all their meetings", "events", meetings.sum())
    row_of = np.repeat(np.arange(len(meetings)), meetings)
    named = named_rooms(sheets["events"], names["room"])
    needs_room = named.sum(axis=1) > 0
    relations = read_relations(sheets["relations"], names["event"], meetings, needs_room)
    periods = read_periods(sheets["periods"], days_are_compared=bool(relations[Relation.BEFORE]))
    week = CollegeWeek(periods)
    free = read_availability(sheets, week, names)
    people = read_participants(sheets, names, free, row_of)
    require_size(path, "students", int(people.students.sum()))
    idle = np.unique(row_of[people.attendance.sum(axis=0) == 0])
    if len(idle):
        idle_events = listing("event", [names["event"].names[row] for row in idle])
        warn(f"{path}: nobody attends or teaches {idle_events}")
    events = Events(
        tuple(names["event"].names[row] for row in row_of),
        people.students @ people.attendance,
        length[row_of],
        np.ones(len(row_of), np.bool_),
    )
    capacity = np.array([row.integer("capacity") for row in sheets["rooms"]], np.int64)
    rows = [sheets["events"][row] for row in row_of]
    domains = Domains(
        _starts(rows, events.length, periods, free["event"][row_of], people),
        suitable(path, sheets, events.size[np.cumsum(meetings) - 1], capacity, named)[row_of],
        roomless=None if named.all() else ~needs_room[row_of],
        named_rooms=None if named.all() else named[row_of],
    )
    features = len(room_features(sheets["rooms"]))
    objective, synthetic = read_settings(sheets["settings"])
    payers = Payers(sheets, names, people)
    objective += read_preferences(sheets["preferences"], week, payers, row_of)
    objective += read_limits(sheets["limits"], week, payers)
    return Problem(
        path.resolve().name if path.is_dir() else path.stem,
        "college",
        events,
        periods,
        Rooms(tuple(names["room"].names), capacity, free["room"], features),
        domains,
        people,
        *build_graph(path, people, relations),
        objective=objective,
        synthetic=synthetic,
    )


def _duration(row: Row) -> tuple[int, int]:
    """An event's length, and its number of meetings."""
    length = row.integer("length", 1, MOST["periods"]) if row["length"] else 1
    if row["meetings"] in _HALF or _FORTNIGHTLY.search(words_of(row["meetings"])):
        raise InputError(
            f"{row}: alternate weeks are not supported: every event meets every week, so give two "
            "events that take turns one row, or list the days of both weeks as days of their own"
        )
    meetings = row.integer("meetings", 1, _MOST_MEETINGS) if row["meetings"] else 1
    heading = row.synonyms.get("meetings", "")
    if length > 1 and meetings > 1 and not re.search("(?i)meeting|session|time|^$", heading):
        raise InputError(
            f"{row}: {heading!r} may count periods or meetings of {length} periods; "
            "give the number of meetings, in a column headed meetings"
        )
    return length, meetings


def _starts(
    rows: list[Row], length: Ints, periods: Periods, free: Bools, people: Participants
) -> Bools:
    """[event, period]: the event and all who attend are free from then on, for long enough."""
    assert people.available is not None
    limited = np.flatnonzero(~people.available.all(axis=1))
    absences = people.attendance[limited].T.tocsr()
    usable = free & (absences @ ~people.available[limited] == 0)
    starts = periods.stretches(usable) >= length[:, None]
    for event in np.flatnonzero(~starts.any(axis=1)):
        who = [people.label(person) for person in limited[absences[[event]].indices]]
        who = who if free[event].all() else ["the event itself", *who]
        longest = np.bincount(periods.day).max()
        needed = counted(length[event], "period")
        if length[event] > longest:
            cause = f"it lasts {needed}, and the longest day has {longest}"
        else:
            cause = f"the availability of {listed(who)} leaves no stretch of {needed}"
        raise InputError(f"{rows[event]}: event {rows[event]['event']} fits no period: {cause}")
    return starts
