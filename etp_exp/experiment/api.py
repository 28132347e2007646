"""`etp_exp.run`: an experiment from Python."""

import logging
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import pandas as pd
from rich.console import Console

from etp_exp.config.validation import mapping
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.cluster.wall_time import process_age
from etp_exp.experiment.driver import drive
from etp_exp.experiment.keys import MOST_SEEDS
from etp_exp.experiment.planning.overrides import KEYS
from etp_exp.experiment.planning.request import plan
from etp_exp.report import load_runs
from etp_exp.solver.choosing import Stages, named_stages

_Algorithm = str | PathLike[str] | Stages
_NOTEBOOK_COLUMNS = 120


def run(
    experiment: str | None = None,
    *,
    algorithms: _Algorithm | Sequence[_Algorithm] | Mapping[str, _Algorithm] | None = None,
    datasets: str | Sequence[str] | None = None,
    instances: str | Sequence[str] | None = None,
    seeds: int | Iterable[int] | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    itc: float | None = None,
    output: str | PathLike[str] | None = None,
    config_dirs: Sequence[str | Path] = (),
    **keys: Any,
) -> pd.DataFrame:
    """Run or resume a grid as `etp-exp` does, with the same records, MLflow runs and report.

    Args:
        experiment: The name of an experiment's file, which the other arguments override.
        algorithms: A list of algorithms, or a dict that gives each a name of your own. An
            algorithm is a name, the path of a YAML file, a stage, or a list of stages, as in
            `["e2sa", [Construct(), Mine()]]`. Stages may be defined in a notebook or in the
            running script.
        datasets: The names of datasets.
        instances: Names or globs. By default, all of the datasets' instances.
        seeds: A count, from seed 1, or the seeds themselves.
        seconds: The budget of every run, in place of the experiment's limits.
        iterations: The budget in iterations instead. Such runs repeat exactly.
        itc: The budget as a multiple of this machine's ITC limit instead.
        output: The output folder. By default `results/<name>`.
        config_dirs: Folders with your own configs. By default `./conf`, if it holds any.
        **keys: Any other key of an experiment's file, such as `workers=2`, `mlflow=False`,
            `rerun="stale"`, or `sweep={"e2sa": {"anneal.beta": [1, 2]}}`.

    Returns:
        A row for each run of the grid, as from `load_runs`. A failed run raises nothing: its
        row has the `status` "failed" and an `error`. With `dry_run=True` the table is empty.

    Raises:
        InputError: A name, key, parameter or instance is wrong. No run has started.
        RuntimeError: The grid could not go on, as on a full disk. Finished runs are kept.

    Example:
        >>> runs = etp_exp.run(algorithms=["e2sa", "auto"], datasets=["demo"], seeds=3, seconds=1)
        >>> runs.groupby("algorithm")["cost"].mean()
    """
    for key in (key for key in keys if key not in KEYS):
        raise InputError(unknown("argument", key, [*KEYS, "seconds", "iterations", "config_dirs"]))
    if not isinstance(experiment, str | None):
        raise InputError(f"experiment must be a name, not {experiment!r}; or write algorithms=...")
    grid_keys = {"datasets": datasets, "instances": instances, "seeds": seeds, "output": output}
    values = _plain(keys | _given(grid_keys))
    for key in values.keys() & {"set", "sweep"}:
        values[key] = _by_algorithm(values[key])
    if any(amount is not None for amount in (seconds, iterations, itc)):
        budget = _plain({"seconds": seconds, "iterations": iterations, "itc": itc})
        values["budget"] = _section(values, "budget") | budget
    objects: dict[str, Stages] = {}
    if algorithms is not None:
        values["algorithms"], objects, variants = _algorithms(algorithms)
        values["variants"] = _section(values, "variants") | variants
    grid = plan([f"experiment={experiment}"] if experiment else [], config_dirs, values, objects)
    wall = grid.config.wall_seconds
    if wall:  # from this call on, however old the notebook is
        grid.config = replace(grid.config, wall_seconds=wall + process_age())
    status = drive(grid, _console())
    if status is None:
        return pd.DataFrame()
    runs = load_runs(grid.config.folder)  # the folder's plan may be wider than this grid
    return (
        runs if grid.config.shard else runs[runs["id"].isin(status.planned)].reset_index(drop=True)
    )


def _console() -> Console:
    """Jupyter's kernel passes for a terminal, but cannot redraw a progress bar."""
    if "ipykernel" not in sys.modules:
        return Console(force_jupyter=False)
    # Importing Ray there advises installing widgets, which nothing here shows.
    warnings.filterwarnings("ignore", "IProgress not found")
    logging.getLogger("ray.widgets.util").addFilter(lambda record: record.levelno > logging.INFO)
    return Console(force_jupyter=False, force_terminal=False, width=_NOTEBOOK_COLUMNS)


def _algorithms(given: Any) -> tuple[list[str], dict[str, Stages], dict[str, Any]]:
    """Their names, the stages of those given as objects, and a variant for each that is renamed."""
    names, objects, variants = [], dict[str, Stages](), {}
    unnamed = given if isinstance(given, list | tuple) else [given]
    for name, each in given.items() if isinstance(given, Mapping) else ((None, u) for u in unnamed):
        if not isinstance(each, str | PathLike):
            stages = named_stages(each)
            names.append(str(name or list(stages)[-1]))
            objects[names[-1]] = stages
        else:
            names.append(str(name or fspath(each)))
            if names[-1] != fspath(each):
                variants[names[-1]] = {"base": fspath(each)}
    if len(set(names)) < len(names):
        twice = max(names, key=names.count)
        raise InputError(f"algorithms names {twice} twice; give a dict, with a name for each")
    return names, objects, variants


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _section(values: Mapping[str, Any], key: str) -> dict[str, Any]:
    return mapping(values.get(key), key)


def _by_algorithm(settings: Any) -> dict[str, Any]:
    """A key may be written whole, as "algorithm.stage.parameter"."""
    nested: dict[str, Any] = {}
    for key, value in mapping(settings, "set or sweep").items():
        name, _, rest = (key, "", "") if isinstance(value, dict) else key.partition(".")
        nested.setdefault(name, {}).update({rest: value} if rest else mapping(value, key))
    return nested


def _plain(value: Any) -> Any:
    """As a YAML file would hold it: with no paths, tuples, ranges or NumPy types."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, PathLike):
        return fspath(value)
    if isinstance(value, range) and value[MOST_SEEDS:]:
        raise InputError(f"{value} has more values than the limit of {MOST_SEEDS:,}")
    is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(map(_plain, value)) if is_many else value
