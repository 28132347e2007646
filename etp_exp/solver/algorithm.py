"""An algorithm is a list of named stages in a YAML file."""

import dataclasses
import typing
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from etp_exp.config.parameters import coerce
from etp_exp.errors import InputError, unknown
from etp_exp.paths import config_files
from etp_exp.problem import Problem
from etp_exp.solver.stage import Stage

_TARGET = "_target_"


@dataclass(frozen=True)
class Algorithm:
    """Stages in the order in which they run."""

    name: str
    stages: Mapping[str, Stage]
    config: Mapping[str, Mapping[str, Any]]  # with every default: `build` makes the same again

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


def available(folders: Sequence[Path] = ()) -> dict[str, Path]:
    """The config file of each algorithm: ours, and those under `algorithm/` in the `folders`."""
    return config_files("algorithm", folders)


def load(
    name: str, settings: Mapping[str, Any] | None = None, folders: Sequence[Path] = ()
) -> Algorithm:
    """Read an algorithm by name, or from a YAML file. `settings` are keyed "stage.parameter"."""
    files = available(folders)
    file = Path(name) if name.endswith((".yaml", ".yml")) else files.get(name)
    if file is None:
        raise InputError(unknown("algorithm", name, files))
    try:
        return build(file.stem, _with_settings(_read_stages(file), settings or {}))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def build(name: str, config: Mapping[str, Mapping[str, Any]]) -> Algorithm:
    """Make the stages that `config` describes, each by its `_target_` class and parameters."""
    stages, resolved = {}, {}
    for key, entry in config.items():
        try:
            stages[key] = _make_stage(entry)
        except InputError as error:
            raise InputError(f"stage {key}: {error}") from None
        resolved[key] = {_TARGET: entry[_TARGET], **dataclasses.asdict(stages[key])}
    return Algorithm(name, stages, resolved)


def _read_stages(file: Path) -> dict[str, dict[str, Any]]:
    try:
        config: Any = OmegaConf.to_container(OmegaConf.load(file), resolve=True)
    except Exception as error:  # from the file system, YAML or OmegaConf
        raise InputError(" ".join(str(error).split())) from None
    for key in config:
        if key != "stages":
            raise InputError(unknown("key", key, ["stages"]))
    stages = config.get("stages") if isinstance(config, dict) else None
    if not (stages and isinstance(stages, dict) and all(type(s) is dict for s in stages.values())):
        raise InputError(f"`stages` must map each stage's name to its {_TARGET} and parameters")
    return stages


def _with_settings(stages: dict[str, dict[str, Any]], settings: Mapping[str, Any]) -> dict:
    for key, value in settings.items():
        stage, _, parameter = key.partition(".")
        if stage not in stages:
            raise InputError(f"setting {key}: {unknown('stage', stage, stages)}")
        stages[stage][parameter] = value
    return stages


def _make_stage(entry: Mapping[str, Any]) -> Stage:
    kind = _stage_class(entry.get(_TARGET))
    hints = typing.get_type_hints(kind)
    fields = {field.name: field for field in dataclasses.fields(kind) if field.init}
    given = {key: value for key, value in entry.items() if key != _TARGET}
    for key in given.keys() - fields.keys():
        raise InputError(unknown("parameter", key, fields))
    for key, field in fields.items():
        if key not in given and field.default is field.default_factory:  # both are MISSING
            raise InputError(f"the parameter {key} is needed")
    return kind(**{key: coerce(key, value, hints[key]) for key, value in given.items()})


def _stage_class(target: object) -> type[Stage]:
    module_name, _, class_name = str(target).rpartition(".")
    if not module_name:
        raise InputError(f"{_TARGET} must name a class as module.Class, not {target!r}")
    try:
        module = import_module(module_name)
    except (ImportError, SyntaxError) as error:
        raise InputError(f"cannot import {module_name}: {error}") from None
    kind = getattr(module, class_name, None)
    if kind is None:
        raise InputError(f"{module_name}: {unknown('stage class', class_name, dir(module))}")
    if not (isinstance(kind, type) and issubclass(kind, Stage)):
        raise InputError(f"{target} is not a subclass of etp_exp.kit.Stage")
    return kind
