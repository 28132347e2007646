"""A dataset is a named set of instances with one goal, described by conf/dataset/NAME.yaml."""

import builtins
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from etp_exp import formats
from etp_exp.adapters import AnyProblem, instance_file
from etp_exp.adapters.types import BUILT_IN, problem_type, recognised_type, type_name
from etp_exp.config.folders import config_file
from etp_exp.config.validation import Natural, OneOrMore, Text, parse
from etp_exp.config.yaml_file import load_yaml
from etp_exp.datasets import catalogue, download
from etp_exp.datasets.origins import Benchmark, Folder, Generated, Origin
from etp_exp.errors import InputError, located, unknown
from etp_exp.formats import carter, given_terms
from etp_exp.log import warn
from etp_exp.paths import expanded
from etp_exp.problem import Formulation, Goal, Problem

_ORIGINS = ("benchmark", "folder", "generate")
_OPTIONS_OF_PROBLEM = ("goal", "formulation", "terms", "weights", "seats", "domains")


@dataclass(frozen=True)
class _Keys:
    """The keys of a dataset's file."""

    benchmark: Text = ""
    folder: Text = ""
    generate: dict[str, dict[str, Any]] = field(default_factory=dict)
    type: Text | None = None
    options: dict[str, Any] = field(default_factory=dict)
    goal: Goal = "cost"
    formulation: Formulation | None = None
    terms: OneOrMore[str] = ()
    weights: dict[str, Natural] = field(default_factory=dict)
    seats: Natural | None = None
    domains: tuple[tuple[int | str, ...], ...] = ()


@dataclass(frozen=True)
class Instance:
    """An instance on this machine. `instance_file.read(path, options)` gives its problem."""

    dataset: str
    name: str
    path: Path
    options: dict[str, Any]
    hash: str  # of the content
    benchmark: str | None  # "dataset/instance", only if its published figures apply
    synthetic: bool
    cost_divisor: int | None  # for Carter's proximity cost, the students by whom papers divide
    unconfirmed: bool = False  # it is taken for the `benchmark` by its name alone


