import csv
import datetime
import io
import re
import unicodedata

import openpyxl
import pytest

from etp_exp import InputError, Timetable, check, read
from etp_exp.formats import content_hash, format_timetable, parse_timetable
from etp_exp.problem.objective import post_enrolment_weights


def rows_of(file):
    return list(csv.reader(io.StringIO(file.read_text(encoding="utf-8"))))


def saved(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def each_cell(change):
    return lambda rows: saved([[change(cell) for cell in row] for row in rows])


QUIRKS = {
    "semicolons": lambda rows: saved(rows, delimiter=";"),
    "tabs in utf-16": lambda rows: saved(rows, "utf-16", delimiter="\t"),
    "byte-order mark": lambda rows: saved(rows, "utf-8-sig"),
    "windows-1252": lambda rows: saved(rows, "cp1252"),
    "all quoted": lambda rows: saved(rows, quoting=csv.QUOTE_ALL),
    "delimiter hint": lambda rows: b"sep=;\n" + saved(rows, delimiter=";"),
    "markdown fence": lambda rows: b"```csv\n" + saved(rows) + b"```\n",
    "loud headers": lambda rows: saved([[f" {cell.upper()} " for cell in rows[0]], *rows[1:]]),
    "empty rows": lambda rows: saved([each for row in rows for each in (["", ""], row, [])]),
    "empty columns": lambda rows: saved([["", *row, "", ""] for row in rows]),
    "columns reversed": lambda rows: saved([row[::-1] for row in rows]),
    "title": lambda rows: saved([["Autumn term, draft 2"], [], *rows]),
    "title like a heading": lambda rows: saved([[rows[0][0].title() + "s"], *rows]),
    "notes": lambda rows: saved([[*rows[0], "Notes"], *([*row, "ask"] for row in rows[1:])]),
    "decimals": each_cell(lambda cell: f"{cell}.0" if cell.isdigit() else cell),
    "decimal commas": each_cell(lambda cell: f"{cell},0" if cell.isdigit() else cell),
    "decomposed accents": each_cell(lambda cell: unicodedata.normalize("NFD", cell)),
    "no-break spaces": each_cell(lambda cell: cell.replace(" ", "\xa0")),
}


def workbook(college):
    def typed(cell):
        if re.fullmatch(r"\d\d:\d\d", cell):
            return datetime.time.fromisoformat(cell)
        return float(cell) if cell.isdigit() else cell or None

    book = openpyxl.Workbook()
    book.active.title = "Notes"
    for file in college.iterdir():
        sheet = book.create_sheet(file.stem.title())
        for row in [["Autumn term"], *rows_of(file)]:
            sheet.append(list(map(typed, row)))
    return book


def starts(problem, event):
    allowed = problem.domains.periods[problem.events.names.index(event)]
    return [name for name, ok in zip(problem.periods.names, allowed, strict=True) if ok]


def test_sizes_count_a_class_once_with_its_named_members(college):
    problem = read(college)
    size = dict(zip(problem.events.names, problem.events.size, strict=True))
    assert (size["Biology"], size["Statistics"], size["Français"]) == (28, 24 + 30 + 1, 4)
    assert post_enrolment_weights(problem) == (1, 1, 2)
    assert not problem.synthetic


def test_domains_honour_lengths_days_and_everyones_availability(college):
    problem = read(college)
    assert starts(problem, "Biology lab") == [f"{d} 13:00" for d in ("Mon", "Tue", "Wed", "Thu")]
    assert {name[:3] for name in starts(problem, "Français")} == {"Tue", "Thu"}
    assert "Thu 15:00" not in starts(problem, "Français")  # one student's class is away
    assert starts(problem, "Programming")[-1:] == ["Fri 10:00"]
    assert (~problem.rooms.open).sum(axis=1).tolist() == [3, 0, 0, 0, 0, 0]


def test_a_school_needs_only_periods_events_classes_and_teachers(tmp_path):
    (tmp_path / "periods.csv").write_text("day,period\nMon,1\n,2\nTue,1\n")
    (tmp_path / "lecturers.csv").write_text("lecturer\nHead, Deputy\nCoach\n")
    (tmp_path / "classes.csv").write_text("class\n7a\n7b\n")
    (tmp_path / "events.csv").write_text(
        'event;lecturer;class\nMaths;head, deputy;7A\nSport;"Head, Deputy; Coach";7b, 7a\n'
    )
    problem = read(tmp_path)
    assert len(problem.rooms) == 0 and problem.periods.day.tolist() == [0, 0, 1]
    hard = check(problem, Timetable([0, 0], [-1, -1])).hard
    assert hard == {"student_clashes": 1, "lecturer_clashes": 1, "unsuitable_slots": 0}


@pytest.mark.parametrize("quirk", QUIRKS)
def test_files_as_spreadsheets_save_them_read_as_clean_ones(college, essence, quirk):
    clean = essence(read(college)), content_hash(college)
    for file in list(college.iterdir()):
        file.write_bytes(QUIRKS[quirk](rows_of(file)))
        file.rename(file.with_name(file.name.upper()))
    assert (essence(read(college)), content_hash(college)) == clean


def test_a_workbook_reads_as_the_folder_does(college, essence, tmp_path):
    workbook(college).save(tmp_path / "book.xlsx")
    assert essence(read(tmp_path / "book.xlsx")) == essence(read(college))
    assert content_hash(tmp_path / "book.xlsx") == content_hash(college)


def test_a_formula_without_its_result_is_not_taken_for_an_empty_cell(college, tmp_path):
    book = workbook(college)
    book["Events"]["B4"] = "=1+1"
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="sheet Events, row 4: a formula has no stored result"):
        read(tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("sheet", "old", "new", "message"),
    [
        ("events", ",Chemist,", ",Chemsit,", "row 9: unknown lecturer 'Chemsit'; .* 'Chemist'"),
        ("events", "Genetics", "biology", "row 8: duplicate event 'biology'; row 6 has 'Biology'"),
        ("events", "length", "lenght", "row 1: unknown column 'lenght'; did you mean 'length'"),
        ("events", "benches", "benchs", "row 7: unknown room feature 'benchs'; .* 'benches'"),
        ("events", "Genetics,2", "Genetics,2.5", "row 8: the length must be a whole number"),
        ("events", "Genetics,2", "Genetics,7", "row 8: event Genetics fits no period: it lasts 7"),
        ("events", "Genetics,2", "#REF!,2", "row 8: a cell holds the spreadsheet error #REF!"),
        ("events", "Genetics,2", '"Genetics,2', "row 8: a quotation mark is amiss"),
        ("events", "1,projector", "1,computers", "row 2: event Calculus I fits no room"),
        ("rooms", "A2,35,", "A2,35,sink,fan", "row 4: 'fan' is under no heading"),
        ("rooms", "capacity", "floor", "row 1: the header lacks the column capacity"),
        ("rooms", "; projector\n", "\nTotal,252\n", "row 8: this looks like a row of totals"),
        ("periods", "Tue,10:00", "Tue,9:00", "row 9: duplicate period 'Tue 9:00'; row 8"),
        ("periods", "Wed,09:00", "Mon,16:00", "row 14: the periods of Mon must follow"),
        ("classes", "28", "1", "row 2: class Science 1 has the size 1, but 2 students"),
        ("enrolments", "S002", "S0002", "row 3: unknown student 'S0002'; did you mean 'S002'"),
        ("unavailable", "Fri,", "Fri,15:00", "row 2: Fri has no period 15:00"),
        ("unavailable", "Main hall", "Main hal", "row 4: unknown name .* 'Main hall'"),
        ("relations", "same room", "same rom", "row 7: unknown relation .* 'same room'"),
        ("settings", "single", "singel", "row 4: unknown setting 'singel'; did you mean 'single'"),
    ],
)
def test_a_slip_gets_its_file_its_row_and_the_nearest_name(college, edit, sheet, old, new, message):
    edit(college / f"{sheet}.csv", old, new)
    with pytest.raises(InputError, match=rf"{sheet}\.csv, {message}"):
        read(college)


