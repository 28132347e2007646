"""Where a dataset's instances come from: the catalogue, a folder, or a generator."""

import hashlib
import json
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from etp_exp.adapters import instance_file
from etp_exp.adapters.types import NotAnInstanceError, recognised_type
from etp_exp.datasets import catalogue, download, generators
from etp_exp.errors import InputError, located, unknown
from etp_exp.formats import SUFFIXES, carter
from etp_exp.formats.college.titles import is_college
from etp_exp.locks import Lock
from etp_exp.paths import storable_name, user_cache

_ONE_INSTANCE = ({".crs", ".stu"}, {".ctt", ".ectt"})  # two files of one name
_GENERATED = "generated"  # the folder in the user's cache


class Origin(Protocol):
    def names(self) -> list[str]:
        """The instances' names. Nothing is downloaded or generated."""

    def paths(self, names: Sequence[str]) -> list[Path]:
        """Where these instances are, once those that were missing have been made or fetched."""


@dataclass(frozen=True)
class Benchmark:
    """A dataset of the catalogue."""

    dataset: str

    def __post_init__(self) -> None:
        known = [source.dataset for source in catalogue.sources()]
        if self.dataset not in known:
            raise InputError(unknown("benchmark", self.dataset, known))

    def names(self) -> list[str]:
        return [*self._files(), *self._supplied()]

    def paths(self, names: Sequence[str]) -> list[Path]:
        files, paths = self._files(), self._supplied()
        fetched = [name for name in names if name not in paths]
        if fetched:
            folder = download.fetch([source for name in fetched for source in files[name]])
            paths |= {name: folder / max(source.file for source in files[name]) for name in fetched}
        return [paths[name] for name in names]

    def _supplied(self) -> dict[str, Path]:
        """The instances that we cannot download, and that the user has put in the data folder."""
        folder = download.data_folder() / self.dataset
        paths = {name: folder / f"{name}.xml" for name in catalogue.known_by_name(self.dataset)}
        return {name: path for name, path in paths.items() if path.is_file()}

    def _files(self) -> dict[str, list[catalogue.Source]]:
        files: dict[str, list[catalogue.Source]] = {}
        for source in catalogue.sources():
            if source.dataset == self.dataset:
                files.setdefault(source.instance, []).append(source)
        return files


@dataclass(frozen=True)
class Folder:
    """A user's instances: the instance files in a folder, and the college folders in it.

    With a `type`, every file that is not hidden is an instance of that type.
    """

    folder: Path
    type: str | None = None

    def names(self) -> list[str]:
        return list(self._found)

    def paths(self, names: Sequence[str]) -> list[Path]:
        return [self._found[name] for name in names]

    @cached_property
    def _found(self) -> dict[str, Path]:
        try:
            entries = sorted(p for p in self.folder.iterdir() if not p.name.startswith((".", "~$")))
        except OSError as error:
            raise InputError(f"{self.folder}: {error.strerror}") from None
        found: dict[str, Path] = {}
        for path in self._instance_files(entries):
            for name in map(storable_name, self._names_in(path)):
                other = found.get(name)
                if other and {other.suffix.lower(), path.suffix.lower()} not in _ONE_INSTANCE:
                    raise InputError(
                        f"{self.folder}: {other.name} and {path.name} have the same name, {name}"
                    )
                found[name] = path
        if not found:
            kinds = self.type or ", ".join([*SUFFIXES, ".xml"])
            raise InputError(f"{self.folder}: holds no instance ({kinds})")
        return found

    def is_one_of_several(self, name: str) -> bool:
        """Whether the instance shares its file with others."""
        return list(self._found.values()).count(self._found[name]) > 1

    def _instance_files(self, entries: list[Path]) -> list[Path]:
        if self.type:
            return [path for path in entries if path.is_file()]
        return [self.folder] if is_college(self.folder) else list(filter(_is_instance, entries))

    def _names_in(self, path: Path) -> list[str]:
        if path.is_dir():
            return [path.name]
        names = instance_file.instances_in(path, {"type": self.type})
        return [path.stem] if names is None or len(names) == 1 else names


def _is_instance(path: Path) -> bool:
    if path.is_dir():
        return is_college(path)
    if path.suffix.lower() == ".in":  # unless it is a copy of the usual two files
        return carter.is_single_file(path) and not path.with_suffix(".stu").exists()
    if path.suffix.lower() == ".xml":
        try:
            return bool(recognised_type(path))
        except NotAnInstanceError:  # a solution, most likely
            return False
    return path.suffix.lower() in SUFFIXES.keys() - {".exm"}


@dataclass(frozen=True)
class Generated:
    """Synthetic instances, kept in the user's cache: the arguments of `generate`, by name."""

    recipes: Mapping[str, Mapping[str, Any]]

    def __post_init__(self) -> None:
        for name, recipe in self.recipes.items():
            if not re.fullmatch(r"\w[\w.-]*", name):
                raise InputError(f"generate: {name!r} is not a name of letters, digits, - and _")
            if "format" not in recipe:
                raise InputError(f"generate: {name} needs a format, as in {{format: tim}}")
            with located(f"generate: {name}"):
                generators.checked_sizes(**recipe)

    def names(self) -> list[str]:
        return list(self.recipes)

    def paths(self, names: Sequence[str]) -> list[Path]:
        return [self._path(name) for name in names]

    def _path(self, name: str) -> Path:
        recipe = self.recipes[name]
        key = json.dumps([recipe, _generator_version()], sort_keys=True)
        folder = user_cache() / _GENERATED / hashlib.sha256(key.encode()).hexdigest()[:16]
        instance, solution = generators.destinations(recipe["format"], folder / name)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with Lock(folder / ".lock"):
                if not (instance.exists() and solution.exists()):  # the solution is written last
                    print(f"generating the synthetic instance {name}", file=sys.stderr)
                    generators.generate(out_path=instance, **recipe)
        except OSError as error:
            raise InputError(f"{folder}: {error.strerror}; set XDG_CACHE_HOME elsewhere") from None
        return instance


def generated_earlier(name: str) -> list[Path]:
    """The instances of this name in the user's cache, by whichever recipe and version."""
    paths = sorted((user_cache() / _GENERATED).glob("*/*"))
    return [path for path in paths if name in (path.name, path.stem) and _is_instance(path)]


@cache
def _generator_version() -> str:
    """Changes whenever the same recipe might give another instance."""
    files = sorted(Path(generators.__file__).parent.glob("*.py"))
    return np.__version__ + hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()
