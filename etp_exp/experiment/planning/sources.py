"""A user's own modules: find those that a stage needs, hash them, and install them on a worker."""

import ast
import hashlib
import importlib
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.paths import PACKAGE


class Source(NamedTuple):
    root: str  # the entry of sys.path under which the driver found it
    text: bytes


Sources = dict[str, Source]  # by the path from the root


def of_stages(stages: Mapping[str, Mapping[str, Any]]) -> Sources:
    """The modules of the stages that are not ours, and those of the user's that they import."""
    found: Sources = {}
    for stage in stages.values():
        found |= _of_module(stage["_target_"].rpartition(".")[0])
    return found


def code_hash(package_hash: str, stages: Mapping[str, Mapping[str, Any]]) -> str:
    if not (sources := of_stages(stages)):
        return package_hash
    return hash_texts([package_hash.encode(), *(sources[path].text for path in sorted(sources))])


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
def _of_module(name: str) -> Sources:
    """Follow its import statements, those within functions too, but not into libraries."""
    own = name.partition(".")[0]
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
