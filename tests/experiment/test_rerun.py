import json
from dataclasses import replace
from pathlib import Path

import pytest

from etp_exp import load_runs
from etp_exp.cli import main
from etp_exp.records import read_plan, record_files, write_record

pytestmark = pytest.mark.usefixtures("without_ray")
GRID = ("mlflow=false", "algorithms=toy,bad", "set.bad.act.how=nothing")


def contents(*folders):
    return {file.read_bytes() for folder in folders for file in record_files(folder)}


def set_aside(lab):
    return sorted(lab.output.glob("set_aside/*"))


def test_only_the_runs_of_an_edited_stage_are_stale_and_done_again(lab, without_ray, capsys):
    lab.run(*GRID)
    before, toys = contents(lab.output), lab.folder / "conf/toys.py"
    lab.write("conf/toys.py", toys.read_text().replace("time.sleep(0.05)", "time.sleep(0.04)"))
    lab.forget_modules()
    assert lab.run(*GRID) == 0
    assert contents(lab.output) == before
    assert "stale: 2 of the runs of toy" in capsys.readouterr().out
    cells = {cell.key: cell for cell in read_plan(lab.output).cells}
    assert [cells[r.cell_key].is_stale(r) for r in lab.records()] == [False, False, True, True]
    main(["status", str(lab.output), "--json"])
    assert json.loads(capsys.readouterr().out)["stale"] == 2

    assert lab.run(*GRID, "rerun=stale") == lab.run(*GRID, "rerun=stale") == 0
    assert "stale:" not in capsys.readouterr().out
    (aside,) = set_aside(lab)
    assert len(contents(lab.output) - before) == 2 and contents(aside) == before - contents(
        lab.output
    )
    old = load_runs(aside)
    assert old["algorithm"].tolist() == ["toy", "toy"] and len(load_runs(lab.output)) == 4
    assert all((aside / path).read_text() for path in old["solution"])


def test_starved_runs_and_records_of_format_1_are_chosen_by_kind(lab, capsys):
    lab.run("mlflow=false", "seeds=3")
    for record in lab.records():
        outcome = replace(record.outcome, starved=record.seed == 1)
        write_record(lab.output, replace(record, outcome=outcome))
    file = record_files(lab.output)[1]
    fields = json.loads(file.read_text()) | {"format_version": 1}
    del fields["provenance"]["used_code"]
    file.write_text(json.dumps(fields))
    lab.run("mlflow=false", "seeds=3", "rerun=starved")
    assert "an earlier release" in capsys.readouterr().out
    lab.run("mlflow=false", "seeds=3", "rerun=stale")
    assert [len(lab.visits(seed)) for seed in (1, 2, 3)] == [2, 2, 1]


def test_a_rerun_that_is_killed_or_refused_loses_no_record(lab, monkeypatch):
    lab.run("mlflow=false")
    before, rename, moved = contents(lab.output), Path.rename, []

    def move_one(file, target):
        if moved:
            raise KeyboardInterrupt
        moved.append(rename(file, target))

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", move_one)
        assert lab.run("mlflow=false", "rerun=all") == 130
    assert contents(lab.output, *set_aside(lab)) == before
    assert lab.run("mlflow=false", "rerun=all", "algorithms=toy,tooy") == 2
    assert lab.run("mlflow=false", "rerun=all") == 0
    assert contents(*set_aside(lab)) == before and len(contents(lab.output) - before) == 2

    monkeypatch.setenv("SLURM_RESTART_COUNT", "1")
    assert lab.run("mlflow=false", "rerun=all") == 0
    assert len(lab.visits()) == 4
