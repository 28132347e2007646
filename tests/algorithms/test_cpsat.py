import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from ortools.sat.python import cp_model

from etp_exp import InputError, Timetable, check, solve
from etp_exp.algorithms.cpsat import scope, stages
from etp_exp.algorithms.cpsat.model import Model
from etp_exp.algorithms.cpsat.solver import Answer, _solver, solve_model
from etp_exp.problem.objective import post_enrolment
from etp_exp.solver.algorithm import load
from etp_exp.solver.clock import Clock
from etp_exp.solver.run import Budget, Run
from tests.problems import random_problem
from tests.release import pins


def least_cost_by_brute_force(problem):
    """Periods first; rooms do not change the cost, so they are sought only for a new best."""
    least, events = math.inf, len(problem.events)
    conflicts = np.argwhere(problem.graph.conflicts.toarray()).tolist()
    for periods in product(*map(np.flatnonzero, problem.domains.periods)):
        if any(periods[a] == periods[b] for a, b in conflicts):
            continue  # the checker would say so too, but slowly
        verdict = check(problem, Timetable(periods, [0] * events))
        on_periods = [count for name, count in verdict.hard.items() if "room" not in name]
        if verdict.cost < least and not any(on_periods):
            seatings = product(*map(np.flatnonzero, problem.domains.rooms))
            if any(check(problem, Timetable(periods, rooms)).feasible for rooms in seatings):
                least = verdict.cost
    return least


@pytest.mark.parametrize("seed", range(5))
def test_the_base_model_finds_the_optimum_of_brute_force(seed):
    sizes = {"events": 5, "days": (3, 2), "rooms": 2, "students": 12, "load": 2.5, "relations": 1}
    problem = replace(random_problem("course", seed, **sizes), objective=post_enrolment(1, 2, 3))
    least = least_cost_by_brute_force(problem)
    for windows in ("triples", "groups"):
        result = solve(problem, load("cpsat", {"model.windows": windows}), seconds=60)
        if least == math.inf:
            assert (result.feasible, result.notes["model_status"]) == (False, "infeasible")
        else:
            assert (result.cost, result.lower_bound, result.optimal) == (least, least, True)


@pytest.fixture(scope="module")
def solved():
    problem = random_problem("course", 1, events=25, days=(5, 5, 5), students=25, relations=2)
    return problem, solve(problem, "tssp", iterations=10_000)


@pytest.mark.parametrize("strategy", ["tree", "neighbourhoods"])
@pytest.mark.parametrize("iterations", [100, 30_000, 3_000_000])
@pytest.mark.parametrize("days", [[1], [0, 2], None])
def test_a_sub_model_keeps_to_its_scope_and_never_returns_a_worse_timetable(
    solved, days, iterations, strategy
):
    problem, start = solved
    old = start.timetable
    part = scope.some_days(problem, old, days) if days else scope.fixed_rooms(problem, old)
    run = Run(Budget(iterations=iterations), 1)
    new = solve_model(part, old, run, soft=True, strategy=strategy).timetable
    verdict = check(problem, new)
    assert verdict.feasible
    assert verdict.cost <= start.cost
    if iterations == 3_000_000 and days != [1]:
        assert verdict.cost < start.cost
    assert (new.period == old.period)[~part.movable].all()
    assert days or (new.room == old.room).all()


@pytest.mark.parametrize("by_triples", [False, True])
@pytest.mark.parametrize("days", [[1], [0, 2], None])
def test_a_sub_models_objective_follows_the_checkers_cost(solved, days, by_triples):
    """The hints must be a solution, and no cheaper one may stand for the same timetable."""
    problem, start = solved

    def part(timetable):
        if days:
            return scope.some_days(problem, timetable, days)
        return scope.fixed_rooms(problem, timetable)

    def model_of(timetable):
        model = Model(part(timetable), timetable, lambda: False)
        model.minimise_soft_cost(by_triples)
        return model

    run = Run(Budget(iterations=1_000_000), 1)
    better = solve_model(part(start.timetable), start.timetable, run, soft=True).timetable
    before, after = model_of(start.timetable), model_of(better)
    assert before.hinted_cost - after.hinted_cost == start.cost - check(problem, better).cost
    solver = _solver(Run(Budget(seconds=60), 1), "tree")
    solver.parameters.fix_variables_to_their_hinted_value = True
    after.start_from_hints()
    assert solver.solve(after.cp) == cp_model.OPTIMAL
    placed = model_of(better)
    placed.exactly_one(placed.at[placed.hints[placed.at]][:, None])
    assert solver.solve(placed.cp) == cp_model.OPTIMAL
    assert solver.objective_value == after.hinted_cost


