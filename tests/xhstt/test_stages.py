"""`auto`, the baseline and the example on made-up schools."""

import ast
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest

import etp_exp
from etp_exp.xhstt import GuidedAnnealing, HighSchool, SchoolTimetable
from tests.release.stamp import declared
from tests.xhstt import made_up
from tests.xhstt.made_up import archive, bounds, constraint, event, instance, references, tag

EXAMPLES = Path(__file__).parents[2] / "examples"
ALL = references("EventGroup", "all")
EVERYONE = references("ResourceGroup", "Teachers", "Classes", "Rooms")
TEACHERS = references("ResourceGroup", "Teachers")


def pair(result):
    return result.verdict.infeasibility, result.verdict.objective


def full_week(folder):
    """Three classes and rooms are never free. Each teacher can do with two of the three days."""
    days = references("TimeGroup", "d0", "d1", "d2")
    events = [
        event(f"c{c}t{t}", 2, [f"Class{c}", f"Teacher{t}"], made_up.open_slot("room", "Room"))
        for c in range(3)
        for t in range(6)
    ]
    three_rooms = references("Resource", "Room0", "Room1", "Room2")
    rules = [
        constraint("AssignTime", ALL, required=True),
        constraint("AssignResource", ALL, tag("Role", "room"), required=True),
        constraint("PreferResources", ALL, three_rooms, tag("Role", "room"), required=True),
        constraint("AvoidClashes", EVERYONE, required=True),
        constraint("DistributeSplitEvents", ALL, tag("Duration", 2), bounds(1, 1)),
        constraint("LimitIdleTimes", TEACHERS, days, bounds(0, 0), weight=3),
        constraint("ClusterBusyTimes", TEACHERS, days, bounds(0, 2), weight=9),
    ]
    return made_up.read(folder, archive(instance(events, rules, days=3, periods=4, each=6)))


@pytest.mark.parametrize("algorithm", ["auto", "school_sa"])
def test_it_finds_the_timetable_of_cost_0_and_stops(tmp_path, algorithm):
    result = etp_exp.solve(full_week(tmp_path), algorithm, iterations=3_000_000)
    assert pair(result) == (0, 0) and result.iterations < 3_000_000


@pytest.mark.parametrize("seed", range(8))
def test_the_checker_confirms_auto_under_every_kind_of_constraint(tmp_path, seed):
    """`solve` fails if the score that a stage has added up over its moves is not the checker's."""
    problem = made_up.read(tmp_path, made_up.random_school(seed, each=24 if seed > 5 else 4))
    start = made_up.random_timetable(problem, np.random.default_rng(seed)) if seed % 2 else None
    result = etp_exp.solve(problem, "auto", iterations=40_000, seed=seed, start=start)
    assert result.verdict.infeasibility < problem.check(start or problem.empty()).infeasibility


@pytest.mark.parametrize(
    ("algorithm", "revision", "cost"),
    [
        ("auto", "xhstt.GuidedAnnealing:1", (738, 988)),
        ("school_sa", "xhstt.SchoolAnnealing:1", (735, 694)),
    ],
)
def test_a_search_changes_only_with_its_revision(tmp_path, algorithm, revision, cost):
    """If the cost has changed, raise the method's revision: stored runs are of the old search."""
    problem = made_up.read(tmp_path, made_up.random_school(0))
    result = etp_exp.solve(problem, algorithm, iterations=5_000, seed=3)
    assert (declared(algorithm, HighSchool), pair(result)) == (revision, cost)
    assert result.iterations == 5_000


def test_auto_xhstt_is_auto_and_each_of_its_parameters_changes_the_search(tmp_path):
    problem = made_up.read(tmp_path, made_up.random_school(0))

    def search(algorithm, **settings):
        changed = {f"search.{name}": value for name, value in settings.items()}
        result = etp_exp.solve(problem, algorithm, iterations=40_000, set=changed)
        return result.evaluations, result.timetable

    usual = search("auto")
    assert search("auto_xhstt") == usual
    changes = {field.name: field.default / 2 for field in fields(GuidedAnnealing)}
    changes |= {"longest_chain": 2, "tolerance": 1000, "tolls": 50}
    idle = [name for name in changes if search("auto_xhstt", **{name: changes[name]}) == usual]
    assert idle == []


@pytest.mark.parametrize("algorithm", ["auto", "school_sa"])
@pytest.mark.parametrize(
    ("events", "days", "cost"),
    [
        ([], 2, (0, 0)),
        ([event("a", 1, ["Class0"])], 0, (1, 0)),
        (
            [event(name, 1, ["Class0"], more=tag("Time", Reference="t0")) for name in "ab"],
            2,
            (1, 0),
        ),
        ([event("a", 8, ["Class0"])], 2, (2, 0)),
    ],
    ids=["no events", "no times", "nothing to choose", "longer than the week"],
)
def test_a_degenerate_school_gets_its_best_timetable(tmp_path, algorithm, events, days, cost):
    rules = [
        constraint("AssignTime", ALL, required=True),
        constraint("AvoidClashes", EVERYONE, required=True),
    ]
    problem = made_up.read(tmp_path, archive(instance(events, rules, days=days)))
    assert pair(etp_exp.solve(problem, algorithm, iterations=5_000)) == cost


def test_a_lesson_is_left_out_if_that_is_allowed_and_cheaper(tmp_path):
    rules = [
        constraint("AssignTime", ALL),
        constraint("AvoidUnavailableTimes", EVERYONE, references("TimeGroup", "week"), weight=5),
    ]
    problem = made_up.read(tmp_path, archive(instance([event("a", 1, ["Class0"])], rules)))
    start = SchoolTimetable.of([made_up.Piece(0, 1, 0)])
    assert pair(etp_exp.solve(problem, "auto", iterations=5_000, start=start)) == (0, 1)


def test_a_school_that_is_too_large_for_the_tables_is_refused(tmp_path):
    events = [event(f"e{number}", 2000) for number in range(3)]
    problem = made_up.read(tmp_path, archive(instance(events, [], days=1, periods=2000)))
    with pytest.raises(etp_exp.InputError, match="total duration is 12,000,000"):
        etp_exp.solve(problem, "auto", iterations=1)


def test_the_tutorials_kernel_carries_over_unchanged(tmp_path, monkeypatch):
    def kernel_of(file):
        tree = ast.parse((EXAMPLES / file).read_text())
        return [ast.dump(node) for node in tree.body if isinstance(node, ast.FunctionDef)]

    assert kernel_of("high_school/school_lahc.py") == kernel_of("own_algorithm/lahc.py") != []
    monkeypatch.syspath_prepend(EXAMPLES / "high_school")
    config = str(EXAMPLES / "high_school/conf/algorithm/school_lahc.yaml")
    assert etp_exp.solve(full_week(tmp_path), config, iterations=300_000).feasible
