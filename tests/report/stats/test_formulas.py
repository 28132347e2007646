import random

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from etp_exp.report.stats.bootstrap import mean_over_instances
from etp_exp.report.stats.formulas import (
    holm,
    mann_whitney,
    mean_interval,
    ranks,
    runs_needed,
    signed_rank_p,
    t_test,
    vargha_delaney,
)

# Goh, Kendall and Sabar (2017), Table 10: of TS's 31 runs, four left one event unassigned.
TS, TSSP = [1] * 4 + [0] * 27, [0] * 31


def test_students_t_gives_the_p_value_of_gohs_table_10():
    assert t_test(TS, TSSP, 0.05, welch=False).p == approx(0.039, abs=5e-4)


def test_welchs_t_on_a_case_worked_by_hand():
    """With variances 1 and 0, t = 2 / √(1/3) with 2 degrees of freedom: p = 1 − √(6/7)."""
    p, low, high = t_test([1, 2, 3], [0, 0, 0, 0], 0.05, welch=True)
    assert p == approx(1 - (6 / 7) ** 0.5)
    assert (low, high) == approx((2 - 4.30265 / 3**0.5, 2 + 4.30265 / 3**0.5), abs=1e-4)
    assert mean_interval([1, 2, 3], 0.05) == approx((low, high))


@pytest.mark.parametrize(
    ("a", "b"), [([0, 0], [0, 0]), ([0, 0], [5, 5]), ([1], [2, 3]), ([], [1, 2])]
)
def test_the_t_test_has_no_answer_for_constant_samples_or_single_runs(a, b):
    assert t_test(a, b, 0.05, welch=True) is None


@pytest.mark.parametrize(
    ("a", "b", "p"),
    [
        ([1, 2, 3], [4, 5, 6], 2 / 20),
        ([0, 0, 0], [1, 1, 1], 2 / 20),  # the normal approximation says 0.047
        ([19, 22, 16, 29, 24], [20, 11, 17, 12], 14 / 126),
        ([0] * 31, [0] * 31, 1),
        ([1], [2, 3, 4], None),
    ],
)
def test_mann_whitney_on_cases_counted_by_hand(a, b, p):
    assert mann_whitney([(a, b), (b, a)]) == [p and approx(p)] * 2


def test_mann_whitney_agrees_with_scipy_on_tied_and_unequal_samples():
    rng = random.Random(1)
    shapes = [(2, 5), (4, 4), (6, 3), (3, 12), (12, 31), (31, 12), (10, 10)] * 3
    pairs = [[[rng.randrange(4) for _ in range(size)] for size in sizes] for sizes in shapes]
    for sizes, pair, p in zip(shapes, pairs, mann_whitney(pairs), strict=True):
        method = stats.PermutationMethod(np.inf) if min(sizes) <= 8 else "asymptotic"
        assert p == approx(stats.mannwhitneyu(*pair, method=method).pvalue)


@pytest.mark.parametrize("differences", [[1, -1, 2, 2, 2, -3, 5], range(-9, 31), range(-40, 61)])
def test_the_signed_rank_test_agrees_with_scipy(differences):
    values = np.array(differences) + 0.25 * (len(differences) > 7)
    signed = ranks(np.abs(values).tolist()) * np.sign(values)
    assert signed_rank_p(signed) == approx(stats.wilcoxon(values).pvalue)


@pytest.mark.parametrize("instances", [1, 3, 20, 60, 400])
def test_the_runs_needed_are_the_fewest_that_can_win(instances):
    n = runs_needed(instances, 0.05)
    fewer, enough = mann_whitney([(range(k), range(k, 2 * k)) for k in (n - 1, n)])
    assert enough * instances < 0.05 <= fewer * instances


def test_the_bootstrap_sees_the_spread_between_instances_unless_they_are_fixed():
    """The mean of 100 instances that are 0 or 1 has a standard error of 0.05."""
    instances = [[[at % 2] * 3] for at in range(100)]
    assert mean_over_instances(instances, 0.05) == approx((0.5, 0.402, 0.598), abs=0.011)
    assert mean_over_instances(instances, 0.05, fixed_instances=True) == (0.5, 0.5, 0.5)
    assert mean_over_instances([[[7]]], 0.05) == (7, None, None)


def test_vargha_delaney_is_the_chance_of_the_lower_value_with_ties_as_halves():
    assert vargha_delaney([1, 2], [2, 3, 0]) == approx((2 + 1.5) / 6)
    assert vargha_delaney([0, 0], [0]) == 0.5


def test_holm_steps_down_over_the_tests_that_have_an_answer():
    assert holm([0.01, None, 0.04, 0.03, 0.005]) == [approx(0.03), None, 0.06, 0.06, 0.02]
    assert holm([0.6, 0.7]) == [1, 1]
