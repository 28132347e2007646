"""Which event is in which period, and what that blocks."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, empty_sets, flip, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.vectors import whole_lanes
from etp_exp.problem import UNPLACED
from etp_exp.search.state.rules import Rules

FREE, CROWDED = -1, -2


class Board(NamedTuple):
    period: Array  # where each event starts
    present: Array  # [period]: the set of events that cover it
    # [period, event]: the sum of (number of events + id) over the event's neighbours there.
    # So one number tells whether there are none, several, or one, and then which.
    # For a simple event, a period that it may not use counts as having several.
    blockers: Array


def empty_board(rules: Rules) -> Board:
    events, periods = rules.allowed.shape
    barred = ~rules.allowed.T & rules.event["simple"]
    return Board(
        period=np.full(events, UNPLACED, np.int64),
        present=empty_sets(periods, events),
        blockers=whole_lanes(barred * np.uint32(2 * events), filler=2 * events),
    )


def unblocked(board: Board) -> Array:
    """[period, event]: nothing there conflicts with the event."""
    return board.blockers[:, : len(board.period)] == 0


@inline
def blocker(board: Board, event: int, period: int) -> int:
    """The one event in the period that conflicts with this event, or FREE, or CROWDED."""
    events = len(board.period)
    total = signed(board.blockers[period, event])
    single = max(total - events, FREE)
    return single if single < events else CROWDED


@inline
def clear_but_for(board: Board, event: int, period: int, other: int) -> bool:
    """Whether nothing in the period conflicts with the event, except perhaps `other`."""
    total = board.blockers[period, event]
    return (total == 0) | (total == len(board.period) + other)


@inline
def relocate(board: Board, neighbours: Lists, event: int, length: int, period: int) -> None:
    """Move an event. Either end may be UNPLACED."""
    tag = len(board.period) + event
    for start, change in ((board.period[event], -tag), (period, tag)):
        if start != UNPLACED:
            for covered in range(start, start + length):
                flip(board.present, covered, event)
                row = board.blockers[covered]
                for i in span(neighbours, event):
                    row[neighbours.items[i]] += change
    board.period[event] = period
