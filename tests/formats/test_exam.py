import pytest

from etp_exp import InputError, Timetable, check, read
from etp_exp.problem import Relation

TEXT = """\
[Exams:4]
120, 1, 2, 70
60, 1, 2
90, 70, 9
60
[Periods:4]
01:06:2007, 09:00:00, 120, 0
01:06:2007, 13:00:00, 120, 0
01:06:2007, 16:00:00, 90, 20
02:06:2007, 09:00:00, 120, 0
[Rooms:2]
3, 0
4, 300
[PeriodHardConstraints]
1, AFTER, 0
1, EXAM_COINCIDENCE, 2
2, EXAM_COINCIDENCE, 1
3, EXAM_COINCIDENCE, 3
3, EXCLUSION, 0
[RoomHardConstraints]
3, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 7
TWOINADAY, 5
PERIODSPREAD, 2
NONMIXEDDURATIONS,10
FRONTLOAD,2,2,1000
"""


@pytest.fixture
def exam(tmp_path):
    (tmp_path / "a.exam").write_text(TEXT)
    return tmp_path / "a.exam"


def test_repeated_mirrored_and_reflexive_constraints_are_dropped(exam):
    relations = {k: v.tolist() for k, v in read(exam).graph.relations.items() if len(v)}
    assert relations == {
        Relation.BEFORE: [[0, 1]],
        Relation.SAME_PERIOD: [[1, 2]],
        Relation.DIFFERENT_PERIOD: [[0, 3]],
    }


def test_all_seven_soft_terms_match_a_count_by_hand(exam):
    verdict = check(read(exam), Timetable([0, 2, 2, 3], [0, 1, 1, 0]))
    assert verdict.feasible
    assert verdict.soft == {
        "two_in_a_row": 0,
        "two_in_a_day": 3 * 5,
        "period_spread": 3,
        "mixed_durations": 10,
        "front_load": 1000,  # exams 1 and 2 tie in size, and only the first counts
        "room_penalty": 600,
        "period_penalty": 40,
    }
    assert check(read(exam), Timetable([0, 1, 1, 3], [0, 1, 1, 0])).soft["two_in_a_row"] == 3 * 7


def test_each_hard_constraint_is_counted(exam):
    hard = check(read(exam), Timetable([2, 2, 0, 2], [0, 0, 0, 0])).hard
    assert hard == {
        "student_clashes": 2,
        "room_clashes": 2,
        "unsuitable_rooms": 0,
        "overfull_rooms": 1,
        "unsuitable_slots": 1,
        "different_period": 1,
        "same_period": 1,
        "ordering": 1,
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[Exams:4]", "[Exams:5]", r"line 1: \[Exams:5\] is followed by 4 lines"),
        ("[Exams:4]", "[Exams:99999999999]", "line 1: .* beyond the limit"),
        ("[Rooms:2]", "[Roms:2]", "line 11: unknown section 'Roms'; did you mean 'Rooms'"),
        ("1, AFTER, 0", "1, AFTER, 4", "line 15: unknown exam 4"),
        ("1, AFTER, 0", "1, AFTER, 1", "line 15: AFTER needs two different exams"),
        ("1, AFTER, 0", "1, AFTR, 0", "line 15: .* did you mean 'AFTER'"),
        ("120, 1, 2, 70", "121, 1, 2, 70", "line 2: exam 0 fits no period"),
        ("120, 1, 2, 70", "120, 1, 2, 3, 4, 5", "line 2: exam 0 fits no room"),
        ("120, 1, 2, 70", "120, 1, x", "line 2: a student must be a whole number"),
        ("3, EXCLUSION, 0", "3, EXAM_COINCIDENCE, 0\n3, EXAM_COINCIDENCE, 2", "line 20: .* chain"),
        ("01:06:2007, 13", "02:06:2007, 13", "line 9: the periods of 01:06:2007 must follow"),
        ("4, 300", "4", "line 13: expected `capacity, penalty`"),
        ("FRONTLOAD,2,2,1000", "", "FRONTLOAD is missing"),
        (TEXT[TEXT.index("[RoomHard") :], "", r"\[RoomHardConstraints\] is missing"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files_are_refused_with_the_line_and_the_cause(exam, edit, old, new, message):
    edit(exam, old, new)
    with pytest.raises(InputError, match=rf"a\.exam.*{message}"):
        read(exam)


def test_a_coincidence_of_exams_that_share_a_student_is_ignored(exam, edit, essence, caplog):
    clean = essence(read(exam))
    edit(exam, "1, AFTER, 0", "1, AFTER, 0\n0, EXAM_COINCIDENCE, 1")
    assert essence(read(exam)) == clean
    assert "line 16: exams 0 and 1 share student 1, so their coincidence is ignored" in caplog.text


def test_a_student_who_is_listed_twice_counts_once(exam, edit, essence, caplog):
    clean = essence(read(exam))
    edit(exam, "120, 1, 2, 70", "120, 1, 2, 70, 2")
    assert essence(read(exam)) == clean
    assert "line 2: student 2 is listed twice" in caplog.text
