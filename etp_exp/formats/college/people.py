"""Who attends what at a college: lecturers, whole classes and single students."""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import csr_array, vstack

from etp_exp.errors import InputError
from etp_exp.formats.college.names import Names
from etp_exp.formats.college.sheets import Sheets
from etp_exp.formats.limits import MOST
from etp_exp.formats.table import Row
from etp_exp.problem.model import Bools, Ints, Participants
from etp_exp.problem.stemming import incidence

_ROLES = ("lecturer", "class", "student")


def read_participants(
    sheets: Sheets, names: Mapping[str, Names], free: Mapping[str, Bools]
) -> Participants:
    """Read the participants. A student inherits their class's events and availability.

    The class itself stands only for those of its members who are not named as students.
    """
    events, classes, students = names["event"], names["class"], names["student"]
    teaching = _listed(sheets["events"], "lecturers", names["lecturer"]).T
    lessons = csr_array(_listed(sheets["events"], "classes", classes).T)
    membership = _listed(sheets["students"], "class", classes)
    for student in np.flatnonzero(membership.sum(axis=1) > 1):
        raise InputError(f"{sheets['students'][student]}: a student is in one class at most")
    whose = [students.one(row, "student") for row in sheets["enrolments"]]
    owner = incidence(whose, np.arange(len(whose)), (len(students), len(whose)))
    own = owner @ _listed(sheets["enrolments"], "events", events)
    attendance = csr_array(vstack([teaching, lessons, own + membership @ lessons]) > 0)
    unnamed = _unnamed_members(sheets["classes"], membership.sum(axis=0))
    class_is_free = membership @ ~free["class"] == 0
    return Participants(
        names=tuple(name for role in _ROLES for name in names[role].names),
        roles=tuple(role for role in _ROLES for _ in names[role].names),
        students=np.concatenate(
            [np.zeros(len(names["lecturer"]), np.int64), unnamed, np.ones(len(students), np.int64)]
        ),
        attendance=attendance.astype(np.int64),
        available=np.vstack([free["lecturer"], free["class"], free["student"] & class_is_free]),
    )


def _listed(rows: list[Row], column: str, names: Names) -> csr_array:
    """[row, name]: the row's cell lists the name."""
    pairs = [(i, found) for i, row in enumerate(rows) for found in names.several(row, column)]
    i, j = np.array(pairs, np.int64).reshape(-1, 2).T
    return incidence(i, j, (len(rows), len(names)))


def _unnamed_members(rows: list[Row], named: Ints) -> Ints:
    sizes = np.maximum(named, 1)
    for i, row in enumerate(rows):
        if row["size"]:
            sizes[i] = row.integer("size", 1, MOST["students"])
        if sizes[i] < named[i]:
            raise InputError(
                f"{row}: class {row['class']} has the size {sizes[i]}, "
                f"but {named[i]} students name it as theirs"
            )
    return (sizes - named).astype(np.int64)
