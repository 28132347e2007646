"""The checked grid of an experiment, from its overrides or from Python's values."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from etp_exp import report
from etp_exp.config.folders import config_folders
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.grid import Grid
from etp_exp.experiment.planning.overrides import read_overrides
from etp_exp.solver.choosing import Stages


def plan(
    overrides: Sequence[str],
    config_dirs: Sequence[str | Path],
    values: Mapping[str, Any] | None = None,
    objects: Mapping[str, Stages] | None = None,
) -> Grid:
    """`values` are config keys from Python, and `objects` the stages of algorithms by name."""
    folders, values = config_folders(config_dirs), values or {}
    grid = Grid(compose(overrides, folders, values), folders, objects)
    report.check_settings(grid.config.report)
    keys = {*read_overrides(overrides)[0], *values}
    if "datasets" not in keys:
        for pattern in grid.unmatched_limits:
            known = [name for dataset in grid.datasets.values() for name in dataset.names()]
            raise InputError(f"limits.by_instance: {unknown('instance', pattern, known)}")
    for key in sorted({*keys, *(f"sweep.{name}" for name in values.get("sweep") or ())}):
        if key.startswith("sweep."):
            _require_in_grid(key, grid)
    return grid


def _require_in_grid(key: str, grid: Grid) -> None:
    names = [each.sweep_of or each.algorithm.name for each in grid.algorithms]
    if not any(f"{key}.".partition(".")[2].startswith(f"{name}.") for name in names):
        name = key.split(".")[1]
        raise InputError(f"set.{name}: {unknown('algorithm in this grid', name, names)}")
