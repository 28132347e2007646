"""Source files: follow their imports, hash them, and install a user's own on a worker."""

import ast
import hashlib
import importlib
import sys
import sysconfig
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.paths import PACKAGE


class Source(NamedTuple):
    root: str  # the entry of sys.path under which the driver found it
    text: bytes


Sources = dict[str, Source]  # by the path from the root


def hash_texts(texts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(texts).replace(b"\r\n", b"\n")).hexdigest()[:16]


def hash_of_meaning(sources: Sources) -> str:
    """A hash to which comments, docstrings, layout and the version of Python make no difference."""
    return hash_texts(_meaning(path, text) for path, (_, text) in sorted(sources.items()))


def install(sources: Sources, scratch: Path) -> None:
    """Make them importable: in place if this node has the same files, or else from a copy."""
    if all(_read(Path(root, path)) == text for path, (root, text) in sources.items()):
        sys.path += sorted({source.root for source in sources.values()} - set(sys.path))
    else:
        for path, source in sources.items():
            (scratch / path).parent.mkdir(parents=True, exist_ok=True)
            (scratch / path).write_bytes(source.text)
        if str(scratch) not in sys.path:
            sys.path.insert(0, str(scratch))
    importlib.invalidate_caches()


def follow_imports(names: Iterable[str], roots_for: Callable[[str], Iterable[Path]]) -> Sources:
    """The files of these modules and of all that they import, within functions too.

    `roots_for` gives the folders in which to look for a module, and none if it is to be left out.
    """
    found: Sources = {}
    waiting, seen = list(names), {""}
    while waiting:
        module = waiting.pop()
        if module in seen:
            continue
        seen.add(module)
        waiting.append(module.rpartition(".")[0])
        place = _locate(module, roots_for(module))
        if place:
            root, path = place
            found[path] = Source(str(root), (root / path).read_bytes())
            waiting += imported_names(path, found[path].text)
    return found


@cache
def of_module(name: str, installed: bool) -> Sources:
    """The user's files that a module needs. Libraries are left out, and so is this package.

    Its own package counts as the user's even among the libraries, if it may be `installed`.
    """

    def roots_for(module: str) -> list[Path]:
        package = module.partition(".")[0]
        place = None if package == PACKAGE.name else _locate(module, _search_path(module))
        is_own = installed and package == name.partition(".")[0]
        return [place[0]] if place and (is_own or not _holds_libraries(place[0])) else []

    return follow_imports([name], roots_for)


@lru_cache(maxsize=2048)
def imported_names(path: str, text: bytes) -> tuple[str, ...]:
    """What a file imports, as "module" or "module.name"."""
    names: list[str] = []
    try:
        for node in _statements(ast.parse(text)):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                package = ".".join(Path(path).parent.parts)
                base = resolve_name("." * node.level + (node.module or ""), package)
                names += [f"{base}.{alias.name}" for alias in node.names]
    except (SyntaxError, ImportError):  # the run that imports this module will say so
        pass
    return tuple(names)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, but many times as fast, since it enters no expression."""
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for statement in getattr(node, block, ()):
            yield statement
            yield from _statements(statement)


def _search_path(module: str) -> list[Path]:
    roots = [Path(entry).resolve() for entry in sys.path]
    file = getattr(sys.modules.get(module), "__file__", None)
    if file:  # an editable install need not be on sys.path
        depth = module.count(".")
        if Path(file).stem == "__init__":
            depth += 1
        roots[:0] = Path(file).absolute().parents[depth : depth + 1]
    return roots


def _locate(module: str, roots: Iterable[Path]) -> tuple[Path, str] | None:
    stem = module.replace(".", "/")
    places = ((root, path) for root in roots for path in (f"{stem}/__init__.py", f"{stem}.py"))
    return next(((root, path) for root, path in places if (root / path).is_file()), None)


def _holds_libraries(root: Path) -> bool:
    standard = Path(sysconfig.get_path("stdlib")).resolve()
    installed = {"site-packages", "dist-packages"} & set(root.parts)
    return bool(installed) or root.resolve().is_relative_to(standard)


@lru_cache(maxsize=2048)
def _meaning(path: str, text: bytes) -> bytes:
    try:
        return ascii([path, _without_layout(ast.parse(text))]).encode()
    except (SyntaxError, RecursionError):
        return text


def _without_layout(node: Any) -> Any:
    """Unlike `ast.dump`, the same in every version of Python."""
    if isinstance(node, list):
        return [_without_layout(item) for item in node if not _is_docstring(item)]
    if not isinstance(node, ast.AST):
        return node
    fields = ((key, value) for key, value in ast.iter_fields(node) if value not in (None, []))
    return type(node).__name__, [(key, _without_layout(value)) for key, value in fields]


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _read(file: Path) -> bytes | None:
    try:
        return file.read_bytes()
    except OSError:
        return None
