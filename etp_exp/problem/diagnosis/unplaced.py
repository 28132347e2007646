"""Explain what blocks each unplaced event of a timetable."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from etp_exp.problem.diagnosis.overload import hard_day_counts, hard_limits
from etp_exp.problem.hard.general import violated
from etp_exp.problem.model import Bools, Ints, Relation
from etp_exp.problem.placement import Placement
from etp_exp.problem.problem import Problem
from etp_exp.problem.terms.institutions._limit import LoadLimit, named_limits
from etp_exp.problem.timetable import Timetable
from etp_exp.problem.wording import counted, listed

_MOST_EXPLAINED = 50
_MOST_CAUSES = 4
_TYING = Relation.SAME_PERIOD, Relation.SAME_DAY, Relation.STRAIGHT_AFTER

Obstacle = tuple[str, Bools]  # a cause, and the allowed starts that it rules out


def blockers(problem: Problem, timetable: Timetable) -> list[str]:
    """A sentence for each unplaced event, on what rules out the periods that it may start in."""
    at, unplaced = Placement(problem, timetable), np.flatnonzero(~timetable.placed)
    alike = defaultdict(list)  # the meetings of one event, if they have one cause
    for event in unplaced[:_MOST_EXPLAINED].tolist():
        alike[problem.events.first_meeting[event], _explain(problem, at, event)].append(event)
    lines = [
        f"{problem.label(*events)} are unplaced{_explain(problem, at, events[0], 'each')}"
        if events[1:]
        else f"{problem.label(*events)} is unplaced{cause}"
        for (_, cause), events in alike.items()
    ]
    rest = unplaced[_MOST_EXPLAINED:]
    if len(rest):
        lines.append(f"also unplaced: {problem.label(*rest)}")
    return lines


def _explain(problem: Problem, at: Placement, event: int, it: str = "it") -> str:
    """The end of the event's sentence."""
    starts = np.flatnonzero(problem.domains.periods[event])
    if not len(starts):
        return f": {it} fits no period"
    if problem.needs_room[event] and not problem.domains.rooms[event].any():
        return f": {it} fits no room"
    obstacles = [*_people(at, event, starts), *_relations(at, event, starts)]
    obstacles += _limits(problem, at, event, starts)
    if problem.needs_room[event]:
        obstacles.append(("no suitable room is free", ~_room_is_free(at, event, starts)))
    causes, remaining = list[str](), np.ones(len(starts), np.bool_)
    while obstacles and remaining.any():  # a greedy cover, to name few causes
        cause, blocked = max(obstacles, key=lambda obstacle: (obstacle[1] & remaining).sum())
        count = (blocked & remaining).sum()
        if not count:
            break
        causes.append(f"{cause} in {count}{' more' if causes else ''}")
        remaining &= ~blocked
    if remaining.any():
        free = f", though period {problem.periods.names[starts[remaining][0]]} is free for {it}"
        pairs = np.concatenate([problem.graph.relations[kind] for kind in _TYING])
        tied = np.setdiff1d(
            pairs[(pairs == event).any(axis=1)], [event, *np.flatnonzero(at.placed)]
        )
        return f"{free} alone: {it} must go with {problem.label(*tied)}" if len(tied) else free
    if len(causes) > _MOST_CAUSES:
        causes[_MOST_CAUSES - 1 :] = ["other clashes take the rest"]
    return f": {it} may start in {counted(len(starts), 'period')}, but {listed(causes)}"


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
    names, blocked = problem.events.names, defaultdict[str, Bools](lambda: starts < 0)
    for kind in (Relation.BEFORE, *_TYING, Relation.DIFFERENT_DAY, Relation.DIFFERENT_PERIOD):
        for a, b in _pairs(at, event, kind):
            first, second = (own if e == event else at.span(e) for e in (a, b))
            cause = f"the relation '{names[a]} {kind.replace('_', ' ')} {names[b]}' would break"
            if names[a] == names[b]:
                cause = "another of its meetings has the day"
            blocked[cause] |= violated(kind, problem.periods.day, first, second)
    yield from blocked.items()


def _limits(problem: Problem, at: Placement, event: int, starts: Ints) -> Iterator[Obstacle]:
    periods, people = problem.periods, problem.participants
    limits = [*hard_limits(problem), *hard_day_counts(problem)]
    offset = np.arange(len(periods)) - starts[:, None]
    own = (offset >= 0) & (offset < problem.events.length[event])
    for person in people.attendance[:, [event]].nonzero()[0] if limits else ():
        now = at.dense_load[problem.groups.of_participant[person]]
        load = np.vstack([now, now + own])  # as it is, and then with the event at each start
        for limit in (limit for limit in limits if limit.times[person]):
            if isinstance(limit, LoadLimit):
                excess = np.array([limit.cost(load[:, day], day) for day in periods.days]).sum(0)
            else:
                days = np.sum([load[:, day].any(axis=1) for day in periods.days], axis=0)
                excess = np.maximum(days - limit.value, 0)
            cause = f"{people.label(person)} would break {named_limits([limit])}"
            yield cause, excess[1:] > excess[0]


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
