"""The week grids: a sheet for the classes, one for the lecturers and one for the rooms.

A sheet holds its grids one below the other, each on a page of its own. So a school of any size
has few sheets, and no name has to be a sheet's title.
"""

import colorsys
import math
import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from etp_exp.formats.week_view.layout import Layout
from etp_exp.formats.week_view.subjects import colours
from etp_exp.formats.workbook.book import HEADING, PLAIN, REMARK, TITLE, Book, Style
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.problem.wording import listed

_ADVICE = "Only a view. Make changes in the sheet timetable; etp-exp check --out then redraws this."
_FREE = Style(size=10, wrapped=True, boxed=True)
_SEVERAL, _NO_PERIOD = _FREE._replace(fill="F3F5F8"), _FREE._replace(fill="C9CED6")
_LINK = Style(colour="1B5AA8")
_WIDTH = 24  # of a day, in characters
_LINE, _TALLEST = 13.5, 409  # in points
_MOST_BREAKS = 1023  # Excel refuses a sheet with more


class _Grid(NamedTuple):
    name: str
    events: list[int]


def draw_weeks(book: Book, problem: Problem, timetable: Timetable) -> list[Worksheet]:
    """Add the sheets of grids, after one that links to each grid."""
    contents, drawing = book.sheet("contents"), _Drawing(book, problem, timetable)
    sheets = [contents]
    book.put(
        contents, 1, 1, f"Timetable of {problem.name}{' (synthetic)' * problem.synthetic}", TITLE
    )
    book.put(contents, 2, 1, f"As written: {check(problem, timetable)._headline()}", PLAIN)
    for column, (kind, grids) in enumerate(_grids(problem, timetable).items(), 1):
        sheet = book.sheet(f"{kind} timetables")
        sheets.append(sheet)
        contents.column_dimensions[get_column_letter(column)].width = 1.5 * _WIDTH
        book.put(contents, 4, column, sheet.title, HEADING)
        for row, (grid, top) in enumerate(
            zip(grids, drawing.draw(sheet, kind, grids), strict=True), 5
        ):
            cell = book.put(contents, row, column, grid.name, _LINK)
            target = f"{quote_sheetname(sheet.title)}!A{top}"
            cell.hyperlink = Hyperlink(cell.coordinate, location=target)
    for sheet in sheets:
        sheet.sheet_view.showGridLines = False
        lock = sheet.protection  # without a password: it only says that edits belong elsewhere
        lock.sheet, lock.formatCells, lock.formatColumns, lock.formatRows = True, *[False] * 3
    return sheets


def _grids(problem: Problem, timetable: Timetable) -> dict[str, list[_Grid]]:
    """By kind. A class's grid has the events of its subgroups too."""
    people = problem.participants
    events: dict[int, set[int]] = defaultdict(set)
    for person in np.append(people.of_role("class"), people.of_role("lecturer")).tolist():
        own = people.attendance.indices[slice(*people.attendance.indptr[person : person + 2])]
        while person >= 0:
            events[person].update(own.tolist())
            person = -1 if people.part_of is None else int(people.part_of[person])
    grids = {
        role: [_Grid(people.names[p], sorted(events[p])) for p in people.of_role(role)]
        for role in ("class", "lecturer")
    }
    grids["room"] = [
        _Grid(name, np.flatnonzero(timetable.room == room).tolist())
        for room, name in enumerate(problem.rooms.names)
    ]
    return {kind: found for kind, found in grids.items() if found}


