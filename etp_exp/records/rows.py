"""Records from the rows of a runs.csv, ours or another program's: enough to rank and test them."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.errors import InputError, located, suggestion
from etp_exp.records.record import (
    AlgorithmInfo,
    BudgetInfo,
    InstanceInfo,
    Outcome,
    Provenance,
    Record,
)
from etp_exp.records.sheet import named_rows

Row = Mapping[str, Any]  # an empty cell is None

STARVED = " (starved)"  # follows the label of a run that is listed, but is in no figure
CUT_AT = "cut_at_seconds"  # the column that only a table of runs that are cut short has

_DEFAULT_DATASET = "runs"
_NEEDED = ("instance", "algorithm", "seed")
_COUNTS = ("distance_to_feasibility", "iterations", "evaluations")
_AMOUNTS = (
    "seconds", "cpu_seconds", "wall_seconds", "seconds_to_feasible", "seconds_to_best",
    "peak_memory_mb",
)  # fmt: skip
_WHOLE = ("seed", "unplaced", "infeasibility", "budget_iterations", "cores", *_COUNTS)
_NUMBERS = {
    "cost", "objective", "cost_per_student", "lower_bound", "budget_seconds", "budget_itc",
    "allowance_seconds", CUT_AT, *_AMOUNTS, *_WHOLE,
}  # fmt: skip
_FLAGS = {"feasible", "starved", "synthetic", "two_level", "unconfirmed"}
_TRUTH = {"true": True, "1": True, "1.0": True, "false": False, "0": False, "0.0": False}
_NO_VALUE = {"", "na", "n/a", "nan", "none", "null", "-", "–"}


class ListedRun(NamedTuple):
    """A row's record, and the seconds after which a report cut that run short, if one did."""

    record: Record
    at: float | None


def records_of_file(file: Path, known: Sequence[InstanceInfo]) -> list[ListedRun]:
    return records_of_rows(named_rows(file, _NUMBERS), file, known)


def records_of_rows(
    numbered: Iterable[tuple[int, Row]], source: object, known: Sequence[InstanceInfo] = ()
) -> list[ListedRun]:
    """A record for each row. Where a row names one of the `known` instances, it is of that one.

    Raises:
        InputError: A row lacks what names its run or its result, or repeats a run.
    """
    rows = dict(_parsed_rows(numbered, source))
    if not rows:
        raise InputError(f"{source} is empty: it has no runs")
    instances = {key: _among(known, own) for key, own in _instances(rows.values()).items()}
    runs: dict[str, ListedRun] = {}
    for number, row in rows.items():
        with located(f"{source}, row {number}"):
            record = _record(row, instances[_instance_key(row)])
            if record.id in runs:
                raise InputError(f"it repeats an earlier run, {record.title}")
            runs[record.id] = ListedRun(record, row.get(CUT_AT))
    return list(runs.values())


def _parsed_rows(numbered: Iterable[tuple[int, Row]], source: object) -> Iterator[tuple[int, Row]]:
    for number, cells in numbered:
        columns = list(map(str, cells))
        for column in (*_NEEDED, "objective" if "objective" in cells else "cost"):
            if column not in cells:
                raise InputError(f"{source} has no column {column}{suggestion(column, columns)}")
        with located(f"{source}, row {number}"):
            row = dict(zip(columns, map(_parsed, columns, cells.values()), strict=True))
            for column in _NEEDED:
                if row[column] is None:
                    raise InputError(f"it has no {column}")
        yield number, row


def _parsed(column: str, cell: Any) -> Any:
    """A cell as its column's type. A file has only text, and a DataFrame any type."""
    if cell is None or cell == "":
        return None
    if column in _NUMBERS or column.startswith(("hard.", "soft.")):
        return None if str(cell).lower() in _NO_VALUE else _number(column, cell)
    if column in _FLAGS:
        word = str(cell).lower()
        if word not in _TRUTH and word not in _NO_VALUE:
            raise InputError(f"{column} must be True or False, not {cell!r}")
        return _TRUTH.get(word)
    if column.startswith(("notes.", "params.")):
        return _number_or_text(cell) if isinstance(cell, str) else cell
    return str(cell)


def _number(column: str, cell: Any) -> float:
    if column == "seed" and str(cell).isdecimal():  # it may have more digits than a float holds
        return int(cell)
    kind = "a whole number" if column in _WHOLE else "a number"
    try:
        value = float(cell)
    except (TypeError, ValueError):
        raise InputError(f"{column} must be {kind}, not {cell!r}") from None
    if not isfinite(value) or value < 0 or (column in _WHOLE and not value.is_integer()):
        raise InputError(f"{column} must be {kind} from 0 up, not {cell}")
    return int(value) if value.is_integer() and column not in _AMOUNTS else value


def _number_or_text(cell: str) -> Any:
    try:
        value = json.loads(cell.lower())
    except ValueError:
        return cell
    return value if isinstance(value, int | float) else cell


