"""A report's tables from runs.csv alone."""

import pandas as pd
import pytest

import etp_exp
from etp_exp.report import write_runs_csv
from tests.report.fabricated import FAILED, sample, write

_FEWEST = ["dataset", "instance", "algorithm", "seed", "feasible", "unplaced", "cost"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    results = {"a": [5, 6, 7], "b": [9, -2, 8], "c": [FAILED, 4, 30]}
    samples = [
        sample(name, f"i{i}", [r if r == FAILED else r * i for r in costs], **options)
        for name, costs in results.items()
        for options in ({"dataset": "x", "info": {"cost_divisor": 7}}, {"dataset": "y"})
        for i in range(1, 4)
    ]
    return write(tmp_path_factory.mktemp("runs"), *samples)


@pytest.fixture(scope="module")
def runs(folder):
    return pd.read_csv(write_runs_csv(folder))


@pytest.mark.parametrize("kind", ["results", "pairs", "tests", "ranks", "feasibility", "protocol"])
def test_runs_csv_gives_the_tables_that_its_folder_does(folder, runs, kind):
    expected = etp_exp.report.table(folder, kind)
    for frame in (runs, etp_exp.load_runs(folder)):
        found = etp_exp.report.table(frame, kind)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)
        assert found.attrs == expected.attrs


def test_a_few_columns_are_enough(runs):
    ended = runs.query("algorithm != 'c'")
    few, every = (etp_exp.report.table(each, "pairs") for each in (ended[_FEWEST], ended))
    pd.testing.assert_frame_equal(few, every)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda runs: runs[:0], "is empty"),
        (lambda runs: runs.drop(columns="seed"), "row 1 .* has no seed"),
        (lambda runs: runs.drop(columns="cost"), "no column cost"),
        (lambda runs: runs.assign(feasible="no"), "True or False"),
        (lambda runs: pd.concat([runs[:1], runs]), "row 2 .* repeats"),
    ],
)
def test_a_table_that_cannot_be_runs_is_refused(runs, spoil, message):
    with pytest.raises(etp_exp.InputError, match=message):
        etp_exp.report.table(spoil(runs), "results")


def test_a_plot_over_time_needs_the_folder(runs):
    with pytest.raises(etp_exp.InputError, match="no trajectories"):
        etp_exp.report.plot(runs, "convergence")
