"""Rows of text cells: CSV in and out, and how the names in cells are cleaned and compared."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from etp_exp.errors import InputError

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
_FORMULA = re.compile(r"'*\s*[=+@-]")


def csv_rows(text: str, delimiter: str, source: object) -> Iterator[tuple[int, list[str]]]:
    """The rows of a CSV text, numbered as a spreadsheet shows them."""
    padding = re.compile(f'(?<=[^"{delimiter}]") +(?={delimiter}|$)', re.MULTILINE)
    stream = io.StringIO(padding.sub("", text))
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            cells = _trimmed(row)
            if cells and not cells[0].startswith("```"):  # pasted from Markdown
                yield number, cells
    except csv.Error as error:
        raise InputError(
            f"{source}, row {number + 1}: a quotation mark is amiss ({error})"
        ) from None


@lru_cache(2**16)
def loose_key(name: str) -> str:
    """Like `key`, but without Greek accents, Turkish dots on i, or a full stop at the end."""
    decomposed = unicodedata.normalize("NFD", key(name).rstrip(".")).replace("\u0131", "i")
    return re.sub("(?<=i)\u0307|(?<=[\u03b1-\u03c9])[\u0300-\u036f]+", "", decomposed)


@lru_cache(2**16)
def key(name: str) -> str:
    """A name's form for comparison, with case, spacing and the spelling of a time normalised."""
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().translate(_ALIKE).split())
    clock = _CLOCK.fullmatch(folded)
    if clock:
        hour = int(clock[1])
        if clock[3]:
            hour = hour % 12 + (12 if clock[3] == "p" else 0)
        return f"{hour}:{clock[2]}"
    return folded


def never_a_formula(name: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    return f"'{name}" if _FORMULA.match(name) else name


def from_text(cell: str) -> str:
    """The reverse of `never_a_formula`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_text(rows: list[list[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [never_a_formula(str(c)) for c in row] for row in rows
    )
    return text.getvalue()


def _trimmed(row: list[str]) -> list[str]:
    cells = list(map(cleaned, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


@lru_cache(2**16)
def cleaned(cell: str) -> str:
    cell = from_text(unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip())
    cell = _SPACES.sub(" ", cell)
    whole = _WHOLE.fullmatch(cell)
    return whole[1] if whole else cell
