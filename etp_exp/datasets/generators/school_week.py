"""The planted timetable of a synthetic school. A day is a mask, with a bit for each busy period."""

from collections import deque

import numpy as np
from numpy.random import Generator

from etp_exp.datasets.generators.school_courses import Course, TeachingPlan
from etp_exp.errors import InputError
from etp_exp.problem import Bools, Relation
from etp_exp.problem.shapes.days import day_patterns

DAYS, PERIODS = 5, 7
BREAK = 2, 6  # the day and the period that nobody has
MOST_A_DAY, MOST_IN_A_ROW, LUNCH = 5, 3, [2, 3, 4]  # for every teacher, with one of LUNCH free
_MOST_GAPS = 3  # aimed at: taking a class's lessons out again may leave more
_PART_TIME = 0.75  # of a full load
_TRIES, _MOST_ROUNDS = 100, 20  # at a class's week; and the rounds of those, for each class

_DAYS = ["".join(map(str, busy)) for busy in day_patterns(PERIODS)]
BUSY = np.array([day.count("1") for day in _DAYS])
IN_A_ROW = np.array([max(map(len, day.split("0"))) for day in _DAYS])
GAPS = np.array([day.strip("0").count("0") for day in _DAYS])
_HAS_LUNCH = ~day_patterns(PERIODS)[:, LUNCH].all(axis=1)


def _start_tables(length: int) -> tuple[Bools, Bools]:
    """[mask, start]: a lesson has its periods free; and it also keeps to a teacher's limits."""
    mask, lesson = np.arange(2**PERIODS)[:, None], (2**length - 1) << np.arange(PERIODS)
    free, then = (mask & lesson == 0) & (lesson < 2**PERIODS), (mask | lesson) % 2**PERIODS
    within = (BUSY <= MOST_A_DAY) & (IN_A_ROW <= MOST_IN_A_ROW) & _HAS_LUNCH
    return free, free & within[then] & (GAPS[then] <= np.maximum(GAPS[mask], _MOST_GAPS))


_STARTS = {length: _start_tables(length) for length in (1, 2)}


def _earlier(starts: Bools) -> Bools:
    """The periods just before these."""
    return np.roll(starts, -1, axis=-1) & (np.arange(PERIODS) < PERIODS - 1)


class PlantedWeek:
    """Fills one class's week at a time, at random, and starts that week again if it gets stuck.

    Each course goes to the least busy teacher of its department who has the time for it.
    """

    def __init__(
        self, plan: TeachingPlan, avoided: dict[int, tuple[int, int]], random: Generator
    ) -> None:
        """`avoided` has a day and a mask for some teachers. Maths avoids the last period."""
        self._plan, self._random = plan, random
        self._share = np.where(plan.part_time, _PART_TIME, 1)
        self.lessons: dict[Course, list[tuple[int, int, int]]] = {}  # each day, start and room
        self.teacher_busy, self._barred = np.zeros((2, len(plan.teachers), DAYS), np.int64)
        self._room_busy = np.zeros((len(plan.rooms), DAYS), np.int64)
        self._class_busy = np.zeros((len(plan.courses), DAYS), np.int64)
        self._class_busy[:, BREAK[0]] = 1 << BREAK[1]
        for teacher in np.flatnonzero(plan.part_time).tolist():
            self._barred[teacher, random.integers(DAYS)] = 2**PERIODS - 1
        for teacher, (day, mask) in avoided.items():
            self._barred[teacher, day] |= mask
        waiting = deque(sorted(plan.courses, key=len, reverse=True))  # the split classes first
        for _ in range(_MOST_ROUNDS * len(plan.courses)):
            if any(self._fill(waiting[0]) for _ in range(_TRIES)):
                waiting.popleft()
            elif done := [courses for courses in plan.courses if courses[0] in self.lessons]:
                waiting.appendleft(done[random.integers(len(done))])
                self._clear(waiting[0])
            if not waiting:
                return
        raise InputError("no timetable could be planted in this school; try another seed")

    def _fill(self, courses: list[Course]) -> bool:
        ring = [courses[-1], *courses, courses[0]]
        if all(self._place(*ring[i : i + 3]) for i in range(len(courses))):
            return True
        self._clear(courses)
        return False

    def _place(self, previous: Course, course: Course, following: Course) -> bool:
        subject, staff = course.subject, self._plan.staff[course.subject.department]
        free, within_limits = _STARTS[subject.length]
        starts = within_limits[self.teacher_busy[staff]] & free[self._barred[staff]]
        starts &= self._open_starts(course, previous)  # [teacher, day, period]
        if (relation := following.subject.relation) and relation is not Relation.SAME_DAY:
            colleagues = np.roll(starts, self._random.integers(1, len(staff)), axis=0)
            starts &= colleagues if relation is Relation.SAME_PERIOD else _earlier(colleagues)
        if not len(able := np.flatnonzero(starts.any(axis=2).sum(axis=1) >= subject.meetings)):
            return False
        load = BUSY[self.teacher_busy[staff[able]]].sum(axis=1) / self._share[staff[able]]
        chosen = able[np.argmin(load + self._random.random(len(able)))]
        course.teacher = int(staff[chosen])
        # Light days are likelier, so that the weeks of the class and the teacher fill evenly.
        taken = BUSY[self._class_busy[course.group]] + BUSY[self.teacher_busy[course.teacher]]
        luck = 3 * self._random.random((DAYS, PERIODS))
        appeal = starts[chosen] * (2 * PERIODS - taken[:, None] + luck)
        for day in np.argsort(-appeal.max(axis=1))[: subject.meetings].tolist():
            self._book(course, day, int(appeal[day].argmax()))
        return True

    def _open_starts(self, course: Course, previous: Course) -> Bools:
        """[day, period]: the class, a room and the relation to the previous course allow it."""
        free, relation = _STARTS[course.subject.length][0], course.subject.relation
        starts = np.full((DAYS, PERIODS + 1), relation is None)
        for day, start, _ in self.lessons[previous] if relation else ():
            later = start + (relation is Relation.STRAIGHT_AFTER)
            starts[day, slice(None) if relation is Relation.SAME_DAY else later] = True
        starts = starts[:, :PERIODS]
        if relation is not Relation.SAME_PERIOD:
            starts &= free[self._class_busy[course.group]]
        if course.rooms:
            starts &= free[self._room_busy[course.rooms]].any(axis=0)
        starts[:, -1] &= course.subject.name != "Maths"
        return starts

    def _book(self, course: Course, day: int, start: int) -> None:
        mask = (2**course.subject.length - 1) << start
        room = next((r for r in course.rooms if not self._room_busy[r, day] & mask), -1)
        self.lessons.setdefault(course, []).append((day, start, room))
        self._flip(course, day, start, room)

    def _clear(self, courses: list[Course]) -> None:
        for course in courses:
            for lesson in self.lessons.pop(course, ()):
                self._flip(course, *lesson)

    def _flip(self, course: Course, day: int, start: int, room: int) -> None:
        mask = (2**course.subject.length - 1) << start
        self.teacher_busy[course.teacher, day] ^= mask
        if course.subject.relation is not Relation.SAME_PERIOD:
            self._class_busy[course.group, day] ^= mask
        if room >= 0:
            self._room_busy[room, day] ^= mask
