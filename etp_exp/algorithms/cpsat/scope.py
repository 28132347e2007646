"""What a model may change, and the pre-processing of that part (sections 4 and 6.1.1)."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from etp_exp.problem import Bools, Problem, Relation, Timetable
from etp_exp.problem.objective import post_enrolment, post_enrolment_weights, unhonoured, unpriced
from etp_exp.search.rooms import rooms_are_matched

EventSet = tuple[int, ...]


class Groups(NamedTuple):
    """Sets of equally many events, and the number of students who attend each set."""

    events: NDArray[np.int64]  # [group, place in the set]
    students: NDArray[np.int64]  # [group]

    @classmethod
    def of(cls, students: Mapping[EventSet, int], size: int) -> "Groups":
        events = np.array(list(students), np.int64).reshape(-1, size)
        return cls(events, np.array(list(students.values()), np.int64))

    @property
    def size(self) -> int:
        return int(self.events.shape[1])


@dataclass(frozen=True, eq=False)
class Scope:
    """Some whole days, and the periods and rooms open to the events that belong in them."""

    problem: Problem
    days: Sequence[int]
    movable: Bools  # [event]
    periods: Bools  # [event, period]
    rooms: Bools  # [event, room]

    @cached_property
    def groups(self) -> dict[EventSet, int]:
        """The students by their movable events. Those who differ only elsewhere are merged."""
        groups = self.problem.groups
        attendance = groups.attendance.sorted_indices()
        is_movable = self.movable[attendance.indices]
        events = attendance.indices[is_movable].tolist()
        starts = np.r_[0, np.cumsum(is_movable)][attendance.indptr].tolist()
        merged: dict[EventSet, int] = {}
        for (a, b), students in zip(pairwise(starts), groups.students.tolist(), strict=True):
            key = tuple(events[a:b])
            merged[key] = merged.get(key, 0) + students
        return merged

    @cached_property
    def groups_by_size(self) -> list[Groups]:
        by_size: dict[int, dict[EventSet, int]] = defaultdict(dict)
        for events, students in self.groups.items():
            by_size[len(events)][events] = students
        return [Groups.of(by_size[size], size) for size in sorted(by_size) if size]

    @cached_property
    def triples(self) -> Groups:
        """The students who attend each combination of three events."""
        triples: Counter[EventSet] = Counter()
        for events, students in self.groups.items():
            if students:
                triples.update(dict.fromkeys(combinations(events, 3), students))
        return Groups.of(triples, 3)

    @property
    def most_triples(self) -> int:
        """An upper bound on their number, which does not take listing them."""
        by_group = sum(math.comb(len(events), 3) for events in self.groups)
        return min(by_group, math.comb(int(self.movable.sum()), 3))

    def periods_of(self, day: int) -> list[int]:
        return np.flatnonzero(self.problem.periods.day == day).tolist()

    @cached_property
    def windows(self) -> NDArray[np.int64]:
        """Every three consecutive periods of one day."""
        days = map(self.periods_of, self.days)
        windows = [periods[i : i + 3] for periods in days for i in range(len(periods) - 2)]
        return np.array(windows, np.int64).reshape(-1, 3)


def unmodelled(problem: Problem) -> str | None:
    """Why the models cannot express the problem, if so."""
    relations = problem.graph.relations
    if problem.family != "course" or problem.goal == "periods":
        return "the model is of course timetabling"
    reason = unpriced(problem, *map(type, post_enrolment()))
    if reason:
        return reason
    if problem.courses or not post_enrolment_weights(problem):
        return "the model is of post-enrolment timetabling, whose costs the students pay"
    if not problem.needs_room.all() and len(problem.rooms):
        return unhonoured(problem, *Relation)
    if problem.domains.pairs:
        return "the model has no domains of (room, period) pairs"
    if not rooms_are_matched(problem):
        return "the model needs rooms that are always open, one-period events and no room relations"
    if len(relations[Relation.SAME_PERIOD]) or len(relations[Relation.DIFFERENT_DAY]):
        return "the model has no same-period and different-day relations"
    return unhonoured(problem, Relation.BEFORE, Relation.DIFFERENT_PERIOD)


def whole(problem: Problem) -> Scope:
    """The base model."""
    days, movable = range(len(problem.periods.day_names)), np.ones(len(problem.events), np.bool_)
    return Scope(problem, days, movable, problem.domains.periods, problem.domains.rooms)


def some_days(problem: Problem, timetable: Timetable, days: Sequence[int]) -> Scope:
    """The events of these days move within them; all others stay."""
    inside = np.isin(problem.periods.day, days)
    movable = inside[timetable.period]
    periods = problem.domains.periods & inside & movable[:, None]
    for a, b in problem.graph.relations[Relation.BEFORE]:
        if not movable[b]:
            periods[a, timetable.period[b] :] = False
        if not movable[a]:
            periods[b, : timetable.period[a] + 1] = False
    return Scope(problem, days, movable, periods, problem.domains.rooms)


def fixed_rooms(problem: Problem, timetable: Timetable) -> Scope:
    """Every event may change period, but not room."""
    base = whole(problem)
    rooms = timetable.room[:, None] == np.arange(len(problem.rooms))
    return Scope(problem, base.days, base.movable, base.periods, rooms)
