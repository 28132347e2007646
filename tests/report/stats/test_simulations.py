"""With skewed costs and many zeros, intervals cover the truth and tests keep their level."""

from itertools import product
from math import exp, sqrt

import numpy as np
import pytest

from etp_exp.report.stats.formulas import mann_whitney, ranks, signed_rank_p, t_test
from etp_exp.report.stats.intervals import difference_of, mean_of
from etp_exp.report.stats.ranking import Friedman

ALPHA = 0.05
# How the costs above 0 are drawn, and their mean.
SHAPES = {
    "lognormal": (lambda rng, size: rng.lognormal(3, 1, size), exp(3.5)),
    "heavy": (lambda rng, size: rng.lognormal(3, 1.5, size), exp(3 + 1.5**2 / 2)),
    "small counts": (lambda rng, size: rng.geometric(0.5, size), 2),
    "tight": (lambda rng, size: rng.poisson(40, size), 40),
}
ZEROS = (0, 0.3, 0.6)
GRIDS = [(1, 3), (1, 5), (1, 10), (1, 30), (3, 3), (3, 30), (11, 3), (11, 10)]  # instances, runs


def costs(rng, shape, zeros, size):
    draw, mean = SHAPES[shape]
    return draw(rng, size) * (rng.random(size) >= zeros), mean * (1 - zeros)


def studies(rng, shape, zeros, instances, runs, count=600):
    """The instances' scales differ by up to a factor of 20. Also gives the true mean."""
    scales = np.geomspace(1, 20, instances)[:, None]
    drawn, mean = costs(rng, shape, zeros, (count, instances, runs))
    return (drawn * scales).tolist(), mean * scales.mean()


def coverage(estimates, truth):
    """Of the intervals that are printed: how many cover the truth, and how many there are."""
    printed = [each for each in estimates if each.low is not None]
    return np.array([sum(each.low <= truth <= each.high for each in printed), len(printed)])


def assert_covered(tallies):
    """Too few printed intervals cannot show a share, and so count only in the total."""
    for case, (covered, printed) in tallies.items():
        assert printed < 100 or covered >= 0.93 * printed, case
    covered, printed = sum(tallies.values())
    assert covered >= 0.95 * printed


@pytest.mark.parametrize(("instances", "runs"), GRIDS)
def test_the_interval_of_a_mean_covers(instances, runs):
    rng, tallies = np.random.default_rng(1), {}
    for case in product(SHAPES, ZEROS):
        drawn, truth = studies(rng, *case, instances, runs)
        estimates = [mean_of(samples, ALPHA) for samples in drawn]
        assert all(each.low is None or each.low >= 0 for each in estimates)
        tallies[case] = coverage(estimates, truth)
    assert_covered(tallies)
    if runs == 30:
        assert all(printed > 200 for _, printed in tallies.values())


@pytest.mark.parametrize(("instances", "runs"), GRIDS)
def test_the_interval_of_a_difference_covers(instances, runs):
    rng, tallies = np.random.default_rng(2), {}
    for case in product(SHAPES, ZEROS[1:], [("tight", 0), ("lognormal", 0.6)]):
        first, first_mean = studies(rng, *case[:2], instances, runs, 150)
        second, second_mean = studies(rng, *case[2], instances, runs, 150)
        estimates = map(difference_of, first, second, [ALPHA] * len(first))
        tallies[case] = coverage(estimates, first_mean - second_mean)
    assert_covered(tallies)


def assert_level(ps):
    """The share of rejections may pass the level by two standard errors of the simulation."""
    rejected = sum(p is not None and p < ALPHA for p in ps) / len(ps)
    assert rejected <= ALPHA + 2 * sqrt(ALPHA * (1 - ALPHA) / len(ps))


@pytest.mark.parametrize("runs", [3, 4, 5, 10, 31])
def test_the_tests_on_one_instance_keep_their_level(runs):
    rng = np.random.default_rng(3)
    for case in [("heavy", 0), ("small counts", 0.6), ("tight", 0.5), ("lognormal", 0.9)]:
        pairs = costs(rng, *case, (600, 2, runs))[0].tolist()
        assert_level([mann_whitney(a, b) for a, b in pairs])
        for welch in (True, False):
            assert_level([t_test(a, b, welch=welch) for a, b in pairs])


@pytest.mark.parametrize("runs", [5, 10, 30])
def test_welchs_test_keeps_its_level_for_equal_means_of_unlike_shapes(runs):
    rng = np.random.default_rng(4)
    skewed, mean = costs(rng, "lognormal", 0.5, (1000, runs))
    tight = rng.poisson(mean, skewed.shape)
    assert_level([t_test(a, b, welch=True) for a, b in zip(skewed, tight, strict=True)])


@pytest.mark.parametrize("instances", [6, 11, 24, 60])
def test_the_tests_across_instances_keep_their_level(instances):
    means = costs(np.random.default_rng(5), "small counts", 0.6, (600, instances, 4))[0]
    leads = [each[each != 0] for each in means[..., 0] - means[..., 1]]
    signed = (np.sign(each) * ranks(np.abs(each).tolist()) for each in leads if len(each) > 1)
    assert_level(list(map(signed_rank_p, signed)))
    tables = means if instances >= 24 else means[:60, :, :3]  # the permutation test takes longer
    assert_level([Friedman(np.array([ranks(row) for row in each.tolist()])).p() for each in tables])
