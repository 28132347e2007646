"""Problems derived from other problems."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from etp_exp.problem.model import ExamObjective, Ints, Problem, Rooms
from etp_exp.problem.timetable import UNPLACED, Timetable


def with_rooms(problem: Problem, room_indices: Sequence[int] | Ints) -> Problem:
    """The problem with only these rooms: its room i is `room_indices[i]` of the original.

    An event may be left without a suitable room.
    """
    kept, rooms = np.asarray(room_indices, np.int64), problem.rooms
    if len(rooms) and not len(kept):
        raise ValueError("keep at least one room: a problem without rooms needs none")
    objective = problem.objective
    if isinstance(objective, ExamObjective):
        objective = replace(objective, room_penalty=objective.room_penalty[kept])
    return replace(
        problem,
        rooms=Rooms(tuple(rooms.names[r] for r in kept), rooms.capacity[kept], rooms.open[kept]),
        domains=replace(problem.domains, rooms=problem.domains.rooms.take(kept, axis=1)),
        objective=objective,
    )


def into_rooms(timetable: Timetable, kept: Ints) -> Timetable:
    """The timetable for `with_rooms(problem, kept)`. Events in other rooms become unplaced."""
    stays = np.isin(timetable.room, kept)
    room = np.searchsorted(kept, timetable.room)
    return Timetable(np.where(stays, timetable.period, UNPLACED), np.where(stays, room, UNPLACED))


def out_of_rooms(timetable: Timetable, kept: Ints) -> Timetable:
    """The inverse of `into_rooms`."""
    return Timetable(timetable.period, np.where(timetable.placed, kept[timetable.room], UNPLACED))
