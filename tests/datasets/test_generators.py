from dataclasses import replace

import pytest

from etp_exp import InputError, check, read, read_timetable
from etp_exp.cli import main
from etp_exp.datasets.generators import destinations, generate
from etp_exp.formats import content_hash
from etp_exp.problem import Relation
from etp_exp.problem.diagnosis import impossibilities
from etp_exp.problem.placement import Placement
from etp_exp.problem.statistics import rules


def planted(folder, format, name="a", **arguments):
    path, solution = generate(format, folder / name, **arguments)
    problem = read(path)
    return problem, check(problem, read_timetable(problem, solution))


@pytest.mark.parametrize(
    ("format", "sizes"),
    [
        ("tim", {}),
        ("tim", {"events": 1, "students": 0, "features": 0}),
        ("tim", {"events": 9, "students": 30, "rooms": 7}),
        ("tim", {"events": 120, "rooms": 3, "availability": True, "precedence": True}),
        ("carter", {}),
        ("carter", {"events": 1, "students": 0, "periods": 1}),
        ("carter", {"events": 3, "periods": 40}),
        ("exam", {}),
        ("exam", {"events": 1, "students": 0, "periods": 1, "rooms": 1}),
        ("exam", {"events": 50, "periods": 2, "rooms": 1}),
        ("college", {}),
        ("college", {"events": 1, "students": 0, "periods": 1, "days": 1, "features": 0}),
        ("college", {"events": 30, "rooms": 0, "periods": 17, "days": 3}),
        ("college", {"events": 50, "rooms": 2, "lecturers": 0, "periods": 25, "days": 9}),
        ("school", {"classes": 1}),
    ],
    ids=str,
)
def test_the_planted_timetable_is_feasible_at_the_sizes_asked_for(tmp_path, format, sizes):
    for seed in range(3):
        problem, verdict = planted(tmp_path, format, seed=seed, **sizes)
        assert verdict.feasible and not impossibilities(problem)
        assert verdict.cost == 0 or format not in ("tim", "school")
        for kind in sizes.keys() & {"events", "rooms", "periods"}:
            assert len(getattr(problem, kind)) == sizes[kind]


@pytest.mark.parametrize("format", ["tim", "carter", "exam", "college"])
def test_the_seed_decides_the_instance(tmp_path, format):
    paths = [generate(format, tmp_path / f"a{i}", seed)[0] for i, seed in enumerate((1, 1, 2))]
    first, again, other = map(content_hash, paths)
    assert first == again != other


def test_a_tim_instance_may_have_availability_and_precedence(tmp_path):
    problem, _ = planted(tmp_path, "tim", availability=True, precedence=True)
    assert not problem.domains.periods.all() and len(problem.graph.relations[Relation.BEFORE])


def test_an_exam_instance_has_every_constraint_and_every_cost(tmp_path):
    problem, verdict = planted(tmp_path, "exam")
    assert {"different_period", "same_period", "ordering"} <= set(verdict.hard)
    assert problem.events.exclusive.any() and not problem.domains.periods.all()
    assert len(verdict.soft) == 7 and all(verdict.soft.values())


@pytest.mark.parametrize("name", ["a", "a.xlsx"])
def test_a_college_has_every_constraint_and_says_that_it_is_synthetic(tmp_path, name):
    problem, verdict = planted(tmp_path, "college", name)
    assert verdict.feasible and problem.synthetic
    assert sum(len(pairs) > 0 for pairs in problem.graph.relations.values()) == 6
    assert problem.events.length.max() > 1 and not problem.rooms.open.all()
    people = problem.participants
    for role in ("lecturer", "class", "student"):
        assert not people.available[people.of_role(role)].all()


def test_a_school_is_full_uses_every_rule_and_has_a_timetable_of_cost_0(tmp_path):
    path, solution = generate("school", tmp_path / "a")
    problem = read(path)
    timetable, people = read_timetable(problem, solution), problem.participants
    verdict = check(problem, timetable)
    assert verdict.feasible and verdict.cost == 0 and not impossibilities(problem)
    classes = people.of_role("class")
    assert (people.part_of[classes] < 0).sum() == 30 and len(people.of_role("lecturer")) == 60
    busy = people.attendance[classes[people.students[classes] > 0]] @ problem.events.length
    assert len(problem.periods) == 35 and busy.min() >= 0.95 * 35
    assert problem.events.length.max() == 2 and not problem.domains.periods.any(axis=0).all()
    assert set(rules(problem)) >= {
        *("events_with_meetings", "events_with_named_rooms", "events_with_no_room", "subgroups"),
        *("same_day", "straight_after", "preferences", "soft_gaps_per_day", "hard_days_per_week"),
        *("hard_periods_per_day", "hard_periods_in_a_row", "hard_free_periods"),
    }
    for term in problem.objective:  # no limit could be tighter
        if hasattr(term, "value") and term.value:
            tighter = replace(term, value=term.value + (1 if term.name == "free_periods" else -1))
            assert tighter.charges(Placement(problem, timetable)).total > 0, term.rule


@pytest.mark.parametrize("words", [["school"], ["a.xlsx", "--format", "school"]])
def test_the_command_makes_a_school_by_its_name_or_its_format(tmp_path, words):
    assert main(["generate", str(tmp_path / words[0]), *words[1:], "--classes", "1"]) == 0
    assert len(read(tmp_path / words[0]).events) == 30


def test_a_school_as_a_workbook_is_the_same_school(tmp_path):
    generate("college", tmp_path / "a", events=10, students=5)  # to be replaced
    folder, book = (generate("school", tmp_path / name, classes=3)[0] for name in ("a", "b.xlsx"))
    assert content_hash(folder) == content_hash(book) and rules(read(book)) == rules(read(folder))
    assert content_hash(folder) != content_hash(generate("school", tmp_path / "c", 2, classes=3)[0])


@pytest.mark.parametrize(
    ("format", "arguments", "message"),
    [
        ("tin", {}, "did you mean 'tim'"),
        ("tim", {"event": 5}, "did you mean 'events'"),
        ("tim", {"events": 100, "rooms": 2}, "100 events need 3 rooms or more"),
        ("tim", {"events": 10**9}, "beyond the limit"),
        ("tim", {"events": 20_000, "students": 400_000}, "bytes is beyond the limit"),
        ("tim", {"seed": -1}, "seed must be a whole number"),
        ("exam", {"rooms": 0}, "rooms is 0"),
        ("college", {"events": 100, "rooms": 3}, "need more rooms"),
        ("school", {"classes": 0}, "1 to 600 classes"),
    ],
)
def test_impossible_requests_are_refused_and_write_nothing(tmp_path, format, arguments, message):
    with pytest.raises(InputError, match=message):
        generate(format, tmp_path / "a", **arguments)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a", "a.xlsx", "a.XLSX"])
def test_a_colleges_planted_timetable_is_named_after_its_stem(name):
    assert destinations("college", name)[1].name == "a-planted.csv"
