"""The worked school of the page on institutions, followed step by step."""

import re

import openpyxl

from etp_exp.cli import main
from etp_exp.paths import EXAMPLE_SCHOOL


def test_the_page_quotes_the_example(user):
    worked = user.page("institution.md")
    rows = [line.strip("|").split("|") for line in re.findall(r"(?m)^\| .*", worked)]
    quoted = [("events", ",".join(row)) for row in rows if len(row) == 7]
    quoted += [(row[1].strip("` "), row[2]) for row in rows if len(row) == 3 and "`" in row[1]]
    assert len(quoted) == 11
    for sheet, row in quoted:
        lines = (EXAMPLE_SCHOOL / f"{sheet}.csv").read_text().splitlines()
        assert re.sub(" *, *", ",", row.strip()) in lines


def test_the_template_is_solved_edited_and_mended(user, monkeypatch, capsys, caplog):
    monkeypatch.chdir(user.folder)
    template, solve, check, mend = user.commands("institution.md")
    few = "--iterations=100000"
    assert main(template) == main([*solve, few]) == main(check) == 0
    assert not caplog.text and not capsys.readouterr().err

    meetings = openpyxl.load_workbook("timetable.xlsx")["timetable"].values
    _, day, period, *_ = next(row for row in meetings if row[0] == "Maths 7A")
    school = openpyxl.load_workbook("school.xlsx")
    school["unavailable"].append(["Maths teacher", None, day, period])
    school.save("school.xlsx")
    assert main(check) == 1
    assert main([*mend, few]) == 0
    assert re.search(r"moved [1-3] of 39 events", printed := capsys.readouterr().out)
    assert f"Maths 7A: from {day} {period} in Room 1 to " in printed and not caplog.text
