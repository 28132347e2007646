"""The week of each class, teacher and room, as a page."""

from collections import defaultdict
from collections.abc import Sequence

from etp_exp.kit import Lesson, Week, format_weeks
from etp_exp.xhstt.checker import Defect, find_defects, verdict_of
from etp_exp.xhstt.constraints import AvoidUnavailableTimes, Constraint, OnResources, Usage
from etp_exp.xhstt.model import NONE, School
from etp_exp.xhstt.timetable import Piece

_MOST_NAMED = 3  # of one type in one lesson; more, such as its students, are only counted


def format_view(school: School, constraints: Sequence[Constraint], usage: Usage) -> str:
    defects = find_defects(constraints, usage)
    weeks = _Weeks(school, constraints, usage, defects)
    sections: dict[str, list[Week]] = defaultdict(list)
    headings = {kind.id: kind.name for kind in school.resource_types}
    for number, resource in enumerate(school.resources):
        sections[headings[resource.type]].append(weeks.of(number))
    costs = [
        (d.constraint.name, d.cost, d.constraint.subject(d.point, school), "")
        for d in defects
        if not d.constraint.required
    ]
    days = {name: [school.times[time].name for time in times] for name, times in weeks.days.items()}
    verdict = verdict_of(school, constraints, defects)
    return format_weeks(school.id, _labelled(days), sections, verdict, costs=costs)


def _days(school: School) -> dict[str, list[int]]:
    """The times of each day, by its name. Each time is shown once, even if it is in no day."""
    days: dict[str, list[int]] = {}
    left = set(range(len(school.times)))
    for day in school.days:
        times = [time for time in day.members if time in left]
        if times:
            days[f"{day.name} ({day.id})" if day.name in days else day.name] = times
            left -= set(times)
    if left:
        days["Times in no day"] = sorted(left)
    return days


def _labelled(days: dict[str, list[str]]) -> dict[str, list[str]]:
    """A time's name mostly includes its day, so rows are numbered unless there is only one day."""
    if len(days) == 1:
        return days
    return {day: [str(row + 1) for row in range(len(names))] for day, names in days.items()}


class _Weeks:
    def __init__(
        self,
        school: School,
        constraints: Sequence[Constraint],
        usage: Usage,
        defects: Sequence[Defect],
    ) -> None:
        self._school, self._usage = school, usage
        self.days = _days(school)
        self._cell = {
            time: (day, period)
            for day, times in enumerate(self.days.values())
            for period, time in enumerate(times)
        }
        self._of_resource: dict[int, list[Defect]] = defaultdict(list)
        self._of_event: dict[int, list[Defect]] = defaultdict(list)
        for defect in defects:
            if isinstance(defect.constraint, OnResources):
                self._of_resource[defect.point].append(defect)
            for event in defect.constraint.events_at(defect.point):
                self._of_event[event].append(defect)
        self._unavailable: dict[tuple[int, bool], set[tuple[int, int]]] = defaultdict(set)
        for constraint in constraints:
            if isinstance(constraint, AvoidUnavailableTimes):
                cells = {self._cell[time] for time in constraint.times}
                for resource in constraint.points:
                    self._unavailable[resource, constraint.required] |= cells

    def of(self, resource: int) -> Week:
        pieces = [piece for piece, _ in self._usage.duties[resource]]
        defects = self._of_resource[resource]
        return Week(
            self._school.resources[resource].name,
            [lesson for piece in pieces for lesson in self._lessons(piece, resource)],
            away=self._unavailable[resource, True],
            unwanted=self._unavailable[resource, False],
            faults=[d.describe(self._school) for d in defects if d.constraint.required],
            notes=[d.describe(self._school) for d in defects if not d.constraint.required],
        )

    def _lessons(self, piece: Piece, resource: int) -> list[Lesson]:
        """One lesson for each day that the piece touches."""
        event, defects = self._school.events[piece.event], self._of_event[piece.event]
        faults = [d.constraint.name for d in defects if d.constraint.required]
        if any(self._usage.uses[resource][time] > 1 for time in piece.times):
            faults.append("clash")
        costs = [f"{d.constraint.name} +{d.cost}" for d in defects if not d.constraint.required]
        details = self._others(piece, resource)
        return [
            Lesson(event.name, day, period, length, details, event.course, faults, costs)
            for day, period, length in self._stretches(piece)
        ]

    def _stretches(self, piece: Piece) -> Sequence[tuple[int | None, int, int]]:
        """The day, the first period and the length of each unbroken part of a piece."""
        if piece.start == NONE:
            return [(None, 0, piece.duration)]
        stretches: list[tuple[int, int, int]] = []
        for time in piece.times:
            day, period = self._cell[time]
            if stretches and self._cell[time - 1] == (day, period - 1):
                _, first, length = stretches.pop()
                stretches.append((day, first, length + 1))
            else:
                stretches.append((day, period, 1))
        return stretches

    def _others(self, piece: Piece, resource: int) -> list[str]:
        """A line for each type, with the piece's other resources."""
        by_type: dict[str, list[str]] = defaultdict(list)
        for slot, other in self._usage.filled_slots(piece):
            if other != resource:
                by_type[slot.type].append(self._school.resources[other].name)
        return [
            ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} × {kind}"
            for kind, names in by_type.items()
        ]
