"""A small state that knows the periods of each course, and gives no lecture a room.

Its cost has every term but those of a course's distinct rooms. `separable` says where it applies.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, lists_of, sets_of
from etp_exp.compiled.jit import Array, Fields, fields
from etp_exp.compiled.random import seeded
from etp_exp.problem import Problem, Timetable, check
from etp_exp.problem.objective import summed
from etp_exp.problem.shapes import PeriodTerm, RoomTerm
from etp_exp.search.costs.days import DayTables, build_day_tables
from etp_exp.search.costs.spread import build_spread, spread_terms
from etp_exp.search.curricula.sorted_rooms import FORBIDDEN, SortedRooms, build_sorted_rooms


class Roomless(NamedTuple):
    """Courses are numbered as in `courses_by_size`."""

    present: Array  # [period]: the set of courses that meet then
    adjacent: Array  # [course]: the set of those that it conflicts with
    period_cost: Array  # [period, course], or FORBIDDEN
    days: DayTables
    lecture: Array  # [course]: one of its own, by which `days` knows it
    busy: Array  # [period]: the set of rows of `days` that have a lecture then
    attended: Array  # [period, row]: that lecture's course, or 0
    uses: Array  # [day, course]: its lectures
    distinct: Array  # [course]: its days
    spread_cost: Array  # [course, distinct]
    rooms: SortedRooms
    tally: Fields  # cost, best_cost, evaluations
    best: Array  # like `present`
    rng: Array


def build_roomless(problem: Problem, timetable: Timetable, rng: np.random.Generator) -> Roomless:
    """The state with the periods of a feasible timetable."""
    first, course = courses_by_size(problem)
    period, day = timetable.period, problem.periods.day[timetable.period]
    meets = np.zeros((len(problem.periods), len(first)), np.bool_)
    meets[period, course] = True
    uses = np.zeros((len(problem.periods.day_names), len(first)), np.int32)
    np.add.at(uses, (day, course), 1)

    days = build_day_tables(problem)
    lecture, row = _entries(days.rows)
    np.add.at(days.place, (day[lecture], row), days.period["bit"][period[lecture]])
    busy, attended = (np.zeros((len(meets), len(days.row)), kind) for kind in (bool, np.uint32))
    busy[period[lecture], row], attended[period[lecture], row] = True, course[lecture]

    period_cost = np.where(problem.domains.periods, summed(problem, PeriodTerm), FORBIDDEN)
    present = _sets(meets)
    cost = check(without_room_spread(problem), timetable_of(problem, present)).cost
    return Roomless(
        present=present,
        adjacent=_sets(problem.graph.conflicts[first][:, first].toarray()),
        period_cost=np.ascontiguousarray(period_cost[first].T),
        days=days,
        lecture=first,
        busy=_sets(busy),
        attended=attended,
        uses=uses,
        distinct=np.count_nonzero(uses, axis=0),
        spread_cost=_spread_costs(problem)[first],
        rooms=build_sorted_rooms(sorted_room_costs(problem), meets),
        tally=fields(cost=cost, best_cost=cost, evaluations=0),
        best=present.copy(),
        rng=seeded(rng),
    )


def timetable_of(problem: Problem, present: Array) -> Timetable:
    """The timetable with these sets of courses in its periods, and rooms given out by size."""
    first, course = courses_by_size(problem)
    meets = np.unpackbits(present.view(np.uint8), axis=1, count=len(first), bitorder="little").T > 0
    rank, lectures = meets.cumsum(axis=0)[meets] - 1, np.argsort(course, kind="stable")
    period, room = np.empty_like(course), np.empty_like(course)
    period[lectures], room[lectures] = np.nonzero(meets)[1], _rooms_by_size(problem)[rank]
    return Timetable(period, room)


def without_room_spread(problem: Problem) -> Problem:
    left_out = spread_terms(problem, "rooms")
    return replace(problem, objective=tuple(t for t in problem.objective if t not in left_out))


def courses_by_size(problem: Problem) -> tuple[Array, Array]:
    """The first lecture of each course from the largest down, and each lecture's course so."""
    assert problem.courses
    _, first, course = np.unique(problem.courses.of_event, return_index=True, return_inverse=True)
    order = np.argsort(-problem.events.size[first], kind="stable")
    return first[order], np.argsort(order)[course]


def sorted_room_costs(problem: Problem) -> Array:
    """[course, room], both from the largest down."""
    return summed(problem, RoomTerm)[courses_by_size(problem)[0]][:, _rooms_by_size(problem)]


def _rooms_by_size(problem: Problem) -> Array:
    return np.argsort(-problem.rooms.capacity, kind="stable")


def _spread_costs(problem: Problem) -> Array:
    """[lecture, distinct days]: the cost of all sets that it is in."""
    spread = build_spread(problem, "days")
    lecture, which = _entries(spread.sets)
    total = np.zeros((len(problem.events), spread.cost.shape[1]), np.int64)
    np.add.at(total, lecture, spread.cost[which])
    return total


def _entries(lists: Lists) -> tuple[Array, Array]:
    return np.repeat(np.arange(len(lists.start) - 1), np.diff(lists.start)), lists.items


def _sets(members: Array) -> Array:
    return sets_of(lists_of(members), members.shape[1])
