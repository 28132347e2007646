# ruff: noqa: RUF001
"""What has one plain meaning is read. Whatever else may hold a rule is refused."""

import io

import openpyxl
import pytest

from etp_exp import InputError, Timetable, check, read, write_timetable
from etp_exp.cli import main

AWAY = "name,days,periods\nL1,Mon,09:00\n"
TIMETABLE = "event,day,period\nALG1,Mon,09:00\n"


def workbook(merge=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([cell or None for cell in line.split(",")])
    for cells in merge:
        book["events"].merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


def together(problem):
    """The violations when both events are in the second period."""
    return {name: n for name, n in check(problem, Timetable([1, 1], [-1, -1])).hard.items() if n}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("unavailable.txt", AWAY),
        ("unavailable.tsv", AWAY.replace(",", "\t")),
        ("unavailable.xlsx", workbook(Sheet1=AWAY)),
        ("unavailable.csv.txt", AWAY),
        ("Autumn term - unavailable.csv", AWAY),
        ("Timetable - Unavailable (1).csv", AWAY),
        ("Unavailability.csv", "Name,Weekday,Time\nL1,Mon,09:00\n"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_sheet_is_found_under_the_names_that_programs_give_it(small, name, content):
    assert together(small({name: content}))["unsuitable_slots"] == 2


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"unavailable.ods": "PK"}, r"'unavailable\.ods'; save it as unavailable\.csv"),
        ({"unavailable.csv": ""}, r"unavailable\.csv: is empty"),
        ({"staff unavailable.csv": AWAY}, "did you mean"),
        ({"unavailable.csv": AWAY, "unavailable (1).csv": AWAY}, r"'unavailable \(1\)\.csv' hold"),
        ({"events.xlsx": "PK"}, r"both 'events\.csv' and 'events\.xlsx' hold the events"),
        ({"events.ods": "PK"}, r"both 'events\.csv' and 'events\.ods'"),
        ({"Staff.csv": "lecturer\nL3\n"}, "hold the lecturers"),
        ({"Timetable - Sheet3.csv": AWAY}, "unknown file 'Timetable - Sheet3.csv'"),
        ({"reservations.txt": "guest,table\n"}, "unknown file 'reservations.txt'"),
        ({"fixed.csv": TIMETABLE}, "unknown file 'fixed.csv'"),
        ({"relatoins.csv": "a\n"}, "did you mean 'relations'"),
        ({"events.csv": None, "evnts.csv": "event\n"}, "lacks events.csv; is 'evnts' meant"),
    ],
)
def test_a_file_that_may_hold_a_constraint_is_not_skipped(small, files, message):
    with pytest.raises(InputError, match=message):
        small(files)


def test_clutter_marked_files_and_our_own_output_are_skipped(small, tmp_path, caplog):
    problem = small()
    for name in ("draft 2.csv", "best.xlsx"):
        write_timetable(problem, Timetable([0, 1], [-1, -1]), tmp_path / name)
    assert main(["template", str(tmp_path / "new.xlsx")]) == 0
    assert main(["generate", str(tmp_path / "made.xlsx"), "--events=5", "--students=5"]) == 0
    clutter = ["._events.csv", ".~lock.events.csv#", "~$events.xlsx", "events.csv.bak", "run.py"]
    clutter += ["rooms.csv~", "Thumbs.db", "README.txt", "notes.txt", "rooms.html", "#limits.csv"]
    others = dict.fromkeys(clutter, AWAY) | {"room timetable.csv": TIMETABLE, "log.txt": ""}
    assert small(others).domains.periods.all() and not caplog.text


def test_all_that_is_not_read_is_named_at_once(small):
    with pytest.raises(InputError) as raised:
        small(
            {"wants.csv": "a\n", "more.ods": "PK"},
            events="event,Must precede,Mornings only\nA,,yes\n",
            lecturers="lecturer,,Not on Friday\nL1,x,yes\n",
        )
    parts = ["wants.csv", "more.ods", "Must precede", "Mornings only", "Not on Friday", "column 2"]
    assert all(part in str(raised.value) for part in parts)
    assert str(raised.value).count("start its name with #") == 1


def test_merged_cells_hold_for_each_of_their_rows(tmp_path):
    sheets = {
        "periods": "day,period\nMon,1\n,2",
        "Teachers": "Teacher\nL1",
        "classes": "class,size\nC1,10",
        "events": "Autumn,,\nevent,lecturers,classes\nALG1,L1,C1\nGEO1,,",
    }
    path = tmp_path / "college.xlsx"
    path.write_bytes(workbook(["A1:C1", "B3:B4", "C3:C4"], **sheets))
    assert together(read(path)) == {"lecturer_clashes": 1, "student_clashes": 10}
    path.write_bytes(workbook(**sheets, Sheet4="", Sheet5=AWAY, Sheet6="x"))
    with pytest.raises(InputError, match=r"^[^\n]*unknown sheet 'Sheet5'\n.*'Sheet6'"):
        read(path)


