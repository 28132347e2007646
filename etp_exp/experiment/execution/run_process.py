"""The process of one run. It is sent a job, and sends back heartbeats and then the record."""

import faulthandler
import json
import os
import pickle
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from etp_exp.adapters import adapted
from etp_exp.compiled.compile_time import time_without_compiling
from etp_exp.experiment.execution.job import HEARTBEAT_SECONDS, Heartbeat, Job, failure
from etp_exp.experiment.keys import slug
from etp_exp.experiment.planning.sources import install
from etp_exp.processes.supervisor import adopt_orphans
from etp_exp.records import Outcome, Record
from etp_exp.solver.algorithm import build
from etp_exp.solver.clock import CpuClock, WallClock
from etp_exp.solver.run import Budget, Run, Watcher
from etp_exp.solver.task import Task
from etp_exp.solver.trace import Point

_AS_IN_RESULT = (
    *("feasible", "cost", "unplaced", "lower_bound", "iterations", "evaluations"),
    *("seconds", "wall_seconds", "cpu_seconds", "seconds_to_feasible", "seconds_to_best"),
)


def main(connection: Connection, scratch: Path) -> None:
    """Do one job. The process stays until the worker has taken its last measurements."""
    faulthandler.enable()
    adopt_orphans()  # so that the CPU time of a program that detaches is still the run's
    os.register_at_fork(after_in_child=connection.close)
    np.random.seed()  # as in a new process; the other global generators do so at each fork
    connection.send(os.getpid())
    job = connection.recv()
    with suppress(OSError):
        os.chdir(job.working_folder)
    connection.send(_run(job, scratch, _Pulse(connection)))
    connection.recv()


def _run(job: Job, scratch: Path, pulse: "_Pulse") -> Record:
    pid = os.getpid()
    pulse.start()
    try:
        install(job.sources, scratch / "modules")
        record = _solve(job, pulse.watch)
    except BaseException as error:
        if os.getpid() != pid:
            _end_forked_child(error)
        own_log = pulse.watched.trace.notes.get("log", "") if pulse.watched else ""
        log = f"{own_log}\n{traceback.format_exc()}".lstrip()
        record = failure(job.draft, _describe(error), log)
    if os.getpid() != pid:
        _end_forked_child(SystemExit())
    pulse.ended.set()
    pulse.join()
    return record


def _end_forked_child(error: BaseException) -> NoReturn:
    """A stage has forked, and its child has left the stage. End it as Python would."""
    if isinstance(error, SystemExit) and isinstance(error.code, int | None):
        os._exit(error.code or 0)
    traceback.print_exception(error)
    os._exit(1)


def _describe(error: BaseException) -> str:
    with suppress(Exception):  # its `__str__` may fail too
        return f"{type(error).__name__}: {error}"
    return type(error).__name__


def _solve(job: Job, watcher: Watcher) -> Record:
    record, problem = job.draft, pickle.loads(job.problem)
    name, stages = record.algorithm.name, record.algorithm.stages
    algorithm = pickle.loads(job.algorithm) if job.algorithm else build(name, stages)
    algorithm.refuse_if_unfit(problem)
    budget = Budget(record.budget.seconds, record.budget.iterations)
    clock = CpuClock if record.algorithm.clock == "cpu" else WallClock
    result = Task(problem, algorithm, budget, record.seed, clock=clock).run(watcher)
    verdict = result.verdict
    place = "/".join(map(slug, (record.instance.dataset, record.instance.name, algorithm.name)))
    outcome = Outcome(
        **{name: getattr(result, name) for name in _AS_IN_RESULT},
        distance_to_feasibility=verdict.distance_to_feasibility,
        hard=dict(verdict.hard),
        soft=dict(verdict.soft),
        starved=False,  # the worker fills this in, and the memory
        peak_memory_mb=0.0,
        notes=_plain(dict(result.notes)),
        solution=adapted(problem).format_solution(result.timetable),
        solution_path=f"solutions/{place}-{record.id}{adapted(problem).solution_suffix}",
    )
    columns = {name: [getattr(p, name) for p in result.trajectory] for name in Point._fields}
    if not record.instance.two_level:  # the cost of an infeasible timetable then counts for nothing
        del columns["objective"]
    return replace(record, status="ok", error=None, outcome=outcome, trajectory=_plain(columns))


def _plain(value: Any) -> Any:
    """Whatever a stage has noted, the driver must be able to receive and to store it."""
    text = json.dumps(
        value, ensure_ascii=False, default=lambda v: getattr(v, "tolist", v.__repr__)()
    )
    return json.loads(text.encode(errors="replace"))


class _Pulse(threading.Thread):
    """Sends the worker the heartbeats of a run."""

    def __init__(self, connection: Connection) -> None:
        super().__init__(daemon=True)
        self.ended = threading.Event()
        self.watched: Run | None = None
        self._send = connection.send
        self._compiling = _seconds_compiling()

    def watch(self, run: Run) -> None:
        self.watched = run

    def run(self) -> None:
        while not self.ended.wait(HEARTBEAT_SECONDS):
            before, self._compiling = self._compiling, _seconds_compiling()
            iterations = self.watched.trace.iterations if self.watched else None
            self._send(Heartbeat(self._compiling - before, iterations))


def _seconds_compiling() -> float:
    return time.perf_counter() - time_without_compiling()[0]