def test_a_mistyped_file_is_not_ignored_with_its_constraints(college):
    (college / "relations.csv").rename(college / "relatoins.csv")
    with pytest.raises(InputError, match="did you mean 'relations'"):
        read(college)


def test_a_name_of_two_kinds_needs_its_kind(college, edit):
    edit(college / "rooms.csv", "A3", "Mathematician")
    with pytest.raises(InputError, match="write room or lecturer in a column headed kind"):
        read(college)
    (college / "unavailable.csv").write_text("kind,name,day\nRoom,Mathematician,Fri\n")
    assert (~read(college).rooms.open).sum(axis=1).tolist() == [0, 0, 0, 3, 0, 0]


def test_an_event_without_a_time_names_who_is_unavailable(college, edit):
    edit(college / "unavailable.csv", "Mathematician,Fri", "Mathematician,")
    with pytest.raises(InputError, match=r"Calculus I fits no period: .* lecturer Mathematician"):
        read(college)


def test_names_stay_text_in_the_timetable_and_read_back(college, edit):
    edit(college / "events.csv", "Spreadsheets", '"=SUM(A1,""x"")"')
    edit(college / "rooms.csv", "A1", "@A1")
    problem = read(college)
    timetable = Timetable(range(19), [1] * 19)
    text = format_timetable(problem, timetable)
    assert text.startswith("\ufeffevent,day,period,room,length,lecturers,classes\n")
    row = list(csv.reader(io.StringIO(text)))[13]
    assert row == ['\'=SUM(A1,"x")', "Wed", "09:00", "'@A1", "2", "Programmer", "Business 1"]
    assert parse_timetable(problem, text.replace("09:00", "9:00:00 AM"), "t.csv") == timetable


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Biology,Mon,09:00,A1", "has no row for events Calculus I, "),
        ("Biology,Mon,,A1", "row 2: give one day and the one period"),
        ("Biology,Mon,09:00,A11", "row 2: unknown room 'A11'; did you mean 'A1'"),
        ("Biology,,,\nBiology,,,", "row 3: duplicate event"),
    ],
)
def test_bad_timetables_are_refused(college, row, message):
    with pytest.raises(InputError, match=message):
        parse_timetable(read(college), f"event,day,period,room\n{row}\n", "t.csv")
