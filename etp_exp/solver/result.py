"""What `solve` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from etp_exp.base import Verdict
from etp_exp.solver.trace import Point


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A checked timetable, and the time and work of the run that found it.

    Attributes:
        timetable: The best timetable found. For a type of your own, its best solution.
        verdict: The checker's verdict on it.
        seconds: The search's time, without compiling. `cpu_seconds` is its CPU time.
        iterations: The work that a budget in iterations counts.
        evaluations: The moves whose change in cost was computed.
        seconds_to_feasible: When it first had a feasible timetable, if it did.
        seconds_to_best: When it last improved.
        lower_bound: No timetable costs less, as far as the run proved it.
        trajectory: A named tuple for each of some 200 moments, with `seconds`, `iterations`,
            `best_cost`, `current_cost`, `unplaced`, `temperature` and `objective`.
        notes: Facts that the stages kept, by name.
        moved: The events that are not in the period and room that the start gave them.

    Example:
        >>> result = etp_exp.solve(problem, seconds=1)
        >>> pandas.DataFrame(result.trajectory).plot(x="seconds", y="best_cost")
    """

    timetable: Any
    verdict: Verdict
    seconds: float
    wall_seconds: float
    cpu_seconds: float
    iterations: int
    evaluations: int
    seconds_to_feasible: float | None
    seconds_to_best: float | None
    lower_bound: int
    trajectory: tuple[Point, ...]
    notes: Mapping[str, Any]
    moved: tuple[int, ...] = ()

    @property
    def feasible(self) -> bool:
        return self.verdict.feasible

    @property
    def cost(self) -> int:
        return self.verdict.cost

    @property
    def objective(self) -> int:
        return self.verdict.objective

    @property
    def infeasibility(self) -> int:
        return self.verdict.infeasibility

    @property
    def unplaced(self) -> int:
        return self.verdict.unplaced

    @property
    def optimal(self) -> bool:
        """Whether the cost is proven to be the least."""
        return self.feasible and self.cost <= self.lower_bound

    def __repr__(self) -> str:
        return f"<Result: {self.verdict._headline()}; {self._work()}>"

    def __str__(self) -> str:
        lines = [str(self.verdict), self._work()]
        if self.moved:
            lines.append(f"moved events: {len(self.moved)}")
        if self.optimal or self.lower_bound:
            lines.append("proven optimal" if self.optimal else f"lower bound: {self.lower_bound}")
        return "\n".join(lines + [f"{name}: {value}" for name, value in self.notes.items()])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What a notebook shows."""
        printer.text(str(self))

    def _work(self) -> str:
        return f"{self.iterations:,} iterations in {self.seconds:.2f} s"


def after(earlier: Result, later: Result) -> Result:
    """The later result, with its time and work counted from the start of the earlier."""

    def shifted(seconds: float | None) -> float | None:
        return None if seconds is None else earlier.seconds + seconds

    to_feasible = earlier.seconds_to_feasible
    return replace(
        later,
        seconds=earlier.seconds + later.seconds,
        wall_seconds=earlier.wall_seconds + later.wall_seconds,
        cpu_seconds=earlier.cpu_seconds + later.cpu_seconds,
        iterations=earlier.iterations + later.iterations,
        evaluations=earlier.evaluations + later.evaluations,
        seconds_to_feasible=to_feasible if earlier.feasible else shifted(later.seconds_to_feasible),
        seconds_to_best=shifted(later.seconds_to_best or 0),
        trajectory=tuple(
            p._replace(
                seconds=earlier.seconds + p.seconds, iterations=earlier.iterations + p.iterations
            )
            for p in later.trajectory
        ),
        notes={**earlier.notes, **later.notes},
    )
