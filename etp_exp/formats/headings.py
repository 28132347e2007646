"""Match headings and titles to our names, whatever their case, their plural or their synonym."""

import re
from collections.abc import Iterable

from etp_exp.formats.cells import key

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks"}
_SYNONYMS = {
    "lecturer": ("teacher", "instructor", "professor", "tutor", "faculty", "staff", "taught by"),
    "class": ("group", "student group", "cohort"),
    "enrolments": ("enrollment",),
    "unavailable": ("unavailability", "unavailabilities", "not available"),
    "capacity": ("seats", "room capacity"),
    "features": ("equipment", "facilities"),
    "size": ("students", "pupils", "number of students", "headcount", "class size"),
    "day": ("weekday", "day of week", "day of the week"),
    "period": ("time", "timeslot", "slot"),
    "rooms": ("venue", "classroom", "allowed room", "possible room"),
    "meetings": (
        *("number of meetings", "weekly meetings", "per week"),
        *(f"{noun} per week" for noun in ("meetings", "sessions", "lessons", "times")),
        *(f"{noun} a week" for noun in ("meetings", "sessions", "lessons", "times")),
    ),
    "part of": ("parent", "parent class", "parent group", "subgroup of", "belongs to"),
    "preferences": ("wish",),
    "weight": ("penalty", "cost"),
    "value": ("limit",),
}


def match_name(word: str, names: Iterable[str]) -> str | None:
    """The name that a heading or keyword means, whatever its case, spacing and plural."""
    forms = _forms(word)
    return next((name for name in names if forms & _forms(name)), None)


def match_synonym(word: str, names: Iterable[str]) -> str | None:
    """The name for which this is another word, as "Teacher" is for "lecturers"."""
    for name in names:
        ours = match_name(name, _SYNONYMS)
        if ours and match_name(word, _SYNONYMS[ours]):
            return name
    return None


def is_marked(word: str) -> bool:
    """Whether its name says that a column or a sheet is not for us."""
    return word.startswith("#") or letters(word) in _REMARKS


def letters(word: str) -> str:
    return "".join(filter(str.isalnum, key(word[:80])))


def words_of(word: str) -> str:
    """In lower case, with single spaces: "room size" for "roomSize" or "Room_size"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", word[:80])
    return " ".join(re.findall(r"[^\W_]+", key(spaced)))


def _forms(word: str) -> set[str]:
    spelt = letters(word)
    return set() if word.startswith("#") else {spelt, f"{spelt}s", f"{spelt}es"}
