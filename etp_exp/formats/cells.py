"""Read CSV files and workbooks as rows of text cells, without invisible characters."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from bisect import bisect
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from etp_exp.errors import InputError
from etp_exp.formats.largest import require_size

Cells = list[tuple[int, list[str]]]
"""The rows that are not empty, each with its number and without its trailing empty cells."""

DELIMITERS = ",;\t"
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_SPACES = re.compile(r"[^\S\n]+")
_WHOLE = re.compile(r"([0-9]+)[.,]0")
_CLOCK = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::00)?(?: ?([ap])m)?")
STAND_INS = {c: 0x2400 + c for c in range(32) if not chr(c).isspace()} | dict.fromkeys(
    (0xFFFE, 0xFFFF, *range(0xD800, 0xE000)), 0xFFFD
)
"""What shows the characters that a workbook cannot hold. Names compare equal either way."""

_ALIKE = str.maketrans("\u2018\u2019\u201c\u201d", "''\"\"") | STAND_INS
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_FORMULA = re.compile(r"'*[=+@-]")


def csv_rows(text: str, delimiter: str, source: object) -> Iterator[tuple[int, list[str]]]:
    """The rows of a CSV text, numbered as a spreadsheet shows them."""
    padding = re.compile(f'(?<=[^"{delimiter}]") +(?={delimiter}|$)', re.MULTILINE)
    stream = io.StringIO(padding.sub("", text))
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if (cells := _trimmed(row)) and not cells[0].startswith("```"):  # pasted from Markdown
                yield number, cells
    except csv.Error as error:
        raise InputError(
            f"{source}, row {number + 1}: a quotation mark is amiss ({error})"
        ) from None


def workbook_rows(path: Path, wanted: Callable[[str], object]) -> dict[str, Cells]:
    """Each sheet's rows, by its title. Those of sheets that are not `wanted` are left out."""
    try:
        with zipfile.ZipFile(path) as archive:
            require_size(path, "bytes", sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            sheets = _load(path, wanted, results=False)
            formulas = [(t, at) for t, s in sheets.items() for at, c in s.items() if c[1] == "f"]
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
    return {title: _rows(cells) for title, cells in sheets.items()}


def first_rows(path: Path, count: int) -> dict[str, list[list[str]]]:
    """The top of a text file or of each sheet of a workbook, by title; nothing if it is damaged."""
    try:
        if path.suffix.lower() != ".xlsx":
            with path.open("rb") as file:
                top = file.read(2**14).replace(b"\0", b"").decode("ascii", "ignore").splitlines()
            return {path.stem: [re.split(f"[{DELIMITERS}]", line) for line in top[:count]]}
        import openpyxl

        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
            tops = {s.title: s.iter_rows(max_row=count, values_only=True) for s in sheets}
            return {title: [list(map(_shown, row)) for row in top] for title, top in tops.items()}
    except Exception:  # as in `workbook_rows`
        return {}


@lru_cache(2**16)
def loose_key(name: str) -> str:
    """Like `key`, but without Greek accents, Turkish dots on i, or a full stop at the end."""
    decomposed = unicodedata.normalize("NFD", key(name).rstrip(".")).replace("\u0131", "i")
    return re.sub("(?<=i)\u0307|(?<=[\u03b1-\u03c9])[\u0300-\u036f]+", "", decomposed)


@lru_cache(2**16)
def key(name: str) -> str:
    """A name's form for comparison, with case, spacing and the spelling of a time normalised."""
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().translate(_ALIKE).split())
    if clock := _CLOCK.fullmatch(folded):
        hour = int(clock[1]) % 12 + 12 * (clock[3] == "p") if clock[3] else int(clock[1])
        return f"{hour}:{clock[2]}"
    return folded


def as_text(name: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    return f"'{name}" if _FORMULA.match(name) else name


def from_text(cell: str) -> str:
    """The reverse of `as_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_text(rows: list[list[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([as_text(str(c)) for c in row] for row in rows)
    return text.getvalue()


def _load(
    path: Path, wanted: Callable[[str], object], results: bool
) -> dict[str, dict[tuple[int, int], tuple[object, str]]]:
    """The value and type of each cell that holds something, by sheet and by (row, column)."""
    import openpyxl

    with path.open("rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=results)
        sheets: dict = {sheet.title: {} for sheet in book.worksheets}
        for title in filter(wanted, sheets):
            book[title].reset_dimensions()  # some programs state them wrongly
            sheets[title] = {
                (cell.row, cell.column): (cell.value, cell.data_type)
                for row in book[title].iter_rows()
                for cell in row
                if cell.value is not None or cell.data_type == "str"  # a formula that gives ""
            }
            with book[title]._get_source() as source:  # a read-only sheet does not list its merges
                _fill_merged(sheets[title], _MERGED.findall(source.read()))
    return sheets


def _fill_merged(cells: dict[tuple[int, int], tuple[object, str]], ranges: list[bytes]) -> None:
    """A cell that is merged over several rows holds for each of them that is not empty."""
    from openpyxl.utils import range_boundaries

    rows = sorted({row for row, _ in cells})
    for column, first, _, last in (range_boundaries(each.decode()) for each in ranges):
        if (first, column) in cells:
            for row in rows[bisect(rows, first) : bisect(rows, last)]:
                cells[row, column] = cells[first, column]


def _rows(cells: dict[tuple[int, int], tuple[object, str]]) -> Cells:
    rows: dict[int, list[str]] = {}
    for (number, column), (value, _) in sorted(cells.items()):
        row = rows.setdefault(number, [])
        row += [""] * (column - 1 - len(row)) + [_shown(value)]
    return [(number, kept) for number, row in rows.items() if (kept := _trimmed(row))]


def _shown(value: object) -> str:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, datetime.time):
        return value.isoformat("minutes")
    return "" if value is None else str(value)


def _trimmed(row: list[str]) -> list[str]:
    cells = list(map(cleaned, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


@lru_cache(2**16)
def cleaned(cell: str) -> str:
    cell = from_text(unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip())
    cell = _SPACES.sub(" ", cell)
    return whole[1] if (whole := _WHOLE.fullmatch(cell)) else cell
