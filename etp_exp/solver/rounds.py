"""Solving without a limit: rounds of doubling length, each from the best timetable so far."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.base import Verdict
from etp_exp.solver.result import Result, after
from etp_exp.solver.run import Run, Watcher

_FIRST_SECONDS = 2.0
_SAVING_SECONDS, _SAVING_SHARE = 1.0, 0.05  # the least time between saves; their most of the time


class Incumbent:
    """The best timetable so far, by the checker. Each better one is passed to `save`."""

    def __init__(self, problem: AnyProblem, save: Callable[[Any], object]) -> None:
        self.adapter, self._save = adapted(problem), save
        self.timetable: Any = None
        self.verdict: Verdict | None = None
        self._seen: Any = None
        self._due = -math.inf

    def consider(self, timetable: Any, saved: bool = False) -> None:
        verdict, best = self.adapter.check(timetable), self.verdict
        if best is None or self.adapter.rank(verdict) < self.adapter.rank(best):
            self.timetable, self.verdict = timetable, verdict
            if not saved:
                self._save(timetable)

    def watch(self, run: Run) -> None:
        """Consider the run's best from time to time, but not in its last hurried moments."""
        timetable, began = run.trace.timetable, time.monotonic()
        if timetable is self._seen or began < self._due or run.trace.hurry:
            return
        self._seen = timetable
        if timetable is not None and run.trace.iterations:
            self.consider(timetable)
            self._due = began + max(_SAVING_SECONDS, (time.monotonic() - began) / _SAVING_SHARE)


def run_rounds(
    solve: Callable[..., Result], incumbent: Incumbent, seed: int, watcher: Watcher
) -> Result:
    """Call `solve` until the watcher ends a run, or nothing can be gained."""
    runs: deque[Run] = deque(maxlen=1)

    def watch(run: Run) -> None:
        runs.append(run)
        watcher(run)
        incumbent.watch(run)

    total: Result | None = None
    seconds, number = _FIRST_SECONDS, 0
    while True:
        start, number = incumbent.timetable, number + 1
        result = solve(seconds=seconds, seed=seed, start=start, watcher=watch)
        incumbent.consider(result.timetable)
        total = _sum(total, result, incumbent.timetable is not start) if total else result
        assert incumbent.verdict
        total = replace(total, timetable=incumbent.timetable, verdict=incumbent.verdict)
        suffices = total.feasible and incumbent.adapter.goal == "feasibility"
        if total.optimal or suffices or runs[0].trace.hurry or runs[0].trace.stopped:
            return replace(total, notes={**total.notes, "rounds": number})
        # A method that ends early, as a construction does, gets no more time.
        seconds = max(seconds, 2 * result.seconds)
        seed = int(np.random.default_rng([seed, number]).integers(2**31))


def _sum(total: Result, latest: Result, improved: bool) -> Result:
    both = after(total, latest)
    return replace(
        both,
        lower_bound=max(total.lower_bound, latest.lower_bound),
        seconds_to_best=(both if improved else total).seconds_to_best,
    )
