"""Which stored runs a command does again, and when it stops to ask."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from etp_exp import load_runs
from etp_exp.cli import main
from etp_exp.experiment import calibration, machine, revisions
from etp_exp.experiment.planning.request import plan
from etp_exp.experiment.session import Session
from etp_exp.records import record_files, write_record

pytestmark = pytest.mark.usefixtures("without_ray")
QUIET = "mlflow=false"


def contents(*folders):
    return {file.read_bytes() for folder in folders for file in record_files(folder)}


def set_aside(lab):
    return sorted(lab.output.glob("set_aside/*[0-9]"))


def columns(lab):
    """The seeds in each column of the report."""
    return load_runs(lab.output).groupby("label", sort=False)["seed"].agg(list).tolist()


def edit_the_stage(lab):
    lab.write("conf/toys.py", (lab.folder / "conf/toys.py").read_text() + "\nEDITED = True\n")
    lab.forget_modules()


def as_format(version, lab):
    for file in record_files(lab.output):
        fields = json.loads(file.read_text()) | {"format_version": version}
        del fields["provenance"]["revisions"], fields["algorithm"]["clock"]
        if version == 1:
            del fields["provenance"]["used_code"]
        file.write_text(json.dumps(fields))


def test_the_runs_of_an_edited_stage_are_set_aside_and_done_again(lab, capsys):
    lab.run(QUIET)
    before = contents(lab.output)
    edit_the_stage(lab)
    assert lab.run(QUIET, "seeds=3", "dry_run=true") == 0
    assert "2 of the runs of toy were made before your code was edited" in capsys.readouterr().out
    assert contents(lab.output) == before
    assert lab.run(QUIET, "seeds=3") == lab.run(QUIET, "seeds=3") == 0
    assert (columns(lab), len(lab.visits())) == ([[1, 2, 3]], 5)
    (aside,) = set_aside(lab)
    assert contents(aside) == before
    assert all((aside / path).read_text() for path in load_runs(aside)["solution"])


def test_rerun_none_keeps_them_as_a_column_of_their_own(lab, capsys):
    lab.run(QUIET)
    edit_the_stage(lab)
    assert lab.run(QUIET, "seeds=3", "rerun=none") == 0
    assert (columns(lab), len(lab.visits())) == ([[3], [1, 2]], 3)
    capsys.readouterr()
    main(["status", str(lab.output), "--json"])
    assert json.loads(capsys.readouterr().out)["stale"] == 2


def test_another_clock_or_more_cores_make_other_runs_and_the_defaults_do_not(lab):
    stages = (lab.folder / "conf/algorithm/toy.yaml").read_text()
    setups = {"same": "{cores: 1, clock: cpu", "wall": "{clock: wall", "wide": "{cores: 2"}
    for name, setup in setups.items():
        lab.write(f"conf/algorithm/{name}.yaml", f"{setup}, {stages}}}")
    cells = plan(["+experiment=trial", "algorithms=toy,same,wall,wide"], ["conf"]).cells()
    toy, same, wall, wide = (cell.key for cell in cells)
    assert toy == same and len({toy, wall, wide}) == 3


def raise_the_revision(lab, monkeypatch):
    monkeypatch.setattr(revisions, "revision", lambda *_: "2")


def move_to_another_processor(lab, monkeypatch):
    monkeypatch.setattr(machine, "cpu_model", lambda: "Faster")


def calibrate_again(lab, monkeypatch):
    calibration.store(machine.cpu_model(), calibration.Allowance(204, "official"))


@pytest.mark.parametrize(
    ("change", "budget", "reason"),
    [
        (raise_the_revision, "iterations=100", "other revisions of the built-in methods"),
        (lambda lab, _: as_format(1, lab), "iterations=100", "cannot say what code they had"),
        (lambda lab, _: as_format(2, lab), "iterations=100", "cannot say what code they had"),
        (move_to_another_processor, "seconds=5", "not on Faster"),
        (calibrate_again, "itc=0.1", "an ITC limit of 106 s, not today's 204 s"),
    ],
)
def test_a_finished_study_stays_finished_and_one_that_would_grow_unlike_asks(
    lab, monkeypatch, capsys, change, budget, reason
):
    calibration.store(machine.cpu_model(), calibration.Allowance(106, "estimated"))
    grid = QUIET, f"budget.{budget}"
    lab.run(*grid, "seeds=1")
    change(lab, monkeypatch)
    before = contents(lab.output)
    assert lab.run(*grid, "seeds=1") == 0
    assert lab.run(*grid, "seeds=2", "dry_run=true") == lab.run(*grid, "seeds=2") == 2
    message = capsys.readouterr().err
    assert all(words in message for words in (reason, "rerun=stale", "rerun=none"))
    assert contents(lab.output) == before
    assert lab.run(*grid, "seeds=2", "rerun=none") == 0
    assert columns(lab) == [[2], [1]]
    assert lab.run(*grid, "seeds=3", "rerun=stale") == 0
    assert (columns(lab), contents(*set_aside(lab))) == ([[1, 2, 3]], before)


def test_a_shard_asks_too_though_the_old_runs_are_another_shards(lab):
    lab.run(QUIET, "seeds=1")
    as_format(2, lab)
    assert lab.run(QUIET, "shard=2/2") == 2


def test_a_starved_run_of_an_earlier_format_is_done_again_only_on_request(lab, caplog):
    grid = QUIET, "budget.seconds=5"
    lab.run(*grid)
    first = lab.records()[0]
    old = replace(first.algorithm, clock=None)
    write_record(
        lab.output, replace(first, algorithm=old, outcome=replace(first.outcome, starved=True))
    )
    assert lab.run(*grid) == 0
    assert len(lab.visits()) == 2 and "rerun=starved" in caplog.text
    assert lab.run(*grid, "rerun=starved") == 0
    assert [len(lab.visits(seed)) for seed in (1, 2)] == [2, 1]


def test_a_rerun_that_is_killed_or_refused_loses_no_record(lab, monkeypatch):
    lab.run(QUIET)
    before, rename, moved = contents(lab.output), Path.rename, []

    def move_one(file, target):
        if moved:
            raise KeyboardInterrupt
        moved.append(rename(file, target))

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", move_one)
        assert lab.run(QUIET, "rerun=all") == 130
    assert contents(lab.output, *set_aside(lab)) == before
    assert lab.run(QUIET, "rerun=all", "algorithms=toy,tooy") == 2
    assert lab.run(QUIET, "rerun=all") == 0
    assert contents(*set_aside(lab)) == before and len(contents(lab.output) - before) == 2


@pytest.mark.parametrize("resumed_with", [["rerun=all"], []])
def test_an_interrupted_rerun_goes_on_and_a_finished_one_can_be_repeated(
    lab, monkeypatch, resumed_with
):
    lab.run(QUIET)
    store = Session._store

    def store_and_stop(session, record):
        store(session, record)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Session, "_store", store_and_stop)
        assert lab.run(QUIET, "rerun=all") == 130
    (first,) = contents(lab.output)
    assert lab.run(QUIET, *resumed_with) == 0
    second = contents(lab.output)
    assert first in second and len(second) == 2
    assert lab.run(QUIET, "rerun=all") == 0
    assert not contents(lab.output) & second
