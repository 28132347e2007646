"""The moves that a stage of your own makes on a `SchoolState`, from Python or from a kernel.

A move is first prepared, and then priced or attempted. Preparing another drops it.
"""

import math

from etp_exp.kit import inline, kernel
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.chains import may_move_part, push_chain
from etp_exp.xhstt.search.deciding import begin, keep, priced, remember_if_best
from etp_exp.xhstt.search.drawing import draw_move, random_piece
from etp_exp.xhstt.search.pieces import resource_at, shape_of, slot_count
from etp_exp.xhstt.search.reassigning import ONE_PIECE, exchange_resources
from etp_exp.xhstt.search.state import SchoolState, size_of


@inline
def _finish(state: SchoolState, is_built: bool) -> bool:
    if is_built:
        state.move.head.price = priced(state, math.inf)
        state.move.head.ready = 1
    else:
        begin(state, math.inf)
    return is_built


@kernel
def random_move(state: SchoolState) -> bool:
    """Prepare a random move: a transfer, swap or Kempe chain of times, or of resources.

    Args:
        state: `search.state`.

    Returns:
        Whether a move came about.

    Example:
        >>> if random_move(state):
        ...     attempt(state, temperature * exponential(state.rng))
    """
    begin(state, math.inf)
    return len(state.pieces.changeable) > 0 and _finish(
        state, draw_move(state, random_piece(state), True)
    )


@kernel
def shift(state: SchoolState, piece: int, length: int, time: int, reach: int) -> bool:
    """Prepare to start a piece, or its first part, at another time.

    What the part leaves of the piece stays where it is. Pieces of one event that come to touch are
    joined if that is cheaper. Rooms are found anew.

    Args:
        state: `search.state`.
        piece: A number below `piece_count`.
        length: How many of its times move: `length_of` the piece, or fewer to split it.
        time: The new start, or NONE to take the start away.
        reach: With `TRANSFER`, what is in the way stays and clashes. With `SWAP` it goes to the
            old time, and with `KEMPE` so on in turn. If the piece had no time, it loses its own.

    Returns:
        False if there is no such move, or if the new start breaks a hard constraint by itself.

    Example:
        >>> if shift(state, piece, length_of(state, piece), time, KEMPE):
        ...     attempt(state, 0)
    """
    begin(state, math.inf)
    pieces, head = state.pieces, state.move.head
    if not (0 <= piece < len(pieces.start) and 1 <= length <= pieces.length[piece]):
        return False
    start, is_whole = pieces.start[piece], length == pieces.length[piece]
    if time == start or not (is_whole or state.blocks.reshapes[pieces.block[piece]]):
        return False
    if time == NONE:
        is_allowed = is_whole and size_of(state.blocks.starts, shape_of(state, piece, length)) > 0
    else:
        is_allowed = may_move_part(state, piece, start, length, time)
    head.reach, head.longest, head.ejecting = reach, len(pieces.start), start == NONE
    head.cutting, head.follows_rooms, head.unseated = not is_whole, 0, 1
    return _finish(state, is_allowed and push_chain(state, piece, start, length, time))


@kernel
def reassign(state: SchoolState, piece: int, slot: int, resource: int, reach: int) -> bool:
    """Prepare to put another resource in an open slot of one piece.

    Args:
        state: `search.state`.
        piece: A number below `piece_count`.
        slot: Its place among the open slots of `search.events_of` the piece, event after event.
        resource: A resource's number, or NONE to empty the slot.
        reach: As for `shift`. A slot that has the new resource at that time gets the old one.

    Returns:
        False if there is no such move, or if a hard constraint keeps the resource from the slot.

    Example:
        >>> if reassign(state, piece, 0, room, SWAP):
        ...     attempt(state, 0)
    """
    begin(state, math.inf)
    if length_of(state, piece) == 0 or not 0 <= slot < slot_count(state, piece):
        return False
    if not NONE <= resource < state.occupancy.resources:
        return False
    if resource == resource_at(state, piece, slot):
        return False
    state.move.head.reach = reach
    exchange_resources(state, piece, slot, resource, ONE_PIECE, NONE)
    return _finish(state, state.move.head.pieces > 0)


@inline
def piece_count(state: SchoolState) -> int:
    """How many numbers there are for pieces. Those of length 0 are spare, until a split needs them.

    Args:
        state: `search.state`.

    Returns:
        The count, which never changes.

    Example:
        >>> piece = below(state.rng, piece_count(state))
    """
    return len(state.pieces.start)


@inline
def length_of(state: SchoolState, piece: int) -> int:
    """How many times a piece lasts. While a move is prepared, this is the length after it.

    Args:
        state: `search.state`.
        piece: A number below `piece_count`.

    Returns:
        The length, or 0 for a number that is not in use.

    Example:
        >>> is_double = length_of(state, piece) == 2
    """
    return state.pieces.length[piece] if 0 <= piece < piece_count(state) else 0


@inline
def start_of(state: SchoolState, piece: int) -> int:
    """When a piece starts. While a move is prepared, this is the start after it.

    Args:
        state: `search.state`.
        piece: A number below `piece_count`.

    Returns:
        The time's number, or NONE.

    Example:
        >>> has_time = start_of(state, piece) != NONE
    """
    return state.pieces.start[piece] if 0 <= piece < piece_count(state) else NONE


@inline
def move_size(state: SchoolState) -> int:
    """How many pieces the prepared move changes.

    Args:
        state: `search.state`.

    Returns:
        The number, for `moved_piece`.

    Example:
        >>> is_small = random_move(state) and move_size(state) <= 2
    """
    return state.move.head.pieces


@inline
def moved_piece(state: SchoolState, i: int) -> int:
    """One of the pieces that the prepared move changes, as a tabu list needs them.

    Args:
        state: `search.state`.
        i: A number below `move_size`.

    Returns:
        The piece's number, or NONE if the move is smaller.

    Example:
        >>> for i in range(move_size(state)):
        ...     tabu_until[moved_piece(state, i)] = step + 10
    """
    return state.move.pieces[i] if 0 <= i < move_size(state) else NONE


@kernel
def price(state: SchoolState) -> float:
    """What the prepared move would add to `state.tally.cost`.

    Args:
        state: `search.state`.

    Returns:
        The change, which is infinite if no move is prepared.

    Example:
        >>> is_downhill = random_move(state) and price(state) < 0
    """
    return state.move.head.price if state.move.head.ready else math.inf


@kernel
def attempt(state: SchoolState, limit: float) -> bool:
    """Make the prepared move if it adds at most `limit` to `state.tally.cost`, or else drop it.

    Args:
        state: `search.state`.
        limit: 0 for hill climbing, or T times `exponential` for annealing.

    Returns:
        Whether the move was made.

    Example:
        >>> attempt(state, 0)
    """
    if state.move.head.ready and state.move.head.price <= limit:
        keep(state)
        remember_if_best(state)
        return True
    begin(state, math.inf)
    return False


@kernel
def take_back(state: SchoolState) -> None:
    """Drop the prepared move, if there is one."""
    begin(state, math.inf)