@dataclass(frozen=True)
class Dataset:
    name: str
    origin: Origin
    goal: Goal = "cost"
    formulation: Formulation | None = None
    terms: Sequence[str] = ()
    weights: Mapping[str, int] = field(default_factory=dict)
    seats: int | None = None
    domains: Sequence[Sequence[int | str]] = ()
    type: str | None = None  # of its problems, unless their content tells it
    options: Mapping[str, Any] = field(default_factory=dict)  # for that type's `read`

    @property
    def problem_type(self) -> "builtins.type[AnyProblem] | None":
        """The class of its problems, or None if only their files can tell."""
        if self.type:
            with located(f"dataset {self.name}"):
                return problem_type(self.type)
        if not isinstance(self.origin, Benchmark):
            return None
        return problem_type(self.origin.dataset) if self.origin.dataset in BUILT_IN else Problem

    def names(self) -> list[str]:
        """The instances' names, with 2 before 10. Nothing is downloaded."""
        return sorted(self.origin.names(), key=natural_order)

    def instances(self, names: Sequence[str] | None = None) -> list[Instance]:
        """These instances, or all. Those that are missing are downloaded or generated first."""
        known = self.names()
        names = known if names is None else list(names)
        for name in set(names) - set(known):
            download.refuse_if_behind_login(self.name, name)
            raise InputError(f"dataset {self.name}: {unknown('instance', name, known)}")
        paths = self.origin.paths(names) if names else []
        return list(map(self._instance, names, paths))

    def _instance(self, name: str, path: Path) -> Instance:
        kind = self.type or recognised_type(path)
        if kind:
            return self._instance_of_type(name, path, type_name(kind))
        if self.options:
            raise InputError(f"dataset {self.name}: `options` are for a `type` of your own")
        return self._stemmed_instance(name, path)

    def _instance_of_type(self, name: str, path: Path, kind: str) -> Instance:
        with located(f"dataset {self.name}"):
            _refuse_keys_of_problem(kind, self)
        keywords = dict(self.options)
        if isinstance(self.origin, Folder) and self.origin.is_one_of_several(name):
            keywords["instance"] = name
        options: dict[str, Any] = {"goal": self.goal, "type": kind}
        if keywords:
            options["options"] = keywords
        content = catalogue.content_hash(path, options)
        is_standard = kind in BUILT_IN and not keywords and self.goal == "cost"
        benchmark = self._benchmark(name, path, content) if is_standard else None
        unconfirmed = is_standard and not benchmark and name in catalogue.known_by_name(kind)
        if unconfirmed:
            benchmark = f"{kind}/{name}"
        synthetic = isinstance(self.origin, Generated)
        return Instance(
            self.name, name, path, options, content, benchmark, synthetic, None, unconfirmed
        )

    def _benchmark(
        self, name: str, path: Path, content: str, formulation: str | None = None
    ) -> str | None:
        """The "dataset/instance" whose published figures apply to a file of this content."""
        expected = {each.content_hash for each in catalogue.sources() if each.instance == name}
        if isinstance(self.origin, Benchmark) and expected and content not in expected:
            warn(
                f"{path} differs from the catalogue's {name}, so it will not be compared with "
                "published figures; delete it to download that version",
                once=False,
            )
            return None
        return catalogue.identify(path, content, self.goal, formulation)

    def _stemmed_instance(self, name: str, path: Path) -> Instance:
        plain = self.formulation in (None, "UD1", "UD2") and not self.terms
        if plain and path.suffix == ".ectt" and path.with_suffix(".ctt").is_file():
            path = path.with_suffix(".ctt")  # the competition's file, which other solvers read
        content, options = catalogue.content_hash(path, {}), self._options(path)
        benchmark = self._benchmark(name, path, content, options.get("formulation"))
        divisor = None
        if formats.format_of(path) == "carter" and self.goal == "cost":
            divisor = catalogue.cost_divisor(name, carter.count_students(path))
        synthetic = isinstance(self.origin, Generated) or formats.is_synthetic(path)
        if self.terms or self.weights:  # another objective, to which no published figure applies
            benchmark = divisor = None
        if self.seats is not None or self.domains:
            benchmark = None
        return Instance(self.name, name, path, options, content, benchmark, synthetic, divisor)

    def _options(self, path: Path) -> dict[str, Any]:
        """What `read` needs. They enter each run's id, so a key that is not used is left out."""
        options: dict[str, Any] = {"goal": self.goal}
        if self.formulation or formats.format_of(path) == "ctt":
            options["formulation"] = self.formulation or "UD2"
        if self.seats is not None:
            options["seats"] = self.seats
        if self.domains:
            options["domains"] = list(map(list, self.domains))
        if self.terms:
            problem = formats.read(path, **options)
            with located(f"dataset {self.name}"):
                options["terms"] = given_terms.checksums(problem, self.terms)
        if self.weights:
            options["weights"] = dict(self.weights)
        return options


def load_dataset(name: str, folders: Sequence[Path] = ()) -> Dataset:
    """Read a dataset's config, ours or one in a user's config folder. It imports nothing yet."""
    file = config_file("dataset", name, folders)
    values = load_yaml(file)
    with located(file, ValueError):
        keys = parse(_Keys, values)
        if sum(bool(getattr(keys, key)) for key in _ORIGINS) != 1:
            raise InputError(f"needs exactly one of the keys {', '.join(_ORIGINS)}")
        if keys.type:
            _refuse_keys_of_problem(keys.type, keys)
        origin: Origin
        if keys.folder:
            origin = Folder(_folder(keys.folder, file), keys.type)
        else:
            origin = Benchmark(keys.benchmark) if keys.benchmark else Generated(keys.generate)
        return Dataset(name, origin, **{k: v for k, v in vars(keys).items() if k not in _ORIGINS})


def _refuse_keys_of_problem(kind: str, config: _Keys | Dataset) -> None:
    """A dataset of the type `kind` cannot use the keys that only a `Problem` has."""
    given = {key: getattr(config, key) for key in _OPTIONS_OF_PROBLEM}
    instance_file.refuse_options_of_problem(kind, given)


def _folder(given: str, file: Path) -> Path:
    """A relative path starts from the config file's folder."""
    folder = file.parent.joinpath(expanded(given)).resolve()
    if not os.path.isdir(folder):  # noqa: PTH112 (`is_dir` raises on a name that is too long)
        hint = "" if expanded(given).is_absolute() else "; the path starts from this file's folder"
        raise InputError(f"there is no folder {folder}{hint}")
    return folder


def natural_order(name: str) -> list[str | int]:
    """A sort key that puts 2 before 10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))]
