"""A problem type of the user's, through the commands that need no grid."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest

import etp_exp
from etp_exp.cli import main
from etp_exp.datasets import load_dataset
from etp_exp.kit import conform

MODULE = '''
from dataclasses import dataclass
import numpy as np
from etp_exp.kit import BaseProblem, Score, Stage, Verdict, Violation

@dataclass(frozen=True)
class Targets(BaseProblem):
    """Guess the numbers. Its fields have names that the harness has its own use for."""
    name: str
    source: tuple
    goal: str

    @classmethod
    def read(cls, path, fault="", instance=None):
        if fault == "read":
            raise KeyError("lost")
        text = dict(line.split(":") for line in path.read_text().splitlines())
        return cls("mine", tuple(map(int, text[instance or next(iter(text))].split())), fault)

    @classmethod
    def instances_in(cls, path):
        return [line.split(":")[0] for line in path.read_text().splitlines()]

    def empty(self):
        return np.full(len(self.source), -1)

    def check(self, solution):
        off = np.abs(solution - self.source).sum()
        cost = {"negative": -3, "fraction": 0.5}.get(self.goal, off)
        if self.goal == "check":
            1 / 0
        missed = np.flatnonzero(solution < 0)
        named = tuple(Violation("missed", (n,), f"{n} is missed") for n in missed)
        return Verdict(hard={"missed": len(missed)}, soft={"off": cost}, violations=named)

    def format_solution(self, solution):
        return " ".join(map(str, solution + (self.goal == "format")))

    def parse_solution(self, text):
        return np.array(text.split(), int)

@dataclass(frozen=True)
class Guess(Stage):
    """It changes what it is given, and reports scores of infeasible solutions on the way."""
    solves = Targets
    boast: int = 0

    def __call__(self, problem, solution, run):
        while not run.done:
            at = run.rng.integers(len(solution))
            solution[at] = problem.source[at] + 1
            verdict = problem.check(solution)
            run.count(1)
            run.report(Score(verdict.infeasibility, verdict.cost - self.boast))
        return solution

class Half(BaseProblem):
    def empty(self): ...
'''
TYPE = "--type targets.Targets"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    for name, text in {
        "targets.py": MODULE,
        "conf/algorithm/guess.yaml": "stages: {guess: {_target_: targets.Guess}}",
        "conf/dataset/mine.yaml": "type: targets.Targets\nfolder: ../../data",
        "data/one.txt": "a: 3 4 5",
        "data/many.xml": "b: 1\nc: 1 2",
        "data/.hidden": "",
    }.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)

    def command(line):
        status, printed = main(line.split()), capsys.readouterr()
        return status, printed.err if status == 2 else printed.out

    yield command
    sys.modules.pop("targets", None)


def solve(run, more=""):
    return run(f"solve data/one.txt {TYPE} --algorithm guess --iterations 50 --out a.sln {more}")


def test_a_solution_that_is_an_array_is_solved_written_checked_and_gone_on_from(run):
    assert solve(run)[0] == 0
    assert Path("a.sln").read_text() == "4 5 6"
    verdict = json.loads(run(f"check data/one.txt a.sln {TYPE} --json")[1])
    assert (verdict["instance"], verdict["objective"], verdict["infeasibility"]) == ("one", 3, 0)
    assert solve(run, "--start a.sln --workers 2")[0] == 0


def test_check_names_the_first_violations_and_gives_the_cost_of_an_infeasible_solution(run):
    Path("data/long.txt").write_text("a:" + " 0" * 25)
    Path("a.sln").write_text("-1 " * 25)
    status, out = run(f"check data/long.txt a.sln {TYPE}")
    assert status == 1 and out.count("is missed") == 20 and "Add --all" in out
    verdict = json.loads(run(f"check data/long.txt a.sln {TYPE} --json --all")[1])
    assert (verdict["infeasibility"], verdict["objective"], len(verdict["violations"])) == (25,) * 3


def test_a_dataset_has_each_visible_file_and_each_instance_of_an_archive(run):
    instances = load_dataset("mine", [Path("conf")]).instances()
    assert {each.name: each.options.get("options") for each in instances} == {
        "b": {"instance": "b"},
        "c": {"instance": "c"},
        "one": None,
    }
    assert etp_exp.read("mine/c").source == (1, 2)
    assert run("describe mine/c mine/one")[1].split() == ["instance", "c", "one"]


def test_python_takes_the_class_itself(run):
    import targets

    problem = etp_exp.read("data/one.txt", type=targets.Targets)
    result = etp_exp.solve(problem, targets.Guess(), iterations=50)
    assert result.trajectory[0].unplaced == 3 and result.trajectory[-1].best_cost == 3
    etp_exp.write_timetable(problem, result.timetable, "a.sln")
    assert np.array_equal(etp_exp.read_timetable(problem, "a.sln"), result.timetable)
    assert etp_exp.check(problem, result.timetable).cost == result.objective == 3
    with pytest.raises(RuntimeError, match="the checker finds"):
        etp_exp.solve(problem, targets.Guess(boast=1), iterations=50)
    with pytest.raises(etp_exp.InputError, match="must not be negative"):
        etp_exp.solve(problem, targets.Guess(boast=99), iterations=50)


def test_conform_tries_a_stage_on_the_users_type(run):
    assert conform("guess", ["data/one.txt"], type="targets.Targets", seconds=0.05) == []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--option fault=read", "Targets.read raised KeyError: 'lost' (targets.py, line"),
        ("--option fault=check", "Targets.check raised ZeroDivisionError"),
        ("--option fault=negative", "Targets.check gave -3 for the soft term 'off', which is neg"),
        ("--option fault=fraction", "Targets.check gave 0.5 for the soft term 'off', which is not"),
        ("--option fault=format", "survive Targets.format_solution and Targets.parse_solution"),
        ("--type targets.Half", "Half lacks these methods: check, format_solution"),
        ("--type targets.Guess", "not a subclass of etp_exp.kit.BaseProblem"),
        ("--type targets.Target", "did you mean 'Targets'"),
        ("--algorithm e2sa", "e2sa cannot serve the type Targets"),
        ("--algorithm auto", "auto cannot serve the type Targets"),
        ("--fewest-rooms", "--fewest-rooms does not apply to the type Targets"),
        ("--move-weight 3", "--move-weight does not apply to the type Targets"),
        ("--seats 3", "seats does not apply to the type Targets"),
    ],
)
def test_a_fault_gets_an_error_that_names_the_type(run, words, cause):
    status, error = solve(run, words)
    assert status == 2 and cause in error
    assert not Path("a.sln").exists()


@pytest.mark.parametrize("key", ["terms: [windows]", "weights: {off: 2}", "domains: [[0, 0, 0]]"])
def test_a_dataset_refuses_by_name_what_only_a_problem_has(run, key):
    Path("conf/dataset/mine.yaml").write_text(f"type: targets.Targets\nfolder: ../../data\n{key}")
    with pytest.raises(etp_exp.InputError, match=f"{key.split(':')[0]} does not apply to the type"):
        load_dataset("mine", [Path("conf")])


def test_the_users_stage_refuses_a_problem(run):
    run("generate a.tim --events 10")
    assert "its stage guess (Guess) solves Targets" in run("solve a.tim --algorithm guess")[1]
