"""Read folders of records or a table of runs, and decide which runs count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from etp_exp.errors import InputError
from etp_exp.records import Plan, Record, read_plan, read_records, record_files
from etp_exp.records.rows import records_of_rows
from etp_exp.report.results import RecordedRun

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Contents:
    """The plans and runs of some result folders."""

    plans: list[Plan]
    runs: dict[str, RecordedRun]  # by id, so each run is here once
    unplanned: list[
        list[RecordedRun]
    ]  # for each folder, the runs that count though no plan names them
    left_out: int


def read_folders(folders: Sequence[Path], *, unplanned: bool, trajectories: bool) -> Contents:
    """Where a folder has a plan, only runs that some plan names count, unless `unplanned`."""
    plans = {found: read_plan(found) for folder in folders for found in _result_folders(folder)}
    seeds: dict[str, set[int]] = {}
    for plan in filter(None, plans.values()):
        for cell in plan.cells:
            seeds.setdefault(cell.key, set()).update(plan.seeds)
    runs: dict[str, RecordedRun] = {}
    extras, left_out = [], set()
    for folder, own_plan in plans.items():
        extra = []
        for record in read_records(folder, trajectory=trajectories):
            planned = record.seed in seeds.get(record.cell_key, ())
            if own_plan and not planned and not unplanned:
                left_out.add(record.id)
                continue
            if record.id not in runs or _precedence(record) < _precedence(runs[record.id].record):
                runs[record.id] = _slim(record, folder)
            if not planned:
                extra.append(record.id)
        extras.append(extra)
    return Contents(
        plans=[plan for plan in plans.values() if plan],
        runs=runs,
        unplanned=[[runs[run_id] for run_id in extra] for extra in extras],
        left_out=len(left_out - runs.keys()),
    )


def read_frame(frame: "DataFrame") -> Contents:
    """Every row counts."""
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    runs = {record.id: RecordedRun(record, Path(), {}) for record in records_of_rows(rows)}
    return Contents(plans=[], runs=runs, unplanned=[list(runs.values())], left_out=0)


def _result_folders(folder: Path) -> Iterator[Path]:
    """The folder itself if it holds results, or else those of its subfolders that do."""
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    found = [folder] if _has_results(folder) else list(filter(_has_results, folder.iterdir()))
    if not found:
        raise InputError(f"{folder}: no results here: expected plan.json or runs/*.json")
    return (each.resolve() for each in sorted(found))


def _has_results(folder: Path) -> bool:
    return (folder / "plan.json").is_file() or bool(record_files(folder))


def _precedence(record: Record) -> tuple[bool, str]:
    """Of two attempts at a run, the first that ended normally counts, whatever its cost."""
    return record.status != "ok", record.provenance.started


def _slim(record: Record, folder: Path) -> RecordedRun:
    trajectory = {name: np.array(column, dtype=float) for name, column in record.trajectory.items()}
    outcome = record.outcome and replace(record.outcome, solution="")
    return RecordedRun(replace(record, outcome=outcome, trajectory={}), folder, trajectory)
