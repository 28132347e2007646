"""The period of each event, and the conflicts that each event would meet in each period."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, empty_sets, flip, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.vectors import whole_lanes
from etp_exp.problem import UNPLACED
from etp_exp.search.state.constraints import Constraints

FREE, SEVERAL = -1, -2


class Schedule(NamedTuple):
    period: Array  # where each event starts
    present: Array  # [period]: the set of events that cover it
    # [period, event]: the sum of (number of events + id) over the event's neighbours there.
    # So one number tells whether there are none, several, or one, and then which.
    # For a simple event, a period that it may not use counts as having several.
    blockers: Array


def empty_schedule(hard: Constraints) -> Schedule:
    events, periods = hard.allowed.shape
    forbidden = ~hard.allowed.T & hard.event["simple"]
    return Schedule(
        period=np.full(events, UNPLACED, np.int64),
        present=empty_sets(periods, events),
        blockers=whole_lanes(forbidden * np.uint32(2 * events), filler=2 * events),
    )


def unblocked(schedule: Schedule) -> Array:
    """[period, event]: nothing there conflicts with the event."""
    return schedule.blockers[:, : len(schedule.period)] == 0


@inline
def blocker(schedule: Schedule, event: int, period: int) -> int:
    """The one event in the period that conflicts with this event, or FREE, or SEVERAL."""
    events = len(schedule.period)
    total = signed(schedule.blockers[period, event])
    single = max(total - events, FREE)
    return single if single < events else SEVERAL


@inline
def clear_but_for(schedule: Schedule, event: int, period: int, other: int) -> bool:
    """Whether nothing in the period conflicts with the event, except perhaps `other`."""
    total = schedule.blockers[period, event]
    return (total == 0) | (total == len(schedule.period) + other)


@inline
def relocate(schedule: Schedule, neighbours: Lists, event: int, length: int, period: int) -> None:
    """Move an event. Either end may be UNPLACED."""
    tag = len(schedule.period) + event
    for start, change in ((schedule.period[event], -tag), (period, tag)):
        if start != UNPLACED:
            for covered in range(start, start + length):
                flip(schedule.present, covered, event)
                row = schedule.blockers[covered]
                for i in span(neighbours, event):
                    row[neighbours.items[i]] += change
    schedule.period[event] = period
