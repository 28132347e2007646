"""A user's own modules: find those that a stage needs, hash them, and install them on a worker."""

import ast
import hashlib
import importlib
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

from etp_exp.paths import PACKAGE


class Source(NamedTuple):
    root: str  # the entry of sys.path under which the driver found it
    text: bytes


Sources = dict[str, Source]  # by the path from the root


def hash_texts(texts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(texts).replace(b"\r\n", b"\n")).hexdigest()[:16]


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


@cache
def of_module(name: str, installed: bool) -> Sources:
    """Follow its import statements, those within functions too, but not into libraries.

    Its own package counts as the user's even among the libraries, if it may be `installed`.
    """
    own = name.partition(".")[0] if installed else None
    found: Sources = {}
    waiting, seen = [name], {""}
    while waiting:
        module = waiting.pop()
        if module in seen or module.partition(".")[0] == PACKAGE.name:
            continue
        seen.add(module)
        waiting.append(module.rpartition(".")[0])
        if place := _locate(module, libraries=module.partition(".")[0] == own):
            root, path = place
            found[path] = Source(str(root), (root / path).read_bytes())
            waiting += _imports(found[path].text, ".".join(Path(path).parent.parts))
    return found


def _locate(module: str, libraries: bool) -> tuple[Path, str] | None:
    stem = module.replace(".", "/")
    roots = [Path(entry).resolve() for entry in sys.path]
    if file := getattr(sys.modules.get(module), "__file__", None):  # an editable install, maybe
        depth = module.count(".") + (Path(file).stem == "__init__")
        roots[:0] = Path(file).absolute().parents[depth : depth + 1]
    for root in roots:
        for path in (f"{stem}/__init__.py", f"{stem}.py"):
            if (root / path).is_file():
                return (root, path) if libraries or not _holds_libraries(root) else None
    return None


def _holds_libraries(root: Path) -> bool:
    standard = Path(sysconfig.get_path("stdlib")).resolve()
    installed = {"site-packages", "dist-packages"} & set(root.parts)
    return bool(installed) or root.resolve().is_relative_to(standard)


def _imports(text: bytes, package: str) -> Iterator[str]:
    try:
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), package)
                yield from (f"{base}.{alias.name}" for alias in node.names)
    except (SyntaxError, ImportError):  # the run that imports this module will say so
        return


def _read(file: Path) -> bytes | None:
    try:
        return file.read_bytes()
    except OSError:
        return None
