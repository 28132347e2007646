"""Ranges, "all", and the order of periods."""

import pytest

from etp_exp import InputError


def day_of(labels):
    return "day,period\n" + "".join(f"Mon,{label}\n" for label in labels.split(","))


def barred(problem):
    """The first event's periods, with x where it may not start."""
    marks = "".join("." if free else "x" for free in problem.domains.periods[0])
    return " ".join(marks[day] for day in problem.periods.days)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("L1,Mon-Wed,", "xxx xxx xxx ..."),
        ('L1,"Mon \u2013 Tue, Thu",09:00', ".x. .x. ... .x."),
        ("L1,tue to thu,08:00", "... x.. x.. x.."),
        ("L1,,08:00-10:00", "xx. xx. xx. xx."),
        ("L1,Mon,9-11", ".xx ... ... ..."),
        ("L1,Mon,8am-9am; 10.00", "x.x ... ... ..."),
        ("L1,Mon,09:30-10:15", ".xx ... ... ..."),
        ("L1,Tue,all", "... xxx ... ..."),
        ("L1,Every day,08:00", "x.. x.. x.. x.."),
        ("all,Tue,09:00", "... .x. ... ..."),
        ("All teachers,Tue,09:00", "... .x. ... ..."),
    ],
)
def test_ranges_and_all(small, row, expected):
    assert barred(small(unavailable=f"name,days,periods\n{row}\n")) == expected


@pytest.mark.parametrize(
    ("labels", "cell", "expected"),
    [
        ("1,2,3,4", "2-3", ".xx."),
        ("P-1,P-2,P-3", "P-1 - P-2", "xx."),
        ("8:00-8:45,8:50-9:35,9:55-10:40", "8:50-9:35", ".x."),
        ("8:00-8:45,8:50-9:35,9:55-10:40", "08:00-09:45", "xx."),
        ("11:00,12:00,1:00,2:00", "12:00-2:00", ".xx."),
        ("11:00,12:00,1:00,2:00", "1:00-3:00", "..xx"),
        ("11:00,12:00,13:00,14:00", "1-2 pm", "..x."),
        ("10:00,11:00,Lunch,13:00,14:00", "11:00-14:00", ".xxx."),
        ("10:00,11:00,14:00,15:00", "12:00-15:00", "..x."),
    ],
)
def test_a_range_follows_the_labels_of_the_periods(small, labels, cell, expected):
    assert barred(small(periods=day_of(labels), unavailable=f"name,periods\nL1,{cell}")) == expected


def test_a_range_of_labels_ends_with_a_short_day(small):
    periods = day_of("1,2,3,4") + "Tue,1\nTue,2\nTue,3\nWed,3\nWed,4\nThu,1\n"
    assert barred(small(periods=periods, unavailable="name,periods\nL1,2-4")) == ".xxx .xx xx ."


def test_part_of_a_period_does_not_make_it_available(small, caplog):
    assert barred(small(available="name,days,periods\nL1,Mon,08:30-11:00")) == "x.. xxx xxx xxx"
    assert "08:30-11:00 has only a part of 08:00, which does not count" in caplog.text


def test_a_full_stop_makes_no_new_day(small):
    assert small(periods="day,period\nMon.,1\nMon,2\n").periods.day_names == ("Mon.",)


def test_all_lists_every_class(small):
    problem = small(classes="class,size\nA,3\nB,4\n", events="event,classes\nAssembly,all\n")
    assert problem.events.size.tolist() == [7]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"unavailable": "name,days\nL1,Wed-Mon"}, "row 2: the range Wed-Mon runs backwards"),
        ({"unavailable": "name,days\nL1,Mon-Fri"}, "row 2: unknown day 'Fri'"),
        ({"unavailable": "name,periods\nL1,10:00-08:00"}, "row 2: the range .* runs backwards"),
        ({"unavailable": "name,periods\nL1,14:00-16:00"}, "row 2: the week has no period"),
        ({"available": "name,days\nall,Mon\nL1,Tue"}, "row 3: .* for all and for one lecturer"),
        ({"periods": day_of("09:00,11:00,10:00")}, r"periods\.csv, row 4: 10:00 comes after 11:00"),
        ({"periods": day_of("2 pm,9 am")}, "row 3: 9 am comes after 2 pm"),
        ({"periods": day_of("1,10,11,12,2")}, "row 6: 2 comes after 12"),
        ({"periods": day_of("Period 2,Lunch,Period 1")}, "row 4: Period 1 comes after Period 2"),
        (
            {
                "periods": "day,period\nMon,1\nWed,1\nTue,1\n",
                "relations": "first,relation,second\nALG1,before,GEO1\n",
            },
            "row 4: Tue comes after Wed",
        ),
    ],
)
def test_what_has_no_plain_meaning_is_refused(small, sheets, message):
    with pytest.raises(InputError, match=message):
        small(**sheets)


@pytest.mark.parametrize("labels", ["11,12,1,2", "11:30,12:30,1:30,6:30,7:30", "early,late"])
def test_a_clock_of_twelve_hours_is_in_order(small, labels):
    assert len(small(periods=day_of(labels)).periods) == labels.count(",") + 1
