"""CSV, with a column for each figure."""

import csv
import io
from collections.abc import Iterable, Sequence

from etp_exp.formats.cells import never_a_formula
from etp_exp.report.items import Table


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """No text in it is a formula to a spreadsheet."""
    stream = io.StringIO()
    csv.writer(stream).writerows(
        [never_a_formula(value) if isinstance(value, str) else value for value in row]
        for row in rows
    )
    return stream.getvalue()


def table_csv(table: Table) -> str:
    headings, rows = table.data()
    return csv_text([headings, *rows])
