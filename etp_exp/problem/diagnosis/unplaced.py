"""Explain what blocks each unplaced event of a timetable."""

from collections.abc import Iterator

import numpy as np

from etp_exp.problem.hard.general import violated
from etp_exp.problem.model import Bools, Ints, Problem, Relation
from etp_exp.problem.placement import Placement
from etp_exp.problem.timetable import Timetable
from etp_exp.problem.wording import counted, listed

_MOST_EXPLAINED = 50
_MOST_CAUSES = 4

Obstacle = tuple[str, Bools]  # a cause, and the allowed starts that it rules out


def blockers(problem: Problem, timetable: Timetable) -> list[str]:
    """A sentence for each unplaced event, on what rules out the periods that it may start in."""
    at, unplaced = Placement(problem, timetable), np.flatnonzero(~timetable.placed)
    lines = [_explain(at, int(event)) for event in unplaced[:_MOST_EXPLAINED]]
    if len(rest := unplaced[_MOST_EXPLAINED:]):
        lines.append(f"also unplaced: {problem.label(*rest)}")
    return lines


def _explain(at: Placement, event: int) -> str:
    problem = at.problem
    starts = np.flatnonzero(problem.domains.periods[event])
    opening = f"{problem.label(event)} is unplaced"
    if not len(starts):
        return f"{opening}: it fits no period"
    if problem.needs_room[event] and not problem.domains.rooms[event].any():
        return f"{opening}: it fits no room"
    obstacles = [*_people(at, event, starts), *_relations(at, event, starts)]
    if problem.needs_room[event]:
        obstacles.append(("no suitable room is free", ~_room_is_free(at, event, starts)))
    causes, remaining = list[str](), np.ones(len(starts), np.bool_)
    while obstacles and remaining.any():  # a greedy cover, to name few causes
        cause, blocked = max(obstacles, key=lambda obstacle: (obstacle[1] & remaining).sum())
        if not (count := (blocked & remaining).sum()):
            break
        causes.append(f"{cause} in {count}{' more' if causes else ''}")
        remaining &= ~blocked
    if remaining.any():
        return (
            f"{opening}, though period {problem.periods.names[starts[remaining][0]]} is free for it"
        )
    if len(causes) > _MOST_CAUSES:
        causes[_MOST_CAUSES - 1 :] = ["other clashes take the rest"]
    return f"{opening}: it may start in {counted(len(starts), 'period')}, but {listed(causes)}"


def _people(at: Placement, event: int, starts: Ints) -> Iterator[Obstacle]:
    problem = at.problem
    groups = problem.groups.attendance[:, [event]].nonzero()[0]
    members = np.unique(problem.groups.of_participant, return_index=True)[1][groups]
    free = problem.periods.stretches(at.load[groups].toarray() == 0)
    for person, stretch in zip(members, free, strict=True):
        blocked = stretch[starts] < problem.events.length[event]
        yield f"{problem.participants.label(person)} is busy", blocked


def _relations(at: Placement, event: int, starts: Ints) -> Iterator[Obstacle]:
    problem = at.problem
    own = starts, starts + problem.events.length[event]
    for kind in (
        Relation.BEFORE,
        Relation.SAME_PERIOD,
        Relation.DIFFERENT_DAY,
        Relation.DIFFERENT_PERIOD,
        Relation.SAME_DAY,
        Relation.STRAIGHT_AFTER,
    ):
        for a, b in _pairs(at, event, kind):
            first, second = (own if e == event else at.span(e) for e in (a, b))
            rule = f"{problem.events.names[a]} {kind.replace('_', ' ')} {problem.events.names[b]}"
            yield (
                f"the relation '{rule}' would break",
                violated(kind, problem.periods.day, first, second),
            )


def _room_is_free(at: Placement, event: int, starts: Ints) -> Bools:
    """For each start, whether some room that the event may use is open and has space."""
    problem, allowed = at.problem, at.problem.domains.rooms[event].copy()
    for kind in (Relation.SAME_ROOM, Relation.DIFFERENT_ROOM):
        for pair in _pairs(at, event, kind):
            theirs = np.arange(len(allowed)) == at.room[pair[pair != event][0]]
            allowed &= theirs if kind is Relation.SAME_ROOM else ~theirs
    events, periods = at.occupied
    # Its domain settles the seats of an event that has a room to itself: capacity may be soft.
    seats = 0 if problem.events.exclusive[event] else problem.events.size[event]
    spare = np.where(problem.rooms.open, problem.rooms.capacity[:, None], -1)
    np.subtract.at(spare, (at.room[events], periods), problem.events.size[events])
    barring = problem.events.exclusive[events] | problem.events.exclusive[event]
    spare[at.room[events[barring]], periods[barring]] = -1
    free = problem.periods.stretches(spare[allowed] >= seats)
    return (free[:, starts] >= problem.events.length[event]).any(axis=0)


def _pairs(at: Placement, event: int, kind: Relation) -> Ints:
    """The relations of one kind between the event and those that are placed."""
    pairs = at.problem.graph.relations[kind]
    return pairs[(pairs == event).any(axis=1) & at.placed[pairs].any(axis=1)]
