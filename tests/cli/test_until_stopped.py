"""`solve --until-stopped`, with a stage that follows a script, and with `auto`."""

import json
import signal
from dataclasses import dataclass

import pytest

from etp_exp import Timetable, check, read, read_timetable, write_timetable
from etp_exp.cli import main, watching
from etp_exp.cli import solve as command
from etp_exp.datasets.generators import generate
from etp_exp.solver import rounds
from etp_exp.solver.choosing import from_stages
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage


@pytest.fixture
def problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return read(generate("tim", tmp_path / "term.tim", events=200, students=150)[0])


def lacking(problem, events):
    """The planted timetable without its first events."""
    timetable = read_timetable(problem, "term.sln")
    timetable.period[:events] = timetable.room[:events] = -1
    return Timetable(timetable.period, timetable.room)


def on_disk(problem):
    return check(problem, read_timetable(problem, "out.sln"))


def solve(*words):
    return main(["solve", "term.tim", "--until-stopped", "--out", "out.sln", *words])


def interrupt():
    signal.getsignal(signal.SIGINT)(signal.SIGINT, None)


@pytest.fixture
def scripted(monkeypatch):
    """Each round takes its whole budget, and leaves out the next number of events."""
    script, seen, clock = [], [], [0.0]

    @dataclass(frozen=True)
    class Scripted(Stage):
        def __call__(self, problem, timetable, run):
            unplaced = len(problem.events) - int(timetable.placed.sum())
            seen.append((run.budget.seconds, unplaced, on_disk(problem).unplaced, run.seed))
            clock[0] += run.budget.seconds
            if len(script) == 1:
                interrupt()
            return lacking(problem, script.pop(0))

    monkeypatch.setattr(command, "_algorithm", lambda _: from_stages(Scripted()))
    monkeypatch.setattr("etp_exp.compiled.compile_time._compiling.now", lambda: (clock[0], 0.0))
    return script, seen


def test_rounds_double_and_no_timetable_replaces_a_better(problem, scripted, capsys):
    script, seen = scripted
    script += [12, 5, 9, 7]
    write_timetable(problem, lacking(problem, 10), "out.sln")
    write_timetable(problem, lacking(problem, 20), "start.sln")
    assert solve("--start", "start.sln", "--json") == 1
    assert [each[:3] for each in seen] == [(2, 10, 10), (4, 10, 10), (8, 5, 5), (16, 5, 5)]
    assert len({each[3] for each in seen}) == 4
    solved = json.loads(capsys.readouterr().out)
    assert solved["unplaced"] == on_disk(problem).unplaced == 5
    assert (solved["seconds"], solved["seconds_to_best"], solved["notes"]["rounds"]) == (30, 6, 4)


def test_an_optimum_ends_it(problem, scripted):
    script, seen = scripted
    script += [0, 1, 1]
    write_timetable(problem, lacking(problem, 10), "out.sln")
    assert (solve(), len(seen), on_disk(problem).cost) == (0, 1, 0)


def test_the_best_is_on_disk_while_a_round_goes_on(problem, monkeypatch):
    report, costs = Run.report, []

    def report_and_look(run, *scores):
        report(run, *scores)
        if run.trace.best.cost is not None and not run.trace.hurry:
            costs.append((run.trace.best.cost, on_disk(problem).cost))
            if len(set(costs)) == 3:
                interrupt()

    monkeypatch.setattr(Run, "report", report_and_look)
    monkeypatch.setattr(rounds, "_FIRST_SECONDS", 60)
    monkeypatch.setattr(rounds, "_SAVING_SECONDS", 0)
    monkeypatch.setattr(rounds, "_SAVING_SHARE", float("inf"))
    monkeypatch.setattr(watching, "COOLING_SECONDS", 0.01)
    assert solve() == 0
    assert all(best == saved for best, saved in costs)
    assert on_disk(problem).cost <= costs[-1][0] < costs[0][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--fewest-rooms"], "does not go with --fewest-rooms"),
        (["--move-weight", "1", "--start", "term.sln"], "does not go with --move-weight"),
        (["--algorithm", "fewest_rooms"], "whose goal is not the cost"),
        (["--out", "/dev/null"], "which is not a file"),
        ([], "so name another file"),
    ],
)
def test_what_contradicts_it_is_refused(problem, tmp_path, capsys, words, message):
    (tmp_path / "out.sln").write_text("my notes")
    assert solve(*words) == 2
    assert message in capsys.readouterr().err
    assert (tmp_path / "out.sln").read_text() == "my notes"


@pytest.mark.parametrize("budget", ["--seconds", "--iterations"])
def test_a_budget_contradicts_it(problem, capsys, budget):
    with pytest.raises(SystemExit, match="2"):
        solve(budget, "5")
    assert "not allowed with argument --until-stopped" in capsys.readouterr().err
