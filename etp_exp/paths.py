"""Where the package keeps things."""

import os
from collections.abc import Sequence
from pathlib import Path

from etp_exp.errors import InputError

PACKAGE = Path(__file__).resolve().parent

# A wheel carries these inside the package; a checkout has them beside the package.
_ROOT = PACKAGE if (PACKAGE / "conf").is_dir() else PACKAGE.parent
CONF, EXAMPLE_SCHOOL = _ROOT / "conf", _ROOT / "examples/school"


def user_cache() -> Path:
    """The user's cache folder for this package. It may not exist yet."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "etp_exp"


def expanded(path: str | Path) -> Path:
    """The path with its leading `~` expanded. As in a shell, `~name` stays if it names no user."""
    return Path(os.path.expanduser(path))  # noqa: PTH111


def storable_name(name: str) -> str:
    r"""A file's name as text that can be printed and stored. A byte that is not UTF-8 is \xe9."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def group_files(folder: Path, group: str) -> list[Path]:
    """The YAML files under `group/` in a config folder, but for hidden ones."""
    files = sorted(Path(folder, group).glob("[!.]*"))
    return [file for file in files if file.suffix in (".yaml", ".yml")]


def config_files(group: str, folders: Sequence[Path] = ()) -> dict[str, Path]:
    """The configs of a group by name: ours, and those under `group/` in the user's `folders`."""
    files: dict[str, Path] = {}
    for folder in (CONF, *folders):
        for file in group_files(folder, group):
            if files.setdefault(file.stem, file).resolve() != file.resolve():
                raise InputError(f"{file}: the name is taken by {files[file.stem]}; rename it")
    return files
