"""The algorithm that a caller means: by its name, by its file, or by its stages as objects."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from importlib import import_module
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from etp_exp.config.folders import config_folders
from etp_exp.errors import InputError, located
from etp_exp.solver.algorithm import TARGET, Algorithm, available, build, load
from etp_exp.solver.stage import Stage

Stages = Stage | Sequence[Stage] | Mapping[str, Stage]
_BUILT_IN = "etp_exp.algorithms"


def choose(
    given: str | PathLike[str] | Stages | Algorithm,
    settings: Mapping[str, Any] | None = None,
    config_dirs: Sequence[str | Path] = (),
) -> Algorithm:
    """`settings` are keyed "stage.parameter"."""
    if isinstance(given, Algorithm) and not settings:
        return given
    if isinstance(given, str | PathLike):
        is_ours = fspath(given) in available() and not config_dirs
        return load(fspath(given), settings, [] if is_ours else config_folders(config_dirs))
    if isinstance(given, Algorithm):
        changed = from_stages(given.stages, settings)
        return dataclasses.replace(changed, cores=given.cores, clock=given.clock)
    return from_stages(given, settings)


def from_stages(given: Stages, settings: Mapping[str, Any] | None = None) -> Algorithm:
    """Stages without names are named after their classes, and the algorithm after the last."""
    stages = named_stages(given)
    classes = {key: type(stage) for key, stage in stages.items()}
    config = {key: {TARGET: _target(type(s)), **_parameters(s)} for key, s in stages.items()}
    with located(name := list(stages)[-1]):
        return build(name, config, classes=classes, settings=settings)


def named_stages(given: Stages) -> dict[str, Stage]:
    if isinstance(given, Mapping):
        stages = {str(key): _checked(stage) for key, stage in given.items()}
    else:
        stages = {}
        for stage in map(_checked, given if isinstance(given, list | tuple) else [given]):
            key = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", type(stage).__name__).lower()
            stages[f"{key}_{len(stages) + 1}" if key in stages else key] = stage
    if not stages:
        raise InputError("an algorithm needs at least one stage")
    return stages


def _checked(stage: Any) -> Stage:
    if isinstance(stage, type) and issubclass(stage, Stage):
        raise InputError(f"{stage.__name__} is a class; give a stage, as in {stage.__name__}()")
    if not isinstance(stage, Stage):
        raise InputError(f"{stage!r} is not a stage: its class must derive from etp_exp.kit.Stage")
    own = vars(type(stage))
    has_own_values = "__init__" in own or own.get("__annotations__")
    if has_own_values and "__dataclass_fields__" not in own:
        raise InputError(f"{type(stage).__name__} needs the decorator @dataclass(frozen=True)")
    return stage


def _parameters(stage: Stage) -> dict[str, Any]:
    return {f.name: getattr(stage, f.name) for f in dataclasses.fields(stage) if f.init}


def _target(kind: type[Stage]) -> str:
    """A built-in stage has the name that config files give it, and so the same run ids."""
    is_built_in = getattr(import_module(_BUILT_IN), kind.__name__, None) is kind
    return f"{_BUILT_IN if is_built_in else kind.__module__}.{kind.__qualname__}"
