"""Proofs by counting that the hard limits leave someone too little time for their events."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from etp_exp.problem.diagnosis.shortages import usable_periods
from etp_exp.problem.model import Bools, Ints
from etp_exp.problem.objective import terms_of
from etp_exp.problem.problem import Problem
from etp_exp.problem.terms.institutions._limit import Limit, LoadLimit, named_limits
from etp_exp.problem.terms.institutions.days_per_week import DaysPerWeek
from etp_exp.problem.terms.institutions.free_periods import FreePeriods
from etp_exp.problem.wording import counted, listing


def hard_limits(problem: Problem) -> list[LoadLimit]:
    return [term for term in terms_of(problem, LoadLimit) if term.hard]


def hard_day_counts(problem: Problem) -> list[DaysPerWeek]:
    return [term for term in terms_of(problem, DaysPerWeek) if term.hard]


def events_beyond_limits(problem: Problem) -> Iterator[str]:
    """Events that break a limit on their own: by their length, or by their meetings."""
    events, people = problem.events, problem.participants

    def whose(limit: Limit, event: int) -> str:
        person = np.argmax(people.attendance[:, [event]].toarray().ravel() * limit.times)
        return f"{named_limits([limit])} of {people.label(person)}"

    for limit in hard_limits(problem):
        concerned = (limit.times @ people.attendance > 0) & problem.domains.periods.any(axis=1)
        for length in np.unique(events.length[concerned]):
            left = problem.domains.periods & starts_within(problem, limit, np.arange(length))
            barred = concerned & (events.length == length) & ~left.any(axis=1)
            for event in np.unique(events.first_meeting[barred]):
                yield (
                    f"event {events.names[event]} lasts {counted(length, 'period')}, "
                    f"and breaks {whose(limit, event)} wherever it may start"
                )
    for count in hard_day_counts(problem):
        barred = (count.times @ people.attendance > 0) & (events.meetings > count.value)
        for event in np.unique(events.first_meeting[barred]):
            days = counted(int(events.meetings[event]), "day")
            yield f"event {events.names[event]} meets on {days}, against {whose(count, event)}"


def starts_within(problem: Problem, limit: LoadLimit, offsets: Ints) -> Bools:
    """[period]: a day that is busy at just these offsets from it keeps to the limit."""
    starts = np.zeros(len(problem.periods), np.bool_)
    for day in problem.periods.days:
        period = np.arange(day.stop - day.start)
        load = np.isin(period - period[:, None], offsets).astype(np.int16)
        starts[day] = np.asarray(limit.cost(load, day)) == 0
    return starts


def overloaded_by_limits(problem: Problem) -> Iterator[str]:
    """Participants with more periods of events than their limits allow in the week."""
    busy, people = BusyPeriodBounds(problem), problem.participants
    needed = people.attendance @ problem.events.length
    for person in np.flatnonzero(busy.limited):
        usable = busy.usable(person)
        most, binding = busy.of_week(person, usable)
        if most < needed[person] <= usable.sum():  # or else `overloaded_people` reports it
            yield (
                f"{people.label(person)} needs {counted(needed[person], 'period')} a week, "
                f"but can have only {most} under {named_limits(binding)}"
            )


def too_few_lecturers_at_lunch(problem: Problem) -> Iterator[str]:
    """Classes so full that they need more lecturers in some periods than may be busy then."""
    people, length = problem.participants, problem.events.length
    lecturers, classes = people.of_role("lecturer"), people.of_role("class")
    classes = classes[people.students[classes] > 0]
    lunches = [limit for limit in hard_limits(problem) if isinstance(limit, FreePeriods)]
    lunches = [limit for limit in lunches if limit.times[lecturers].any()]
    if not lunches:
        return
    busy, lessons = BusyPeriodBounds(problem), people.attendance[classes]
    # A period of an event takes its lecturers, which its classes share between them.
    share = people.attendance[lecturers].sum(axis=0) / np.maximum(lessons.sum(axis=0), 1)
    for lunch in lunches:
        needed = 0.0
        for person, events in zip(classes, lessons.tolil().rows, strict=True):
            inside = length[events].sum() - (busy.usable(person) & ~lunch.among).sum()
            needed += np.sort(np.repeat(share[events], length[events]))[: max(inside, 0)].sum()
        offered = sum(busy.of_week(p, busy.usable(p) & lunch.among)[0] for p in lecturers)
        if round(needed, 6) > offered:
            labels = dict.fromkeys(map(problem.periods.label, np.flatnonzero(lunch.among)))
            yield (
                f"in {listing('period', list(labels))}, the classes need at least "
                f"{counted(int(needed), 'period')} of teaching a week, but the lecturers can give "
                f"only {offered:,} under {named_limits([lunch])}"
            )


class BusyPeriodBounds:
    """Upper bounds on a participant's busy periods, under the hard limits."""

    def __init__(self, problem: Problem) -> None:
        self._days, self._attendance = problem.periods.days, problem.participants.attendance
        self._limits, self._counts = hard_limits(problem), hard_day_counts(problem)
        self._usable = usable_periods(problem)
        self._most = cache(lambda limit, day, usable: limit.most(np.array(usable), self._days[day]))
        self.limited = np.sum([it.times for it in (*self._limits, *self._counts)], axis=0) > 0

    def usable(self, person: int | np.integer) -> Bools:
        """[period]: one of the participant's events may cover it."""
        first, last = self._attendance.indptr[person : person + 2]
        return self._usable[self._attendance.indices[first:last]].sum(axis=0) > 0

    def of_day(self, person: int | np.integer, day: int, usable: Bools) -> tuple[int, list[Limit]]:
        """How many of the `usable` periods can be busy on the day, and the limit that says so."""
        today = tuple(usable[self._days[day]].tolist())
        bounds: list[tuple[int, list[Limit]]] = [(sum(today), [])]
        bounds += [(self._most(it, day, today), [it]) for it in self._limits if it.times[person]]
        return min(bounds, key=lambda bound: bound[0])

    def of_week(self, person: int | np.integer, usable: Bools) -> tuple[int, list[Limit]]:
        """The same for the week, of which the fullest days are taken."""
        days = [self.of_day(person, day, usable) for day in range(len(self._days))]
        days = sorted((day for day in days if day[0] or day[1]), key=lambda day: -day[0])
        counts = [it for it in self._counts if it.times[person] and it.value < len(days)]
        fewest = sorted(counts, key=lambda count: count.value)[:1]
        days = days[: fewest[0].value] if fewest else days
        binding = dict.fromkeys(limit for _, limits in days for limit in limits)
        return sum(most for most, _ in days), [*binding, *fewest]
