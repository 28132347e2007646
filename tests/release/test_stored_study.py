"""Every command that takes a result folder, on those that the releases of formats 1 to 3 wrote."""

import csv
import json
from pathlib import Path

import pytest

import etp_exp
from etp_exp.cli import main
from tests.release.pins import HERE

INTERFACE = json.loads((HERE / "interface.json").read_text())
FORMAT_1, FORMAT_2, FORMAT_3 = (Path(f"results/stored{suffix}") for suffix in ("", "2", "3"))
RUNS = {FORMAT_1: 20, FORMAT_2: 24, FORMAT_3: 6}

each_format = pytest.mark.parametrize("stored", RUNS, ids=["format 1", "format 2", "format 3"])


@pytest.fixture(autouse=True)
def study(enter):
    enter("study")


def table(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def records(stored):
    return {file.name: file.read_bytes() for file in (stored / "runs").iterdir()}


@each_format
def test_status_finds_every_run(stored, capsys):
    assert main(["status", str(stored), "--json"]) == 0
    status = json.loads(capsys.readouterr().out)
    assert (status["done"], status["failed"], status["missing"]) == (RUNS[stored], 0, 0)


@each_format
def test_load_runs_has_the_released_columns_and_costs(stored):
    released, runs = table(stored / "runs.csv"), etp_exp.load_runs(stored)
    assert set(released[0]) <= set(runs.columns)
    assert runs[["id", "cost"]].values.tolist() == [[r["id"], int(r["cost"])] for r in released]
    assert set(INTERFACE["trajectory_columns"]) <= set(etp_exp.load_trajectories(stored).columns)


@each_format
def test_its_command_resumes_with_no_new_run_and_every_value_of_runs_csv(stored, capsys):
    before, released = records(stored), table(stored / "runs.csv")
    words = [f"+experiment={stored.name}", "--config-dir", "conf", "mlflow=false"]
    assert main([*words, "report.plots=[]"]) == 0
    assert f"{RUNS[stored]} done, 0 failed, 0 missing" in capsys.readouterr().out
    assert records(stored) == before
    written = table(stored / "runs.csv")
    assert [{key: row[key] for key in released[0]} for row in written] == released


def test_a_report_of_format_1_has_the_released_figures():
    assert main(["report", str(FORMAT_1), "--no-plots"]) == 0
    assert "12.93 (13.02)" in (FORMAT_1 / "report/results_my_carter.tex").read_text()


def test_a_report_of_format_2_has_the_released_files_columns_and_figures():
    assert main(["report", str(FORMAT_2), "--instances", "exam,curricula"]) == 0  # fewer plots
    report = FORMAT_2 / "report"
    assert set(INTERFACE["report_files"]) - {file.name for file in report.iterdir()} == set()
    for name, columns in INTERFACE["report_columns"].items():
        assert [c for c in columns if c not in table(report / name)[0]] == [], name
    (row,) = table(report / "results_my_exam.csv")
    assert [float(row[f"{name} mean"]) for name in ("auto", "e2sa", "own")] == [489.5, 483.5, 521]


def test_track_logs_each_run_once(capsys):
    for stored, logged in ((FORMAT_1, 20), (FORMAT_2, 24), (FORMAT_3, 6), (FORMAT_1, 0)):
        assert main(["track", str(stored)]) == 0
        assert f"{logged} of {RUNS[stored]} runs newly logged" in capsys.readouterr().out


@pytest.mark.parametrize(
    "record",
    [
        "stored/runs/23ce8708351ccac3-1.json",
        "stored2/runs/a2ec53df650b2c55-1.json",
        "stored3/runs/b83a9bbc6e0cabf3-1.json",  # of XHSTT
    ],
)
def test_repeat_gives_the_stored_timetable(record, capsys):
    assert main(["repeat", f"results/{record}", "--config-dir", "conf"]) == 0
    assert "The timetables are identical." in capsys.readouterr().out


def test_repeat_says_that_a_run_of_an_earlier_revision_is_of_other_code(capsys, caplog):
    assert main(["repeat", "results/stored2/runs/17a4292620215119-1.json"]) == 1
    assert "The timetables differ." in capsys.readouterr().out
    assert "another version of the code" in caplog.text