@pytest.mark.parametrize("heading", ["Teacher", "Instructors", "Professor", "Faculty", "Staff"])
def test_a_lecturer_goes_by_other_words(small, heading):
    events = f"event,{heading}\nALG1,L1\nGEO1,L1\n"
    with pytest.raises(InputError, match=f"column '{heading}', which is read as lecturers"):
        small(events=events, lecturers=None)
    assert together(small(events=events)) == {"lecturer_clashes": 1}


def test_a_lecturer_called_staff_is_not_a_header(small):
    problem = small(lecturers="lecturer\nStaff\nL1\n")
    assert problem.participants.names == ("Staff", "L1")


@pytest.mark.parametrize(
    ("sheet", "text", "message"),
    [
        ("events", "event,,length\nA,L1,1\n", "row 2: 'L1' is under no heading, in column 2"),
        ("events", ",event\nL1,A\n", "row 2: 'L1' is under no heading, in column 1"),
        ("events", "event,Unnamed: 1\nA,2\n", "row 2: '2' is under no heading, in column 2"),
        ("preferences", ",name\n5,L1\n9,L2\n", "'5' is under no heading, in column 1"),
        ("preferences", ",name\n2,L1\n3,L2\n", "'2' is under no heading, in column 1"),
        ("preferences", ",name\n1,L1\n,L2\n", "'1' is under no heading, in column 1"),
        ("events", "event,Lecturer name\nA,L1\n", "did you mean 'lecturers'"),
        ("events", "event,lecturer,Teacher\nA,L1,L2\n", "unknown column 'Teacher'"),
        ("events", "event,Weeks\nA,odd\n", "unknown column 'Weeks'"),
        ("events", "event\nALG1\nALG1\n", "row 3: duplicate .* such as 'ALG1 I' and 'ALG1 II'"),
        ("lecturers", "lecturer,e-mail\nL1,\n", "'e-mail'; we read only lecturer"),
        ("available", "name,Mon,Tue\nL1,,x\n", "'Mon' and 'Tue'.* List the days in one cell"),
        ("available", "name,Monday\nL1,x\n", "'Monday'.* List the days in one cell"),
        ("available", "name,days,status\nL1,Mon,no\n", "'status'.* List the days in one cell"),
        ("unavailable", "name,day,from,to\nL1,Mon,8,9\n", "'from' and 'to'"),
        ("limits", "name,rule,value,weight\nL1,days per week,1,100%", "hard limit has no weight"),
    ],
)
def test_a_column_that_may_hold_a_constraint_is_not_skipped(small, sheet, text, message):
    with pytest.raises(InputError, match=rf"{sheet}\.csv, .*{message}"):
        small(**{sheet: text})


@pytest.mark.parametrize("first", [0, 1])
def test_row_numbers_and_marked_columns_are_skipped(small, caplog, first):
    problem = small(
        events=f",event,lecturers,#room,Notes\n{first},A,L1,Lab,ask\n{first + 1},B,L1,,"
    )
    assert together(problem) == {"lecturer_clashes": 1} and not caplog.text


@pytest.mark.parametrize(
    ("sheets", "advice"),
    [
        ({"lecturers": None}, "row in the sheet lecturers, under the heading lecturer"),
        ({"events": "event,classes\nA,7A"}, "row in the sheet classes"),
        ({"events": "event,rooms\nA,Gym"}, "row in the sheet rooms"),
        ({"events": "event,features\nA,sink"}, "under features in the sheet rooms"),
        ({"enrolments": "student,events\nS1,ALG1"}, "row in the sheet students"),
        ({"unavailable": "name,days\n7A,Mon"}, "row in the sheet rooms or classes or students"),
    ],
)
def test_a_name_without_its_sheet_is_told_which_to_add(small, sheets, advice):
    with pytest.raises(InputError, match=advice):
        small(**sheets)


@pytest.mark.parametrize(
    ("declared", "typed"), [("Τμήμα 1", "ΤΜΗΜΑ 1"), ("Sınıf 1", "SINIF 1"), ("İLK", "ilk")]
)
def test_capitals_make_no_difference_in_greek_and_turkish(small, declared, typed):
    problem = small(classes=f"class\n{declared}\n", events=f"event,class\nA,{declared}\nB,{typed}")
    assert together(problem) == {"student_clashes": 1}


def test_names_that_differ_only_in_a_dot_stay_apart(small):
    assert not together(small(classes="class\nSır\nSir\n", events="event,class\nA,Sır\nB,Sir\n"))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("Dvořák", "Novotná", "Černý"), "cp1250"),
        (("Шлиц", "Иванова"), "cp1251"),
        (("Hélène", "Müller", "Muñoz"), "cp1252"),
        (("Öğretmen Işık", "Çağlar"), "cp1254"),
        (("Bērziņš", "Kalniņa"), "cp1257"),
    ],
)
def test_a_code_page_is_guessed_and_the_result_is_shown(small, caplog, names, encoding):
    problem = small(
        classes="\n".join(["class", *names]).encode(encoding),
        events=f"event,classes\nA,{names[-1]}".encode(encoding),
    )
    assert problem.participants.names[2:] == names
    assert f"classes.csv: is not UTF-8, so it is read as Windows-{encoding[2:]}" in caplog.text
    assert repr(names[0]) in caplog.text
