"""Notice edits that cannot count, by checksums of a timetable's workbook as it was written.

They do not depend on the college's data, which may have changed since.
"""

import json
import zlib
from collections.abc import Iterable, Mapping
from itertools import zip_longest
from pathlib import Path

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from etp_exp.errors import InputError
from etp_exp.formats.cells import Cells, cleaned, key
from etp_exp.formats.table import Row
from etp_exp.formats.text import quoted
from etp_exp.formats.workbook.book import LONGEST_TEXT, Book
from etp_exp.log import warn

CHECKSUMS = "#as written"  # a hidden sheet, with JSON: that of the list, and those of the views
_PLACE = ("event", "day", "period", "room")

_View = dict[int, list[int]]  # by row: the checksum of each cell, which is 0 for an empty one


def keep_checksums(book: Book, places: Worksheet, views: list[Worksheet]) -> None:
    of_list = _of_places(_texts(row[: len(_PLACE)]) for row in list(places.values)[1:])
    of_views = {
        view.title: {
            number: list(map(_checksum, _texts(row))) for number, row in enumerate(view.values, 1)
        }
        for view in views
    }
    # A cell would lose a space at either end.
    text = json.dumps([of_list, of_views], separators=(",", ":")).replace(" ", r"\u0020")
    sheet = book.sheet(CHECKSUMS, hidden=True)
    for row, start in enumerate(range(0, len(text), LONGEST_TEXT), 1):
        book.put(sheet, row, 1, text[start : start + LONGEST_TEXT])


def view_titles(sheets: Mapping[str, Cells]) -> list[str]:
    """The sheets that we wrote as views of the week."""
    return list(_as_written(sheets.get(CHECKSUMS, []))[1])


def notice_edits(path: Path, sheets: Mapping[str, Cells], title: str, rows: list[Row]) -> None:
    """Refuse an edited view, and warn of one that is out of date.

    `rows` are those of the list, which is the sheet `title`.
    """
    of_list, views = _as_written(sheets.get(CHECKSUMS, []))
    for other, cells in sheets.items():
        if other in views:
            _require_unedited(f"{path}, sheet {other}", cells, views[other], title)
    if views.keys() & sheets and of_list != _of_places([r[c] for c in _PLACE] for r in rows):
        warn(
            f"{path}: the week grids do not show the edits to the sheet {title}; "
            "`etp-exp check` with --out draws them again",
            once=False,
        )


def _as_written(cells: Cells) -> tuple[int, dict[str, _View]]:
    """No views, if the checksums are missing or damaged."""
    try:
        of_list, views = json.loads("".join(row[0] for _, row in cells))
        return of_list, {t: {int(n): list(s) for n, s in v.items()} for t, v in views.items()}
    except (ValueError, TypeError, AttributeError):
        return 0, {}


def _require_unedited(place: str, cells: Cells, written: _View, title: str) -> None:
    now = dict(cells)
    for number in sorted(now.keys() | written.keys()):
        pairs = zip_longest(now.get(number, ()), written.get(number, ()), fillvalue="")
        for column, (text, checksum) in enumerate(pairs, 1):
            if _checksum(text) != (checksum or 0):
                edit = f"was changed to {quoted(text)}" if text else "was emptied"
                raise InputError(
                    f"{place}, cell {get_column_letter(column)}{number}: {edit}, but this sheet is "
                    f"only a view. Make the change in the sheet {title}. Then undo it here, or "
                    "start this sheet's name with # to have it ignored"
                )


def _texts(values: Iterable[object]) -> list[str]:
    """Cells as they will be read."""
    return [cleaned(str(value or "")) for value in values]


def _checksum(text: str) -> int:
    return zlib.crc32(key(text).encode())


def _of_places(rows: Iterable[list[str]]) -> int:
    """The same in any order of the rows."""
    return _checksum(str(sorted(_checksum(" | ".join(row)) for row in rows)))
