import re

from etp_exp import Timetable, check, read, read_timetable
from etp_exp.formats.week_view import write_week_view


def page(problem, timetable, folder):
    write_week_view(problem, timetable, folder / "week.html")
    return (folder / "week.html").read_text(encoding="utf-8")


def test_an_event_spans_its_periods_in_the_weeks_of_its_class_lecturer_and_room(college, tmp_path):
    problem, timetable = read(college), Timetable.empty(19)
    event = problem.events.names.index("Chemistry lab")
    timetable.period[event], timetable.room[event] = 3, problem.rooms.names.index("Lab")
    html = page(problem, timetable, tmp_path)
    weeks = dict(re.findall(r"<caption>(.*?)</caption>(.*?)</table>", html, re.DOTALL))
    assert len(weeks) == 3 + 6 + 6
    showing = [name for name, week in weeks.items() if 'rowspan="3"><b>Chemistry lab' in week]
    assert showing == ["Science 2", "Chemist", "Lab"]
    assert weeks["Lab"].count("<td") == 5 * 6 - 2 and weeks["Lab"].count('"off"') == 3
    assert "event Genetics is unplaced" in html


def test_events_of_one_subject_share_a_colour(college, tmp_path):
    html = page(read(college), Timetable(range(19), [1] * 19), tmp_path)
    found = re.findall(r'background: (hsl[^"]*)"[^>]*>(?:<small>[^<]*</small>)?<b>([^<]*)', html)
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
    weeks = dict(re.findall(r"<caption>(.*?)</caption>(.*?)</table>", html, re.DOTALL))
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
    weeks = dict(re.findall(r"<caption>(.*?)</caption>(.*?)</table>", html, re.DOTALL))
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
    assert "<script" not in html and "<img" not in html
    assert "&lt;script&gt;x" in html and "<caption>&lt;img src=x&gt;" in html


def test_a_generated_college_is_labelled_synthetic(sample, tmp_path):
    path, solution = sample("college")
    problem = read(path)
    assert "sample (synthetic)</h1>" in page(problem, read_timetable(problem, solution), tmp_path)


def test_a_problem_without_rooms_or_classes_gets_one_week_with_every_event(sample, tmp_path):
    path, solution = sample("carter")
    problem = read(path)
    html = page(problem, read_timetable(problem, solution), tmp_path)
    assert all(html.count(f"<b>{name}</b>") == 1 for name in problem.events.names)
