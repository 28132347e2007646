import csv

import pandas as pd

import etp_exp
from etp_exp.report import write_runs_csv
from tests.report.fabricated import FAILED, MISSING, sample, write

PROMISED = (
    "dataset,instance,algorithm,seed,status,feasible,cost,unplaced,seconds_to_feasible,"
    "seconds_to_best,seconds,budget_seconds,iterations,solution,"
)


def rows(folder):
    with write_runs_csv(folder).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def test_runs_csv_has_the_promised_columns_and_points_at_the_solutions(tmp_path):
    (row,) = rows(write(tmp_path, sample("sa", "a", [7])))
    assert (tmp_path / "runs.csv").read_text().startswith(PROMISED)
    assert (row["status"], row["feasible"], row["cost"], row["soft.single"]) == (
        "ok",
        "True",
        "7",
        "7",
    )
    assert (tmp_path / row["solution"]).read_text() == "0 0\n"


def test_only_a_feasible_run_has_a_cost(tmp_path):
    write(tmp_path, sample("sa", "a", [10, -3, FAILED, MISSING, 20]))
    assert [row["cost"] for row in rows(tmp_path)] == ["10", "", "", "20"]
    runs = etp_exp.load_runs(str(tmp_path))
    assert runs.cost.mean() == 15
    assert runs.status.tolist() == ["ok", "ok", "failed", "ok"]
    assert runs.unplaced.tolist() == [0, 3, pd.NA, 0]
    assert runs[runs.feasible].seed.tolist() == [1, 5]


def test_a_name_is_no_formula_in_the_file_and_is_itself_in_the_frame(tmp_path):
    write(tmp_path, sample("=1+1", 'a,"é"', [7]))
    assert [(row["algorithm"], row["instance"]) for row in rows(tmp_path)] == [("'=1+1", 'a,"é"')]
    assert etp_exp.load_runs(tmp_path).algorithm[0] == "=1+1"


def test_an_experiment_without_runs_gives_an_empty_frame_with_its_columns(tmp_path):
    runs = etp_exp.load_runs(write(tmp_path, sample("sa", "a", [MISSING])))
    assert runs.empty
    assert ",".join(runs.columns).startswith(PROMISED)
