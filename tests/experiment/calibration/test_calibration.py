"""ITC limits: from the official program, from the user, or from the built-in workload."""

import json
import sys

import pytest

from etp_exp.cli import main
from etp_exp.experiment import calibration, machine
from etp_exp.experiment.calibration import Allowance, workload

STAND_IN = """
import pathlib, sys, time
if not pathlib.Path("benchmarkinput.ttp").exists():
    sys.exit("There was an error. Please ensure that the input file is here")
if input("Do you want to benchmark your machine now? (y, n) >>") == "y":
    first, *rest = pathlib.Path("benchmarkinput.ttp").read_text().split()
    pathlib.Path("benchmarkinput.ttp").write_text(" ".join(rest))
    time.sleep(600 if first == "hang" else 0)
    print(f"You are allowed to run your algorithm for {first} seconds on this machine")
    input("Press Enter to exit")
"""


@pytest.fixture
def stand_in(lab):
    file = lab.write("itc kit/benchmark", f"#!{sys.executable}{STAND_IN}")
    file.chmod(0o755)
    return ["calibrate", "--program", "itc kit/benchmark"]


@pytest.fixture
def slow_machine(monkeypatch):
    """Its estimate is 348 s."""
    monkeypatch.setattr(calibration, "cpu_model", lambda: "AMD EPYC (family 25, model 1)")
    monkeypatch.setattr(workload, "time_passes", lambda count: [1.74] * count)


def stored():
    return calibration.stored(machine.cpu_model())


def test_the_official_limit_is_the_median_of_the_programs_answers(lab, stand_in):
    lab.write("itc kit/benchmarkinput.ttp", "168 300 180")
    assert main(stand_in) == 0
    assert stored() == Allowance(180, "official")


def test_a_program_that_fails_is_quoted(stand_in, capsys):
    assert main(stand_in) == 2
    assert "There was an error" in capsys.readouterr().err
    assert stored() is None


def test_a_program_that_hangs_is_ended(lab, stand_in, capsys):
    lab.write("itc kit/benchmarkinput.ttp", "hang")
    assert main([*stand_in, "--timeout", "1"]) == 2
    assert "no answer within 1 s" in capsys.readouterr().err
    assert stored() is None


@pytest.mark.parametrize(
    "words", [["--program", "nowhere"], ["--seconds", "0"], ["--seconds", "nan"], ["--cpu", "Z80"]]
)
def test_bad_input_stores_nothing(lab, words):
    assert main(["calibrate", *words]) == 2
    assert not calibration.store_file().exists()


def test_an_estimate_replaces_no_given_limit(lab, slow_machine):
    assert main(["calibrate"]) == 0
    assert stored() == Allowance(348, "estimated")
    main(["calibrate", "--seconds", "190"])
    main(["calibrate"])
    assert stored() == Allowance(190, "given")


@pytest.mark.parametrize(
    ("cpu", "pass_seconds", "official", "error"),
    [
        ("AMD EPYC 7763 64-Core Processor (family 25, model 1)", 0.73, 144, 0.1),
        ("AMD EPYC (family 23, model 49)", 0.775, 204, 0.1),
        ("either, under a name that we do not know", 0.73, 144, 0.17),
        ("either, under a name that we do not know", 0.775, 204, 0.17),
    ],
)
def test_the_estimate_fits_the_measured_pairs(monkeypatch, cpu, pass_seconds, official, error):
    monkeypatch.setattr(calibration, "cpu_model", lambda: cpu)
    monkeypatch.setattr(workload, "time_passes", lambda count: [pass_seconds] * count)
    assert calibration.estimate().seconds == pytest.approx(official, rel=error)
    assert ("within 10%" in calibration.accuracy(cpu)) == (error == 0.1)


def test_each_cpu_model_has_its_own_limit(lab, capsys):
    main(["calibrate", "--seconds", "190"])
    main(["calibrate", "--seconds", "9000", "--cpu", "Z80"])
    capsys.readouterr()
    main(["calibrate", "--show"])
    ours, other = capsys.readouterr().out.splitlines()
    assert ours.endswith("this machine: the ITC limit is 190 s (given)")
    assert other == "Z80: the ITC limit is 9000 s (given)"


def test_a_damaged_store_is_named(lab, capsys):
    lab.write("cache/etp_exp/calibration.json", "{")
    assert main(["calibrate", "--show"]) == 2
    assert "calibration.json" in capsys.readouterr().err


def test_the_workload_has_not_changed():
    """If it must, then the factors must be measured again."""
    assert (workload.STEPS, workload.recolour(100_000)) == (6_000_000, 366_499)


def test_an_experiment_calibrates_by_itself_and_records_the_limit(
    lab, without_ray, slow_machine, capsys
):
    assert lab.run("budget.itc=0.5", "mlflow=false", "seeds=1") == 0
    assert stored() == Allowance(348, "estimated")
    main(["calibrate", "--seconds", "200"])
    assert lab.run("budget.itc=0.5", "mlflow=false", "seeds=2") == 2
    assert "ITC limit of 348 s, not today's 200 s" in capsys.readouterr().err
    assert lab.run("budget.itc=0.5", "mlflow=false", "seeds=2", "rerun=none") == 0
    budgets = [(r.budget.seconds, r.budget.allowance_source) for r in lab.records()]
    assert budgets == [(174, "estimated"), (100, "given")]


def test_an_estimate_by_the_first_formula_is_made_again(lab, without_ray, slow_machine):
    limits = {machine.cpu_model(): Allowance(106, "estimated"), "Z80": Allowance(9000, "given")}
    for cpu, limit in limits.items():
        calibration.store(cpu, limit)
    assert lab.run("budget.itc=1", "mlflow=false", "seeds=1") == 0
    calibration.store_file().write_text(
        json.dumps({"format_version": 1, "cpus": limits}, default=vars)
    )
    assert lab.run("budget.itc=1", "mlflow=false", "seeds=2", "rerun=none") == 0
    assert [record.budget.seconds for record in lab.records()] == [106, 348]
    assert calibration.every_stored() == limits | {machine.cpu_model(): Allowance(348, "estimated")}


def test_an_estimate_that_keeps_failing_halts_the_grid(lab, without_ray, monkeypatch, capsys):
    def fail():
        raise MemoryError("no room")

    monkeypatch.setattr(calibration, "estimate", fail)
    assert lab.run("budget.itc=1", "mlflow=false") == 1
    assert "cannot be estimated" in (error := capsys.readouterr().err) and "no room" in error
