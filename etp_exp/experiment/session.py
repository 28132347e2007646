"""Run cells on Ray, record them in a folder and log them to MLflow.

with Session(folder, "trial", Execution(workers=2)) as session:
    cells = [CellSpec(instance, load("e2sa"), BudgetInfo(seconds=10))]
    status = session.run(cells, seeds=[1, 2, 3])
    costs = [record.outcome.cost for record in session.records(cells, [1, 2, 3])]
"""

import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, Self

from rich.console import Console

from etp_exp.compiled import cache_folders
from etp_exp.errors import HaltedError, InputError
from etp_exp.experiment import code, machine, reusing
from etp_exp.experiment.agenda import Agenda
from etp_exp.experiment.cluster.capacity import refuse_too_many_cores
from etp_exp.experiment.cluster.ray import Cluster
from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.execution.activity import Noticeboard
from etp_exp.experiment.execution.dispatch import Dispatcher
from etp_exp.experiment.execution.job import Job, new_draft
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.keys import Execution
from etp_exp.experiment.locking import driver_lock, folder_lock
from etp_exp.experiment.planning.folder_plan import adopt_plan
from etp_exp.experiment.planning.problems import ProblemCache
from etp_exp.experiment.planning.specs import CellSpec, plan_of
from etp_exp.experiment.planning.status import GridStatus, finished
from etp_exp.experiment.rerunning import RerunLog
from etp_exp.experiment.tracking.logger import Logger
from etp_exp.log import warn
from etp_exp.records import Plan, Record, read_record, record_path, run_id, write_record
from etp_exp.records.privacy import publishable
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
        self.progress = Progress(
            console or Console(), Noticeboard(self.folder, self.execution.part)
        )
        self._wall_time = WallTime(self.execution.wall_seconds)
        self._records_lock = folder_lock(self.folder, "records")
        self._here = machine.provenance()
        code.forget()
        self._completed: set[str] = set()  # the runs of every call, unless one was cut short
        self._stack, self._processes = ExitStack(), ExitStack()
        self._plan: Plan | None = None
        self._dispatcher: Dispatcher | None = None
        self.has_advanced = False  # until it has, a wall time that fits no run is an error

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.enter_context(driver_lock(self.folder, self.execution.part, self.progress.say))
            previous = _raise_on_sigterm()
            if previous is not None:
                stack.callback(signal.signal, signal.SIGTERM, previous)
            self._problems = ProblemCache()
            stack.callback(self._problems.close)
            logger = Logger(self.folder, self.name, self.progress, self._wall_time)
            self._logger = stack.enter_context(self._processes).enter_context(logger)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: Any) -> None:
        if exception[0] is None:
            self._stack.callback(RerunLog(self.folder, self.execution.part).finish, self._completed)
        self._stack.__exit__(*exception)

    def run(
        self,
        cells: Sequence[CellSpec],
        seeds: Sequence[int],
        report: Mapping[str, Any] | None = None,
    ) -> GridStatus:
        """Do those of a grid's runs that are missing, have failed or are out of date.

        The grid becomes the folder's plan, unless it is a part of that. Runs stay missing if the
        wall time runs out, or if other programs keep taking their cores.
        """
        refuse_too_many_cores((cell.algorithm for cell in cells), self.execution)
        own = plan_of(self.name, cells, seeds, report or {})
        agenda = Agenda(self.folder, cells, own, self.execution)
        status = agenda.status
        for cause in status.damaged:
            warn(f"{cause}; it will be run again")
        for note in agenda.notes:
            self.progress.say(note)
        for hint in agenda.hints() if not self._plan else ():
            self.progress.say(hint, "yellow")
        waiting = [agenda.runs[each] for each in agenda.waiting]
        try:
            if waiting and not self._dispatcher:
                self._start_ray(meanwhile=partial(self._prepare, agenda))
            else:
                self._prepare(agenda)
            if waiting:
                self._execute(waiting, status)
            self._start_logging(more_to_come=False)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise HaltedError(
                f"cannot write to {self.folder} or to the temporary folder: {error}"
            ) from None
        if status.is_cut_short:
            self._completed.clear()
        else:
            self._completed |= status.planned
        return status

    def finish(self) -> None:
        """End Ray and wait for MLflow, but keep the folder from the next driver."""
        self._processes.close()

    @contextmanager
    def own_plan(self) -> Iterator[None]:
        """Hold the folder to the plan of our last `run`, which another grid's shard may replace."""
        with folder_lock(self.folder, "report"):
            if self._plan:
                adopt_plan(self.folder, self._plan, keep_old=False)
            yield

    def records(self, cells: Sequence[CellSpec], seeds: Sequence[int]) -> Iterator[Record]:
        """The records of these runs, cell by cell, without trajectories or large timetables."""
        files = (record_path(self.folder, run_id(c.key, seed)) for c in cells for seed in seeds)
        read = partial(read_record, trajectory=False, large_solution=False)
        return map(read, filter(Path.exists, files))

    def _prepare(self, agenda: Agenda) -> None:
        """Read the instances, make way for the new runs, and take those that can be reused."""
        self._problems.add(dict.fromkeys(agenda.runs[each][0] for each in agenda.waiting))
        self._clear_the_way(agenda)  # only now, since bad input must move nothing
        agenda.status.failed.clear()
        reusing.copy_failed_attempts(agenda.offers, self.folder)
        for record in reusing.take(agenda.offers, agenda.runs):
            agenda.status.add(self._store(record))

    def _clear_the_way(self, agenda: Agenda) -> None:
        """Set aside the records and the plan that the agenda replaces."""
        if agenda.outdated:
            aside = set_aside(self.folder, sorted(agenda.outdated))
            self.progress.say(f"{len(agenda.outdated)} of the records are set aside in {aside}")
        if "all" in self.execution.rerun:
            RerunLog(self.folder, self.execution.part).add(agenda.runs)
        with folder_lock(self.folder, "report"):
            old = adopt_plan(self.folder, agenda.plan, keep_old=not self._plan)
        if old:
            self.progress.say(f"The folder's earlier plan and report are kept in {old}")
        elif len(agenda.plan.run_ids) > len(agenda.runs) and not self.execution.shard:
            self.progress.say("This grid is a part of the folder's plan, which stays.")
        self._plan = agenda.plan

    def _execute(self, runs: list[tuple[CellSpec, int]], status: GridStatus) -> None:
        codes = {cell.key: cell.code for cell, _ in runs}

        def make_job(draft: Record) -> Job | None:
            if not self._wall_time.admits(draft):
                return None
            record = finished(self.folder, draft.id)  # by another shard, meanwhile
            if record:
                status.add(record)
                return None
            self._start_logging(more_to_come=True)
            problem, own = self._problems.pickled(draft.instance), codes[draft.cell_key]
            return Job(draft, problem, own.sources, own.pickled)

        drafts, before = [self._draft(*run) for run in runs], len(status.done)
        dispatcher = self._dispatcher
        assert dispatcher
        with self.progress.showing(drafts):
            if any(draft.algorithm.clock == "wall" for draft in drafts):
                self._start_logging(more_to_come=True)  # its start would starve the first runs
                self._logger.wait_until_open()
            try:
                for record in dispatcher.run(drafts, make_job, self._wall_time.is_over):
                    status.add(self._store(record))
                    self._wall_time.learn(record)
                    self.progress.ended(record)
            finally:
                dispatcher.abandon_runs()
        status.given_up = set(dispatcher.starved)
        self.has_advanced |= len(status.done) > before
        if status.is_cut_short and not self.has_advanced:
            raise InputError(f"none of the {status.missing} missing runs fits in the wall time")

    def _draft(self, cell: CellSpec, seed: int) -> Record:
        what = self._problems.info(cell.instance), cell.algorithm_info, cell.budget
        here = machine.with_code(self._here, cell.code.version)
        return new_draft(run_id(cell.key, seed), self.name, *what, seed, provenance=here)

    def _store(self, record: Record) -> Record:
        """Of two shards that overlap, the first to finish a run keeps it.

        The lock keeps one shard's record from being stored with the other's timetable.
        """
        with self._records_lock:
            if record_path(self.folder, record.id).exists():
                earlier = finished(self.folder, record.id)
                if earlier:
                    return earlier
                with suppress(FileNotFoundError):  # the other shard has moved it
                    set_aside(self.folder, [record.id])
            write_record(self.folder, publishable(record))
        self._logger.log(record.id)
        return record

    def _start_logging(self, more_to_come: bool) -> None:
        """As late as may be, since MLflow takes seconds of CPU time to start."""
        if self.execution.mlflow:
            self._logger.start(more_to_come)

    def _start_ray(self, meanwhile: Callable[[], None]) -> None:
        cluster = Cluster(self.execution.address, self.execution.workers, meanwhile)
        self._processes.callback(cluster.close)
        self._dispatcher = Dispatcher(cluster, self.execution, self.progress)
        if cache_folders.is_empty():
            self.progress.say("The first run compiles for up to 20 s, outside its budget.")


def _raise_on_sigterm() -> Any:
    """Returns the handler that it replaced, or None if this thread cannot."""

    def terminate(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # Slurm may send a second while we tidy up
        raise Terminated

    if threading.current_thread() is not threading.main_thread():
        return None
    return signal.signal(signal.SIGTERM, terminate) or signal.SIG_DFL
