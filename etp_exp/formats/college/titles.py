"""Which file of a folder, or which worksheet, holds each of a college's sheets."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from etp_exp.errors import InputError, suggestion
from etp_exp.formats.cells import DELIMITERS
from etp_exp.formats.college.columns import SHEETS, TIMETABLE
from etp_exp.formats.headings import is_marked, match_name, match_synonym
from etp_exp.formats.table import HEADER_WITHIN, column_names
from etp_exp.formats.text import read_text
from etp_exp.formats.xlsx import first_rows

_NEEDED = ("events", "periods")
_READABLE = (".csv", ".tsv", ".txt", ".xlsx")
_OTHER_TABLES = (".tab", ".xls", ".xlsm", ".xlsb", ".ods", ".fods", ".numbers", ".gsheet")
_CLUTTER = re.compile(r"[.~].*|.*(~|\.bak|\.html)|(readme|licen[cs]e)\b.*", re.IGNORECASE)
_DOWNLOADED = re.compile(r"(?:.* - )?(.*?)(?: ?\([0-9]+\))?(?:\.csv)?")  # "Term - rooms (1).csv"
_TOP_BYTES = 2**14
_RESULT = re.compile("timetable|solution|planted", re.IGNORECASE)


class Sources(NamedTuple):
    """A college's files or worksheets, by their names."""

    by_sheet: dict[str, str]
    unread: list[str]  # a fault for each of the others that may hold a rule


def is_college(folder: Path) -> bool:
    return any(
        file.suffix.lower() in _READABLE and sheet_of(file.stem) == "events"
        for file in folder.glob("*")
    )


def sheet_of(title: str) -> str | None:
    """The sheet that a title names, as it stands or as a download's name."""
    if is_marked(title):
        return None
    download = _DOWNLOADED.fullmatch(title)
    core = download[1] if download else title
    return match_name(title, SHEETS) or match_name(core, SHEETS) or match_synonym(core, SHEETS)


def sheet_files(folder: Path) -> Sources:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    files = [
        f for f in entries if not (f.is_dir() or is_marked(f.stem) or _CLUTTER.fullmatch(f.name))
    ]
    titles = {file.name: file.stem for file in files if file.suffix.lower() in _READABLE}
    found = _first_of_each(folder, titles, "{}.csv")
    unread = []
    for file in files:
        sheet, suffix = sheet_of(file.stem), file.suffix.lower()
        is_other_table = suffix in _READABLE + _OTHER_TABLES and file.name not in found.values()
        if sheet and sheet not in found:
            unread.append(f"{folder}: unknown file {file.name!r}; save it as {sheet}.csv")
        elif is_other_table and (sheet or not _holds_no_rule(file)):
            unread.append(_fault(folder, "file", file.name, file.stem, found))
    return Sources(found, unread)


def worksheets(path: Path, titles: Collection[str]) -> Sources:
    found = _first_of_each(path, {title: title for title in titles}, "a sheet named {}")
    others = [title for title in titles if title not in found.values() and not is_marked(title)]
    tops = first_rows(path, HEADER_WITHIN) if others else {}
    unread = [
        _fault(path, "sheet", title, title, found)
        for title in others
        if tops.get(title) != [] and not _is_timetable(title, tops.get(title, []))
    ]
    return Sources(found, unread)


def _first_of_each(path: Path, titles: Mapping[str, str], form: str) -> dict[str, str]:
    """For each sheet that is there, the name of a file or a worksheet whose title means it."""
    found: dict[str, str] = {}
    for name in sorted(titles, key=lambda name: not match_name(titles[name], SHEETS)):
        sheet = sheet_of(titles[name])
        if sheet:
            found.setdefault(sheet, name)
    for sheet in _NEEDED:
        if sheet not in found:
            others = [name for name in titles if name not in found.values()]
            near = get_close_matches(sheet, [titles[name] for name in others], n=1)
            hint = f"; is {near[0]!r} meant for it?" if near else ""
            raise InputError(f"{path}: not a college, for it lacks {form.format(sheet)}{hint}")
    return found


def _fault(path: Path, kind: str, name: str, title: str, found: Mapping[str, str]) -> str:
    sheet = sheet_of(title)
    if sheet:
        return f"{path}: both {found[sheet]!r} and {name!r} hold the {sheet}; keep one"
    absent = [sheet for sheet in SHEETS if sheet not in found]
    return f"{path}: unknown {kind} {name!r}{suggestion(title, absent)}"


def _holds_no_rule(file: Path) -> bool:
    """Whether a file is empty, or of a kind that we write: a timetable, or another college."""
    if file.suffix.lower() == ".xlsx":
        tops = first_rows(file, HEADER_WITHIN)
        is_whole_college = set(_NEEDED) <= set(map(sheet_of, tops))
        return is_whole_college or any(_is_timetable(file.stem, top) for top in tops.values())
    if file.suffix.lower() not in _READABLE:
        return False
    try:
        lines = read_text(file, _TOP_BYTES).split("\n")
    except InputError:
        return False
    rows = (re.split(f"[{DELIMITERS}]", line) for line in lines if line.strip())
    top = list(islice(rows, HEADER_WITHIN))
    return not top or _is_timetable(file.stem, top)


def _is_timetable(title: str, top: list[list[str]]) -> bool:
    """A bare list of events, days and periods may be meant to pin them, so its title decides."""
    needed = TIMETABLE.required if _RESULT.search(title) else TIMETABLE.names
    return any(set(needed) <= set(column_names(row, TIMETABLE)) for row in top)
