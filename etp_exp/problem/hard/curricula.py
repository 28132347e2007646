"""The hard constraints of curricula, named and counted as the official validator does."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import triu

from etp_exp.problem.hard.general import Case, Violations, clash, unsuitable_slots
from etp_exp.problem.placement import Placement
from etp_exp.problem.wording import counted


def curriculum_constraints(at: Placement) -> dict[str, Violations]:
    """The validator's `lectures` is the surplus lectures plus those that are unplaced."""
    found = {
        "surplus_lectures": _surplus_lectures(at),
        "conflicts": _conflicts(at),
        "availability": unsuitable_slots(at),
        "room_occupation": _room_occupation(at),
    }
    unsuitable = _unsuitable_rooms(at)
    if at.problem.formulation == "UD4":
        found["room_suitability"] = unsuitable
    elif unsuitable.total:
        found["unsuitable_rooms"] = unsuitable
    return found


def _surplus_lectures(at: Placement) -> Violations:
    """The events that `editing.with_surplus` has appended."""
    courses = at.problem.courses
    assert courses
    events = range(courses.lectures.sum(), len(courses.of_event))

    def cases() -> Iterator[Case]:
        for event in events:
            course = courses.of_event[event]
            yield (
                (event,),
                f"course {courses.names[course]} has {counted(courses.lectures[course], 'lecture')}"
                f", so that in {at.period_label(at.start[event])} is one too many",
            )

    return Violations(len(events), cases())


def _conflicts(at: Placement) -> Violations:
    """Pairs of lectures in one period with a curriculum or a teacher in common, each pair once."""
    attendance = at.problem.participants.attendance
    pairs = triu(attendance.T @ attendance, 1).tocoo()
    together = at.placed[pairs.row] & (at.start[pairs.row] == at.start[pairs.col])

    def cases() -> Iterator[Case]:
        attendees = attendance.tocsc()
        for a, b in sorted(zip(pairs.row[together], pairs.col[together], strict=True)):
            both = np.intersect1d(attendees[:, [a]].indices, attendees[:, [b]].indices)
            yield clash(at, a, b, both)

    return Violations(int(together.sum()), cases())


def _room_occupation(at: Placement) -> Violations:
    """Lectures in a room and period, after the first."""
    events = np.flatnonzero(at.has_room)
    place = at.room[events] * len(at.problem.periods) + at.start[events]
    _, first, which = np.unique(place, return_index=True, return_inverse=True)
    pairs = [(a, b) for a, b in zip(events[first[which]], events, strict=True) if a != b]

    def cases() -> Iterator[Case]:
        for a, b in pairs:
            where = f"{at.room_label(a)} in {at.period_label(at.start[a])}"
            yield (a, b), f"{at.problem.label(a, b)} may not share {where}"

    return Violations(len(pairs), cases())


def _unsuitable_rooms(at: Placement) -> Violations:
    suitable = at.has_room & at.problem.domains.rooms[np.arange(len(at.room)), at.room]
    events = np.flatnonzero(at.placed & ~suitable)

    def fault(event: np.integer) -> str:
        if at.has_room[event]:
            return f"is in {at.room_label(event)}, which does not suit its course"
        return "has a period but no room"

    return Violations(len(events), (((e,), f"{at.problem.label(e)} {fault(e)}") for e in events))
