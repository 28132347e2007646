import csv
import logging

import openpyxl
import pytest

from etp_exp import InputError, Timetable, check, read, read_timetable, write_timetable
from etp_exp.cli import main
from etp_exp.datasets.generators import generate
from etp_exp.datasets.generators.sheets import write_sheets

SHEETS = {
    "periods": [["day", "period"], *([d, p] for d in ("Mon", "Tue") for p in ("1-2", "3", "007"))],
    "rooms": [["room", "capacity"], ["R1", 30], ["R2", 30]],
    "lecturers": [["lecturer"], ["L1"], ["L2"]],
    "classes": [["class", "size", "part of"], ["7A", 20], ["Set", 9, "7A"]],
    "events": [
        ["event", "meetings", "length", "lecturers", "classes", "rooms"],
        ["Maths", 2, 1, "L1", "7A"],
        ["Sport", 1, 2, "L2", "7A", "none"],
        ["French", 1, 1, "L2", "Set"],
        ["Chess", 1, 1, "L1", "7A"],
    ],
}
PLACED = Timetable([0, 3, 1, 4, -1], [0, 1, -1, 0, -1])


@pytest.fixture
def college(tmp_path):
    def make(**changes):
        write_sheets(tmp_path / "college", SHEETS | changes)
        return read(tmp_path / "college")

    return make


@pytest.fixture
def edited(college, tmp_path):
    """Write the timetable, change cells given as "sheet!A1", and read it."""

    def edit(cells=(), change=lambda book: None):
        write_timetable(problem := college(), PLACED, path := tmp_path / "t.xlsx")
        book = openpyxl.load_workbook(path)
        for place, value in dict(cells).items():
            book[place.split("!")[0]][place.split("!")[1]] = value
        change(book)
        book.save(path)
        return read_timetable(problem, path)

    return edit


def test_each_class_lecturer_and_room_has_a_week(edited, tmp_path, caplog):
    assert edited() == PLACED and not caplog.text
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert [row[:4] for row in book["timetable"].values][1:] == [
        ("Maths", "Mon", "1-2", "R1"),
        ("Sport", "Mon", "3", None),
        ("Maths", "Tue", "1-2", "R2"),
        ("French", "Tue", "3", "R1"),
        ("Chess", None, None, None),
    ]
    assert list(book["class timetables"].values)[1:7] == [
        ("7A", None, None),
        (None, "Mon", "Tue"),
        ("1-2", "Maths\nL1\nR1", "Maths\nL1\nR2"),
        ("3", "Sport\nL2", "French\nSet\nL2\nR1"),
        ("007", "Sport\nL2", None),
        ("Unplaced: Chess", None, None),
    ]
    links = [cell for row in book["contents"] for cell in row if cell.hyperlink]
    assert sorted(cell.value for cell in links) == ["7A", "L1", "L2", "R1", "R2", "Set"]
    for cell in links:
        title, target = cell.hyperlink.location.split("!")
        assert book[title.strip("'")][target].value == cell.value


def test_edits_to_the_list_count_and_outdate_the_weeks(edited, caplog):
    found = edited({"timetable!B6": "tue", "timetable!C6": "007", "timetable!D6": "R2"})
    assert found == Timetable([0, 3, 1, 4, 5], [0, 1, -1, 0, 1])
    assert "the week grids do not show the edits" in caplog.text


def test_the_order_of_rows_and_the_sheets_of_weeks_do_not_matter(edited, caplog):
    def change(book):
        book["timetable"].move_range("A2:G2", rows=9)
        book.remove(book["room timetables"])
        book["class timetables"].title = "#mine"

    assert edited({"class timetables!B4": "x", "timetable!D3": None}, change) == PLACED
    assert not caplog.text


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("class timetables!C6", "Chess", "class timetables, cell C6: was changed to 'Chess'"),
        ("room timetables!B4", None, "room timetables, cell B4: was emptied"),
        ("lecturer timetables!H90", 1, "cell H90: was changed"),
        ("timetable!A6", "Maths", "row 6: duplicate event 'Maths'; rows 2 and 4 have its 2"),
        ("timetable!C2", None, "sheet timetable, row 2: give one day and the one period"),
        ("timetable!D2", "R3", "row 2: unknown room 'R3'"),
    ],
)
def test_an_edit_that_cannot_count_is_refused(edited, cell, value, message):
    with pytest.raises(InputError, match=message):
        edited({cell: value})


