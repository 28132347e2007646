"""The exact hard violations and cost of a timetable, and of one class's part in it."""

import numpy as np

from etp_exp.itc2019.search.groups import group_score
from etp_exp.itc2019.search.lanes import LANES
from etp_exp.itc2019.search.links import TRAVEL
from etp_exp.itc2019.search.options import UNAVAILABLE
from etp_exp.itc2019.search.placements import clashing, end_of_bookings
from etp_exp.itc2019.search.seating import neighbours
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import ROOM, SAME_ROOM, failing, in_conflict, signed
from etp_exp.kit import inline, kernel, popcount, span


@inline
def is_broken(state: UniversityState, link: int) -> int:
    """1 if a link is now broken, else 0."""
    links, at = state.links, state.placed.at
    owner, other, kind, number = (
        links.owner[link],
        links.other[link],
        links.kind[link],
        links.number[link],
    )
    if kind >= SAME_ROOM:
        return signed((at[owner, ROOM] == at[other, ROOM]) != (kind == SAME_ROOM))
    if number == TRAVEL:
        return in_conflict(at, state.options.travel, owner, other)
    lane = state.placed.time[owner] % LANES
    first = state.placed.time[owner] - lane
    return failing(kind, number, state.options.times, first, at, other) >> lane & 1


@inline
def room_clashes(state: UniversityState, number: int) -> int:
    """How many other classes overlap a class in its room."""
    placed, clashes = state.placed, 0
    room = placed.at[number, ROOM]
    for first in range(placed.first_booking[room], end_of_bookings(placed, room), LANES):
        mask = clashing(placed, first, number, state.options.times, placed.time[number])
        clashes += popcount(np.uint64(mask))
    return clashes


@inline
def own_score(state: UniversityState, number: int) -> tuple[int, int]:
    """What a class breaks and costs by its time and its room alone."""
    options, time, room = state.options, state.placed.time[number], state.placed.room[number]
    closed = options.closed[options.time_number[time], options.room[room]]
    return signed(closed) & UNAVAILABLE, options.time_cost[time] + options.room_cost[room]


@inline
def pair_score(state: UniversityState, number: int) -> tuple[int, int]:
    """What a class breaks and costs with each other class: by links, rooms and students."""
    links, seating = state.links, state.seating
    violations, cost, conflicts = room_clashes(state, number), 0, 0
    for link in range(links.first[number], links.first[number + 1]):
        broken = is_broken(state, link)
        violations += broken * links.required[link]
        cost += broken * links.cost[link]
    for entry in neighbours(seating, number):
        other = seating.neighbour[entry]
        conflict = in_conflict(state.placed.at, state.options.travel, number, other)
        conflicts += conflict * seating.shared[entry]
    return violations, cost + conflicts * state.student_weight


@kernel
def measure(state: UniversityState) -> None:
    """Compute `state.tally` and `state.class_cost` from nothing."""
    violations, cost, twice_violations, twice_cost = state.seating.unseated, 0, 0, 0
    for number in range(len(state.placed.time)):
        own, with_others = own_score(state, number), pair_score(state, number)
        violations += own[0] + (state.seating.load[number] > state.courses.limit[number])
        cost += own[1]
        twice_violations += with_others[0]
        twice_cost += with_others[1]
        state.class_cost[number] = own[1] + with_others[1]
    for group in range(len(state.groups.kind)):
        score = group_score(state.groups, state.placed.at, group)
        violations += score[0]
        cost += score[1]
        for i in span(state.groups.members, group):
            state.class_cost[state.groups.members.items[i]] += score[1]
    state.tally.violations = violations + twice_violations // 2
    state.tally.cost = cost + twice_cost // 2
