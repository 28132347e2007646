"""A workbook to fill in. Its sheets and columns are the reader's, and its rows an example's."""

import csv
from pathlib import Path

from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from etp_exp.formats.college.columns import CHOICES, DECLARED_IN, KINDS, SHEETS
from etp_exp.formats.workbook import notes
from etp_exp.formats.workbook.book import HEADING, PLAIN, TITLE, Book, column_range, drop_down
from etp_exp.paths import EXAMPLE_SCHOOL

_NEEDED = HEADING._replace(fill="33475F", colour="FFFFFF")
_LAST_ROW = 5000  # of the names that a drop-down list offers


def write_template(path: Path, examples: bool = True) -> None:
    book, tables = Book(), {name: _example(name) for name in SHEETS}
    _add_guide(book, path.name, examples)
    for name, (header, *rows) in tables.items():
        book.table(sheet := book.sheet(name), [header, *rows * examples], narrowest=18)
        for at, column in enumerate(header, 1):
            style = _NEEDED if column in SHEETS[name].required else HEADING
            note = notes.COLUMNS[name][column]
            heading = book.put(sheet, 1, at, column, style)
            heading.comment = Comment(note, "etp-exp", height=50 + len(note) // 2, width=320)
            _add_drop_down(book, sheet, header, column)
    book.save(path)


def _example(name: str) -> list[list]:
    """The example's header and rows, with any of the sheet's columns that it does not use."""
    with (EXAMPLE_SCHOOL / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    header = list(dict.fromkeys([*rows[0], *SHEETS[name].names]))
    cells = ([row.get(column, "") for column in header] for row in rows)
    return [header, *([int(cell) if cell.isdigit() else cell for cell in row] for row in cells)]


def _add_guide(book: Book, file: str, examples: bool) -> None:
    sheet = book.sheet("#read me")
    book.put(sheet, 1, 1, "Your timetable's data", TITLE)
    first = (
        "Replace the made-up school in every sheet with yours" if examples else "Fill in the sheets"
    )
    lines = [f"{first}, save, and run:  etp-exp solve {file} --out timetable.xlsx", *notes.GUIDE]
    for row, line in enumerate(lines, 3):
        book.put(sheet, row, 1, line)
    top = len(lines) + 4
    for row, cells in enumerate(
        [("Sheet", "A row is"), *((n, notes.ROWS[n]) for n in SHEETS)], top
    ):
        for column, text in enumerate(cells, 1):
            book.put(sheet, row, column, text, HEADING if row == top else PLAIN)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 16, 90
    sheet.sheet_view.showGridLines = False


def _add_drop_down(book: Book, sheet: Worksheet, header: list[str], column: str) -> None:
    """A list of names only offers them, since a cell may also hold several, or a range."""
    at, where = header.index(column) + 1, (sheet.title, column)
    if where in CHOICES:
        drop_down(sheet, at, book.choices(CHOICES[where]), only=True)
    elif column == "name":
        kind, source = f"${get_column_letter(header.index('kind') + 1)}2", _names("lecturers")
        for each in CHOICES[sheet.title, "kind"]:
            if each != "lecturer":
                source = f'IF({kind}="{each}",{_names(KINDS[each])},{source})'
        drop_down(sheet, at, source, only=False)
    elif where in DECLARED_IN:
        drop_down(sheet, at, _names(DECLARED_IN[where][0]), only=False)
    elif column in ("days", "periods"):
        drop_down(sheet, at, _names("periods", 1 if column == "days" else 2), only=False)


def _names(sheet: str, column: int = 1) -> str:
    return column_range(sheet, column, 2, _LAST_ROW)
