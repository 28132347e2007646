"""A college's sheets and their columns, and the columns that users add which we cannot honour."""

from etp_exp.formats.table import Columns

OWN_NAME = "each meeting needs a row and a name of its own, such as 'ALG1 I' and 'ALG1 II'"

_TIMES = r"(fixed |start(ing)? )?(days?|weekdays?|periods?|times?|(time ?)?slots?)|start|end"
_IN_AVAILABLE = {
    f"{_TIMES}|free days?|hours off": "give times in the sheet available or unavailable"
}
_NOT_FOR_EVENTS = {
    r"meetings|sessions|frequency|weekly.*|.*\b(per|a|each) week": OWN_NAME,
    r"duration.*|hours|minutes|double.*": "give the number of periods in a column headed length",
    r"(fixed |allowed |required )?(rooms?|venue|location)( types?)?": (
        "give those rooms a feature, and ask for it in a column headed features"
    ),
    r"teachers?|instructors?|professors?|tutors?|assistants?": "list them all under lecturers",
    r"students?|size|enroll?ments?|capacity|seats": (
        "an event's size is that of its classes, and of its students in the sheet enrolments"
    ),
    r"before|after|(same|different) (day|period|time|room)( as| from)?": "use the sheet relations",
    **_IN_AVAILABLE,
}
_AVAILABILITY = Columns(
    ("name",),
    ("kind", "days", "periods"),
    {
        r"(from|to|until|till|start|end|begin|finish)( \w+)?|hours?|dates?": (
            "write a range such as Mon-Wed under days, or 08:00-10:00 under periods"
        ),
        r"weight|penalty|priority|soft|hard": "all availability is a hard constraint",
    },
)

SHEETS = {
    "periods": Columns(("day", "period")),
    "events": Columns(("event",), ("length", "lecturers", "classes", "features"), _NOT_FOR_EVENTS),
    "rooms": Columns(("room", "capacity"), ("features",), _IN_AVAILABLE),
    "lecturers": Columns(("lecturer",), (), _IN_AVAILABLE),
    "classes": Columns(("class",), ("size",), _IN_AVAILABLE),
    "students": Columns(
        ("student",), ("class",), {"events?": "use the sheet enrolments", **_IN_AVAILABLE}
    ),
    "enrolments": Columns(("student", "events")),
    "available": _AVAILABILITY,
    "unavailable": _AVAILABILITY,
    "relations": Columns(
        ("first", "relation", "second"),
        (),
        {r"weight|penalty|priority|soft|hard": "every relation is a hard constraint"},
    ),
    "settings": Columns(("setting", "value")),
}
