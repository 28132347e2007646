import tracemalloc

import pytest

from etp_exp import InputError, read
from etp_exp.formats import content_hash, parse_timetable
from etp_exp.problem import Relation

# Three events, two rooms, one feature and three students, of whom the first two are alike.
BASIC = "3 2 1 3\n2\n3\n1 1 0\n1 1 0\n0 1 0\n1\n0\n0\n0\n1\n"
OPEN = ("1 " * 45 + "\n") * 3
UNORDERED = "0 0 0\n" * 3


@pytest.fixture
def tim(tmp_path):
    def write(text):
        (tmp_path / "a.tim").write_text(text)
        return tmp_path / "a.tim"

    return write


def test_stemming_gives_domains_groups_and_the_graph(tim):
    problem = read(tim(BASIC))
    assert problem.events.size.tolist() == [2, 3, 0]
    assert problem.domains.rooms.tolist() == [[True, True], [False, True], [True, False]]
    assert problem.domains.periods.shape == (3, 45) and problem.domains.periods.all()
    assert problem.groups.students.tolist() == [2, 1]
    assert problem.graph.shared.toarray().tolist() == [[0, 2, 0], [2, 0, 0], [0, 0, 0]]
    assert problem.stemming_seconds > 0


def test_numbers_too_large_for_a_byte_keep_their_values(tim):
    assert read(tim(BASIC.replace("\n2\n3\n", "\n128\n70000\n"))).rooms.capacity.tolist() == [
        128,
        70000,
    ]
    with pytest.raises(InputError, match=r"line 6: .* attendance must be from 0 to 1, not 256"):
        read(tim(BASIC.replace("0 1 0", "0 1 256")))


def test_availability_and_precedence_are_found_by_content(tim):
    problem = read(tim(BASIC + "0" + OPEN[1:] + "0 0 -1\n0 0 1\n0 -1 0\n"))
    assert (~problem.domains.periods).nonzero() == ([0], [0])
    assert problem.graph.relations[Relation.BEFORE].tolist() == [[1, 2], [2, 0]]


def test_appended_matrices_that_forbid_nothing_are_not_content(tim):
    digest = content_hash(tim(BASIC))
    assert content_hash(tim(BASIC + OPEN + UNORDERED)) == digest
    assert content_hash(tim(BASIC + "0" + OPEN[1:] + UNORDERED)) != digest


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "ends before its header"),
        (BASIC[:16], "line 4: the file ends early, after 2 of the 9 values of its attendance"),
        (BASIC + OPEN + "0 0", "after 2 of the 9 values of its precedence"),
        (BASIC + OPEN + UNORDERED + "0", "line 18: more values than the header calls for"),
        (BASIC.replace("0 1 0", "0 one 0"), "line 6: .* whole number, not 'one'"),
        (BASIC.replace("0 1 0", "0 2 0"), "line 6: .* attendance must be from 0 to 1, not 2"),
        (BASIC.replace("\n2\n", "\n-2\n"), "line 2: .* room capacities must be from 0"),
        (BASIC.replace("\n3\n", "\n2\n"), "event 1 fits no room: it has 3 students"),
        (BASIC.replace("\n1\n0\n", "\n0\n0\n"), "event 2 fits no room: .* features"),
        (BASIC + "0 " * 45 + OPEN[91:] + UNORDERED, "event 0 is available in no period"),
        (BASIC + OPEN + "1" + UNORDERED[1:], "puts event 0 before itself"),
        ("0 2 1 3", "the number of events is 0"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_files_are_refused_with_the_place_and_the_cause(tim, text, message):
    with pytest.raises(InputError, match=rf"a\.tim.*{message}"):
        read(tim(text))


def test_a_fault_deep_in_a_long_file_gets_its_true_line(tim):
    with pytest.raises(InputError, match=r"line 300003: .* not 7"):
        read(tim("1000 1 0 400\n5\n" + "0\n" * 300_000 + "7\n" + "0\n" * 99_999))


def test_an_absurd_header_is_refused_before_the_rest_is_read(tim):
    path = tim("4000000000 10 10 200\n" + "0\n" * 5_000_000)
    tracemalloc.start()
    with pytest.raises(InputError, match="line 1: 4,000,000,000 events is beyond the limit"):
        read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < path.stat().st_size


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0\n1 1\n", "has 2 lines, but a has 3 events"),
        ("0 0\n" * 4, "has 4 lines"),
        ("0 0\n45 1\n2 0\n", "line 2: the period must be from -1 to 44, not 45"),
        ("0 0\n1 2\n2 0\n", "line 2: the room must be from -1 to 1, not 2"),
        ("0 0\n1\n2 0\n", "line 2: expected a period and a room"),
    ],
)
def test_bad_solutions_are_refused(tim, text, message):
    with pytest.raises(InputError, match=message):
        parse_timetable(read(tim(BASIC)), text, "a.sln")


def test_an_event_that_lacks_a_period_or_a_room_is_unplaced(tim):
    timetable = parse_timetable(read(tim(BASIC)), "-1 1\n3 -1\n2 0\n", "a.sln")
    assert timetable.placed.tolist() == [False, False, True]


def test_only_carter_instances_take_a_number_of_periods(tim):
    with pytest.raises(InputError, match="fixes its own periods"):
        read(tim(BASIC), periods=40)
