"""Carter's format in the layouts that circulate. Each is the same instance, and costs 38."""

import hashlib

import pytest

from etp_exp import InputError, check, read
from etp_exp.datasets.origins import Folder
from etp_exp.formats import carter, format_timetable, parse_timetable
from etp_exp.formats.carter import reader

CRS = "0001 2\n0002 2\n0003 2\n0004 2\n"
STU = "0001 0002\n0001 0003\n0002 0003 0004\n0004\n"
PAIRS = "s1 0001\ns1 0002\ns2 0001\ns2 0003\ns3 0002\ns3 0003\ns3 0004\ns4 0004\n"
SOLUTION = "1 0\n2 2\n3 4\n4 1\n"


@pytest.fixture
def instance(tmp_path):
    """Write the files, by extension, and give the first."""

    def write(**texts):
        for suffix, text in texts.items():
            (tmp_path / f"tiny.{suffix}").write_text(text)
        return tmp_path / f"tiny.{next(iter(texts))}"

    return write


def cost(problem, solution=SOLUTION):
    return check(problem, parse_timetable(problem, solution, "a.sln")).cost


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        ({"stu": STU, "crs": CRS, "periods": "5"}, ""),
        ({"in": f"4 4 5\n{CRS}\n{PAIRS}"}, ""),
        ({"stu": PAIRS, "exm": CRS, "slo": "5\n"}, ""),
        ({"exm": CRS, "stu": PAIRS, "slo": "5\n"}, ""),
        ({"stu": PAIRS, "periods": "5"}, ""),
        ({"stu": PAIRS.replace(" ", ","), "crs": CRS, "slo": "5"}, ""),
        ({"stu": PAIRS.replace("s", ""), "crs": CRS, "periods": "5"}, ""),
        ({"stu": PAIRS + "s1 0002\n", "periods": "5"}, "exam 0002 is listed twice"),
        (
            {"stu": "0002 " + STU, "crs": CRS.replace("2 2", "2 3"), "periods": "5"},
            "tiny.stu, line 1: exam 0002 is listed twice, and counts once",
        ),
    ],
)
def test_each_layout_is_the_same_problem(instance, caplog, files, warning):
    path = instance(**files)
    problem = read(path)
    assert (len(problem.events), len(problem.periods), cost(problem)) == (4, 5, 38)
    assert carter.count_students(path) == problem.participants.students.sum() == 4
    assert warning in caplog.text and bool(warning) == bool(caplog.text)
    assert Folder(path.parent).names() == ["tiny"]


def test_students_with_two_exams_each_are_not_taken_for_pairs(instance):
    problem = read(instance(stu="1 2\n1 3\n3 4\n2 4\n", crs=CRS, periods="5"))
    assert problem.events.size.tolist() == [2, 2, 2, 2]


@pytest.mark.parametrize(
    "files",
    [
        {"stu": STU.removesuffix("0004\n"), "crs": CRS, "periods": "5"},
        {"in": f"4 5 5\n{CRS}\n{PAIRS}"},
        {"stu": STU[:20], "crs": CRS, "periods": "5"},
        {"stu": PAIRS[:32], "exm": CRS, "slo": "5"},
        {"in": f"4 4 5\n{CRS}\n{PAIRS[:48]}"},
    ],
)
def test_a_file_that_is_cut_short_is_refused(instance, files):
    with pytest.raises(InputError, match="cut short"):
        read(instance(**files))


def test_counts_may_disagree_only_in_a_known_file(instance, monkeypatch, caplog):
    path = instance(stu=STU, crs=CRS.replace("3 2", "3 1"), periods="5")
    with pytest.raises(InputError, match=r"line 3: exam 0003 .* 2 students; correct the enrolment"):
        read(path)
    digest = hashlib.sha256(b"([2, 2, 1, 2], [2, 2, 2, 2])").hexdigest()[:16]
    monkeypatch.setattr(reader, "_TORONTO_II", (digest,))
    assert cost(read(path)) == 38 and "this fault of Toronto II is known" in caplog.text


def test_another_kind_of_in_file_is_no_instance_of_a_folder(instance, tmp_path):
    (tmp_path / "MANIFEST.in").write_text("include README.md\n")
    assert Folder(instance(stu=STU, crs=CRS).parent).names() == ["tiny"]


def test_exams_may_have_codes(instance):
    def coded(text):
        for number, code in enumerate(["ALG1", "BIO1", "COST", "LAW1"], 1):
            text = text.replace(f"000{number}", code)
        return text

    problem = read(instance(stu=coded(STU), crs=coded(CRS), periods="5"))
    text = "ALG1 0\nBIO1 2\nCOST 4\nLAW1 1\n"
    assert cost(problem, text) == 38
    assert format_timetable(problem, parse_timetable(problem, text)) == text


@pytest.mark.parametrize(
    "solution",
    [
        "1;0\n2;2\n3;4\n4;1\n",
        "1 0;2 2;3 4;4 1;",
        "1 0; 2 2; 3 4; 4 1;\nCost:38\n",
        "1 0; 2 2; 3 4; 4 1; cost 38",
        "exam,period\n1,0\n2,2\n3,4\n4,1\n",
        "Period\tExam\n0\t1\n2\t2\n4\t3\n1\t4\n",
        "# tiny, cost 38\n1,0\n2,2\n3,4\n4,1\n",
        SOLUTION + "38\n",
        SOLUTION + "Total cost = 9.5 per student\n",
    ],
)
def test_a_solution_may_have_other_separators_a_header_and_its_cost(instance, solution):
    assert cost(read(instance(stu=STU, crs=CRS, periods="5")), solution) == 38


def test_a_solution_that_counts_from_1_is_told_so(instance):
    with pytest.raises(InputError, match=r"line 3: .* count from 1, but periods count from 0"):
        cost(read(instance(stu=STU, crs=CRS, periods="5")), "1 1\n2 3\n3 5\n4 2\n")
