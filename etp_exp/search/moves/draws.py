"""Random periods, rooms and moves for an event."""

from etp_exp.compiled.bits import NONE, count, item
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.random import below, draw, scaled, stirred, uniform
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.standard import change_room, exchange
from etp_exp.search.rooms.interface import fits, occupant
from etp_exp.search.state.constraints import Constraints
from etp_exp.search.state.schedule import FREE, Schedule, blocker
from etp_exp.search.state.state import State

_DRAWS = 24


@inline
def random_period(hard: Constraints, rng: Array, event: int) -> int:
    return item(hard.periods, event, below(rng, count(hard.periods, event)))


@inline
def random_room(hard: Constraints, rng: Array, event: int) -> int:
    return item(hard.rooms, event, below(rng, count(hard.rooms, event)))


@inline
def promising_period(hard: Constraints, schedule: Schedule, rng: Array, event: int) -> int:
    """A random period that a placed event might reach by a transfer or a swap, or NONE.

    Most draws fail, so the test has no branch: a mispredicted one costs more than all of it.
    """
    events, origin, word = len(schedule.period), schedule.period[event], draw(rng)
    if not hard.event[event].simple:
        return random_period(hard, rng, event)
    for _ in range(_DRAWS):
        period, word = scaled(word, len(schedule.present)), stirred(word)
        other = signed(schedule.blockers[period, event]) - events
        back = schedule.blockers[origin, other if 0 <= other < events else event]
        if (other < 0) | (back == events + event):
            return period
    return NONE


@inline
def transfer_or_swap(state: State, event: int, displace: float) -> bool:
    """Where the period drawn has no conflict, `displace` is the probability of a swap."""
    hard, schedule, rng = state.hard, state.schedule, state.rng
    period = promising_period(hard, schedule, rng, event)
    if period == NONE:
        return False
    other = blocker(schedule, event, period)
    if other == FREE and uniform(rng) < displace:
        other = occupant(state.rooms, schedule.present, period, random_room(hard, rng, event))
    return exchange(state, event, period, other)


@inline
def room_change(state: State, event: int) -> bool:
    """Take a random suitable room, trading with an occupant if there is no space."""
    period, room = state.schedule.period[event], random_room(state.hard, state.rng, event)
    other = NONE
    if not fits(state.rooms, event, period, room):
        other = occupant(state.rooms, state.schedule.present, period, room)
    return change_room(state, event, room, other)


@inline
def random_move(state: State) -> bool:
    """Prepare a transfer, a swap or a change of room of a random event, if it is placed."""
    event = below(state.rng, len(state.schedule.period))
    if state.schedule.period[event] == UNPLACED:
        return False
    if below(state.rng, 10) == 0:
        return room_change(state, event)
    return transfer_or_swap(state, event, 0.5)


@inline
def free_period(state: State, event: int) -> int:
    """The first other period without a conflict, from a random one on; else the event's own."""
    periods, own = state.hard.periods, state.schedule.period[event]
    size = count(periods, event)
    start = below(state.rng, size)
    for i in range(start - size, start):
        period = item(periods, event, i + size if i < 0 else i)
        if period != own and not state.schedule.blockers[period, event]:
            return period
    return own


@inline
def spare_room(state: State, event: int, period: int) -> int:
    """The first room that the event fits, from a random one on, or NONE."""
    rooms = state.hard.rooms
    size = count(rooms, event)
    start = below(state.rng, size)
    for i in range(start - size, start):
        room = item(rooms, event, i + size if i < 0 else i)
        if fits(state.rooms, event, period, room):
            return room
    return NONE
