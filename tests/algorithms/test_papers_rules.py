"""The rules that set each paper's method apart."""

from dataclasses import replace
from itertools import combinations, islice
from typing import get_args

import numpy as np
import pytest

from etp_exp import Timetable, read, solve
from etp_exp.algorithms import E2SA, Construct, HillClimbing, TabuSearch
from etp_exp.algorithms.construction import Order
from etp_exp.algorithms.goh.sar import end_chain
from etp_exp.algorithms.hmer.constraint_weights import weighted_degrees
from etp_exp.algorithms.mauritsius.cliques import largest_clique
from etp_exp.compiled.jit import fields
from etp_exp.datasets.generators import generate
from etp_exp.problem import Relation
from etp_exp.problem.stemming import connect
from etp_exp.solver.algorithm import Algorithm, load
from etp_exp.solver.run import Budget, Run
from etp_exp.solver.search import Search
from tests.problems import random_problem


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    return read(generate("tim", folder / "t", events=200, students=150)[0])


def first_placed(problem, order):
    start, run = Timetable.empty(len(problem.events)), Run(Budget(iterations=1), 1)
    return np.flatnonzero(Construct(order)(problem, start, run).placed).item()


@pytest.mark.parametrize("order", get_args(Order))
def test_each_order_starts_with_its_hardest_event(order):
    problem = random_problem("carter", 2)
    degree = np.diff(problem.graph.conflicts.indptr)
    hardness = {
        "largest_degree": degree,
        "largest_colour_degree": degree,
        "largest_weighted_degree": problem.graph.shared.sum(axis=1),
        "least_saturation_degree": -problem.domains.periods.sum(axis=1),
        "largest_enrolment": problem.events.size,
    }[order]
    assert hardness[first_placed(problem, order)] == hardness.max()


def test_relaxation_empties_its_extra_periods_of_events_with_and_without_students():
    problem = random_problem("course", 1, events=70, load=2, relations=0)
    construction = Algorithm("construct", {"construct": Construct("largest_enrolment")}, {})
    assert not solve(problem, construction, iterations=1000).feasible
    settings = {f"{s}.order": "largest_enrolment" for s in ("construct", "relax")}
    settings |= {"construct.trials": 1, "relax.trials": 2}
    result = solve(problem, load("hsa", settings), iterations=3_000_000)
    assert problem.events.size.min() == 0
    assert result.feasible
    assert result.notes["extra_periods"] >= 1


def test_e2sa_cools_by_the_papers_rule_and_lengthens_its_levels_linearly():
    run, stage, levels = Run(Budget(iterations=10_000_000), 1), E2SA(beta=0.01), []
    for temperature, a in islice(stage._cooling(10.0, run, 100), 91):
        levels.append((1 / temperature, a))
        run.count(round(a * 100))
    inverse, a = np.array(levels).T
    assert (inverse[0], a[0]) == (0.1, 10)
    assert np.diff(inverse) == pytest.approx(0.01)
    assert np.diff(a) == pytest.approx(a[1] - a[0], rel=0.01)
    assert run.progress == pytest.approx(1, abs=0.001)


def test_e2sa_starts_hotter_where_precedences_and_availability_leave_few_moves(course, tmp_path):
    tight = read(generate("tim", tmp_path / "t", availability=True, precedence=True)[0])
    for problem, default in [(course, "mean"), (tight, "largest")]:
        start, hottest = solve(problem, "tssp", iterations=100_000).timetable, {}
        for rise in (None, "mean", "largest"):
            search = Search(problem, start, Run(Budget(iterations=1), 1), rematch=False)
            hottest[rise] = E2SA(rise=rise)._hottest(search)
        assert hottest["mean"] < hottest["largest"]
        assert hottest[None] == hottest[default]


def test_e2sa_ends_with_a_rerun_at_a_low_constant_temperature(course):
    points = solve(course, "e2sa", iterations=200_000).trajectory
    cooling = [p.temperature for p in points if p.temperature and p.iterations < 180_000]
    rerun = {p.temperature for p in points if p.temperature and p.iterations > 181_000}
    assert cooling == sorted(cooling, reverse=True)
    assert len(rerun) == 1
    assert rerun.pop() < cooling[-1]


