"""An institution's own data, by name: a folder of CSV files, or a workbook with the same sheets."""

import json
from collections.abc import Iterator
from pathlib import Path

from etp_exp.formats.college.columns import ADDED, SHEETS
from etp_exp.formats.college.reader import read
from etp_exp.formats.college.sheets import read_sheets
from etp_exp.formats.college.terms.settings import read_settings
from etp_exp.formats.college.timetable import format_timetable, parse_timetable
from etp_exp.formats.college.titles import sheet_files

__all__ = ["content", "files", "format_timetable", "is_synthetic", "parse_timetable", "read"]

SOLUTION_SUFFIX = ".csv"


def files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    return [path / name for name in sheet_files(path).by_sheet.values()]


def content(path: Path) -> Iterator[bytes]:
    for name, rows in read_sheets(path).items():
        columns, added = SHEETS[name].names, ADDED.get(name, ())
        if not any(row[column] for row in rows for column in added):
            columns = tuple(column for column in columns if column not in added)
        if columns:
            yield json.dumps([[row[column] for column in columns] for row in rows]).encode()


def is_synthetic(path: Path) -> bool:
    return read_settings(read_sheets(path, ["settings"])["settings"])[1]
