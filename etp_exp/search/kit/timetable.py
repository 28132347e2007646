"""Read, copy, restore and repair the timetable that a state holds."""

import math

from etp_exp.compiled.bits import NONE, count, item
from etp_exp.compiled.jit import Array, inline
from etp_exp.compiled.random import below, uniform
from etp_exp.problem import UNPLACED
from etp_exp.search.kit.calling import anywhere
from etp_exp.search.kit.moves import attempt, insert, price, transfer
from etp_exp.search.moves import insertion
from etp_exp.search.state.loading import put
from etp_exp.search.state.state import State

_EJECTING = 2.0**40  # above any change of cost, and exact to well below 1
_NOISE = 2.0  # in ejected events; without it, two events would eject each other for ever


@anywhere
def period_of(state: State, event: int) -> int:
    """Read an event's period.

    Args:
        state: The search's state.
        event: The event.

    Returns:
        The period in which it starts, or `UNPLACED`.

    Example:
        >>> is_placed = period_of(state, event) != UNPLACED
    """
    return int(state.schedule.period[event])


@anywhere
def room_of(state: State, event: int) -> int:
    """Read an event's room.

    Where rooms cost nothing, looking for one for a move may change those of other events in that
    period, even if the move is only prepared or priced.

    Args:
        state: The search's state.
        event: The event.

    Returns:
        Its room, or `UNPLACED` if it is unplaced or needs no room.

    Example:
        >>> same_room = room_of(state, event) == room_of(state, other)
    """
    room = int(state.rooms.room[event])
    return room if room < len(state.hard.capacity) else UNPLACED


@anywhere
def save(state: State, snapshot: Array) -> None:
    """Copy the current timetable into a snapshot.

    Args:
        state: The search's state.
        snapshot: From `search.snapshot()`. It is overwritten.

    Example:
        >>> snapshot = search.snapshot()
        >>> save(search.state, snapshot)
    """
    for event in range(len(state.schedule.period)):
        snapshot[0, event], snapshot[1, event] = (
            state.schedule.period[event],
            state.rooms.room[event],
        )


@anywhere
def restore(state: State, snapshot: Array) -> None:
    """Go back to a snapshot, by moving just the events that differ. The best timetable is kept.

    Args:
        state: The search's state.
        snapshot: As `save` or `search.snapshot()` left it.

    Example:
        >>> save(state, snapshot)
        >>> ...  # any moves
        >>> restore(state, snapshot)
    """
    put(state, snapshot[0], snapshot[1], False)


@anywhere
def repair(state: State, ejections: int) -> bool:
    """Place the unplaced events one by one, each in its cheapest legal period.

    An event that has none is inserted where it ejects few others, which are then placed in turn.

    Args:
        state: The search's state.
        ejections: How many such insertions it may make.

    Returns:
        Whether the timetable is now complete. If not, fewer events may be placed than before.

    Example:
        >>> if unplace(state, event) and attempt(state, math.inf):
        ...     repair(state, 10)
    """
    events, again = len(state.schedule.period), True
    while again:
        again, start = False, below(state.rng, events)
        for i in range(start - events, start):
            event = i + events if i < 0 else i
            if state.schedule.period[event] != UNPLACED:
                continue
            period, ejects = _cheapest_period(state, event, ejections > 0)
            ejections -= ejects
            again |= ejects
            if period != NONE and insert(state, event, period):
                attempt(state, math.inf)
    state.move.head.size = 0
    return bool(state.tally.unplaced == 0)


@inline
def _cheapest_period(state: State, event: int, may_eject: bool) -> tuple[int, bool]:
    """The period or NONE, and whether the event must eject others there."""
    best, least = NONE, math.inf
    for i in range(count(state.hard.periods, event)):
        period = item(state.hard.periods, event, i)
        transfer(state, event, period)
        cost = price(state) + uniform(state.rng)  # the fraction breaks ties
        blocked = cost == math.inf and may_eject and least >= _EJECTING
        if blocked and insertion.insert(state.hard, state.schedule, state.move, event, period):
            cost = _EJECTING + state.move.head.size + _NOISE * uniform(state.rng)
        if cost < least:
            best, least = period, cost
    return best, _EJECTING <= least < math.inf
