"""What a run leaves behind besides its timetable: counts, milestones and a trajectory."""

import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from etp_exp.base import Score

_EVEN_POINTS = 200
_EARLY_RATIO = 1.1


class Point(NamedTuple):
    """One moment of a run."""

    seconds: float
    iterations: int
    best_cost: int | None  # None until there is a feasible timetable with a known cost
    current_cost: int | None
    unplaced: int  # the infeasibility of the best timetable so far
    temperature: float | None  # or a deluge's water level
    objective: int | None = None  # the cost of the best so far, feasible or not


class Hurry(NamedTuple):
    """What remains of a budget passes evenly between two moments of `time.monotonic`."""

    remaining: float
    since: float
    deadline: float

    def left(self) -> float:
        seconds = self.deadline - time.monotonic()
        return self.remaining * seconds / (self.deadline - self.since) if seconds > 0 else 0.0


@dataclass
class Trace:
    """The account of one run, shared by all its stages."""

    iterations: int = 0
    evaluations: int = 0  # moves whose cost change was computed
    best: Score | None = None
    timetable: Any = None  # the best that a stage has offered; it is not checked
    claim: Score | None = None  # the best that the present stage has reported
    lower_bound: int = 0
    seconds_to_feasible: float | None = None
    seconds_to_best: float | None = None
    points: list[Point] = field(default_factory=list)
    notes: dict[str, Any] = field(default_factory=dict)
    stopped: bool = False
    hurry: Hurry | None = None
    _kept_at: float = -1.0

    @property
    def stop_requested(self) -> bool:
        return self.stopped or (self.hurry is not None and time.monotonic() >= self.hurry.deadline)

    def observe(
        self, seconds: float, used: float, current: Score, best: Score, temperature: float | None
    ) -> None:
        """Note the state of the search when the share `used` of the whole budget has gone.

        Points are kept evenly over the budget, and more densely while it is young and improving.
        """
        improved = best.beats(self.best)
        first_feasible = best.infeasibility == 0 and self.seconds_to_feasible is None
        if improved:
            self.best, self.seconds_to_best = best, seconds
        if first_feasible:
            self.seconds_to_feasible = seconds
        early = improved and used >= self._kept_at * _EARLY_RATIO
        if first_feasible or early or used >= self._kept_at + 1 / _EVEN_POINTS:
            self._kept_at = used
            self.keep(seconds, current, temperature)

    def keep(self, seconds: float, current: Score, temperature: float | None = None) -> None:
        infeasibility, cost = self.best or current
        best_cost = None if infeasibility else cost
        self.points.append(
            Point(
                seconds, self.iterations, best_cost, current.cost, infeasibility, temperature, cost
            )
        )
