"""Read folders of records or a table of runs, and decide which runs count."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from etp_exp.errors import InputError
from etp_exp.log import warn
from etp_exp.records import BudgetInfo, Plan, Record, read_plan, read_records, record_files
from etp_exp.records.rows import records_of_rows
from etp_exp.records.sample import attempt_order
from etp_exp.records.set_aside import failed_attempts
from etp_exp.records.soundness import flaw
from etp_exp.report.results import RecordedRun

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")
Trajectories = bool | Collection[str]  # whether to read them, or which of their columns


@dataclass(frozen=True)
class Contents:
    """The plans and runs of some result folders.

    Attributes:
        plans: Those of the folders that have one.
        runs: By id, the attempt at each run that counts.
        unplanned: For each folder, the runs that count though no plan names them.
        left_out: The number of runs that do not count, because no plan names them.
        failed_attempts: Those that a later attempt has replaced.
        unsound: For each record that cannot be true, which run it is and why.
    """

    plans: list[Plan]
    runs: dict[str, RecordedRun]
    unplanned: list[list[RecordedRun]]
    left_out: int
    failed_attempts: list[Record] = field(default_factory=list)
    unsound: list[str] = field(default_factory=list)


def read_folders(
    folders: Sequence[Path], *, unplanned: bool, trajectories: Trajectories
) -> Contents:
    """Where a folder has a plan, only runs that some plan names count, unless `unplanned`."""
    plans = {found: read_plan(found) for folder in folders for found in _result_folders(folder)}
    seeds: dict[str, set[int]] = {}
    for plan in filter(None, plans.values()):
        for cell in plan.cells:
            seeds.setdefault(cell.key, set()).update(plan.seeds)
    attempts = _Attempts(trajectories)
    extras, left_out = [], set()
    for folder, own_plan in plans.items():
        extra = []
        for record in read_records(folder, trajectory=bool(trajectories)):
            planned = record.seed in seeds.get(record.cell_key, ())
            if own_plan and not planned and not unplanned:
                left_out.add(record.id)
            elif attempts.add(record, folder) and not planned:
                extra.append(record.id)
        extras.append(extra)
        attempts.failures += failed_attempts(folder)
    runs, found_plans = attempts.latest, [plan for plan in plans.values() if plan]
    _name_alike([run_id for extra in extras for run_id in extra], runs, found_plans)
    return Contents(
        plans=found_plans,
        runs=runs,
        unplanned=[[runs[run_id] for run_id in extra] for extra in extras],
        left_out=len(left_out - runs.keys()),
        failed_attempts=attempts.replaced_failures(),
        unsound=attempts.unsound,
    )


def read_frame(frame: "DataFrame") -> Contents:
    """Every sound row counts."""
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    attempts = _Attempts(trajectories=False)
    for record in records_of_rows(rows):
        attempts.add(record, Path())
    runs = attempts.latest
    return Contents([], runs, [list(runs.values())], left_out=0, unsound=attempts.unsound)


class _Attempts:
    """The latest sound attempt at each run, in as little memory as a report needs."""

    def __init__(self, trajectories: Trajectories) -> None:
        self.latest: dict[str, RecordedRun] = {}
        self.failures: list[Record] = []
        self.unsound: list[str] = []
        self._columns = None if isinstance(trajectories, bool) else trajectories
        self._parts: dict[object, Any] = {}

    def add(self, record: Record, folder: Path) -> bool:
        """Returns whether the record is sound."""
        if reason := flaw(record):
            self.unsound.append(f"{record.title}: {reason}")
            warn(f"left out: {self.unsound[-1]}")
            return False
        if not record.outcome:
            self.failures.append(record)
        earlier = self.latest.get(record.id)
        if not earlier or attempt_order(record) > attempt_order(earlier.record):
            self.latest[record.id] = self._slim(record, folder)
        return True

    def replaced_failures(self) -> list[Record]:
        """Each once, though copies of a folder hold it again."""
        distinct = {(record.id, attempt_order(record)): record for record in self.failures}
        return [
            record
            for (run_id, order), record in distinct.items()
            if run_id not in self.latest or attempt_order(self.latest[run_id].record) != order
        ]

    def _slim(self, record: Record, folder: Path) -> RecordedRun:
        trajectory = {
            name: np.array(column, dtype=float)
            for name, column in record.trajectory.items()
            if self._columns is None or name in self._columns
        }
        slim = replace(
            record,
            instance=self._shared(record.instance.hash, record.instance),
            algorithm=self._shared(record.algorithm.hash, record.algorithm),
            outcome=record.outcome and replace(record.outcome, solution=""),
            trajectory={},
            log=None,
        )
        return RecordedRun(slim, folder, trajectory)

    def _shared(self, key: str, part: T) -> T:
        """Thousands of records describe one instance or algorithm, and can share one copy."""
        known = self._parts.setdefault(key, part)
        return known if known == part else part


def _name_alike(ids: Iterable[str], runs: dict[str, RecordedRun], plans: Sequence[Plan]) -> None:
    """Give one name to the unplanned runs that have the same parameters and budget.

    A name is no part of a run: `tssp` is also a point of its own sweep. A plan's name is preferred.
    """
    examples = {run.record.cell_key: run.record for run in runs.values()}
    names: dict[tuple[str, BudgetInfo], tuple[str, str]] = {}
    for cell in (cell for plan in plans for cell in plan.cells if cell.key in examples):
        names.setdefault(_setup(examples[cell.key]), (cell.algorithm, cell.label))
    for run_id in ids:
        run = runs[run_id]
        own = run.record.algorithm
        name, label = names.setdefault(_setup(run.record), (own.name, own.label))
        if (name, label) != (own.name, own.label):
            renamed = replace(run.record, algorithm=replace(own, name=name, label=label))
            runs[run_id] = replace(run, record=renamed)


def _setup(record: Record) -> tuple[str, BudgetInfo]:
    return record.algorithm.hash, record.budget.as_asked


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
