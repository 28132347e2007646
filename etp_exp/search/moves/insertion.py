"""The move that places an event whatever is in its way, by unplacing that."""

from etp_exp.compiled.bits import NONE, ONE, count, item, lowest_bit, next_member, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.legality import add_with_partners, clash_free, tie_broken, ties_hold
from etp_exp.search.moves.move import Move, begin, moving
from etp_exp.search.rooms.booked import room_tie_broken
from etp_exp.search.rooms.seating import first_unseatable
from etp_exp.search.state.board import Board
from etp_exp.search.state.rules import Rules
from etp_exp.search.state.state import State


@inline
def insert(rules: Rules, board: Board, move: Move, event: int, period: int) -> bool:
    """Prepare an event's going to another period, and the ejection of all in conflict with it."""
    origin = board.period[event]
    if origin == period:
        return False
    begin(move, origin, period)
    add_with_partners(move, rules.event, event, origin, period)
    for i in range(move.head.size):
        arrival = move.steps[i].event
        if not rules.allowed[arrival, period]:
            return False
        for covered in range(period, period + rules.event[arrival].length):
            for w in range(rules.adjacent.shape[1]):
                word = rules.adjacent[arrival, w] & board.present[covered, w]
                while word:
                    eject(rules.event, board.period, move, 64 * w + lowest_bit(word))
                    word &= word - ONE
        for tie in span(rules.ties.others, arrival):
            other = signed(rules.ties.others.items[tie])
            if tie_broken(rules, tie, arrival, period, board.period[other]):
                eject(rules.event, board.period, move, other)
    if rules.event[event].partner == event:
        return True
    return clash_free(rules, board, move) and ties_hold(rules, board.period, move)


@inline
def eject(events: Array, period_of: Array, move: Move, event: int) -> None:
    """Add the unplacing of an event to the prepared insertion."""
    if not moving(move, event):
        head, origin = move.head, period_of[event]
        head.exchange &= head.a == UNPLACED and origin == head.b
        add_with_partners(move, events, event, origin, UNPLACED)


@inline
def make_room(state: State) -> bool:
    """Eject more until the prepared insertion finds rooms, clearing suitable rooms at random."""
    for _ in range(state.move.head.size + 2):
        stuck = first_unseatable(state.rooms, state.move)
        if stuck == NONE:
            return True
        clear_a_room(state, stuck)
    return False


@inline
def clear_a_room(state: State, step: int) -> None:
    """Eject enough from a random suitable room to let in the event of this step."""
    rules, board, move, room_of = state.rules, state.board, state.move, state.rooms.room
    event, period = move.steps[step].event, move.steps[step].period
    room = item(rules.rooms, event, below(state.rng, count(rules.rooms, event)))
    for covered in range(period, period + rules.event[event].length):
        while True:
            other = _next_to_go(rules, board.present, room_of, move, event, covered, room)
            if other == NONE:
                break
            eject(rules.event, board.period, move, other)
    for tie in span(rules.ties.others, event):
        tied = signed(rules.ties.others.items[tie])
        if room_tie_broken(rules.ties.kind[tie], room, room_of[tied]):
            eject(rules.event, board.period, move, tied)


@inline
def _next_to_go(
    rules: Rules, present: Array, room_of: Array, move: Move, event: int, period: int, room: int
) -> int:
    """An occupant that cannot share, or the smallest whose seats suffice, or else the largest."""
    needs, chosen = rules.event[event], NONE
    lacking = needs.size - rules.capacity[room]
    for choosing in range(2):
        other = next_member(present, period, 0)
        while other != NONE and (lacking > 0 or not choosing):
            if room_of[other] == room and not moving(move, other):
                size = rules.event[other].size
                if needs.exclusive or rules.event[other].exclusive:
                    return other
                if not choosing:
                    lacking += size
                elif chosen == NONE or _suits_better(size, rules.event[chosen].size, lacking):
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
