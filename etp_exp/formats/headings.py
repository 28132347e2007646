"""Match headings and titles to our names, and tell a harmless unknown one from a constraint."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from typing import NoReturn

from etp_exp.errors import InputError
from etp_exp.formats.cells import key

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks"}
_NO_SLIPS = {"reference", "references"}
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
# These words make a heading or a title a constraint, wherever it stands.
_RULE = re.compile(
    r"\b((un)?availab\w*|constraints?|restrictions?|limits?|max|maximum|minimum"
    r"|prefer\w*(?! (names?|pronouns?|language|e ?mail|contact))"
    r"|(days?|time) off|absences?|part of)\b"
    r"|^((lunch )?breaks?|lunch|rules|gaps|sub ?groups?)$"
)
WEEKS = re.compile(
    r"^(\w+ )?weeks?( (pattern|type|parity|numbers?|cycle|a b))?$|^odd even$|^parity$"
    r"|\b(fortnight\w*|bi ?weekly|alternat(e|ing) weeks?|every other week)\b"
)
_WEEKLY = re.compile(r"\b(per|a|each) week$")
_FURTHER = re.compile(r"^(co|second|2nd|other|additional|extra|assistant) ?| ?[0-9]+$")

ALTERNATE_WEEKS = (
    "alternate weeks are not supported: every event meets every week, so give two events that "
    "take turns one row, or list the days of both weeks as days of their own"
)


def match_name(word: str, names: Iterable[str]) -> str | None:
    """The name that a heading or keyword means, whatever its case, spacing and plural."""
    forms = _forms(word)
    return next((name for name in names if forms & _forms(name)), None)


def match_synonym(word: str, names: Iterable[str]) -> str | None:
    """The name for which this is another word, as "Teacher" is for "lecturers"."""
    for name in names:
        if (ours := match_name(name, _SYNONYMS)) and match_name(word, _SYNONYMS[ours]):
            return name
    return None


def is_marked(word: str) -> bool:
    """Whether its name says that a column or a sheet is not for us."""
    return word.startswith("#") or letters(word) in _REMARKS


def objection(word: str, names: Collection[str], absent: Collection[str]) -> str | None:
    """Why an unknown column or sheet must not be ignored, if so. Of `names`, some are `absent`."""
    phrase, spelt = words_of(word), letters(word)
    for name in () if spelt in _NO_SLIPS else absent:
        if abs(len(spelt) - len(name)) <= 2 and SequenceMatcher(None, spelt, name).ratio() >= 0.75:
            return f"did you mean {name!r}?"
    if WEEKS.search(phrase) and not _WEEKLY.search(phrase):
        return ALTERNATE_WEEKS
    for part in phrase.split():
        if meant := match_name(part, absent) or match_synonym(part, absent):
            return f"did you mean {meant!r}?"
    rest = _FURTHER.sub("", phrase)
    if rest != phrase and (meant := match_name(rest, names) or match_synonym(rest, names)):
        return f"put all of that under {meant!r}"
    if _RULE.search(phrase):
        return "it looks like a constraint, which would be lost"
    return None


def refuse(place: object, kind: str, word: str, reason: str) -> NoReturn:
    stop = "" if reason.endswith("?") else "."
    raise InputError(
        f"{place}: unknown {kind} {word[:200]!r}; {reason}{stop} "
        f"To have the {kind} ignored, start its name with #"
    )


def letters(word: str) -> str:
    return "".join(filter(str.isalnum, key(word[:80])))


def words_of(word: str) -> str:
    """In lower case, with single spaces: "room size" for "roomSize" or "Room_size"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", word[:80])
    return " ".join(re.findall(r"[^\W_]+", key(spaced)))


def _forms(word: str) -> set[str]:
    spelt = letters(word)
    return set() if word.startswith("#") else {spelt, f"{spelt}s", f"{spelt}es"}
