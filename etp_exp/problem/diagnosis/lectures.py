"""Proofs by matching: some lectures have too few periods between them (Hall's theorem)."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from etp_exp.problem.model import Bools, Ints
from etp_exp.problem.problem import Problem
from etp_exp.problem.wording import counted, listing


def too_few_periods(problem: Problem) -> Iterator[str]:
    """Courses of a curriculum or teacher with more lectures than periods open to them."""
    if not problem.courses:
        return
    groups, allowed, seen = problem.groups, problem.domains.periods, set()
    choices, attendance = allowed.sum(axis=1), groups.attendance
    for group, events in enumerate(np.split(attendance.indices, attendance.indptr[1:-1])):
        events = events[choices[events] > 0]
        if (np.sort(choices[events]) > np.arange(len(events))).all():
            continue  # they fit if those with the fewest periods choose first
        crowded = events[_crowded(allowed[events])]
        # `overloaded_people` reports a group all of whose lectures are too many for their periods.
        if not 0 < len(crowded) < len(events):
            continue
        names = _courses(problem, crowded)
        if names not in seen:
            seen.add(names)
            person = problem.participants.label(np.argmax(groups.of_participant == group))
            periods = counted(allowed[crowded].any(axis=0).sum(), "period")
            yield f"{person} has {len(crowded)} lectures of {names}, which may use only {periods}"


def too_few_rooms(problem: Problem) -> Iterator[str]:
    """Lectures that are confined to periods in which all the rooms are too few for them."""
    if not problem.courses:
        return
    allowed, rooms = problem.domains.periods, len(problem.rooms)
    events = np.flatnonzero(allowed.any(axis=1))
    if (np.sort(allowed[events].sum(axis=1)) * rooms > np.arange(len(events))).all():
        return
    crowded = events[_crowded(np.repeat(allowed[events], rooms, axis=1))]
    if 0 < len(crowded) < len(events):  # else `overloaded_rooms` reports it
        periods = counted(allowed[crowded].any(axis=0).sum(), "period")
        yield (
            f"{len(crowded)} lectures of {_courses(problem, crowded)} may use only {periods}, "
            f"which {counted(rooms, 'room')} cannot hold"
        )


def _crowded(allowed: Bools) -> Bools:
    """Rows that have fewer columns between them than they are; none if each can have its own."""
    from scipy.sparse.csgraph import maximum_bipartite_matching  # slow to import

    column = maximum_bipartite_matching(csr_array(allowed), perm_type="column")
    crowded = column < 0
    while True:
        grown = crowded | allowed[crowded].any(axis=0)[column]
        if (grown == crowded).all():
            return crowded
        crowded = grown


def _courses(problem: Problem, events: Ints) -> str:
    assert problem.courses
    courses = np.unique(problem.courses.of_event[events])
    return listing("course", [problem.courses.names[course] for course in courses])
