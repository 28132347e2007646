"""The rows of a college's sheets: from files in a folder, or from one workbook."""

from collections.abc import Iterable
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats.cells import workbook_rows
from etp_exp.formats.college.columns import SHEETS
from etp_exp.formats.college.titles import sheet_files, sheet_of, worksheets
from etp_exp.formats.headings import is_marked
from etp_exp.formats.table import Row, csv_table, table
from etp_exp.formats.text import read_text
from etp_exp.log import warn
from etp_exp.problem.wording import listed

Sheets = dict[str, list[Row]]


def read_sheets(path: Path, only: Iterable[str] = SHEETS) -> Sheets:
    """The rows of each sheet. A sheet that is not there has none."""
    sheets: Sheets = {name: [] for name in only}
    if path.is_dir():
        for name, file in sheet_files(path).items():
            if name in sheets:
                sheets[name] = _read_file(file, name)
        return sheets
    cells = workbook_rows(path, lambda title: sheet_of(title) in sheets)
    for name, title in worksheets(path, list(cells)).items():
        if name in sheets:
            if not cells[title]:
                warn(f"{path}: the sheet {title} is empty")
            sheets[name] = table(cells[title], f"{path}, sheet {title}", SHEETS[name])
    return sheets


def _read_file(file: Path, name: str) -> list[Row]:
    if file.suffix.lower() == ".xlsx":
        book = workbook_rows(file, lambda title: not is_marked(title))
        filled = {title: cells for title, cells in book.items() if cells}
        if len(filled) > 1:
            raise InputError(f"{file}: has the sheets {listed(filled)}; keep only that of {name}")
        for cells in filled.values():
            return table(cells, file, SHEETS[name])
    elif (text := read_text(file)).strip(" \t\n,;"):
        return csv_table(text, file, SHEETS[name])
    raise InputError(
        f"{file}: is empty, as after a failed save; restore it, delete it, or give it a header"
    )
