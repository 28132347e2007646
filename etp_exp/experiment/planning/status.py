"""Which of a grid's runs are done, failed or missing, and what is amiss with those done."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.records import Cell, Record, read_plan, read_record, record_files, record_path, run_id
from etp_exp.records.encoding import NewerFormatError


@dataclass
class GridStatus:
    """The state of a grid's runs in a folder, as ids and counts."""

    planned: set[str]
    cells: dict[str, Cell] = field(default_factory=dict)  # by key
    done: set[str] = field(default_factory=set)
    failed: dict[str, str] = field(default_factory=dict)  # by id: which run it is, and why
    damaged: list[str] = field(default_factory=list)  # why each cannot be read
    starved: set[str] = field(default_factory=set)
    stale: dict[str, tuple[str, bool]] = field(default_factory=dict)  # algorithm, code known
    unplanned: int = 0  # records in the folder that are not of this grid
    code_hashes: dict[str, Counter[str]] = field(default_factory=dict)  # if the plan has none
    allowances: Counter[tuple[str, float, str]] = field(default_factory=Counter)

    @classmethod
    def of(cls, folder: Path, ids: Iterable[str], cells: Iterable[Cell] = ()) -> "GridStatus":
        status = cls(set(ids), {cell.key: cell for cell in cells})
        for file in record_files(folder):
            if file.stem not in status.planned:
                status.unplanned += 1
                continue
            try:
                status.add(read_record(file, trajectory=False))
            except NewerFormatError:
                raise
            except InputError as error:
                status.damaged.append(str(error))
        return status

    @classmethod
    def of_plan(cls, folder: Path) -> "GridStatus":
        if not (plan := read_plan(folder)):
            raise InputError(f"{folder}: not the output of an experiment, as it has no plan.json")
        ids = (run_id(cell.key, seed) for cell in plan.cells for seed in plan.seeds)
        return cls.of(folder, ids, plan.cells)

    @property
    def missing(self) -> int:
        return len(self.planned) - len(self.done) - len(self.failed)

    def add(self, record: Record) -> None:
        if record.outcome is None:
            self.failed[record.id] = f"{title(record)}: {record.error}"
            return
        self.failed.pop(record.id, None)
        self.done.add(record.id)
        if record.outcome.starved:
            self.starved.add(record.id)
        origin, budget = record.provenance, record.budget
        if (cell := self.cells.get(record.cell_key)) and cell.is_stale(record):
            self.stale[record.id] = cell.algorithm, origin.used_code is not None
        elif not (cell and cell.code):
            self.code_hashes.setdefault(record.algorithm.name, Counter())[origin.code_hash] += 1
        if budget.allowance_seconds and budget.allowance_source:
            self.allowances[origin.cpu, budget.allowance_seconds, budget.allowance_source] += 1

    def stale_warnings(self) -> list[str]:
        causes = {
            True: "another version of the code",
            False: "another version of the code (an earlier release, or another installation)",
        }
        return [
            f"stale: {count} of the runs of {algorithm}, made by {causes[known]}; "
            "they are kept unless you add rerun=stale"
            for (algorithm, known), count in Counter(self.stale.values()).items()
        ]

    def warnings(self) -> list[str]:
        found = self.stale_warnings()
        for algorithm, hashes in self.code_hashes.items():
            if len(hashes) > 1:
                counts = ", ".join(f"{count} by {code}" for code, count in hashes.items())
                found.append(f"{algorithm} ran on different versions of the code: {counts}")
        for cpu, count in Counter(cpu for cpu, _, _ in self.allowances).items():
            if count > 1:
                found.append(f"the runs on {cpu} had {count} different ITC limits")
        if self.starved:
            found.append(f"{len(self.starved)} of the runs had less than a whole core (`starved`)")
        return found


def finished(folder: Path, run_id: str) -> Record | None:
    """The run's record, if it has one that is sound and ended normally."""
    with suppress(InputError):
        record = read_record(record_path(folder, run_id), trajectory=False)
        return record if record.outcome else None
    return None


def title(record: Record) -> str:
    instance = record.instance
    return f"{record.algorithm.name} on {instance.dataset}/{instance.name}, seed {record.seed}"
