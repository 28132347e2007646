"""The pieces that take part in a hard violation, from which `auto` starts many of its moves."""

from typing import NamedTuple

import numpy as np

from etp_exp.kit import Array, Fields, below, by_reference, fields, inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.counters import excess_of
from etp_exp.xhstt.search.pieces import (
    end_of,
    part_count,
    part_of,
    resource_at,
    shape_of,
    slot_at,
    slot_count,
)
from etp_exp.xhstt.search.rooms import lacks_room
from etp_exp.xhstt.search.state import Entries, SchoolState


@by_reference
class Suspects(NamedTuple):
    """The first `head.size` of `pieces`. One that has been cleared leaves when it is next drawn."""

    head: Fields
    pieces: Array
    is_listed: Array


def no_suspects(state: SchoolState) -> Suspects:
    pieces = len(state.pieces.start)
    return Suspects(fields(size=0), np.zeros(pieces, np.int64), np.zeros(pieces, np.uint8))


@inline
def list_suspects(state: SchoolState, suspects: Suspects) -> None:
    if state.tally.infeasibility:
        for i in range(len(state.pieces.changeable)):
            add_if_at_fault(state, suspects, state.pieces.changeable[i])


@inline
def add_if_at_fault(state: SchoolState, suspects: Suspects, piece: int) -> None:
    if not suspects.is_listed[piece] and _is_at_fault(state, piece):
        suspects.is_listed[piece] = 1
        suspects.pieces[suspects.head.size] = piece
        suspects.head.size += 1


@inline
def draw_suspect(state: SchoolState, suspects: Suspects) -> int:
    """A piece that is at fault, or NONE if the one drawn has been cleared meanwhile."""
    at = below(state.rng, suspects.head.size)
    piece = suspects.pieces[at]
    if _is_at_fault(state, piece):
        return piece
    suspects.is_listed[piece] = 0
    suspects.head.size -= 1
    suspects.pieces[at] = suspects.pieces[suspects.head.size]
    return NONE


@inline
def may_gain_late(state: SchoolState, piece: int) -> bool:
    """Whether its fault lies in a room or in busy times, which a move prices only at its end."""
    for part in range(part_count(state, piece)):
        word, bits = part_of(state, piece, part, True)
        if bits & state.patterns.broken[word]:
            return True
    for place in range(slot_count(state, piece)):
        if lacks_room(state, piece, place):
            return True
    return False


@inline
def _is_at_fault(state: SchoolState, piece: int) -> bool:
    """Whether a piece adds to a broken hard counter, clashes, or has a resource with a bad week."""
    pieces, occupancy, counters = state.pieces, state.occupancy, state.counters
    if pieces.length[piece] == 0:
        return False
    for part in range(part_count(state, piece)):
        word, bits = part_of(state, piece, part, True)
        faulty = state.patterns.broken[word]
        for time in range(pieces.start[piece], end_of(state, piece)):
            faulty |= occupancy.crowded[time * occupancy.words + word] & occupancy.exclusive[word]
        if bits & faulty:
            return True
    run = 2 * shape_of(state, piece, pieces.length[piece])
    if _adds_to_fault(state, counters.of_shapes, run, run + 2, pieces.start[piece]):
        return True
    for place in range(slot_count(state, piece)):
        slot = slot_at(state, piece, place)
        if _adds_to_fault(
            state, counters.of_slots, slot, slot + 1, resource_at(state, piece, place)
        ):
            return True
    return False


@inline
def _adds_to_fault(state: SchoolState, entries: Entries, run: int, end_run: int, at: int) -> bool:
    counters, points = state.counters, state.points
    for entry in range(entries.first[run], entries.first[end_run]):
        offset = entries.offsets[entries.row[entry], at + 1]
        if offset != NONE:
            counter = entries.base[entry] + offset
            point = counters.point[counter]
            is_broken = points.required[point] and points.amount[point] > points.free[point]
            if is_broken and excess_of(state, counter, counters.value[counter]):
                return True
    return False
