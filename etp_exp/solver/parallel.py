"""Several cores for one problem: each has a worker process, with a seed of its own."""

import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from dataclasses import replace
from multiprocessing.connection import Connection, wait

import numpy as np

from etp_exp.errors import InputError
from etp_exp.processes import SOLVER_ENVIRONMENT, start_module
from etp_exp.solver.result import Result
from etp_exp.solver.run import Run, Watcher
from etp_exp.solver.task import Task
from etp_exp.solver.trace import Score

_UPDATE_SECONDS = 0.1


def seeds(seed: int, count: int) -> list[int]:
    """The seed itself, then others that neighbouring seeds do not share. Each fits a C int."""
    others = np.random.SeedSequence(seed).generate_state(count - 1) >> 1
    return [seed, *others.tolist()]


def run_on_workers(task: Task, count: int, watcher: Watcher | None) -> Result:
    """The best timetable of `count` runs. Of equals it is the first worker's, not the fastest's."""
    own_seeds = seeds(task.seed, count)
    env = SOLVER_ENVIRONMENT | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with ExitStack() as stack:
        workers = [stack.enter_context(start_module(__name__, env=env)) for _ in own_seeds]
        channels = [worker.connection for worker in workers]
        for channel, seed in zip(channels, own_seeds, strict=True):
            _tell(channel, replace(task, seed=seed))
        results = _gather(channels, task, watcher)
    return _merge({own_seeds[n]: results[n] for n in sorted(results)}, lost=count - len(results))


def main(channel: Connection) -> None:
    """A worker: do the task that arrives, send updates meanwhile, and stop at the next message."""
    sent_at = float("-inf")

    def listen(run: Run) -> None:
        channel.poll(None)
        run.stop()

    def watch(run: Run) -> None:
        nonlocal sent_at
        if sent_at < 0:
            if channel.poll():
                run.stop()
            threading.Thread(target=listen, args=[run], daemon=True).start()
        if time.monotonic() - sent_at >= _UPDATE_SECONDS:
            sent_at = time.monotonic()
            _tell(channel, (run.used, run.trace.iterations, run.trace.best))

    for number in (signal.SIGINT, signal.SIGTERM):  # sent to a whole job: the parent decides
        signal.signal(number, lambda *_: None)
    try:
        _tell(channel, channel.recv().run(watch))
    except InputError as error:
        _tell(channel, error)
    except Exception:  # as text, since not every exception can be pickled
        _tell(channel, RuntimeError(f"a worker failed:\n{traceback.format_exc()}"))


def _tell(channel: Connection, message: object) -> None:
    with suppress(ConnectionError):  # reading will show that the other end has gone
        channel.send(message)


class _CombinedRun(Run):
    """All the workers' runs as one, for a watcher to look at and to stop."""

    def __init__(self, task: Task) -> None:
        super().__init__(task.budget, task.seed)
        self._used: dict[int, float] = {}
        self._iterations: dict[int, int] = {}

    @property
    def used(self) -> float:
        return min(self._used.values(), default=0.0)

    def update(self, worker: int, used: float, iterations: int, best: Score | None) -> None:
        self._used[worker], self._iterations[worker] = used, iterations
        self.trace.iterations = sum(self._iterations.values())
        if best and best.beats(self.trace.best):
            self.trace.best = best


def _gather(channels: list[Connection], task: Task, watcher: Watcher | None) -> dict[int, Result]:
    """The results by worker. One that is killed, as for want of memory, leaves the others be."""
    busy = {channel: worker for worker, channel in enumerate(channels)}
    combined, stopping = _CombinedRun(task), False
    results: dict[int, Result] = {}
    failure: Exception = RuntimeError("every worker died; is there memory for so many?")
    while busy:
        if watcher:
            watcher(combined)
        if combined.trace.stop_requested and not stopping:
            stopping = True
            for channel in busy:
                _tell(channel, "stop")
        ready = wait(busy, _UPDATE_SECONDS)
        for channel in [channel for channel in busy if channel in ready]:
            try:
                message = channel.recv()
            except (EOFError, OSError):
                message = None
            if isinstance(message, tuple):
                combined.update(busy[channel], *message)
                continue
            worker = busy.pop(channel)
            if isinstance(message, Result):
                results[worker] = message
                if not combined.counted and _unbeatable(message, task):
                    combined.stop()
            elif isinstance(message, InputError) and stopping:
                failure = message  # a program that is cut short may have written nothing
            elif message:
                raise message
    if not results:
        raise failure
    return results


def _excess_rooms(result: Result) -> int | None:
    """The rooms used beyond their lower bound, if `FewestRooms` has run."""
    used, least = map(result.notes.get, ("rooms_used", "rooms_lower_bound"))
    return None if used is None or least is None else used - least


def _unbeatable(result: Result, task: Task) -> bool:
    if (excess := _excess_rooms(result)) is not None:
        return excess <= 0
    return result.optimal or (result.feasible and task.problem.goal == "feasibility")


def _rank(result: Result) -> tuple[int, ...]:
    """The lower the better."""
    verdict = result.verdict
    faults = sum(verdict.hard.values()), verdict.unplaced, verdict.distance_to_feasibility
    return *faults, _excess_rooms(result) or 0, verdict.cost


def _merge(by_seed: Mapping[int, Result], lost: int) -> Result:
    seed = min(by_seed, key=lambda seed: _rank(by_seed[seed]))
    best, results = by_seed[seed], by_seed.values()
    to_feasible = [r.seconds_to_feasible for r in results if r.seconds_to_feasible is not None]
    return replace(
        best,
        seconds=max(result.seconds for result in results),
        cpu_seconds=sum(result.cpu_seconds for result in results),
        iterations=sum(result.iterations for result in results),
        evaluations=sum(result.evaluations for result in results),
        seconds_to_feasible=min(to_feasible, default=None),
        lower_bound=max(result.lower_bound for result in results),
        notes={**best.notes, "best_seed": seed, **({"workers_lost": lost} if lost else {})},
    )