def chains(costs, best, reheat=1):
    """The temperature after each of SAR's chains."""
    rule = fields(
        c=0.01, beta=0.5, reheat=reheat, patience=5, stagnation=0.01, escape=0.02, heat_step=0.2
    )
    scan = fields(
        temperature=8.0, previous=1000, stagnant=0, stuck_best=0, stuck_current=0, heat=0, reheats=0
    )
    for cost in costs:
        end_chain(rule, scan, cost, best)
        yield scan.temperature


def test_sar_reheats_after_six_stagnant_chains_and_more_while_it_stays_stuck():
    costs = [1005, 1000, 995, 1000, 1000, 1000, 1000, 1000, 1100]
    expected = [4, 2, 1, 0.5, 0.25, 10, 12, 14, 7]
    assert list(chains(costs, 900)) == pytest.approx(expected)
    assert list(chains(costs, 900, reheat=0)) == [8 / 2**i for i in range(1, 10)]


@pytest.mark.parametrize("cost", ["count", "size", "clash_ratio"])
@pytest.mark.parametrize(("sample", "perturb"), [("all", False), (1, True), ("proportional", True)])
def test_every_variant_of_tssp_fills_a_tight_timetable(cost, sample, perturb):
    problem = random_problem("course", 1, events=68, load=1.5, relations=0)
    search = TabuSearch(sample=sample, cost=cost, perturb=perturb)
    assert solve(problem, Algorithm("variant", {"search": search}, {}), iterations=50_000).feasible


def test_an_idle_rule_hands_over_and_hill_climbing_never_goes_up(course):
    stages = {"start": TabuSearch(), "climb": HillClimbing(idle=20)}
    result = solve(course, Algorithm("climb", stages, {}), iterations=5_000_000)
    costs = [p.current_cost for p in result.trajectory if p.best_cost]
    assert result.iterations < 2_000_000
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@pytest.mark.parametrize(("name", "settings"), [("egd", {}), ("megd", {"deluge.decay": 0.9995})])
def test_a_deluge_raises_its_water_when_it_is_stuck(name, settings):
    problem = random_problem("carter", load=4)
    points = solve(problem, load(name, settings), iterations=300_000).trajectory
    steps = np.diff([p.temperature for p in points if p.temperature])
    assert 0 < (steps > 0).sum() < (steps < 0).sum()


@pytest.mark.parametrize("learner", ["hill_climbing", "ant_colony"])
def test_constraint_weights_single_out_an_overfull_clique(learner):
    problem = random_problem("carter", events=20, days=(4,), load=0)
    problem.domains.periods[:] = True
    star = [(10, leaf) for leaf in range(11, 20)]  # a larger degree, but easy
    pairs = {Relation.DIFFERENT_PERIOD: [*combinations(range(6), 2), *star]}
    problem = replace(problem, graph=connect(problem.groups, pairs))
    search = Search(problem, Timetable.empty(20), Run(Budget(iterations=1), 1), soft=False)
    weights = weighted_degrees(search, learner, 30)
    assert weights[:6].mean() > weights[6:].max()


@pytest.mark.parametrize("seed", range(5))
def test_the_clique_is_a_largest_one(seed):
    problem = random_problem("carter", seed, events=14, students=14)
    adjacent = problem.graph.conflicts.toarray()

    def is_clique(events):
        return all(adjacent[pair] for pair in combinations(events, 2))

    clique = largest_clique(problem, Run(Budget(iterations=10**6), 1))
    assert is_clique(clique)
    assert not any(map(is_clique, combinations(range(14), len(clique) + 1)))


def test_the_fewest_periods_are_proven_where_a_clique_meets_them(data):
    result = solve(read(data / "carter/hec-s-92.stu", goal="periods"), iterations=1_000_000)
    assert (result.cost, result.lower_bound, result.optimal) == (17, 17, True)
