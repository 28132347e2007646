"""The moves that a stage of your own makes on a `SchoolState`, from Python or from a kernel.

A move is first prepared, and then priced or attempted. Preparing another drops it.
"""

import math

from etp_exp.kit import inline, kernel
from etp_exp.xhstt.search.deciding import begin, keep, priced, remember_if_best
from etp_exp.xhstt.search.drawing import draw_move, random_piece
from etp_exp.xhstt.search.state import SchoolState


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
