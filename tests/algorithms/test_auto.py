"""What `auto` promises beyond serving every problem."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check, read, read_timetable, solve
from etp_exp.algorithms.auto import exams, feasibility
from etp_exp.algorithms.auto.greedy import place_greedily
from etp_exp.algorithms.auto.ingredients import Ingredient
from etp_exp.algorithms.auto.thinning import Thinning, capped
from etp_exp.datasets.generators import generate
from etp_exp.problem import Relation
from etp_exp.problem.stemming import connect
from etp_exp.solver.algorithm import load
from etp_exp.solver.run import Budget, Run
from tests.problems import random_curricula, random_problem


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    """By kind, a problem and a feasible timetable for it."""
    folder, found = tmp_path_factory.mktemp("instances"), {}
    for kind in ("tim", "exam"):
        instance, solution = generate(kind, folder / kind, events=60, students=100)
        problem = read(instance)
        found[kind] = problem, read_timetable(problem, solution)
    return found | {"ctt": (random_curricula(), None)}


@pytest.mark.parametrize("kind", ["tim", "exam", "ctt"])
@pytest.mark.parametrize("iterations", [1, 2, 7, 100, 5000])
def test_it_keeps_to_any_budget_and_never_loses_its_start(planted, kind, iterations):
    problem, _ = planted[kind]
    start = solve(problem, "tabu_cd", iterations=10_000)
    result = solve(problem, iterations=iterations, start=start.timetable)
    assert result.feasible
    assert result.cost <= start.cost
    assert result.iterations <= iterations


@pytest.mark.parametrize(
    "ingredient", [i for i in get_args(Ingredient) if i not in ("tables", "race")]
)
def test_each_ingredient_can_be_left_out(planted, ingredient):
    kinds = {"kicks": "exam", "pushes": "ctt", "periods_first": "ctt"}
    problem, _ = planted[kinds.get(ingredient, "tim")]
    whole, less = (
        solve(problem, load("auto", {"search.without": without}), iterations=100_000)
        for without in ([], [ingredient])
    )
    assert less.feasible
    assert less.trajectory[-1].best_cost == less.cost
    assert less.evaluations != whole.evaluations


@pytest.mark.parametrize("kind", ["curricula", "exams"])
def test_a_long_run_has_a_race(kind):
    if kind == "exams":
        problem = random_problem("carter", events=6, load=3, relations=0)
    else:
        problem = random_curricula(events=50, curricula=60)

    def reheatings(without):
        auto = load("auto", {"search.without": without})
        result = solve(problem, auto, iterations=8_000_000)
        temperatures = np.array([p.temperature for p in result.trajectory if p.temperature])
        return (temperatures[1:] > 2 * temperatures[:-1]).sum()

    assert reheatings([]) >= reheatings(["race"]) + 3


@pytest.mark.parametrize("relations", [0, 3])
def test_the_greedy_start_is_valid_and_takes_one_step_for_each_event(relations):
    problem = random_problem("exam", relations=relations)
    run, events = Run(Budget(iterations=1000), seed=1), len(problem.events)
    timetable = place_greedily(problem, Timetable.empty(events), run)
    assert check(problem, timetable).valid
    assert timetable.placed.mean() > 0.8
    assert run.trace.iterations == events


def test_very_many_exams_start_greedily(planted, monkeypatch):
    problem, _ = planted["exam"]
    usual = solve(problem, iterations=20_000)
    monkeypatch.setattr(feasibility, "_MANY_EVENTS", 10)
    whole, cut_short = (solve(problem, iterations=budget) for budget in (20_000, 7))
    assert whole.feasible
    assert whole.evaluations != usual.evaluations
    assert 0 < cut_short.unplaced <= len(problem.events) - 7


def test_exams_may_not_clash_in_a_run_too_short_to_part_them_again(monkeypatch):
    problem = random_problem("carter", events=150, days=(30,), students=400, load=4, relations=0)
    strict = solve(problem, iterations=10_000)
    monkeypatch.setattr(exams, "_VISITS_TO_RELAX", 0)
    assert strict.cost < 0.95 * solve(problem, iterations=10_000).cost


def test_an_unknown_ingredient_is_refused():
    with pytest.raises(InputError, match="did you mean 'kicks'"):
        load("auto", {"search.without": ["kick"]})


def test_an_overfull_problem_gets_as_many_events_as_there_are_places():
    problem = random_problem("course", events=40, days=(4, 4), rooms=4, load=0.3, relations=0)
    result = solve(problem, iterations=20_000)
    assert result.verdict.valid
    assert result.unplaced == 40 - 8 * 4


def test_courses_that_start_together_are_priced_together():
    problem = random_problem("course", events=30, load=2, relations=0)
    apart = np.argwhere(np.triu(problem.graph.conflicts.toarray() == 0, 1))
    pair = apart[problem.events.size[apart].min(axis=1).argmax()]
    graph = connect(problem.groups, {Relation.SAME_PERIOD: [pair]})
    result = solve(replace(problem, graph=graph), iterations=50_000)
    assert result.feasible
    assert result.timetable.period[pair[0]] == result.timetable.period[pair[1]]
    assert result.cost < solve(replace(problem, graph=graph), "tssp", iterations=1000).cost / 2


def test_thinning_brings_the_events_that_move_most_down_to_a_ceiling():
    moved = np.zeros(4, np.int64)
    thinning = Thinning(moved, memory=0.5)
    moved[:] = 0, 4, 10, 40
    assert capped(thinning.activity(), 10).tolist() == [1, 1, 1, 0.25]
    assert not moved.any()
    moved[3] = 5
    assert thinning.activity(0.25).tolist() == [0, 2, 5, 40]
