"""The child process of a `Worker`. It does one job after another, and returns their records."""

import faulthandler
import json
import os
import pickle
import threading
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from etp_exp.adapters import adapted
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.experiment.keys import slug
from etp_exp.experiment.planning.sources import install
from etp_exp.records import Outcome, Record
from etp_exp.solver.algorithm import build
from etp_exp.solver.clock import Clock
from etp_exp.solver.run import Run, Watcher
from etp_exp.solver.solving import solve
from etp_exp.solver.trace import Point

_HEARTBEAT_SECONDS = 0.5
_AS_IN_RESULT = ("feasible", "cost", "unplaced", "lower_bound", "iterations", "evaluations")


def main(connection: Connection, scratch: Path) -> None:
    faulthandler.enable()
    with suppress(EOFError, ConnectionError):
        connection.send("ready")
        while job := connection.recv():
            with suppress(OSError):
                os.chdir(job.working_folder)
            install(job.sources, scratch / "modules")
            connection.send(_run(job, _Heartbeat(connection)))


def _run(job: Job, heartbeat: "_Heartbeat") -> Record:
    heartbeat.start()
    try:
        return _solve(job, heartbeat.watch)
    except (Exception, SystemExit) as error:
        own_log = heartbeat.watched.trace.notes.get("log", "") if heartbeat.watched else ""
        log = f"{own_log}\n{traceback.format_exc()}".lstrip()
        return failure(job.draft, f"{type(error).__name__}: {error}", log)
    finally:
        heartbeat.ended.set()
        heartbeat.join()


def _solve(job: Job, watcher: Watcher) -> Record:
    record, problem = job.draft, pickle.loads(job.problem)
    name, stages = record.algorithm.name, record.algorithm.stages
    algorithm = pickle.loads(job.algorithm) if job.algorithm else build(name, stages)
    seconds, iterations = record.budget.seconds, record.budget.iterations
    before = _cpu_of_children()
    result = solve(problem, algorithm, seconds, record.seed, iterations=iterations, watcher=watcher)
    verdict = result.verdict
    place = "/".join(map(slug, (record.instance.dataset, record.instance.name, algorithm.name)))
    outcome = Outcome(
        **{name: getattr(result, name) for name in _AS_IN_RESULT},
        distance_to_feasibility=verdict.distance_to_feasibility,
        hard=dict(verdict.hard),
        soft=dict(verdict.soft),
        seconds=result.seconds,
        wall_seconds=result.wall_seconds,
        seconds_to_feasible=result.seconds_to_feasible,
        seconds_to_best=result.seconds_to_best,
        cpu_seconds=result.cpu_seconds + _cpu_of_children() - before,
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


def _cpu_of_children() -> float:
    return os.times().children_user + os.times().children_system


def _plain(value: Any) -> Any:
    """Whatever a stage has noted, the driver must be able to receive and to store it."""
    return json.loads(json.dumps(value, default=lambda v: getattr(v, "tolist", v.__repr__)()))


class _Heartbeat(threading.Thread):
    """Sends the worker the run's clock, which stands still while Numba compiles.

    A budget in iterations has no end in time, so there it sends the time since the last one.
    """

    def __init__(self, connection: Connection) -> None:
        super().__init__(daemon=True)
        self.ended = threading.Event()
        self.watched: Run | None = None
        self._send = connection.send
        self._clock = Clock()

    def watch(self, run: Run) -> None:
        self.watched = run

    def run(self) -> None:
        iterations, counted_at = 0, 0.0
        while not self.ended.wait(_HEARTBEAT_SECONDS):
            run = self.watched
            seconds = (run.clock if run else self._clock).seconds
            if run and run.counted and run.trace.iterations != iterations:
                iterations, counted_at = run.trace.iterations, seconds
            self._send(seconds - counted_at)