def test_the_solver_stops_by_the_runs_clock_and_not_by_the_wall_clock():
    class BusyMachine(Clock):
        @property
        def seconds(self):
            return self.wall_seconds / 5

    problem = pins.problem("tight")  # it cannot be solved in so short a time
    start = solve(problem, "tssp", iterations=20_000).timetable
    run = Run(Budget(seconds=0.2), 1, clock=BusyMachine)
    answer = solve_model(scope.fixed_rooms(problem, start), start, run, soft=True)
    assert answer.status != "optimal"
    assert run.remaining == 0


def test_the_configs_reserve_the_one_core_that_the_solver_uses():
    for name in ("cpsat", "cpsat_sa", "cpsat_sa_literal"):
        assert (load(name).cores, load(name).grid_clock) == (1, "cpu")
    assert _solver(Run(Budget(seconds=1), 1), "neighbourhoods").parameters.num_workers == 1


def test_a_model_too_large_for_memory_is_refused_with_its_size(solved):
    with pytest.raises(InputError, match=r"[\d,]+ variables and [\d,]+ terms, about \d+ MB"):
        solve(solved[0], load("cpsat", {"model.memory_mb": 1}))


@pytest.mark.parametrize("setting", [{"start.memory_mb": 1}, {"start.share": 1e-6}])
def test_without_a_start_from_the_model_tssp_gives_one_and_that_is_recorded(solved, setting):
    algorithm = load("cpsat_sa", {**setting, "anneal.submodels": False})
    result = solve(solved[0], algorithm, iterations=50_000)
    assert result.feasible
    assert (result.notes["start"], result.notes["submodel_share"]) == ("tssp", 0)


def test_the_base_model_gives_the_start_and_the_same_one_under_a_seed(solved):
    algorithm = load("cpsat_sa", {"anneal.submodels": False})
    first, second = (solve(solved[0], algorithm, iterations=500_000, seed=4) for _ in range(2))
    assert first.notes["start"] == "base_model"
    assert (first.timetable.period == second.timetable.period).all()


@pytest.mark.parametrize("iterations", [60_000, 600_000])
def test_each_cooling_fills_its_share_of_any_budget_and_ends_at_freezing(
    solved, monkeypatch, iterations
):
    coolings, anneal = [], stages.anneal

    def watched(state, moves, trials, temperature):
        if not coolings or temperature > coolings[-1][-1][1]:
            coolings.append([])
        coolings[-1].append((trials, temperature))
        return anneal(state, moves, trials, temperature)

    monkeypatch.setattr(stages, "anneal", watched)
    algorithm = load("cpsat_sa", {"anneal.submodels": False, "anneal.freezing": 3})
    solve(solved[0], algorithm, iterations=iterations, start=solved[1].timetable)
    assert [sum(trials for trials, _ in steps) for steps in coolings] == [iterations / 3] * 3
    for steps in coolings:
        assert 0.5 <= steps[0][1] / coolings[0][0][1] <= 1.5
        assert steps[-1][1] == pytest.approx(3, rel=0.02)


def test_as_moves_all_three_sub_models_are_drawn_while_the_annealing_is_still_warm(
    solved, monkeypatch
):
    steps, anneal = [], stages.anneal

    def plain(state, moves, trials, temperature):
        steps.extend(["plain"] * trials)
        return anneal(state, moves, trials, temperature)

    def model(scope, start, run, **_):
        run.count(1)
        steps.append("rooms" if (scope.rooms.sum(axis=1) == 1).all() else min(len(scope.days), 2))
        return Answer(start, "feasible")

    monkeypatch.setattr(stages, "anneal", plain)
    monkeypatch.setattr(stages, "solve_model", model)
    solve(solved[0], "cpsat_sa_literal", iterations=300, start=solved[1].timetable)
    first_cooling = steps[3:90]  # after the day-by-day pass
    assert set(first_cooling) == {"plain", 1, 2, "rooms"}
    assert steps.count("plain") == pytest.approx(150, abs=30)


def test_the_sub_models_better_a_timetable_that_the_annealing_left_warm(solved):
    algorithm = load("cpsat_sa", {"anneal.freezing": 50, "anneal.model_share": 0.9})
    result = solve(solved[0], algorithm, iterations=3_000_000, start=solved[1].timetable)
    assert result.notes["submodels_solved"] >= 3 + 2 * 3  # the days, and two in each cycle
    notes = result.notes
    assert notes["submodels_tried"] >= notes["submodels_solved"] >= notes["submodels_improved"] > 0
    assert notes["submodel_gain"] >= notes["submodels_improved"]
    assert notes["submodel_share"] > 0
    assert 0.5 < notes["submodel_budget_share"] <= 1
    assert 0 < notes["submodel_setup_share"] < 0.5
