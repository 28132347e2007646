"""The prepared move: a list of events, each with the period and room that it is to get."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.jit import Array, Fields, fields, inline

ANY_ROOM = -1

_STEP = np.dtype([(name, np.int64) for name in ("event", "origin", "period", "room", "old_room")])


class Move(NamedTuple):
    """In an exchange, every event that changes period goes from `a` to `b` or from `b` to `a`."""

    head: Fields  # size, exchange, a, b
    steps: Array  # of _STEP
    position: Array  # an event's index in `steps`; stale unless that step names the event


def empty_move(events: int) -> Move:
    head = fields(size=0, exchange=0, a=0, b=0)
    return Move(head, np.zeros(events + 1, _STEP), np.zeros(events, np.int64))


@inline
def begin(move: Move, a: int, b: int) -> None:
    """Start an exchange between two periods, of which one may be UNPLACED."""
    head = move.head
    head.size, head.exchange, head.a, head.b = 0, 1, a, b


@inline
def add(move: Move, event: int, origin: int, period: int, room: int) -> None:
    head = move.head
    step = move.steps[head.size]
    step.event, step.origin, step.period, step.room = event, origin, period, room
    move.position[event] = head.size
    head.size += 1


@inline
def moving(move: Move, event: int) -> bool:
    position = move.position[event]
    return position < move.head.size and move.steps[position].event == event
