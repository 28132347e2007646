"""Read and identify an instance of any type, from its path and the options that a record keeps.

The options are those of `etp_exp.read`. With a `type` among them, `options` holds the keywords of
that type's `read`. Without one, the instance is a `Problem`, unless its content says otherwise.
"""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from etp_exp import formats
from etp_exp.adapters.adapter import AnyProblem
from etp_exp.adapters.own_type import BrokenTypeError, ReadFrom, calling
from etp_exp.adapters.types import problem_type, recognised_type
from etp_exp.base import BaseProblem
from etp_exp.errors import InputError, located
from etp_exp.formats.text import require_exists
from etp_exp.paths import storable_name
from etp_exp.problem import Problem

Options = Mapping[str, Any]

_OF_EVERY_TYPE = ("type", "options", "goal")


def type_of(path: Path, options: Options) -> type[AnyProblem]:
    """The class of the problem that `read` would return."""
    name = options.get("type") or recognised_type(path)
    return problem_type(name) if name else Problem


def read(path: Path, options: Options) -> AnyProblem:
    """Raises InputError if the file is bad, or if an option does not apply to its type."""
    kind = type_of(path, options)
    if issubclass(kind, BaseProblem):
        return _read_own_type(kind, path, options)
    if options.get("options"):
        raise InputError(f"{path}: `options` are for the `read` of a type of your own; give `type`")
    return formats.read(path, **{k: v for k, v in options.items() if k not in ("type", "options")})


def instances_in(path: Path, options: Options) -> list[str] | None:
    """The names of the instances in an archive, or None if the file is simply one instance."""
    kind = type_of(path, options)
    if not issubclass(kind, BaseProblem):
        return None
    with calling(kind, "instances_in"):
        names = kind.instances_in(path)
    return None if names is None else list(map(str, names))


def files(path: Path, options: Options) -> list[Path]:
    """All the files that make up the instance."""
    return formats.instance_files(path) if type_of(path, options) is Problem else [path]


def content_hash(path: Path, options: Options) -> str:
    """A SHA-256 of the instance's content, whatever its name and its line ends."""
    if not (options.get("type") or recognised_type(path)):
        return formats.content_hash(path)
    require_exists(path)
    with located(path, OSError):
        content = path.read_bytes()
    if b"\0" not in content:  # in a binary file, every byte counts
        content = content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
    return hashlib.sha256(content).hexdigest()


def refuse_options_of_problem(name: str, options: Options) -> None:
    """Terms, weights, domains and the like do not apply to the type of this `name`."""
    name = name.rpartition(".")[2]
    given = [key for key, value in options.items() if value not in (None, (), [], {})]
    others = [key for key in given if key not in _OF_EVERY_TYPE]
    if others:
        verb = "does" if len(others) == 1 else "do"
        raise InputError(f"{' and '.join(others)} {verb} not apply to the type {name}")
    goal = options.get("goal")
    if goal not in (None, "cost", "feasibility"):
        raise InputError(f"the goal {goal} does not apply to the type {name}")


def _read_own_type(kind: type[BaseProblem], path: Path, options: Options) -> BaseProblem:
    refuse_options_of_problem(kind.__name__, options)
    require_exists(path)
    keywords = options.get("options") or {}
    try:
        with calling(kind, "read"):
            problem = kind.read(path, **keywords)
    except InputError as error:
        if str(path) in str(error):
            raise
        raise InputError(f"{path}: {error}") from error.__cause__
    if not isinstance(problem, kind):
        raise BrokenTypeError(
            f"{kind.__name__}.read must return a problem of its type, "
            f"not a {type(problem).__name__}"
        )
    name = storable_name(str(keywords.get("instance") or path.stem))
    ReadFrom(name, path.absolute(), options.get("goal") or "cost").attach_to(problem)
    return problem
