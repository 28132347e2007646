"""Which runs a report pools, which attempt counts, and which records it believes."""

from dataclasses import replace

import pytest

from etp_exp import load_runs
from etp_exp.records import BudgetInfo
from etp_exp.records.set_aside import set_aside
from etp_exp.report.caveats import caveats
from etp_exp.report.collecting import collect
from etp_exp.report.results import on_common_seeds
from tests.report.fabricated import FAILED, sample, write

LATER = "2026-02-01T00:00:00+00:00"


def made(runs, algorithm=None, **provenance):
    """The runs, with these fields of their provenance and of their algorithm."""
    return [
        replace(
            run,
            algorithm=replace(run.algorithm, **algorithm or {}),
            provenance=replace(run.provenance, **{"revisions": "Stage 1"} | provenance),
        )
        for run in runs
    ]


def costs(folders, **options):
    found = {}
    for each in collect(folders, **options):
        found.setdefault(each.algorithm.label, []).extend(run.outcome.cost for run in each.runs)
    return found


def itc(seconds):
    return BudgetInfo(seconds, 1, None, seconds, "given")


def old_and_new(**options):
    return sample("sa", "a", [9, 8], **options), sample("sa", "a", [1], first_seed=3, **options)


@pytest.mark.parametrize(
    ("change", "mark"),
    [
        ({"used_code": "edited"}, "older code"),
        ({"revisions": "Stage 2"}, "older code"),
        ({"cpu": "Faster"}, "on CPU"),
    ],
)
def test_runs_under_other_conditions_have_a_column_of_their_own(tmp_path, change, mark):
    old, new = old_and_new()
    write(tmp_path, made(old, {"clock": "cpu"}), made(new, started=LATER, **change))
    (label, newer), (other, older) = costs(tmp_path).items()
    assert (label, newer, older) == ("sa", [1], [9, 8])
    assert other.startswith(f"sa ({mark}")
    assert [len(each.runs) for each in on_common_seeds(list(collect(tmp_path)))] == [1, 2]


@pytest.mark.parametrize("budget", [itc(200), BudgetInfo(None, iterations=50)])
def test_processors_may_differ_unless_the_budget_is_in_seconds(tmp_path, budget):
    old, new = old_and_new(budget=budget)
    assert costs(write(tmp_path, made(old), made(new, cpu="Faster"))) == {"sa": [9, 8, 1]}


def test_each_instance_may_have_had_its_own_processor(tmp_path):
    write(tmp_path, made(sample("sa", "a", [1])), made(sample("sa", "b", [2]), cpu="Faster"))
    assert costs(tmp_path) == {"sa": [1, 2]}


@pytest.mark.parametrize(
    ("limit", "machine", "expected"),
    [
        (204, {}, {"sa": [1], "sa (ITC limit 106 s)": [9, 8]}),
        (110, {}, {"sa": [9, 8, 1]}),
        (204, {"host": "another"}, {"sa": [9, 8, 1]}),
        (204, {"cpu": "Slower"}, {"sa": [9, 8, 1]}),
    ],
)
def test_only_a_new_calibration_of_one_machine_parts_itc_runs(tmp_path, limit, machine, expected):
    old, new = old_and_new(budget=itc(106))[0], old_and_new(budget=itc(limit))[1]
    assert costs(write(tmp_path, made(old), made(new, started=LATER, **machine))) == expected


def test_a_column_has_one_version_of_the_code_for_each_type_of_problem(tmp_path):
    school = sample("auto", "s", [3], dataset="xhstt", info={"options": {"type": "xhstt"}})
    write(
        tmp_path,
        made(sample("auto", "a", [1]), started=LATER, revisions="Auto 2"),
        made(sample("auto", "b", [2]), revisions="Auto 1"),
        made(school, revisions="xhstt.Search 1"),
    )
    assert list(costs(tmp_path).values()) == [[1, 3], [2]]


def test_a_run_that_cannot_say_which_code_it_had_is_not_pooled_with_one_that_can(tmp_path):
    old, new = old_and_new()
    write(tmp_path, made(old, revisions=None), made(new))
    assert costs(tmp_path) == {"sa": [1], "sa (older code c0ffee0)": [9, 8]}


def test_an_unedited_stage_of_format_2_has_one_column_whatever_the_readers(tmp_path):
    courses, exams = sample("mine", "a", [1]), sample("mine", "b", [2], dataset="exams")
    unknown = {"revisions": None}
    write(tmp_path, made(courses, used_code="1", **unknown), made(exams, used_code="2", **unknown))
    assert costs(tmp_path) == {"mine": [1, 2]}


