import random

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from etp_exp.report.stats.formulas import (
    holm,
    mann_whitney,
    ranks,
    runs_needed,
    signed_rank_p,
    t_test,
    vargha_delaney,
)
from etp_exp.report.stats.intervals import difference_of, mean_of

# Goh, Kendall and Sabar (2017), Table 10: of TS's 31 runs, four left one event unassigned.
TS, TSSP = [1] * 4 + [0] * 27, [0] * 31


def test_students_t_gives_the_p_value_of_gohs_table_10():
    assert t_test(TS, TSSP, welch=False) == approx(0.039, abs=5e-4)


@pytest.mark.parametrize("welch", [True, False])
def test_the_t_tests_agree_with_scipy(welch):
    a, b = [11, 12, 13, 19], [7, 7, 8, 9, 12, 30]
    assert t_test(a, b, welch=welch) == approx(stats.ttest_ind(a, b, equal_var=not welch).pvalue)


@pytest.mark.parametrize(
    ("a", "b"),
    [([3, 3], [5, 5]), ([1], [2, 3]), ([], [1, 2]), (TS, TSSP), ([1, 1, 1, 90], [5, 6, 7, 8])],
)
def test_the_t_test_has_no_answer_for_constant_single_or_skewed_runs(a, b):
    assert t_test(a, b, welch=True) is None


def test_an_interval_is_students_widened_for_unseen_runs():
    values = [100 + n for n in (0, 1, 2, 3, 4, 5, 6, 7, 8, 14)]
    low, high = stats.ttest_1samp(values, 0).confidence_interval()
    unseen = (1 + 3 * 14 / 105) * np.log(40) / 10
    assert mean_of([values], 0.05) == approx((105, low - 5 * unseen, high + 9 * unseen))
    other = [50 + n for n in range(10)]
    value, low, high = difference_of([values], [other], 0.05)
    assert difference_of([other], [values], 0.05) == approx((-value, -high, -low))


@pytest.mark.parametrize("samples", [[[1, 5, 9]], [[0] * 29 + [1]], [[1, 2]] * 20, [[4] * 30]])
def test_runs_that_show_too_little_of_their_spread_give_no_interval(samples):
    assert mean_of(samples, 0.05)[1:] == (None, None)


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
    assert [mann_whitney(a, b), mann_whitney(b, a)] == [p and approx(p)] * 2


def test_mann_whitney_agrees_with_scipy_on_tied_and_unequal_samples():
    rng = random.Random(1)
    for sizes in [(2, 5), (4, 4), (6, 3), (3, 12), (12, 31), (31, 12), (15, 15)] * 2:
        exact = min(sizes) <= 8
        a, b = ([rng.randrange(4 if exact else 60) for _ in range(size)] for size in sizes)
        method = stats.PermutationMethod(np.inf) if exact else "asymptotic"
        assert mann_whitney(a, b) == approx(stats.mannwhitneyu(a, b, method=method).pvalue)


def test_mann_whitney_is_exact_where_most_runs_tie():
    """With two values it is Fisher's test. The normal approximation says 0.042."""
    assert mann_whitney(TS, TSSP) == approx(stats.fisher_exact([[4, 27], [0, 31]]).pvalue)


@pytest.mark.parametrize("differences", [[1, -1, 2, 2, 2, -3, 5], range(-9, 31), range(-40, 61)])
def test_the_signed_rank_test_agrees_with_scipy(differences):
    values = np.array(differences) + 0.25 * (len(differences) > 7)
    signed = ranks(np.abs(values).tolist()) * np.sign(values)
    assert signed_rank_p(signed) == approx(stats.wilcoxon(values, correction=True).pvalue)


@pytest.mark.parametrize("instances", [1, 3, 20, 60, 400])
def test_the_runs_needed_are_the_fewest_that_can_win(instances):
    n = runs_needed(instances, 0.05)
    fewer, enough = (mann_whitney(range(k), range(k, 2 * k)) for k in (n - 1, n))
    assert enough * instances < 0.05 <= fewer * instances


def test_vargha_delaney_is_the_chance_of_the_lower_value_with_ties_as_halves():
    assert vargha_delaney([1, 2], [2, 3, 0]) == approx((2 + 1.5) / 6)
    assert vargha_delaney([0, 0], [0]) == 0.5


def test_holm_steps_down_over_the_tests_that_have_an_answer():
    assert holm([0.01, None, 0.04, 0.03, 0.005]) == [approx(0.03), None, 0.06, 0.06, 0.02]
    assert holm([0.6, 0.7]) == [1, 1]
    assert holm([0.001, 0.01], tests=10) == approx([0.01, 0.09])
