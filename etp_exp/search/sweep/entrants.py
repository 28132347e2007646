"""The legal transfers and swaps into one period, found 64 events at a time.

It serves matched rooms. An unplaced event is an entrant like any other: its swap unplaces the host.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, ZERO, empty_sets, lowest_bit, popcount
from etp_exp.compiled.jit import Array, Fields, fields, inline, signed
from etp_exp.compiled.vectors import INTS, at_most, load
from etp_exp.problem import UNPLACED
from etp_exp.search.state.board import Board
from etp_exp.search.state.state import State
from etp_exp.search.sweep.vacancies import Vacancies, new_vacancies

_MOST_PAIRS = 4096  # then no more events are paired with every host


class Entrants(NamedTuple):
    size: Fields  # of the three lists
    pairs: Array  # [move]: the entrant, and the host that goes back, or NONE
    hosts: Array  # the events in the period
    stuck: Array  # [0]: the set of events that one host blocks, and cannot swap with
    vacancies: Vacancies


def new_entrants(state: State) -> Entrants:
    events, rooms = len(state.board.period), state.rooms.host.shape[1]
    return Entrants(
        size=fields(pairs=0, hosts=0, stuck=0),
        pairs=np.zeros((_MOST_PAIRS + events + rooms + 1, 2), np.int32),
        hosts=np.zeros(rooms + 1, np.int32),
        stuck=empty_sets(1, events),
        vacancies=new_vacancies(state.rooms),
    )


@inline
def list_entrants(state: State, found: Entrants, period: int, awake: Array, start: int) -> None:
    """List the moves of the events in the set `awake`, from its word `start` on. Ties may fail."""
    board, host, size = state.board, state.rooms.host, found.size
    hosts = pairs = stuck = 0
    for room in range(host.shape[1]):
        found.hosts[hosts] = host[period, room]
        hosts += host[period, room] != NONE
    for turn in range(start - len(awake), start):
        w = turn + len(awake) if turn < 0 else turn
        clear, single = _least_blocked(board, period, w)
        swapping = _swappable(board, found.vacancies, period, w, single & awake[w])
        found.stuck[0, w] = (single & awake[w]) ^ swapping
        stuck += popcount(found.stuck[0, w])
        while swapping:
            event = 64 * w + lowest_bit(swapping)
            swapping &= swapping - ONE
            other = signed(board.blockers[period, event]) - len(board.period)
            pairs = _append(found.pairs, pairs, event, other)
        clear &= awake[w] & ~board.present[period, w]
        while clear and pairs < _MOST_PAIRS:
            pairs = _pair_up(board, found, period, 64 * w + lowest_bit(clear), hosts, pairs)
            clear &= clear - ONE
    size.pairs, size.hosts, size.stuck = pairs, hosts, stuck


@inline
def _least_blocked(board: Board, period: int, w: int) -> tuple[np.uint64, np.uint64]:
    """Of 64 events, those that nothing in the period blocks, and those that one event does."""
    clear = few = ZERO
    for first in range(64 * w, min(64 * w + 64, board.blockers.shape[1]), INTS):
        totals, shift = load(board.blockers, (period, first)), np.uint64(first & 63)
        clear |= at_most(totals, 0) << shift
        few |= at_most(totals, 2 * len(board.period) - 1) << shift
    return clear, few ^ clear


@inline
def _swappable(
    board: Board, vacancies: Vacancies, period: int, w: int, single: np.uint64
) -> np.uint64:
    """Those that can trade places with their one blocker. No branch depends on the answer."""
    events, legal = len(board.period), ZERO
    while single:
        event = 64 * w + lowest_bit(single)
        single &= single - ONE
        other, origin = signed(board.blockers[period, event]) - events, board.period[event]
        back = (board.blockers[max(origin, 0), other] == events + event) | (origin == UNPLACED)
        legal |= np.uint64(back & _find_rooms(vacancies, event, other)) << np.uint64(event & 63)
    return legal


@inline
def _find_rooms(vacancies: Vacancies, event: int, other: int) -> bool:
    suitable, without = vacancies.suitable, vacancies.without
    return (suitable[event] & without[other] != 0) & (suitable[other] & without[event] != 0)


@inline
def _pair_up(board: Board, found: Entrants, period: int, event: int, hosts: int, pairs: int) -> int:
    """List an unblocked event's transfer, and its swaps with all hosts that can go back."""
    origin, vacancies = board.period[event], found.vacancies
    if vacancies.suitable[event] & vacancies.spare[period]:
        pairs = _append(found.pairs, pairs, event, NONE)
    for first in range(0, hosts, 64):
        legal = ZERO
        for i in range(first, min(first + 64, hosts)):
            other = found.hosts[i]
            back = (board.blockers[max(origin, 0), other] == 0) | (origin == UNPLACED)
            legal |= np.uint64(back & _find_rooms(vacancies, event, other)) << np.uint64(i & 63)
        while legal:
            pairs = _append(found.pairs, pairs, event, found.hosts[first + lowest_bit(legal)])
            legal &= legal - ONE
    return pairs


@inline
def _append(pairs: Array, size: int, event: int, other: int) -> int:
    pairs[size, 0], pairs[size, 1] = event, other
    return size + 1
