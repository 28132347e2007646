"""An algorithm is a list of named stages in a YAML file."""

import dataclasses
import pickle
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.config.composing import read_config
from etp_exp.config.folders import config_file
from etp_exp.config.validation import Count, parse
from etp_exp.errors import InputError, located, unknown
from etp_exp.importing import named_class
from etp_exp.paths import config_files
from etp_exp.solver.pickling import dumps
from etp_exp.solver.settings import grouped, groups_of, recorded, spelled_out
from etp_exp.solver.stage import Stage

T = TypeVar("T")
ClockName = Literal["cpu", "wall"]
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
    config: Mapping[str, Mapping[str, Any]]  # from which `build` makes the same again
    cores: int = 1  # that a grid reserves for each of its runs
    clock: ClockName | None = None  # as its config says; `grid_clock` is the one that counts

    def __reduce__(self) -> tuple[Any, ...]:
        """Its stages may be defined in a notebook or a script, which a worker cannot import."""
        return _unpickled, (dumps((self.name, self.stages, self.config, self.cores, self.clock)),)

    @property
    def parameters(self) -> dict[str, Any]:
        """The value of all that can be set, keyed "stage.parameter". No group is left out."""
        return {
            f"{name}.{key}": value
            for name, stage in self.stages.items()
            for key, value in {**spelled_out(stage, groups_of(stage)), **self.config[name]}.items()
            if key != TARGET
        }

    @property
    def identity(self) -> list[dict[str, Any]]:
        """What run ids depend on: `config`, less each `added` parameter at its old value."""
        olds = (_old_values(type(stage)).items() for stage in self.stages.values())
        pairs = zip(self.config.values(), olds, strict=True)
        return [dict(item for item in entry.items() if item not in old) for entry, old in pairs]

    @property
    def grid_clock(self) -> ClockName:
        """What a budget in seconds counts in a grid: the run's own CPU time, or the wall clock."""
        own_clock = any(stage._keeps_own_clock for stage in self.stages.values())
        return self.clock or ("wall" if self.cores > 1 or own_clock else "cpu")

    def stages_for(self, kind: type) -> dict[str, Stage]:
        """The stages that run on a type of problem. Raises InputError if one solves another."""
        stages = {name: stage._serving(kind) for name, stage in self.stages.items()}
        for name, stage in stages.items():
            if not issubclass(kind, stage.solves):
                served = stage.solves if isinstance(stage.solves, tuple) else [stage.solves]
                raise InputError(
                    f"{self.name} cannot serve the type {kind.__name__}: its stage {name} "
                    f"({type(stage).__name__}) solves {' and '.join(t.__name__ for t in served)}"
                )
        return stages

    def refuse_if_unfit(self, problem: AnyProblem) -> None:
        for name, stage in self.stages_for(type(problem)).items():
            reason = stage.refusal(problem)
            if reason:
                instance = adapted(problem).name
                raise InputError(f"{self.name} cannot serve {instance}: stage {name}: {reason}")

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
    values = read_config(file)
    with located(file):
        keys = parse(_Keys, values)
        algorithm = build(file.stem, keys.stages, stored=False, settings=settings)
        if keys.clock == "cpu" and algorithm.grid_clock == "wall":
            raise InputError("an external solver keeps its own clock, so clock must be wall")
        return dataclasses.replace(algorithm, cores=keys.cores, clock=keys.clock)


def build(
    name: str,
    config: Mapping[str, Mapping[str, Any]],
    stored: bool = True,
    classes: Mapping[str, type[Stage]] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Algorithm:
    """Make the stages that `config` describes, each by its `_target_` class and parameters.

    An `added` parameter that a `stored` config lacks has its old value, and not its default.
    `classes` gives, by the stage's name, those that need not be imported. `settings` are keyed
    "stage.parameter", and override `config`.
    """
    stages, resolved, changes = {}, {}, _by_stage(settings or {}, config)
    for key, entry in config.items():
        with located(f"stage {key}"):
            target = changes[key].get(TARGET, entry.get(TARGET))
            kind = classes[key] if classes else _stage_class(target)
            given = _old_values(kind) if stored else {}
            given |= spelled_out(kind, entry) | spelled_out(kind, changes[key])
            del given[TARGET]
            stages[key] = parse(kind, grouped(kind, given), noun="parameter", deep=False)
        resolved[key] = {TARGET: target, **recorded(stages[key])}
    return Algorithm(name, stages, resolved)


@dataclass(frozen=True)
class _Keys:
    """The keys of an algorithm's file."""

    stages: dict[str, dict[str, Any]]
    cores: Count = 1
    clock: ClockName | None = None

    def __post_init__(self) -> None:
        if self.cores > 1 and self.clock == "cpu":
            raise InputError("a method with several cores runs on the wall clock, not on cpu")
        if not self.stages:
            raise InputError(f"stages must map each stage's name to its {TARGET} and parameters")


def _by_stage(settings: Mapping[str, Any], names: Iterable[str]) -> dict[str, dict[str, Any]]:
    stages: dict[str, dict[str, Any]] = {name: {} for name in names}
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
    kind = named_class(TARGET, target)
    if not (isinstance(kind, type) and issubclass(kind, Stage)):
        raise InputError(f"{target} is not a subclass of etp_exp.kit.Stage")
    return kind
