"""Who attends what at a college: lecturers, whole classes, their subgroups and single students."""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import csr_array, vstack

from etp_exp.errors import InputError
from etp_exp.formats.college.columns import PEOPLE
from etp_exp.formats.college.names import Names
from etp_exp.formats.college.sheets import Sheets
from etp_exp.formats.college.subgroups import enclosing, own_members, read_parents
from etp_exp.formats.table import Row
from etp_exp.problem.model import Bools, Ints, Participants
from etp_exp.problem.stemming import incidence


def read_participants(
    sheets: Sheets, names: Mapping[str, Names], free: Mapping[str, Bools], row_of: Ints
) -> Participants:
    """Read the participants. A student or a subgroup inherits its class's events and availability.

    The class itself stands only for its members who are neither named nor in a subgroup.
    `row_of` is each meeting's row in the sheet of events.
    """
    events, classes, students = names["event"], names["class"], names["student"]
    parent = read_parents(sheets["classes"], classes)
    within = enclosing(parent)
    teaching = _listed(sheets["events"], "lecturers", names["lecturer"]).T
    lessons = within @ csr_array(_listed(sheets["events"], "classes", classes).T)
    membership = _listed(sheets["students"], "class", classes)
    for student in np.flatnonzero(membership.sum(axis=1) > 1):
        advice = "; name only the subgroup" * bool(
            (parent[membership[[student]].indices] >= 0).any()
        )
        raise InputError(
            f"{sheets['students'][student]}: a student is in one class at most{advice}"
        )
    whose = [students.one(row, "student") for row in sheets["enrolments"]]
    owner = incidence(whose, np.arange(len(whose)), (len(students), len(whose)))
    own = owner @ _listed(sheets["enrolments"], "events", events)
    attendance = csr_array(vstack([teaching, lessons, own + membership @ lessons]) > 0)
    if len(row_of) > len(events):
        attendance = attendance[:, row_of].sorted_indices()
    unnamed = own_members(sheets["classes"], parent, membership.sum(axis=0), bool(sheets["rooms"]))
    class_is_free = within @ ~free["class"] == 0
    student_is_free = free["student"] & (membership @ ~class_is_free == 0)
    first = len(names["lecturer"])  # of the classes
    part_of = np.where(parent < 0, -1, first + parent)
    part_of = np.pad(part_of, (first, len(students)), constant_values=-1)
    return Participants(
        names=tuple(name for role in PEOPLE for name in names[role].names),
        roles=tuple(role for role in PEOPLE for _ in names[role].names),
        students=np.concatenate(
            [np.zeros(first, np.int64), unnamed, np.ones(len(students), np.int64)]
        ),
        attendance=attendance.astype(np.int64),
        available=np.vstack([free["lecturer"], class_is_free, student_is_free]),
        part_of=part_of if (parent >= 0).any() else None,
    )


def _listed(rows: list[Row], column: str, names: Names) -> csr_array:
    """[row, name]: the row's cell lists the name."""
    pairs = [(i, found) for i, row in enumerate(rows) for found in names.several(row, column)]
    i, j = np.array(pairs, np.int64).reshape(-1, 2).T
    return incidence(i, j, (len(rows), len(names)))
