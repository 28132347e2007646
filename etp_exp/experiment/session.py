"""Run cells on Ray, record them in a folder and log them to MLflow.

with Session(folder, "trial", Execution(workers=2)) as session:
    cells = [CellSpec(instance, load("e2sa"), BudgetInfo(seconds=10))]
    status = session.run(cells, seeds=[1, 2, 3])
    costs = [record.outcome.cost for record in session.records(cells, [1, 2, 3])]
"""

import signal
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from rich.console import Console

from etp_exp.compiled import cache_folders
from etp_exp.errors import HaltedError, InputError
from etp_exp.experiment import versions
from etp_exp.experiment.cluster.ray import Cluster
from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.execution.dispatch import Dispatcher
from etp_exp.experiment.execution.job import Job, new_draft
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.keys import Execution
from etp_exp.experiment.locking import driver_lock, folder_lock
from etp_exp.experiment.machine import provenance
from etp_exp.experiment.planning import sources
from etp_exp.experiment.planning.problems import ProblemCache
from etp_exp.experiment.planning.specs import CellSpec, rounds
from etp_exp.experiment.planning.status import GridStatus, finished
from etp_exp.experiment.rerunning import to_rerun
from etp_exp.experiment.tracking.logger import Logger
from etp_exp.records import Plan, Record, read_record, record_path, run_id, write_plan, write_record
from etp_exp.records.set_aside import set_aside


class Terminated(KeyboardInterrupt):
    """SIGTERM, which ends a session as Ctrl-C does."""


