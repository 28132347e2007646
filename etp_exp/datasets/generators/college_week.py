"""The planted timetable of a synthetic college."""

from math import ceil

import numpy as np
from numpy.random import Generator

from etp_exp.errors import InputError
from etp_exp.problem import Bools, Ints

MEAN_LENGTH = 1.7  # periods, unless the rooms or the lecturers are too few for that
OCCUPANCY = 0.75  # the most of the rooms' and the lecturers' time that long events may fill
_CLASS_LOAD = 0.55  # the share of the periods in which a class has something on offer
_ELECTIVES = 0.2


class PlantedWeek:
    """Events placed one at a time, each where a class, a room and a lecturer are still free.

    An event belongs to one class, its `group`. An elective is offered to that class, and to the
    next one if it is free. The room and the lecturer are -1 if the college has none.
    """

    def __init__(self, events: int, day: Ints, rooms: int, lecturers: int, random: Generator):
        self.day, self.rooms, self.lecturers, self._random = day, rooms, lecturers, random
        supply = min(rooms or events, lecturers or events) * len(day) * OCCUPANCY
        extra = np.clip(supply / events, 1, MEAN_LENGTH) - 1
        self.length = np.sort(1 + random.binomial(2, extra / 2, events))[::-1]
        self.classes = ceil(self.length.sum() / _CLASS_LOAD / len(day))
        self.elective = random.random(events) < _ELECTIVES
        self.start, self.room, self.lecturer, self.group = np.zeros((4, events), np.int64)
        self.offered = np.zeros((self.classes, events), np.bool_)
        self.class_busy, self.room_busy, self.lecturer_busy = (
            np.zeros((count, len(day)), np.bool_) for count in (self.classes, rooms, lecturers)
        )
        for event in range(events):
            self._place(event)
        for event in np.flatnonzero(self.elective).tolist():
            self._offer(event, self.group[event] + 1)

    def _place(self, event: int) -> None:
        while not (starts := self._starts(self.length[event])).any():
            if self.length[event] == 1:
                raise InputError("the events need more rooms, more lecturers or more periods")
            self.length[event] -= 1
        preferred = event % self.classes
        suits = starts & self._free(self.class_busy[[preferred]], self.length[event])
        self.start[event] = self._random.choice(np.flatnonzero(suits if suits.any() else starts))
        span = self._span(event)
        self.group[event] = _book(self.class_busy, span, preferred)
        share = (self.group[event] + self._random.random()) / self.classes
        self.room[event] = _book(self.room_busy, span, share * self.rooms)
        self.lecturer[event] = _book(
            self.lecturer_busy, span, self._random.random() * self.lecturers
        )
        self.offered[self.group[event], event] = self.elective[event]

    def _offer(self, event: int, group: int) -> None:
        if group < self.classes and not self.class_busy[group, self._span(event)].any():
            self.class_busy[group, self._span(event)] = self.offered[group, event] = True

    def _span(self, event: int) -> slice:
        return slice(self.start[event], self.start[event] + self.length[event])

    def _starts(self, length: int) -> Bools:
        """The periods from which some class, some room and some lecturer are free for so long."""
        calendars = (self.class_busy, self.room_busy, self.lecturer_busy)
        return np.all([self._free(busy, length) for busy in calendars if len(busy)], axis=0)

    def _free(self, busy: Bools, length: int) -> Bools:
        starts = np.zeros(len(self.day), np.bool_)
        if (count := len(starts) - length + 1) > 0:
            taken = np.logical_or.reduce([busy[:, i : i + count] for i in range(length)])
            starts[:count] = ~taken.all(axis=0) & (self.day[:count] == self.day[length - 1 :])
        return starts


def _book(busy: Bools, span: slice, preferred: float) -> int:
    """Mark the free calendar nearest to the `preferred` one as busy, and return its index."""
    free = np.flatnonzero(~busy[:, span].any(axis=1))
    if not len(free):
        return -1
    chosen = free[np.argmin(abs(free - preferred))]
    busy[chosen, span] = True
    return chosen
