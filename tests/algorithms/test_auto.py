"""What `auto` promises beyond serving every problem."""

from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check, read, read_timetable, solve
from etp_exp.algorithms.auto import (
    curricula,
    feasibility,
    penalty_search,
    periods_first,
    post_enrolment,
    sweeping,
)
from etp_exp.algorithms.auto.exam_draws import ExamDraws
from etp_exp.algorithms.auto.greedy import place_greedily
from etp_exp.algorithms.auto.ingredients import Ingredient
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


# For each function that does the work: the ingredients that its arguments show to be in use.
SIGNS = {
    (sweeping, "sweep_periods"): lambda state, sweep, *_: {
        "relaxation": sweep.rates.unplacings > 0,
        "chains": sweep.rates.chains + sweep.rates.period_swaps > 0,
        "reinforcement": sweep.habit.any(),
        "thinning": (~sweep.sampled).any(),
        "affinity": sweep.rates.affinity > 0,
    },
    (post_enrolment, "_for_tightness"): lambda settings, _: {
        "hot_start": settings.tight_chains > 1
    },
    (penalty_search, "visit_exams"): lambda state, visits, drawn, *_: {
        "relaxation": (state.costs.edges["penalty"] < state.costs.max_penalty).any(),
        "thinning": np.bincount(drawn).max() == 20,
        "kicks": visits.rule.kicks > 0,
    },
    (curricula, "anneal"): lambda state, moves, *_: {
        "chains": moves.chains > 0,
        "pushes": state.rooms.pushing.allowed,
    },
    (periods_first, "visit_pairs"): lambda *_: {"periods_first": True},
}
INGREDIENTS = {
    "tim": {"relaxation", "chains", "reinforcement", "thinning", "hot_start", "affinity"},
    "exam": {"relaxation", "thinning", "kicks"},
    "ctt": {"chains", "pushes", "periods_first"},
}


@pytest.mark.parametrize("kind", INGREDIENTS)
def test_leaving_an_ingredient_out_turns_off_just_that_one(planted, kind, monkeypatch):
    assert set().union(*INGREDIENTS.values(), {"tables", "race"}) == set(get_args(Ingredient))
    problem, used = planted[kind][0], set()

    def watched(function, signs, *arguments):
        used.update(name for name, in_use in signs(*arguments).items() if in_use)
        return function(*arguments)

    start = solve(problem, "tabu_cd", iterations=10_000).timetable
    for (module, name), signs in SIGNS.items():
        monkeypatch.setattr(module, name, partial(watched, getattr(module, name), signs))
    for without in [[], *([each] for each in INGREDIENTS[kind]), ["tables"]]:
        used.clear()
        auto = load("auto", {"search.without": without})
        assert solve(problem, auto, iterations=30_000, start=start).feasible
        assert used == (set() if without == ["tables"] else INGREDIENTS[kind] - set(without))


def test_a_long_run_on_curricula_has_a_race():
    problem = random_curricula(events=50, curricula=60)

    def reheatings(without):
        auto = load("auto", {"search.without": without})
        result = solve(problem, auto, iterations=2_000_000)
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
    greedy = []

    def watched(*arguments):
        greedy.append(place_greedily(*arguments))
        return greedy[-1]

    monkeypatch.setattr(feasibility, "place_greedily", watched)
    solve(problem, iterations=20_000)
    assert greedy == []
    monkeypatch.setattr(feasibility, "_MANY_EVENTS", 10)
    whole, cut_short = (solve(problem, iterations=budget) for budget in (20_000, 7))
    assert whole.feasible
    assert greedy[0].placed.mean() > 0.8
    assert cut_short.timetable == greedy[1]
    assert 0 < cut_short.unplaced <= len(problem.events) - 7


@pytest.mark.parametrize("iterations", [30_000, 300_000])
def test_no_short_run_on_crowded_exams_falls_back_to_its_first_timetable(tmp_path, iterations):
    instance, planted = generate("exam", tmp_path / "crowded", events=150, students=900, periods=18)
    problem = read(instance)
    start = read_timetable(problem, planted)
    costs = [
        solve(problem, iterations=iterations, seed=seed, start=start).cost for seed in range(10)
    ]
    assert max(costs) < min(1.3 * np.median(costs), 0.85 * check(problem, start).cost)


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


def test_an_exam_that_keeps_moving_is_drawn_less_often():
    moved = np.zeros(4, np.int64)
    draws = ExamDraws(np.arange(4), moved, most_moving=0.1)
    draws.drawn, moved[:] = 4 * 99, (0, 10, 20, 100)
    draws.thin()
    assert np.bincount(draws.exams).tolist() == [20, 20, 10, 2]
    assert not moved.any()
