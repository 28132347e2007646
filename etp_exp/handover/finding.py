"""Find, on this machine, the instance and the user's code that a stored record names."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import chdir, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from etp_exp.adapters import AnyProblem, instance_file
from etp_exp.adapters.types import BUILT_IN
from etp_exp.config.folders import config_folders
from etp_exp.datasets import Dataset, catalogue, load_dataset
from etp_exp.datasets.origins import Benchmark, Folder, generated_earlier
from etp_exp.errors import InputError
from etp_exp.paths import expanded
from etp_exp.records import InstanceInfo
from etp_exp.records.privacy import ELSEWHERE, instance_places, with_paths

MANIFEST = "archive.json"
"""The file that marks an unpacked archive. It holds the versions and the benchmarks' checksums."""

_OTHER_CONTENT = "its content is not that of the record's instance"
_WHERE_TO_LOOK = (
    "give the command in the folder where the grid was run, "
    "or name its config folder with --config-dir"
)


class Surroundings:
    """What lies around an output folder: the user's configs, modules and instances.

    In an unpacked archive they are beside the output folder. Otherwise they are where a grid would
    look for them: in the current folder and in the config folders.

    Attributes:
        folder: The output folder.
        root: The folder from which the relative paths in its records start.
    """

    def __init__(self, folder: Path, config_dirs: Sequence[str | Path] = ()) -> None:
        self.folder = folder.resolve()
        self._is_archive = (self.folder.parent / MANIFEST).is_file()
        self.root = self.folder.parent if self._is_archive else Path.cwd()
        self._config_dirs = config_dirs

    def config_folders(self) -> list[Path]:
        """The folders with the user's configs. From then on, the user's modules can be imported."""
        if self._is_archive and str(self.root) not in sys.path:
            sys.path.insert(0, str(self.root))
        return config_folders(self._given_config_folders())

    def _given_config_folders(self) -> Sequence[str | Path]:
        archived = [self.root / "conf"] if self._is_archive else []
        return self._config_dirs or [path for path in archived if path.is_dir()]

    def _dataset(self, info: InstanceInfo) -> Dataset:
        """Reading its config makes no module of an archive importable: none may be trusted."""
        folders = self._given_config_folders() if self._is_archive else self.config_folders()
        return load_dataset(info.dataset, [expanded(folder) for folder in folders])

    def problem(self, info: InstanceInfo, path: Path | None = None) -> AnyProblem:
        """Read a record's instance, from `path` if it has moved there."""
        if path and not has_content_of(path, info):
            raise InputError(f"{path}: {_OTHER_CONTENT}")
        for name in own_names(info):
            self.config_folders()
            package = name.partition(".")[0]
            if package not in sys.modules and not find_spec(package):
                raise InputError(f"cannot find the code of {name}; {_WHERE_TO_LOOK}")
        file, options = (path or self.instance(info)).absolute(), self.options(info)
        with chdir(self.root):  # a type's options may name further files from there
            return instance_file.read(file, options)

    def options(self, info: InstanceInfo) -> dict[str, Any]:
        """Those of a record's instance. Its dataset's config has the paths that a record lacks."""
        options = with_paths(info.options, self.root)
        keywords = options.get("options", {})
        for key, value in keywords.items():
            if ELSEWHERE in json.dumps(value):
                with suppress(InputError, KeyError):
                    keywords[key] = self._dataset(info).options[key]
        return options

    def instance(self, info: InstanceInfo) -> Path:
        """The file with the content that the record's run had. A benchmark may be downloaded."""
        others = []
        for path in self._candidates(info):
            if has_content_of(path, info):
                return path
            others.append(path)
        if others:
            raise InputError(f"{others[0]}: {_OTHER_CONTENT}")
        raise InputError(f"cannot find the instance {info.dataset}/{info.name}; {_WHERE_TO_LOOK}")

    def _candidates(self, info: InstanceInfo) -> Iterator[Path]:
        yield from instance_places(info, self.folder)
        source = catalogue_source(info)
        if source:
            (path,) = Benchmark(source.dataset).paths([source.instance])
            yield from filter(Path.exists, [path.with_name(source.file)])
        if info.unconfirmed and info.benchmark:  # only the user can put it in the data folder
            dataset, _, name = info.benchmark.partition("/")
            with suppress(KeyError):
                yield from Benchmark(dataset).paths([name])
        if info.synthetic:  # a later release may generate another instance from the same recipe
            yield from generated_earlier(info.name)
        with suppress(InputError, KeyError):
            # Only the dataset's folder is used. Its config may name code that nobody has trusted.
            origin = self._dataset(info).origin
            if isinstance(origin, Folder):
                origin = Folder(origin.folder, info.options.get("type"))
            (path,) = origin.paths([info.name])
            yield from filter(Path.exists, [path, path.with_suffix(".ctt")])


def own_names(info: InstanceInfo) -> list[str]:
    """The user's problem type and cost terms that an instance is read with, as "module.name"."""
    kind = info.options.get("type")
    types = [kind] if kind and kind not in BUILT_IN else []
    return [*types, *(term for term in info.options.get("terms", ()) if "." in term)]


def has_content_of(path: Path, info: InstanceInfo) -> bool:
    return catalogue.content_hash(path, info.options) == info.hash


def catalogue_source(info: InstanceInfo) -> catalogue.Source | None:
    """The public file that has this instance's name and content, if there is one."""
    wanted = info.name, info.hash
    same = [each for each in catalogue.sources() if (each.instance, each.content_hash) == wanted]
    return max(same, key=lambda source: source.file, default=None)
