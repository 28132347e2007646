"""A college's sheets, their columns, and the words that some columns allow."""

from etp_exp.formats.table import Columns
from etp_exp.problem.model import Relation
from etp_exp.problem.objective import post_enrolment

OWN_NAME = (
    "give the number a week in a column headed meetings, or each row a name of its own, "
    "such as 'ALG1 I' and 'ALG1 II'"
)

_DAYS = ("day", "days")  # these may be named by their dates
_LIST_TIMES = (
    "List the days in one cell under days, as in Mon; Wed-Fri, and the periods likewise. "
    "Every row counts, so leave out the times that are not meant"
)
_OTHER_SHEETS = "Times go into the sheets available and unavailable, and rules into {}"
_FOR_PEOPLE = _OTHER_SHEETS.format("limits")
_AVAILABILITY = Columns(("name",), ("kind", "days", "periods"), dates=_DAYS, advice=_LIST_TIMES)

SHEETS = {
    "periods": Columns(("day", "period"), dates=_DAYS),
    "events": Columns(
        ("event",),
        ("length", "lecturers", "classes", "features", "meetings", "rooms"),
        numbers=("length", "meetings"),
        advice=_OTHER_SHEETS.format("relations"),
    ),
    "rooms": Columns(("room", "capacity"), ("features",), numbers=("capacity",)),
    "lecturers": Columns(("lecturer",), advice=_FOR_PEOPLE),
    "classes": Columns(("class",), ("size", "part of"), numbers=("size",), advice=_FOR_PEOPLE),
    "students": Columns(("student",), ("class",), advice=_FOR_PEOPLE),
    "enrolments": Columns(("student", "events")),
    "available": _AVAILABILITY,
    "unavailable": _AVAILABILITY,
    "relations": Columns(("first", "relation", "second"), advice="Every relation is hard"),
    "settings": Columns(("setting", "value"), numbers=("value",)),
    "preferences": Columns(
        ("name",),
        ("kind", "days", "periods", "weight"),
        numbers=("weight",),
        dates=_DAYS,
        advice=_LIST_TIMES,
    ),
    "limits": Columns(
        ("name", "rule", "value"),
        ("kind", "weight", "periods"),
        numbers=("value", "weight"),
        advice="A limit holds on every day, and is hard unless it has a weight",
    ),
}

FOR_READERS = ("length", "lecturers", "classes")
"""The columns that a timetable copies from the sheet events. They decide nothing."""

TIMETABLE = Columns(
    ("event", "day", "period"),
    ("room", *FOR_READERS),
    numbers=("length",),
    dates=(*_DAYS, *FOR_READERS),
    may_have_totals=False,
)

KINDS = {
    "event": "events",
    "room": "rooms",
    "lecturer": "lecturers",
    "class": "classes",
    "student": "students",
}
"""Each kind of named thing, and the sheet that declares it."""

PEOPLE = ("lecturer", "class", "student")
RULES = ("periods per day", "periods in a row", "days per week", "gaps per day", "free periods")

CHOICES: dict[tuple[str, str], tuple[str, ...]] = {
    ("available", "kind"): tuple(KINDS),
    ("unavailable", "kind"): tuple(KINDS),
    ("relations", "relation"): tuple(kind.replace("_", " ") for kind in Relation),
    ("settings", "setting"): (*(term.name for term in post_enrolment()), "synthetic"),
    ("preferences", "kind"): (*PEOPLE, "event"),
    ("limits", "kind"): PEOPLE,
    ("limits", "rule"): RULES,
}
"""The words that a sheet's column takes."""

DECLARED_IN: dict[tuple[str, str], tuple[str, ...]] = {
    **{("events", sheet): (sheet,) for sheet in ("lecturers", "classes", "rooms")},
    ("classes", "part of"): ("classes",),
    ("students", "class"): ("classes",),
    ("enrolments", "student"): ("students",),
    ("enrolments", "events"): ("events",),
    ("relations", "first"): ("events",),
    ("relations", "second"): ("events",),
    **{
        (sheet, "name"): tuple(KINDS[kind] for kind in kinds)
        for (sheet, column), kinds in CHOICES.items()
        if column == "kind"
    },
}
"""The sheets whose first column has the names that a sheet's column takes."""

ADDED = {
    "events": ("meetings", "rooms"),
    "classes": ("part of",),
    "preferences": SHEETS["preferences"].names,
    "limits": SHEETS["limits"].names,
}
"""Columns that count in a college's hash only if they are filled, so that older hashes hold."""
