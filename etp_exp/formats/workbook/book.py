"""Write a workbook in which text stays text, whatever it looks like."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet

from etp_exp.formats.cells import STAND_INS, never_a_formula
from etp_exp.formats.output import writing

LONGEST_TEXT = 32_767  # that a cell can hold
_ESCAPE = re.compile(r"x(?=[0-9A-Fa-f]{4}_)")  # a spreadsheet shows _x0041_ as A
_CHOICES = "#choices"
_MARGIN = 0.5  # inches
_WIDEST = 44  # of a list's columns, in characters


class Style(NamedTuple):
    fill: str = ""  # colours are RRGGBB
    colour: str = "1C2430"
    size: int = 11
    bold: bool = False
    wrapped: bool = False
    boxed: bool = False


PLAIN, HEADING = Style(), Style("DDE3EC", bold=True, boxed=True)
TITLE, REMARK = Style(size=16, bold=True), Style(colour="5F6B7A")


class Book:
    def __init__(self) -> None:
        self._book = Workbook()
        self._book.remove(self._book.active)
        self._book.properties.creator = "etp-exp"
        self._styles: dict[Style, StyleArray] = {}
        self._choices: list[Sequence[str]] = []

    def sheet(self, title: str, hidden: bool = False) -> Worksheet:
        """A new sheet, which prints on pages as wide as itself."""
        sheet = self._book.create_sheet(title)
        sheet.sheet_state = "hidden" if hidden else "visible"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_margins = PageMargins(*[_MARGIN] * 4)
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        return sheet

    def put(
        self, sheet: Worksheet, row: int, column: int, text: str | int, style: Style = PLAIN
    ) -> Cell:
        cell = sheet.cell(row, column)
        if style in self._styles:  # far faster than setting each part of it
            cell._style = StyleArray(self._styles[style])
        else:
            self._styles[style] = StyleArray(_styled(cell, style)._style)
        if style is TITLE:
            sheet.row_dimensions[row].height = 1.6 * style.size
        if isinstance(text, int):
            cell.value = text
        elif text:
            cell.value, cell.data_type = _storable(text), "s"
        return cell

    def table(
        self, sheet: Worksheet, rows: list[list], styles: Sequence[Style] = (), narrowest: int = 12
    ) -> None:
        """A header that stays in view, and rows with a style for each column."""
        for column, cells in enumerate(zip(*rows, strict=True), 1):
            style = styles[column - 1] if styles else PLAIN
            for row, text in enumerate(cells, 1):
                self.put(sheet, row, column, text, HEADING if row == 1 else style)
            whole = sheet.column_dimensions[get_column_letter(column)]
            whole.width = min(max(*(len(str(cell)) + 4 for cell in cells), narrowest), _WIDEST)
            whole.number_format = "@"  # or 1-2, typed into a new row, would become a date
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"

    def choices(self, words: Sequence[str]) -> str:
        """Keep words in a hidden sheet, and return their range."""
        self._choices.append(words)
        return column_range(_CHOICES, len(self._choices), 1, len(words))

    def save(self, path: Path) -> None:
        sheet = self.sheet(_CHOICES, hidden=True)
        for column, words in enumerate(self._choices, 1):
            for row, word in enumerate(words, 1):
                self.put(sheet, row, column, word)
        with writing(path) as draft:
            self._book.save(draft)


def drop_down(sheet: Worksheet, column: int, source: str, only: bool) -> None:
    """Offer the cells of a range in a column, below its heading. With `only`, warn of others."""
    rule = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=only)
    rule.errorStyle, rule.error = "warning", "That is not in the drop-down list."
    letter = get_column_letter(column)
    rule.add(f"{letter}2:{letter}1048576")
    sheet.add_data_validation(rule)


def column_range(title: str, column: int, first: int, last: int) -> str:
    letter = get_column_letter(column)
    return f"{quote_sheetname(title)}!${letter}${first}:${letter}${last}"


def _storable(text: str) -> str:
    """The reader takes an apostrophe off `'=`, and drops the invisible U+2060."""
    text = never_a_formula(text) if text.startswith("'") else text
    return _ESCAPE.sub("x\u2060", text.translate(STAND_INS))


def _styled(cell: Cell, style: Style) -> Cell:
    cell.number_format = "@"
    cell.font = Font("Calibri", size=style.size, bold=style.bold, color=style.colour)
    cell.alignment = Alignment("left", "top", wrap_text=style.wrapped)
    if style.fill:
        cell.fill = PatternFill("solid", style.fill)
    if style.boxed:
        cell.border = Border(*[Side("thin", color="AAB3C0")] * 4)
    return cell