def _instance_key(row: Row) -> tuple[str, str, str]:
    return row.get("dataset") or _DEFAULT_DATASET, row["instance"], row.get("instance_hash") or ""


def _instances(rows: Iterable[Row]) -> dict[tuple[str, str, str], InstanceInfo]:
    """Describe each instance from all of its rows, since a failed run's row says little."""
    groups: dict[tuple[str, str, str], list[Row]] = {}
    for row in rows:
        groups.setdefault(_instance_key(row), []).append(row)
    fractional = {
        key[0] for key, own in groups.items() if any(isinstance(_cost(r), float) for r in own)
    }
    instances = {}
    for key, own in groups.items():
        first = own[0]
        divided = (row for row in own if row.get("cost") and row.get("cost_per_student"))
        instances[key] = InstanceInfo(
            *key,
            goal=first.get("goal") or "cost",
            options={name: first[name] for name in ("formulation", "type") if first.get(name)},
            benchmark=first["benchmark"] if "/" in (first.get("benchmark") or "") else None,
            synthetic=bool(first.get("synthetic")),
            statistics={"fractional_costs": key[0] in fractional},
            cost_divisor=next((round(r["cost"] / r["cost_per_student"]) for r in divided), None),
            two_level=_has_two_levels(first),
            unconfirmed=bool(first.get("unconfirmed")),
        )
    return instances


def _among(known: Sequence[InstanceInfo], own: InstanceInfo) -> InstanceInfo:
    """The one known instance that fits all that the table says, or else the table's own."""
    fitting = [
        each
        for each in known
        if each.name == own.name
        and own.dataset in (_DEFAULT_DATASET, each.dataset)
        and own.hash in ("", each.hash)
        and own.options.items() <= each.options.items()
    ]
    return fitting[0] if len(fitting) == 1 else own


def _has_two_levels(row: Row) -> bool:
    """Our own file says so. Another program's does by giving the pair, and no unplaced events."""
    if "two_level" in row:
        return bool(row["two_level"])
    return "infeasibility" in row and "unplaced" not in row


def _cost(row: Row) -> Any:
    return row.get("objective") if row.get("cost") is None else row["cost"]


def _record(row: Row, instance: InstanceInfo) -> Record:
    """Its id leaves out the code, since our file has told unlike runs apart by their labels."""
    status = (row.get("status") or "ok").lower()
    if status not in ("ok", "failed"):
        raise InputError(f"status must be ok or failed, not {row['status']!r}")
    algorithm = AlgorithmInfo(
        name=row["algorithm"],
        label=(row.get("label") or row["algorithm"]).removesuffix(STARVED),
        hash=row.get("algorithm_hash") or "",
        stages=_stages(row),
        cores=row.get("cores") or 1,
        clock=row.get("clock"),
    )
    limits = ("budget_seconds", "budget_itc", "budget_iterations")
    budget = BudgetInfo(*map(row.get, (*limits, "allowance_seconds", "allowance_source")))
    cell = _instance_key(row), algorithm.name, algorithm.label, algorithm.hash, budget.as_asked
    started, cpu, code = (row.get(name) or "" for name in ("started", "cpu", "code_hash"))
    return Record(
        id=f"{hashlib.sha256(repr(cell).encode()).hexdigest()[:16]}-{row['seed']}",
        experiment=row.get("experiment") or "",
        instance=instance,
        algorithm=algorithm,
        budget=budget,
        seed=row["seed"],
        status="ok" if status == "ok" else "failed",
        error=row.get("error"),
        outcome=_outcome(row, instance) if status == "ok" else None,
        trajectory={},
        provenance=Provenance(started, "", cpu, {}, row.get("commit"), code, revisions=""),
    )


def _outcome(row: Row, instance: InstanceInfo) -> Outcome:
    """A run is feasible unless its row says otherwise, or has no cost.

    An infeasible run whose row does not say what it breaks counts as breaking one constraint.
    """
    cost, unplaced, hard = _cost(row), row.get("unplaced") or 0, _under("hard.", row)
    named = unplaced + sum(hard.values())
    infeasibility = max(row.get("infeasibility") or 0, named)
    feasible = row.get("feasible")
    if feasible is None:
        feasible = cost is not None and not infeasibility
    if cost is None and (feasible or instance.two_level):
        raise InputError("it has no cost, though the run has a solution whose cost counts")
    if not feasible and max(infeasibility, 1) > named:
        hard["unnamed"] = max(infeasibility, 1) - named
    elif feasible and infeasibility:
        raise InputError("it is called feasible, but has unplaced events or hard violations")
    figures: dict[str, Any] = {name: row.get(name) for name in (*_AMOUNTS, *_COUNTS)}
    return Outcome(
        **figures,
        feasible=feasible,
        cost=cost,
        unplaced=unplaced,
        lower_bound=row.get("lower_bound") or 0,
        starved=bool(row.get("starved")),
        hard=hard,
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
    given = ((key, value) for key, value in row.items() if key.startswith(prefix))
    return {key.removeprefix(prefix): value for key, value in given if value is not None}
