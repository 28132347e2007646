from math import inf, nan

import numpy as np
from numpy.testing import assert_equal
from pytest import approx

from etp_exp.report.collecting import collect
from etp_exp.report.measures import MEASURES
from etp_exp.report.plots.comparison import cliques, performance_ratios
from etp_exp.report.stats.anytime import anytime, targets
from etp_exp.report.stats.convergence import convergence
from etp_exp.report.stats.curves import Curve, best_so_far, quartiles
from etp_exp.report.stats.scores import Scores
from tests.report.fabricated import FAILED, sample, write


def test_a_run_has_no_cost_before_it_is_feasible_and_keeps_its_last(tmp_path):
    (found,) = collect(
        write(tmp_path, sample("a", "x", [7], seconds_to_best=20)), trajectories=True
    )
    curve = best_so_far(found.runs[0], MEASURES["cost"], "seconds")
    assert curve.at(np.array([0.1, 0.5, 19, 20, 999])).tolist() == [inf, 507, 57, 7, 7]
    assert [curve.time_to(target) for target in (100, 7, 6)] == [5, 20, inf]


def test_quartiles_wait_for_infeasible_runs_instead_of_dropping_them():
    curves = [Curve(np.array([at]), np.array([10.0 * at])) for at in (1, 2, 3, 4)]
    expected = [[nan, 17.5, 17.5], [nan, nan, 25], [nan, nan, 32.5]]
    assert_equal(quartiles(curves, np.array([1, 2, 4])), expected)


def test_performance_ratios_bear_zeros_and_give_infeasible_runs_no_factor(tmp_path):
    write(
        tmp_path,
        sample("a", "x", [0, 0]),
        sample("b", "x", [2, 4]),
        sample("c", "x", [0, -1]),
        sample("d", "x", [0, FAILED]),
    )
    assert performance_ratios([Scores(each) for each in collect(tmp_path)]) == [1, 4, inf, inf]


def test_bars_join_the_longest_stretches_in_which_no_two_differ():
    assert cliques(5, {(0, 3), (4, 3)}) == [(0, 2), (1, 3)]


def test_failed_and_rejected_runs_hold_the_median_back(tmp_path):
    rejected = sample("b", "x", [1] * 3, feasible=False, hard={"clash": 1})
    write(
        tmp_path, sample("a", "x", [1, FAILED, FAILED]), rejected, sample("c", "x", [1, 5, FAILED])
    )
    results = collect(tmp_path, trajectories=True)
    bands, absent = convergence(results, results.instances[0], MEASURES["cost"])
    assert list(absent.values()) == ["too few feasible runs for a median", "no feasible run"]
    assert [band.median[-1] for band in bands.values()] == [5]


def test_the_share_of_targets_counts_every_run_and_every_instance(tmp_path):
    """On x, the runs pass 500, 50 and 0; 9 of the 25 targets are 50 or more. Nobody solves y."""
    samples = [sample("a", "x", [0, 0]), sample("b", "x", [0, FAILED])]
    write(tmp_path, *samples, *(sample(name, "y", [-1, -1]) for name in "ab"))
    found = anytime(collect(tmp_path, trajectories=True), None)
    moments = np.searchsorted(found.times, [0.4, 1, 10, 50])
    a, b = (shares[moments] for shares in found.shares.values())
    assert a == approx(np.array([0, 1, 9, 25]) / 25 / 2)
    assert b == approx(a / 2)
    assert targets([Curve(np.ones(2), np.array([99, 0]))], 1)[[0, 12, 24]] == approx([0, 9, 99])
