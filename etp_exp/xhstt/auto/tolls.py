"""Guide a resource towards a free day.

A limit on working days pays nothing until a day's last lesson has gone, so annealing seldom finds
the gain. A resource that works on too many days therefore gets a *toll* on one of them, which
spreads the gain over that day's lessons. The toll moves to another day from time to time.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.kit import Array, Fields, by_reference, fields, inline, popcount, uniform
from etp_exp.xhstt.constraints import ClusterBusyTimes
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.patterns import HARD_BITS, HARD_MASK, INDEX_BITS, INDEX_MASK
from etp_exp.xhstt.search.state import SchoolState
from etp_exp.xhstt.search.tables.blocks import of_kind

_RESTLESSNESS = 0.01  # the chance that a toll moves, at each update


@by_reference
class Tolls(NamedTuple):
    """The `resources` that have a limit on their days, and the `day` or NONE of each one's toll."""

    control: Fields
    resources: Array
    day: Array


def new_tolls(problem: HighSchool) -> Tolls:
    control = fields(share=0.0)  # of the gain, that the tolls on a day's lessons add up to
    limited = {r for rule in of_kind(problem, ClusterBusyTimes) for r in rule.points}
    return Tolls(control, np.array(sorted(limited), np.int64), np.full(len(limited), NONE))


@inline
def update_tolls(state: SchoolState, tolls: Tolls) -> None:
    patterns, control = state.patterns, tolls.control
    for i in range(len(tolls.resources)):
        resource, day = tolls.resources[i], tolls.day[i]
        word, bit = resource >> 6, 1 << (resource & 63)
        if day != NONE:
            patterns.tolled[day, word] &= ~bit
            is_due = uniform(state.rng) < _RESTLESSNESS
            if is_due or _gain_per_lesson(state, resource, day) <= 0:
                day = NONE
        if day == NONE and patterns.by_week[patterns.total[resource] & INDEX_MASK]:
            day = _draw_day(state, resource)
        if day != NONE:
            patterns.tolled[day, word] |= bit
            patterns.toll[resource] = control.share * _gain_per_lesson(state, resource, day)
        tolls.day[i] = day


@inline
def _draw_day(state: SchoolState, resource: int) -> int:
    """A day's chance is in proportion to the square of its gain per lesson."""
    chosen, total = NONE, 0.0
    for day in range(len(state.patterns.segment_mask)):
        gain = _gain_per_lesson(state, resource, day)
        if gain > 0:
            total += gain * gain
            if uniform(state.rng) * total <= gain * gain:
                chosen = day
    return chosen


@inline
def _gain_per_lesson(state: SchoolState, resource: int, day: int) -> float:
    """What the week's table gives for the removal of a day's last lesson, over its lessons now."""
    patterns = state.patterns
    cursor = patterns.cursor[resource, day]
    busy = cursor & patterns.segment_mask[day]
    if busy == 0:
        return 0.0
    others, free_day = patterns.total[resource] - patterns.by_segment[cursor], cursor ^ busy
    with_one = _week_cost(state, resource, others + patterns.by_segment[free_day | (busy & -busy)])
    with_none = _week_cost(state, resource, others + patterns.by_segment[free_day])
    with_all = _week_cost(state, resource, patterns.total[resource])
    return (min(with_one, with_all) - with_none) / popcount(np.uint64(busy))


@inline
def _week_cost(state: SchoolState, resource: int, total: int) -> float:
    cost = state.patterns.by_week[total & INDEX_MASK] >> INDEX_BITS
    price = state.points.price[state.patterns.first_point + resource]
    return (cost >> HARD_BITS) + price * (cost & HARD_MASK)
