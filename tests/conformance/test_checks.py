import sys
from pathlib import Path

import pytest

from etp_exp.cli import main
from etp_exp.datasets.generators import generate
from etp_exp.kit import conform


@pytest.fixture
def sinner(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(Path(__file__).parent)])

    def write(sin):
        file = tmp_path / "mine.yaml"
        file.write_text(f"stages: {{only: {{_target_: sinners.Sinner, sin: {sin}}}}}")
        return str(file)

    return write


def test_a_sound_stage_conforms_on_both_families(sinner, capsys):
    assert main(["conform", sinner("none"), "--seconds=0.1"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[:3] for line in lines[:-1]] == [
        ["ok", check, f"{instance}:"]
        for instance in ("course", "exam")
        for check in ("valid", "budget", "budget", "repeats")
    ]


@pytest.mark.parametrize(
    ("sin", "fault"),
    [
        ("late", "of 0.1 s"),
        ("endless", "budget: it did not return"),
        ("waits", "clock: wall"),
        ("idle", "budget: it counts no iterations"),
        ("greedy", "budget: 1,000 of"),
        ("unseeded", "repeats: one seed gave two different runs"),
        ("clashes", "valid: a hard constraint is broken"),
        ("boasts", "the checker finds"),
        ("mutates", "valid: it changed the problem"),
        ("crashes", "exit status 9"),
    ],
)
def test_each_kind_of_misbehaviour_is_caught(sin, fault, sinner, tmp_path):
    instance, _ = generate("tim", tmp_path / "term")
    faults = conform(sinner(sin), [instance], seconds=0.1)
    assert faults and all(fault in each for each in faults), faults


def test_the_command_shows_the_traceback_and_exits_with_1(sinner, tmp_path, capsys):
    instance, _ = generate("tim", tmp_path / "term")
    assert main(["conform", sinner("raises"), "--seconds=0.1", str(instance)]) == 1
    out = capsys.readouterr().out
    assert "ValueError: oops" in out and "sinners.py" in out and "does not conform" in out


def test_a_stage_that_loses_events_in_loading_is_caught(sinner, tmp_path):
    instance, _ = generate("tim", tmp_path / "term", events=60, students=40)
    stages = "start: {_target_: etp_exp.algorithms.TabuSearch}, mine: {_target_: sinners.Careless}"
    (tmp_path / "two.yaml").write_text(f"stages: {{{stages}}}")
    faults = conform(str(tmp_path / "two.yaml"), [instance], seconds=1)
    assert any("keeps: stage mine was given 0 unplaced events, and returned" in f for f in faults)
