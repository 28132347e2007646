"""A sheet with named columns: finding its header, and reading its cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from etp_exp.errors import InputError, suggestion
from etp_exp.formats import headings
from etp_exp.formats.cells import DELIMITERS, Cells, csv_rows, key
from etp_exp.formats.headings import match_name, match_synonym
from etp_exp.formats.largest import LARGEST_NUMBER
from etp_exp.formats.number_formats import DATE_ADVICE
from etp_exp.formats.text import integer, quoted
from etp_exp.formats.unread import UnreadError
from etp_exp.formats.xlsx import FormattedText
from etp_exp.problem.wording import listed, listing

HEADER_WITHIN = 20  # rows that are not empty
_ERROR_VALUE = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL)!|NAME\?)")
_ZERO_FRACTION = re.compile(r"[.,]0{1,2}$")  # three zeros might be thousands
_UNNAMED = re.compile(r"Unnamed: [0-9]+|Column ?[0-9]+")  # what pandas and Excel put for no heading
_TOTALS = ("total", "totals", "grandtotal")


class Columns(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()  # these take what a cell stores, and the others what it shows
    dates: tuple[str, ...] = ()  # these may hold dates
    advice: str = ""  # for a user who has added a column that we do not read
    may_have_totals: bool = True  # if not, a last row called "Total" is data

    @property
    def names(self) -> tuple[str, ...]:
        return self.required + self.optional


@dataclass(slots=True)
class Row:
    """A row's cells by column. It prints as its place, to begin a message."""

    source: object
    number: int
    cells: dict[str, str]
    synonyms: Mapping[str, str]  # by column: its heading, if that is another word

    def __str__(self) -> str:
        return f"{self.source}, row {self.number}"

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def name(self, column: str) -> str:
        """A cell that must not be empty, on one line."""
        if not self[column]:
            raise InputError(f"{self}: the {column} is missing")
        return " ".join(self[column].split())

    def integer(self, column: str, low: int = 0, high: int = LARGEST_NUMBER) -> int:
        return integer(
            _ZERO_FRACTION.sub("", key(self.name(column))), self, f"the {column}", low, high
        )


def csv_table(text: str, source: object, columns: Columns) -> list[Row]:
    """Read a CSV text with whichever delimiter reveals its header."""

    def score(delimiter: str) -> tuple[int, bool]:
        rows: Cells = []
        try:
            rows.extend(islice(csv_rows(text, delimiter, source), 1000))
        except InputError:
            return _header(rows, columns)[0], False
        known, at = _header(rows, columns)
        return known, all(len(row) <= len(rows[at][1]) for _, row in rows[at:])

    return table(list(csv_rows(text, max(DELIMITERS, key=score), source)), source, columns)


def table(cells: Cells, source: object, columns: Columns) -> list[Row]:
    """The rows below the header. Whatever is above it is a title."""
    if not cells:
        return []
    at = _header(cells, columns)[1]
    number, header = cells[at]
    place = f"{source}, row {number}"
    positions = _positions(header, place, columns)
    synonyms = {n: header[i] for n, i in positions.items() if not match_name(header[i], [n])}
    first_heading, again = header[0].casefold(), list(map(key, header))
    body = [
        (number, row)
        for number, row in cells[at + 1 :]
        if not (row[0].casefold() == first_heading and list(map(key, row)) == again)
    ]
    unread = _unknown(header, place, columns) + _unheaded(header, body, source)
    missing = [name for name in columns.required if name not in positions]
    lacking = [f"{place}: the header lacks the {listing('column', missing)}"] if missing else []
    if unread:
        raise UnreadError(lacking + unread)
    if lacking:
        raise InputError(lacking[0])
    rows = []
    for number, row in body:
        named = {name: row[i] for name, i in positions.items() if i < len(row)}
        rows.append(Row(source, number, named, synonyms))
        _apply_formats(rows[-1], columns)
        if len(row) > len(header):
            raise InputError(
                f"{rows[-1]}: {quoted(row[-1])} is under no heading, in column {len(row)}; "
                "if it belongs to the cell before it, put that cell in quotes"
            )
        for cell in filter(_ERROR_VALUE.fullmatch, named.values()):
            raise InputError(f"{rows[-1]}: a cell holds the spreadsheet error {cell}")
    if columns.may_have_totals and len(rows) > 1 and headings.letters(cells[-1][1][0]) in _TOTALS:
        raise InputError(f"{rows[-1]}: this looks like a row of totals; delete it")
    return rows


