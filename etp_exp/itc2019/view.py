"""A page with the week of each room."""

import calendar
from collections import defaultdict
from itertools import groupby

from etp_exp.itc2019.model import Assignment, UniversityData
from etp_exp.kit import Lesson, Verdict, Week, format_weeks

_MINUTES_IN_A_DAY = 24 * 60
_WORKING_DAYS = 5


def format_rooms(instance: UniversityData, solution: Assignment, verdict: Verdict) -> str:
    """All weeks of the term are drawn as one, and each class says in which it meets."""
    faults = defaultdict(list)
    for violation in verdict.violations:
        for name in violation.events:
            faults[name].append(violation.constraint)
    clock = [_clock(instance, slot) for slot in range(instance.slots_per_day)]
    lessons: dict[int | None, list[Lesson]] = defaultdict(list)
    for course in instance.courses:
        for number in (c for parts in course.configurations for part in parts for c in part):
            time, name = solution.times[number], instance.classes[number].id
            if time is None:
                lessons[solution.rooms[number]].append(Lesson(f"Class {name}"))
                continue
            hours = f"{_clock(instance, time.start)}–{_clock(instance, time.start + time.length)}"
            lessons[solution.rooms[number]] += [
                Lesson(
                    f"Class {name}",
                    day,
                    min(time.start, len(clock) - 1),
                    max(time.length, 1),
                    details=[f"Course {course.id}", hours, f"Weeks {_ranges(time.weeks)}"],
                    subject=course.id,
                    faults=sorted(set(faults[name])),
                )
                for day in range(instance.days)
                if time.days >> day & 1
            ]
    weeks = [Week(f"Room {r.id}", lessons[n]) for n, r in enumerate(instance.rooms) if lessons[n]]
    if lessons[None]:
        weeks.append(Week("No room", lessons[None]))
    names = [*calendar.day_abbr, *(f"Day {day + 1}" for day in range(7, instance.days))]
    days = dict.fromkeys(names[: _days_in_use(instance, solution)], clock)
    return format_weeks(instance.name, days, {"Rooms": weeks}, verdict)


def _days_in_use(instance: UniversityData, solution: Assignment) -> int:
    """Monday to Friday, and on to the last day on which a class meets."""
    last = max((time.days.bit_length() for time in solution.times if time), default=0)
    return min(max(last, _WORKING_DAYS), instance.days)


def _clock(instance: UniversityData, slot: int) -> str:
    hours, minutes = divmod(slot * _MINUTES_IN_A_DAY // instance.slots_per_day, 60)
    return f"{hours}:{minutes:02}"


def _ranges(weeks: int) -> str:
    """Such as "1–6, 8"."""
    numbers = [week + 1 for week in range(weeks.bit_length()) if weeks >> week & 1]
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
