"""The revision of each built-in method, which rises only when its search changes.

`revisions.json` holds each method's revision, and a hash of the source files that it had when the
file was stamped. A method whose files have been edited since, as in a checkout, has a revision of
its own, such as "1+3fa2c1b". docs/samples.md says how to raise a revision and stamp the file.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

from etp_exp.experiment.planning.sources import follow_imports, hash_texts
from etp_exp.paths import PACKAGE

STAMP_FILE = Path(__file__).with_suffix(".json")
KIT = "kit"  # the method that stands for all that a user's own stage is built from

_OWN_TYPES = ("xhstt", "itc2019")
# The parts of the package whose code can change what a search does.
_SEARCHING = (
    *("base", "problem", "compiled", "search", "solver", "algorithms", "kit", "terms"),
    *_OWN_TYPES,
)
# No import statement leads to the cost terms or to the compiler, so every method counts them.
_LOADED_BY_NAME = ("problem/terms", "compiled")


def method_name(stage: type) -> str:
    """The name of a built-in stage in `revisions.json`, such as "E2SA" or "xhstt.Search"."""
    part = stage.__module__.split(".")[1]
    return f"{part}.{stage.__name__}" if part in _OWN_TYPES else stage.__name__


@cache
def revision(method: str, module: str) -> str:
    """The revision of the method that this module defines, as its files are now."""
    stamped = stamp()["methods"].get(method, {"revision": 1, "files": None})
    if stamped["files"] and is_as_stamped():
        return str(stamped["revision"])
    files = files_hash(module)
    edit = "" if files == stamped["files"] else f"+{files:.7}"
    return f"{stamped['revision']}{edit}"


@cache
def stamp() -> dict[str, Any]:
    return json.loads(STAMP_FILE.read_text())


@cache
def is_as_stamped() -> bool:
    """Whether no file has been edited, as in an installed release. No import need be followed."""
    return package_hash() == stamp()["package"]


def package_hash() -> str:
    """A hash of all of our source files that can change a search."""
    files = [file for part in _SEARCHING for file in (PACKAGE / part).rglob("*.py")]
    files += [file for file in PACKAGE.glob("*.py") if file.stem in _SEARCHING]
    return hash_texts(file.read_bytes() for file in sorted(files, key=Path.as_posix))


def files_hash(module: str) -> str:
    """A hash of those of these files that the module imports, and of the code that runs a stage."""

    def roots_for(name: str) -> list[Path]:
        package, _, rest = name.partition(".")
        is_searching = package == PACKAGE.name and rest.partition(".")[0] in _SEARCHING
        return [PACKAGE.parent] if is_searching else []

    files = (file for part in _LOADED_BY_NAME for file in (PACKAGE / part).rglob("*.py"))
    loaded = (".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts) for file in files)
    sources = follow_imports([module, "etp_exp.solver.task", *loaded], roots_for)
    return hash_texts(source.text for _, source in sorted(sources.items()))
