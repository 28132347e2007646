"""Problems derived from other problems."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from etp_exp.problem.model import Domains, Events, Ints, Rooms
from etp_exp.problem.problem import Problem
from etp_exp.problem.stemming import connect
from etp_exp.problem.timetable import UNPLACED, Timetable


def with_surplus(problem: Problem, timetable: Timetable) -> tuple[Problem, Timetable, Ints]:
    """Append an event for each surplus lecture of a timetable, so that the checker scores it.

    The third result has, for each event, the original that it is or copies.
    """
    original, events, courses = np.arange(len(problem.events)), problem.events, problem.courses
    if not (timetable._surplus and courses):
        return problem, timetable, original
    copied, period, room = np.array(timetable._surplus).T
    kept, people = np.append(original, copied), problem.participants
    groups = replace(problem.groups, attendance=problem.groups.attendance[:, kept])
    names = (*events.names, *(f"{courses.names[c]}#extra" for c in courses.of_event[copied]))
    larger = replace(
        problem,
        events=Events(names, events.size[kept], events.length[kept], events.exclusive[kept]),
        domains=Domains(problem.domains.periods[kept], problem.domains.rooms[kept]),
        participants=replace(people, attendance=people.attendance[:, kept]),
        groups=groups,
        graph=connect(groups, problem.graph.relations),
        objective=tuple(term.for_events(kept) for term in problem.objective),
        courses=replace(courses, of_event=courses.of_event[kept]),
    )
    longer = Timetable(np.append(timetable.period, period), np.append(timetable.room, room))
    return larger, longer, kept


def with_rooms(problem: Problem, room_indices: Sequence[int] | Ints) -> Problem:
    """The problem with only these rooms: its room i is `room_indices[i]` of the original.

    An event may be left without a suitable room.
    """
    kept, rooms = np.asarray(room_indices, np.int64), problem.rooms
    if len(rooms) and not len(kept):
        raise ValueError("keep at least one room: a problem without rooms needs none")
    named, pairs = problem.domains.named_rooms, problem.domains.pairs
    names = tuple(rooms.names[r] for r in kept)
    return replace(
        problem,
        rooms=Rooms(names, rooms.capacity[kept], rooms.open[kept], rooms.features),
        domains=replace(
            problem.domains,
            rooms=problem.domains.rooms.take(kept, axis=1),
            named_rooms=None if named is None else named[:, kept],
            pairs=pairs and {event: allowed[:, kept] for event, allowed in pairs.items()},
        ),
        objective=tuple(term.for_rooms(kept) for term in problem.objective),
        unused_terms=tuple(term.for_rooms(kept) for term in problem.unused_terms),
    )


def into_rooms(timetable: Timetable, kept: Ints) -> Timetable:
    """The timetable for `with_rooms(problem, kept)`. Events in other rooms become unplaced."""
    inside = np.isin(timetable.room, kept)
    period = np.where(inside | (timetable.room == UNPLACED), timetable.period, UNPLACED)
    return Timetable(period, np.where(inside, np.searchsorted(kept, timetable.room), UNPLACED))


def out_of_rooms(timetable: Timetable, kept: Ints) -> Timetable:
    """The inverse of `into_rooms`."""
    inside = timetable.placed & (timetable.room != UNPLACED)
    return Timetable(timetable.period, np.where(inside, kept[timetable.room], UNPLACED))
