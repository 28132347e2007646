"""Read instances, and read and write timetables.

Each format is a module with `read`, `content`, `format_timetable`, `parse_timetable` and
`SOLUTION_SUFFIX`. It may have `files` and `is_synthetic`. The functions here choose the module.
"""

import hashlib
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import get_args

from etp_exp.errors import InputError, unknown
from etp_exp.formats.given_terms import with_named_terms
from etp_exp.formats.output import write_text
from etp_exp.formats.text import normalised, read_text, require_exists
from etp_exp.paths import storable_name
from etp_exp.problem import Goal, Problem, Timetable, with_weights

SUFFIXES = {
    ".tim": "tim",
    ".stu": "carter",
    ".crs": "carter",
    ".exm": "carter",
    ".in": "carter",
    ".exam": "exam",
    ".ctt": "ctt",
    ".ectt": "ctt",
    ".xlsx": "college",
}

AnyPath = str | PathLike[str]


def read(
    path: AnyPath,
    *,
    periods: int | None = None,
    goal: Goal = "cost",
    formulation: str | None = None,
    terms: Iterable[str] = (),
    weights: Mapping[str, int] | None = None,
    seats: int | None = None,
    domains: Iterable[Sequence[int | str]] = (),
) -> Problem:
    """Read an instance's file into the stemmed form. `etp_exp.read` describes the options."""
    if goal not in get_args(Goal):
        raise InputError(unknown("goal", goal, get_args(Goal)))
    name, options = format_of(path), dict[str, object]()
    if name == "carter":
        options |= {"periods": periods, "goal": goal, "seats": seats}
    elif seats is not None:
        raise InputError(f"{path}: has its own rooms; only Carter's format takes a number of seats")
    elif periods is not None or goal == "periods":
        raise InputError(f"{path}: fixes its own periods; only Carter's format leaves them open")
    if formulation is not None:
        if name != "ctt":
            raise InputError(f"{path}: only .ctt and .ectt files have a formulation to choose")
        options["formulation"] = formulation
    module, started = _module(name), time.perf_counter()
    problem = module.read(Path(path), **options)
    seconds = time.perf_counter() - started
    name, source = storable_name(problem.name), Path(path).absolute()
    problem = replace(problem, name=name, goal=goal, stemming_seconds=seconds, source=source)
    return with_weights(with_named_terms(problem.with_domains(domains), terms), weights or {})


def format_of(path: AnyPath) -> str:
    """The name of an instance's format, by its extension. A folder is a college."""
    path = Path(path)
    require_exists(path)
    if path.is_dir():
        return "college"
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            f"{path}: not an instance; expected a file ending in {', '.join(SUFFIXES)}, "
            "or a folder of CSV files"
        )
    return SUFFIXES[path.suffix.lower()]


def instance_files(path: AnyPath) -> list[Path]:
    """All the files that make up an instance."""
    module = _module(format_of(path))
    return module.files(Path(path)) if hasattr(module, "files") else [Path(path)]


def content_hash(path: AnyPath) -> str:
    """A SHA-256 of an instance's content, whatever its name, spacing, line ends and encoding."""
    name = format_of(path)
    digest = hashlib.sha256(name.encode())
    for part in _module(name).content(Path(path)):
        digest.update(len(part).to_bytes(8))
        digest.update(part)
    return digest.hexdigest()


def is_synthetic(path: AnyPath) -> bool:
    """Whether an instance is marked as generated. Not every format has a place for that."""
    module = _module(format_of(path))
    return hasattr(module, "is_synthetic") and module.is_synthetic(Path(path))


def solution_suffix(problem: Problem) -> str:
    return _module(problem.format).SOLUTION_SUFFIX


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    """A timetable as text, in the official format of the problem's dataset."""
    return _module(problem.format).format_timetable(problem, timetable)


def parse_timetable(problem: Problem, text: str, source: object = "the timetable") -> Timetable:
    """The reverse of `format_timetable`. Messages say that the text came from `source`."""
    return _module(problem.format).parse_timetable(problem, normalised(text), source)


def read_timetable(problem: Problem, path: AnyPath, *, outdated: bool = False) -> Timetable:
    """Read a solution file or a college's workbook, as `etp_exp.read_timetable` describes."""
    if Path(path).suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        return _module("workbook.timetable").read(problem, Path(path), outdated)
    if outdated and problem.format == "college":
        return _module("college").parse_timetable(problem, read_text(Path(path)), path, outdated)
    return parse_timetable(problem, read_text(Path(path)), path)


def write_timetable(problem: Problem, timetable: Timetable, path: AnyPath) -> None:
    """Write a solution file, or for a name that ends in .xlsx a college's workbook."""
    if Path(path).suffix.lower() == ".xlsx":
        _module("workbook.timetable").write(problem, timetable, Path(path))
    else:
        write_text(Path(path), format_timetable(problem, timetable))


def _module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")
