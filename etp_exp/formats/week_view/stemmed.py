"""The weeks of a `Problem`: one for each curriculum, class, lecturer and room."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from etp_exp.formats.output import write_text
from etp_exp.formats.week_view import rules
from etp_exp.formats.week_view.costs import Costs
from etp_exp.formats.week_view.description import Days, Lesson, Week
from etp_exp.formats.week_view.page import format_weeks
from etp_exp.formats.week_view.subjects import subjects
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.problem.model import Participants
from etp_exp.problem.wording import listed

_MOST_CURRICULA = 300


def write_week_view(problem: Problem, timetable: Timetable, path: str | PathLike[str]) -> None:
    write_text(Path(path), format_week_view(problem, timetable))


def format_week_view(problem: Problem, timetable: Timetable) -> str:
    """The page's text. A problem with only students gets one table of all its events."""
    people, curricula = problem.participants, _equal_curricula(problem)
    owners = {
        "Curricula": curricula[:_MOST_CURRICULA],
        "Classes": [[each] for each in people.of_role("class").tolist()],
        "Lecturers": [[each] for each in people.of_role("lecturer").tolist()],
    }
    with_week = {person for section in owners.values() for week in section for person in week}
    weeks = _Weeks(problem, timetable, with_week)
    sections = {
        title: [weeks.of_people(title, each) for each in section]
        for title, section in owners.items()
    }
    if not with_week:
        title = "All exams" if problem.family == "exam" else "All events"
        sections[title] = [Week(problem.name, weeks.lessons(range(len(problem.events))))]
    sections["Rooms"] = [weeks.of_room(room) for room in range(len(problem.rooms))]
    notes = []
    if len(curricula) > _MOST_CURRICULA:
        left_out = sum(map(len, curricula[_MOST_CURRICULA:]))
        notes.append(
            f"To keep this page small, {left_out} curricula have no week of their own. "
            "Their costs are marked in the other weeks."
        )
    name = f"{problem.name} (synthetic)" if problem.synthetic else problem.name
    verdict, costs = check(problem, timetable), weeks.costs.listing()
    return format_weeks(name, days_of(problem), sections, verdict, costs=costs, notes=notes)


def days_of(problem: Problem) -> Days:
    """Each day's name and labels. A bare number says little as a heading, so it gets a noun."""
    periods = problem.periods
    if problem.format == "carter":  # it has periods and no days
        return {f"period {name}": [""] for name in periods.names}
    names = [f"day {name}" if problem.format == "tim" else name for name in periods.day_names]
    labels = [periods.label(period) for period in range(len(periods))]
    if problem.format in ("tim", "exam"):
        labels = [f"period {label}" for label in labels]
    return {name: labels[day] for name, day in zip(names, periods.days, strict=True)}


class _Weeks:
    def __init__(self, problem: Problem, timetable: Timetable, with_week: Container[int]) -> None:
        self._problem, self._timetable = problem, timetable
        self.costs = Costs(problem, timetable, with_week)
        self._faults = rules.Faults(problem, timetable)
        self._subjects = subjects(problem)
        self._places = [
            (day, period)
            for day, periods in enumerate(problem.periods.days)
            for period in range(periods.stop - periods.start)
        ]
        rooms = [f"room {name}" if name.isdigit() else name for name in problem.rooms.names]
        self._room_names = rooms
        self._details = {
            "Rooms": ["" if room == UNPLACED else rooms[room] for room in timetable.room],
            "Lecturers": list(map(listed, problem.participants.by_event("lecturer"))),
            "Classes": list(map(listed, problem.participants.by_event("class"))),
        }

    def of_people(self, section: str, whose: list[int]) -> Week:
        """The week of participants who attend the same events, with those of their subgroups."""
        people, first = self._problem.participants, whose[0]
        own = people.attendance[[first]].indices.tolist()
        of_subgroups = sorted(_events_of_subgroups(people, first).difference(own))
        shades = dict(zip(self._places, rules.shades(self._problem, first), strict=True))
        limits = rules.limits(self._problem, first)
        return Week(
            listed((people.names[person] for person in whose), 4),
            self.lessons(own, whose, section) + self.lessons(of_subgroups, whose),
            away={place for place, shade in shades.items() if shade == "away"},
            unwanted={place for place, shade in shades.items() if shade == "unwanted"},
            notes=[f"Limits: {'; '.join(limits)}."] if limits else [],
        )

    def of_room(self, room: int) -> Week:
        events = np.flatnonzero(self._timetable.room == room).tolist()
        closed = {
            self._places[period] for period in np.flatnonzero(~self._problem.rooms.open[room])
        }
        return Week(self._room_names[room], self.lessons(events, section="Rooms"), away=closed)

    def lessons(
        self, events: Iterable[int], whose: Sequence[int] = (), section: str = ""
    ) -> list[Lesson]:
        """The events as a week shows them. The detail that its `section` gives is left out."""
        details = [texts for kind, texts in self._details.items() if kind != section]
        lessons = []
        for event in events:
            start = self._timetable.period[event]
            day, period = (None, 0) if start == UNPLACED else self._places[start]
            name = self._problem.events.names[event]
            lesson = Lesson(
                self._problem.label(event) if name.isdigit() else name,
                day,
                period,
                length=int(self._problem.events.length[event]),
                details=[texts[event] for texts in details if texts[event]],
                subject=self._subjects[event],
                faults=self._faults.of(event, whose),
                costs=self.costs.marks(event, whose),
            )
            lessons.append(lesson)
        return lessons


def _events_of_subgroups(people: Participants, parent: int) -> set[int]:
    events = set[int]()
    for part in () if people.part_of is None else np.flatnonzero(people.part_of == parent).tolist():
        events.update(
            people.attendance[[part]].indices.tolist(), _events_of_subgroups(people, part)
        )
    return events


def _equal_curricula(problem: Problem) -> list[list[int]]:
    """Curricula that have the same lectures share a week."""
    groups = defaultdict(list)
    for curriculum in problem.participants.of_role("curriculum").tolist():
        groups[problem.groups.of_participant[curriculum]].append(curriculum)
    return list(groups.values())
