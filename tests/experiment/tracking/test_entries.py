"""What a single run gets in MLflow."""

from dataclasses import replace

import pytest

from etp_exp.experiment.tracking import artifacts, entries
from etp_exp.experiment.tracking.store import write_files
from etp_exp.records import read_plan
from etp_exp.records.folder import LONGEST_SOLUTION, without_large_solution
from tests.report.fabricated import pairs, sample, write


def entry(run, plan=None):
    return entries.Entries(plan, "results").of(run)


def figures(run):
    return {key: value for (key, _), value in entry(run).metrics.items()}


def test_a_partial_timetable_has_both_levels_and_no_cost():
    found = figures(*sample("a", "x", [-3]))
    assert (found["infeasibility"], found["objective"]) == (3, 1)
    assert "cost" not in found and "soft/single" not in found


def test_with_two_levels_an_infeasible_run_keeps_its_terms():
    found = figures(*pairs("a", "x", [(2, 140)]))
    assert (found["infeasibility"], found["objective"]) == (2, 140) and "cost" not in found
    assert sum(value for key, value in found.items() if key.startswith("soft/")) == 140


def test_a_run_that_was_starved_on_the_wall_clock_is_in_no_mean():
    assert figures(*sample("a", "x", [5], starved=True)) == {"starved": 1}


def test_an_old_record_is_logged_without_its_paths_and_host():
    (run,) = sample(
        "a", "x", ["failed"], stage="/home/ada/solver", info={"path": "/home/ada/x.tim"}
    )
    origin = replace(run.provenance, host="lovelace")
    run = replace(run, provenance=origin, error="lovelace: /home/ada/x.tim", log="/home/ada/a.py")
    assert "ada" not in repr(entry(run)) and "lovelace" not in repr(entry(run))


@pytest.mark.parametrize(
    ("suffix", "name"), [(".sol", "solution.sol.txt"), (".xml", "solution.xml")]
)
def test_a_timetable_is_stored_once_under_a_name_that_mlflow_previews(tmp_path, suffix, name):
    (run,) = sample("a", "x", [5], solution="7 3\r\né\n", solution_path=f"solutions/a{suffix}")
    files = artifacts.files_of(run)
    assert [each for each, content in files.items() if b"7 3" in content] == [name]
    write_files(tmp_path, files)
    assert artifacts.record_in(tmp_path) == run


def test_a_large_solution_stays_in_the_result_folder(tmp_path):
    (run,) = sample("a", "x", [5], solution="x" * (LONGEST_SOLUTION + 1))
    files = artifacts.files_of(run)
    assert sum(map(len, files.values())) < 5000
    assert run.outcome.solution_path.encode() in files["where_the_solution_is.txt"]
    write_files(tmp_path, files)
    assert artifacts.record_in(tmp_path) == without_large_solution(run)


@pytest.mark.parametrize(("seeds", "points"), [(500, 50), (501, 10)])
def test_a_curve_keeps_its_ends_and_has_fewer_points_in_a_large_grid(tmp_path, seeds, points):
    trajectory = {"seconds": list(range(300)), "best_cost": list(range(304, 4, -1))}
    runs = sample("a", "x", [5], trajectory=trajectory)
    plan = replace(read_plan(write(tmp_path, runs)), seeds=list(range(seeds)))
    curve = [cost for (key, _), cost in entry(*runs, plan).metrics.items() if "best_cost" in key]
    assert (len(curve), curve[0], curve[-1]) == (points, 304, 5)
