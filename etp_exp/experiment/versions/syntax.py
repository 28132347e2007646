"""A module's top-level statements: the names that each defines and uses, and its hash.

Comments, docstrings and layout do not count. In doubt, a statement counts as used.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import lru_cache
from importlib.util import resolve_name
from typing import Any, NamedTuple

Name = tuple[str, ...]
"""A module, and a path of attributes in it. No path means all of it, and "" only its import."""

# Any other decorator may register what it decorates, which is then used without being named.
_PLAIN_DECORATORS = {
    *("dataclass", "cache", "lru_cache", "contextmanager"),
    *("kernel", "inline", "generic", "intrinsic", "njit", "jit"),
}
_LOOKS_UP_BY_TEXT = {"globals", "eval", "exec", "__name__"}
_NEVER_RUN = ("TYPE_CHECKING", "typing.TYPE_CHECKING", "__name__ == '__main__'")


class Statement(NamedTuple):
    hash: str
    uses: frozenset[Name]
    alias: Name | None = None  # what an import binds its name to


class Module(NamedTuple):
    bound: dict[str, list[Statement]]  # by the name that they define
    always: list[Statement]  # those whose effect does not depend on a name
    is_package: bool

    def defines(self, home: str, name: str) -> bool:
        """Whether it binds the name to anything but its own submodule."""
        return any(statement.alias != (home, name) for statement in self.bound.get(name, []))


@lru_cache(maxsize=2048)
def parse_module(name: str, package: str, text: bytes) -> Module:
    module = Module({}, [], name == package)
    try:
        for node in ast.parse(text).body:
            _add(module, node, name, package)
    except (SyntaxError, ValueError, ImportError):  # the run that imports it will say so
        return Module({}, [Statement(_hash(name, text), frozenset())], name == package)
    return module


def _add(module: Module, node: ast.stmt, home: str, package: str) -> None:
    if _is_text(node) or (
        isinstance(node, ast.If) and not node.orelse and ast.unparse(node.test) in _NEVER_RUN
    ):
        return
    if isinstance(node, ast.Import | ast.ImportFrom):
        for bound, target, imported in _imports(node, package):
            uses = {target} if bound == "*" else {(imported, "")}
            module.always.append(Statement("", frozenset(uses)))
            statement = Statement(_hash(home, bound, target), frozenset(), target)
            module.bound.setdefault(bound, []).append(statement)
        return
    names = _defined(node)
    place = [len(module.bound.get(name, [])) for name in names]  # a later definition wins
    statement = Statement(_hash(home, place, _dump(node)), frozenset(_uses(node, home, package)))
    for name in names:
        module.bound.setdefault(name, []).append(statement)
    decorators = getattr(node, "decorator_list", [])
    called = {ast.unparse(getattr(each, "func", each)).rpartition(".")[2] for each in decorators}
    if not names or called - _PLAIN_DECORATORS:
        module.always.append(statement)


def _defined(node: ast.stmt) -> list[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    if not isinstance(node, ast.Assign | ast.AnnAssign):
        return []
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    parts = [part for target in targets for part in getattr(target, "elts", [target])]
    names = [part.id for part in parts if isinstance(part, ast.Name)]
    return names if len(names) == len(parts) else []


def _imports(node: ast.Import | ast.ImportFrom, package: str) -> Iterator[tuple[str, Name, str]]:
    """Each name that it binds, what that stands for, and the module that is imported for it."""
    for each in node.names:
        if isinstance(node, ast.Import):
            target = each.name if each.asname else each.name.partition(".")[0]
            yield each.asname or target, (target,), each.name
        else:
            base = resolve_name("." * node.level + (node.module or ""), package)
            path = () if each.name == "*" else (each.name,)
            yield each.asname or each.name, (base, *path), f"{base}.{each.name}"


def _uses(node: ast.AST, home: str, package: str) -> Iterator[Name]:
    path: list[str] = []
    while isinstance(node, ast.Attribute):
        path, node = [node.attr, *path], node.value
    if isinstance(node, ast.Name):
        yield (home,) if node.id in _LOOKS_UP_BY_TEXT else (home, node.id, *path)
    elif isinstance(node, ast.Import):
        yield from ((each.name,) for each in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (target for _, target, _ in _imports(node, package))
    else:
        for child in ast.iter_child_nodes(node):
            yield from _uses(child, home, package)


def _dump(node: Any) -> Any:
    """Unlike `ast.dump`, the same in every version of Python."""
    if isinstance(node, list):
        return [_dump(item) for item in node if not _is_text(item)]
    if not isinstance(node, ast.AST):
        return node
    fields = [
        (key, _dump(value)) for key, value in ast.iter_fields(node) if value not in (None, [])
    ]
    return type(node).__name__, fields


def _is_text(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _hash(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()
