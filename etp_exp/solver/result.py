"""What `solve` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from etp_exp.problem import Timetable, Verdict
from etp_exp.solver.trace import Point


@dataclass(frozen=True, eq=False)
class Result:
    """A checked timetable and the account of the run that found it."""

    timetable: Timetable = field(repr=False)
    verdict: Verdict
    seconds: float
    cpu_seconds: float
    iterations: int
    evaluations: int
    seconds_to_feasible: float | None
    seconds_to_best: float | None
    lower_bound: int
    trajectory: tuple[Point, ...] = field(repr=False)
    notes: Mapping[str, Any]

    @property
    def feasible(self) -> bool:
        return self.verdict.feasible

    @property
    def cost(self) -> int:
        return self.verdict.cost

    @property
    def unplaced(self) -> int:
        return self.verdict.unplaced

    @property
    def optimal(self) -> bool:
        """Whether the cost is proven to be the least."""
        return self.feasible and self.cost <= self.lower_bound
