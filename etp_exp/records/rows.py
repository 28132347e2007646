"""Records from the rows of runs.csv, as far as a row tells: enough to rank and test the runs."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from etp_exp.errors import InputError
from etp_exp.records.record import (
    AlgorithmInfo,
    BudgetInfo,
    InstanceInfo,
    Outcome,
    Provenance,
    Record,
)

Row = Mapping[str, Any]  # an empty cell is None

_NAMES = ("dataset", "instance", "algorithm")
_BUDGET = ("budget_seconds", "budget_itc", "budget_iterations")
_COUNTS = ("unplaced", "distance_to_feasibility", "lower_bound", "iterations", "evaluations")
_AMOUNTS = ("seconds", "cpu_seconds", "seconds_to_feasible", "seconds_to_best", "peak_memory_mb")


def records_of_rows(rows: Sequence[Row]) -> Iterator[Record]:
    """Raises InputError if a row lacks what names its run or its result, or repeats a run."""
    if not rows:
        raise InputError("the table of runs is empty")
    if "cost" not in rows[0]:
        raise InputError("the table of runs has no column cost")
    divisors = {
        (row.get("dataset"), row.get("instance")): round(row["cost"] / row["cost_per_student"])
        for row in rows
        if row.get("cost") and row.get("cost_per_student")
    }
    seen = set()
    for number, row in enumerate(rows, 1):
        ended = row.get("status") != "failed"
        for column in (*_NAMES, "seed", *["feasible", "unplaced"] * ended):
            if row.get(column) is None:
                raise InputError(f"row {number} of the table of runs has no {column}")
        if ended and row["feasible"] not in (True, False):
            raise InputError(f"row {number} of the table of runs: feasible must be True or False")
        record = _record(row, ended, divisors.get((row["dataset"], row["instance"])))
        if record.id in seen:
            raise InputError(f"row {number} of the table of runs repeats an earlier run")
        seen.add(record.id)
        yield record


def _record(row: Row, ended: bool, divisor: int | None) -> Record:
    def text(column: str, default: str = "") -> str:
        return default if row.get(column) is None else str(row[column])

    dataset, instance, algorithm = map(text, _NAMES)
    content, parameters, seed = text("instance_hash"), text("algorithm_hash"), int(row["seed"])
    seconds, itc, iterations = map(row.get, _BUDGET)
    cell = dataset, instance, content, algorithm, parameters, itc or iterations or seconds
    goal, synthetic = text("goal", "cost"), bool(row.get("synthetic"))
    allowance = row.get("allowance_seconds"), row.get("allowance_source")
    return Record(
        id=f"{hashlib.sha256(repr(cell).encode()).hexdigest()[:16]}-{seed}",
        experiment=text("experiment"),
        instance=InstanceInfo(dataset, instance, content, goal, {}, None, synthetic, {}, divisor),
        algorithm=AlgorithmInfo(algorithm, text("label", algorithm), parameters, _stages(row)),
        budget=BudgetInfo(seconds, itc, iterations and int(iterations), *allowance),
        seed=seed,
        status="ok" if ended else "failed",
        error=row.get("error"),
        outcome=_outcome(row) if ended else None,
        trajectory={},
        provenance=Provenance(
            text("started"), "", text("cpu"), {}, row.get("commit"), text("code_hash")
        ),
    )


def _outcome(row: Row) -> Outcome:
    figures: dict[str, Any] = {name: row.get(name) for name in ("cost", *_AMOUNTS, *_COUNTS)}
    figures |= {name: int(row[name]) for name in _COUNTS if row.get(name) is not None}
    return Outcome(
        **figures | {"lower_bound": figures["lower_bound"] or 0},
        feasible=bool(row["feasible"]),
        starved=bool(row.get("starved")),
        hard=_under("hard.", row),
        soft=_under("soft.", row),
        notes=_under("notes.", row),
        solution="",
        solution_path="",
    )


def _stages(row: Row) -> dict[str, dict[str, Any]]:
    stages: dict[str, dict[str, Any]] = {}
    for key, value in _under("params.", row).items():
        stage, _, parameter = key.partition(".")
        stages.setdefault(stage, {})[parameter] = value
    return stages


def _under(prefix: str, row: Row) -> dict[str, Any]:
    given = ((str(key), value) for key, value in row.items() if value is not None)
    return {key.removeprefix(prefix): value for key, value in given if key.startswith(prefix)}
