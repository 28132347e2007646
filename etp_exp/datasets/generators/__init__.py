"""Seeded synthetic instances, each built around a planted timetable.

Each format is a module here with a dataclass `Sizes`, and `write(path, sizes, random)`, which
writes the instance and returns the text of the planted timetable.
"""

from importlib import import_module
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from etp_exp.config.validation import Natural, coerce, parse
from etp_exp.errors import InputError, unknown
from etp_exp.formats.output import write_text

# The extensions that each format's path may have. The first is added if it has none of them.
SUFFIXES = {
    "tim": (".tim",),
    "carter": (".stu", ".crs"),
    "exam": (".exam",),
    "ctt": (".ectt", ".ctt"),
    "college": ("", ".xlsx"),
    "school": ("", ".xlsx"),
    "itc2019": (".xml",),
}
_ELSEWHERE = {"itc2019": "etp_exp.itc2019.generator"}  # a type of problem keeps its own generator


def generate(
    format: str, out_path: str | PathLike[str], seed: int = 1, **sizes: Any
) -> tuple[Path, Path]:
    """Write an instance and its planted timetable, and return their paths."""
    instance, solution = destinations(format, out_path)
    valid = checked_sizes(format, seed, **sizes)
    module = _module(format)
    write_text(solution, module.write(instance, valid, np.random.default_rng(int(seed))))
    return instance, solution


def destinations(format: str, out_path: str | PathLike[str]) -> tuple[Path, Path]:
    """Where `generate` puts the instance and the planted timetable."""
    _require_format(format)
    path = Path(out_path)
    if path.name in ("", ".."):
        raise InputError(f"{path}: give the new instance a name of its own")
    if path.suffix.lower() not in SUFFIXES[format]:
        path = path.with_name(path.name + SUFFIXES[format][0])
    if format in ("college", "school"):
        stem = path.stem if path.suffix.lower() == ".xlsx" else path.name
        return path, path.with_name(f"{stem}-planted.csv")
    return path, path.with_suffix(".sol" if format == "ctt" else ".sln")


def checked_sizes(format: str, seed: int = 1, **sizes: Any) -> Any:
    """The format's `Sizes`, with every key and value checked."""
    _require_format(format)
    coerce("seed", seed, Natural)
    return parse(_module(format).Sizes, sizes, noun=f"{format} size")


def _module(format: str) -> ModuleType:
    return import_module(_ELSEWHERE.get(format, f"{__name__}.{format}"))


def _require_format(format: str) -> None:
    if not isinstance(format, str) or format not in SUFFIXES:
        raise InputError(unknown("format", format, SUFFIXES))
