"""Parent runs rank the algorithms as the report does, and follow the folder."""

import json
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from etp_exp.experiment.tracking import download_records, entries, views
from etp_exp.experiment.tracking.mirror import Mirror
from etp_exp.records import read_records, record_files, write_record
from etp_exp.report.collecting import collect
from tests.experiment.tracking.conftest import published
from tests.report.fabricated import sample, write

STEADY = sample("steady", "easy", [10, 10]) + sample("steady", "hard", [900, 900])
FLAKY = sample("flaky", "easy", [20, 20]) + sample("flaky", "hard", [-5, "failed"])


@pytest.fixture
def grid(study):
    shutil.rmtree(study.folder)
    write(study.folder, FLAKY, STEADY)
    return study


def parents(study):
    return {run.info.run_name: run for run in study.runs("metrics.feasible_share >= 0")}


def families(study):
    """How many runs of each algorithm each parent has."""
    names = {run.info.run_id: name for name, run in parents(study).items()} | {None: None}
    links = [(run.data.tags.get(entries.PARENT), run.data.params) for run in study.runs()]
    return Counter((names[parent], params["algorithm"]) for parent, params in links)


def test_the_algorithm_with_the_lowest_mean_cost_is_shown_to_be_the_worst(grid, with_tables):
    grid.track()
    flaky, steady = (run.data.metrics for run in parents(grid).values())
    assert (steady["mean_rank"], steady["feasible_share"], steady["mean_gap"]) == (1, 1, 0)
    assert (flaky["mean_rank"], flaky["feasible_share"], flaky["mean_gap"]) == (2, 0.5, 0.75)
    assert flaky["targets_reached"] < 0.5 < steady["targets_reached"]
    assert "cost" not in flaky
    assert families(grid) == {("flaky on socha", "flaky"): 4, ("steady on socha", "steady"): 4}

    key = parents(grid)["flaky on socha"].info.run_id
    assert "900" in Path(grid.client.download_artifacts(key, "results_socha.tex", ".")).read_text()
    download_records("trial", Path("copy"))
    assert list(read_records(Path("copy"))) == published(grid.folder)

    view = json.loads(json.loads(views.tags()["mlflow.sharedViewState.algorithms"])["state"])
    logged = {*flaky, *grid.runs()[0].data.metrics}
    assert {chart["metricKey"] for chart in view["compareRunCharts"]} <= logged


def test_parents_follow_the_plan_and_are_never_doubled(grid, either_way):
    grid.track()
    before = [run.info.run_id for run in parents(grid).values()]
    shutil.copytree(grid.folder, "copy")
    grid.track("copy")
    assert [run.info.run_id for run in parents(grid).values()] == before

    write(grid.folder, FLAKY)
    grid.track()
    assert len(grid.runs("")) == 8 + 1
    assert parents(grid)["flaky on socha"].data.metrics["mean_rank"] == 1
    assert families(grid) == {("flaky on socha", "flaky"): 4, (None, "steady"): 4}


def test_every_run_has_the_colour_of_its_algorithm_in_the_report(grid):
    grid.track()
    colours = {each.name: each.colour for each in collect(grid.folder).algorithms}
    logged = {
        (run.data.params["algorithm"], run.data.tags[entries.COLOUR]) for run in grid.runs("")
    }
    assert logged == set(colours.items()) and len(set(colours.values())) == 2


def test_runs_of_other_code_get_a_parent_of_their_own(grid):
    for run in sample("steady", "easy", [5], code="0ldc0de"):
        write_record(
            grid.folder, replace(run, provenance=replace(run.provenance, started="2025-01-01"))
        )
    grid.track()
    sizes = {parent: count for (parent, name), count in families(grid).items() if name == "steady"}
    assert sizes.pop("steady on socha") == 3
    assert [("older code" in parent, count) for parent, count in sizes.items()] == [(True, 1)]


def test_an_unfinished_grid_keeps_no_figures_that_are_out_of_date(grid):
    grid.track()
    record_files(grid.folder)[0].unlink()
    Mirror(grid.folder, "trial").complete(unfinished_too=False)
    assert not parents(grid)
    assert families(grid) == {(None, "flaky"): 4, (None, "steady"): 4}


def test_tables_that_were_lost_are_logged_again(study):
    study.track()
    shutil.rmtree("mlruns")
    study.track()
    (parent,) = study.runs("metrics.feasible_share >= 0")
    assert study.client.list_artifacts(parent.info.run_id)


def test_a_parent_counts_the_new_execution_of_a_run(study):
    study.track()
    study.redo("results", 2, 20)
    study.track()
    assert parents(study)["a on socha"].data.metrics["feasible_share"] == 1
    assert len(study.runs("")) == 2 + 1


def test_a_damaged_record_keeps_no_other_run_out(grid):
    record_files(grid.folder)[0].write_text("{")
    grid.track()
    assert len(grid.runs()) == 7
