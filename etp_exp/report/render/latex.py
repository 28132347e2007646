"""LaTeX floats that fit any page. They need the packages booktabs and graphicx."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil

from etp_exp.report.items import Column, Entry, Table, spans
from etp_exp.report.render.latex_text import escape

_MOST_ROWS = 64
_MOST_CHARACTERS = 160  # in a line; a wider table would shrink until it is hard to read
_COLUMN_GAP = 2
_SHORT_NOTE = 80  # characters; it is centred under its table, as a short caption is above
_SHRINK_TO_FIT = (
    r"\resizebox*{!}{\ifdim\totalheight>0.78\textheight 0.78\textheight\else\totalheight\fi}{%",
    r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
)


def table_latex(table: Table, name: str) -> str:
    """One float; or several with one number, if the table is too long or too wide for one."""
    table = table.printed()
    parts = [(rows, columns) for columns in _column_blocks(table) for rows in _row_blocks(table)]
    lines = ["% Needs \\usepackage{booktabs,graphicx}."]
    for at, (rows, columns) in enumerate(parts):
        caption = rf"\caption{{{escape(table.caption)}}}\label{{tab:{name}}}"
        continued = r"\addtocounter{table}{-1}\caption[]{Continued.}"
        footer = table.footer if rows[-1] is table.rows[-1] else []
        lines += [r"\begin{table}", r"\centering", continued if at else caption]
        lines += [r"\smallskip\small\setlength{\tabcolsep}{4.5pt}", *_SHRINK_TO_FIT]
        lines += [*_tabular(table, columns, rows, footer), r"\end{tabular}}}"]
        if table.notes and at == len(parts) - 1:
            notes = "\n".join(map(escape, table.notes))
            style = r"\footnotesize\centering" if len(notes) <= _SHORT_NOTE else r"\footnotesize"
            lines.append(rf"\par\smallskip\parbox{{\linewidth}}{{{style} {notes}}}")
        lines.append(r"\end{table}")
    return "\n".join(lines) + "\n"


def _row_blocks(table: Table) -> list[Sequence[Sequence[Entry]]]:
    size = ceil(len(table.rows) / ceil(len(table.rows) / _MOST_ROWS))
    return [table.rows[start : start + size] for start in range(0, len(table.rows), size)]


def _column_blocks(table: Table) -> list[list[int]]:
    """Blocks of about equal width, each led by the first column. A group that fits stays whole."""
    widths = [_width(table, at) for at in range(len(table.columns))]
    room = max(_MOST_CHARACTERS - widths[0], 1)
    share = sum(widths[1:]) / ceil(sum(widths[1:]) / room)
    blocks, used = [[0]], 0
    for _, members in groupby(range(1, len(widths)), lambda at: table.columns[at].group or at):
        group = list(members)
        whole = sum(widths[at] for at in group) <= room / 2
        for unit in [group] if whole else [[at] for at in group]:
            width = sum(widths[at] for at in unit)
            if used and (used + width > room or used >= share):
                blocks.append([0])
                used = 0
            blocks[-1] += unit
            used += width
    return blocks


def _width(table: Table, at: int) -> int:
    column = table.columns[at]
    cells = (len(row[at].text) + len(row[at].marks) for row in [*table.rows, *table.footer])
    return max(len(column.title), len(column.subtitle) * 3 // 4, *cells) + _COLUMN_GAP


def _tabular(
    table: Table,
    chosen: list[int],
    rows: Sequence[Sequence[Entry]],
    footer: Sequence[Sequence[Entry]],
) -> Iterator[str]:
    columns = [table.columns[at] for at in chosen]
    yield rf"\begin{{tabular}}{{{''.join('l' if each.left else 'r' for each in columns)}}}"
    yield r"\toprule"
    yield from _head(columns)
    for block in filter(None, (rows, footer)):
        yield r"\midrule"
        yield from (_line([_entry(row[at]) for at in chosen]) for row in block)
    yield r"\bottomrule"


def _head(columns: list[Column]) -> Iterator[str]:
    groups = [(group[0].group, len(group)) for group in spans(columns)]
    if groups:
        yield _line([rf"\multicolumn{{{n}}}{{c}}{{{escape(group)}}}" for group, n in groups])
        end = 0
        for group, width in groups:
            end += width
            if group:
                yield rf"\cmidrule(lr){{{end - width + 1}-{end}}}"
    yield _line([escape(column.title) for column in columns])
    if any(column.subtitle for column in columns):
        yield _line([rf"{{\scriptsize {escape(column.subtitle)}}}" for column in columns])


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _entry(entry: Entry) -> str:
    text = "".join(
        rf"\textbf{{{escape(piece)}}}" if bold else escape(piece) for piece, bold in entry.pieces
    )
    marks = rf"\textsuperscript{{{escape(entry.marks)}}}" if entry.marks else ""
    return text + (rf"\rlap{{{marks}}}" if entry.marks == "*" else marks)
