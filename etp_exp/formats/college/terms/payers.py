"""Whom a row of preferences or limits names."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.college.availability import named
from etp_exp.formats.college.columns import CHOICES, PEOPLE
from etp_exp.formats.college.names import Names
from etp_exp.formats.college.sheets import Sheets
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Ints, Participants
from etp_exp.problem.wording import listing

_REFUSALS = {
    "preferences": "a room has no preferences; to close it, use the sheet unavailable",
    "limits": "a limit is on a lecturer, a class or a student, not on a room or an event",
}


class Payers:
    """Finds the participants, and the rows of events, that a row's name and kind mean."""

    def __init__(self, sheets: Sheets, names: Mapping[str, Names], people: Participants) -> None:
        self._sheets, self._names, self.people = sheets, names, people
        sizes = [len(names[role]) for role in PEOPLE]
        self._first = {role: sum(sizes[:i]) for i, role in enumerate(PEOPLE)}

    def of(self, row: Row, sheet: str) -> tuple[Ints, Ints]:
        """`all` without a kind leaves out the students for whom their class stands."""
        allowed, kinds = CHOICES[sheet, "kind"], dict(self._names)
        if not row["kind"] and any(row.name("name") in kinds[kind] for kind in allowed):
            kinds = {kind: kinds[kind] for kind in allowed}
        found = named(row, kinds)
        people, events = [np.zeros(0, np.int64)], np.zeros(0, np.int64)
        for kind, thing in found:
            if kind not in allowed:
                raise InputError(f"{row}: {_REFUSALS[sheet]}")
            chosen = np.arange(len(kinds[kind])) if thing is None else np.array([thing])
            if kind == "event":
                events = chosen
            else:
                everyone = kind == "student" and len(found) > 1
                people.append(self._first[kind] + (self._enrolled if everyone else chosen))
        return np.concatenate(people), events

    def warn_of_subgroups(self, row: Row, chosen: Ints, covered: Ints) -> None:
        """A row for a class misses its subgroups' events. Other rows have `covered` some."""
        for parent in np.intersect1d(chosen, list(self.divided)).tolist():
            if missed := [self.people.names[p] for p in self.divided[parent] if p not in covered]:
                warn(
                    f"{row}: this counts only the events of the whole {self.people.label(parent)}; "
                    f"for those of its {listing('subgroup', missed)}, name each in a row of its own"
                )

    @cached_property
    def divided(self) -> dict[int, list[int]]:
        """For each class, the subgroups that have events of their own, if any do."""
        found: dict[int, list[int]] = {}
        if (parent := self.people.part_of) is not None:
            events = self.people.attendance.sum(axis=1)
            for part in np.flatnonzero((parent >= 0) & (events > events[parent])).tolist():
                above = part
                while (above := int(parent[above])) >= 0:
                    found.setdefault(above, []).append(part)
        return found

    @cached_property
    def _enrolled(self) -> Ints:
        students = self._names["student"]
        rows = (row for row in self._sheets["enrolments"] if row["events"])
        return np.unique(np.array([students.one(row, "student") for row in rows], np.int64))
