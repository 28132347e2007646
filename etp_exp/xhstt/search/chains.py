"""Moves in time. One piece moves, and pushes the pieces that it meets the other way.

With no push this is a plain transfer, with one round of pushes a swap, and with no limit a Kempe
chain, which makes no new clash. A piece that cannot be pushed stays, and the clash is priced.
"""

from etp_exp.kit import inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.pieces import (
    count_slots,
    drop,
    end_of,
    holder_of,
    is_changed,
    lift,
    may_start,
    note,
    part_count,
    part_of,
    resource_at,
    retime,
    slot_count,
)
from etp_exp.xhstt.search.relations import update_block_relations
from etp_exp.xhstt.search.state import SchoolState, checkpoint, lowest, return_to, store


@inline
def push_chain(state: SchoolState, piece: int, source: int, length: int, target: int) -> bool:
    """Move `length` times of a piece, from `source` on, to `target`, and drop all that has moved.

    `Move.head` says how the chain grows. Its `reach` limits the rounds of pushes. With `cutting`,
    only the part of a piece that is in the way is pushed. With `ejecting`, pushed pieces lose their
    time. With `follows_rooms`, pieces are pushed out of loose slots too.

    Returns False as soon as the move is seen to cost more than `head.bound`.
    """
    move, head = state.move, state.move.head
    forward = target - source
    backward = -forward
    if abs(forward) < length:  # those in the way of a short step jump over the piece
        backward = -length if forward > 0 else length
    _take(state, piece, source, length, target, 0)
    move.shift[0] = 0 if target == NONE else forward
    at = 0
    while at < head.pieces:
        if move.shift[at]:
            is_forward = move.depth[at] & 1 == 0
            window = target if is_forward else source
            if not _clear_way(state, at, backward if is_forward else forward, window, length):
                return False
        at += 1
    return _drop_all(state)


@inline
def _clear_way(state: SchoolState, at: int, shift: int, window: int, width: int) -> bool:
    """Push what is in the way of the move's piece number `at`."""
    move, head, occupancy = state.move, state.move.head, state.occupancy
    piece, depth = move.pieces[at], move.depth[at] + 1
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        for part in range(part_count(state, piece)):
            word, bits = part_of(state, piece, part, head.follows_rooms != 0)
            bits &= occupancy.exclusive[word]
            while True:
                if head.energy + head.owed > head.bound:
                    return False
                bits &= occupancy.busy[time * occupancy.words + word]
                if bits == 0:
                    break
                resource = 64 * word + lowest(bits)
                bits ^= 1 << (resource & 63)
                if depth <= head.reach and head.pieces < head.longest:
                    other = holder_of(state, time, resource)
                    if depth == 1 and _is_twin(state, piece, other):
                        return False
                    if _push(state, other, time, shift, window, width, depth):
                        continue
                point = occupancy.first_clash_point[resource]
                head.owed += state.points.price[point] * state.points.weight[point]
    return True


@inline
def _is_twin(state: SchoolState, piece: int, other: int) -> bool:
    """Whether exchanging the two would leave the times as they are."""
    pieces = state.pieces
    if other == NONE or other == piece or pieces.block[other] != pieces.block[piece]:  # noqa: SIM109
        return False
    return (
        pieces.length[other] == pieces.length[piece] and pieces.start[other] == pieces.start[piece]
    )


@inline
def _push(
    state: SchoolState, piece: int, time: int, shift: int, window: int, width: int, depth: int
) -> bool:
    """Push a piece that is in the way at `time`, if it can go."""
    if piece == NONE or is_changed(state, piece):
        return False
    head = state.move.head
    start, end = state.pieces.start[piece], end_of(state, piece)
    first, last = start, end
    if head.ejecting:
        if not may_start(state, piece, start, end - start):  # as when its time is preassigned
            return False
    else:
        may_cut = head.cutting and state.blocks.reshapes[state.pieces.block[piece]]
        if may_cut and window <= time < window + width:
            first, last = max(start, window), min(end, window + width)
        if not may_move_part(state, piece, first, last - first, first + shift):
            return False
    at = head.pieces
    _take(state, piece, first, last - first, NONE if head.ejecting else first + shift, depth)
    state.move.shift[at] = 0 if head.ejecting else shift
    return True


