"""One run on one core: the stages in turn, and the checker after each."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from etp_exp.adapters import Adapter, AnyProblem, adapted
from etp_exp.base import Score, Verdict
from etp_exp.errors import located
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.clock import Clock
from etp_exp.solver.result import Result
from etp_exp.solver.run import Budget, Run, Watcher

WORSENED = "worsened"
"""The note that a stage returned a worse timetable than it was given."""


class CheckerDisagreesError(RuntimeError):
    """A stage reported a score that its timetable does not have."""


@dataclass(frozen=True, eq=False)
class Task:
    """All that decides a run. `solve` has checked that the algorithm can serve the rest."""

    problem: AnyProblem
    algorithm: Algorithm
    budget: Budget
    seed: int
    start: Any = None
    clock: type[Clock] = Clock

    def run(self, watcher: Watcher | None = None) -> Result:
        adapter = adapted(self.problem)
        stages = self.algorithm.stages_for(type(self.problem))
        solution = adapter.empty() if self.start is None else self.start
        verdict = adapter.check(solution)
        suffices = adapter.goal == "feasibility"
        run = Run(
            self.budget, self.seed, feasible_suffices=suffices, watcher=watcher, clock=self.clock
        )
        _report_checked(run, adapter, solution, verdict)
        ended = _Times.of(run.clock)
        for name, stage in stages.items():
            own_run = run.regardless_of_cost() if stage._has_own_goal else run
            if own_run.done:
                break
            run.trace.claim = None
            found = stage(self.problem, adapter.copy(solution), own_run)
            ended = _Times.of(run.clock)
            if not adapter.is_same(solution, found):
                with located(f"stage {name} returned None" if found is None else ""):
                    solution, given, verdict = found, verdict, adapter.check(found)
                loss = None if stage._has_own_goal else _loss(adapter, given, verdict)
                if loss:
                    run.note(**{WORSENED: f"stage {name} {loss}"})
            _confirm(name, run.trace.claim, verdict)
            _report_checked(run, adapter, solution, verdict)
        return _result(run, solution, verdict, ended)


class _Times(NamedTuple):
    seconds: float  # on the clock that the budget counts
    wall_seconds: float
    cpu_seconds: float

    @classmethod
    def of(cls, clock: Clock) -> "_Times":
        return cls(clock.seconds, clock.wall_seconds, clock.cpu_seconds)


def _confirm(stage: str, claim: Score | None, verdict: Verdict) -> None:
    """Fail the run unless the best score that the stage reported is that of what it returned."""
    if claim is None:
        return
    if claim.infeasibility != verdict.infeasibility or claim.cost not in (None, verdict.cost):
        found = Score(verdict.infeasibility, verdict.cost)
        broken = ", ".join(name for name, count in verdict.hard.items() if count)
        raise CheckerDisagreesError(
            f"stage {stage} reported {claim}, the checker finds {found}"
            + (f" in a timetable that breaks {broken}" if broken else "")
        )


def _loss(adapter: Adapter, given: Verdict, found: Verdict) -> str | None:
    """In words, how what a stage returned is worse than what it was given. None if it is not."""
    if adapter.rank(found) <= adapter.rank(given):
        return None
    if found.infeasibility == given.infeasibility and found.valid == given.valid:
        return f"was given cost {given.cost}, and returned {found.cost}"
    if given.valid and found.valid:
        return f"was given {given.unplaced} unplaced events, and returned {found.unplaced}"
    before, after = sum(given.hard.values()), sum(found.hard.values())
    return f"was given {before} hard violations, and returned {after}"


def _report_checked(run: Run, adapter: Adapter, solution: Any, verdict: Verdict) -> None:
    cost_counts = verdict.feasible or adapter.two_level
    score = Score(verdict.infeasibility, verdict.cost if cost_counts else None)
    run.offer(score, lambda: solution)
    run.report(score)


def _result(run: Run, solution: Any, verdict: Verdict, ended: _Times) -> Result:
    """The run's result. Its time does not include the checker's last call."""
    trace, seconds = run.trace, ended.seconds
    trace.keep(seconds, Score(verdict.infeasibility, verdict.cost))
    to_feasible, to_best = (
        None if moment is None else min(moment, seconds)
        for moment in (trace.seconds_to_feasible, trace.seconds_to_best)
    )
    return Result(
        timetable=solution,
        verdict=verdict,
        seconds=seconds,
        wall_seconds=ended.wall_seconds,
        cpu_seconds=ended.cpu_seconds,
        iterations=trace.iterations,
        evaluations=trace.evaluations,
        seconds_to_feasible=to_feasible if verdict.feasible else None,
        seconds_to_best=to_best,
        lower_bound=trace.lower_bound,
        trajectory=tuple(p._replace(seconds=min(p.seconds, seconds)) for p in trace.points),
        notes=trace.notes,
    )
