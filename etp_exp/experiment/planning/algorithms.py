"""The algorithms of a grid: those that its config names, their variants and their sweeps."""

import json
import math
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Any

from etp_exp.config.folders import unknown_config
from etp_exp.errors import InputError, located, unknown
from etp_exp.experiment.code import script_hash
from etp_exp.experiment.keys import MOST_POINTS, Config, Variant, flat_settings
from etp_exp.solver.algorithm import Algorithm, available, load
from etp_exp.solver.choosing import Stages, from_stages


@dataclass(frozen=True)
class GridAlgorithm:
    """An algorithm or a variant of one, with its label in reports and its factor on budgets."""

    algorithm: Algorithm
    label: str
    budget_scale: float
    sweep_of: str | None = None
    sweep: dict[str, Any] = field(default_factory=dict)  # its value of each swept parameter


def grid_algorithms(
    config: Config, folders: Sequence[Path], objects: Mapping[str, Stages]
) -> list[GridAlgorithm]:
    """`objects` has the stages of those algorithms that were given in Python, by name."""
    _check_names(config, available(folders), objects)
    found = [each for name in config.algorithms for each in _expand(name, config, folders, objects)]
    if objects:
        _require_distinct([each.algorithm for each in found])
    return found


def count_algorithms(config: Config) -> int:
    """How many algorithms the grid has, with each point of a sweep. None of them is loaded."""
    total = 0
    for name in map(_stem, config.algorithms):
        points = math.prod(map(len, config.sweep.get(name, {}).values()))
        if points > MOST_POINTS:
            limit = f"the limit of {MOST_POINTS:,}"
            raise InputError(f"sweep.{name} has {points:,} points, over {limit}")
        total += points
    return total


def _check_names(config: Config, files: Mapping[str, Path], objects: Mapping[str, Stages]) -> None:
    for name in config.variants.keys() & files.keys():
        raise InputError(f"variants.{name}: the name is taken by {files[name]}; rename it")
    known = [*files, *config.variants, *objects]
    for name in config.algorithms:
        if name not in known and _stem(name) == name:
            raise InputError(unknown_config("algorithm", name, known))
    names = [_stem(name) for name in config.algorithms]
    if len(set(names)) < len(names):
        raise InputError(f"algorithms names {max(names, key=names.count)} twice")
    for name in config.set.keys() - set(names):
        raise InputError(f"set.{name}: {unknown('algorithm in this grid', name, names)}")
    for name in config.sweep.keys() - set(names):
        if name not in known:  # a file's sweep may be of an algorithm that this command leaves out
            raise InputError(f"sweep.{name}: {unknown('algorithm in this grid', name, names)}")


def _stem(name: str) -> str:
    """An algorithm may be given as the path of its file."""
    return Path(name).stem if name.endswith((".yaml", ".yml")) else name


def _expand(
    given: str, config: Config, folders: Sequence[Path], objects: Mapping[str, Stages]
) -> Iterator[GridAlgorithm]:
    """One for each point of its sweep. Without a sweep there is one point, with no values."""
    name, variant = _stem(given), config.variants.get(given, Variant(base=given))
    own, fixed = flat_settings(variant.set), flat_settings(config.set.get(name, {}))

    def make(settings: Mapping[str, Any]) -> Algorithm:
        with located(f"variants.{name}" if given in config.variants else ""):
            if variant.base in objects:
                return from_stages(objects[variant.base], settings)
            return load(variant.base, settings, folders)

    points = _points(name, config.sweep.get(name, {}))
    if any(isinstance(value, dict) for value in (own | fixed).values()):
        parameters = make(own | fixed | points[0]).parameters
        own, fixed = _with_groups_opened(own, parameters), _with_groups_opened(fixed, parameters)
    for point in points:
        algorithm = make(own | fixed | point)
        label = variant.label or name
        label += f" ({_text(fixed | point, ', ')})" if fixed or point else ""
        algorithm = replace(algorithm, name=f"{name}[{_text(point, ',')}]" if point else name)
        values = {key: algorithm.parameters[key] for key in point}
        yield GridAlgorithm(algorithm, label, variant.budget_scale, name if point else None, values)


def _with_groups_opened(settings: Mapping[str, Any], parameters: Container[str]) -> dict[str, Any]:
    """The command line gives a group's settings as one dict, which would replace another's."""
    opened: dict[str, Any] = {}
    for key, value in settings.items():
        is_group = isinstance(value, dict) and key not in parameters
        opened |= {f"{key}.{k}": v for k, v in value.items()} if is_group else {key: value}
    return opened


def _points(name: str, sweep: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    for key, values in sweep.items():
        if not values:
            raise InputError(f"sweep.{name}.{key} must not be empty")
        for value in (value for at, value in enumerate(values) if value in values[:at]):
            raise InputError(f"sweep.{name}.{key} names {value} twice")
    return [dict(zip(sweep, values, strict=True)) for values in product(*sweep.values())]


def _text(settings: Mapping[str, Any], separator: str) -> str:
    return separator.join(f"{key}={value}" for key, value in settings.items())


def _require_distinct(algorithms: Sequence[Algorithm]) -> None:
    """Objects can differ in ways that a run's id, which is made from text, would not show."""
    seen: dict[str, Algorithm] = {}
    for algorithm in algorithms:
        with located(f"{algorithm.name}: a record holds only plain parameters", TypeError):
            other = seen.setdefault(json.dumps(algorithm.identity), algorithm)
        if script_hash(other) != script_hash(algorithm):
            raise InputError(
                f"{other.name} and {algorithm.name} differ in code, but their stages have the "
                "same class names and parameters; rename a class, or add a parameter"
            )
