"""A workbook's cells whose number format makes them show something other than they store."""

import datetime

import openpyxl
import pytest

from etp_exp import InputError, read
from etp_exp.formats import content_hash
from etp_exp.formats.number_formats import reading

JANUARY_7 = datetime.datetime(2025, 1, 7)
SHEETS = {
    "periods": [["day", "period"], ["Mon", 1], ["Mon", 2], ["Mon", 3], ["Mon", 4]],
    "classes": [["class", "size"], ["C1", 1200]],
    "events": [["event", "classes"], ["A", "all"]],
}


@pytest.fixture
def workbook(tmp_path):
    """Save a small college. A cell may be given as (value, number format)."""

    def save(**sheets):
        book = openpyxl.Workbook()
        for title, rows in (SHEETS | sheets).items():
            sheet = book.create_sheet(title)
            for number, row in enumerate(rows, 1):
                for column, given in enumerate(row, 1):
                    value, code = given if isinstance(given, tuple) else (given, "General")
                    sheet.cell(number, column, value).number_format = code
        book.save(tmp_path / "college.xlsx")
        return tmp_path / "college.xlsx"

    return save


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (42, "0000", "0042"),
        (123456, "0000", "123456"),
        (9.3, "0.00", "9.30"),
        (9, "00.00", "09.00"),
        (9.3, "0.0#", "9.3"),
        (9.3, "#,##0.00_);[Red](#,##0.00)", "9.30"),
        (7, '"Room "000', "Room 007"),
        (930, r"00\:00", "09:30"),
        (12345, "000-000", "012-345"),
        (0, "#", "0"),
        (0.1 + 0.2, "General", "0.3"),
        (20250012345.0, "General", "20250012345"),
        (0.5, "# ?/?", "0.5"),
        (0.95, "0%", "95%"),
        (JANUARY_7.replace(hour=9), "h:mm", "09:00"),
    ],
)
def test_what_a_cell_shows(value, code, shown):
    assert reading(value, code).shown == shown


def test_a_name_is_what_its_cell_shows(workbook):
    periods = [["day", "period"], *(["Mon", (hour + 0.3, "0.00")] for hour in (8, 9, 10, 11))]
    problem = read(
        workbook(
            periods=periods,
            students=[["student", "class"], [(42, "0000"), "C1"]],
            unavailable=[["name", "periods"], ["0042", "9.30-11.30"]],
        )
    )
    assert "0042" in problem.participants.names
    assert problem.domains.periods.tolist() == [[True, False, False, True]]


@pytest.mark.parametrize("code", ["0.000", "#,##0.00", '0" pupils"', "000000"])
def test_a_number_is_what_its_cell_stores(workbook, code):
    plain = content_hash(workbook())
    path = workbook(classes=[["class", "size"], ["C1", (1200, code)]])
    assert read(path).events.size.tolist() == [1200] and content_hash(path) == plain


LIMITS = ["name", "rule", "value", "weight"]


@pytest.mark.parametrize(
    ("sheet", "rows", "message"),
    [
        ("limits", [LIMITS, ["C1", "days per week", 1, (1, "0%")]], "hard limit has no weight"),
        ("limits", [LIMITS, ["C1", "days per week", (1, "0.0%")]], "whole number, not '100%'"),
        ("preferences", [["name", "weight"], ["C1", (1, "0%")]], "whole number, not '100%'"),
        ("classes", [["class"], [(JANUARY_7, "d-m")]], "under class has become a date"),
        ("events", [["event", "meetings"], ["A", (JANUARY_7, "m/d")]], "has become a date"),
        *(
            ("unavailable", [["name", column], ["C1", cell]], "become a date.* as text")
            for column in ("days", "periods")
            for cell in ((JANUARY_7, "dd-mmm"), (JANUARY_7, "yyyy-mm-dd"), "01-Mar", "3/1/2025")
        ),
        ("unavailable", [["name"], ["07. Jan"]], "become a date.* as text"),
    ],
)
def test_a_cell_that_the_spreadsheet_changed_is_refused(workbook, sheet, rows, message):
    with pytest.raises(InputError, match=f"sheet {sheet}, row 2: .*{message}"):
        read(workbook(**{sheet: rows}))


def test_a_day_may_be_a_date(workbook):
    periods = [["day", "period"], [(JANUARY_7, "dd-mmm"), 1], [None, 2]]
    away = [["name", "days", "periods"], ["C1", (JANUARY_7, "d/m/yy"), 1]]
    problem = read(workbook(periods=periods, unavailable=away))
    assert problem.periods.day_names == ("2025-01-07",)
    assert problem.domains.periods.tolist() == [[False, True]]
