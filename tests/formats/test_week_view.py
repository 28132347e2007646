import re

import pytest
from selenium.webdriver.support.ui import WebDriverWait

from etp_exp import Timetable, Verdict, check, read, read_timetable
from etp_exp.formats.week_view import PAGE_MARKER, Lesson, Week, format_weeks, write_week_view
from tests.report.browser import as_phone, chromium, print_on_a4, text_of_pages


def page(problem, timetable, folder):
    write_week_view(problem, timetable, folder / "week.html")
    return (folder / "week.html").read_text(encoding="utf-8")


def test_an_event_spans_its_periods_in_the_weeks_of_its_class_lecturer_and_room(college, tmp_path):
    problem, timetable = read(college), Timetable.empty(19)
    event = problem.events.names.index("Chemistry lab")
    timetable.period[event], timetable.room[event] = 3, problem.rooms.names.index("Lab")
    html = page(problem, timetable, tmp_path)
    weeks = dict(re.findall(r"<h3>(.*?)</h3>(.*?)</table>", html, re.DOTALL))
    assert len(weeks) == 3 + 6 + 6
    showing = [name for name, week in weeks.items() if 'rowspan="3"><b>Chemistry lab' in week]
    assert showing == ["Science 2", "Chemist", "Lab"]
    assert weeks["Lab"].count("<td") == 5 * 6 - 2 and weeks["Lab"].count('"off"') == 3
    assert "event Genetics is unplaced" in html


def test_events_of_one_subject_share_a_colour(college, tmp_path):
    html = page(read(college), Timetable(range(19), [1] * 19), tmp_path)
    found = re.findall(r'background: (hsl[^"]*)"[^>]*>(?:<small[^<]*</small>)?<b>([^<]*)', html)
    colour = {name: each for each, name in found}
    assert colour["Calculus I"] == colour["Calculus II"] != colour["Biology"]
    assert colour["Biology"] == colour["Biology lab"]
    assert len(set(colour.values())) == 19 - 4


def test_a_cost_is_marked_in_the_week_of_whom_it_befalls(college, tmp_path):
    """Science 1 has 28 students, two of them named, and comes in for one event."""
    problem, timetable = read(college), Timetable.empty(19)
    event = problem.events.names.index("Chemistry")
    timetable.period[event], timetable.room[event] = 0, 0
    html = page(problem, timetable, tmp_path)
    weeks = dict(re.findall(r"<h3>(.*?)</h3>(.*?)</table>", html, re.DOTALL))
    marks = {name: re.findall("<mark>(.*?)</mark>", week) for name, week in weeks.items()}
    assert marks["Science 1"] == ["single +52", "single +4 (S001 and S002)"]
    assert marks["Chemist"] == ["single +4 (S001 and S002)"] and marks["Science 2"] == []
    assert "<td>single</td><td>56</td>" in html


def test_curricula_come_first_and_the_listed_costs_add_up(sample, tmp_path):
    path, solution = sample("ctt")
    problem = read(path)
    timetable = read_timetable(problem, solution)
    timetable.period[::2] = 0
    html = page(problem, timetable, tmp_path)
    assert re.findall("<h2>(.*)</h2>", html) == ["Curricula", "Lecturers", "Rooms"]
    amounts = re.findall(r"<tr><td>[^<]*</td><td>(\d+)</td>", html)
    assert sum(map(int, amounts)) == check(problem, timetable).cost > 0


def test_a_schools_rules_show_in_the_weeks_that_they_concern(tmp_path):
    sheets = {
        "periods": "day,period\nMon,1\nMon,2\nMon,3\nMon,4",
        "lecturers": "lecturer\nHead",
        "classes": "class,part of\n7A,\nFrench set,7A\nGerman set,7A",
        "events": "event,lecturers,classes\nArt,Head,7A\nF,Head,French set\nG,,German set",
        "unavailable": "name,periods\nall,3",
        "preferences": "name,periods,weight\nHead,1; 4,2",
        "limits": "name,rule,value\nHead,periods in a row,1",
        "settings": "setting,value\nsingle,0",
    }
    for name, text in sheets.items():
        (tmp_path / f"{name}.csv").write_text(text)
    html = page(read(tmp_path), Timetable([0, 1, 1], [-1] * 3), tmp_path)
    weeks = dict(re.findall(r"<h3>(.*?)</h3>(.*?)</table>", html, re.DOTALL))
    shown = {name: re.findall("<b>(.*?)</b>", week) for name, week in weeks.items()}
    assert shown["7A"] == ["Art", "F", "G"] and shown["French set"] == ["Art", "F"]
    assert "<small>German set</small>" in weeks["7A"] and "<mark" not in weeks["7A"]
    marks = re.findall("<mark.*?>(.*?)</mark>", weeks["Head"])
    assert marks == ["periods in a row", "preferences +2", "periods in a row"]
    assert re.findall('"(away|unwanted)"', weeks["Head"]) == ["away", "unwanted"]
    assert "Limits: periods in a row 1 (hard)." in html


