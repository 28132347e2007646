"""Read a workbook's sheets as rows of text cells."""

import re
import warnings
import zipfile
from bisect import bisect
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from etp_exp.errors import InputError
from etp_exp.formats.cells import Cells, cleaned
from etp_exp.formats.largest import require_size
from etp_exp.formats.number_formats import Reading, reading

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")


class FormattedText(str):
    """What a cell shows, where its number format makes that differ from what it stores."""

    reading: Reading


class _Content(NamedTuple):
    value: object
    data_type: str
    number_format: str


_Contents = dict[tuple[int, int], _Content]  # by (row, column)


def workbook_rows(path: Path, wanted: Callable[[str], object]) -> dict[str, Cells]:
    """Each sheet's rows, by its title. Those of sheets that are not `wanted` are left out."""
    try:
        with zipfile.ZipFile(path) as archive:
            require_size(path, "bytes", sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            sheets = _load(path, wanted, results=False)
            formulas = [
                (title, at)
                for title, contents in sheets.items()
                for at, content in contents.items()
                if content.data_type == "f"
            ]
            if formulas:
                sheets = _load(path, wanted, results=True)
    except InputError:
        raise
    except Exception as error:  # damage shows as almost any error from zipfile, XML or openpyxl
        raise InputError(f"{path}: not a readable .xlsx workbook ({error})") from None
    for title, at in formulas:
        if at not in sheets[title]:
            raise InputError(
                f"{path}, sheet {title}, row {at[0]}: a formula has no stored result; "
                "open the workbook in a spreadsheet and save it"
            )
    return {title: _rows(contents) for title, contents in sheets.items()}


def first_rows(path: Path, count: int) -> dict[str, list[list[str]]]:
    """The first rows of each sheet that are not empty, by title; nothing if the file is damaged."""
    import openpyxl

    tops: dict[str, list[list[str]]] = {}
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(file, read_only=True).worksheets:
                sheet.reset_dimensions()
                rows = ([str(v) for v in row if v is not None] for row in sheet.values)
                tops[sheet.title] = list(islice(filter(None, rows), count))
    except Exception:  # as in `workbook_rows`
        return {}
    return tops


def _load(path: Path, wanted: Callable[[str], object], results: bool) -> dict[str, _Contents]:
    """The cells that hold something, by sheet."""
    import openpyxl

    with path.open("rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=results)
        sheets: dict[str, _Contents] = {sheet.title: {} for sheet in book.worksheets}
        for title in filter(wanted, sheets):
            book[title].reset_dimensions()  # some programs state them wrongly
            sheets[title] = {
                (cell.row, cell.column): _Content(
                    cell.value, cell.data_type, cell.number_format if cell.data_type in "nd" else ""
                )
                for row in book[title].iter_rows()
                for cell in row
                if cell.value is not None or cell.data_type == "str"  # a formula that gives ""
            }
            with book[title]._get_source() as source:  # a read-only sheet does not list its merges
                _fill_merged(sheets[title], _MERGED.findall(source.read()))
    return sheets


def _fill_merged(contents: _Contents, ranges: list[bytes]) -> None:
    """A cell that is merged over several rows holds for each of them that is not empty."""
    from openpyxl.utils import range_boundaries

    rows = sorted({row for row, _ in contents})
    for column, first, _, last in (range_boundaries(each.decode()) for each in ranges):
        if (first, column) in contents:
            for row in rows[bisect(rows, first) : bisect(rows, last)]:
                contents[row, column] = contents[first, column]


def _rows(contents: _Contents) -> Cells:
    rows: dict[int, list[str]] = {}
    for (number, column), content in sorted(contents.items()):
        text = _text(content)
        if text:
            row = rows.setdefault(number, [])
            row += [""] * (column - 1 - len(row)) + [text]
    return list(rows.items())


def _text(content: _Content) -> str:
    found = reading(content.value, content.number_format or "")
    if found.shown == found.stored and not found.is_disguised_date:
        return cleaned(found.shown)
    text = FormattedText(cleaned(found.shown))
    text.reading = found
    return text
