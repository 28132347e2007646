import json
import os
import signal
from pathlib import Path

import pytest

from etp_exp.cli import main, watching
from etp_exp.datasets.generators import generate
from etp_exp.solver.run import Run

COLLEGE = Path(__file__).parents[2] / "examples/college"


@pytest.fixture
def instance(tmp_path):
    return generate("tim", tmp_path / "t", events=200, students=150)[0]


def answer(capsys, *words):
    status = main([*map(str, words), "--json"])
    return status, json.loads(capsys.readouterr().out)


def test_check_confirms_what_solve_prints(capsys, instance, tmp_path):
    status, solved = answer(
        capsys, "solve", instance, "--out", tmp_path / "a", "--iterations", 9000
    )
    assert (status, solved["iterations"]) == (0, 9000)
    assert 0 < solved["seconds_to_feasible"] <= solved["seconds"]
    assert answer(capsys, "check", instance, tmp_path / "a")[1].items() <= solved.items()


def test_an_incomplete_timetable_is_written_and_exits_with_1(capsys, instance, tmp_path):
    status, solved = answer(capsys, "solve", instance, "--out", tmp_path / "a", "--iterations", 10)
    assert (status, solved["feasible"]) == (1, False)
    assert (tmp_path / "a").read_text().count("-1 -1") == solved["unplaced"] > 0


def test_a_perfect_start_is_kept(capsys, instance, tmp_path):
    planted = instance.with_suffix(".sln")
    _, solved = answer(capsys, "solve", instance, "--out", tmp_path / "a", "--start", planted)
    assert (solved["cost"], solved["iterations"], solved["optimal"]) == (0, 0, True)


def test_ctrl_c_writes_the_best_so_far(capsys, instance, tmp_path, monkeypatch):
    count, sent = Run.count, []

    def count_and_interrupt(run, *amounts):
        count(run, *amounts)
        if run.trace.iterations > 2000 and not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))

    monkeypatch.setattr(Run, "count", count_and_interrupt)
    monkeypatch.setattr(watching, "COOLING_SECONDS", 0.01)
    status, solved = answer(capsys, "solve", instance, "--out", tmp_path / "a", "--seconds", 3600)
    assert (status, bool(sent)) == (0, True)
    assert answer(capsys, "check", instance, tmp_path / "a")[1]["cost"] == solved["cost"]


def test_a_college_gets_its_fewest_rooms_and_a_week_view(capsys, tmp_path):
    college = generate("college", tmp_path / "c", events=40, students=100, rooms=8)[0]
    out = tmp_path / "timetable.csv"
    words = ("solve", college, "--out", out, "--iterations", 20_000, "--fewest-rooms")
    status, solved = answer(capsys, *words)
    assert status == answer(capsys, "check", college, out)[0] == 0
    assert solved["notes"]["rooms_lower_bound"] <= solved["notes"]["rooms_used"] < 8
    assert "<table" in out.with_suffix(".html").read_text()


@pytest.mark.parametrize("algorithm", ["auto", "e2sa"])
def test_the_example_college_is_solved(capsys, tmp_path, algorithm):
    words = ["solve", COLLEGE, "--out", tmp_path / "t.csv", "--iterations", 200_000]
    assert main([*map(str, words), "--algorithm", algorithm]) == 0
    assert ": feasible, cost" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--algorithm", "e2as"], "did you mean 'e2sa'"),
        (["--seconds", "-1"], "must be positive"),
        (["--seed", "-1"], "negative"),
        (["--workers", "0"], "1 or more"),
        (["--out", "."], "cannot write"),
        (["--out", "INSTANCE"], "the instance itself"),
    ],
)
def test_bad_input_exits_with_2_before_any_search(capsys, instance, tmp_path, words, message):
    words = [word.replace("INSTANCE", str(instance)) for word in words]
    assert main(["solve", str(instance), "--out", str(tmp_path / "a"), *words]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "a").exists()
