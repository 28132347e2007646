"""A week as the rows and cells of a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.model import Periods


@dataclass
class Cell:
    """A day's run of periods that hold the same events. A day that has no such period is off."""

    events: tuple[int, ...] = ()
    span: int = 1
    time: str = ""  # given only where the row's heading does not say it
    off: bool = False
    shade: str = ""  # of an empty period


class Layout:
    """The grid that all weeks share: a column for each day, and a row for each time of day."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.periods = problem.periods
        self.length = problem.events.length
        self.start = timetable.period
        self.headings, self.row = _rows(problem.periods)

    def week(self, events: Iterable[int], shades: Sequence[str] = ()) -> list[list[Cell]]:
        """The table's rows, without the cells that a cell above spans."""
        days = range(len(self.periods.day_names))
        held: list[list[int]] = [[] for _ in self.row]
        for event in events:
            if (start := self.start[event]) != UNPLACED:
                for occupants in held[start : start + self.length[event]]:
                    occupants.append(event)
        grid: list[list[Cell | None]] = [[Cell(off=True) for _ in days] for _ in self.headings]
        runs = groupby(range(len(held)), lambda p: (self.periods.day[p], held[p] or p))
        for (day, _), (first, *rest) in runs:
            label = self.periods.label(first)
            time = "" if label == self.headings[self.row[first]] else label
            shade = shades[first] if shades else ""
            grid[self.row[first]][day] = Cell(tuple(held[first]), 1 + len(rest), time, shade=shade)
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
