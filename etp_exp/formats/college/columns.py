"""A college's sheets, their columns and allowed words, and the columns that we cannot honour."""

from etp_exp.formats.table import Columns
from etp_exp.problem.model import Relation
from etp_exp.problem.objective import post_enrolment

OWN_NAME = (
    "give the number a week in a column headed meetings, or each row a name of its own, "
    "such as 'ALG1 I' and 'ALG1 II'"
)

_TIMES = r"(fixed |start(ing)? )?(days?|weekdays?|periods?|times?|(time ?)?slots?)|start|end"
_IN_AVAILABLE = {
    f"{_TIMES}|free days?|hours off": "give times in the sheet available or unavailable"
}
_NOT_FOR_PEOPLE = {
    **_IN_AVAILABLE,
    r".*\b((per|a) day|in a row|consecutive|gaps?|lunch)\b.*|.*\bdays (per|a) week|free periods": (
        "it looks like a constraint, so use the sheet limits"
    ),
}
_NOT_FOR_EVENTS = {
    r"meetings|sessions|frequency|weekly.*|.*\b(per|a|each) week": (
        "give the times a week in one column headed meetings, and the periods of each under length"
    ),
    r"duration.*|hours|minutes|double.*": "give the number of periods in a column headed length",
    r"(fixed |allowed |required )?(rooms?|venue|location)( types?)?": (
        "name the rooms in one column headed rooms, or ask for what they have under features"
    ),
    r"prefer\w* (rooms?|venues?)": "rooms cannot be preferred, but a column rooms allows only some",
    r"teachers?|instructors?|professors?|tutors?|assistants?": "list them all under lecturers",
    r"students?|size|enroll?ments?|capacity|seats": (
        "an event's size is that of its classes, and of its students in the sheet enrolments"
    ),
    r"(straight )?(before|after)|(same|different) (day|period|time|room)( as| from)?": (
        "use the sheet relations"
    ),
    **_IN_AVAILABLE,
}
_IN_A_RANGE = {
    r"(from|to|until|till|start|end|begin|finish|between|during)( \w+)?|hours?|dates?": (
        "write a range such as Mon-Wed under days, or 08:00-10:00 under periods"
    )
}
_STRENGTH = r"weight|penalty|cost|priority|importance|strength|soft|hard|hard (or )?soft"
_AVAILABILITY = Columns(
    ("name",),
    ("kind", "days", "periods"),
    {**_IN_A_RANGE, _STRENGTH: "all availability is hard; put wishes in the sheet preferences"},
)
_ONLY_WEIGHT = rf"{_STRENGTH}|soft (or )?hard|mandatory|required|strict|must|type|level"

SHEETS = {
    "periods": Columns(("day", "period")),
    "events": Columns(
        ("event",),
        ("length", "lecturers", "classes", "features", "meetings", "rooms"),
        _NOT_FOR_EVENTS,
    ),
    "rooms": Columns(("room", "capacity"), ("features",), _IN_AVAILABLE),
    "lecturers": Columns(("lecturer",), (), _NOT_FOR_PEOPLE),
    "classes": Columns(
        ("class",),
        ("size", "part of"),
        {
            r"sub ?(groups?|class(es)?)|splits?|divisions?|parents?( \w+)?": (
                "give each subgroup a row, and name its class in one column headed part of"
            ),
            **_NOT_FOR_PEOPLE,
        },
    ),
    "students": Columns(
        ("student",), ("class",), {"events?": "use the sheet enrolments", **_NOT_FOR_PEOPLE}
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
    "preferences": Columns(
        ("name",),
        ("kind", "days", "periods", "weight"),
        {
            **_IN_A_RANGE,
            rf"{_ONLY_WEIGHT}|value|score|points|rule|avoid|likes?|wants?|wish|rooms?": (
                "a row gives times to avoid, and under weight what each such period costs"
            ),
        },
    ),
    "limits": Columns(
        ("name", "rule", "value"),
        ("kind", "weight", "periods"),
        {
            r"(week ?)?days?|except.*": "a limit holds on every day",
            r"min|minimum|at least|at most": "give the number under value",
            _ONLY_WEIGHT: "a limit is hard, unless it has a number in one column headed weight",
            **_IN_A_RANGE,
        },
    ),
}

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
