"""One run on one core: the stages in turn, and the checker after each."""

from dataclasses import dataclass

from etp_exp.problem import Problem, Timetable, Verdict, check
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.result import Result
from etp_exp.solver.run import Budget, Run, Watcher
from etp_exp.solver.trace import Score

WORSENED = "worsened"
"""The note that a stage returned a worse timetable than it was given."""


class CheckerDisagreesError(RuntimeError):
    """A stage reported a score that its timetable does not have."""


@dataclass(frozen=True, eq=False)
class Task:
    """All that decides a run. `solve` has checked that the algorithm can serve the rest."""

    problem: Problem
    algorithm: Algorithm
    budget: Budget
    seed: int
    start: Timetable | None = None

    def run(self, watcher: Watcher | None = None) -> Result:
        problem = self.problem
        timetable = self.start or Timetable.empty(len(problem.events))
        verdict = check(problem, timetable)
        suffices = problem.goal == "feasibility"
        run = Run(self.budget, self.seed, feasible_suffices=suffices, watcher=watcher)
        _report_checked(run, timetable, verdict)
        ended = run.clock.seconds, run.clock.cpu_seconds
        for name, stage in self.algorithm.stages.items():
            own_run = run.regardless_of_cost() if stage._has_own_goal else run
            if own_run.done:
                break
            run.trace.claim = None
            found = stage(problem, Timetable(timetable.period, timetable.room), own_run)
            ended = run.clock.seconds, run.clock.cpu_seconds
            if found != timetable:
                timetable, given, verdict = found, verdict, check(problem, found)
                if not stage._has_own_goal and (loss := _loss(given, verdict)):
                    run.note(**{WORSENED: f"stage {name} {loss}"})
            _confirm(name, run.trace.claim, verdict)
            _report_checked(run, timetable, verdict)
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


def _loss(given: Verdict, found: Verdict) -> str | None:
    if given.valid and found.unplaced > given.unplaced:
        return f"was given {given.unplaced} unplaced events, and returned {found.unplaced}"
    if given.feasible and found.feasible and found.cost > given.cost:
        return f"was given cost {given.cost}, and returned {found.cost}"
    return None


def _report_checked(run: Run, timetable: Timetable, verdict: Verdict) -> None:
    if verdict.valid:
        score = Score(verdict.unplaced, verdict.cost if verdict.feasible else None)
        run._offer(score, lambda: timetable)
        run.report(score)


def _result(
    run: Run, timetable: Timetable, verdict: Verdict, seconds: float, cpu_seconds: float
) -> Result:
    """The run's result. Its time does not include the checker's last call."""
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
