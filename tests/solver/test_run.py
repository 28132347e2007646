"""Budgets, the trace, and the checker's watch over stages."""

import time
from dataclasses import dataclass

import pytest

from etp_exp import InputError, Timetable, solve
from etp_exp.base import Score
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.run import Budget, Run
from etp_exp.solver.stage import Stage
from etp_exp.solver.task import CheckerDisagreesError
from tests.problems import random_problem


def spend(run):
    for size in run.chunks():
        run.count(size)
    return run.trace.iterations


def test_chunks_spend_an_iteration_budget_exactly():
    assert spend(Run(Budget(iterations=123_457), 1)) == 123_457


def test_a_portion_is_a_share_of_what_remains():
    run = Run(Budget(iterations=1000), 1)
    assert spend(run.portion(0.2)) == 200
    assert spend(run.portion(0.5)) == 600
    assert (run.progress, run.done) == (0.6, False)


@pytest.mark.parametrize("budget", [Budget(iterations=10**9), Budget(10**9)])
def test_a_hurried_run_goes_through_its_portions_by_the_deadline(budget, monkeypatch):
    run, seen = Run(budget, 1), []
    first = run.portion(0.5)
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    run._hurry(104.0)
    for now in (101.0, 102.5, 104.0):
        monkeypatch.setattr(time, "monotonic", lambda now=now: now)
        run._hurry(now + 4)  # the first deadline stands
        seen.append((round(first.progress, 3), first.done, round(run.progress, 3), run.done))
    assert seen == [(0.5, False, 0.25, False), (1, True, 0.625, False), (1, True, 1, True)]
    assert run.trace.stop_requested


def test_a_run_ends_at_a_proven_bound_but_not_above_it():
    run = Run(Budget(iterations=1000), 1)
    run.prove(7)
    run.report(Score(1, 0))
    run.report(Score(0, 8))
    assert not run.done
    run.report(Score(0, 7))
    assert run.done
    assert not run.regardless_of_cost().done


def test_a_long_trajectory_is_thinned_and_keeps_the_first_feasible_point():
    run = Run(Budget(iterations=50_000), 1)
    for i in range(50_000):
        run.count(1)
        run.report(Score(max(777 - i, 0), 60_000 - i))
    assert len(run.trace.points) < 400
    assert next(p for p in run.trace.points if p.best_cost).iterations == 778


@pytest.mark.parametrize(
    "limits", [{"seconds": 0}, {"seconds": float("nan")}, {"iterations": -1}, {}]
)
def test_a_senseless_budget_is_refused(limits):
    with pytest.raises(InputError, match="budget"):
        Budget(**limits)


@dataclass(frozen=True)
class Claiming(Stage):
    claim: Score
    period: int

    def __call__(self, problem, timetable, run):
        run.report(self.claim)
        return Timetable([self.period] * 40, timetable.room)


@pytest.mark.parametrize(
    ("stage", "message"),
    [(Claiming(Score(40, 5), -1), "checker finds"), (Claiming(Score(0, 0), 0), "breaks")],
)
def test_a_score_that_the_checker_denies_is_an_error(stage, message):
    with pytest.raises(CheckerDisagreesError, match=message):
        solve(random_problem("carter"), Algorithm("liar", {"lie": stage}, {}), iterations=10)


@dataclass(frozen=True)
class InPlace(Stage):
    def __call__(self, problem, timetable, run):
        timetable.period[:] = 0
        return timetable


def test_a_timetable_that_a_stage_changed_in_place_is_checked_anew():
    result = solve(random_problem("carter"), Algorithm("a", {"a": InPlace()}, {}), iterations=10)
    assert (result.unplaced, result.verdict.valid) == (0, False)
