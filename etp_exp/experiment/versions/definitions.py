"""The functions, classes and constants that some names lead to, across modules."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from importlib import import_module

from etp_exp.experiment.versions.syntax import Module, Name, parse_module
from etp_exp.paths import PACKAGE

# The parts of the package that run experiments and report on them, and so change no result.
_AROUND_RUNS = {
    *("cli", "running", "tuning", "conformance", "experiment", "report", "records", "datasets"),
    *("config", "processes", "paths", "atomic", "errors", "locks"),
}


def reachable(names: Iterable[Name], users: Mapping[str, bytes]) -> set[str]:
    """A hash of each top-level statement that the names can use.

    Only the package and the files in `users`, by path, are followed: libraries are not.
    """
    found: set[str] = set()
    modules: dict[str, Module | None] = {}
    waiting, seen = list(names), set()
    while waiting:
        if (name := waiting.pop()) in seen:
            continue
        seen.add(name)
        home, statements = name[0], []
        if home not in modules:
            module = modules[home] = _read(home, users)
            statements += module.always if module else []
            waiting += [(home.rpartition(".")[0], "")] if "." in home else []
        if module := modules[home]:
            keys = name[1:2] or module.bound
            statements += [statement for key in keys for statement in module.bound.get(key, [])]
        for statement in statements:
            found.add(statement.hash)
            waiting += statement.uses
            waiting += [(*statement.alias, *name[2:])] if statement.alias else []
        waiting += _elsewhere(name, module) if module and module.is_package else []
    return found


def _elsewhere(name: Name, module: Module) -> Iterator[Name]:
    """A name that a package does not define may be a submodule, or be imported lazily."""
    home, *path = name
    if path and path[0] and not module.defines(home, path[0]):
        yield (f"{home}.{path[0]}", *path[1:])
        if "__getattr__" in module.bound:
            with suppress(AttributeError, ImportError):
                yield (getattr(import_module(home), path[0]).__module__, *path)


def _read(module: str, users: Mapping[str, bytes]) -> Module | None:
    top, *rest = module.split(".")
    is_ours = top == PACKAGE.name and not _AROUND_RUNS.intersection(rest[:1])
    stem = module.replace(".", "/")
    for path, package in (
        (f"{stem}/__init__.py", module),
        (f"{stem}.py", module.rpartition(".")[0]),
    ):
        if path in users:
            return parse_module(module, package, users[path])
        if is_ours and (PACKAGE.parent / path).is_file():
            return parse_module(module, package, (PACKAGE.parent / path).read_bytes())
    is_namespace = any(path.startswith(f"{stem}/") for path in users)
    return Module({}, [], True) if is_namespace else None
