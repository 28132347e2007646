"""Several cores for one problem: each has a worker process, with a seed of its own."""

import math
import os
import signal
import sys
import threading
import traceback
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

import numpy as np

from etp_exp.adapters import adapted
from etp_exp.base import Score
from etp_exp.errors import InputError
from etp_exp.processes import SOLVER_ENVIRONMENT, start_module
from etp_exp.solver.result import Result
from etp_exp.solver.run import Run, Watcher
from etp_exp.solver.task import Task

_UPDATE_SECONDS = 0.05
_NOW = -math.inf  # as a deadline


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
    by_seed = {own_seeds[worker]: results[worker] for worker in sorted(results)}
    return _merge(task, by_seed, lost=count - len(results))


def main(channel: Connection) -> None:
    """A worker: do the task that arrives, and send its result or its error."""
    for number in (signal.SIGINT, signal.SIGTERM):  # sent to a whole job: the parent decides
        signal.signal(number, lambda *_: None)
    messenger = _Messenger(channel)
    try:
        messenger.end(channel.recv().run(messenger.watch))
    except InputError as error:
        messenger.end(error)
    except Exception:  # as text, since not every exception can be pickled
        messenger.end(RuntimeError(f"a worker failed:\n{traceback.format_exc()}"))


class _Update(NamedTuple):
    used: float
    iterations: int
    compiling: bool
    best: Score | None
    timetable: Any  # None unless it is new


class _Messenger:
    """A worker's end of its channel. It sends updates, and is sent deadlines by which to end."""

    def __init__(self, channel: Connection) -> None:
        self._channel, self._ended = channel, threading.Event()
        self._thread: threading.Thread | None = None
        self._sent: Score | None = None

    def watch(self, run: Run) -> None:
        if self._thread is None:
            self._exchange(run)
            self._thread = threading.Thread(target=self._keep_exchanging, args=[run], daemon=True)
            self._thread.start()

    def end(self, outcome: Result | Exception) -> None:
        self._ended.set()
        if self._thread:
            self._thread.join()
        _tell(self._channel, outcome)

    def _keep_exchanging(self, run: Run) -> None:
        while not self._ended.wait(_UPDATE_SECONDS):
            self._exchange(run)

    def _exchange(self, run: Run) -> None:
        try:
            while self._channel.poll():
                deadline = self._channel.recv()
                run.stop() if deadline == _NOW else run._hurry(deadline)
        except (EOFError, OSError):
            run.stop()
        best = run.trace.best
        new, self._sent = None if best == self._sent else run.trace.timetable, best
        _tell(self._channel, _Update(run.used, run.trace.iterations, run._compiling, best, new))


def _tell(channel: Connection, message: object) -> None:
    with suppress(ConnectionError):  # reading will show that the other end has gone
        channel.send(message)


class _CombinedRun(Run):
    """All the workers' runs as one, for a watcher to look at and to stop."""

    def __init__(self, task: Task) -> None:
        super().__init__(task.budget, task.seed)
        self.busy: dict[int, _Update] = {}
        self._iterations: dict[int, int] = {}

    @property
    def used(self) -> float:
        return min((update.used for update in [*self.busy.values()]), default=0.0)

    @property
    def _compiling(self) -> bool:
        return any(update.compiling for update in [*self.busy.values()])

    @property
    def deadline(self) -> float:
        """By when the workers are to end."""
        hurry = self.trace.hurry
        return _NOW if self.trace.stopped else hurry.deadline if hurry else math.inf

    def update(self, worker: int, update: _Update) -> None:
        self.busy[worker], self._iterations[worker] = update, update.iterations
        trace = self.trace
        trace.iterations = sum(self._iterations.values())
        if update.best and not (trace.best and trace.best.beats(update.best)):
            trace.best = update.best
            if update.timetable is not None:
                trace.timetable = update.timetable


def _gather(channels: list[Connection], task: Task, watcher: Watcher | None) -> dict[int, Result]:
    """The results by worker. One that is killed, as for want of memory, leaves the others be."""
    busy = {channel: worker for worker, channel in enumerate(channels)}
    combined, deadline = _CombinedRun(task), math.inf
    results: dict[int, Result] = {}
    failure: Exception = RuntimeError("every worker died; is there memory for so many?")
    while busy:
        if watcher:
            watcher(combined)
        if combined.deadline < deadline:
            deadline = combined.deadline
            for channel in busy:
                _tell(channel, deadline)
        ready = wait(busy, _UPDATE_SECONDS)
        for channel in [channel for channel in busy if channel in ready]:
            try:
                message = channel.recv()
            except (EOFError, OSError):
                message = None
            if isinstance(message, _Update):
                combined.update(busy[channel], message)
                continue
            worker = busy.pop(channel)
            combined.busy.pop(worker, None)
            if isinstance(message, Result):
                results[worker] = message
                if not combined.counted and _unbeatable(message, task):
                    combined.stop()
            elif isinstance(message, InputError) and deadline < math.inf:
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
    excess = _excess_rooms(result)
    if excess is not None:
        return excess <= 0
    return result.optimal or (result.feasible and adapted(task.problem).goal == "feasibility")


def _rank(result: Result, task: Task) -> tuple[float, ...]:
    """The ranking of runs, but where rooms were closed, fewer rooms come before a lower cost."""
    *broken, cost = adapted(task.problem).rank(result.verdict)
    return *broken, _excess_rooms(result) or 0, cost


def _merge(task: Task, by_seed: Mapping[int, Result], lost: int) -> Result:
    seed = min(by_seed, key=lambda seed: _rank(by_seed[seed], task))
    best, results = by_seed[seed], by_seed.values()
    to_feasible = [r.seconds_to_feasible for r in results if r.seconds_to_feasible is not None]
    return replace(
        best,
        seconds=max(result.seconds for result in results),
        wall_seconds=max(result.wall_seconds for result in results),
        cpu_seconds=sum(result.cpu_seconds for result in results),
        iterations=sum(result.iterations for result in results),
        evaluations=sum(result.evaluations for result in results),
        seconds_to_feasible=min(to_feasible, default=None),
        lower_bound=max(result.lower_bound for result in results),
        notes={**best.notes, "best_seed": seed, **({"workers_lost": lost} if lost else {})},
    )
