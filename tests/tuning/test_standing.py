from itertools import pairwise
from types import SimpleNamespace

from etp_exp.tuning.standing import Standing


def standing(*costs, unplaced=0, goal="cost", seconds=1.0, runs=2):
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
    return Standing.of(records, runs)


def test_failure_outweighs_infeasibility_which_outweighs_cost_and_then_time():
    best_first = [
        standing(0, 0, seconds=0.5),
        standing(0, 0),
        standing(10**6, 10**6),
        standing(0, None, unplaced=1),
        standing(0, None, unplaced=2),
        standing(None, None, unplaced=1),
        standing(0),
    ]
    assert all(better < worse for better, worse in pairwise(best_first))


def test_a_costly_instance_weighs_no_more_than_a_cheap_one():
    assert standing(99, 9999).cost == standing(49, 19999).cost == 999


def test_where_feasibility_is_the_goal_only_speed_is_left():
    assert standing(9, 9, goal="feasibility", seconds=0.5) < standing(1, 1, goal="feasibility")