def test_an_edit_that_decides_nothing_gets_a_warning(edited, caplog):
    edited({"timetable!F2": "L2"})
    assert "row 2: ignoring 'L2' under lecturers" in caplog.text


def test_a_sheet_that_is_not_read_is_refused(edited):
    with pytest.raises(InputError, match="unknown sheet 'timetable Copy'"):
        edited({}, lambda book: book.copy_worksheet(book["timetable"]))


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_names_stay_text(tmp_path, caplog, suffix):
    names = ["=1+1", "007", "1-2", "TRUE", "a\x07b", "_x0041_", "'=x", "[a]/b:" * 9, "<&>", "Total"]
    sheets = {
        "periods": [["day", "period"], *(["=Mon", name] for name in names)],
        "rooms": [["capacity", "room"], *([1, name] for name in names)],
        "classes": [["size", "class"], *([1, name] for name in names)],
        "events": [["length", "event", "classes"], *([1, name, name] for name in names)],
    }
    write_sheets(tmp_path / "odd", sheets)
    problem, timetable = read(tmp_path / "odd"), Timetable(range(10), range(10))
    assert list(problem.events.names) == names
    write_timetable(problem, timetable, path := tmp_path / f"t{suffix}")
    if suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        assert {c.data_type for s in book for row in s for c in row if c.value} == {"s"}
        assert [cell.value for cell in book["timetable"]["A"][1:5]] == names[:4]
    assert read_timetable(problem, path) == timetable and not caplog.text


def test_a_list_that_was_saved_from_csv_is_found_by_its_columns(college, tmp_path):
    write_timetable(problem := college(), PLACED, tmp_path / "t.csv")
    book = openpyxl.Workbook()
    for row in csv.reader((tmp_path / "t.csv").read_text().splitlines()):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert read_timetable(problem, tmp_path / "t.xlsx") == PLACED


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_an_outdated_timetable_keeps_what_still_fits(college, tmp_path, caplog, suffix):
    write_timetable(college(), PLACED, path := tmp_path / f"t{suffix}")
    header, _, _, french, chess = SHEETS["events"]
    events = [header, ["Maths", 1, 1, "L1", "7A"], ["Art", 2, 1, "L1", "7A"], french, chess]
    changed = college(events=events, rooms=SHEETS["rooms"][::2])
    with pytest.raises(InputError, match="row 2: unknown room 'R1'"):
        read_timetable(changed, path)
    with caplog.at_level(logging.WARNING):
        found = read_timetable(changed, path, outdated=True)
    assert found == Timetable([0, -1, -1, 4, -1], [-1] * 5, _surplus=((0, 3, 0),))
    assert not check(changed, found).feasible
    for words in ("unknown event 'Sport'", "unknown room 'R1'", "no row for event Art (2 of its"):
        assert words in caplog.text


def test_check_draws_the_weeks_again(edited, tmp_path, caplog):
    timetable = edited({"timetable!D2": "R2"})
    college, old, new = (str(tmp_path / name) for name in ("college", "t.xlsx", "new.xlsx"))
    assert main(["check", college, old, "--out", new]) == 1
    caplog.clear()
    assert read_timetable(read(college), new) == timetable and not caplog.text


@pytest.mark.parametrize(
    ("instance", "out", "message"),
    [
        ("a.xlsx", "a.xlsx", "the instance itself"),
        ("a.xlsx", "link.xlsx", "the instance itself"),
        ("college", "a.xlsx", "has a sheet of events, which would be lost"),
        ("t.tim", "new.xlsx", "only a college's timetable can be a workbook"),
    ],
)
def test_a_bad_out_file_is_refused_before_the_search(tmp_path, capsys, instance, out, message):
    for name in ("a.xlsx", "college"):
        write_sheets(tmp_path / name, SHEETS)
    generate("tim", tmp_path / "t.tim")
    (tmp_path / "link.xlsx").hardlink_to(tmp_path / "a.xlsx")
    before = (tmp_path / "a.xlsx").read_bytes()
    assert main(["solve", str(tmp_path / instance), "--out", str(tmp_path / out)]) == 2
    assert message in capsys.readouterr().err
    assert (tmp_path / "a.xlsx").read_bytes() == before and not (tmp_path / "new.xlsx").exists()
