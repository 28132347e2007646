"""Which events to eject, so that an insertion keeps the limits."""

from etp_exp.compiled.bits import NONE, span
from etp_exp.compiled.jit import Array, generic, implements, inline, signed
from etp_exp.compiled.lookup import look_up
from etp_exp.compiled.random import uniform
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import Move, moving
from etp_exp.search.state.hard_terms import AnyHardTerms, HardTerms, shift_limits

HOPELESS = -2


@generic
def in_excess(limits: AnyHardTerms, period_of: Array, move: Move, rng: Array) -> int:
    """An event whose ejection brings the prepared move nearer to the limits.

    NONE if it keeps them, and HOPELESS if its own events break one.
    """
    return NONE


@implements(in_excess, HardTerms)
def _in_excess(limits: HardTerms, period_of: Array, move: Move, rng: Array) -> int:
    found = NONE
    for undoing in range(2):
        if shift_limits(limits, move, 1 - 2 * undoing) > 0 and not undoing:
            found = _beyond_first_limit(limits, period_of, move, rng)
    return found


@inline
def _beyond_first_limit(limits: HardTerms, period_of: Array, move: Move, rng: Array) -> int:
    days, spread = limits.days, limits.spread
    for i in range(move.head.size):
        step = move.steps[i]
        if step.period == UNPLACED:
            continue
        for j in span(spread.sets, step.event):
            which = signed(spread.sets.items[j])
            if spread.cost[which, spread.distinct[which]]:
                return _on_lightest_day(limits, period_of, move, rng, which)
        day = days.period[step.period].day
        for j in span(days.rows, step.event):
            row = signed(days.rows.items[j])
            if look_up(days.cost, days.place[day, row]):
                return _most_to_blame(limits, period_of, move, rng, row, day)
    return HOPELESS


@inline
def _most_to_blame(
    limits: HardTerms, period_of: Array, move: Move, rng: Array, row: int, day: int
) -> int:
    """The event of this row and day without which the least excess is left, at random if tied."""
    days, found, least = limits.days, HOPELESS, 0.0
    for i in span(limits.attended, row):
        event = signed(limits.attended.items[i])
        if _day_kept(limits, period_of, move, event) == day:
            first = days.period[period_of[event]].bit
            own = first if days.row[row].of_starts else (first << days.length[event]) - first
            left = look_up(days.cost, days.place[day, row] ^ own) + uniform(rng)
            if found == HOPELESS or left < least:
                found, least = event, left
    return found


@inline
def _on_lightest_day(
    limits: HardTerms, period_of: Array, move: Move, rng: Array, which: int
) -> int:
    """An event of this set, on the day that has the fewest and gets no other from the move."""
    arriving = 0  # a bit for each day, modulo 64
    for i in span(limits.members, which):
        event = signed(limits.members.items[i])
        if moving(move, event) and move.steps[move.position[event]].period != UNPLACED:
            arriving |= 1 << (limits.days.period[move.steps[move.position[event]].period].day & 63)
    found, least = HOPELESS, 0.0
    for i in span(limits.members, which):
        event = signed(limits.members.items[i])
        day = _day_kept(limits, period_of, move, event)
        if day != NONE and not arriving >> (day & 63) & 1:
            events = limits.spread.uses[which, day] + uniform(rng)
            if found == HOPELESS or events < least:
                found, least = event, events
    return found


@inline
def _day_kept(limits: HardTerms, period_of: Array, move: Move, event: int) -> int:
    """The day of an event that is placed and stays so, or NONE."""
    if period_of[event] == UNPLACED or moving(move, event):
        return NONE
    period = limits.days.period[period_of[event]]
    return period.day if period.bit else NONE
