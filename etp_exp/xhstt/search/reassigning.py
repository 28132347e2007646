"""Moves of resources. A slot gets another resource, whose other duties may go the other way."""

from etp_exp.kit import inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.pieces import (
    end_of,
    hand_over,
    holder_of,
    is_busy,
    place_of,
    resource_at,
    slot_at,
)
from etp_exp.xhstt.search.state import SchoolState, item_of, size_of

ONE_PIECE, SAME_RESOURCE, WHOLE_TEAM = range(3)
"""Which cells change with the first: none, those of its team that have its resource, or all."""


@inline
def exchange_resources(
    state: SchoolState, piece: int, place: int, new: int, extent: int, trade_at: int
) -> None:
    """Give a slot the resource `new`, in a Kempe chain between that and its old resource.

    A slot in which `new` would then clash gets the old resource, if that suits it, and so on for
    `head.reach` rounds. The slot that `new` fills at the time `trade_at` does so in any case, which
    keeps the workloads level.
    """
    move, head = state.move, state.move.head
    queue, old = move.queue, resource_at(state, piece, place)
    head.visit += 1
    size = _enlist(state, piece, place, new, extent, 0, 0)
    extent = min(extent, SAME_RESOURCE)
    if trade_at != NONE:
        size = _enlist_holder(state, trade_at, new, old, extent, 1, size)
    at = 0
    while at < size and queue[at, 2] < head.reach:
        piece, depth = queue[at, 0], queue[at, 2]
        gets = old if resource_at(state, piece, queue[at, 1]) == new else new
        for time in range(state.pieces.start[piece], end_of(state, piece)):
            size = _enlist_holder(state, time, gets, old + new - gets, extent, depth + 1, size)
        at += 1
    for at in range(size):
        piece, place = queue[at, 0], queue[at, 1]
        hand_over(state, piece, place, old if resource_at(state, piece, place) == new else new)


@inline
def _enlist_holder(
    state: SchoolState, time: int, resource: int, instead: int, extent: int, depth: int, size: int
) -> int:
    """Queue the open slot that a resource fills at a time, if `instead` suits that slot."""
    if resource == NONE or not is_busy(state, time, resource):
        return size
    piece = holder_of(state, time, resource)
    place = NONE if piece == NONE else place_of(state, piece, resource)
    if place == NONE:
        return size
    return _enlist(state, piece, place, instead, extent, depth, size)


@inline
def _enlist(
    state: SchoolState, piece: int, place: int, gets: int, extent: int, depth: int, size: int
) -> int:
    """Queue a cell, and those of its team that `extent` asks for. Returns the queue's new size."""
    move, slots, pieces, blocks = state.move, state.slots, state.pieces, state.blocks
    own_slot, has = slot_at(state, piece, place), resource_at(state, piece, place)
    for member in range(size_of(slots.team, own_slot)):
        slot = item_of(slots.team, own_slot, member)
        if gets != NONE and (slots.suitable[slot, gets >> 6] >> (gets & 63)) & 1 == 0:
            continue
        block = slots.block[slot]
        other_place = slot - blocks.first_slot[block]
        for other in range(blocks.first_piece[block], blocks.first_piece[block + 1]):
            cell = pieces.first_cell[other] + other_place
            if pieces.length[other] == 0 or move.stamp[cell] == move.head.visit:
                continue
            if extent == ONE_PIECE:
                is_chosen = other == piece and slot == own_slot
            elif extent == SAME_RESOURCE:
                is_chosen = pieces.resource[cell] == has
            else:
                is_chosen = pieces.resource[cell] != gets
            if is_chosen:
                move.stamp[cell] = move.head.visit
                move.queue[size, 0], move.queue[size, 1] = other, other_place
                move.queue[size, 2] = depth
                size += 1
    return size
