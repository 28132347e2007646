import re
from dataclasses import replace

import pytest

import etp_exp
from etp_exp import InputError
from etp_exp.itc2019 import University

DOCTYPE = '<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "absent.dtd">\n'


@pytest.fixture
def edited(cases, tmp_path):
    """Save the made-up instance with one edit, and give the path and the line of the edit."""

    def save(pattern, replacement):
        text = (cases / "every-type.xml").read_text()
        line = text[: re.search(pattern, text).start()].count("\n") + 1
        path = tmp_path / "edited.xml"
        path.write_text(re.sub(pattern, replacement, text, count=1))
        return path, line

    return save


@pytest.mark.parametrize(
    ("pattern", "replacement", "cause"),
    [
        ('"SameStart"', '"SameStrat"', "unknown type 'SameStrat'; did you mean 'SameStart'"),
        (r'"MinGap\(2\)"', '"MinGap"', "MinGap takes one whole number"),
        (r'"MaxBlock\(20,2\)"', '"MaxBlock(20,x)"', "MaxBlock takes two whole numbers"),
        ('<class id="11"/>', '<class id="99"/>', "unknown class '99'"),
        (r'<room id="\d" penalty', '<room id="99" penalty', "unknown room '99'"),
        (r'<travel room="\d"', '<travel room="99"', "unknown room '99'"),
        ('<course id="2"/>', '<course id="99"/>', "unknown course '99'"),
        (r'parent="\d+"', 'parent="99"', "unknown parent '99'"),
        (r'parent="\d+"', 'parent="26"', "not in another subpart of its config"),
        (r'<time days="\d+"', '<time days="101"', "days must be 7 digits"),
        (r'weeks="\d+" penalty', 'weeks="1111x" penalty', "weeks must be 5 digits, each 0 or 1"),
        (r'limit="\d+"', 'limit="-1"', "limit must be a whole number"),
        ('<class id="2" limit', '<class id="1" limit', "an earlier class has the same id"),
        ('<student id="2">', '<student id="1">', "an earlier student has the same id"),
        ('<class id="1" limit', '<class id="1" room="false" limit', 'room="false", but lists'),
        ("<distributions>", "<distributions><distributon/>", "did you mean 'distribution'"),
        ("penalty=", "penality=", "unknown attribute 'penality'; did you mean 'penalty'"),
        ("parent=", "Parent=", "unknown attribute 'Parent'"),
        ("<distribution type", '<distribution Required="true" type', "attribute 'Required'"),
        ('<subpart id="1">', '<subpart id="0"/><subpart id="1">', "<class> is missing"),
        (r'nrWeeks="\d+"', 'nrWeeks="63"', "from 1 to 62"),
    ],
)
def test_a_malformed_instance_gets_the_line_and_the_cause(edited, pattern, replacement, cause):
    path, line = edited(pattern, replacement)
    with pytest.raises(InputError, match=rf"edited.xml, line {line}: .*{cause}"):
        etp_exp.read(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_and_a_doctype_change_nothing(every_type, cases, tmp_path, encoding):
    body = (cases / "every-type.xml").read_text().partition("?>")[2]
    path = tmp_path / "saved.xml"
    path.write_text(DOCTYPE + body, encoding=encoding, newline="\r\n")
    problem = etp_exp.read(path)
    assert isinstance(problem, University)
    assert problem.classes == every_type.classes
    assert problem.distributions == every_type.distributions


def test_a_negative_length_and_the_largest_limit_are_read(edited):
    path, _ = edited(r'(<time [^>]*)length="\d+"', r'\1length="-2"')
    assert next(iter(etp_exp.read(path).classes[0].times)).length == -2
    path, _ = edited(r'limit="\d+"', 'limit="2147483647"')
    assert etp_exp.read(path).classes[0].limit == 2**31 - 1


def test_of_two_times_that_differ_only_in_length_the_first_counts(every_type, edited):
    path, _ = edited(r'(<time [^>]*)length="\d+"([^>]*>)', r'\g<0>\1length="99"\2')
    assert etp_exp.read(path).classes == every_type.classes


def test_solutions_survive_their_files_even_if_invalid(every_type, cases):
    solution = etp_exp.read_timetable(every_type, cases / "every-type_1.xml")
    stray = solution.times[1]._replace(start=1, length=0)
    invalid = replace(solution, times=(None, stray, *solution.times[2:]))
    problem = replace(every_type, name='"a" & <b>')
    for before in (solution, invalid, problem.empty()):
        after = problem.parse_solution(problem.format_solution(before))
        assert (after.times, after.rooms) == (before.times, before.rooms)
        assert sorted(after.enrolments.tolist()) == sorted(before.enrolments.tolist())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('name="every-type"', 'name="other"', "line 2: .*it solves 'other'"),
        ('<class id="2"', '<class id="1"', "line 4: .*listed twice"),
        ('<class id="2"', '<class id="99"', "line 4: .*unknown class '99'"),
        ('room="3"', 'room="99"', "line 3: .*unknown room '99'"),
        ('<student id="5"', '<student id="99"', "line 3: .*unknown student '99'"),
        ('<student id="5"', '<student id="3"', "line 3: .*listed twice"),
        ('weeks="01010"', 'weeks="0101"', "line 3: .*weeks must be 5 digits"),
    ],
)
def test_a_malformed_solution_gets_the_line_and_the_cause(every_type, cases, old, new, message):
    text = (cases / "every-type_1.xml").read_text().replace(old, new, 1)
    with pytest.raises(InputError, match=message):
        every_type.parse_solution(text)


def test_describe_gives_the_sizes(every_type):
    sizes = every_type.describe()
    assert (sizes["classes"], sizes["students"], sizes["soft_distributions"]) == (26, 12, 57)


def test_the_view_shows_each_class_in_its_room(every_type, cases):
    solution = etp_exp.read_timetable(every_type, cases / "every-type_1.xml")
    page = every_type.format_view(solution)
    for text in ("Room 3", "No room", "Class 26", "14:00–15:50", "Weeks 2, 4", "Weeks 2–5"):
        assert text in page
    assert "Class 26" in every_type.format_view(every_type.empty())
