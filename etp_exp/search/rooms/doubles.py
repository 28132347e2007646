"""The cost of lectures that share a day with another of their course, but no double period."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import Array, inline
from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of
from etp_exp.problem.terms.curricula.double_lectures import DoubleLectures


class Doubles(NamedTuple):
    weight: Array  # [event]: 0 unless its course wants double lectures
    course: Array  # [event]
    room: Array  # [course, cell], with the cells of `PricedRooms`; or NONE
    day: Array  # [cell]
    first: Array  # [day]: its first cell
    single: Array  # [course, day]: the lectures that are charged
    total: Array  # [course]: the same in the week


def build_doubles(problem: Problem, cell: Array) -> Doubles:
    day, events = problem.periods.day, len(problem.events)
    course = problem.courses.of_event if problem.courses else np.zeros(events, np.int64)
    weight, courses = np.zeros(events, np.int64), course.max(initial=0) + 1
    for term in terms_of(problem, DoubleLectures):
        weight += term.weight * term.wanted[course]
    first = np.append(cell[np.unique(day, return_index=True)[1]], cell[-1] + 2)
    return Doubles(
        weight=weight,
        course=np.array(course, np.int64),
        room=np.full((courses, first[-1]), NONE, np.int32),
        day=np.searchsorted(first, np.arange(first[-1]), side="right") - 1,
        first=first,
        single=np.zeros((courses, len(first) - 1), np.int64),
        total=np.zeros(courses, np.int64),
    )


@inline
def mark_doubles(doubles: Doubles, event: int, cell: int, room: int) -> int:
    """Note that the lecture is in the room, or with NONE in no room. Returns the change of cost."""
    if not doubles.weight[event]:
        return 0
    course, day = doubles.course[event], doubles.day[cell]
    rooms, lectures, single = doubles.room[course], 0, 0
    rooms[cell] = room
    for at in range(doubles.first[day], doubles.first[day + 1] - 1):
        lectures += rooms[at] != NONE
        single += (rooms[at] != NONE) & (rooms[at] != rooms[at - 1]) & (rooms[at] != rooms[at + 1])
    rise = single * (lectures > 1) - doubles.single[course, day]
    doubles.single[course, day] += rise
    doubles.total[course] += rise
    return rise * doubles.weight[event]
