"""What a stage is handed: random numbers, a budget and a place to report to."""

import copy
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from etp_exp.base import Score
from etp_exp.compiled.compile_time import is_compiling
from etp_exp.errors import InputError
from etp_exp.solver.clock import Clock
from etp_exp.solver.trace import Hurry, Trace

_CHUNK_SECONDS = 0.003
_CLOCK_TICK = 1e-7
_CHUNKS_PER_BUDGET = 1000
_LARGEST_COUNTED_CHUNK = 100_000

Watcher = Callable[["Run"], None]


@dataclass(frozen=True)
class Budget:
    """A limit in seconds, or in iterations. Under the latter nothing depends on the clock."""

    seconds: float | None = None
    iterations: int | None = None

    def __post_init__(self) -> None:
        if (self.seconds is None) == (self.iterations is None):
            raise InputError("a budget needs either seconds or iterations, and not both")
        if not 0 < self.amount < math.inf:
            raise InputError(f"a budget must be positive and finite, not {self.amount}")

    @property
    def amount(self) -> float:
        return (self.seconds if self.iterations is None else self.iterations) or 0

    def halved(self) -> "Budget":
        if self.iterations is None:
            return Budget(self.amount / 2)
        return Budget(iterations=(self.iterations + 1) // 2)


class Run:
    """A run as a stage sees it: its budget, its random numbers, and its best score so far.

    Attributes:
        rng: A NumPy generator. A stage that draws from nothing else repeats under its seed.
        seed: That seed.

    Example:
        >>> for trials in run.chunks():
        ...     ...  # do that many
        ...     run.count(trials)
    """

    def __init__(
        self,
        budget: Budget,
        seed: int,
        *,
        feasible_suffices: bool = False,
        watcher: Watcher | None = None,
        clock: type[Clock] = Clock,
    ) -> None:
        self.budget = budget
        self.seed = seed
        self.rng = np.random.default_rng(seed)
        self.trace = Trace()
        self.clock = clock()
        self._feasible_suffices = feasible_suffices
        self._ends_when_solved = True
        self._watcher = watcher
        self._start, self._end = 0.0, budget.amount

    @property
    def counted(self) -> bool:
        """Whether the budget is in iterations."""
        return self.budget.iterations is not None

    @property
    def remaining(self) -> float:
        """What is left, in the budget's unit."""
        return max(self._end - self._spent, 0)

    @property
    def used(self) -> float:
        """The share of the whole budget that has gone."""
        return self._spent / self.budget.amount

    @property
    def progress(self) -> float:
        """The share of the budget, or of this `portion`, that has gone: schedule by this."""
        return 1 - self.remaining / (self._end - self._start) if self._end > self._start else 1.0

    @property
    def done(self) -> bool:
        """Whether to return now: the budget is spent, nothing can be gained, or the user asks."""
        solved = self._ends_when_solved and self.solved
        return self.remaining <= 0 or solved or self.trace.stop_requested

    @property
    def solved(self) -> bool:
        best = self.trace.best
        if best is None or best.infeasibility:
            return False
        at_bound = best.cost is not None and best.cost <= self.trace.lower_bound
        return at_bound or self._feasible_suffices

    def portion(self, share: float) -> "Run":
        """The same run, but done once `share` of what now remains has gone.

        Args:
            share: From 0 to 1.

        Returns:
            A run with the same counts and trajectory, whose `progress` starts at 0.
        """
        part = copy.copy(self)
        part._start = self._spent
        length = share * self.remaining
        part._end = part._start + (math.ceil(length) if self.counted else length)
        return part

    def regardless_of_cost(self) -> "Run":
        """The same run, but not done just because its goal is met: for a stage with another."""
        part = copy.copy(self)
        part._ends_when_solved = False
        return part

    def chunks(self) -> Iterator[int]:
        """Yield how many iterations to do next, a few milliseconds' worth, until the run is done.

        The caller does them, or fewer, and calls `count`.
        """
        size = 16.0
        if self.counted:
            size = min(math.ceil(self.remaining / _CHUNKS_PER_BUDGET), _LARGEST_COUNTED_CHUNK)
        while not self.done:
            seconds, iterations = self.clock.seconds, self.trace.iterations
            yield int(max(min(size, self.remaining), 1) if self.counted else size)
            if not self.counted and self.trace.iterations > iterations:
                took = max(self.clock.seconds - seconds, _CLOCK_TICK)
                rate = (self.trace.iterations - iterations) / took
                size = max(min(rate * _CHUNK_SECONDS, 4 * size), 1)

    def count(self, iterations: int, evaluations: int = 0) -> None:
        """Charge work to the run.

        Args:
            iterations: In the stage's own unit. A budget in iterations counts these.
            evaluations: Moves whose change of cost was computed, for the record.
        """
        self.trace.iterations += int(iterations)
        self.trace.evaluations += int(evaluations)

    def report(
        self, current: Score, best: Score | None = None, temperature: float | None = None
    ) -> None:
        """Add to the trajectory. The run fails unless the stage returns the best that it reports.

        Args:
            current: The score of the current timetable.
            best: That of the best so far; by default `current`.
            temperature: Or a water level.
        """
        best = best or current
        if best.infeasibility < 0 or (best.cost or 0) < 0:
            raise InputError(f"a stage reported {best}, but a score must not be negative")
        if best.beats(self.trace.claim):
            self.trace.claim = best
        self.trace.observe(self.clock.seconds, self.used, current, best, temperature)
        if self._watcher:
            self._watcher(self)

    def offer(self, score: Score, solution: Callable[[], object]) -> None:
        """Hand over a new best solution while the stage runs, so that `solve` can save it early.

        Args:
            score: The best score that is about to be passed to `report`.
            solution: A function that returns a copy of that solution. It is called only if the
                score is the best so far.
        """
        if score.beats(self.trace.best):
            self.trace.timetable = solution()

    def note(self, **facts: float | str | bool | None) -> None:
        """Keep facts of the stage's own in the run record.

        Args:
            **facts: Each becomes a column `notes.NAME` of runs.csv.
        """
        self.trace.notes.update(facts)

    def prove(self, lower_bound: int) -> None:
        """State that no feasible timetable costs less. The run ends when it gets there."""
        self.trace.lower_bound = max(self.trace.lower_bound, int(lower_bound))

    def stop(self) -> None:
        """Ask the stages to return their best. Safe in a signal handler or another thread."""
        self.trace.stopped = True

    def _hurry(self, deadline: float) -> None:
        """Let the rest of the budget pass by this moment of `time.monotonic`.

        Whatever a stage schedules by `progress`, such as its cooling, is then gone through quickly.
        """
        if self.trace.hurry is None:
            remaining = max(self.budget.amount - self._spent, 0)
            self.trace.hurry = Hurry(remaining, time.monotonic(), deadline)

    @property
    def _compiling(self) -> bool:
        return is_compiling()

    @property
    def _spent(self) -> float:
        spent = self.trace.iterations if self.counted else self.clock.seconds
        hurry = self.trace.hurry
        if hurry is None:
            return spent
        hurried = self.budget.amount - hurry.left()
        return max(spent, math.floor(hurried) if self.counted else hurried)
