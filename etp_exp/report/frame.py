"""The runs and their trajectories as DataFrames, and runs.csv."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from etp_exp.atomic import write_atomically
from etp_exp.report.collecting import Folders, as_paths, collect
from etp_exp.report.measures import NOTE
from etp_exp.report.render.spreadsheet import csv_text
from etp_exp.report.results import RecordedRun, Results, Sample
from etp_exp.report.sweeps import parameters

if TYPE_CHECKING:
    from pandas import DataFrame

# The columns that are always there, with their types. Those of `hard.*`, `notes.*`, `params.*`
# and `soft.*` follow, as far as the runs have them.
_COLUMNS = {
    "dataset": "string",
    "instance": "string",
    "algorithm": "string",
    "seed": "Int64",
    "status": "string",
    "feasible": "bool",
    "cost": "Int64",
    "unplaced": "Int64",
    "seconds_to_feasible": "float",
    "seconds_to_best": "float",
    "seconds": "float",
    "budget_seconds": "float",
    "iterations": "Int64",
    "solution": "string",
    "label": "string",
    "cost_per_student": "float",
    "lower_bound": "Int64",
    "optimal": "bool",
    "distance_to_feasibility": "Int64",
    "evaluations": "Int64",
    "cpu_seconds": "float",
    "starved": "bool",
    "peak_memory_mb": "float",
    "budget_itc": "float",
    "budget_iterations": "Int64",
    "allowance_seconds": "float",
    "allowance_source": "string",
    "goal": "string",
    "synthetic": "bool",
    "error": "string",
    "experiment": "string",
    "id": "string",
    "instance_hash": "string",
    "algorithm_hash": "string",
    "code_hash": "string",
    "commit": "string",
    "cpu": "string",
    "started": "string",
}
_RUN_KEYS = ["id", "dataset", "instance", "algorithm", "label", "seed"]
_POINT_COLUMNS = {
    "seconds": "float",
    "iterations": "Int64",
    "best_cost": "float",
    "current_cost": "float",
    "unplaced": "Int64",
    "temperature": "float",
}


def load_runs(dir: Folders, *, unplanned: bool = False) -> "DataFrame":
    """The runs in a result folder, with the columns of runs.csv.

    Args:
        dir: A result folder, or several.
        unplanned: Include the records that the folder's plan does not name.

    Returns:
        A row for each run. An infeasible or failed run has no `cost`. Each stage's parameters are
        the columns `params.STAGE.PARAMETER`. `solution` is a path from the (first) folder.

    Raises:
        InputError: The folder holds no results, or a record cannot be read.

    Example:
        >>> runs = etp_exp.load_runs("results/demo")
        >>> runs.groupby("label").agg(cost=("cost", "median"), feasible=("feasible", "mean"))
    """
    import pandas as pd

    rows = list(_rows(collect(dir, unplanned=unplanned), as_paths(dir)[0]))
    return pd.DataFrame(rows, columns=_column_names(rows)).astype(_COLUMNS)


def load_trajectories(dir: Folders, *, unplanned: bool = False) -> "DataFrame":
    """The trajectories of the runs in a result folder, in long form.

    Args:
        dir: A result folder, or several.
        unplanned: Include the records that the folder's plan does not name.

    Returns:
        A row for each recorded moment of each run. `id`, `dataset`, `instance`, `algorithm`,
        `label` and `seed` are as in `load_runs`. `seconds`, `iterations`, `best_cost`,
        `current_cost`, `unplaced` and `temperature` are as the search reported them. `best_cost` is
        missing until the run is feasible, and a failed run has no rows.

    Raises:
        InputError: The folder holds no results, or a record cannot be read.

    Example:
        >>> points = etp_exp.load_trajectories("results/demo")
        >>> points[points.best_cost <= 100].groupby("id").seconds.min()
    """
    import pandas as pd

    results = collect(dir, unplanned=unplanned, trajectories=True)
    runs = [(sample, run) for sample in results for run in sample.runs]
    sizes = [len(run.trajectory.get("seconds", ())) for _, run in runs]
    setups = pd.DataFrame([_setup(*each) for each in runs], columns=_RUN_KEYS)
    frame = setups.astype({key: _COLUMNS[key] for key in _RUN_KEYS}).loc[setups.index.repeat(sizes)]
    for name in _POINT_COLUMNS:
        parts = (
            r.trajectory.get(name, [np.nan] * n) for (_, r), n in zip(runs, sizes, strict=True)
        )
        frame[name] = np.concatenate([[], *parts])
    return frame.astype(_POINT_COLUMNS).reset_index(drop=True)


def write_runs_csv(folder: Path) -> Path:
    return write_runs(collect(folder), Path(folder))


def write_runs(results: Results, folder: Path) -> Path:
    rows = list(_rows(results, folder))
    names = _column_names(rows)
    file = folder / "runs.csv"
    write_atomically(file, csv_text([names, *([row.get(name) for name in names] for row in rows)]))
    return file


def _column_names(rows: list[dict[str, Any]]) -> list[str]:
    return [*_COLUMNS, *sorted({name for row in rows for name in row} - _COLUMNS.keys())]


def _rows(results: Results, base: Path) -> Iterator[dict[str, Any]]:
    base = base.resolve()
    for sample in results:
        for run in sorted(sample.recorded, key=lambda run: run.record.seed):
            yield _setup(sample, run) | (_outcome(run, base) if run.record.outcome else {})


def _setup(sample: Sample, run: RecordedRun) -> dict[str, Any]:
    record = run.record
    return {
        "dataset": sample.instance.dataset,
        "instance": sample.instance.name,
        "algorithm": sample.algorithm.name,
        "label": sample.algorithm.label,
        "budget_seconds": record.budget.seconds,
        "budget_itc": record.budget.itc,
        "budget_iterations": record.budget.iterations,
        "instance_hash": record.instance.hash,
        "algorithm_hash": record.algorithm.hash,
        **dict.fromkeys(["feasible", "optimal", "starved"], False),
        **_fields(record, "seed", "status", "error", "experiment", "id"),
        **_fields(record.budget, "allowance_seconds", "allowance_source"),
        **_fields(record.instance, "goal", "synthetic"),
        **_fields(record.provenance, "code_hash", "commit", "cpu", "started"),
        **{f"params.{key}": value for key, value in parameters(record).items()},
    }


def _outcome(run: RecordedRun, base: Path) -> dict[str, Any]:
    """Only a feasible run has costs, since a partial timetable's are misleadingly low."""
    outcome, instance = run.outcome, run.record.instance
    row = {name: value for name, value in vars(outcome).items() if name in _COLUMNS}
    row["solution"] = Path(os.path.relpath(run.folder / outcome.solution_path, base)).as_posix()
    row["optimal"] = run.optimal
    row |= {f"hard.{name}": count for name, count in outcome.hard.items()}
    row |= {NOTE + name: value for name, value in outcome.notes.items()}
    if not outcome.feasible:
        return row | {"cost": None}
    if instance.cost_divisor and instance.goal == "cost":
        row["cost_per_student"] = outcome.cost / instance.cost_divisor
    return row | {f"soft.{name}": cost for name, cost in outcome.soft.items()}


def _fields(source: object, *names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}
