# ruff: noqa: RUF001
"""What has one plain meaning is read. What may be a constraint and cannot be read is refused."""

import io

import openpyxl
import pytest

from etp_exp import InputError, Timetable, check, read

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
        ({"unavailable.csv": AWAY, "unavailable (1).csv": AWAY}, r"'unavailable \(1\)\.csv'"),
        ({"Timetable - Sheet3.csv": AWAY}, "it has the columns of available or unavailable"),
        ({"constraints.csv": "who,what\n"}, "looks like a constraint"),
        ({"relatoins.csv": "a\n"}, "did you mean 'relations'. To have the file ignored, start"),
    ],
)
def test_a_file_that_may_hold_a_constraint_is_not_skipped(small, files, message):
    with pytest.raises(InputError, match=message):
        small(files)


def test_files_that_hold_no_constraint_get_at_most_a_warning(small, caplog):
    quiet = {"#unavailable.csv": AWAY, "room timetable.csv": TIMETABLE, "README.txt": "Autumn"}
    assert small(quiet | {"events.html": "<p>"}).domains.periods.all() and not caplog.text
    small({"reservations.csv": "guest,table\n", "events.xlsx": "PK"})
    assert "ignoring the file 'reservations.csv'; start its name with #" in caplog.text
    assert "reading events.csv, and ignoring events.xlsx" in caplog.text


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
    path.write_bytes(workbook(**sheets, Sheet5=AWAY))
    with pytest.raises(InputError, match="unknown sheet 'Sheet5'; it has the columns of"):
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
        ("events", "event,Lecturer name\nA,L1\n", "did you mean 'lecturers'"),
        ("events", "event,lecturer,Lecturer 2\nA,L1,L2\n", "put all of that under 'lecturers'"),
        ("events", "event,lecturer,Teacher\nA,L1,L2\n", "list them all under lecturers"),
        ("events", "event,Weeks\nA,odd\n", "alternate weeks are not supported"),
        ("events", "event,bi-weekly\nA,yes\n", "alternate weeks are not supported"),
        ("events", "event,hours_per_week\nA,2\n", "column headed meetings"),
        ("events", "event,Room type\nA,Lab\n", "under features"),
        ("events", "event,Duration (min)\nA,90\n", "headed length"),
        ("events", "event\nALG1\nALG1\n", "row 3: duplicate .* such as 'ALG1 I' and 'ALG1 II'"),
        ("lecturers", "lecturer,maxHoursPerDay\nL1,4\n", "looks like a constraint"),
        ("unavailable", "name,day,from,to\nL1,Mon,8,9\n", "write a range"),
        ("unavailable", "name,day,week\nL1,Mon,A\n", "alternate weeks are not supported"),
    ],
)
def test_a_column_that_may_hold_a_constraint_is_not_skipped(small, sheet, text, message):
    with pytest.raises(InputError, match=rf"{sheet}\.csv, .*{message}"):
        small(**{sheet: text})


def test_columns_that_hold_no_constraint_get_at_most_a_warning(small, caplog):
    small(events=",event,lecturers,#room,Notes\n1,A,L1,Lab,ask\n2,B,L2,,\n")
    assert not caplog.text
    small(events="event,lecture_hours\nA,30\n", lecturers="lecturer,Preferred name\nL1,Al\n")
    assert "ignoring the column 'lecture_hours'; start its name with #" in caplog.text
    assert "nobody attends or teaches event A" in caplog.text


@pytest.mark.parametrize(
    ("declared", "typed"), [("Τμήμα 1", "ΤΜΗΜΑ 1"), ("Sınıf 1", "SINIF 1"), ("İLK", "ilk")]
)
def test_capitals_make_no_difference_in_greek_and_turkish(small, declared, typed):
    problem = small(classes=f"class\n{declared}\n", events=f"event,class\nA,{declared}\nB,{typed}")
    assert together(problem) == {"student_clashes": 1}


def test_names_that_differ_only_in_a_dot_stay_apart(small):
    assert not together(small(classes="class\nSır\nSir\n", events="event,class\nA,Sır\nB,Sir\n"))


@pytest.mark.parametrize(
    ("name", "encoding", "shown"),
    [("7Б", "cp1251", "7Á"), ("Γ1", "cp1253", "Ã1"), ("Sınıf 1", "cp1254", "Sýnýf 1")],
)
def test_bytes_that_could_be_western_are_shown_as_read(small, caplog, name, encoding, shown):
    small(classes=f"class\n{name}\n".encode(encoding))
    assert "classes.csv: is not UTF-8" in caplog.text and repr(shown) in caplog.text


def test_polish_bytes_are_refused(small):
    with pytest.raises(InputError, match=r"classes\.csv, line 2: .* save it as UTF-8"):
        small(classes="class\nZespół 1\n".encode("cp1250"))
