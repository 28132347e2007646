"""The results in the terminal."""

from collections.abc import Iterator
from textwrap import fill

from rich import box
from rich.console import Console
from rich.table import Table as TerminalTable
from rich.text import Text

from etp_exp.report.items import Entry, Table
from etp_exp.report.results import Results
from etp_exp.report.settings import check_settings
from etp_exp.report.tables import MAKERS
from etp_exp.report.tables.entries import legend
from etp_exp.report.verdict import Summary

_PADDING = 3


def print_results(results: Results, console: Console) -> None:
    """Print best (mean) for each instance and algorithm."""
    request = check_settings(results.settings).standard("results", statistics=())
    for table in MAKERS["results"](results, request):
        console.print(Text(f"\n{table.caption}"))
        for columns in _blocks(table, console.width):
            console.print(_terminal_table(table, columns))
        notes = legend(table.rows)
        if notes:
            console.print(Text(" ".join(notes), style="dim"))


def print_findings(summary: Summary, console: Console) -> None:
    console.print()
    for finding in summary.findings:
        console.print(Text(finding.headline, style="bold"))
        for line in finding.details:
            console.print(
                Text(fill(line, console.width, initial_indent="  ", subsequent_indent="    "))
            )
    for caveat in summary.caveats:
        console.print(Text(caveat, style="yellow"))


def _blocks(table: Table, width: int) -> Iterator[list[int]]:
    """As many columns at a time as fit, so that no figure is cut short."""
    rows = [*table.rows, *table.footer]
    widths = [
        max(len(column.title), *(len(_text(row[at])) for row in rows)) + _PADDING
        for at, column in enumerate(table.columns)
    ]
    block = [0]
    for at in range(1, len(widths)):
        if len(block) > 1 and sum(widths[each] for each in [*block, at]) > width:
            yield block
            block = [0]
        block.append(at)
    yield block


def _terminal_table(table: Table, columns: list[int]) -> TerminalTable:
    shown = TerminalTable(box=box.HORIZONTALS, show_edge=False)
    for at in columns:
        shown.add_column(
            Text(table.columns[at].title), justify="right" if at else "left", overflow="fold"
        )
    for rows in (table.rows, table.footer):
        shown.add_section()
        for row in rows:
            shown.add_row(*(_text(row[at]) for at in columns))
    return shown


def _text(entry: Entry) -> Text:
    pieces = ((text, "bold" if bold else "") for text, bold in entry.pieces)
    return Text.assemble(*pieces, f" {entry.marks}".rstrip())
