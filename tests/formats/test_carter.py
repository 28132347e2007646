import pytest

from etp_exp import InputError, Timetable, check, read
from etp_exp.formats import content_hash, parse_timetable


@pytest.fixture
def stu(tmp_path):
    (tmp_path / "a.crs").write_text("0001 2\n0002 2\n0003 1\n0004 0\n")
    (tmp_path / "a.stu").write_text("0001 0002 0003\n\n0002 0001\n")
    return tmp_path / "a.stu"


def test_proximity_halves_with_each_period_of_distance(stu):
    problem = read(stu, periods=9)
    timetable = parse_timetable(problem, "3 6\n0001 0\n2 1\n4 0\n", "a.sln")
    assert check(problem, timetable).soft == {"proximity": 2 * 16 + 1 + 0}
    assert len(problem.rooms) == 0 and (timetable.room == -1).all()


def test_with_seats_the_exams_of_a_period_share_one_room(stu):
    (stu.with_suffix(".crs")).write_text("1 2\n2 1\n3 1\n")
    stu.write_text("1\n1\n2\n3\n")
    problem = read(stu, periods=2, seats=3)
    fitting, crowded = (parse_timetable(problem, f"1 0\n2 0\n3 {last}\n") for last in (1, 0))
    assert check(problem, fitting).feasible
    assert check(problem, crowded).hard["overfull_rooms"] == 1
    assert check(read(stu, periods=2), Timetable(crowded.period, [-1] * 3)).feasible


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seats": 1}, "exam 0001 has 2 students, and there is only room for 1"),
        ({"seats": 2.5}, "whole number"),
        ({"seats": 9, "goal": "periods"}, "without a limit on seats"),
    ],
)
def test_seats_that_cannot_apply_are_refused(stu, options, message):
    with pytest.raises(InputError, match=message):
        read(stu, periods=3, **options)


def test_either_file_names_the_instance(stu, essence):
    assert essence(read(stu, periods=3)) == essence(read(stu.with_suffix(".crs"), periods=3))
    assert content_hash(stu) == content_hash(stu.with_suffix(".crs"))


def test_the_periods_come_from_the_option_then_a_file_then_the_name(stu):
    with pytest.raises(InputError, match="give --periods N"):
        read(stu)
    stu.with_suffix(".crs").rename(stu.with_name("hec-s-92.crs"))
    stu = stu.rename(stu.with_name("hec-s-92.stu"))
    assert len(read(stu).periods) == 18
    digest = content_hash(stu)
    stu.with_suffix(".periods").write_text("7\n")
    assert len(read(stu).periods) == 7 and content_hash(stu) != digest
    assert len(read(stu, periods=4).periods) == 4


def test_the_goal_of_fewest_periods_counts_those_in_use(stu):
    problem = read(stu, goal="periods")
    assert len(problem.periods) == 3 and not problem.objective
    timetable = parse_timetable(problem, "1 0\n2 2\n3 -1\n4 2\n", "a.sln")
    assert check(problem, timetable).soft == {"periods": 2}


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        (".stu", "0002 0001", "0002 0009", r"a\.stu, line 3: unknown exam 9"),
        (".stu", "0003", "three", r"a\.stu, line 1: unknown exam three"),
        (
            ".stu",
            "\n0002 0001",
            "",
            r"a\.crs, line 1: exam 0001 has an enrolment of 2, but .* cut short",
        ),
        (".crs", "0004", "0001", r"a\.crs, line 4: exam 0001 is on line 1 already"),
        (".crs", "0004 0", "0004", r"a\.crs, line 4: expected an exam and its enrolment"),
    ],
)
def test_bad_files_are_refused_with_the_line_and_the_cause(stu, edit, suffix, old, new, message):
    edit(stu.with_suffix(suffix), old, new)
    with pytest.raises(InputError, match=message):
        read(stu, periods=3)


@pytest.mark.parametrize(("given", "gone"), [(".stu", ".crs"), (".crs", ".stu")])
def test_a_missing_partner_is_named(stu, given, gone):
    stu.with_suffix(gone).unlink()
    with pytest.raises(InputError, match=f"its partner a{gone} is missing"):
        read(stu.with_suffix(given), periods=3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0\n2 1\n", "has no line for exams 0003 and 0004"),
        ("1 0\n1 1\n", "line 2: exam 1 is listed twice"),
        ("0 0\n", "line 1: exam 0 is not in a"),
        ("1 3\n", "line 1: the period must be from -1 to 2"),
    ],
)
def test_bad_solutions_are_refused(stu, text, message):
    with pytest.raises(InputError, match=message):
        parse_timetable(read(stu, periods=3), text, "a.sln")