class _Drawing:
    def __init__(self, book: Book, problem: Problem, timetable: Timetable) -> None:
        self._book, self._problem, self._timetable = book, problem, timetable
        self._layout = Layout(problem)
        self._styles = [_FREE._replace(fill=_rgb(colour)) for colour in colours(problem)]
        self._details = {
            "class": [listed(each, 4) for each in problem.participants.by_event("class")],
            "lecturer": [listed(each, 4) for each in problem.participants.by_event("lecturer")],
            "room": ["" if r == UNPLACED else problem.rooms.names[r] for r in timetable.room],
        }

    def draw(self, sheet: Worksheet, kind: str, grids: list[_Grid]) -> list[int]:
        """Returns the row in which each grid starts."""
        days, headings = self._problem.periods.day_names, self._layout.headings
        height = len(headings) + 3
        tops = [2 + height * at for at in range(len(grids))]
        self._book.put(sheet, 1, 1, _ADVICE, REMARK)
        for top, grid in zip(tops, grids, strict=True):
            self._draw_one(sheet, top, kind, grid)
        for top in tops[1 : 1 + _MOST_BREAKS]:
            sheet.row_breaks.append(Break(top - 1))
        sheet.column_dimensions["A"].width = min(max(map(len, headings)) + 3, _WIDTH)
        for column in range(2, len(days) + 2):
            sheet.column_dimensions[get_column_letter(column)].width = _WIDTH
        sheet.print_area = f"A2:{get_column_letter(len(days) + 1)}{tops[-1] + height - 1}"
        sheet.freeze_panes = "A2"
        return tops

    def _draw_one(self, sheet: Worksheet, top: int, kind: str, grid: _Grid) -> None:
        put, days = self._book.put, self._problem.periods.day_names
        cells = self._cells(kind, grid)
        put(sheet, top, 1, grid.name, TITLE)
        for column, name in enumerate(("", *days), 1):
            put(sheet, top + 1, column, name, HEADING)
        for at, heading in enumerate(self._layout.headings):
            row, lines = top + 2 + at, 3
            put(sheet, row, 1, heading, HEADING)
            for day in range(len(days)):
                text, style = cells.get((at, day), ("", _NO_PERIOD))
                put(sheet, row, day + 2, text, style)
                lines = max(lines, sum(math.ceil(len(line) / _WIDTH) for line in text.split("\n")))
            sheet.row_dimensions[row].height = min(_LINE * lines + 3, _TALLEST)
        names = self._problem.events.names
        unplaced = [names[e] for e in grid.events if self._timetable.period[e] == UNPLACED]
        if unplaced:
            row = top + 2 + len(self._layout.headings)
            put(sheet, row, 1, f"Unplaced: {listed(unplaced)}", Style(colour="B3261E", bold=True))

    def _cells(self, kind: str, grid: _Grid) -> dict[tuple[int, int], tuple[str, Style]]:
        """By row and day. A long event stands in each of its periods."""
        periods, layout = self._problem.periods, self._layout
        held: list[list[int]] = [[] for _ in layout.row]
        for event in grid.events:
            start = self._timetable.period[event]
            if start != UNPLACED:
                for occupants in held[start : start + self._problem.events.length[event]]:
                    occupants.append(event)
        cells = {}
        for period, (events, row) in enumerate(zip(held, layout.row, strict=True)):
            label = periods.label(period)
            lines = [label] * (label != layout.headings[row])
            separator = "\n" if len(events) == 1 else " · "
            lines += [separator.join(self._words(event, kind, grid)) for event in events]
            style = self._styles[events[0]] if len(events) == 1 else _SEVERAL if events else _FREE
            cells[row, int(periods.day[period])] = "\n".join(lines), style
        return cells

    def _words(self, event: int, kind: str, grid: _Grid) -> list[str]:
        """The event's name, classes, lecturers and room, but for what the grid's title says."""
        details = {each: texts[event] for each, texts in self._details.items() if texts[event]}
        if details.get(kind) == grid.name:
            del details[kind]
        return [self._problem.events.names[event], *details.values()]


def _rgb(hsl: str) -> str:
    hue, saturation, lightness = map(int, re.findall(r"[0-9]+", hsl))
    shares = colorsys.hls_to_rgb(hue / 360, lightness / 100, saturation / 100)
    return "".join(f"{round(255 * share):02X}" for share in shares)
