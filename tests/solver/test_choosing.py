"""`solve` with stages as objects, and with `set`."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from etp_exp import InputError, read, solve
from etp_exp.algorithms import Construct
from etp_exp.datasets.generators import generate
from etp_exp.kit import Stage
from etp_exp.solver.algorithm import load
from etp_exp.solver.choosing import from_stages


@dataclass(frozen=True)
class TakeNote(Stage):
    k: float = 1.0

    def __call__(self, problem, timetable, run):
        run.note(**{f"note{len(run.trace.notes)}": self.k})
        return timetable


class Undecorated(TakeNote):
    more: int = 2


@pytest.fixture(scope="module")
def problem(tmp_path_factory):
    return read(generate("tim", tmp_path_factory.mktemp("t") / "t", events=10, students=5)[0])


@pytest.mark.parametrize(
    ("stages", "settings", "notes"),
    [
        (TakeNote(3), None, [3]),
        ([TakeNote(), TakeNote(2)], {"take_note_2.k": np.int64(5)}, [1, 5]),
        ({"first": TakeNote()}, {"first.k": 4}, [4]),
    ],
)
def test_stages_run_in_turn_with_their_settings(problem, stages, settings, notes):
    assert list(solve(problem, stages, set=settings).notes.values()) == notes


def test_built_in_stages_as_objects_have_the_identity_of_their_config():
    algorithm = load("e2sa")
    assert from_stages(list(algorithm.stages.values())).identity == algorithm.identity


def test_workers_get_a_stage_that_they_cannot_import(problem):
    @dataclass(frozen=True)
    class Local(Stage):
        def __call__(self, problem, timetable, run):
            run.note(seen=problem.name)
            return timetable

    assert solve(problem, Local(), workers=2).notes["seen"] == "t"


def test_a_result_prints_briefly_and_its_trajectory_makes_a_table(problem):
    result = solve(problem, TakeNote())
    assert repr(result).startswith("<Result: NOT feasible (unplaced: 10); 0 iterations in")
    assert "10 events, 45 periods on 5 days" in str(problem) and "end_of_day" in str(problem)
    assert repr(result.timetable) == "<Timetable: 0 of 10 events placed>"
    assert "event 0 is unplaced" in str(result) and len(str(result).splitlines()) < 15
    assert pd.DataFrame(result.trajectory)["unplaced"].iloc[-1] == 10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": Construct}, "is a class"),
        ({"algorithm": []}, "at least one stage"),
        ({"algorithm": [TakeNote(), "e2sa"]}, "'e2sa' is not a stage"),
        ({"algorithm": TakeNote("x")}, "k must be a number"),
        ({"algorithm": Undecorated()}, "needs the decorator"),
        ({"algorithm": "e2sa", "set": {"anneal.bta": 1}}, "did you mean 'beta'"),
        ({"algorithm": "e2sa", "set": {"beta": 1}}, "unknown stage 'beta'"),
        ({"set": "search.without=[]"}, "set must hold keys"),
        ({"seconds": "1"}, "seconds must be a number"),
        ({"problem": "t.tim"}, "etp_exp.read"),
    ],
)
def test_bad_input_is_named(problem, arguments, message):
    with pytest.raises(InputError, match=message):
        solve(**{"problem": problem, **arguments})
