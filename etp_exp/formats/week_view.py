"""One HTML page with a timetable's week for each room, lecturer and class."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from os import PathLike
from pathlib import Path

import numpy as np
from jinja2 import Environment, PackageLoader

from etp_exp.formats.output import write_text
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.problem.model import Periods
from etp_exp.problem.wording import listed


@dataclass
class _Cell:
    """A day's run of periods that hold the same events. A day that has no such period is off."""

    events: tuple[int, ...] = ()
    span: int = 1
    time: str = ""  # given only where the row's heading does not say it
    off: bool = False


def write_week_view(problem: Problem, timetable: Timetable, path: str | PathLike[str]) -> None:
    """Write the page. It needs no other file, and prints with one week to a block."""
    layout, people = _Layout(problem, timetable), problem.participants
    rooms = {
        name: layout.week(np.flatnonzero(timetable.room == room))
        for room, name in enumerate(problem.rooms.names)
    }
    lecturers, classes = (
        {people.names[p]: layout.week(people.attendance[[p]].indices) for p in people.of_role(role)}
        for role in ("lecturer", "class")
    )
    sections = {"Classes": classes, "Lecturers": lecturers, "Rooms": rooms}
    if not any(sections.values()):
        sections = {"Everything": {problem.name: layout.week(range(len(problem.events)))}}
    details = {
        "Rooms": ["" if r == UNPLACED else problem.rooms.names[r] for r in timetable.room],
        "Lecturers": list(map(listed, people.by_event("lecturer"))),
        "Classes": list(map(listed, people.by_event("class"))),
    }
    templates = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = templates.get_template("week_view.html").render(
        problem=problem,
        verdict=check(problem, timetable),
        sections={title: weeks for title, weeks in sections.items() if weeks},
        headings=layout.headings,
        details=details,
    )
    write_text(Path(path), page)


class _Layout:
    """The grid that all weeks share: a column for each day, and a row for each time of day."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.periods = problem.periods
        self.length = problem.events.length
        self.start = timetable.period
        self.headings, self.row = _rows(problem.periods)

    def week(self, events: Iterable[int]) -> list[list[_Cell]]:
        """The table's rows, without the cells that a cell above spans."""
        days = range(len(self.periods.day_names))
        held: list[list[int]] = [[] for _ in self.row]
        for event in events:
            if (start := self.start[event]) != UNPLACED:
                for occupants in held[start : start + self.length[event]]:
                    occupants.append(event)
        grid: list[list[_Cell | None]] = [[_Cell(off=True) for _ in days] for _ in self.headings]
        runs = groupby(range(len(held)), lambda p: (self.periods.day[p], held[p] or p))
        for (day, _), (first, *rest) in runs:
            label = self.periods.label(first)
            time = "" if label == self.headings[self.row[first]] else label
            grid[self.row[first]][day] = _Cell(tuple(held[first]), 1 + len(rest), time)
            for period in rest:
                grid[self.row[period]][day] = None
        return [[cell for cell in row if cell] for row in grid]


def _rows(periods: Periods) -> tuple[list[str], list[int]]:
    """The rows' headings, which are the longest day's labels, and each period's row."""
    days = [
        [periods.label(period) for period in np.flatnonzero(periods.day == day)]
        for day in range(len(periods.day_names))
    ]
    longest, rows = max(days, key=len), list[int]()
    for labels in days:
        offset = longest.index(labels[0]) if labels[0] in longest else 0
        offset = min(offset, len(longest) - len(labels))
        rows.extend(range(offset, offset + len(labels)))
    return longest, rows
