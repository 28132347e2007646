"""An algorithm is a list of named stages in a YAML file."""

import dataclasses
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from etp_exp.config.composing import read_config
from etp_exp.config.folders import config_file
from etp_exp.config.validation import parse
from etp_exp.errors import InputError, located, unknown
from etp_exp.paths import config_files
from etp_exp.problem import Problem
from etp_exp.solver.pickling import dumps
from etp_exp.solver.stage import Stage

T = TypeVar("T")
TARGET = "_target_"
_OLD = "etp_exp.old"  # in a field's metadata


def added(default: T, *, old: T) -> T:
    """Declare a parameter that a stage gained after some of its runs were stored.

    While the parameter equals `old` it is left out of run ids, so those runs still count.

    Args:
        default: The parameter's default, which you may change later.
        old: The value at which the stage behaves as it did without the parameter. Never change it.

    Returns:
        A dataclass field.

    Example:
        `restarts: int = added(0, old=0)`
    """
    return dataclasses.field(default=default, metadata={_OLD: old})


@dataclass(frozen=True)
class Algorithm:
    """Stages in the order in which they run."""

    name: str
    stages: Mapping[str, Stage]
    config: Mapping[str, Mapping[str, Any]]  # with every default: `build` makes the same again

    def __reduce__(self) -> tuple[Any, ...]:
        """Its stages may be defined in a notebook or a script, which a worker cannot import."""
        return _unpickled, (dumps((self.name, self.stages, self.config)),)

    @property
    def identity(self) -> list[dict[str, Any]]:
        """What run ids depend on: `config`, less each `added` parameter at its old value."""
        olds = (_old_values(type(stage)).items() for stage in self.stages.values())
        pairs = zip(self.config.values(), olds, strict=True)
        return [dict(item for item in entry.items() if item not in old) for entry, old in pairs]

    def refuse_if_unfit(self, problem: Problem) -> None:
        for name, stage in self.stages.items():
            if reason := stage.refusal(problem):
                raise InputError(f"{self.name} cannot serve {problem.name}: stage {name}: {reason}")

    @property
    def counts_iterations(self) -> bool:
        return all(stage._counts_iterations for stage in self.stages.values())

    def refuse_if_timed_only(self) -> None:
        if not self.counts_iterations:
            raise InputError(f"{self.name} counts no iterations: give it a budget in seconds")


def _unpickled(data: bytes) -> Algorithm:
    return Algorithm(*pickle.loads(data))


def available(folders: Sequence[Path] = ()) -> dict[str, Path]:
    """The config file of each algorithm: ours, and those under `algorithm/` in the `folders`."""
    return config_files("algorithm", folders)


def load(
    name: str, settings: Mapping[str, Any] | None = None, folders: Sequence[Path] = ()
) -> Algorithm:
    """Read an algorithm by name, or from a YAML file. `settings` are keyed "stage.parameter"."""
    is_path = name.endswith((".yaml", ".yml"))
    file = Path(name) if is_path else config_file("algorithm", name, folders)
    with located(file):
        stages = parse(_Keys, read_config(file)).stages
        return build(file.stem, with_settings(stages, settings or {}), stored=False)


def build(
    name: str,
    config: Mapping[str, Mapping[str, Any]],
    stored: bool = True,
    classes: Mapping[str, type[Stage]] | None = None,
) -> Algorithm:
    """Make the stages that `config` describes, each by its `_target_` class and parameters.

    An `added` parameter that a `stored` config lacks has its old value, and not its default.
    `classes` gives, by the stage's name, those that need not be imported.
    """
    stages, resolved = {}, {}
    for key, entry in config.items():
        with located(f"stage {key}"):
            kind = classes[key] if classes else _stage_class(entry.get(TARGET))
            given = {**(_old_values(kind) if stored else {}), **entry}
            del given[TARGET]
            stages[key] = parse(kind, given, noun="parameter", deep=False)
        resolved[key] = {TARGET: entry[TARGET], **dataclasses.asdict(stages[key])}
    return Algorithm(name, stages, resolved)


@dataclass(frozen=True)
class _Keys:
    """The keys of an algorithm's file."""

    stages: dict[str, dict[str, Any]]

    def __post_init__(self) -> None:
        if not self.stages:
            raise InputError(f"stages must map each stage's name to its {TARGET} and parameters")


def with_settings(stages: dict[str, dict[str, Any]], settings: Mapping[str, Any]) -> dict:
    for key, value in settings.items():
        stage, _, parameter = str(key).partition(".")
        if stage not in stages:
            raise InputError(f"setting {key}: {unknown('stage', stage, stages)}")
        if not parameter:
            raise InputError(f"setting {key}: name its parameter too, as {stage}.PARAMETER")
        stages[stage][parameter] = value
    return stages


def _old_values(kind: type[Stage]) -> dict[str, Any]:
    return {f.name: f.metadata[_OLD] for f in dataclasses.fields(kind) if _OLD in f.metadata}


def _stage_class(target: object) -> type[Stage]:
    module_name, _, class_name = str(target).rpartition(".")
    if not module_name:
        raise InputError(f"{TARGET} must name a class as module.Class, not {target!r}")
    if "<locals>" in module_name or (
        module_name == "__main__" and not hasattr(import_module(module_name), class_name)
    ):
        raise InputError(f"{target} was defined in a notebook or a script; only that can run it")
    with located(f"cannot import {module_name}", ImportError, SyntaxError):
        module = import_module(module_name)
    kind = getattr(module, class_name, None)
    if kind is None:
        raise InputError(f"{module_name}: {unknown('stage class', class_name, dir(module))}")
    if not (isinstance(kind, type) and issubclass(kind, Stage)):
        raise InputError(f"{target} is not a subclass of etp_exp.kit.Stage")
    return kind
