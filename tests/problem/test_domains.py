import pytest

from etp_exp import InputError, Timetable, check, read
from etp_exp.problem.editing import with_rooms
from tests.problems import random_curricula, random_problem


@pytest.fixture
def problem():
    problem = random_problem("course", load=0, relations=0, events=3)
    problem.domains.periods[:] = problem.domains.rooms[:] = True
    problem.domains.rooms[0, 3] = False
    return problem


def faults(problem, room, period):
    verdict = check(problem, Timetable([period, 8, 9], [room, 0, 0]))
    return {name for name, count in verdict.hard.items() if count}


def test_an_event_may_take_its_listed_pairs_alone(problem):
    narrowed = problem.with_domains([(0, 0, 1), ("e0", "r1", "p2"), (0, 3, 2)])
    assert faults(narrowed, 0, 1) == faults(narrowed, 1, 2) == faults(problem, 0, 2) == set()
    assert faults(narrowed, 0, 2) == faults(narrowed, 1, 1) == {"unsuitable_pairs"}
    assert faults(narrowed, 0, 5) == {"unsuitable_slots"}
    assert faults(narrowed, 3, 2) == {"unsuitable_rooms"}  # listing gave it no new room
    assert faults(with_rooms(narrowed, [1, 0]), 0, 1) == {"unsuitable_pairs"}
    assert faults(narrowed.with_domains([(0, 0, 1), (0, 0, 2)]), 0, 2) == {"unsuitable_slots"}


def test_all_of_some_rooms_at_some_periods_need_no_pairs(problem):
    assert not problem.with_domains([(1, r, p) for r in (0, 2) for p in (3, 4)]).domains.pairs


@pytest.mark.parametrize(
    ("places", "message"),
    [
        ([(0, 3, 0)], "event e0 can take none"),
        ([(0, "r9", 0)], "room .*r9"),
        ([(0, 0, -1)], "period -1 is no name, and no number from 0 to 17"),
        ([(0, 0.0, 1)], "room 0.0 is no name"),
        ((0, 0, 1), r"expected \(event, room, period\), not 0"),
        ({0: [(0, 1)]}, "expected"),
    ],
)
def test_bad_places_are_refused(problem, places, message):
    with pytest.raises(InputError, match=f"the domains of course: .*{message}"):
        problem.with_domains(places)


def test_pairs_need_rooms_and_events_that_can_be_told_apart():
    for problem in (random_problem("carter"), random_curricula()):
        with pytest.raises(InputError, match="with rooms and without curricula"):
            problem.with_domains([(0, 0, 0)])


def test_a_dataset_gives_domains_and_seats(tmp_path, monkeypatch):
    (folder := tmp_path / "conf/dataset").mkdir(parents=True)
    made = "generate: {a: {format: %s, events: 30, students: 40}}\n"
    (folder / "seated.yaml").write_text(made % "carter" + "seats: 39")
    (folder / "bound.yaml").write_text(made % "exam" + "domains: [[0, 0, 1], ['0', 1, 2]]")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert read("seated/a").rooms.capacity.tolist() == [39]
    assert read("bound/a").domains.periods[0].nonzero()[0].max() <= 2
