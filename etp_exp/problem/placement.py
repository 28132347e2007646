"""A timetable as arrays of starts, ends and rooms, from which the checker counts."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from etp_exp.errors import InputError
from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.timetable import UNPLACED, Timetable

Span = tuple[Ints, Ints]  # starts and ends


class Placement:
    """Where and when each event is. An event covers the periods from `start` up to `end`."""

    def __init__(self, problem: ProblemData, timetable: Timetable) -> None:
        _require_range(problem, timetable.period, "period", len(problem.periods))
        _require_range(problem, timetable.room, "room", len(problem.rooms))
        self.problem = problem
        self.placed = timetable.placed
        self.has_room = self.placed & (timetable.room != UNPLACED)
        self.room = timetable.room
        self.start = timetable.period
        end = np.minimum(self.start + problem.events.length, len(problem.periods))
        self.end = np.where(self.placed, end, UNPLACED)

    @cached_property
    def covered(self) -> tuple[Ints, Ints]:
        """The events and the periods of all pairs in which the event covers the period."""
        lengths = self.end - self.start
        events = np.repeat(np.arange(len(lengths)), lengths)
        offsets = np.arange(len(events)) - (np.cumsum(lengths) - lengths)[events]
        return events, self.start[events] + offsets

    @cached_property
    def occupied(self) -> tuple[Ints, Ints]:
        """The part of `covered` whose events have a room."""
        events, periods = self.covered
        return events[self.has_room[events]], periods[self.has_room[events]]

    @cached_property
    def load(self) -> csr_array:
        """[group, period]: how many of the group's events cover the period."""
        return self._per_group(*self.covered)

    @cached_property
    def starts(self) -> csr_array:
        """[group, period]: how many of the group's events start in the period."""
        if (self.problem.events.length == 1).all():
            return self.load
        return self._per_group(np.flatnonzero(self.placed), self.start[self.placed])

    @cached_property
    def dense_load(self) -> NDArray[np.int16]:
        return self.load.astype(np.int16).toarray(order="F")

    @cached_property
    def dense_starts(self) -> NDArray[np.int16]:
        if self.starts is self.load:
            return self.dense_load
        return self.starts.astype(np.int16).toarray(order="F")

    @cached_property
    def student_pairs(self) -> Ints:
        """[period, later period]: over all students, the pairs of their events that start then."""
        weighted = csr_array(self.starts.multiply(self.problem.groups.students[:, None]))
        return np.triu((self.starts.T @ weighted).toarray(), 1)

    def period_label(self, period: np.integer) -> str:
        return f"period {self.problem.periods.names[period]}"

    def room_label(self, event: np.integer) -> str:
        name = self.problem.rooms.names[self.room[event]]
        return name if name.casefold().startswith("room ") else f"room {name}"

    def span(self, events: Ints) -> Span:
        return self.start[events], self.end[events]

    def _per_group(self, events: Ints, periods: Ints) -> csr_array:
        shape = len(self.problem.events), len(self.problem.periods)
        marks = csr_array((np.ones(len(events), np.int64), (events, periods)), shape=shape)
        return self.problem.groups.attendance @ marks


def _require_range(problem: ProblemData, values: Ints, kind: str, count: int) -> None:
    if values.shape != (len(problem.events),):
        raise InputError(
            f"the timetable has {values.size} {kind}s for the {len(problem.events)} events "
            f"of {problem.name}"
        )
    for event in np.flatnonzero((values < UNPLACED) | (values >= count)):
        raise InputError(
            f"the timetable gives {problem.label(event)} {kind} {values[event]}, "
            f"but {problem.name} has {count} {kind}s"
        )
