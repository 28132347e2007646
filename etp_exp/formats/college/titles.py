"""Which file of a folder, or which worksheet, holds each of a college's sheets."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats import headings
from etp_exp.formats.cells import first_rows
from etp_exp.formats.college.columns import SHEETS
from etp_exp.formats.headings import match_name, match_synonym
from etp_exp.formats.table import HEADER_WITHIN, Columns, column_names
from etp_exp.formats.text import quoted
from etp_exp.log import warn

_NEEDED = ("events", "periods")
_READABLE = (".csv", ".tsv", ".txt", ".xlsx")  # of two files of one name, the earlier is read
_OTHER_TABLES = (".xls", ".xlsm", ".ods", ".numbers")
_DOWNLOADED = re.compile(r"(?:.* - )?(.*?)(?: ?\([0-9]+\))?(?:\.csv)?")  # "Term - rooms (1).csv"
_TIMETABLE = Columns(("event", "day", "period"))
# A table with one of these headers holds constraints, whatever it is called.
_HEADERS: dict[str, list[tuple[str, ...]]] = {
    "limits": [("name", "rule")],
    "preferences": [("name", "days", "weight"), ("name", "periods", "weight")],
    "available or unavailable": [("name", "days"), ("name", "periods")],
    **{name: [SHEETS[name].required] for name in ("rooms", "enrolments", "relations", "settings")},
}

Rows = list[list[str]]


def is_college(folder: Path) -> bool:
    return any(
        file.suffix.lower() in _READABLE and sheet_of(file.stem) == "events"
        for file in folder.glob("*")
    )


def sheet_of(title: str) -> str | None:
    """The sheet that a title names, as it stands or as a download's name."""
    if headings.is_marked(title):
        return None
    core = match[1] if (match := _DOWNLOADED.fullmatch(title)) else title
    return match_name(title, SHEETS) or match_name(core, SHEETS) or match_synonym(core, SHEETS)


def sheet_files(folder: Path) -> dict[str, Path]:
    try:
        files = sorted(f for f in folder.iterdir() if not f.name.startswith((".", "~")))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    files = [file for file in files if not file.is_dir()]
    readable = {file.name: file.stem for file in files if file.suffix.lower() in _READABLE}

    def rank(name: str) -> tuple[int, int]:
        return _exactness(readable[name]), _READABLE.index(Path(name).suffix.lower())

    found = _assign(folder, readable, rank)
    for file in (file for file in files if file.name not in found.values()):
        suffix, sheet = file.suffix.lower(), sheet_of(file.stem)
        if sheet in found and Path(found[sheet]).stem.casefold() == file.stem.casefold():
            if suffix in _READABLE + _OTHER_TABLES:
                warn(f"{folder}: reading {found[sheet]}, and ignoring {file.name}")
        elif sheet and sheet not in found and suffix not in (".html", ".bak"):
            headings.refuse(folder, "file", file.name, f"save it as {sheet}.csv")
        elif suffix in _READABLE + _OTHER_TABLES:
            tops = first_rows(file, HEADER_WITHIN).values() if suffix in _READABLE else ()
            rows = [row for top in tops for row in top]
            _ignore(folder, "file", file.name, file.stem, rows, found, quietly=suffix == ".txt")
    _require_needed(folder, found, "{}.csv")
    return {sheet: folder / name for sheet, name in found.items()}


def worksheets(path: Path, titles: list[str]) -> dict[str, str]:
    found = _assign(path, {title: title for title in titles}, lambda title: (_exactness(title), 0))
    tops = cache(lambda: first_rows(path, HEADER_WITHIN))
    for title in titles:
        if title not in found.values() and not headings.is_marked(title):
            _ignore(path, "sheet", title, title, tops().get(title, []), found)
    _require_needed(path, found, "a sheet named {}")
    return found


def _exactness(title: str) -> int:
    return 0 if match_name(title, SHEETS) else 1


def _assign(
    path: Path, titles: Mapping[str, str], rank: Callable[[str], tuple[int, int]]
) -> dict[str, str]:
    """For each sheet that is there, the best ranked of the files or worksheets that name it."""
    found: dict[str, str] = {}
    for source in sorted(titles, key=rank):
        if sheet := sheet_of(titles[source]):
            first = found.setdefault(sheet, source)
            if first != source and rank(first) == rank(source):
                raise InputError(f"{path}: both {first} and {source} hold the {sheet}")
    return found


def _ignore(
    path: Path,
    kind: str,
    name: str,
    title: str,
    top: Rows,
    found: Mapping[str, str],
    quietly: bool = False,
) -> None:
    """Warn of a file or worksheet that is not ours, or refuse it if it may hold a constraint."""
    if headings.is_marked(title):
        return
    is_result = "timetable" in title.casefold()  # "Room timetable" is no slip for "rooms"
    if not _has_header(top, _TIMETABLE.required):
        absent = [sheet for sheet in SHEETS if sheet not in found and not is_result]
        reason = headings.objection(title, SHEETS, absent)
        if reason and reason != headings.ALTERNATE_WEEKS:  # a sheet "Week" is a view, too
            headings.refuse(path, kind, name, reason)
        for sheet, headers in _HEADERS.items():
            if any(_has_header(top, header) for header in headers):
                headings.refuse(path, kind, name, f"it has the columns of {sheet}, so put it there")
    if not (quietly or is_result):
        warn(f"{path}: ignoring the {kind} {quoted(name)}; start its name with # to say so")


def _has_header(top: Rows, names: tuple[str, ...]) -> bool:
    return any(set(names) <= set(column_names(row, Columns(names))) for row in top)


def _require_needed(path: Path, found: Mapping[str, str], form: str) -> None:
    for sheet in _NEEDED:
        if sheet not in found:
            raise InputError(f"{path}: not a college, for it lacks {form.format(sheet)}")
