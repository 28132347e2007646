"""Draw a random move, in the proportions that `SchoolState.mix` gives."""

from typing import NamedTuple

from etp_exp.kit import Fields, below, fields, inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.chains import may_move_part, push_chain
from etp_exp.xhstt.search.pieces import end_of, resource_at, shape_of, slot_at, slot_count
from etp_exp.xhstt.search.reassigning import (
    ONE_PIECE,
    SAME_RESOURCE,
    WHOLE_TEAM,
    exchange_resources,
)
from etp_exp.xhstt.search.rooms import lacks_room, seat
from etp_exp.xhstt.search.state import SchoolState, item_of, size_of

_SIDES = 128  # of each of the dice that one random number gives

TRANSFER, SWAP, KEMPE = 0, 1, 2**30
"""How many rounds of pushes a move may have."""


class Mix(NamedTuple):
    """The chance of each choice in a move.

    Attributes:
        reassign: A resource changes and not a time, if the piece has a slot that is not loose.
        same_day: The new time is in the piece's own day.
        beside: The new time is next to another piece of the event, if they could be joined.
        cut: Pieces that may be split are cut where they do not fit.
        transfer: Nothing is pushed.
        swap: Only what is directly in the way is pushed. The other moves are Kempe chains.
        follow_rooms: A piece that holds the mover's room is pushed too.
        unassign: The piece loses its time.
        longest: Not a chance: the most pieces in a chain.

    Example:
        >>> search = SchoolSearch(problem, timetable, run, mix=Mix(transfer=0.5, swap=0.5))
    """

    reassign: float = 0.3
    same_day: float = 0.3
    beside: float = 0.1
    cut: float = 0.6
    transfer: float = 0.15
    swap: float = 0.15
    follow_rooms: float = 0.05
    unassign: float = 0.01
    longest: int = 40

    def as_fields(self) -> Fields:
        chances = {name: round(_SIDES * chance) for name, chance in self._asdict().items()}
        return fields(**chances | {"longest": self.longest})


@inline
def _die(dice: int, number: int) -> int:
    return (dice >> (7 * number)) & (_SIDES - 1)


@inline
def random_piece(state: SchoolState) -> int:
    """A piece that has something to choose. There must be one."""
    pieces = state.pieces
    while True:
        piece = pieces.changeable[below(state.rng, len(pieces.changeable))]
        if pieces.length[piece]:
            return piece


@inline
def draw_move(state: SchoolState, piece: int, may_unassign: bool) -> bool:
    """Build a random move of a piece. Returns False if none came about, or it passed its bound."""
    head, mix = state.move.head, state.mix
    dice = below(state.rng, 2**62)
    kind, unassigns = _die(dice, 0), may_unassign and _die(dice, 7) < mix.unassign
    head.reach = SWAP if kind < mix.transfer + mix.swap else KEMPE
    if kind < mix.transfer:
        head.reach = TRANSFER
    if slot_count(state, piece):
        place = below(state.rng, slot_count(state, piece))
        is_loose = state.slots.loose[slot_at(state, piece, place)]
        rarity = 16 if is_loose and not lacks_room(state, piece, place) else 1
        if _die(dice, 1) * rarity + rarity <= mix.reassign:
            return _draw_resource(state, piece, place, dice, unassigns)
    return _draw_time(state, piece, dice, unassigns)


@inline
def _draw_resource(state: SchoolState, piece: int, place: int, dice: int, unassigns: bool) -> bool:
    slots, slot = state.slots, slot_at(state, piece, place)
    if lacks_room(state, piece, place) and _die(dice, 2) < _SIDES * 3 // 4:
        seat(state, piece, place)
        return state.move.head.pieces > 0
    choices = size_of(slots.choices, slot)
    if choices == 0 or unassigns:
        new = NONE
    else:
        new = item_of(slots.choices, slot, below(state.rng, choices))
    if new == resource_at(state, piece, place):
        return False
    extent, trade_at = ONE_PIECE, NONE
    if not slots.loose[slot]:
        if _die(dice, 4) >= _SIDES // 4:
            extent = WHOLE_TEAM if _die(dice, 4) & 1 else SAME_RESOURCE
        if _die(dice, 5) < _SIDES // 2:
            trade_at = below(state.rng, len(state.blocks.day_start))
    exchange_resources(state, piece, place, new, extent, trade_at)
    return state.move.head.pieces > 0 and state.move.head.energy <= state.move.head.bound


@inline
def _draw_time(state: SchoolState, piece: int, dice: int, unassigns: bool) -> bool:
    head, mix, pieces = state.move.head, state.mix, state.pieces
    start, length = pieces.start[piece], pieces.length[piece]
    source = start
    head.cutting = _die(dice, 2) < mix.cut
    if head.cutting and length > 1 and state.blocks.reshapes[pieces.block[piece]]:
        part = 1 + below(state.rng, length)
        if start != NONE and _die(dice, 3) & 1:
            source += length - part
        length = part
    if size_of(state.blocks.starts, shape_of(state, piece, length)) == 0:
        return False
    if unassigns and start != NONE:
        source, length, target = start, pieces.length[piece], NONE
    else:
        target = _draw_start(state, piece, length, _die(dice, 5))
        if target == source or not may_move_part(state, piece, source, length, target):
            return False
    head.ejecting = start == NONE
    head.follows_rooms = _die(dice, 6) < mix.follow_rooms
    head.longest = mix.longest
    head.unseated = state.tally.has_loose_slots
    return push_chain(state, piece, source, length, target)


@inline
def _draw_start(state: SchoolState, piece: int, length: int, die: int) -> int:
    """A time that may or may not be allowed."""
    blocks, pieces, mix = state.blocks, state.pieces, state.mix
    block, start = pieces.block[piece], pieces.start[piece]
    if die < mix.same_day and start != NONE:
        return blocks.day_start[start] + below(state.rng, blocks.day_length[start])
    if die >= _SIDES - mix.beside and blocks.reshapes[block]:
        first = blocks.first_piece[block]
        other = first + below(state.rng, blocks.first_piece[block + 1] - first)
        if other != piece and pieces.start[other] != NONE:
            return end_of(state, other) if die & 1 else pieces.start[other] - length
    shape = shape_of(state, piece, length)
    return item_of(blocks.starts, shape, below(state.rng, size_of(blocks.starts, shape)))
