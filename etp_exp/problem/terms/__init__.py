"""The cost terms: a file for each built-in one, in a folder for its field, and the user's own."""

from dataclasses import MISSING, fields
from functools import cache
from importlib import import_module
from inspect import getdoc
from pathlib import Path
from typing import Any

from etp_exp.problem.shapes import Term


@cache
def built_in() -> dict[str, type[Term]]:
    """The class of each built-in term, by the name that the term and its file have."""
    found = {}
    for file in sorted(Path(__file__).parent.glob("*/[!_]*.py")):
        module = import_module(f"{__name__}.{file.parent.name}.{file.stem}")
        found[file.stem] = getattr(module, file.stem.title().replace("_", ""))
    return found


def needs_data(kind: type[Term]) -> bool:
    """Whether the term has figures of its own, which only an instance's file can give."""
    return any(field.default is MISSING for field in fields(kind))


def listing() -> list[dict[str, Any]]:
    """A JSON-ready row for each built-in term."""
    return [
        {
            "name": name,
            "field": kind.__module__.split(".")[-2].replace("_", "-"),
            "shape": kind.shape,
            "description": str(getdoc(kind)).splitlines()[0],
        }
        for name, kind in built_in().items()
    ]
