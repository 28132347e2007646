from dataclasses import replace

import pandas as pd
import pytest
from matplotlib.figure import Figure

import etp_exp
from etp_exp import InputError, report
from etp_exp.report.settings import TABLES
from tests.report.fabricated import FAILED, MISSING, sample, write


def variant(beta, moves, results, instance="hard01", **options):
    runs = sample(f"sa[{beta},{moves}]", instance, results, **options)
    stages = {"anneal": {"_target_": "a.Stage", "beta": beta, "moves": [moves]}}
    return [replace(run, algorithm=replace(run.algorithm, stages=stages)) for run in runs]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    results = {10: [30, 50], 2: [10, 20], 0.5: [5, -1]}
    samples = [
        variant(beta, moves, each, instance)
        for moves in ("swap", "chain")
        for beta, each in results.items()
        for instance in ("hard01", "easy01")
    ]
    return write(tmp_path_factory.mktemp("sweep"), *samples)


@pytest.mark.parametrize("kind", TABLES)
def test_every_table_is_a_frame_with_its_caption(folder, kind):
    frame = report.table(folder, kind, algorithms=["sa[2,swap]", "sa[10,swap]"])
    assert len(frame) > 0
    assert all(frame.attrs["captions"].values())


def test_a_table_has_unrounded_figures_for_every_dataset(tmp_path):
    write(tmp_path, sample("a", "x", [1, 1, 2]), sample("a", "y", [4, 4, 4], dataset="other"))
    frame = report.table(tmp_path, "results")
    assert frame[["Part", "a mean"]].values.tolist() == [["socha", 4 / 3], ["other", 4]]


def test_a_sweep_gives_the_measure_against_each_parameter(folder):
    frame = report.table(folder, "sweep", algorithms="sa").set_index("Part")
    rows = frame.loc["socha_anneal.beta"][:3]
    assert rows["anneal.beta"].tolist() == [0.5, 2, 10]
    assert rows["Mean cost"].fillna(-1).tolist() == [-1, 15, 40]
    assert rows["Mean gap"].tolist() == pytest.approx([0.5, 0.625, (25 / 30 + 45 / 50) / 2])
    assert len(frame.loc["socha_anneal.moves"]) == 6
    figure = report.plot(folder, "sweep", "socha_anneal.beta")
    assert isinstance(figure, Figure) and figure.get_label().startswith("Sweep of anneal.beta")
    assert figure.axes[0].lines[0].get_xydata()[1:].tolist() == [[2, 15], [10, 40]]
    assert figure.legends[0].texts[1].get_text() == 'anneal.moves=["chain"]'
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda at: report.table(at, "rank"), "did you mean 'ranks'"),
        (lambda at: report.table(at, "ranks", measure="costs"), "did you mean 'cost'"),
        (lambda at: report.table(at, "ranks", dataset="socha"), "did you mean 'datasets'"),
        (lambda at: report.table(at, "ranks", datasets="sacha"), "did you mean 'socha'"),
        (lambda at: report.table(at, "tests", baseline="nobody"), "unknown baseline"),
        (lambda at: report.table(at, "ranks", instances="easy01"), "hold nothing for the table"),
        (lambda at: report.plot(at, "sweep"), "one of socha_anneal.beta, socha_anneal.moves"),
        (lambda at: report.plot(at, "profile", "soca"), "did you mean 'socha'"),
    ],
)
def test_a_mistake_is_named(folder, call, message):
    with pytest.raises(InputError, match=message):
        call(folder)


def test_the_runs_have_each_stages_parameters(folder):
    runs = etp_exp.load_runs(folder)
    assert runs.groupby("params.anneal.beta").cost.max().to_dict() == {0.5: 5, 2: 20, 10: 50}
    assert set(runs["params.anneal.moves"]) == {'["swap"]', '["chain"]'}


def test_trajectories_are_in_long_form_and_join_the_runs(tmp_path):
    write(tmp_path, sample("a", "x", [7, FAILED, -2]))
    points, runs = etp_exp.load_trajectories(tmp_path), etp_exp.load_runs(tmp_path)
    assert points.id.tolist() == [runs.id[0]] * 5 + [runs.id[2]] * 5
    assert points.best_cost.tolist()[1:5] == [507, 57, 7, 7]
    assert pd.isna(points.best_cost[5:]).all() and points.unplaced[9] == 2
    empty = etp_exp.load_trajectories(write(tmp_path / "new", sample("a", "x", [MISSING])))
    assert empty.empty and list(empty.columns) == list(points.columns)


@pytest.mark.parametrize(
    ("dataset", "total"), [("itc2002", 432.1), ("itc2007_pe", 1507.5), ("itc2007_cb", 1483.2)]
)
def test_the_best_published_means_leave_out_extended_runs(dataset, total):
    assert report.published(dataset)["best_mean"].sum() == pytest.approx(total, abs=0.06)


def test_carters_published_totals_and_costs_per_student_do_not_mix():
    totals, shares = report.published("carter"), report.published("carter", "cost_per_student")
    assert totals.loc["car-f-92", "best_known"] == 67084
    assert totals["best_mean"].isna().all()
    assert shares.loc["car-f-92", "best_mean"] == 3.68
    assert shares["best_known"].isna().all()
    assert shares.attrs["methods"]["bellio2021_long"]["limit"].endswith("52 h")
    assert "Udine" in etp_exp.report.published("carter").attrs["best_known"]["hec-s-92"]


@pytest.mark.parametrize(
    "arguments", [("demo",), ("socha", "costs"), ("socha", "cost_per_student")]
)
def test_figures_that_we_do_not_hold_are_an_error(arguments):
    with pytest.raises(InputError, match="published figures"):
        report.published(*arguments)
