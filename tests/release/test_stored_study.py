"""Every command that takes a result folder, on the one that format 1's release wrote."""

import csv
import json
from pathlib import Path

import pytest

import etp_exp
from etp_exp.cli import main
from tests.release.pins import HERE

INTERFACE = json.loads((HERE / "interface.json").read_text())
STORED = Path("results/stored")


@pytest.fixture(autouse=True)
def study(enter):
    enter("study")


def table(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def records():
    return {file.name: file.read_bytes() for file in (STORED / "runs").iterdir()}


def test_status_finds_every_run(capsys):
    assert main(["status", str(STORED), "--json"]) == 0
    status = json.loads(capsys.readouterr().out)
    assert (status["done"], status["failed"], status["missing"]) == (20, 0, 0)


def test_load_runs_has_the_released_columns_and_costs():
    released, runs = table(STORED / "runs.csv"), etp_exp.load_runs(STORED)
    assert set(released[0]) <= set(runs.columns)
    assert runs[["id", "cost"]].values.tolist() == [[r["id"], int(r["cost"])] for r in released]


def test_its_command_resumes_with_no_new_run_and_every_value_of_runs_csv(capsys):
    before, released = records(), table(STORED / "runs.csv")
    words = ["+experiment=stored", "--config-dir", "conf", "mlflow=false", "report.plots=[]"]
    assert main(words) == 0
    assert "20 done, 0 failed, 0 missing" in capsys.readouterr().out
    assert records() == before
    assert [
        {key: row[key] for key in released[0]} for row in table(STORED / "runs.csv")
    ] == released


def test_report_writes_the_released_files_and_columns():
    plan = json.loads((STORED / "plan.json").read_text())
    plan["cells"] = [cell for cell in plan["cells"] if cell["dataset"] in ("my_exam", "my_carter")]
    (STORED / "plan.json").write_text(json.dumps(plan))  # fewer plots to draw
    assert main(["report", str(STORED)]) == 0
    report = STORED / "report"
    assert set(INTERFACE["report_files"]) <= {file.name for file in report.iterdir()}
    for name, columns in INTERFACE["report_columns"].items():
        always = [c for c in columns if not c.startswith(("hard.", "soft.", "notes."))]
        assert [c for c in always if c not in table(report / name)[0]] == [], name
    assert "12.93 (13.02)" in (report / "results_my_carter.tex").read_text()


def test_track_logs_each_run_once(capsys):
    for logged in (20, 0):
        assert main(["track", str(STORED)]) == 0
        assert f"{logged} of 20 runs newly logged" in capsys.readouterr().out


def test_repeat_gives_the_stored_timetable(capsys):
    record = STORED / "runs/23ce8708351ccac3-1.json"
    assert main(["repeat", str(record), "--config-dir", "conf"]) == 0
    assert "The timetables are identical." in capsys.readouterr().out