def test_names_stay_text(college, edit, tmp_path):
    edit(college / "events.csv", "Spreadsheets", "<script>x</script>")
    edit(college / "rooms.csv", "A1", "<img src=x>")
    html = page(read(college), Timetable(range(19), [1] * 19), tmp_path)
    assert "<script>x" not in html and "<img" not in html
    assert "&lt;script&gt;x" in html and "<h3>&lt;img src=x&gt;" in html


def test_a_generated_college_is_labelled_synthetic(sample, tmp_path):
    path, solution = sample("college")
    problem = read(path)
    assert "sample (synthetic)</h1>" in page(problem, read_timetable(problem, solution), tmp_path)


@pytest.mark.parametrize("format", ["carter", "exam", "tim"])
def test_a_problem_with_only_students_gets_one_week_with_every_event(sample, tmp_path, format):
    path, solution = sample(format)
    problem = read(path)
    html = page(problem, read_timetable(problem, solution), tmp_path)
    whole = html.split("</section>")[0]
    assert all(whole.count(f"<b>{problem.label(e)}</b>") == 1 for e in range(len(problem.events)))
    assert html.count("<h3>") == 1 + len(problem.rooms) and PAGE_MARKER in html[:200]


def test_an_unplaced_event_is_named_in_the_weeks_that_lack_it(college, tmp_path):
    problem, timetable = read(college), Timetable(range(19), [1] * 19)
    event = problem.events.names.index("Chemistry lab")
    timetable.period[event] = timetable.room[event] = -1
    weeks = re.findall(
        r"<h3>(.*?)</h3>(.*?)</table>", page(problem, timetable, tmp_path), re.DOTALL
    )
    lacking = [name for name, week in weeks if "Unplaced: Chemistry lab" in week]
    assert lacking == ["Science 2", "Chemist"]


def plain_page(days, *weeks):
    return format_weeks("plain", days, {"Teachers": weeks}, Verdict({}, {}))


def test_a_day_of_minutes_has_rows_only_where_lessons_start_and_end():
    days = {"Mon": [f"{slot // 12}:{slot % 12 * 5:02}" for slot in range(288)]}
    html = plain_page(days, Week("R", [Lesson("A", 0, 96, 10), Lesson("B", 0, 102, 400)]))
    assert re.findall('"row">(.*?)<', html) == ["8:00", "8:30", "8:50"]
    rows = re.findall('"row">.*', html)
    assert [re.findall("<b>(.)", row) for row in rows] == [["A"], ["A", "B"], ["B"]]


def test_many_days_are_shared_among_tables():
    html = plain_page({f"d{day}": ["am"] for day in range(15)}, Week("R", [Lesson("A", 14)]))
    assert [table.count('"col"') for table in html.split("<table>")[1:]] == [5, 5, 5]
    assert "<b>A</b>" in html.split("<table>")[3]


@pytest.mark.system
def test_a_teacher_finds_her_week_on_a_phone_and_prints_it_alone(program, tmp_path):
    program("chromium"), program("chromedriver"), program("pdftotext")
    days = {day: ["1", "2", "3"] for day in ("Mon", "Tue", "Wed", "Thu", "Fri")}
    lessons = [Lesson("Electromagnetism", 4, 0, 2), Lesson("Art", 0, 2), Lesson("Latin")]
    names = [*(f"Teacher {number}" for number in range(35)), "Zoë Müller"]
    file = tmp_path / "week.html"
    file.write_text(plain_page(days, *(Week(name, lessons) for name in names)), encoding="utf-8")
    shown = """return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map(e => e.textContent)"""
    with chromium(tmp_path / "profile") as browser:
        as_phone(browser)
        browser.get(file.as_uri())
        browser.find_element("css selector", "input").send_keys("muller zoe")
        assert browser.execute_script(shown, "h3") == ["Zoë Müller"]
        listed = browser.execute_script(shown, ".week th, .week b")
        assert listed == ["Mon", "Art", "Tue", "Wed", "Thu", "Fri", "Electromagnetism"]
        assert browser.execute_script("return document.documentElement.scrollWidth") == 390
        browser.find_element("link text", "Show all").click()
        browser.find_element("link text", "Teacher 3").click()
        WebDriverWait(browser, 60).until(lambda _: len(browser.execute_script(shown, "h3")) == 1)
        (sheet,) = text_of_pages(print_on_a4(browser, tmp_path / "week.pdf"))
    assert all(text in sheet for text in ("Teacher 3", "Electromagnetism", "Unplaced: Latin"))
