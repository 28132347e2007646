"""How a timetable differs from the one that was published: as a list, and as cost terms."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.shapes import Term
from etp_exp.problem.terms.own_tables import PeriodCost, RoomCost


class Place(NamedTuple):
    """An event, with a period and a room."""

    event: int
    period: int
    room: int


def moved_events(problem: Problem, before: Timetable, after: Timetable) -> tuple[Place, ...]:
    """The events of `after` that have left their period or room, each with its former place.

    Meetings of one event that trade places have not moved, and nor has an event that had no place.
    """
    moved = []
    for events, places in _meetings(problem, before):
        now = [Place(e, int(after.period[e]), int(after.room[e])) for e in events]
        for alike in (slice(1, 3), slice(1, 2), slice(0)):  # all, then the period, then nothing
            for new in sorted(now, key=lambda place: place.period == UNPLACED):
                if old := next((old for old in places if old[alike] == new[alike]), None):
                    now.remove(new)
                    places.remove(old)
                    moved += [old._replace(event=new.event)] * (old[1:] != new[1:])
    return tuple(sorted(moved))


def move_terms(problem: Problem, before: Timetable, weight: int) -> list[Term]:
    """The weight for each event in another period, and half of it for each in another room."""
    periods = np.zeros((len(problem.events), len(problem.periods)), np.bool_)
    rooms = np.zeros((len(problem.events), len(problem.rooms)), np.bool_)
    periods[before.placed] = rooms[before.placed & (before.room != UNPLACED)] = True
    spare = {Place(*place) for place in before._surplus}
    for events, places in _meetings(problem, before):
        for event in events:
            # Tables by period and by room cannot tell which room goes with which period. So a
            # meeting takes another's period for nothing only if that changes no room.
            for place in (p for p in places if p.room == before.room[event] or p in spare):
                periods[event, place.period] = False
                rooms[event, place.room : place.room + 1] = False
    terms: list[Term] = [PeriodCost("moved_periods", periods, weight=weight)]
    return terms + [RoomCost("moved_rooms", rooms, weight=(weight + 1) // 2)] * bool(rooms.any())


def _meetings(problem: Problem, timetable: Timetable) -> list[tuple[list[int], list[Place]]]:
    """Each set of interchangeable events, with the places that the timetable gives it."""
    owner = problem.courses.of_event.tolist() if problem.courses else problem.events.names
    sets: dict[object, tuple[list[int], list[Place]]] = defaultdict(lambda: ([], []))
    for event, own in enumerate(owner):
        sets[own][0].append(event)
    given = zip(range(len(owner)), timetable.period.tolist(), timetable.room.tolist(), strict=True)
    for place in map(Place._make, (*given, *timetable._surplus)):
        if place.period != UNPLACED:
            sets[owner[place.event]][1].append(place)
    return list(sets.values())
