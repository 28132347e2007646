"""Whether a prepared move keeps the hard constraints on periods. Rooms and limits come later."""

from etp_exp.compiled.bits import ONE, has, lowest_bit, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import ANY_ROOM, Move, add, moving
from etp_exp.search.state.constraints import (
    EARLIER,
    JUST_AFTER,
    JUST_BEFORE,
    LATER,
    OTHER_DAY,
    SAME_DAY,
    Constraints,
)
from etp_exp.search.state.schedule import Schedule


@inline
def add_with_partners(move: Move, events: Array, event: int, origin: int, period: int) -> None:
    """Add an event and all that must start with it. Their rooms are left open."""
    member = event
    while True:
        add(move, member, origin, period, ANY_ROOM)
        member = events[member].partner
        if member == event:
            return


@inline
def relation_broken(hard: Constraints, link: int, event: int, period: int, other: int) -> bool:
    """Whether entry `link` of an event's relations forbids these two starts."""
    kind = hard.relations.kind[link]
    if min(period, other) == UNPLACED or max(period, other) >= len(hard.day):
        return False
    if kind == EARLIER:
        return period + hard.event[event].length > other
    if kind == LATER:
        return other + hard.event[hard.relations.others.items[link]].length > period
    if hard.day[period] != hard.day[other]:
        return kind >= SAME_DAY
    if kind == JUST_BEFORE:
        return period + hard.event[event].length != other
    if kind == JUST_AFTER:
        return other + hard.event[hard.relations.others.items[link]].length != period
    return kind == OTHER_DAY


@inline
def relations_hold(hard: Constraints, period_of: Array, move: Move) -> bool:
    for i in range(move.head.size):
        step = move.steps[i]
        for link in span(hard.relations.others, step.event):
            other = signed(hard.relations.others.items[link])
            moves = moving(move, other)
            there = move.steps[move.position[other]].period if moves else period_of[other]
            if relation_broken(hard, link, step.event, step.period, there):
                return False
    return True


@inline
def clash_free(hard: Constraints, schedule: Schedule, move: Move) -> bool:
    """Whether every event may start where it is sent, and overlaps none of its neighbours."""
    for i in range(move.head.size):
        step = move.steps[i]
        if step.period == UNPLACED:
            continue
        if not hard.allowed[step.event, step.period]:
            return False
        for covered in range(step.period, step.period + hard.event[step.event].length):
            if schedule.blockers[covered, step.event] and _any_stays(
                hard.adjacent, schedule.present, move, step.event, covered
            ):
                return False
        if not apart_from_earlier(hard, move, i):
            return False
    return True


@inline
def apart_from_earlier(hard: Constraints, move: Move, i: int) -> bool:
    """Whether the event of step i, which gets a period, clashes with that of no earlier step."""
    step = move.steps[i]
    end = step.period + hard.event[step.event].length
    for j in range(i):
        other = move.steps[j]
        other_end = other.period + hard.event[other.event].length
        overlap = UNPLACED < other.period < end and step.period < other_end
        if overlap and has(hard.adjacent, step.event, other.event):
            return False
    return True


@inline
def _any_stays(adjacent: Array, present: Array, move: Move, event: int, period: int) -> bool:
    for w in range(adjacent.shape[1]):
        word = adjacent[event, w] & present[period, w]
        while word:
            if not moving(move, 64 * w + lowest_bit(word)):
                return True
            word &= word - ONE
    return False