def test_a_run_of_an_earlier_format_is_on_todays_clock_unless_it_was_starved(tmp_path):
    starved = sample("sa", "a", [70], first_seed=4, starved=True)
    old, new = old_and_new()
    write(tmp_path, made(old), made(new, {"clock": "cpu"}), made(starved))
    assert costs(tmp_path) == {"sa": [9, 8, 1]}
    assert "starved them of CPU time: 1 of 4 runs" in " ".join(caveats(collect(tmp_path)))


def test_starving_changes_nothing_under_a_budget_in_iterations(tmp_path):
    runs = sample("sa", "a", [7], budget=BudgetInfo(None, iterations=50), starved=True)
    assert costs(write(tmp_path, runs)) == {"sa": [7]}


def test_the_latest_attempt_counts_in_a_merge_and_a_failure_is_counted_once(tmp_path):
    old = write(tmp_path / "old", made(sample("sa", "a", [1, FAILED, 3])))
    new = write(tmp_path / "new", made(sample("sa", "a", [7, 8, FAILED]), started=LATER))
    copy = write(tmp_path / "copy", made(sample("sa", "a", [1, FAILED, 3])))
    for folders in ([old, new], [new, old, copy]):
        (merged,) = collect(folders)
        assert [run.outcome.cost for run in merged.runs] == [7, 8]
        assert (len(merged.failed), merged.failed_attempts) == (1, 1)


@pytest.mark.parametrize(("code", "counted"), [(None, 2), ("mended", 0)])
def test_failures_that_were_set_aside_count_against_the_code_that_failed(tmp_path, code, counted):
    for day in "12":
        (failure,) = made(sample("sa", "a", [FAILED]), started=f"2026-01-0{day}")
        set_aside(write(tmp_path, [failure]), [failure.id])
    (found,) = collect(write(tmp_path, made(sample("sa", "a", [5]), started=LATER, used_code=code)))
    assert (len(found.runs), found.failed_attempts) == (1, counted)


@pytest.mark.parametrize("plan", [True, False])
def test_a_seed_that_only_some_algorithms_have_is_in_no_comparison(tmp_path, plan):
    write(tmp_path / "1", *(sample(name, "x", [5, 5]) for name in "abc"))
    write(tmp_path / "2", *(sample(name, "x", [1], first_seed=3) for name in "ab"), plan=plan)
    results = collect(tmp_path)
    assert [len(each.runs) for each in results] == [3, 3, 2]
    assert [len(each.runs) for each in on_common_seeds(list(results))] == [2, 2, 2]
    assert "the seeds that they all have" in " ".join(caveats(results))


def test_the_runs_of_a_sweeps_point_and_of_its_algorithm_are_one_column(tmp_path):
    point = {"name": "sa[beta=2]", "label": "sa[beta=2]"}
    write(tmp_path, made(sample("sa", "a", [1, 2, 3])), made(sample("sa", "b", [4])))
    write(tmp_path, made(sample("sa", "a", [1]), point))
    assert costs(tmp_path, unplanned=True) == {"sa[beta=2]": [1, 2, 3, 4]}


@pytest.mark.parametrize(
    ("instance", "edit", "reason"),
    [
        ("x", {"cost": 3}, "its terms add up to 69, not to 3"),
        ("x", {"cost": 3, "soft": {}}, "its terms add up to 0, not to 3"),
        ("x", {"feasible": False}, "called infeasible"),
        ("x", {"lower_bound": 70}, "under the proven bound of 70"),
        ("comp05", {}, "under the proven bound of 247"),
        ("x", {"hard": {"clash": 2}}, "called feasible"),
        ("x", {"cost": -1, "soft": {"single": -1}}, "negative"),
        ("x", {"soft": {"single": "69"}}, "not a number"),
    ],
)
def test_a_record_that_cannot_be_true_counts_nowhere(tmp_path, instance, edit, reason):
    where = {"dataset": "itc2007_cb"}
    forged = sample("sa", instance, [69], first_seed=2, **where, **edit)
    write(tmp_path, sample("sa", instance, [300], **where), forged)
    assert costs(tmp_path) == {"sa": [300]}
    assert load_runs(tmp_path)["cost"].tolist() == [300]
    assert reason in " ".join(caveats(collect(tmp_path)))


def test_the_parts_of_a_column_are_compared_in_a_table_of_runs_too(tmp_path):
    old, new = old_and_new()
    write(tmp_path / "study", made(old), made(new, started=LATER, used_code="edited"))
    load_runs(tmp_path / "study").to_csv(tmp_path / "runs.csv", index=False)
    samples = on_common_seeds(list(collect(tmp_path / "runs.csv")))
    assert sorted(len(each.runs) for each in samples) == [1, 2]
