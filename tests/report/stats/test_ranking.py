import numpy as np
import pytest
from pytest import approx
from scipy import stats

from etp_exp.report.collecting import collect
from etp_exp.report.stats.ranking import Friedman, Wilcoxon
from etp_exp.report.stats.scores import complete_grid
from tests.report.fabricated import MISSING, sample, write


def grid(folder, **results):
    """Each algorithm has a result, or a list of them, for each instance."""
    samples = [
        sample(name, f"i{at}", each if isinstance(each, list) else [each])
        for name, column in results.items()
        for at, each in enumerate(column)
    ]
    results = collect(write(folder, *samples))
    return complete_grid(results, results.algorithms, None)


def test_wilcoxon_on_a_case_counted_by_hand(tmp_path):
    """Of six untied leads one is a loss, with rank 2: 3 of 64 signings reach that."""
    a, b = [[0, 100]] * 7, [[n, 100] for n in (10, 0, 30, 40, 50, 60, 0)]
    a[1] = [20, 100]
    assert Wilcoxon.of(grid(tmp_path, a=a, b=b)) == Wilcoxon(5, 1, 1, approx(17 / 21), 2 * 3 / 64)


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1000, 0), (1, 5000)])
def test_a_lead_is_free_of_the_instances_scale(tmp_path, scale, shift):
    a, b = ([[shift + scale * cost for cost in each]] for each in ([2, 4], [4, 10]))
    ((first, second),) = grid(tmp_path, a=a, b=b)
    assert (first.lead_over(second).size, second.lead_over(first).size) == (0.5, -0.5)


def test_one_run_of_cost_1_among_zeros_counts_as_one_run(tmp_path):
    ((first, second),) = grid(tmp_path, a=[[0] * 10], b=[[0] * 9 + [1]])
    assert first.lead_over(second).size == 0.1


def test_infeasibility_outweighs_any_cost_in_wilcoxon(tmp_path):
    """The loss has the top rank, 5, and each win 2.5: 12 of 32 signings sum to 5 or less."""
    scores = grid(tmp_path, a=[9, 9, 9, 9, -1], b=[100, 200, 300, 400, 5])
    assert Wilcoxon.of(scores).p == approx(2 * 12 / 32)


def test_equal_algorithms_give_no_p_value(tmp_path):
    scores = grid(tmp_path, a=[0, 0, 0], b=[0, 0, 0], c=[0, 0, 0])
    assert Friedman.of(scores).p() is None
    assert Wilcoxon.of([row[:2] for row in scores]).p is None


def test_infeasible_runs_rank_last_by_unplaced_events_and_absent_ones_drop_the_instance(tmp_path):
    scores = grid(tmp_path, a=[-5, 1], b=[9000, MISSING], c=[-2, 1])
    assert Friedman.of(scores).ranks.tolist() == [[3, 1, 2]]


def test_friedman_on_many_instances_agrees_with_scipy():
    table = np.array([[1, 2, 3.5, 3.5]] * 11 + [[4, 3, 2, 1]] * 5)
    assert Friedman(table).p() == approx(stats.friedmanchisquare(*table.T).pvalue)


def test_friedman_permutes_three_algorithms_even_on_many_instances():
    """The rank sums are 25, 32 and 39. The χ² approximation says 0.047, and the truth is 0.052."""
    table = np.array([[1, 2, 3]] * 11 + [[3, 2, 1]] * 3 + [[2, 3, 1], [3, 1, 2]])
    assert Friedman(table).p() == approx(0.052, abs=0.005)


def test_friedman_is_exact_on_few_instances():
    """One of three wins all three times with chance 1/9; the χ² approximation says 0.0498."""
    assert Friedman(np.array([[1, 2.5, 2.5]] * 3)).p() == approx(1 / 9)


def test_nemenyi_matches_demsars_example():
    """Demšar (2006), section 3.2.2: four algorithms on 14 problems."""
    friedman = Friedman(np.tile([1, 2.2534, 3, 3.7466], (14, 1)))
    assert friedman.critical_difference(0.05) == approx(1.25, abs=0.005)
    assert friedman.critical_difference(0.10) == approx(1.12, abs=0.005)
    assert friedman.nemenyi(0, 1) == approx(0.05, abs=0.001)


@pytest.mark.parametrize("algorithms", [3, 20, 1000])
def test_nemenyis_p_agrees_with_scipy(algorithms):
    friedman = Friedman(np.tile(np.arange(1, algorithms + 1), (20, 1)))
    for other in (1, algorithms // 2, algorithms - 1):
        distance = other / np.sqrt(algorithms * (algorithms + 1) / 240)
        expected = stats.studentized_range.sf(distance, algorithms, np.inf)
        assert friedman.nemenyi(0, other) == approx(expected, rel=1e-6, abs=1e-11)
