"""A sheet with named columns: finding its header, and reading its cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

from etp_exp.errors import InputError
from etp_exp.formats import headings
from etp_exp.formats.cells import DELIMITERS, Cells, csv_rows, key
from etp_exp.formats.headings import match_name, match_synonym
from etp_exp.formats.largest import LARGEST_NUMBER
from etp_exp.formats.text import integer, quoted
from etp_exp.log import warn
from etp_exp.problem.wording import listing

HEADER_WITHIN = 20  # rows that are not empty
_ERROR_VALUE = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL)!|NAME\?)")
_ZERO_FRACTION = re.compile(r"[.,]0{1,2}$")  # three zeros might be thousands
_ROW_NUMBER = re.compile(r"[0-9]{1,9}\.?")
_UNNAMED = re.compile(r"Unnamed: [0-9]+|Column ?[0-9]+")  # what pandas and Excel put for no heading
_TOTALS = ("total", "totals", "grandtotal")


class Columns(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    unsupported: Mapping[str, str] = {}  # a pattern of headings to refuse, and the advice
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
    positions = _positions(header, f"{source}, row {number}", columns)
    synonyms = {n: header[i] for n, i in positions.items() if not match_name(header[i], [n])}
    first_heading, again = header[0].casefold(), list(map(key, header))
    body = [
        (number, row)
        for number, row in cells[at + 1 :]
        if not (row[0].casefold() == first_heading and list(map(key, row)) == again)
    ]
    rows = []
    for number, row in body:
        named = {name: row[i] for name, i in positions.items() if i < len(row)}
        rows.append(Row(source, number, named, synonyms))
        if len(row) > len(header):
            raise InputError(
                f"{rows[-1]}: {quoted(row[-1])} is under no heading, in column {len(row)}; "
                "if it belongs to the cell before it, put that cell in quotes"
            )
        for cell in filter(_ERROR_VALUE.fullmatch, named.values()):
            raise InputError(f"{rows[-1]}: a cell holds the spreadsheet error {cell}")
    if columns.may_have_totals and len(rows) > 1 and headings.letters(cells[-1][1][0]) in _TOTALS:
        raise InputError(f"{rows[-1]}: this looks like a row of totals; delete it")
    _require_headings(header, body, source)
    return rows


def _require_headings(header: list[str], body: Cells, source: object) -> None:
    """Refuse a filled column without a heading, unless it comes first and numbers the rows."""
    unnamed = [not cell or bool(_UNNAMED.fullmatch(cell)) for cell in header]
    for i in (i for i, empty in enumerate(unnamed) if empty):
        filled = [(number, row[i]) for number, row in body if i < len(row) and row[i]]
        numbers = [int(cell.rstrip(".")) for _, cell in filled if _ROW_NUMBER.fullmatch(cell)]
        rising = len(numbers) == len(filled) and all(a < b for a, b in pairwise(numbers))
        if filled and not (all(unnamed[:i]) and rising):
            raise InputError(
                f"{source}, row {filled[0][0]}: {quoted(filled[0][1])} is under no heading, in "
                f"column {i + 1}; give the column a heading, or # to have it ignored"
            )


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
    absent = [name for name in columns.names if name not in names]
    for i, (cell, name) in enumerate(zip(header, names, strict=True)):
        if name and name in names[:i]:
            both = f"as {quoted(header[names.index(name)])} and as {quoted(cell)}"
            raise InputError(f"{place}: the column {name} is there twice, {both}")
        if cell and not (name or headings.is_marked(cell) or _UNNAMED.fullmatch(cell)):
            _ignore(cell, place, columns, absent)
    if missing := [name for name in columns.required if name in absent]:
        raise InputError(f"{place}: the header lacks the {listing('column', missing)}")
    return {name: i for i, name in enumerate(names) if name}


def _ignore(heading: str, place: str, columns: Columns, absent: list[str]) -> None:
    """Warn of an unknown column, or refuse it if it may hold a constraint."""
    for pattern, advice in columns.unsupported.items():
        if re.fullmatch(pattern, headings.words_of(heading)):
            headings.refuse(place, "column", heading, advice)
    if reason := headings.objection(heading, columns.names, absent):
        headings.refuse(place, "column", heading, reason)
    warn(f"{place}: ignoring the column {quoted(heading)}; start its name with # to say so")
