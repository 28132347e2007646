"""CSV, with a column for each figure."""

import csv
import io
from collections.abc import Iterable, Sequence

from etp_exp.report.items import Column, Entry, Table

_FORMULA_STARTS = ("=", "+", "-", "@")


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    stream = io.StringIO()
    csv.writer(stream).writerows([_inert(value) for value in row] for row in rows)
    return stream.getvalue()


def table_csv(table: Table) -> str:
    """The table's rows without its footer, so that a column can be summed or plotted as it is."""
    data = [[_data(entry) for entry in row] for row in table.rows]
    fields = [
        (at, key)
        for at in range(len(table.columns))
        for key in dict.fromkeys(key for row in data for key in row[at]) or [""]
    ]
    header = [_heading(table.columns[at], key) for at, key in fields]
    return csv_text([header, *([row[at].get(key) for at, key in fields] for row in data)])


def _data(entry: Entry) -> dict[str, object]:
    return {"": entry.text} if entry.data is None else dict(entry.data)


def _heading(column: Column, key: str) -> str:
    subtitle = column.subtitle and f"({column.subtitle})"
    return " ".join(filter(None, [column.group, column.title, subtitle, key]))


def _inert(value: object) -> object:
    """A spreadsheet reads what follows an apostrophe as text, never as a formula."""
    risky = isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS)
    return f"'{value}" if risky else value
