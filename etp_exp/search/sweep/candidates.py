"""The legal transfers and swaps into one period, found 64 events at a time, or of one event.

It serves matched rooms. An unplaced event may enter too: its swap unplaces the other event.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, ZERO, empty_sets, lowest_bit, popcount
from etp_exp.compiled.jit import Array, Fields, fields, inline, signed
from etp_exp.compiled.vectors import INTS, at_most, load
from etp_exp.problem import UNPLACED
from etp_exp.search.state.schedule import Schedule
from etp_exp.search.state.state import State
from etp_exp.search.sweep.freeable import FreeableRooms, new_freeable_rooms

_MOST_PAIRS = 4096  # then no more events are paired with every occupant


class Candidates(NamedTuple):
    size: Fields  # of the three lists
    pairs: Array  # [move]: the event, the occupant that goes back or NONE, the period entered
    occupants: Array  # the events in the period
    unswappable: Array  # [0]: the set of events that conflict with one occupant, and cannot swap
    freeable: FreeableRooms


def new_candidates(state: State) -> Candidates:
    events, rooms = len(state.schedule.period), state.rooms.occupant.shape[1]
    return Candidates(
        size=fields(pairs=0, occupants=0, unswappable=0),
        pairs=np.zeros((_MOST_PAIRS + events + rooms + 1, 3), np.int32),
        occupants=np.zeros(rooms + 1, np.int32),
        unswappable=empty_sets(1, events),
        freeable=new_freeable_rooms(state.rooms),
    )


@inline
def list_moves(state: State, found: Candidates, period: int, sampled: Array, start: int) -> None:
    """List the moves of the `sampled` events, from word `start` on. Relations are not tested."""
    schedule, occupant, size = state.schedule, state.rooms.occupant, found.size
    occupants = pairs = unswappable = 0
    for room in range(occupant.shape[1]):
        found.occupants[occupants] = occupant[period, room]
        occupants += occupant[period, room] != NONE
    for turn in range(start - len(sampled), start):
        w = turn + len(sampled) if turn < 0 else turn
        clear, single = _least_blocked(schedule, period, w)
        swapping = _swappable(schedule, found.freeable, period, w, single & sampled[w])
        found.unswappable[0, w] = (single & sampled[w]) ^ swapping
        unswappable += popcount(found.unswappable[0, w])
        while swapping:
            event = 64 * w + lowest_bit(swapping)
            swapping &= swapping - ONE
            other = signed(schedule.blockers[period, event]) - len(schedule.period)
            pairs = _append(found.pairs, pairs, event, other, period)
        clear &= sampled[w] & ~schedule.present[period, w]
        while clear and pairs < _MOST_PAIRS:
            pairs = _pair_up(schedule, found, period, 64 * w + lowest_bit(clear), occupants, pairs)
            clear &= clear - ONE
    size.pairs, size.occupants, size.unswappable = pairs, occupants, unswappable


@inline
def list_insertions(state: State, found: Candidates, event: int) -> None:
    """List the periods that an unplaced event can enter, alone or in the place of one other."""
    schedule, occupant, freeable = state.schedule, state.rooms.occupant, found.freeable
    events, suitable, pairs = len(schedule.period), found.freeable.suitable[event], 0
    for first in range(0, len(occupant), 64):
        clear = few = ZERO
        for period in range(first, min(first + 64, len(occupant))):
            total, shift = schedule.blockers[period, event], np.uint64(period & 63)
            clear |= np.uint64(total == 0) << shift
            few |= np.uint64(total < 2 * events) << shift
        single = few ^ clear
        while single and pairs < _MOST_PAIRS:
            period = first + lowest_bit(single)
            single &= single - ONE
            other = signed(schedule.blockers[period, event]) - events
            _append(found.pairs, pairs, event, other, period)
            pairs += suitable & freeable.without[other] != 0
        while clear and pairs < _MOST_PAIRS:
            period = first + lowest_bit(clear)
            clear &= clear - ONE
            _append(found.pairs, pairs, event, NONE, period)
            pairs += suitable & freeable.spare[period] != 0
            for room in range(occupant.shape[1]):
                other = occupant[period, room]
                _append(found.pairs, pairs, event, other, period)
                pairs += (other != NONE) & (suitable & freeable.without[max(other, 0)] != 0)
    found.size.pairs, found.size.occupants, found.size.unswappable = pairs, 0, 0


@inline
def _least_blocked(schedule: Schedule, period: int, w: int) -> tuple[np.uint64, np.uint64]:
    """Of 64 events, those that nothing in the period blocks, and those that one event does."""
    clear = few = ZERO
    for first in range(64 * w, min(64 * w + 64, schedule.blockers.shape[1]), INTS):
        totals, shift = load(schedule.blockers, (period, first)), np.uint64(first & 63)
        clear |= at_most(totals, 0) << shift
        few |= at_most(totals, 2 * len(schedule.period) - 1) << shift
    return clear, few ^ clear


@inline
def _swappable(
    schedule: Schedule, freeable: FreeableRooms, period: int, w: int, single: np.uint64
) -> np.uint64:
    """Those that can trade places with their one blocker. No branch depends on the answer."""
    events, legal = len(schedule.period), ZERO
    while single:
        event = 64 * w + lowest_bit(single)
        single &= single - ONE
        other, origin = signed(schedule.blockers[period, event]) - events, schedule.period[event]
        back = (schedule.blockers[max(origin, 0), other] == events + event) | (origin == UNPLACED)
        legal |= np.uint64(back & _find_rooms(freeable, event, other)) << np.uint64(event & 63)
    return legal


@inline
def _find_rooms(freeable: FreeableRooms, event: int, other: int) -> bool:
    suitable, without = freeable.suitable, freeable.without
    return (suitable[event] & without[other] != 0) & (suitable[other] & without[event] != 0)


@inline
def _pair_up(
    schedule: Schedule, found: Candidates, period: int, event: int, occupants: int, pairs: int
) -> int:
    """List an unblocked event's transfer, and its swaps with all occupants that can go back."""
    origin, freeable = schedule.period[event], found.freeable
    if freeable.suitable[event] & freeable.spare[period]:
        pairs = _append(found.pairs, pairs, event, NONE, period)
    for first in range(0, occupants, 64):
        legal = ZERO
        for i in range(first, min(first + 64, occupants)):
            other = found.occupants[i]
            back = (schedule.blockers[max(origin, 0), other] == 0) | (origin == UNPLACED)
            legal |= np.uint64(back & _find_rooms(freeable, event, other)) << np.uint64(i & 63)
        while legal:
            other = found.occupants[first + lowest_bit(legal)]
            pairs = _append(found.pairs, pairs, event, other, period)
            legal &= legal - ONE
    return pairs


@inline
def _append(pairs: Array, size: int, event: int, other: int, period: int) -> int:
    pairs[size, 0], pairs[size, 1], pairs[size, 2] = event, other, period
    return size + 1
