"""A week as the rows and cells of tables, with a column for each day."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from etp_exp.formats.week_view.description import Days, Lesson, Week

_MOST_DAYS = 7  # in one table; more do not fit across a sheet of A4
_MOST_ROWS = 24  # a day with more periods is measured in minutes, and a row for each is too many


@dataclass
class WeekCell:
    """A day's run of periods that hold the same lessons.

    Attributes:
        column: The day's place in its table.
        time: The label of the first period.
        times: The labels of all its periods, for a list that has no rows to show them.
        kind: "busy", "away", "unwanted", "off" where the day has no such period, or "" if free.
        span: How many rows it takes.
    """

    column: int
    time: str = ""
    times: str = ""
    kind: str = "off"
    lessons: tuple[Lesson, ...] = ()
    span: int = 1


class WeekTable(NamedTuple):
    days: dict[str, bool]  # whether each has a lesson
    rows: list[tuple[str, list[WeekCell]]]  # a heading, and the cells that no cell above spans


class WeekTables:
    """The frame that all weeks of a page share.

    Attributes:
        headings: The labels of the longest day, which head the rows. They are blank if no two
            days share a label, as when periods are numbered through the week.
        first_rows: The row of each day's first period. A day that starts late starts lower.
    """

    def __init__(self, days: Days) -> None:
        self._names, self._labels = list(days), [list(labels) for labels in days.values()]
        self.headings: list[str] = max(self._labels, key=len, default=[])
        self.first_rows = [self._first_row(labels) for labels in self._labels]
        self._by_minutes = len(self.headings) > _MOST_ROWS
        all_labels = [label for labels in self._labels for label in labels]
        if len(days) > 1 and len(set(all_labels)) == len(all_labels):
            self.headings = [""] * len(self.headings)
        tables = max(1, math.ceil(len(days) / _MOST_DAYS))
        self.columns = max(1, math.ceil(len(days) / tables))

    def of(self, week: Week) -> list[WeekTable]:
        """The week's table, or several of equal width if it has many days."""
        by_day = defaultdict(list)
        for lesson in week.lessons:
            by_day[lesson.day].append(lesson)
        days, tables = range(len(self._names)), []
        for start in days[:: self.columns]:
            shown = {day: by_day[day] for day in days[start : start + self.columns]}
            rows = self._rows(shown)
            cells: dict[int, list[WeekCell]] = {row: [] for row in rows}
            for day, lessons in shown.items():
                for row, cell in self._cells(week, day, lessons, rows).items():
                    cells[row].append(cell)
            busy = {self._names[day]: bool(lessons) for day, lessons in shown.items()}
            tables.append(WeekTable(busy, [(self.headings[row], cells[row]) for row in rows]))
        return tables

    def _first_row(self, labels: list[str]) -> int:
        if not labels or labels[0] not in self.headings:
            return 0
        return min(self.headings.index(labels[0]), len(self.headings) - len(labels))

    def _rows(self, by_day: dict[int, list[Lesson]]) -> list[int]:
        """Every row; or, of very many, those in which a lesson starts or has just ended."""
        if not self._by_minutes:
            return list(range(len(self.headings)))
        edges = {
            self.first_rows[day] + period
            for day, lessons in by_day.items()
            for lesson in lessons
            for period in (lesson.period, lesson.period + lesson.length)
        }
        return [row for row, _ in pairwise(sorted(edges)) if row < len(self.headings)]

    def _cells(
        self, week: Week, day: int, lessons: list[Lesson], rows: list[int]
    ) -> dict[int, WeekCell]:
        """One day's cells, by the row in which each starts."""
        labels, top, column = self._labels[day], self.first_rows[day], day % self.columns

        def held(row: int) -> list[int]:
            if not 0 <= row - top < len(labels):
                return []
            periods = enumerate(range(each.period, each.period + each.length) for each in lessons)
            return [number for number, taken in periods if row - top in taken]

        cells = {}
        for numbers, run in groupby(rows, held):
            if numbers:
                first, *rest = run
                here = tuple(lessons[number] for number in numbers)
                time = labels[first - top]
                times = (
                    time if self._by_minutes else ", ".join(labels[first - top :][: 1 + len(rest)])
                )
                cells[first] = WeekCell(column, time, times, "busy", here, 1 + len(rest))
                continue
            for row in run:
                if 0 <= row - top < len(labels):
                    cells[row] = WeekCell(
                        column, labels[row - top], kind=_shade(week, day, row - top)
                    )
                else:
                    cells[row] = WeekCell(column)
        return cells


def _shade(week: Week, day: int, period: int) -> str:
    if (day, period) in week.away:
        return "away"
    return "unwanted" if (day, period) in week.unwanted else ""
