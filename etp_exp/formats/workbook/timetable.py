"""A college's timetable as a workbook: the list, which may be edited, and views of the week."""

from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats.cells import Cells
from etp_exp.formats.college.columns import TIMETABLE
from etp_exp.formats.college.timetable import read_rows, timetable_rows
from etp_exp.formats.college.titles import sheet_of
from etp_exp.formats.headings import is_marked, match_name
from etp_exp.formats.table import HEADER_WITHIN, column_names, table
from etp_exp.formats.text import quoted, require_exists
from etp_exp.formats.unread import UnreadError, gathering
from etp_exp.formats.workbook.book import LONGEST_TEXT, PLAIN, REMARK, Book, drop_down
from etp_exp.formats.workbook.edits import CHECKSUMS, keep_checksums, notice_edits, view_titles
from etp_exp.formats.workbook.grids import draw_weeks
from etp_exp.formats.xlsx import first_rows, workbook_rows
from etp_exp.problem import Problem, Timetable
from etp_exp.problem.wording import listed

_LIST = "timetable"


def write(problem: Problem, timetable: Timetable, path: Path) -> None:
    require_can_hold(path, problem)
    book, periods = Book(), problem.periods
    sheet = book.sheet(_LIST)
    book.table(sheet, timetable_rows(problem, timetable), [PLAIN] * 4 + [REMARK] * 3)
    sheet.auto_filter.ref = sheet.dimensions
    labels = list(dict.fromkeys(map(periods.label, range(len(periods)))))
    for column, words in enumerate((periods.day_names, labels, problem.rooms.names), 2):
        if words:
            drop_down(sheet, column, book.choices(words), only=True)
    keep_checksums(book, sheet, draw_weeks(book, problem, timetable))
    book.save(path)


def read(problem: Problem, path: Path, outdated: bool) -> Timetable:
    _require_college(path, problem)
    require_exists(path)
    sheets = workbook_rows(path, lambda title: title == CHECKSUMS or not is_marked(title))
    title = _list_among(sheets, path)
    ours = {title, *view_titles(sheets)}
    unread = [
        f"{path}: unknown sheet {other!r}; only {title!r} is read"
        for other, cells in sheets.items()
        if cells and not (other in ours or is_marked(other) or _is_of_college(other, sheets))
    ]
    source = f"{path}, sheet {title}"
    with gathering(unread):
        rows = table(sheets[title], source, TIMETABLE)
    if unread:
        raise UnreadError(unread)
    timetable = read_rows(problem, rows, source, outdated)
    notice_edits(path, sheets, title, rows)
    return timetable


def require_can_hold(path: Path, problem: Problem) -> None:
    """Refuse a problem that no workbook can show, and a file that holds a college's data."""
    _require_college(path, problem)
    for name in (*problem.events.names, *problem.rooms.names, *problem.periods.names):
        if len(name) > LONGEST_TEXT:
            raise InputError(f"{path}: no cell can hold the name {quoted(name)}; write a CSV file")
    if path.is_file() and "events" in map(sheet_of, first_rows(path, 1)):
        raise InputError(f"{path}: has a sheet of events, which would be lost; choose another name")


def _is_of_college(title: str, sheets: dict[str, Cells]) -> bool:
    """One workbook may hold both a college and its timetable."""
    return bool(sheet_of(title)) and "events" in map(sheet_of, sheets)


def _require_college(path: Path, problem: Problem) -> None:
    if problem.format != "college":
        raise InputError(
            f"{path}: only a college's timetable can be a workbook; "
            f"that of {problem.name} is a text file in its own format"
        )


def _list_among(sheets: dict[str, Cells], path: Path) -> str:
    """The title of the sheet that is called timetable, or else of the one that has its columns."""
    titles = [title for title in sheets if match_name(title, [_LIST])] or [
        title
        for title, cells in sheets.items()
        if any(
            set(TIMETABLE.required) <= set(column_names(row, TIMETABLE))
            for _, row in cells[:HEADER_WITHIN]
        )
    ]
    if not titles:
        raise InputError(f"{path}: no sheet has the columns {listed(TIMETABLE.required)}")
    if len(titles) > 1:
        raise InputError(f"{path}: the sheets {listed(titles)} each hold a timetable; keep one")
    return titles[0]
