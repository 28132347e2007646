"""Proofs of infeasibility by counting periods, rooms and seats."""

from collections.abc import Iterator

import numpy as np

from etp_exp.problem.model import Bools
from etp_exp.problem.problem import Problem
from etp_exp.problem.wording import counted, listing

_MOST_ROOM_SETS = 2000


def events_without_a_place(problem: Problem) -> Iterator[str]:
    """Events without one allowed pair of a period and a room."""
    domains, length = problem.domains, problem.events.length
    timeless = ~domains.periods.any(axis=1)
    yield from (f"{problem.label(e)} fits no period" for e in np.flatnonzero(timeless))
    if not len(problem.rooms):
        return
    roomless = ~domains.rooms.any(axis=1)
    homeless = np.flatnonzero(roomless & problem.needs_room)
    yield from (f"{problem.label(e)} fits no room" for e in homeless)
    stretches = problem.periods.stretches(problem.rooms.open)
    for periods in np.unique(length):
        events = np.flatnonzero((length == periods) & ~timeless & ~roomless)
        possible = (
            _any_common(domains.rooms[events], stretches >= periods) & domains.periods[events]
        )
        for event in events[~possible.any(axis=1)]:
            yield f"no room that suits {problem.label(event)} is open when it may take place"


def overloaded_people(problem: Problem) -> Iterator[str]:
    """Participants whose events last longer than all the periods that those events may use."""
    groups, people = problem.groups, problem.participants
    needed = groups.attendance @ problem.events.length
    usable = usable_periods(problem)
    # Skip each group with one event whose allowed periods alone are enough: nearly all of them.
    widest = groups.attendance.multiply(usable.sum(axis=1)).tocsr()
    suspects = np.flatnonzero(needed > 0)
    if len(suspects):
        suspects = suspects[needed[suspects] > widest[suspects].max(axis=1).toarray().ravel()]
    free = np.count_nonzero(groups.attendance[suspects] @ usable, axis=1)
    for group, periods in zip(suspects, free, strict=True):
        if needed[group] > periods:
            person = np.argmax(groups.of_participant == group)
            events = problem.label(*groups.attendance[[group]].indices)
            yield (
                f"{people.label(person)} needs {counted(needed[group], 'period')} for {events}, "
                f"but is free for them in only {periods}"
            )


def overloaded_rooms(problem: Problem) -> Iterator[str]:
    """Sets of rooms that are too few for the events which fit only them and need one alone."""
    if not len(problem.rooms):
        return
    events = np.flatnonzero(problem.events.exclusive & problem.domains.rooms.any(axis=1))
    suitable, usable = problem.domains.rooms[events], usable_periods(problem)[events]
    sets = np.unique(suitable, axis=0)
    sets = sets[np.argsort(sets.sum(axis=1), kind="stable")[:_MOST_ROOM_SETS]]
    if not sets.all(axis=1).any():
        sets = np.vstack([sets, np.ones(len(problem.rooms), np.bool_)])
    confined = ~_any_common(~sets, suitable.T)  # [set, event]
    needed = confined @ problem.events.length[events]
    offered = ((sets @ problem.rooms.open.astype(np.float32)) * _any_common(confined, usable)).sum(
        axis=1
    )
    for i in np.flatnonzero(needed > offered):
        rooms = listing("room", [problem.rooms.names[room] for room in np.flatnonzero(sets[i])])
        yield (
            f"{counted(needed[i], 'period')} in {rooms} must go to "
            f"{problem.label(*events[confined[i]])}, but only {offered[i]:.0f} can be had there"
        )


def too_few_seats(problem: Problem) -> Iterator[str]:
    """Shared rooms that have too few seats in total, over all periods."""
    if len(problem.rooms) and not problem.events.exclusive.all():
        needed = (problem.events.size * problem.needs_room) @ problem.events.length
        offered = problem.rooms.capacity @ problem.rooms.open.sum(axis=1)
        if needed > offered:
            yield f"{needed:,} seats are needed over all periods, and the rooms have {offered:,}"


def usable_periods(problem: Problem) -> Bools:
    """[event, period]: the event covers the period from some allowed start."""
    starts, length = problem.domains.periods, problem.events.length
    usable = starts.copy()
    for shift in range(1, min(length.max(), len(problem.periods))):
        usable[:, shift:] |= starts[:, :-shift] & (length > shift)[:, None]
    return usable


def _any_common(a: Bools, b: Bools) -> Bools:
    """[i, j]: row i of a and column j of b have a True in common. Floats make it fast."""
    return a.astype(np.float32) @ b.astype(np.float32) > 0
