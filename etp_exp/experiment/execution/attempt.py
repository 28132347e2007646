"""One run, from its job to its record."""

import json
import os
import pickle
import threading
import traceback
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from etp_exp.compiled.compile_time import Clock
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.formats import format_timetable
from etp_exp.records import Outcome, Record
from etp_exp.solver.algorithm import build
from etp_exp.solver.run import Run, Watcher
from etp_exp.solver.solving import solve
from etp_exp.solver.trace import Point

_PULSE_SECONDS = 0.5


def attempt(job: Job, send: Callable[[float], None]) -> Record:
    """Do the run. Meanwhile `send` is told how much of its hard deadline it has used."""
    pulse = _Pulse(send)
    pulse.start()
    try:
        return _solve(job, pulse.watch)
    except (Exception, SystemExit) as error:
        own_log = pulse.watched.trace.notes.get("log", "") if pulse.watched else ""
        log = f"{own_log}\n{traceback.format_exc()}".lstrip()
        return failure(job.record, f"{type(error).__name__}: {error}", log)
    finally:
        pulse.ended.set()
        pulse.join()


def _solve(job: Job, watcher: Watcher) -> Record:
    record, problem = job.record, pickle.loads(job.problem)
    algorithm = build(record.algorithm.name, record.algorithm.stages)
    budget, before = record.budget, _cpu_of_children()
    result = solve(
        problem,
        algorithm,
        budget.seconds,
        record.seed,
        iterations=budget.iterations,
        watcher=watcher,
    )
    verdict = result.verdict
    outcome = Outcome(
        feasible=verdict.feasible,
        cost=verdict.cost,
        unplaced=verdict.unplaced,
        distance_to_feasibility=verdict.distance_to_feasibility,
        hard=dict(verdict.hard),
        soft=dict(verdict.soft),
        lower_bound=result.lower_bound,
        seconds=result.seconds,
        cpu_seconds=result.cpu_seconds + _cpu_of_children() - before,
        starved=False,  # the slot knows better, as it does of the memory
        seconds_to_feasible=result.seconds_to_feasible,
        seconds_to_best=result.seconds_to_best,
        iterations=result.iterations,
        evaluations=result.evaluations,
        peak_memory_mb=0.0,
        notes=_plain(dict(result.notes)),
        solution=format_timetable(problem, result.timetable),
        solution_path=job.solution_path,
    )
    columns = {name: [getattr(p, name) for p in result.trajectory] for name in Point._fields}
    return replace(record, status="ok", error=None, outcome=outcome, trajectory=_plain(columns))


def _cpu_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _plain(value: Any) -> Any:
    """Whatever a stage has noted, the driver must be able to receive and to store it."""
    return json.loads(json.dumps(value, default=lambda v: getattr(v, "tolist", v.__repr__)()))


class _Pulse(threading.Thread):
    """Reports the run's clock, which stands still while Numba compiles.

    A budget in iterations has no end in time, so there it reports how long the count has stood.
    """

    def __init__(self, send: Callable[[float], None]) -> None:
        super().__init__(daemon=True)
        self.ended = threading.Event()
        self.watched: Run | None = None
        self._send = send
        self._clock = Clock()

    def watch(self, run: Run) -> None:
        self.watched = run

    def run(self) -> None:
        iterations, counted_at = 0, 0.0
        while not self.ended.wait(_PULSE_SECONDS):
            run = self.watched
            seconds = (run.clock if run else self._clock).seconds
            if run and run.counted and run.trace.iterations != iterations:
                iterations, counted_at = run.trace.iterations, seconds
            self._send(seconds - counted_at)
