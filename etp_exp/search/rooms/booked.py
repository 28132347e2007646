"""Rooms that events may share up to their capacity, or hold for several periods, at a cost."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, Lists, span
from etp_exp.compiled.jit import Array, implements, inline, signed
from etp_exp.problem import Problem
from etp_exp.problem.objective import summed, terms_of
from etp_exp.problem.shapes import RoomTerm
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.search.rooms import interface
from etp_exp.search.state import constraints
from etp_exp.search.state.constraints import OTHER_ROOM, SAME_ROOM, Constraints, Relations

_ALL_SEATS = 1 << 40  # seats withdrawn from a room that is closed or held exclusively
_BOOKING = np.dtype([("seats_left", np.int64), ("events", np.int64)])
_NEEDS = np.dtype(
    [(key, np.int64) for key in ("seats", "length", "exclusive", "duration", "row", "bars")]
)


class BookedRooms(NamedTuple):
    room: Array
    booking: Array  # [period, room] of _BOOKING
    durations: Array  # [period, room, duration]: how many such exams are there
    needs: Array  # [event] of _NEEDS; `duration` numbers the distinct durations
    suitable: Array  # [event, room]
    barred: Array  # [needs.bars, period, room]: outside its domain. Row 0 bars nothing
    ranked: Lists  # each event's suitable rooms: cheapest first, then smallest
    penalty: Array  # [needs.row, room]: events with the same costs share a row
    mixed_durations: int
    relations: Relations
    rng: Array


def build_booked(problem: Problem, hard: Constraints, rng: Array, priced: bool) -> BookedRooms:
    events, rooms, suitable = problem.events, problem.rooms, constraints.suitable_rooms(problem)
    virtual = 0, suitable.shape[1] - len(rooms)  # an event takes no seats there, and pays nothing
    capacity = np.pad(rooms.capacity, virtual)
    booking = np.zeros((hard.allowed.shape[1], len(capacity)), _BOOKING)
    booking["seats_left"] = capacity
    booking["seats_left"][: len(problem.periods), : len(rooms)][~rooms.open.T] = -_ALL_SEATS
    needs = np.zeros(len(events), _NEEDS)
    needs["seats"], needs["length"] = events.size * ~events.exclusive, events.length
    needs["seats"] *= problem.needs_room
    needs["exclusive"] = events.exclusive & problem.needs_room
    table, mixed = np.pad(summed(problem, RoomTerm) * priced, ((0, 0), virtual)), 0
    alike = (table == table[:1]).all()
    penalty, needs["row"] = (table[:1], 0) if alike else (table, np.arange(len(events)))
    for durations in terms_of(problem, MixedDurations) if priced else ():
        needs["duration"] = np.unique(durations.minutes, return_inverse=True)[1]
        mixed += durations.weight
    order = np.lexsort((np.broadcast_to(capacity, penalty.shape), penalty))[needs["row"]]
    ranked = order[np.take_along_axis(suitable, order, axis=1)]
    pairs = problem.domains.pairs or {}
    barred = np.zeros((1 + len(pairs), *booking.shape), np.bool_)
    for row, (event, allowed) in enumerate(pairs.items(), 1):
        needs["bars"][event], barred[row, : len(problem.periods), : len(rooms)] = row, ~allowed
    return BookedRooms(
        room=np.full(len(events), NONE, np.int64),
        booking=booking,
        durations=np.zeros((*booking.shape, needs["duration"].max(initial=0) + 1), np.int32),
        needs=needs,
        suitable=suitable,
        barred=barred,
        ranked=Lists(hard.rooms.start, ranked.astype(np.uint32)),
        penalty=penalty.copy(),
        mixed_durations=int(mixed),
        relations=hard.relations,
        rng=rng,
    )


@implements(interface.fits, BookedRooms)
def _fits(rooms: BookedRooms, event: int, period: int, room: int) -> bool:
    return (
        rooms.suitable[event, room]
        and _has_space(rooms, rooms.needs[event], period, room)
        and relations_allow(rooms.relations, rooms.room, event, room)
    )


@inline
def _has_space(rooms: BookedRooms, needs: np.record, period: int, room: int) -> bool:
    for covered in range(period, period + needs.length):
        there = rooms.booking[covered, room]
        if there.seats_left < needs.seats or (needs.exclusive and there.events):
            return False
    return not (needs.bars and rooms.barred[needs.bars, period, room])


@inline
def relations_allow(relations: Relations, room_of: Array, event: int, room: int) -> bool:
    for i in span(relations.others, event):
        if room_relation_broken(relations.kind[i], room, room_of[relations.others.items[i]]):
            return False
    return True


@inline
def room_relation_broken(kind: int, room: int, other_room: int) -> bool:
    if kind == SAME_ROOM:
        return other_room != NONE and other_room != room
    return kind == OTHER_ROOM and other_room == room


@implements(interface.choose, BookedRooms)
def _choose(rooms: BookedRooms, event: int, period: int) -> int:
    """The cheapest room, and of those the smallest."""
    needs = rooms.needs[event]
    best, least = NONE, 1 << 62
    for i in span(rooms.ranked, event):
        room = signed(rooms.ranked.items[i])
        if rooms.penalty[needs.row, room] >= least:
            break
        if _has_space(rooms, needs, period, room):
            price = _price(rooms, needs, period, room)
            if price < least and relations_allow(rooms.relations, rooms.room, event, room):
                best, least = room, price
    return best


@inline
def _price(rooms: BookedRooms, needs: np.record, period: int, room: int) -> int:
    """What one more event with these needs costs in the room."""
    new = rooms.durations[period, room, needs.duration] == 0
    mixes = rooms.booking[period, room].events > 0 and new
    return rooms.penalty[needs.row, room] + rooms.mixed_durations * mixes


@inline
def _book(rooms: BookedRooms, event: int, period: int, room: int, sign: int) -> None:
    needs = rooms.needs[event]
    rooms.durations[period, room, needs.duration] += sign
    for covered in range(period, period + needs.length):
        there = rooms.booking[covered, room]
        there.seats_left -= sign * (_ALL_SEATS if needs.exclusive else needs.seats)
        there.events += sign


@implements(interface.enter, BookedRooms)
def _enter(rooms: BookedRooms, event: int, period: int, room: int) -> int:
    price = _price(rooms, rooms.needs[event], period, room)
    _book(rooms, event, period, room, 1)
    rooms.room[event] = room
    return price


@implements(interface.leave, BookedRooms)
def _leave(rooms: BookedRooms, event: int, period: int) -> int:
    room = rooms.room[event]
    _book(rooms, event, period, room, -1)
    rooms.room[event] = NONE
    return -_price(rooms, rooms.needs[event], period, room)


@implements(interface.most_saved, BookedRooms)
def _most_saved(rooms: BookedRooms, event: int, period: int) -> int:
    room = rooms.room[event]
    alike = rooms.durations[period, room, rooms.needs[event].duration]
    mixed = alike < rooms.booking[period, room].events
    return rooms.penalty[rooms.needs[event].row, room] + rooms.mixed_durations * mixed


@implements(interface.occupant, BookedRooms)
def _occupant(rooms: BookedRooms, present: Array, period: int, room: int) -> int:
    if rooms.booking[period, room].events == 0:
        return NONE
    return interface.any_occupant(rooms, present, period, room)
