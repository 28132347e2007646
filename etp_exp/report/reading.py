"""Read folders of records or a table of runs, and decide which runs count."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from etp_exp.datasets.dataset import natural_order
from etp_exp.log import warn
from etp_exp.records import BudgetInfo, InstanceInfo, Plan, Record, read_plan, result_folders
from etp_exp.records.rows import ListedRun, records_of_file, records_of_rows
from etp_exp.records.sample import attempt_order
from etp_exp.records.set_aside import failed_attempts
from etp_exp.records.soundness import flaw
from etp_exp.report.results import RecordedRun
from etp_exp.report.slim_runs import read_runs

if TYPE_CHECKING:
    from pandas import DataFrame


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


def read_folders(sources: Sequence[Path], *, unplanned: bool, trajectories: bool) -> Contents:
    """Where a folder has a plan, only runs that some plan names count, unless `unplanned`.

    A source that is a file is a table of runs, of which every row counts.
    """
    folders = [source for source in sources if not source.is_file()]
    found = (each.resolve() for folder in folders for each in result_folders(folder))
    plans = {folder: read_plan(folder) for folder in found}
    seeds: dict[str, set[int]] = {}
    for plan in filter(None, plans.values()):
        for cell in plan.cells:
            seeds.setdefault(cell.key, set()).update(plan.seeds)
    attempts = _Attempts()
    extras, left_out = [], set()
    for folder, own_plan in plans.items():
        extra = []
        for run in read_runs(folder, trajectories):
            planned = run.record.seed in seeds.get(run.record.cell_key, ())
            if own_plan and not planned and not unplanned:
                left_out.add(run.record.id)
            elif attempts.add(run) and not planned:
                extra.append(run.record.id)
        extras.append(extra)
        attempts.failures += failed_attempts(folder)
    runs, found_plans = attempts.latest, [plan for plan in plans.values() if plan]
    _name_alike([run_id for extra in extras for run_id in extra], runs, found_plans)
    groups = [sorted((runs[run_id] for run_id in extra), key=_natural) for extra in extras]
    for file in dict.fromkeys(source for source in sources if source.is_file()):
        groups.append(attempts.add_rows(records_of_file(file, _instances_of(runs.values()))))
    return Contents(
        plans=found_plans,
        runs=runs,
        unplanned=groups,
        left_out=len(left_out - runs.keys()),
        failed_attempts=attempts.replaced_failures(),
        unsound=attempts.unsound,
    )


def read_frame(frame: "DataFrame") -> Contents:
    """Every sound row counts."""
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    attempts = _Attempts()
    runs = attempts.add_rows(records_of_rows(enumerate(rows, 1), "the table of runs"))
    return Contents([], attempts.latest, [runs], left_out=0, unsound=attempts.unsound)


def _instances_of(runs: Iterable[RecordedRun]) -> list[InstanceInfo]:
    infos = (run.record.instance for run in runs)
    return list({(each.dataset, each.name, each.hash): each for each in infos}.values())


def _natural(run: RecordedRun) -> tuple:
    """The order of runs that no plan or table has put in order."""
    record, budget = run.record, run.record.budget
    amount = budget.itc or budget.iterations or budget.seconds or 0
    instance = record.instance.dataset, natural_order(record.instance.name)
    return *instance, record.algorithm.name, amount, record.cell_key


class _Attempts:
    """The latest sound attempt at each run."""

    def __init__(self) -> None:
        self.latest: dict[str, RecordedRun] = {}
        self.failures: list[Record] = []
        self.unsound: list[str] = []

    def add(self, run: RecordedRun) -> bool:
        """Returns whether the record is sound."""
        record, reason = run.record, flaw(run.record)
        if reason:
            self.unsound.append(f"{record.title}: {reason}")
            warn(f"left out: {self.unsound[-1]}")
            return False
        if not record.outcome:
            self.failures.append(record)
        earlier = self.latest.get(record.id)
        if not earlier or attempt_order(record) > attempt_order(earlier.record):
            self.latest[record.id] = run
        return True

    def add_rows(self, rows: Iterable[ListedRun]) -> list[RecordedRun]:
        """Returns the sound ones, in the table's order."""
        runs = (RecordedRun(row.record, None, {}, at=row.at) for row in rows)
        return [run for run in runs if self.add(run)]

    def replaced_failures(self) -> list[Record]:
        """Each once, though copies of a folder hold it again."""
        distinct = {(record.id, attempt_order(record)): record for record in self.failures}
        return [
            record
            for (run_id, order), record in distinct.items()
            if run_id not in self.latest or attempt_order(self.latest[run_id].record) != order
        ]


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
