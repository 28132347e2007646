"""The rows of a college's sheets: from files in a folder, or from one workbook."""

from collections.abc import Iterable
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats.college.columns import SHEETS
from etp_exp.formats.college.titles import sheet_files, sheet_of, worksheets
from etp_exp.formats.headings import is_marked
from etp_exp.formats.table import Row, csv_table, table
from etp_exp.formats.text import read_texts
from etp_exp.formats.unread import UnreadError, gathering
from etp_exp.formats.xlsx import workbook_rows
from etp_exp.log import warn
from etp_exp.problem.wording import listed

Sheets = dict[str, list[Row]]


def read_sheets(path: Path, only: Iterable[str] = SHEETS) -> Sheets:
    """The rows of each sheet. A sheet that is not there has none."""
    sheets: Sheets = {name: [] for name in only}
    unread = _read_folder(path, sheets) if path.is_dir() else _read_workbook(path, sheets)
    if unread:
        raise UnreadError(unread)
    return sheets


def _read_folder(folder: Path, sheets: Sheets) -> list[str]:
    """Fill the `sheets`, and return a fault for each file or column that was not read."""
    names, unread = sheet_files(folder)
    files = {sheet: folder / name for sheet, name in names.items()}
    texts = read_texts([file for file in files.values() if file.suffix.lower() != ".xlsx"])
    for name, file in files.items():
        if name in sheets:
            with gathering(unread):
                sheets[name] = _read_file(file, name, texts.get(file))
    return unread


def _read_workbook(path: Path, sheets: Sheets) -> list[str]:
    """Fill the `sheets`, and return a fault for each worksheet or column that was not read."""
    cells = workbook_rows(path, lambda title: sheet_of(title) in sheets)
    titles, unread = worksheets(path, cells)
    for name, title in titles.items():
        if name in sheets:
            if not cells[title]:
                warn(f"{path}: the sheet {title} is empty")
            with gathering(unread):
                sheets[name] = table(cells[title], f"{path}, sheet {title}", SHEETS[name])
    return unread


def _read_file(file: Path, name: str, text: str | None) -> list[Row]:
    """Without a `text`, the file is a workbook."""
    if text is None:
        book = workbook_rows(file, lambda title: not is_marked(title))
        filled = {title: cells for title, cells in book.items() if cells}
        if len(filled) > 1:
            sheets = f"the sheets {listed(filled, len(filled))}"
            raise UnreadError([f"{file}: has {sheets}; keep only that of {name}"])
        for cells in filled.values():
            return table(cells, file, SHEETS[name])
    elif text.strip(" \t\n,;"):
        return csv_table(text, file, SHEETS[name])
    raise InputError(
        f"{file}: is empty, as after a failed save; restore it, delete it, or give it a header"
    )
