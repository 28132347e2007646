import json
import shutil
import sys
from dataclasses import dataclass, replace

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check, read, read_timetable, solve
from etp_exp.algorithms import Executable
from etp_exp.cli import main
from etp_exp.kit import Stage
from etp_exp.paths import EXAMPLE_SCHOOL
from etp_exp.solver.mending.moves import Place, move_terms, moved_events
from tests.problems import KINDS, random_curricula, random_problem


@dataclass(frozen=True)
class Nothing(Stage):
    def __call__(self, problem, timetable, run):
        return timetable


def paid(problem, before, after):
    soft = check(problem.with_terms(*move_terms(problem, before, 10)), after).soft
    return soft["moved_periods"] + soft.get("moved_rooms", 0)


def with_places(timetable, places):
    period, room = timetable.period.copy(), timetable.room.copy()
    for event, place in places.items():
        period[event], room[event] = place
    return Timetable(period, room)


@pytest.mark.parametrize("kind", [*KINDS, "curricula"])
def test_another_period_costs_the_weight_and_another_room_half(kind):
    problem = random_curricula() if kind == "curricula" else random_problem(kind)
    events, room = len(problem.events), 0 if len(problem.rooms) else -1
    before = with_places(Timetable(np.arange(events) % 9, [room] * events), {2: (-1, -1)})
    after = with_places(before, {0: (10, room), 1: (1, room + (room == 0)), 2: (11, room)})
    assert paid(problem, before, before) == 0
    assert paid(problem, before, after) == (15 if len(problem.rooms) else 10)
    moved = (Place(0, 0, room), Place(1, 1, room))
    assert moved_events(problem, before, after) == moved[: 1 + (room == 0)]


def test_meetings_are_interchangeable():
    school = read(EXAMPLE_SCHOOL)  # its first four events are the meetings of Maths 7A
    empty = Timetable.empty(len(school.events))
    before = with_places(empty, {0: (0, 0), 1: (6, 0), 2: (12, 1)})
    traded = with_places(before, {0: (6, 0), 1: (0, 0), 3: (18, 0)})
    assert paid(school, before, traded) == 0 and not moved_events(school, before, traded)
    shifted = with_places(before, {0: (6, 0), 1: (24, 0)})
    assert paid(school, before, shifted) == 10
    assert moved_events(school, before, shifted) == (Place(1, 0, 0),)
    other_rooms = with_places(before, {0: (12, 0), 2: (0, 1)})
    assert paid(school, before, other_rooms) >= 10
    assert moved_events(school, before, other_rooms) == (Place(0, 12, 1), Place(2, 0, 0))
    five = replace(with_places(before, {3: (18, 0)}), _surplus=((0, 24, 0),))
    four = with_places(five, {1: (24, 0)})
    assert paid(school, five, four) == 0 and not moved_events(school, five, four)


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    path = tmp_path_factory.mktemp("published") / "timetable.csv"
    assert main(["solve", str(EXAMPLE_SCHOOL), "--out", str(path), "--iterations=100000"]) == 0
    return path


@pytest.fixture
def changed(published, tmp_path):
    """The school, in which one meeting of Maths 7A has lost its period, and Choir is renamed."""
    folder = shutil.copytree(EXAMPLE_SCHOOL, tmp_path / "school")
    _, day, period, *_ = next(
        r for r in published.read_text().splitlines() if "Maths 7A" in r
    ).split(",")
    with (folder / "unavailable.csv").open("a") as file:
        file.write(f"Maths teacher,lecturer,{day},{period}\n")
    for file in folder.iterdir():
        file.write_text(file.read_text().replace("Choir", "Singing"))
    return folder, f"{day} {period}"


def test_a_small_change_moves_few_events_and_names_them(published, changed, tmp_path, capsys):
    (folder, lost), out = changed, tmp_path / "mended.xlsx"
    words = ["solve", folder, "--start", published, "--out", out, "--iterations=100000", "--json"]
    assert main(list(map(str, words))) == 2
    assert "mend it with --move-weight" in capsys.readouterr().err
    assert main([*map(str, words), "--move-weight=1000"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert 1 <= answer["moved"] == len(answer["moves"]) <= 3
    assert ("Maths 7A", lost) in [(m["event"], m["from"]["period"]) for m in answer["moves"]]
    verdict = check(problem := read(folder), read_timetable(problem, out))
    assert (answer["cost"], answer["soft"]) == (verdict.cost, verdict.soft)


@pytest.mark.parametrize("goal", ["cost", "feasibility"])
def test_the_repair_alone_makes_it_feasible_and_repeats(published, changed, goal):
    problem = read(changed[0], goal=goal)
    start = read_timetable(problem, published, outdated=True)
    first, again = (
        solve(problem, Nothing(), iterations=200_000, start=start, move_weight=1) for _ in range(2)
    )
    assert first.feasible and 1 <= len(first.moved) <= 3 and first.timetable == again.timetable
    assert first.iterations <= 120_000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": None}, "needs a timetable to start from"),
        ({"move_weight": 0}, "must be from 1 to"),
        ({"fewest_rooms": True}, "choose one"),
        ({"start": Timetable([0], [0])}, "1 periods for the 40 events"),
        ({"algorithm": Executable(command=(sys.executable,), files=())}, "moved_periods"),
        ({"problem": replace(random_problem("carter"), goal="periods")}, "the goal periods"),
    ],
)
def test_what_cannot_be_mended_is_refused(options, message):
    problem = replace(random_problem("course"), source=EXAMPLE_SCHOOL)
    usual = {"problem": problem, "start": Timetable.empty(40), "move_weight": 5}
    with pytest.raises(InputError, match=message):
        solve(**usual | options)
