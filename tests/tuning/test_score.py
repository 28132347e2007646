from itertools import pairwise
from types import SimpleNamespace

from etp_exp.tuning.score import TrialScore


def score(*costs, unplaced=0, goal="cost", seconds=1.0, runs=2):
    """A cost of None is an infeasible run."""
    records = [
        SimpleNamespace(
            instance=SimpleNamespace(goal=goal),
            budget=SimpleNamespace(iterations=None),
            outcome=SimpleNamespace(
                feasible=cost is not None, cost=cost or 0, unplaced=unplaced, seconds=seconds
            ),
        )
        for cost in costs
    ]
    return TrialScore.of(records, runs)


def test_failure_outweighs_infeasibility_which_outweighs_cost_and_then_time():
    best_first = [
        score(0, 0, seconds=0.5),
        score(0, 0),
        score(10**6, 10**6),
        score(0, None, unplaced=1),
        score(0, None, unplaced=2),
        score(None, None, unplaced=1),
        score(0),
    ]
    assert all(better < worse for better, worse in pairwise(best_first))


def test_a_costly_instance_weighs_no_more_than_a_cheap_one():
    assert score(99, 9999).cost == score(49, 19999).cost == 999


def test_where_feasibility_is_the_goal_only_speed_is_left():
    assert score(9, 9, goal="feasibility", seconds=0.5) < score(1, 1, goal="feasibility")
