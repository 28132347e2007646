import pytest

from etp_exp.errors import InputError
from etp_exp.records import BudgetInfo
from etp_exp.report.caveats import caveats
from etp_exp.report.collecting import collect
from tests.report.fabricated import FAILED, MISSING, sample, write


def costs(results):
    return {
        (each.instance.label, each.algorithm.label): [run.outcome.cost for run in each.runs]
        for each in results
    }


def test_the_plan_gives_the_order_and_tells_what_is_missing(tmp_path):
    write(tmp_path, sample("z", "b", [3, FAILED, MISSING]), sample("a", "a", [MISSING] * 3))
    first, second = collect(tmp_path)
    assert (first.algorithm.name, len(first.runs), len(first.failed), first.missing) == (
        "z",
        1,
        1,
        1,
    )
    assert (second.instance.name, second.missing) == ("a", 3)


def test_records_that_the_plan_no_longer_names_are_left_out_and_counted(tmp_path):
    write(tmp_path, sample("sa", "a", [90, 91], parameters="old"), sample("sa", "a", [1, 2, 3]))
    write(tmp_path, sample("sa", "a", [1, 2]))
    results = collect(tmp_path)
    assert costs(results) == {("a", "sa"): [1, 2]}
    assert "3 records" in caveats(results)[0]
    assert sorted(costs(collect(tmp_path, unplanned=True)).values()) == [[1, 2, 3], [90, 91]]


def test_shards_merge_with_each_run_once(tmp_path):
    one = write(
        tmp_path / "1", sample("sa", "a", [1, 2, MISSING]), sample("sa", "b", [MISSING] * 3)
    )
    two = write(tmp_path / "2", sample("sa", "a", [FAILED, 2, 3]), sample("sa", "b", [4, 5, 6]))
    for folders in ([one, two], [two, one, one], tmp_path):
        results = collect(folders)
        assert costs(results) == {("a", "sa"): [1, 2, 3], ("b", "sa"): [4, 5, 6]}
        assert caveats(results) == []


@pytest.mark.parametrize("plan", [True, False])
def test_different_budgets_are_never_pooled(tmp_path, plan):
    write(tmp_path / "1", sample("sa", "a", [9, 8], budget=BudgetInfo(5.0)), plan=plan)
    write(tmp_path / ("2" if plan else "1"), sample("sa", "a", [1, 2]), plan=plan)
    assert costs(collect(tmp_path)) == {("a", "sa (5 s)"): [9, 8], ("a", "sa (60 s)"): [1, 2]}


def test_limits_that_differ_by_instance_share_a_column(tmp_path):
    short = sample("sa", "a10", [1], budget=BudgetInfo(5.0))
    results = collect(write(tmp_path, short, sample("sa", "a9", [2]), plan=False))
    assert list(costs(results)) == [("a9", "sa"), ("a10", "sa")]


def test_different_parameters_never_share_a_column_even_on_different_instances(tmp_path):
    write(tmp_path / "1", sample("sa", "a", [1], parameters="hot"))
    write(tmp_path / "2", sample("sa", "b", [2], parameters="cold"))
    assert len({each.label for each in collect(tmp_path).algorithms}) == 2


def test_a_changed_instance_file_is_another_row(tmp_path):
    write(tmp_path / "1", sample("sa", "a", [1]))
    write(tmp_path / "2", sample("sa", "a", [2], content="edited"))
    expected = {("a (version 1)", "sa"): [1], ("a (version 2)", "sa"): [2]}
    assert costs(collect(tmp_path)) == expected


def test_a_folder_without_results_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="no results here"):
        collect(tmp_path)
    with pytest.raises(InputError, match="no such folder"):
        collect(tmp_path / "absent")
