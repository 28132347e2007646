"""CSV, with a column for each figure."""

import csv
import io
from collections.abc import Iterable, Sequence

from etp_exp.report.items import Table

_FORMULA_STARTS = ("=", "+", "-", "@")


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    stream = io.StringIO()
    csv.writer(stream).writerows([_inert(value) for value in row] for row in rows)
    return stream.getvalue()


def table_csv(table: Table) -> str:
    headings, rows = table.data()
    return csv_text([headings, *rows])


def _inert(value: object) -> object:
    """A spreadsheet reads what follows an apostrophe as text, never as a formula."""
    risky = isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS)
    return f"'{value}" if risky else value
