"""A sheet with named columns: finding its header, and reading its cells."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from etp_exp.errors import InputError, unknown
from etp_exp.formats.cells import DELIMITERS, Cells, csv_rows, key
from etp_exp.formats.limits import LARGEST_NUMBER
from etp_exp.formats.text import integer, quoted, warn
from etp_exp.problem.wording import listing

_HEADER_WITHIN = 20  # rows that are not empty
_ERROR_VALUE = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL)!|NAME\?)")
_ZERO_FRACTION = re.compile(r"[.,]0{1,2}$")  # three zeros might be thousands
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_TOTALS = ("total", "totals", "grandtotal")


class Columns(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.required + self.optional


@dataclass(slots=True)
class Row:
    """A row's cells by column. It prints as its place, to begin a message."""

    source: object
    number: int
    cells: dict[str, str]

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


def match_name(word: str, names: Iterable[str]) -> str | None:
    """The name that a heading or keyword means, whatever its case, spacing and plural."""
    forms = _forms(word)
    return next((name for name in names if forms & _forms(name)), None)


def ignore_unknown(place: object, kind: str, word: str, absent: Collection[str]) -> None:
    """Warn of an unknown column or sheet. If it looks like a typo of an `absent` one, refuse."""
    if word.startswith("#") or _letters(word) in _REMARKS:
        return
    if get_close_matches(_letters(word), absent, cutoff=0.75):
        raise InputError(f"{place}: {unknown(kind, word, absent)}")
    warn(f"{place}: ignoring the {kind} {quoted(word)}")


def csv_table(text: str, source: object, columns: Columns) -> list[Row]:
    """Read a CSV text with whichever delimiter reveals its header."""

    def header_score(delimiter: str) -> tuple[int, bool]:
        rows: Cells = []
        try:
            rows.extend(islice(csv_rows(text, delimiter, source), 1000))
        except InputError:
            return _header(rows, columns)[0], False
        known, at = _header(rows, columns)
        return known, all(len(row) <= len(rows[at][1]) for _, row in rows[at:])

    return table(list(csv_rows(text, max(DELIMITERS, key=header_score), source)), source, columns)


def table(cells: Cells, source: object, columns: Columns) -> list[Row]:
    """The rows below the header. Whatever is above it is a title."""
    if not cells:
        return []
    at = _header(cells, columns)[1]
    number, header = cells[at]
    positions = _positions(header, f"{source}, row {number}", columns)
    rows = []
    first_heading = header[0].casefold()
    for number, row in cells[at + 1 :]:
        if row[0].casefold() == first_heading and list(map(key, row)) == list(map(key, header)):
            continue  # the header again
        rows.append(Row(source, number, {n: row[i] for n, i in positions.items() if i < len(row)}))
        if len(row) > len(header):
            raise InputError(
                f"{rows[-1]}: {quoted(row[-1])} is under no heading; "
                "if it belongs to the cell before it, put that cell in quotes"
            )
        for cell in filter(_ERROR_VALUE.fullmatch, rows[-1].cells.values()):
            raise InputError(f"{rows[-1]}: a cell holds the spreadsheet error {cell}")
    if len(rows) > 1 and _letters(cells[-1][1][0]) in _TOTALS:
        raise InputError(f"{rows[-1]}: this looks like a row of totals; delete it")
    return rows


def _header(cells: Cells, columns: Columns) -> tuple[int, int]:
    """How many known columns the likeliest header has, and where among the rows it is."""
    found = [
        {match_name(c, columns.names) for c in row} - {None} for _, row in cells[:_HEADER_WITHIN]
    ]
    known = max(map(len, found), default=0)
    best = [at for at, names in enumerate(found) if len(names) == known] or [0]
    at = best[0]
    if known == 1 and at + 1 in best:  # a title such as "Lecturers" above the heading "lecturer"
        at += 1
    return known, at


def _positions(header: list[str], place: str, columns: Columns) -> dict[str, int]:
    names = [match_name(cell, columns.names) for cell in header]
    if not any(names):
        raise InputError(
            f"{place}: expected a header with the {listing('column', columns.required)}"
        )
    absent = [name for name in columns.names if name not in names]
    for i, (cell, name) in enumerate(zip(header, names, strict=True)):
        if name and name in names[:i]:
            raise InputError(f"{place}: the column {name} is there twice")
        if cell and not name:
            ignore_unknown(place, "column", cell, absent)
    if missing := [name for name in columns.required if name in absent]:
        raise InputError(f"{place}: the header lacks the {listing('column', missing)}")
    return {name: i for i, name in enumerate(names) if name}


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, key(word[:80])))


def _forms(word: str) -> set[str]:
    letters = _letters(word)
    return set() if word.startswith("#") else {letters, f"{letters}s", f"{letters}es"}
