"""The runs as a DataFrame, and as runs.csv."""

import os
from collections.abc import Iterator
from functools import cache
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from etp_exp.atomic import write_atomically
from etp_exp.records import Record
from etp_exp.records.rows import CUT_AT, STARVED
from etp_exp.report.collecting import Folders, as_paths, collect
from etp_exp.report.loading import Cut, load
from etp_exp.report.measures import HARD, NOTE, SOFT
from etp_exp.report.render.spreadsheet import csv_text
from etp_exp.report.results import RecordedRun, Results, Sample
from etp_exp.report.sweeps import parameters
from etp_exp.waiting import with_progress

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
    "infeasibility": "Int64",
    "objective": "Int64",
    "two_level": "bool",
    "wall_seconds": "float",
    "clock": "string",
    "cores": "Int64",
    "type": "string",
    "formulation": "string",
    "benchmark": "string",
    "unconfirmed": "bool",
}


def load_runs(dir: Folders, *, unplanned: bool = False, at: float | None = None) -> "DataFrame":
    """The runs in a result folder, with the columns of runs.csv.

    Args:
        dir: A result folder, or several.
        unplanned: Include the records that the folder's plan does not name.
        at: Take each run as it stood after so many seconds.

    Returns:
        A row for each run. An infeasible or failed run has no `cost`; `objective` is the cost,
        feasible or not. Each stage's parameters are the columns `params.STAGE.PARAMETER`.
        `solution` is a path from the (first) folder.

    Raises:
        InputError: The folder holds no results, or a record cannot be read.

    Example:
        >>> runs = etp_exp.load_runs("results/demo")
        >>> runs.groupby("label").agg(cost=("cost", "median"), feasible=("feasible", "mean"))
    """
    import pandas as pd

    rows = list(_rows(load(dir, Cut(unplanned=unplanned, at=at)), as_paths(dir)[0]))
    types = dict(_COLUMNS)
    if any(isinstance(row.get("objective"), float) for row in rows):  # from other software
        types |= dict.fromkeys(["cost", "objective"], "float")
    return pd.DataFrame(rows, columns=_column_names(rows)).astype(types)


def write_runs_csv(folder: Path) -> Path:
    return write_runs(collect(folder), Path(folder))


def write_runs(results: Results, folder: Path) -> Path:
    """Write the runs.csv of an experiment's own folder."""
    file = folder / "runs.csv"
    write_atomically(file, runs_csv(results, folder))
    return file


def runs_csv(results: Results, folder: Path) -> str:
    """The text of a runs.csv that is to lie in this folder."""
    rows = list(_rows(results, folder))
    names = _column_names(rows)
    shown = with_progress(rows, "listing the runs")
    return csv_text(chain([names], (list(map(row.get, names)) for row in shown)))


def _column_names(rows: list[dict[str, Any]]) -> list[str]:
    return [*_COLUMNS, *sorted(set().union(*rows) - _COLUMNS.keys())]


def _rows(results: Results, base: Path) -> Iterator[dict[str, Any]]:
    """A starved run is in no figure. It is listed under a label of its own."""
    base = base.resolve()
    way_to = cache(lambda folder: Path(os.path.relpath(folder, base)).as_posix())
    for sample in results:
        runs = sorted([*sample.recorded, *sample.short_of_time], key=lambda run: run.record.seed)
        shared = _of_sample(sample, runs[0].record) if runs else {}
        if results.at is not None:
            shared[CUT_AT] = results.at
        for run in runs:
            row = shared | _of_record(run.record)
            if run in sample.short_of_time:
                row["label"] += STARVED
            if run.record.outcome:
                row |= _of_outcome(run)
            if run.record.outcome and run.outcome.solution_path:
                path = f"{way_to(run.folder)}/{run.outcome.solution_path}"
                row["solution"] = path.removeprefix("./")
            yield row


def _of_sample(sample: Sample, record: Record) -> dict[str, Any]:
    return {
        "dataset": sample.instance.dataset,
        "instance": sample.instance.name,
        "algorithm": sample.algorithm.name,
        "label": sample.algorithm.label,
        "instance_hash": record.instance.hash,
        "algorithm_hash": record.algorithm.hash,
        **dict.fromkeys(["feasible", "optimal", "starved"], False),
        **_fields(record.instance, "goal", "synthetic", "two_level", "benchmark", "unconfirmed"),
        **{name: record.instance.options.get(name) for name in ("type", "formulation")},
        **{f"params.{key}": value for key, value in parameters(record).items()},
    }


def _of_record(record: Record) -> dict[str, Any]:
    return {
        "budget_seconds": record.budget.seconds,
        "budget_itc": record.budget.itc,
        "budget_iterations": record.budget.iterations,
        **_fields(record, "seed", "status", "error", "experiment", "id"),
        **_fields(record.algorithm, "clock", "cores"),
        **_fields(record.budget, "allowance_seconds", "allowance_source"),
        **_fields(record.provenance, "code_hash", "commit", "cpu", "started"),
    }


def _of_outcome(run: RecordedRun) -> dict[str, Any]:
    """Only a feasible run has costs, since a partial timetable's are misleadingly low."""
    outcome, instance = run.outcome, run.record.instance
    row = {name: value for name, value in vars(outcome).items() if name in _COLUMNS}
    row |= {"solution": None, "optimal": run.optimal}
    row |= _fields(outcome, "infeasibility", "objective")
    row |= {HARD + name: count for name, count in outcome.hard.items()}
    row |= {NOTE + name: value for name, value in outcome.notes.items()}
    if not outcome.feasible:
        return row | {"cost": None}
    if instance.cost_divisor and instance.goal == "cost":
        row["cost_per_student"] = outcome.cost / instance.cost_divisor
    return row | {SOFT + name: cost for name, cost in outcome.soft.items()}


def _fields(source: object, *names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}
