"""Markdown, with pipe tables."""

import re
from collections.abc import Iterable

from etp_exp.report.items import Column, Entry, Table

_ESCAPES = str.maketrans({char: f"\\{char}" for char in "\\`*_[]<>|&#~$"})


def escape(text: str) -> str:
    return re.sub(r"\s+", " ", text).translate(_ESCAPES)


def table_markdown(table: Table) -> str:
    table = table.printed()
    lines = [
        _line(map(_heading, table.columns)),
        _line(":--" if column.left else "--:" for column in table.columns),
        *(_line(map(_entry, row)) for row in [*table.rows, *table.footer]),
    ]
    return "\n\n".join([escape(table.caption), "\n".join(lines), *map(escape, table.notes)]) + "\n"


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _heading(column: Column) -> str:
    title = ": ".join(filter(None, [column.group, column.title]))
    return escape(f"{title} ({column.subtitle})" if column.subtitle else title)


def _entry(entry: Entry) -> str:
    text = "".join(
        f"**{escape(piece)}**" if bold else escape(piece) for piece, bold in entry.pieces
    )
    return f"{text}<sup>{escape(entry.marks)}</sup>" if entry.marks else text