def _apply_formats(row: Row, columns: Columns) -> None:
    for name, cell in row.cells.items():
        if isinstance(cell, FormattedText):
            if cell.reading.is_disguised_date and name not in columns.dates:
                raise InputError(
                    f"{row}: the cell under {name} has become a date, {cell}; {DATE_ADVICE}"
                )
            row.cells[name] = cell.reading.stored if name in columns.numbers else str(cell)


def _unheaded(header: list[str], body: Cells, source: object) -> list[str]:
    """A fault for each filled column without a heading, unless it is first and numbers the rows."""
    faults = []
    unnamed = [not cell or bool(_UNNAMED.fullmatch(cell)) for cell in header]
    for i in (i for i, empty in enumerate(unnamed) if empty):
        filled = [(number, row[i]) for number, row in body if i < len(row) and row[i]]
        cells = [cell.rstrip(".") for _, cell in filled]
        counts = [list(map(str, range(first, first + len(body)))) for first in (0, 1)]
        if filled and not (all(unnamed[:i]) and cells in counts):
            faults.append(
                f"{source}, row {filled[0][0]}: {quoted(filled[0][1])} is under no heading, in "
                f"column {i + 1}; give the column a heading"
            )
    return faults


def column_names(row: list[str], columns: Columns) -> list[str | None]:
    """The column that each cell of a header names. A synonym counts where our word is missing."""
    names = [match_name(cell, columns.names) for cell in row]
    absent = [name for name in columns.names if name not in names]
    return [name or match_synonym(cell, absent) for cell, name in zip(row, names, strict=True)]


def _header(cells: Cells, columns: Columns) -> tuple[int, int]:
    """How many known columns the likeliest header has, and where among the rows it is."""
    rows = [row for _, row in cells[:HEADER_WITHIN]]
    found = [{match_name(cell, columns.names) for cell in row} - {None} for row in rows]
    if not any(len(names) > 1 for names in found):
        # A cell such as "Staff" may be data, so a synonym counts only beside or for lack of ours.
        loose = [set(column_names(row, columns)) - {None} for row in rows]
        found = [a if b or not any(found) else b for a, b in zip(loose, found, strict=True)]
    known = max(map(len, found), default=0)
    best = [at for at, names in enumerate(found) if len(names) == known] or [0]
    at = best[0]
    if known == 1 and at + 1 in best:  # a title such as "Lecturers" above the heading "lecturer"
        at += 1
    return known, at


def _positions(header: list[str], place: str, columns: Columns) -> dict[str, int]:
    names = column_names(header, columns)
    if not any(names):
        raise InputError(
            f"{place}: expected a header with the {listing('column', columns.required)}"
        )
    for i, (cell, name) in enumerate(zip(header, names, strict=True)):
        if name and name in names[:i]:
            both = f"as {quoted(header[names.index(name)])} and as {quoted(cell)}"
            raise InputError(f"{place}: the column {name} is there twice, {both}")
    return {name: i for i, name in enumerate(names) if name}


def _unknown(header: list[str], place: str, columns: Columns) -> list[str]:
    """One fault that names all the headings which are neither ours nor marked, if there are any."""
    names = column_names(header, columns)
    others = [
        cell
        for cell, name in zip(header, names, strict=True)
        if cell and not (name or headings.is_marked(cell) or _UNNAMED.fullmatch(cell))
    ]
    if not others:
        return []
    absent = [name for name in columns.names if name not in names]
    hint = suggestion(others[0], absent) if len(others) == 1 else ""
    hint = hint or f"; we read only {listed(columns.names, len(columns.names))}."
    hint += f" {columns.advice}." if columns.advice else ""
    noun = "column" if len(others) == 1 else "columns"
    return [f"{place}: unknown {noun} {listed(map(quoted, others), len(others))}{hint}"]
