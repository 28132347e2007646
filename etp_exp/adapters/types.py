"""Find a type of problem by its name, or by the content of an instance's file."""

import inspect
from pathlib import Path

from etp_exp.base import BaseProblem
from etp_exp.errors import InputError
from etp_exp.importing import named_class

BUILT_IN = {"xhstt": "etp_exp.xhstt.HighSchool", "itc2019": "etp_exp.itc2019.University"}
_BY_ROOT_ELEMENT = {"HighSchoolTimetableArchive": "xhstt", "problem": "itc2019"}

TypeName = str | type[BaseProblem]
"""A built-in type's short name, "module.Class", or the class itself."""


class NotAnInstanceError(InputError):
    """The file is sound XML, but of no format that we know."""


def problem_type(given: TypeName) -> type[BaseProblem]:
    """The class, imported if need be, and with all the methods that it must have."""
    kind = named_class("type", BUILT_IN.get(given, given)) if isinstance(given, str) else given
    if not (isinstance(kind, type) and issubclass(kind, BaseProblem)):
        raise InputError(f"type {given} is not a subclass of etp_exp.kit.BaseProblem")
    if inspect.isabstract(kind):
        missing = ", ".join(sorted(kind.__abstractmethods__))
        raise InputError(f"type {kind.__name__} lacks these methods: {missing}")
    return kind


def type_name(given: str) -> str:
    """The name that records keep: a built-in type has its short one, however it was given."""
    short_names = {long: short for short, long in BUILT_IN.items()}
    return short_names.get(given, given)


def recognised_type(path: Path) -> str | None:
    """The short name of a file's built-in type, or None if it would be read as a `Problem`.

    Raises NotAnInstanceError for other XML, such as a solution.
    """
    if path.suffix.lower() != ".xml" or not path.is_file():
        return None
    from etp_exp.formats.xml import root_tag

    tag = root_tag(path)
    if tag not in _BY_ROOT_ELEMENT:
        raise NotAnInstanceError(
            f"{path}: not an instance of XHSTT or ITC-2019: its outermost element is <{tag}>"
        )
    return _BY_ROOT_ELEMENT[tag]
