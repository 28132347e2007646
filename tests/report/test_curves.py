from math import inf, nan

import numpy as np
from numpy.testing import assert_equal

from etp_exp.report.collecting import collect
from etp_exp.report.curves import Curve, best_so_far, quartiles
from etp_exp.report.measures import MEASURES, Scores
from etp_exp.report.plots.comparison import cliques, performance_ratios
from tests.report.fabricated import sample, write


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
    write(tmp_path, sample("a", "x", [0, 0]), sample("b", "x", [2, 4]), sample("c", "x", [0, -1]))
    assert performance_ratios([Scores(each) for each in collect(tmp_path)]) == [1, 4, inf]


def test_bars_join_the_longest_stretches_within_the_critical_difference():
    assert cliques([1, 1.5, 2, 2.8, 5], 1) == [(1, 2), (2, 2.8)]
