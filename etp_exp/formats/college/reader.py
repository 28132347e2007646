"""From a college's sheets to the stemmed form."""

from itertools import chain
from pathlib import Path

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.assembly import build_graph, suitable_rooms, why_no_room
from etp_exp.formats.college.availability import read_availability
from etp_exp.formats.college.columns import OWN_NAME
from etp_exp.formats.college.names import Names, items
from etp_exp.formats.college.people import read_participants
from etp_exp.formats.college.periods import read_periods
from etp_exp.formats.college.sheets import Sheets, read_sheets
from etp_exp.formats.college.week import Week
from etp_exp.formats.headings import match_name
from etp_exp.formats.limits import MOST, require_size
from etp_exp.formats.table import Row
from etp_exp.formats.text import warn
from etp_exp.problem.model import (
    Bools,
    Domains,
    Events,
    Ints,
    Participants,
    Periods,
    Problem,
    Relation,
    Rooms,
)
from etp_exp.problem.objective import post_enrolment
from etp_exp.problem.shapes.term import LARGEST_WEIGHT, Term
from etp_exp.problem.wording import counted, listed, listing

# Each kind of named thing, the sheet that declares it, and the limit that holds for it.
_KINDS = {
    "event": ("events", "events"),
    "room": ("rooms", "rooms"),
    "lecturer": ("lecturers", "students"),
    "class": ("classes", "students"),
    "student": ("students", "students"),
}
_TRUTH = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def read(path: Path) -> Problem:
    sheets = read_sheets(path)
    for sheet in ("events", "periods"):
        require_size(path, sheet, len(sheets[sheet]), least=1)
    for sheet, limit in _KINDS.values():
        require_size(f"{path}, {sheet}", limit, len(sheets[sheet]))
    names = {
        kind: Names.declared(kind, sheets[sheet], f"; {OWN_NAME}" * (kind == "event"))
        for kind, (sheet, _) in _KINDS.items()
    }
    relations = _relations(sheets, names["event"])
    periods = read_periods(sheets["periods"], days_are_compared=bool(relations[Relation.BEFORE]))
    free = read_availability(sheets, Week(periods), names)
    people = read_participants(sheets, names, free)
    require_size(path, "students", int(people.students.sum()))
    if idle := [
        names["event"].names[e] for e in np.flatnonzero(people.attendance.sum(axis=0) == 0)
    ]:
        warn(f"{path}: nobody attends or teaches {listing('event', idle)}")
    length = [
        r.integer("length", 1, MOST["periods"]) if r["length"] else 1 for r in sheets["events"]
    ]
    events = Events(
        tuple(names["event"].names),
        people.students @ people.attendance,
        np.array(length, np.int64),
        np.ones(len(length), np.bool_),
    )
    capacity = np.array([row.integer("capacity") for row in sheets["rooms"]], np.int64)
    domains = Domains(
        _starts(sheets["events"], events.length, periods, free["event"], people),
        _suitable(path, sheets, events.size, capacity),
    )
    objective, synthetic = read_settings(sheets["settings"])
    return Problem(
        path.resolve().name if path.is_dir() else path.stem,
        "college",
        events,
        periods,
        Rooms(tuple(names["room"].names), capacity, free["room"]),
        domains,
        people,
        *build_graph(path, people, relations),
        objective,
        synthetic=synthetic,
    )


def read_settings(rows: list[Row]) -> tuple[tuple[Term, ...], bool]:
    """The objective with its weights, and whether the college says that it is synthetic."""
    known = [*(term.name for term in post_enrolment()), "synthetic"]
    given: dict[str, Row] = {}
    for row in rows:
        if not (setting := match_name(row.name("setting"), known)):
            raise InputError(f"{row}: {unknown('setting', row['setting'], known)}")
        if given.setdefault(setting, row) is not row:
            raise InputError(f"{row}: duplicate {setting}; row {given[setting].number} has it")
    synthetic = False
    if flag := given.pop("synthetic", None):
        if flag["value"].casefold() not in _TRUTH:
            raise InputError(f"{flag}: synthetic must be yes or no, not {flag['value']!r}")
        synthetic = _TRUTH[flag["value"].casefold()]
    weights = {name: row.integer("value", high=LARGEST_WEIGHT) for name, row in given.items()}
    return post_enrolment(**weights), synthetic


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


def _suitable(path: Path, sheets: Sheets, size: Ints, capacity: Ints) -> Bools:
    offered = [items(row["features"]) for row in sheets["rooms"]]
    features = Names("room feature")
    for feature in chain.from_iterable(offered):
        features.find_or_add(feature)
    require_size(path, "features", len(features))

    def marked(rows: list[Row]) -> Bools:
        marks = np.zeros((len(rows), len(features)), np.bool_)
        for i, row in enumerate(rows):
            marks[i, [features.find(name, row) for name in items(row["features"])]] = True
        return marks

    suitable = suitable_rooms(size, marked(sheets["events"]), capacity, marked(sheets["rooms"]))
    for event in np.flatnonzero(~suitable.any(axis=1)) if len(capacity) else ():
        row = sheets["events"][event]
        raise InputError(f"{row}: event {row['event']} {why_no_room(size[event], capacity)}")
    return suitable


def _relations(sheets: Sheets, events: Names) -> dict[Relation, list[tuple[int, int]]]:
    pairs: dict[Relation, list[tuple[int, int]]] = {kind: [] for kind in Relation}
    spellings = {kind.replace("_", " "): kind for kind in Relation}
    for row in sheets["relations"]:
        if not (spelling := match_name(row.name("relation"), spellings)):
            raise InputError(f"{row}: {unknown('relation', row['relation'], spellings)}")
        kind = spellings[spelling]
        if kind in (Relation.SAME_ROOM, Relation.DIFFERENT_ROOM) and not sheets["rooms"]:
            raise InputError(f"{row}: {spelling} needs rooms, and none are declared")
        first, second = events.one(row, "first"), events.one(row, "second")
        if first == second:
            raise InputError(f"{row}: relates event {row['first']} to itself")
        pairs[kind].append((first, second))
    return pairs
