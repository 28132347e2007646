from itertools import pairwise
from types import SimpleNamespace

from etp_exp.base import Verdict, rank
from etp_exp.tuning.score import TrialScore


def record(cost, unplaced=0, clashes=0, goal="cost", seconds=1.0, two_level=False):
    verdict = Verdict({"clashes": clashes}, {"all": cost}, unplaced)
    names = ("feasible", "unplaced", "infeasibility")
    return SimpleNamespace(
        instance=SimpleNamespace(goal=goal, two_level=two_level),
        budget=SimpleNamespace(iterations=None),
        rank=rank(verdict, two_level),
        outcome=SimpleNamespace(seconds=seconds, **{n: getattr(verdict, n) for n in names}),
    )


def score(*records):
    return TrialScore.of(records, runs=2)


def assert_best_first(*scores):
    assert all(better < worse for better, worse in pairwise(scores))


def test_failure_outweighs_infeasibility_which_outweighs_cost_and_then_time():
    assert_best_first(
        score(record(0, seconds=0.5), record(0, seconds=0.5)),
        score(record(0), record(0)),
        score(record(10**6), record(10**6)),
        score(record(0), record(0, unplaced=1)),
        score(record(0), record(0, unplaced=2)),
        score(record(0), record(0, clashes=500)),
        score(record(0)),
        score(),
    )


def test_with_two_levels_the_cost_orders_the_infeasible_trials_too():
    def pair(clashes, cost):
        return score(*[record(cost, clashes=clashes, two_level=True)] * 2)

    assert_best_first(pair(0, 900), pair(1, 5), pair(1, 6), pair(2, 0))


def test_a_costly_instance_weighs_no_more_than_a_cheap_one():
    assert score(record(99), record(9999)).cost == score(record(49), record(19999)).cost == 999


def test_where_feasibility_is_the_goal_only_speed_is_left():
    quick, cheap = record(9, goal="feasibility", seconds=0.5), record(1, goal="feasibility")
    assert score(quick, quick) < score(cheap, cheap)
