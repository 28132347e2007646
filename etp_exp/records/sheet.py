"""A CSV file with a heading for each column, as a spreadsheet or another program saves it."""

from collections import Counter
from collections.abc import Container, Iterator
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats.cells import csv_rows, from_text
from etp_exp.formats.text import read_text


def named_rows(file: Path, numbers: Container[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's number, and its cells by their headings, which are taken in lower case.

    A spreadsheet that separates cells by semicolons writes a comma for the decimal point. In the
    columns named in `numbers`, that becomes a point again.
    """
    text = read_text(file)
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    rows = csv_rows(text, delimiter, file)
    _, cells = next(rows, (0, []))
    headings = [_heading(cell) for cell in cells]
    if not headings:
        raise InputError(f"{file}: the file is empty")
    for heading, count in Counter(filter(None, headings)).items():
        if count > 1:
            raise InputError(f"{file}: {count} columns are headed {heading}")
    for number, cells in rows:
        if len(cells) > len(headings):
            raise InputError(f"{file}, row {number}: more cells than the first row has headings")
        row = dict.fromkeys(headings, "") | dict(zip(headings, map(from_text, cells), strict=False))
        row.pop("", None)  # as over the row numbers that pandas and R write
        if delimiter == ";":
            row |= {key: _with_point(cell) for key, cell in row.items() if key in numbers}
        yield number, row


def _heading(cell: str) -> str:
    """What follows a full stop is the name of a term or a parameter, and keeps its case."""
    kind, stop, name = cell.partition(".")
    return kind.lower() + stop + name


def _with_point(cell: str) -> str:
    return cell if cell.startswith("(") else cell.replace(",", ".")
