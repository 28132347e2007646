"""The commands `generate`, `check` and `describe`."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from etp_exp.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in an empty folder, and give its exit status and what it printed."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        status = main(line.split())
        printed = capsys.readouterr()
        return status, printed.err if status == 2 else printed.out

    return command


@pytest.mark.parametrize(
    ("generate", "check"),
    [
        ("a.tim --availability --precedence", "a.tim a.sln"),
        ("a.stu --periods 9", "a.crs a.sln"),
        ("a --format exam", "a.exam a.sln"),
        ("a --format college", "a a-planted.csv"),
    ],
)
def test_what_generate_writes_passes_check(run, generate, check):
    assert run(f"generate {generate} --events 30")[0] == 0
    status, out = run(f"check {check} --json")
    verdict = json.loads(out)
    assert status == 0 and verdict["feasible"] and verdict["unplaced"] == 0
    assert verdict["cost"] == sum(verdict["soft"].values()) and not any(verdict["hard"].values())


def test_check_names_the_offending_events_and_exits_with_1(run):
    run("generate a.tim --events 30")
    Path("a.sln").write_text("-1 -1\n" + "0 0\n" * 29)
    status, out = run("check a.tim a.sln")
    assert status == 1 and "NOT feasible" in out and "event 0 is unplaced" in out
    assert "events 1 and 2 may not share room 0 in period 0" in out
    assert out.count("may not share") == 20 and "Add --all" in out
    assert run("check a.tim a.sln --all")[1].count("may not share") == 29 * 28 // 2


def test_check_gives_carters_cost_per_student_too(run):
    run("generate a.stu --students 50")
    verdict = json.loads(run("check a.stu a.sln --json")[1])
    assert verdict["cost_per_student"] == verdict["cost"] / 50
    assert "feasible, 18 periods" in run("check a.stu a.sln --goal periods")[1]


def test_describe_prints_a_row_or_an_object_for_each_instance(run):
    run("generate a.stu --events 11")
    run("generate b --format college --events 12")
    *_, first, second = run("describe a.stu b")[1].splitlines()
    assert first.split()[:3] == ["a", "11", "0"] and second.startswith("b (synthetic)")
    facts = json.loads(run("describe a.stu b --json")[1])
    assert (facts["a.stu"]["room_size"], facts["b"]["events"]) == (None, 12)


def test_generate_replaces_nothing_unless_forced(run):
    Path("a.crs").write_text("precious")
    assert run("generate a.stu") == (2, "error: a.crs exists already; add --force to replace it\n")
    assert Path("a.crs").read_text() == "precious"
    assert run("generate a.stu --force")[0] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate a.txt", "or give --format"),
        ("generate a.tim --format exam", "does not fit"),
        ("generate a.stu --rooms 3", "unknown carter size 'rooms'"),
        ("describe .", "lacks events.csv"),
        ("check a.tim a.sln", "a.tim: no such file"),
    ],
)
def test_bad_input_exits_with_2(run, line, message):
    status, error = run(line)
    assert status == 2 and message in error


def test_check_imports_no_heavy_library(run, tmp_path):
    run("generate a.tim")
    script = "import sys; from etp_exp.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "check", tmp_path / "a.tim", tmp_path / "a.sln"]
    root = Path(__file__).parents[2]
    loaded = set(subprocess.check_output(command, cwd=root, text=True).split())
    assert "etp_exp.formats.tim" in loaded
    assert not loaded & {"numba", "pandas", "ray", "mlflow", "openpyxl", "requests", "hydra"}


def test_the_view_replaces_an_earlier_view_but_never_a_page_of_the_users(run):
    run("generate a.exam --events 12")
    Path("notes.html").write_text("mine")
    for _ in range(2):
        assert run("check a.exam a.sln --out notes.sln")[1].endswith("notes.sln and notes-2.html\n")
    assert Path("notes.html").read_text() == "mine"


def test_a_page_that_is_named_gets_the_view_and_not_the_timetable(run):
    run("generate a.exam --events 12")
    assert run("check a.exam a.sln --out x.html")[0] == 0
    assert "<table" in Path("x.html").read_text()
    assert run("solve a.exam --out x.html")[0] == 2
