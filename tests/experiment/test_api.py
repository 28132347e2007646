"""`etp_exp.run`, with workers on threads. The notebook's test has Ray and MLflow."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import etp_exp
from etp_exp.algorithms import Construct
from etp_exp.cli import main
from etp_exp.kit import Stage, Timetable

pytestmark = pytest.mark.usefixtures("without_ray")


def run(**arguments):
    return etp_exp.run("trial", **{"mlflow": False, **arguments})


def placing(first):
    """A class that no other process can import, and whose code holds a value from outside."""

    @dataclass(frozen=True)
    class Place(Stage):
        more: int = 0

        def __call__(self, problem, timetable, run):
            events = np.arange(len(problem.events))
            placed = events < first + self.more
            return Timetable(np.where(placed, events, -1), np.where(placed, 0, -1))

    return Place


def test_it_makes_the_runs_that_the_command_then_finds_done(lab):
    runs = run(seeds=range(2, 4), instances=np.array(["two"]), output=Path("out"), iterations=7)
    assert runs.equals(etp_exp.load_runs("out"))
    assert runs[["seed", "budget_iterations"]].values.tolist() == [[2, 7], [3, 7]]
    words = ["seed=2,3", "instance=two", "output=out", "budget.iterations=7", "mlflow=false"]
    assert lab.run(*words) == 0
    assert len(lab.visits()) == 2


def test_stages_that_exist_only_here_run_and_are_redone_when_their_code_changes(lab, capsys):
    def unplaced(stage, **arguments):
        runs = run(algorithms={"base": "toy", "mine": stage}, seeds=1, **arguments)
        return runs.set_index("algorithm")["unplaced"]["mine"]

    assert unplaced(placing(10)(more=1)) == 30
    assert unplaced(placing(10)(more=1)) == 30
    assert "2 done before, 0 to run" in capsys.readouterr().out
    assert unplaced(placing(20)(more=1), rerun="none") == 30
    assert unplaced(placing(20)(more=1)) == 20
    assert len(lab.visits()) == 1
    assert main(["repeat", "--trust", f"{lab.output}/runs/{lab.records()[1].id}.json"]) == 2
    assert "defined in a notebook or a script" in capsys.readouterr().err


def test_objects_can_be_set_and_swept(lab):
    runs = run(algorithms=[placing(1)()], seeds=1, sweep={"place.place.more": np.arange(2)})
    assert runs[["label", "unplaced"]].values.tolist() == [
        ["place (place.more=0)", 40],
        ["place (place.more=1)", 39],
    ]


def test_a_failed_run_is_a_row_and_a_dry_run_has_none(lab):
    assert run(dry_run=True).empty and not lab.output.exists()
    assert run(algorithms="bad", seeds=1)["status"].tolist() == ["failed"]


@dataclass(frozen=True)
class Holds(Stage):
    what: object = None

    def __call__(self, problem, timetable, run):
        return timetable


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"secnods": 1}, "did you mean 'seconds'"),
        ({"seconds": "1"}, "budget.seconds must be a number"),
        ({"seconds": 1, "iterations": 1}, "only one of"),
        ({"seeds": 0}, "seeds must be"),
        ({"algorithms": ["tooy"]}, "did you mean 'toy'"),
        ({"algorithms": []}, "must not be empty"),
        ({"algorithms": [Construct]}, r"as in Construct\(\)"),
        ({"algorithms": [3]}, "3 is not a stage"),
        ({"algorithms": [Holds(1), Holds(2)]}, "holds twice; give a dict"),
        ({"algorithms": [Holds(len)]}, "only plain parameters"),
        ({"algorithms": {"a": placing(1)(), "b": placing(2)()}}, "a and b differ in code"),
        ({"algorithms": [placing(x for x in ())()]}, "cannot send its stages to a worker"),
        ({"set": {"toy.scatter.trys": 1}}, "did you mean 'tries'"),
        ({"set": 3}, "must hold keys"),
        ({"sweep": {"toy": {"scatter.tries": 3}}}, "must be a list"),
        ({"limits": 3}, "limits must hold keys"),
        ({"config_dirs": ["nowhere"]}, "no such folder"),
    ],
)
def test_bad_input_is_one_line_and_starts_nothing(lab, without_ray, arguments, message):
    with pytest.raises(etp_exp.InputError, match=message) as caught:
        run(**arguments)
    assert "\n" not in str(caught.value) and not without_ray
