import pickle
from itertools import pairwise, product

import pytest

from etp_exp.base import Score, Verdict, joint_rank, rank


def verdict(cost, unplaced=0, clashes=0):
    return Verdict({"clashes": clashes}, {"all": cost}, unplaced)


BEST_FIRST = [verdict(5), verdict(6), verdict(9, 1), verdict(0, 2), verdict(0, 0, 500), None]


@pytest.mark.parametrize("two_level", [False, True])
def test_runs_rank_by_failure_then_by_what_is_broken_then_by_cost(two_level):
    ranks = [rank(each, two_level) for each in BEST_FIRST]
    assert all(better < worse for better, worse in pairwise(ranks))


def test_the_cost_of_an_infeasible_run_counts_only_with_two_levels():
    cheap, dear = verdict(1, clashes=2), verdict(9, clashes=2)
    assert rank(cheap, False) == rank(dear, False) and rank(cheap, True) < rank(dear, True)


@pytest.mark.parametrize("two_level", [False, True])
def test_single_runs_have_the_same_order_alone_as_jointly(two_level):
    ranks = [rank(each, two_level) for each in [*BEST_FIRST, verdict(3, 1), verdict(3, 0, 1)]]
    for a, b in product(ranks, repeat=2):
        assert (a < b) == (joint_rank([a], two_level) < joint_rank([b], two_level))


def test_a_score_has_its_first_level_under_both_names():
    score = Score(unplaced=2, cost=7)
    assert (
        score == Score(2, 7) == Score(infeasibility=2, cost=7) == pickle.loads(pickle.dumps(score))
    )
    assert score.unplaced == score.infeasibility == 2
    assert score.beats(Score(2)) and not score.beats(score) and not Score(3, 0).beats(score)
