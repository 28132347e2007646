"""What Mauritsius et al.'s stemmed form can say beyond the benchmarks' files."""

import numpy as np
import pytest

from etp_exp import InputError, check, read, read_timetable, solve
from etp_exp.algorithms import Executable
from etp_exp.datasets.generators import generate


def planted(format, folder, **sizes):
    instance, *_, solution = generate(format, folder / "a", events=50, students=120, **sizes)
    return (problem := read(instance)), read_timetable(problem, solution)


def scattered(problem, timetable):
    """A third of the events may take their planted place, and a random third of all others."""
    rng, shape = np.random.default_rng(1), (len(problem.rooms), len(problem.periods))
    places = []
    for event in range(0, len(problem.events), 3):
        places.append((event, timetable.room[event], timetable.period[event]))
        places += [(event, *place) for place in np.argwhere(rng.random(shape) < 1 / 3)]
    return problem.with_domains(places)


@pytest.mark.parametrize("name", ["auto", "e2sa", "tssp_sar", "megd"])
def test_a_search_keeps_to_domains_of_pairs(tmp_path, name):
    problem, timetable = planted("exam", tmp_path)
    bound = scattered(problem, timetable)
    assert solve(bound, name, iterations=50_000).feasible
    assert check(bound, solve(problem, name, iterations=5000).timetable).hard["unsuitable_pairs"]


def test_on_courses_auto_keeps_to_pairs_and_what_cannot_refuses_them(tmp_path):
    bound = scattered(*planted("college", tmp_path))
    assert solve(bound, iterations=50_000).feasible
    bound = scattered(*planted("tim", tmp_path, rooms=5, features=0))
    with pytest.raises(InputError, match=r"no domains of \(room, period\) pairs"):
        solve(bound, "cpsat", iterations=1)
    assert "seats or domains" in Executable(("true", "{instance}", "{output}")).refusal(bound)


@pytest.mark.parametrize("name", ["auto", "e2sa"])
def test_a_search_keeps_to_carters_seats(tmp_path, name):
    file = generate("carter", tmp_path / "a", events=50, students=120)[0]

    def fullest(problem):
        result = solve(problem, name, iterations=50_000)
        assert result.feasible
        return int(np.bincount(result.timetable.period, problem.events.size).max())

    seats = fullest(read(file, periods=18)) * 3 // 4
    assert fullest(read(file, periods=18, seats=seats)) <= seats


def test_proximity_is_priced_beside_the_three_terms_of_courses(tmp_path):
    problem, _ = planted("tim", tmp_path)
    spaced = problem.with_terms("proximity")
    ours, blind = (solve(each, iterations=100_000) for each in (spaced, problem))
    assert ours.verdict.soft.keys() == {"end_of_day", "three_in_row", "single", "proximity"}
    assert ours.cost < check(spaced, blind.timetable).cost