class Session:
    """A driver at work in one output folder. Ray starts when a run first needs it."""

    def __init__(
        self,
        folder: Path,
        name: str,
        execution: Execution | None = None,
        console: Console | None = None,
    ) -> None:
        self.folder, self.name = Path(folder), name
        self.execution = execution or Execution()
        self.progress = Progress(console or Console())
        self._wall_time = WallTime(self.execution.wall_seconds)
        self._here = provenance()
        versions.forget()
        self._seen: set[str] = set()  # the runs of earlier calls, which `rerun` leaves alone
        self._stack, self._processes = ExitStack(), ExitStack()
        self._plan: Plan | None = None
        self._dispatcher: Dispatcher | None = None
        self.has_advanced = False  # until it has, a wall time that fits no run is an error

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.enter_context(driver_lock(self.folder, self.execution.part, self.progress.say))
            if (previous := _raise_on_sigterm()) is not None:
                stack.callback(signal.signal, signal.SIGTERM, previous)
            self._problems = ProblemCache()
            stack.callback(self._problems.close)
            logger = Logger(self.folder, self.name, self.progress, self._wall_time)
            self._logger = stack.enter_context(self._processes).enter_context(logger)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: Any) -> None:
        self._stack.__exit__(*exception)

    def run(
        self,
        cells: Sequence[CellSpec],
        seeds: Sequence[int],
        report: Mapping[str, Any] | None = None,
    ) -> GridStatus:
        """Make this the folder's plan, and do those of its runs that are missing or have failed.

        Runs stay missing only if the wall time runs out.
        """
        runs = rounds(cells, seeds, self.execution.part)
        plan = Plan(self.name, [cell.planned for cell in cells], list(seeds), dict(report or {}))
        status = GridStatus.of(self.folder, runs, plan.cells)
        if again := to_rerun(self.execution.rerun, self.folder, status) - self._seen:
            self._problems.add({runs[key][0] for key in again})  # bad input must move nothing
            self._set_aside(again)
            status = GridStatus.of(self.folder, runs, plan.cells)
        self._seen.update(runs)
        waiting = [run for key, run in runs.items() if key not in status.done]
        if status.done or status.failed:
            retried = f", {len(status.failed)} of them again" if status.failed else ""
            self.progress.say(f"{len(status.done)} done before, {len(waiting)} to run{retried}")
        for cause in status.damaged:
            self.progress.warn(f"{cause}; it will be run again")
        status.failed.clear()
        for warning in status.stale_warnings():
            self.progress.warn(warning)
        try:
            self._problems.add(dict.fromkeys(cell for cell, _ in waiting))
            with folder_lock(self.folder, "report"):
                write_plan(self.folder, plan)
            self._plan = plan
            if self.execution.mlflow:
                self._logger.start(more_to_come=bool(waiting))
            if waiting:
                self._execute(waiting, status)
        except OSError as error:
            raise HaltedError(
                f"cannot write to {self.folder} or to the temporary folder: {error}"
            ) from None
        return status

    def finish(self) -> None:
        """End Ray and wait for MLflow, but keep the folder from the next driver."""
        self._processes.close()

    @contextmanager
    def own_plan(self) -> Iterator[None]:
        """Hold the folder to the plan of our last `run`, which another grid's shard may replace."""
        with folder_lock(self.folder, "report"):
            if self._plan:
                write_plan(self.folder, self._plan)
            yield

    def records(self, cells: Sequence[CellSpec], seeds: Sequence[int]) -> Iterator[Record]:
        """The stored records of these runs, cell by cell, without their trajectories."""
        files = (record_path(self.folder, run_id(c.key, seed)) for c in cells for seed in seeds)
        return (read_record(file, trajectory=False) for file in files if file.exists())

    def _execute(self, runs: list[tuple[CellSpec, int]], status: GridStatus) -> None:
        own_code: sources.Sources = {}
        codes = {cell.key: cell.code for cell, _ in runs}
        for code in set(codes.values()):
            own_code |= code.sources

        def make_job(draft: Record) -> Job | None:
            if not self._wall_time.admits(draft):
                return None
            if record := finished(self.folder, draft.id):  # by another shard, meanwhile
                status.add(record)
                return None
            problem = self._problems.pickled(draft.instance)
            return Job(draft, problem, own_code, codes[draft.cell_key].pickled)

        drafts, before = [self._draft(*run) for run in runs], len(status.done)
        with self.progress.showing(drafts):
            dispatcher = self._dispatcher = self._dispatcher or self._start_ray()
            self._logger.wait_until_open()
            try:
                for record in dispatcher.run(drafts, make_job, self._wall_time.is_over):
                    status.add(self._store(record))
                    self._wall_time.learn(record)
                    self.progress.ended(record)
            finally:
                dispatcher.abandon_runs()
        self.has_advanced |= len(status.done) > before
        if status.missing and not self.has_advanced:
            raise InputError(f"none of the {status.missing} missing runs fits in the wall time")

    def _draft(self, cell: CellSpec, seed: int) -> Record:
        what = self._problems.info(cell.instance), cell.algorithm_info, cell.budget
        code_hash = cell.code.hash(self._here.code_hash)
        here = replace(self._here, code_hash=code_hash, used_code=cell.planned.code)
        return new_draft(run_id(cell.key, seed), self.name, *what, seed, provenance=here)

    def _store(self, record: Record) -> Record:
        """Of two shards that overlap, the first to finish a run keeps it."""
        if earlier := finished(self.folder, record.id):
            return earlier
        write_record(self.folder, record)
        self._logger.log(record.id)
        return record

    def _start_ray(self) -> Dispatcher:
        if cache_folders.is_empty():
            self.progress.say("The first run compiles for up to 20 s, outside its budget.")
        cluster = Cluster(self.execution.address, self.execution.workers)
        self._processes.callback(cluster.close)
        return Dispatcher(cluster, self.execution, self.progress)

    def _set_aside(self, ids: set[str]) -> None:
        try:
            aside = set_aside(self.folder, sorted(ids))
        except OSError as error:
            raise HaltedError(f"cannot set records aside in {self.folder}: {error}") from None
        self.progress.say(
            f"{len(ids)} of the records are set aside in {aside}; "
            "if this is stopped, go on without `rerun`"
        )


def _raise_on_sigterm() -> Any:
    """Returns the handler that it replaced, or None if this thread cannot."""

    def terminate(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # Slurm may send a second while we tidy up
        raise Terminated

    if threading.current_thread() is not threading.main_thread():
        return None
    return signal.signal(signal.SIGTERM, terminate) or signal.SIG_DFL
