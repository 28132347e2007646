"""Which of a grid's runs are done, failed or missing, and what is amiss with those done."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.records import Record, read_plan, read_record, record_path
from etp_exp.records.encoding import NewerFormatError
from etp_exp.records.folder import has_lost_solution, stored_ids
from etp_exp.records.sample import Conditions, Difference, difference, is_short_of_time
from etp_exp.records.soundness import flaw
from etp_exp.waiting import with_progress


@dataclass
class GridStatus:
    """The state of a grid's runs in a folder, as ids and counts.

    Attributes:
        planned: The ids of the grid's runs.
        conditions: By cell, those of a run that was made now, as far as they are known.
        done: The runs that ended normally.
        failed: For each failed run, which it is and why.
        damaged: Why each record that cannot be read, or cannot be true, is of no use.
        damaged_ids: The ids of those records. Their runs are missing.
        starved: The done runs, of format 1 or 2, that were short of their time.
        stale: For each done run that cannot be pooled with a new one, why not.
        lost: The done runs whose timetable was only in a file that is gone.
        given_up: The missing runs whose cores other programs took at every attempt.
        unplanned: The number of records in the folder that are not of this grid.
        allowances: The number of runs by CPU model, ITC limit and the source of that limit.
    """

    planned: set[str]
    conditions: Mapping[str, Conditions] = field(default_factory=dict)
    done: set[str] = field(default_factory=set)
    failed: dict[str, str] = field(default_factory=dict)
    damaged: list[str] = field(default_factory=list)
    damaged_ids: set[str] = field(default_factory=set)
    starved: set[str] = field(default_factory=set)
    stale: dict[str, Difference] = field(default_factory=dict)
    lost: set[str] = field(default_factory=set)
    given_up: set[str] = field(default_factory=set)
    unplanned: int = 0
    allowances: Counter[tuple[str, float, str]] = field(default_factory=Counter)
    _algorithms: dict[str, str] = field(default_factory=dict)  # of the stale runs

    @classmethod
    def of(
        cls, folder: Path, ids: Iterable[str], conditions: Mapping[str, Conditions]
    ) -> "GridStatus":
        status = cls(set(ids), conditions)
        for run_id in with_progress(stored_ids(folder), "reading the records"):
            if run_id not in status.planned:
                status.unplanned += 1
                continue
            try:
                record = _sound_record(record_path(folder, run_id))
                status.add(record)
                if has_lost_solution(folder, record):
                    status.lost.add(run_id)
            except NewerFormatError:
                raise
            except InputError as error:
                status.damaged.append(str(error))
                status.damaged_ids.add(run_id)
        return status

    @classmethod
    def of_plan(cls, folder: Path) -> "GridStatus":
        plan = read_plan(folder)
        if not plan:
            raise InputError(f"{folder}: not the output of an experiment, as it has no plan.json")
        conditions = {cell.key: Conditions.of(cell) for cell in plan.cells if cell.revisions}
        return cls.of(folder, plan.run_ids, conditions)

    @property
    def missing(self) -> int:
        return len(self.planned) - len(self.done) - len(self.failed)

    @property
    def is_cut_short(self) -> bool:
        """Whether runs are missing that were never tried, as when the wall time has run out."""
        return self.missing > len(self.given_up)

    def add(self, record: Record) -> None:
        cause = flaw(record) if record.outcome else record.error or "no reason was recorded"
        if cause:
            self.failed[record.id] = f"{record.title}: {cause}"
            return
        self.failed.pop(record.id, None)
        self.done.add(record.id)
        if is_short_of_time(record):
            self.starved.add(record.id)
        conditions = self.conditions.get(record.cell_key)
        unlike = conditions and difference(record, conditions)
        if unlike:
            self.stale[record.id], self._algorithms[record.id] = unlike, record.algorithm.name
        budget = record.budget
        if budget.allowance_seconds and budget.allowance_source:
            limit = budget.allowance_seconds, budget.allowance_source
            self.allowances[record.provenance.cpu, *limit] += 1

    def drop(self, ids: set[str]) -> None:
        """Count these runs as missing, since their records are to be set aside."""
        self.done -= ids
        self.starved -= ids
        self.lost -= ids
        self.stale = {run: why for run, why in self.stale.items() if run not in ids}
        self.failed = {run: why for run, why in self.failed.items() if run not in ids}

    def why_stale(self, ids: Iterable[str]) -> list[str]:
        """A clause for each algorithm and reason among these stale runs."""
        reasons = Counter((self._algorithms[run], self.stale[run].words) for run in sorted(ids))
        return [f"{n} of the runs of {name} {words}" for (name, words), n in reasons.items()]

    def warnings(self) -> list[str]:
        """Runs from another processor are sound as they are, so they need no word."""
        outdated = (run for run, why in self.stale.items() if why.kind != "processor")
        found = [f"stale: {why}; `rerun=stale` does them again" for why in self.why_stale(outdated)]
        if self.starved:
            found.append(
                f"{len(self.starved)} of the runs were starved of their core, and are in no "
                "figure; `rerun=starved` does them again"
            )
        if self.lost:
            found.append(
                f"the timetables of {len(self.lost)} of the runs are missing from solutions/, and "
                "have no other copy; `etp-exp verify` names them"
            )
        return found


def finished(folder: Path, run_id: str) -> Record | None:
    """The run's record, if it has one that is sound and ended normally."""
    with suppress(InputError):
        record = _sound_record(record_path(folder, run_id))
        return record if record.outcome else None
    return None


def _sound_record(file: Path) -> Record:
    record = read_record(file, trajectory=False, large_solution=False)
    cause = flaw(record) if record.id == file.stem else f"it holds the run {record.id}"
    if cause:
        raise InputError(f"{file}: this record cannot be true: {cause}")
    return record
