"""One run: the stages in turn, and the checker after each."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from etp_exp.algorithms.algorithm import Algorithm, load
from etp_exp.algorithms.run import Budget, Run
from etp_exp.algorithms.trace import Point, Score
from etp_exp.errors import InputError
from etp_exp.problem import Problem, Timetable, Verdict, check

DEFAULT_SECONDS = 10.0


class CheckerDisagreesError(RuntimeError):
    """A stage reported a score that its timetable does not have."""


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


def solve(
    problem: Problem,
    algorithm: str | Algorithm = "auto",
    seconds: float | None = None,
    seed: int = 1,
    *,
    iterations: int | None = None,
    start: Timetable | None = None,
    watcher: Callable[[Run], None] | None = None,
) -> Result:
    """Run an algorithm on one core, for `seconds` (10 by default) or for `iterations`.

    `watcher` is called with the run at its start and whenever a stage reports.
    """
    if seed < 0:
        raise InputError(f"a seed must not be negative, as {seed} is")
    budget = Budget(DEFAULT_SECONDS if seconds is iterations is None else seconds, iterations)
    algorithm = load(algorithm) if isinstance(algorithm, str) else algorithm
    algorithm.refuse_if_unfit(problem)
    timetable = start or Timetable.empty(len(problem.events))
    verdict = check(problem, timetable)
    run = Run(budget, seed, feasible_suffices=problem.goal == "feasibility", watcher=watcher)
    _report_checked(run, verdict)
    ended = run.clock.seconds, run.clock.cpu_seconds
    for name, stage in algorithm.stages.items():
        own_run = run.regardless_of_cost() if stage._has_own_goal else run
        if own_run.done:
            break
        run.trace.claim = None
        found = stage(problem, Timetable(timetable.period, timetable.room), own_run)
        ended = run.clock.seconds, run.clock.cpu_seconds
        if found != timetable:
            timetable, verdict = found, check(problem, found)
        _confirm(name, run.trace.claim, verdict)
        _report_checked(run, verdict)
    return _result(run, timetable, verdict, *ended)


def _confirm(stage: str, claim: Score | None, verdict: Verdict) -> None:
    if claim is None:
        return
    if not verdict.valid:
        broken = ", ".join(name for name, count in verdict.hard.items() if count)
        raise CheckerDisagreesError(f"stage {stage} returned a timetable that breaks {broken}")
    if claim.unplaced != verdict.unplaced or claim.cost not in (None, verdict.cost):
        found = Score(verdict.unplaced, verdict.cost)
        raise CheckerDisagreesError(f"stage {stage} reported {claim}, the checker finds {found}")


def _report_checked(run: Run, verdict: Verdict) -> None:
    if verdict.valid:
        run.report(Score(verdict.unplaced, verdict.cost if verdict.feasible else None))


def _result(
    run: Run, timetable: Timetable, verdict: Verdict, seconds: float, cpu_seconds: float
) -> Result:
    """Close the account. The last check comes after the run's end, and is not part of it."""
    trace = run.trace
    if verdict.valid:
        trace.keep(seconds, Score(verdict.unplaced, verdict.cost))
    to_feasible, to_best = (
        None if moment is None else min(moment, seconds)
        for moment in (trace.seconds_to_feasible, trace.seconds_to_best)
    )
    return Result(
        timetable=timetable,
        verdict=verdict,
        seconds=seconds,
        cpu_seconds=cpu_seconds,
        iterations=trace.iterations,
        evaluations=trace.evaluations,
        seconds_to_feasible=to_feasible if verdict.feasible else None,
        seconds_to_best=to_best,
        lower_bound=trace.lower_bound,
        trajectory=tuple(p._replace(seconds=min(p.seconds, seconds)) for p in trace.points),
        notes=trace.notes,
    )
