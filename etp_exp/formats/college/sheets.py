"""The sheets of a college: CSV files in a folder, or the sheets of one workbook."""

from collections.abc import Iterable
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats.cells import workbook_rows
from etp_exp.formats.table import Columns, Row, csv_table, ignore_unknown, match_name, table
from etp_exp.formats.text import read_text

SHEETS = {
    "periods": Columns(("day", "period")),
    "events": Columns(("event",), ("length", "lecturers", "classes", "features")),
    "rooms": Columns(("room", "capacity"), ("features",)),
    "lecturers": Columns(("lecturer",)),
    "classes": Columns(("class",), ("size",)),
    "students": Columns(("student",), ("class",)),
    "enrolments": Columns(("student", "events")),
    "available": Columns(("name",), ("kind", "days", "periods")),
    "unavailable": Columns(("name",), ("kind", "days", "periods")),
    "relations": Columns(("first", "relation", "second")),
    "settings": Columns(("setting", "value")),
}
_NEEDED = ("events", "periods")

Sheets = dict[str, list[Row]]


def read_sheets(path: Path, only: Iterable[str] = SHEETS) -> Sheets:
    """The rows of each sheet. A sheet that is not there has none."""
    sheets: Sheets = {name: [] for name in only}
    if path.is_dir():
        for name, file in csv_files(path).items():
            if name in sheets:
                sheets[name] = csv_table(read_text(file), file, SHEETS[name])
    else:
        cells = workbook_rows(path, lambda title: _sheet(title) in sheets)
        for name, title in _match_titles(path, "sheet", {title: title for title in cells}).items():
            if name in sheets:
                sheets[name] = table(cells[title], f"{path}, sheet {title}", SHEETS[name])
    return sheets


def csv_files(folder: Path) -> dict[str, Path]:
    try:
        files = sorted(file for file in folder.iterdir() if file.suffix.lower() == ".csv")
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    titles = {file.name: file.stem for file in files if not file.name.startswith((".", "~"))}
    return {name: folder / file for name, file in _match_titles(folder, "file", titles).items()}


def _match_titles(path: Path, kind: str, titles: dict[str, str]) -> dict[str, str]:
    """The file or worksheet that holds each of the college's sheets."""
    found: dict[str, str] = {}
    for source, title in titles.items():
        if (name := _sheet(title)) and found.setdefault(name, source) != source:
            raise InputError(f"{path}: both {found[name]} and {source} hold the {name}")
    for source, title in titles.items():
        if source not in found.values() and "timetable" not in title.casefold():
            ignore_unknown(path, kind, title, [name for name in SHEETS if name not in found])
    for name in _NEEDED:
        if name not in found:
            lacking = f"{name}.csv" if kind == "file" else f"a sheet named {name}"
            raise InputError(f"{path}: not a college, for it lacks {lacking}")
    return found


def _sheet(title: str) -> str | None:
    return match_name(title.casefold().replace("enroll", "enrol"), SHEETS)
