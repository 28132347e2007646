"""Prepare a move, look at it, and attempt it. After a failed preparation no move is prepared."""

import math

from etp_exp.compiled.jit import inline
from etp_exp.problem import UNPLACED
from etp_exp.search.costs.interface import change
from etp_exp.search.kit.calling import anywhere
from etp_exp.search.moves import draws, insertion, standard
from etp_exp.search.rooms.assignment import assign_rooms, restore_rooms
from etp_exp.search.state import state as core
from etp_exp.search.state.hard_terms import within_limits
from etp_exp.search.state.state import State


@anywhere
def random_move(state: State) -> bool:
    """Prepare a random transfer, swap or change of room of placed events.

    Args:
        state: The search's state.

    Returns:
        Whether the move that was drawn is legal.

    Example:
        >>> if random_move(state):
        ...     attempt(state, 0)
    """
    return _keep_if(state, draws.random_move(state))


@anywhere
def transfer(state: State, event: int, period: int) -> bool:
    """Prepare the move of one event to another period.

    Args:
        state: The search's state.
        event: An event, placed or not.
        period: Where it is to start.

    Returns:
        Whether the move is legal.

    Example:
        >>> if transfer(state, event, period):
        ...     attempt(state, 0)
    """
    return _keep_if(state, standard.transfer(state, event, period))


@anywhere
def swap(state: State, event: int, other: int) -> bool:
    """Prepare an exchange of two events' periods.

    Args:
        state: The search's state.
        event: An event. If it is unplaced, `other` becomes so.
        other: A placed event.

    Returns:
        Whether the move is legal.

    Example:
        >>> if swap(state, event, other):
        ...     attempt(state, 0)
    """
    placed = state.schedule.period[other] != UNPLACED
    return _keep_if(state, placed and standard.swap(state, event, other))


@anywhere
def kempe(state: State, event: int, period: int) -> bool:
    """Prepare a Kempe chain: an event moves, and all that it would clash with trade periods.

    Args:
        state: The search's state.
        event: A placed event.
        period: Where it is to start.

    Returns:
        Whether the move is legal.

    Example:
        >>> if kempe(state, event, period):
        ...     attempt(state, 0)
    """
    periods = state.schedule.period
    legal = periods[event] != UNPLACED and standard.kempe(state, event, period, False, len(periods))
    return _keep_if(state, legal)


@anywhere
def unplace(state: State, event: int) -> bool:
    """Prepare taking an event out of the timetable, with any that must start when it does.

    Args:
        state: The search's state.
        event: The event.

    Returns:
        Whether it is placed, so that there is a move.

    Example:
        >>> if unplace(state, event):
        ...     attempt(state, math.inf)
    """
    return _keep_if(state, standard.unplace(state, event))


@anywhere
def insert(state: State, event: int, period: int) -> bool:
    """Prepare an insertion with ejection: an event moves, and those in its way become unplaced.

    They are those that it conflicts with, enough others to keep the hard terms, and if no room is
    free, the events in a random one.

    Args:
        state: The search's state.
        event: An event, placed or not.
        period: Where it is to start.

    Returns:
        Whether the event may be in that period at all.

    Example:
        >>> if insert(state, event, period) and move_size(state) <= 2:
        ...     attempt(state, math.inf)
    """
    legal = insertion.insert(state.hard, state.schedule, state.move, event, period)
    return _keep_if(state, legal and insertion.make_room(state))


@anywhere
def move_size(state: State) -> int:
    """Count the events of the prepared move, ejected ones included. `attempt` leaves it readable.

    Args:
        state: The search's state.

    Returns:
        The count, or 0 if no move is prepared.

    Example:
        >>> events = [move_event(state, i) for i in range(move_size(state))]
    """
    return int(state.move.head.size)


@anywhere
def move_event(state: State, i: int) -> int:
    """Read one event of the prepared move.

    Args:
        state: The search's state.
        i: From 0 to `move_size(state) - 1`.

    Returns:
        The event.

    Example:
        >>> events = [move_event(state, i) for i in range(move_size(state))]
    """
    return int(state.move.steps[i].event)


@anywhere
def price(state: State) -> float:
    """Price the prepared move without making it. It stays prepared, and counts as an evaluation.

    Args:
        state: The search's state.

    Returns:
        The change of cost that `attempt` would make, rooms included. It is infinite if the move's
        events find no rooms or break a hard term, or no move is prepared.

    Example:
        >>> if transfer(state, event, period) and price(state) < least:
        ...     best = event, period
    """
    if not (_pending(state) and within_limits(state.limits, state.move)):
        return math.inf
    state.tally.evaluations += 1
    delta = change(state.costs, state.move)
    assigned, room_delta = assign_rooms(state.rooms, state.move)
    restore_rooms(state.rooms, state.move, assigned)
    return float(delta + room_delta) if assigned == state.move.head.size else math.inf


@anywhere
def attempt(state: State, limit: float) -> bool:
    """Make the prepared move, if its events find rooms and the cost rises by at most `limit`.

    A move that would break a hard term, such as a lecturer's daily maximum, is never made.

    Args:
        state: The search's state.
        limit: The acceptance rule: 0 for hill climbing, `T * exponential(state.rng)` for annealing,
            the water level less the cost for a deluge, and `math.inf` to accept any.

    Returns:
        Whether it made the move.

    Example:
        >>> if random_move(state):
        ...     attempt(state, temperature * exponential(state.rng))
    """
    return _pending(state) and core.attempt(state, limit)


@inline
def _keep_if(state: State, legal: bool) -> bool:
    if not legal:
        state.move.head.size = 0
    return legal


@inline
def _pending(state: State) -> bool:
    """Whether a move is prepared and not yet made. To make one twice would corrupt the state."""
    first = state.move.steps[0]
    return state.move.head.size > 0 and first.origin == state.schedule.period[first.event]
