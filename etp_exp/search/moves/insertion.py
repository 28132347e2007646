"""The insertion move: place an event, and eject the events that conflict with it."""

from etp_exp.compiled.bits import NONE, ONE, count, item, lowest_bit, next_member, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED
from etp_exp.search.moves import legality
from etp_exp.search.moves.excess import HOPELESS, in_excess
from etp_exp.search.moves.legality import add_with_partners, clash_free, relations_hold
from etp_exp.search.moves.move import Move, begin, moving
from etp_exp.search.rooms.assignment import first_without_room
from etp_exp.search.rooms.booked import room_relation_broken
from etp_exp.search.state.constraints import Constraints
from etp_exp.search.state.schedule import Schedule
from etp_exp.search.state.state import State


@inline
def insert(hard: Constraints, schedule: Schedule, move: Move, event: int, period: int) -> bool:
    """Prepare a move of an event to a period, which ejects all that conflict with it there."""
    origin = schedule.period[event]
    if origin == period:
        return False
    begin(move, origin, period)
    add_with_partners(move, hard.event, event, origin, period)
    for i in range(move.head.size):
        arrival = move.steps[i].event
        if not hard.allowed[arrival, period]:
            return False
        for covered in range(period, period + hard.event[arrival].length):
            for w in range(hard.adjacent.shape[1]):
                word = hard.adjacent[arrival, w] & schedule.present[covered, w]
                while word:
                    eject(hard.event, schedule.period, move, 64 * w + lowest_bit(word))
                    word &= word - ONE
        for link in span(hard.relations.others, arrival):
            other = signed(hard.relations.others.items[link])
            if legality.relation_broken(hard, link, arrival, period, schedule.period[other]):
                eject(hard.event, schedule.period, move, other)
    if hard.event[event].partner == event:
        return True
    return clash_free(hard, schedule, move) and relations_hold(hard, schedule.period, move)


@inline
def eject(events: Array, period_of: Array, move: Move, event: int) -> None:
    """Add the unplacing of an event to the prepared insertion."""
    if not moving(move, event):
        head, origin = move.head, period_of[event]
        head.exchange &= head.a == UNPLACED and origin == head.b
        add_with_partners(move, events, event, origin, UNPLACED)


@inline
def make_room(state: State) -> bool:
    """Eject more until the prepared insertion keeps the limits and finds rooms.

    Suitable rooms are cleared at random.
    """
    while True:
        excess = in_excess(state.limits, state.schedule.period, state.move, state.rng)
        if excess == NONE:
            break
        if excess == HOPELESS:
            return False
        eject(state.hard.event, state.schedule.period, state.move, excess)
    for _ in range(state.move.head.size + 2):
        roomless = first_without_room(state.rooms, state.move)
        if roomless == NONE:
            return True
        clear_a_room(state, roomless)
    return False


@inline
def clear_a_room(state: State, step: int) -> None:
    """Eject enough from a random suitable room to let in the event of this step."""
    hard, schedule, move, room_of = state.hard, state.schedule, state.move, state.rooms.room
    event, period = move.steps[step].event, move.steps[step].period
    room = item(hard.rooms, event, below(state.rng, count(hard.rooms, event)))
    for covered in range(period, period + hard.event[event].length):
        while True:
            other = _next_to_eject(hard, schedule.present, room_of, move, event, covered, room)
            if other == NONE:
                break
            eject(hard.event, schedule.period, move, other)
    for link in span(hard.relations.others, event):
        related = signed(hard.relations.others.items[link])
        if room_relation_broken(hard.relations.kind[link], room, room_of[related]):
            eject(hard.event, schedule.period, move, related)


@inline
def _next_to_eject(
    hard: Constraints,
    present: Array,
    room_of: Array,
    move: Move,
    event: int,
    period: int,
    room: int,
) -> int:
    """An occupant that cannot share, or the smallest whose seats suffice, or else the largest."""
    needs, chosen = hard.event[event], NONE
    lacking = needs.size - hard.capacity[room]
    for choosing in range(2):
        other = next_member(present, period, 0)
        while other != NONE and (lacking > 0 or not choosing):
            if room_of[other] == room and not moving(move, other):
                size = hard.event[other].size
                if needs.exclusive or hard.event[other].exclusive:
                    return other
                if not choosing:
                    lacking += size
                elif chosen == NONE or _suits_better(size, hard.event[chosen].size, lacking):
                    chosen = other
            other = next_member(present, period, other + 1)
    return chosen


@inline
def _suits_better(size: int, chosen: int, lacking: int) -> bool:
    return size > chosen if chosen < lacking else lacking <= size < chosen


@inline
def ejected_weight(move: Move, weight: Array) -> float:
    """The change that the prepared move makes to the total weight of the unplaced events."""
    total = 0.0
    for i in range(move.head.size):
        step = move.steps[i]
        total += ((step.period == UNPLACED) - (step.origin == UNPLACED)) * weight[step.event]
    return total
