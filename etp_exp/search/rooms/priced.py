"""One event per room and period, where rooms have costs. An event takes the cheapest free one."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, ZERO, bit, lowest_bit, span
from etp_exp.compiled.jit import Array, Fields, fields, implements, inline, signed
from etp_exp.compiled.vectors import INTS, at_most, lane_min, load, minimum, whole_lanes, zeros_for
from etp_exp.problem import UNPLACED, Problem
from etp_exp.problem.objective import summed
from etp_exp.problem.shapes import RoomTerm
from etp_exp.search.costs.spread import Spread, build_spread, use
from etp_exp.search.moves.move import ANY_ROOM, Move
from etp_exp.search.rooms import assignment, interface
from etp_exp.search.rooms.doubles import Doubles, build_doubles, mark_doubles
from etp_exp.search.rooms.estimates import UNUSABLE, Estimates, build_estimates, estimate
from etp_exp.search.rooms.travel import Travel, build_travel, mark_travel, travel_cost

_PUSH = np.dtype([("event", np.int64), ("period", np.int64), ("room", np.int64)])


class PricedRooms(NamedTuple):
    """With `pushing.allowed`, an event may also push another into that one's cheapest free room.

    `most_saved_by` does not foresee what the other may gain, so a few good moves are then refused.
    """

    room: Array
    occupant: Array  # [period, room]: the event there, or NONE
    cost: Array  # [event, room]
    cell: Array  # [period]: its number, with a gap before and after each day
    spread: Spread  # over rooms
    saving: Array  # [set, distinct]: the most that its cost can fall
    rising: bool  # no set gains by using one more room
    travel: Travel
    doubles: Doubles
    estimates: Estimates
    pushing: Fields  # allowed; how many have been made for this move; the cost of the last
    pushes: Array  # of _PUSH
    rng: Array


def build_priced(problem: Problem, rng: Array) -> PricedRooms:
    events, periods, capacity = len(problem.events), len(problem.periods), problem.rooms.capacity
    cost, cell = summed(problem, RoomTerm), np.arange(periods) + problem.periods.day + 1
    spread = build_spread(problem, "rooms")
    travel, doubles = build_travel(problem, cell[-1] + 2), build_doubles(problem, cell)
    return PricedRooms(
        room=np.full(events, NONE, np.int64),
        occupant=whole_lanes(np.full((periods, len(capacity)), NONE, np.int32), NONE),
        cost=cost,
        cell=cell,
        spread=spread,
        saving=spread.cost - spread.cost.min(axis=1, keepdims=True),
        rising=bool((np.diff(spread.cost) >= 0).all()),
        travel=travel,
        doubles=doubles,
        estimates=build_estimates(cost, problem.domains.rooms, capacity, spread, travel, doubles),
        pushing=fields(allowed=0, made=0, cost=0),
        pushes=np.zeros(events + 1, _PUSH),
        rng=rng,
    )


@implements(interface.fits, PricedRooms)
def _fits(rooms: PricedRooms, event: int, period: int, room: int) -> bool:
    return (rooms.occupant[period, room] == NONE) & (rooms.estimates.alone[event, room] < UNUSABLE)


@implements(interface.enter, PricedRooms)
def _enter(rooms: PricedRooms, event: int, period: int, room: int) -> int:
    cell, cost = rooms.cell[period], rooms.cost[event, room] + rooms.pushing.cost
    rooms.room[event], rooms.occupant[period, room], rooms.pushing.cost = room, event, 0
    cost += use(rooms.spread, event, room, 1) + travel_cost(rooms.travel, event, cell, room)
    mark_travel(rooms.travel, event, cell, room)
    return cost + mark_doubles(rooms.doubles, event, cell, room)


@implements(interface.leave, PricedRooms)
def _leave(rooms: PricedRooms, event: int, period: int) -> int:
    cell, room = rooms.cell[period], rooms.room[event]
    rooms.room[event] = rooms.occupant[period, room] = NONE
    cost = use(rooms.spread, event, room, -1) - travel_cost(rooms.travel, event, cell, room)
    mark_travel(rooms.travel, event, cell, NONE)
    return cost - rooms.cost[event, room] + mark_doubles(rooms.doubles, event, cell, NONE)


@implements(assignment.most_saved_by, PricedRooms)
def _most_saved_by(rooms: PricedRooms, move: Move) -> int:
    spread, doubles, total, seen = rooms.spread, rooms.doubles, 0, ZERO
    for i in range(move.head.size):
        step = move.steps[i]
        event, room = step.event, rooms.room[step.event]
        total += doubles.weight[event] * doubles.total[doubles.course[event]]
        if step.room != ANY_ROOM and step.period != UNPLACED:
            total -= rooms.cost[event, step.room]
        if room != NONE:
            total += rooms.cost[event, room]
            total += travel_cost(rooms.travel, event, rooms.cell[step.origin], room)
        changes = (step.room != room) | (min(step.origin, step.period) == UNPLACED)
        for j in span(spread.sets, event):
            which = signed(spread.sets.items[j])
            empties = (spread.uses[which, max(room, 0)] == 1) | (seen & bit(which) != ZERO)
            may_fall = changes & (empties | (not rooms.rising))
            total += rooms.saving[which, spread.distinct[which]] * may_fall
            seen |= bit(which)
    return total


@implements(interface.choose, PricedRooms)
def _choose(rooms: PricedRooms, event: int, period: int) -> int:
    known = rooms.estimates
    least = _cheapest_free(rooms, event, period, 0)
    if rooms.pushing.allowed:
        room = _push(rooms, period, least)
        if room != NONE:
            return room
    return NONE if least >= UNUSABLE else _room_of(known, least)


@inline
def _cheapest_free(rooms: PricedRooms, event: int, period: int, k: int) -> int:
    """The least estimate of a free room. Those of all rooms are left in row k."""
    known = rooms.estimates
    estimate(known, rooms.spread, rooms.travel, rooms.doubles, event, rooms.cell[period], k)
    least = zeros_for(known.rows) + UNUSABLE
    for first in range(0, known.rows.shape[1], INTS):
        free = load(rooms.occupant, (period, first)) >> 31
        costs = (load(known.rows, (k, first)) - UNUSABLE) & free
        least = minimum(least, costs + UNUSABLE)
    return lane_min(least)


@inline
def _room_of(known: Estimates, value: int) -> int:
    return known.by_rank[value & (1 << known.rank_bits) - 1]


@inline
def _push(rooms: PricedRooms, period: int, free: int) -> int:
    """Empty the cheapest room of row 0, its event's move included, if that beats `free`."""
    known, spread = rooms.estimates, rooms.spread
    bits, chosen, refuge = known.rank_bits, NONE, NONE
    least = free >> bits
    for first in range(0, known.rows.shape[1], INTS):
        better = at_most(load(known.rows, (0, first)), (least << bits) - 1)
        while better:
            room = first + lowest_bit(better)
            better &= better - ONE
            other, own = signed(rooms.occupant[period, room]), known.rows[0, room] >> bits
            if own >= least or other == NONE:
                continue
            there = _cheapest_free(rooms, other, period, 1)
            here = signed(known.rows[1, room])
            for i in span(spread.sets, other):
                which = spread.sets.items[i]
                here += known.new_room[which] * (spread.uses[which, room] == 1)
            both = own + (there >> bits) - (here >> bits)
            if there < UNUSABLE and both < least:
                least, chosen, refuge = both, room, _room_of(known, there)
    if chosen != NONE:
        push = rooms.pushes[rooms.pushing.made]
        push.event, push.period, push.room = rooms.occupant[period, chosen], period, chosen
        rooms.pushing.made += 1
        rooms.pushing.cost = _shift(rooms, push.event, period, refuge)
    return chosen


@inline
def _shift(rooms: PricedRooms, event: int, period: int, room: int) -> int:
    return interface.leave(rooms, event, period) + interface.enter(rooms, event, period, room)


@implements(interface.keep_pushes, PricedRooms)
def _keep_pushes(rooms: PricedRooms) -> None:
    rooms.pushing.made = 0


@implements(interface.undo_pushes, PricedRooms)
def _undo_pushes(rooms: PricedRooms) -> None:
    for i in range(rooms.pushing.made - 1, -1, -1):
        push = rooms.pushes[i]
        if rooms.room[push.event] != NONE:  # else it is one of the move's own, and has left
            _shift(rooms, push.event, push.period, push.room)


@implements(interface.occupant, PricedRooms)
def _occupant(rooms: PricedRooms, present: Array, period: int, room: int) -> int:
    return signed(rooms.occupant[period, room])
