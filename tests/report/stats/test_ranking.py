from math import exp

import numpy as np
from pytest import approx

from etp_exp.report.collecting import collect
from etp_exp.report.stats.ranking import Friedman, Wilcoxon
from etp_exp.report.stats.scores import complete_grid
from tests.report.fabricated import MISSING, columns, write


def grid(folder, **results):
    results = collect(write(folder, *columns(**results)))
    return complete_grid(results, results.algorithms, None)


def test_wilcoxon_on_a_case_counted_by_hand(tmp_path):
    """Of six untied differences one is positive, with rank 2: 3 of 64 signings reach that."""
    scores = grid(tmp_path, a=[10, 12, 10, 10, 10, 10, 0], b=[11, 10, 13, 14, 15, 16, 0])
    assert Wilcoxon.of(scores) == Wilcoxon(5, 1, 1, approx(17 / 21), approx(2 * 3 / 64))


def test_wilcoxon_is_free_of_each_instances_scale_and_bears_a_cost_of_zero(tmp_path):
    """The loss of 1% has rank 1, however large the instance's costs are."""
    for scale in (1, 1000):
        scores = grid(tmp_path, a=[0, 1, 1, 1, 1, 101 * scale], b=[1, 2, 3, 4, 5, 100 * scale])
        assert Wilcoxon.of(scores).p == approx(2 * 2 / 64)


def test_infeasibility_outweighs_any_cost_in_wilcoxon(tmp_path):
    """The one loss has the top rank, 5: 10 of 32 signings have a rank sum of 5 or less."""
    scores = grid(tmp_path, a=[9, 9, 9, 9, -1], b=[100, 200, 300, 400, 5])
    assert Wilcoxon.of(scores).p == approx(2 * 10 / 32)


def test_equal_algorithms_give_no_p_value(tmp_path):
    scores = grid(tmp_path, a=[0, 0, 0], b=[0, 0, 0], c=[0, 0, 0])
    assert Friedman.of(scores).p() is None
    assert Wilcoxon.of([row[:2] for row in scores]).p is None


def test_infeasible_runs_rank_last_by_unplaced_events_and_absent_ones_drop_the_instance(tmp_path):
    scores = grid(tmp_path, a=[-5, 1], b=[9000, MISSING], c=[-2, 1])
    assert Friedman.of(scores).ranks.tolist() == [[3, 1, 2]]


def test_friedman_on_many_instances_worked_by_hand():
    """The rank sums are 24, 32 and 40, so χ² = 3200 / 16 − 192 = 8, with 2 degrees of freedom."""
    assert Friedman(np.array([[1, 2, 3]] * 12 + [[3, 2, 1]] * 4)).p() == approx(exp(-8 / 2))


def test_friedman_is_exact_on_few_instances():
    """One of three wins all three times with chance 1/9; the χ² approximation says 0.0498."""
    assert Friedman(np.array([[1, 2.5, 2.5]] * 3)).p() == approx(1 / 9)


def test_nemenyi_matches_demsars_example():
    """Demšar (2006), section 3.2.2: four algorithms on 14 problems."""
    friedman = Friedman(np.tile([1, 2.2534, 3, 3.7466], (14, 1)))
    assert friedman.critical_difference(0.05) == approx(1.25, abs=0.005)
    assert friedman.critical_difference(0.10) == approx(1.12, abs=0.005)
    assert friedman.nemenyi(0, 1) == approx(0.05, abs=0.001)