@inline
def may_move_part(state: SchoolState, piece: int, source: int, length: int, target: int) -> bool:
    """Whether the part may start at `target`, and what is left of the piece may stay."""
    if not may_start(state, piece, target, length):
        return False
    start = state.pieces.start[piece]
    if length == state.pieces.length[piece] or start == NONE:
        return True
    before, after = source - start, end_of(state, piece) - source - length
    if before and not may_start(state, piece, start, before):
        return False
    return after == 0 or may_start(state, piece, source + length, after)


@inline
def _take(
    state: SchoolState, piece: int, source: int, length: int, target: int, depth: int
) -> None:
    """Lift a piece and give a part of it a new start. The rest becomes pieces of its own."""
    pieces, head = state.pieces, state.move.head
    start, whole = pieces.start[piece], pieces.length[piece]
    state.move.depth[head.pieces] = depth
    lift(state, piece)
    energy = head.energy
    retime(state, piece, target, length)
    if length < whole:
        before = source - start
        _add_sibling(state, piece, start, before)
        _add_sibling(
            state, piece, NONE if start == NONE else source + length, whole - before - length
        )
    if head.energy > energy and _neighbour(state, piece) != NONE:
        head.owed -= head.energy - energy  # joining the two may take the rise back


@inline
def _add_sibling(state: SchoolState, piece: int, start: int, length: int) -> None:
    """The new piece has the same resources, so the counts of the open slots stay as they are."""
    if length == 0:
        return
    pieces = state.pieces
    spare = state.blocks.first_piece[pieces.block[piece]]
    while pieces.length[spare]:
        spare += 1
    for place in range(slot_count(state, piece)):
        resource = resource_at(state, piece, place)
        store(state, pieces.resource, pieces.first_cell[spare] + place, resource)
    note(state, spare)
    retime(state, spare, start, length)


@inline
def _neighbour(state: SchoolState, piece: int) -> int:
    """A piece of the same block that this one touches and may be joined with, or NONE."""
    pieces, blocks = state.pieces, state.blocks
    block, start = pieces.block[piece], pieces.start[piece]
    if not blocks.reshapes[block] or start == NONE:
        return NONE
    end = end_of(state, piece)
    for other in range(blocks.first_piece[block], blocks.first_piece[block + 1]):
        if pieces.start[other] == end or end_of(state, other) == start:
            length = pieces.length[piece] + pieces.length[other]
            if may_start(state, piece, min(start, pieces.start[other]), length):
                return other
    return NONE


@inline
def _join(state: SchoolState, piece: int, other: int) -> None:
    pieces = state.pieces
    start, gained = min(pieces.start[piece], pieces.start[other]), pieces.length[other]
    count_slots(state, other, -gained)
    count_slots(state, piece, gained)
    retime(state, other, NONE, 0)
    retime(state, piece, start, pieces.length[piece] + gained)
    for place in range(slot_count(state, other)):
        store(state, pieces.resource, pieces.first_cell[other] + place, NONE)


@inline
def _join_if_cheaper(state: SchoolState, piece: int) -> bool:
    other, head = _neighbour(state, piece), state.move.head
    if other == NONE:
        return False
    before, energy = checkpoint(state), head.energy
    _join(state, piece, other)
    is_cheaper = head.energy < energy - 1e-6
    return_to(state, before)
    if is_cheaper:
        if not is_changed(state, other):
            lift(state, other)
        _join(state, piece, other)
    return is_cheaper


@inline
def _drop_all(state: SchoolState) -> bool:
    """Join the pieces that have come to touch, and drop them all, but for their loose slots."""
    move, head = state.move, state.move.head
    for i in range(head.pieces):
        while _join_if_cheaper(state, move.pieces[i]):
            pass
    if len(state.relations.of_block.items):
        for i in range(head.pieces):
            update_block_relations(state, state.pieces.block[move.pieces[i]])
    for i in range(head.pieces):
        drop(state, move.pieces[i], False)
        if head.energy > head.bound:
            return False
    return True
