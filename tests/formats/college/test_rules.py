"""The sheets and columns of rules, as a school's secretary would type them."""

import pytest

from etp_exp import InputError, Timetable, check, read
from etp_exp.formats import content_hash, instance_files, parse_timetable
from etp_exp.problem import Relation
from etp_exp.problem.statistics import describe

LIMITS, WISHES = "name,kind,rule,value,weight,periods\n", "name,kind,days,periods,weight\n"
RELATIONS, ROOMS = (
    "first,relation,second\n",
    "room,capacity,features\nHall,40,\nLab,15,sink\nGym,40,\n",
)
SPLIT = "class,size,part of\n7A,30,\nFrench,14,7A\nGerman,16,7A\n"
THREE = "event,lecturers,classes\nA,L1,7A\nB,L1,French\nC,L2,German\n"


def faults(problem, *periods, rooms=None):
    verdict = check(problem, Timetable(periods, rooms or [-1] * len(periods)))
    return [violation.message for violation in verdict.violations]


def costs(problem, *periods):
    soft = check(problem, Timetable(periods, [-1] * len(periods))).soft
    return {name: soft[name] for name in list(soft)[3:]}


@pytest.mark.parametrize("heading", ["meetings", "Meeting", "Times a week", "lessons_per_week"])
def test_meetings_go_under_one_name_on_different_days(small, heading):
    problem = small(events=f"event,lecturers,{heading}\nALG1,L1,3\nGEO1,L2,\n")
    assert problem.events.names == ("ALG1", "ALG1", "ALG1", "GEO1")
    assert faults(problem, 0, 3, 6, 0) == []
    assert faults(problem, 0, 2, -1, 0) == [
        "event ALG1 meets twice in a day: in periods Mon 08:00 and Mon 10:00",
        "a meeting of ALG1 is unplaced",
    ]


def test_availability_and_enrolments_hold_for_every_meeting(small):
    problem = small(
        events="event,meetings\nA,2\nB,1\n",
        students="student\nS\n",
        enrolments="student,events\nS,A\n",
        unavailable="name,days\nA,Mon-Tue\n",
    )
    assert problem.events.size.tolist() == [1, 1, 0]
    assert problem.domains.periods.sum(axis=1).tolist() == [6, 6, 12]


@pytest.mark.parametrize(
    ("rows", "kind", "pairs"),
    [
        ("A,Same Day,B", "same_day", [[0, 2], [1, 3]]),
        ("B,straight_after,A", "straight_after", [[2, 0], [3, 1]]),
        ("A,immediately before,B", "straight_after", [[2, 0], [3, 1]]),
        ("A,before,B", "before", [[0, 2], [0, 3], [1, 2], [1, 3]]),
        ("A,before,B\nB,same day,A", "before", [[0, 2], [1, 3]]),
        ("A,different period,C", "different_period", [[0, 4], [1, 4]]),
    ],
)
def test_a_relation_pairs_off_meetings_or_holds_for_all(small, rows, kind, pairs):
    problem = small(events="event,meetings\nA,2\nB,2\nC,1\n", relations=RELATIONS + rows)
    assert problem.graph.relations[Relation(kind)].tolist() == pairs


def test_straight_after_counts_the_length_and_does_not_cross_the_night(small):
    problem = small(events="event,length\nA,1\nB,2\n", relations=RELATIONS + "A,straight after,B")
    assert faults(problem, 2, 0) == []
    assert faults(problem, 3, 1) == [
        "event A (period Tue 08:00) must be straight after event B (period Mon 09:00)"
    ]


def test_a_file_need_not_say_which_meetings_belong_together(small):
    problem = small(events="event,meetings\nA,3\nB,3\n", relations=RELATIONS + "A,same day,B")

    def broken(*days):
        rows = (f"{e},{d},{d and '08:00'}\n" for e, d in zip("AAABBB", days, strict=True))
        timetable = parse_timetable(problem, "event,day,period\n" + "".join(rows))
        return check(problem, timetable).hard["same_day"]

    assert broken("Wed", "Mon", "Tue", "Mon", "Tue", "Wed") == 0
    assert broken("Mon", "Tue", "Wed", "Wed", "", "") == 0
    assert broken("Mon", "Tue", "Wed", "Tue", "Wed", "Thu") == 1


def test_an_event_has_its_named_rooms_or_none(small):
    events = "event,Room,lecturers\nA,lab; GYM,L1\nB,None,L2\nC,any,L2\nD,No room,L1\n"
    problem = small(events=events, rooms=ROOMS)
    assert problem.domains.rooms.sum(axis=1).tolist() == [2, 0, 3, 0]
    assert faults(problem, 0, 0, 1, 1, rooms=[2, -1, 0, -1]) == []
    assert faults(problem, 0, 0, 1, 1, rooms=[0, 1, -1, -1]) == [
        "event A is in room Hall, but may use only rooms Lab and Gym",
        "event B takes no room, but is in room Lab",
        "event C has a period but no room",
    ]


def test_a_room_may_be_called_none(small):
    problem = small(events="event,rooms\nA,none\n", rooms="room,capacity\nHall,9\nNone,9\n")
    assert problem.domains.rooms.tolist() == [[False, True]]


def test_a_subgroup_attends_what_its_parent_does_and_counts_within_it(small):
    problem = small(
        classes=SPLIT + "Beginners,4,french\n",
        students="student,class\nS,Beginners\n",
        events=THREE + "D,L2,7A; French; Beginners\n",
        unavailable="name,days\n7A,Thu\n",
    )
    assert problem.events.size.tolist() == [30, 14, 16, 30]
    assert problem.domains.periods.sum(axis=1).tolist() == [9] * 4
    assert problem.participants.by_event("class") == [["7A"], ["French"], ["German"], ["7A"]]
    assert faults(problem, 0, 1, 1, 2) == []
    assert faults(problem, 0, 1, 0, 2) == [
        "events A and C are both in period Mon 08:00 and share class German"
    ]
    assert check(problem, Timetable([0, 1, 2, 0], [-1] * 4)).hard["student_clashes"] == 30
    assert faults(problem, 0, 1, 2, 0)[0].endswith("share class 7A and student S")


def test_a_class_without_a_size_is_as_large_as_its_subgroups(small):
    assert small(classes=SPLIT.replace("30", ""), events=THREE).events.size[0] == 30


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Max. periods/day,1", "2 busy periods on Mon, against the limit 'periods per day 1'"),
        ("periods_per_day,0,HARD", "2 busy periods on Mon, against the limit 'periods per day 0'"),
        ("Consecutive periods,1", "2 periods in a row from period 09:00 on Mon, against"),
        ("days a week,0", "events on 1 day (Mon), against the limit 'days per week 0'"),
        ("Lunch,1,,09:00-11:00", "0 free periods among periods 09:00 and 10:00 on Mon, against"),
    ],
)
def test_a_broken_limit_is_told_in_the_users_words(small, row, message):
    (found,) = faults(small(limits=f"{LIMITS}L1,,{row}"), 1, 2)
    assert found.startswith(f"lecturer L1 has {message}")


@pytest.mark.parametrize(
    ("who", "cost"),
    [("all,", 3), ("Everyone,", 3), ("all,Teacher", 1), ("all classes,", 1), ("L1,class", 1)],
)
def test_a_class_counts_once_and_apart_from_a_lecturer_with_its_events(small, who, cost):
    problem = small(
        classes="class,size\nL1,25\n",
        students="student,class\nIn class,L1\nEnrolled,\n",
        enrolments="student,events\nEnrolled,A\n",
        events="event,lecturers,classes\nA,L1,L1\n",
        limits=f"{LIMITS}{who},periods per day,0,5",
        preferences=f"{WISHES}{who},Mon-Tue,08:00-09:00,2",
    )
    assert costs(problem, 0) == {"preferences": 2 * cost, "periods_per_day": 5 * cost}


def test_a_long_event_pays_for_each_unwanted_period(small):
    problem = small(
        events="event,length,meetings,lecturers\nA,2,2,L1\n",
        preferences=WISHES + "A,,,09:00-11:00,3\nL1,,Mon,,",
    )
    assert costs(problem, 1, 3) == {"preferences": 3 * 3 + 2}


def test_a_day_without_the_lunch_periods_needs_no_lunch(small):
    problem = small(
        periods="day,period\nMon,1\nMon,2\nMon,3\nFri,1\n", limits=LIMITS + "all,,lunch,1,,2-3"
    )
    assert faults(problem, 1, 3) == [] and len(faults(problem, 1, 2)) == 1


def test_a_long_event_cannot_span_a_break_for_everyone(small):
    with pytest.raises(InputError, match="leaves no stretch of 2 periods"):
        small(events="event,length,lecturers\nA,2,L1\n", unavailable="name,periods\nall,09:00\n")


def test_repeated_rows_add_up_unless_they_are_hard(small, caplog):
    problem = small(limits=LIMITS + "L1,,periods per day,1,2\nL1,,periods per day,1\n" * 2)
    verdict = check(problem, Timetable([0, 1], [-1, -1]))
    assert (verdict.hard["periods_per_day"], verdict.soft["periods_per_day"]) == (1, 4)
    assert "row 4: repeats row 2, and their weights add up" in caplog.text


def test_a_config_multiplies_the_weights_of_the_rows(small, tmp_path):
    limits = "L1,,gaps per day,0,2\nall,,gaps per day,0,3\nL1,,periods per day,2"
    small(limits=LIMITS + limits, preferences=WISHES + "L1,,Mon,,4")
    problem = read(tmp_path, weights={"gaps_per_day": 10, "preferences": 0})
    assert costs(problem, 0, 2) == {"preferences": 0, "gaps_per_day": 50}
    with pytest.raises(InputError, match="periods_per_day is hard, and has no weight"):
        problem.with_weights(periods_per_day=2)


@pytest.mark.parametrize(
    ("sheet", "text", "message"),
    [
        ("events", "event,meetings\nA,0", "the meetings must be from 1 to"),
        ("events", "event,meetings\nA,1.5", "the meetings must be a whole number"),
        ("events", "event,meetings\nA,fortnightly", "alternate weeks are not supported"),
        ("events", "event,Frequency\nA,2", "unknown column 'Frequency'"),
        ("events", "event,length,Lessons per week\nA,2,4", "may count periods or meetings"),
        ("events", "event,rooms\nA,Gym; none", "either none or a list of names"),
        ("events", "event,rooms\nA,Gmy", "unknown room 'Gmy'; did you mean 'Gym'"),
        ("events", "event,rooms,features\nA,none,sink", "takes no room, but asks for features"),
        ("events", "event,rooms,classes\nA,Lab,7A", "none of its rooms: Lab seats 15 of its 30"),
        ("events", "event,rooms,features\nA,Gym,sink", "none of its rooms: Gym lacks a feature"),
        ("events", "event,Preferred room\nA,Gym", "unknown column 'Preferred room'"),
        ("classes", SPLIT.replace("30,", "30,German"), "7A is part of German, which is part of 7A"),
        ("classes", SPLIT.replace("30,", "30,7A"), "a cycle: class 7A is part of 7A"),
        ("classes", SPLIT.replace("30", "29"), "subgroups French and German have 30 students$"),
        ("classes", SPLIT + "Boys,15,7A", "if the class splits in two ways"),
        ("classes", SPLIT + "Set,5,French; German", "a subgroup is part of one class"),
        ("classes", SPLIT + "Set,5,7B", "unknown class '7B'"),
        ("classes", "class,subgroups\n7A,2", "we read only class, size and part of"),
        ("lecturers", "lecturer,Periods per day\nL1,4", "rules into limits"),
        ("relations", RELATIONS + "A,same day,B", "A has 2 meetings and B 1; give those"),
        ("relations", RELATIONS + "A,same room,B", "same room needs rooms, and B takes none"),
        ("unavailable", "name,days,weight\nL1,Mon,2", "unknown column 'weight'"),
        ("limits", LIMITS + "L1,,gaps per day,1", "gaps per day cannot be hard"),
        ("limits", LIMITS + "L1,,min periods per day,1", "there are maxima of periods per day"),
        ("limits", LIMITS + "L1,,gaps per week,1,1", "there are maxima of"),
        ("limits", LIMITS + "L1,,hours per day,1", "counts periods, so write 'periods per day'"),
        ("limits", LIMITS + "L1,,periods per day,", "the value is missing"),
        ("limits", LIMITS + "L1,,periods per day,-1", "the value must be from 0"),
        ("limits", LIMITS + "L1,,periods per day,2,0.5", "the weight must be a whole number"),
        ("limits", LIMITS + "L1,,periods per day,2,-1", "the weight must be from 0"),
        ("limits", LIMITS + "L1,,periods per day,2,,08:00", "only free periods takes periods"),
        ("limits", LIMITS + "L1,,free periods,2,,08:00", "2 free periods a day among only 1"),
        ("limits", LIMITS + "L3,,periods per day,2", "unknown name 'L3'"),
        ("limits", LIMITS + "L2,,periods per day,2", "write lecturer or class in a column"),
        ("limits", LIMITS + "Gym,,periods per day,2", "not on a room or an event"),
        ("limits", LIMITS + "all,event,periods per day,2", "not on a room or an event"),
        ("limits", "name,rule,value,days\nL1,periods per day,2,Fri", "holds on every day"),
        ("limits", "name,rule,value,Hard?\nL1,periods per day,2,no", "hard unless it has a weight"),
        ("preferences", WISHES + "L1,,Mon,,-2", "to favour some times, give the others a weight"),
        ("preferences", WISHES + "L1,,Mon,,2.5", "the weight must be a whole number"),
        ("preferences", WISHES + "Gym,,Mon,,2", "a room has no preferences"),
        ("preferences", WISHES + "L1,,Fri,,2", "unknown day 'Fri'"),
        ("preferences", "name,days,priority\nL1,Mon,1", "unknown column 'priority'"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(small, sheet, text, message):
    sheets = {
        "rooms": ROOMS,
        "classes": SPLIT + "L2,1,",
        "events": "event,meetings,rooms,lecturers\nA,2,,L1\nB,1,none,L1",
    }
    with pytest.raises(InputError, match=rf"{sheet}\.csv, row \d+: .*{message}"):
        small(**sheets | {sheet: text})


@pytest.mark.parametrize(
    ("sheet", "text", "message"),
    [
        ("limits", LIMITS + "L1,,periods per day,2,0", "the weight 0 turns this limit off"),
        ("limits", LIMITS + "all,,days per week,2\nL1,,days per week,3", "row 3: has no effect"),
        ("limits", LIMITS + "7A,,periods per day,2", "subgroups French and German, name each"),
        ("limits", LIMITS + "all,class,gaps per day,1,1", "only subgroups meet counts as a gap"),
        ("limits", LIMITS + "L1,,gaps per day,0,1", "the break in Mon 09:00 counts among the gaps"),
        ("preferences", WISHES + "7A,,Mon", "counts only the events of the whole class 7A"),
        ("events", "event,classes,rooms\nA,7A,Lab; Gym", "cannot use all of its rooms: Lab seats"),
        ("classes", SPLIT.replace("14", ""), "subgroup French has no size"),
    ],
)
def test_what_may_not_mean_what_was_intended_gets_one_warning(small, caplog, sheet, text, message):
    sheets = {"rooms": ROOMS, "classes": SPLIT, "events": THREE}
    small(**sheets | {sheet: text}, unavailable="name,days,periods\nall,Mon,09:00")
    assert message in caplog.text and len(caplog.records) == 1


def test_each_rule_changes_the_hash_and_empty_ones_do_not(small, tmp_path):
    def hashed(**sheets):
        small(**{"classes": "class\nC\nD", "events": "event\nA", "limits": LIMITS} | sheets)
        return content_hash(tmp_path)

    plain = hashed(limits=None)
    assert plain == hashed(events="event,meetings,rooms\nA", classes="class,part of\nC\nD")
    others = {
        hashed(events="event,meetings\nA,2"),
        hashed(events="event,rooms\nA,none"),
        hashed(classes="class,part of\nC\nD,C"),
        hashed(limits=LIMITS + "L1,,periods per day,2"),
        hashed(preferences=WISHES + "L1,,Mon"),
    }
    assert len(others - {plain}) == 5
    assert {"limits.csv", "preferences.csv"} <= {file.name for file in instance_files(tmp_path)}


def test_the_description_counts_the_rules_that_are_used(small):
    plain = describe(small())
    facts = describe(
        small(
            rooms=ROOMS,
            classes=SPLIT,
            events="event,meetings,rooms,classes\nA,3,none,7A\nB,,Gym,7A",
            limits=LIMITS + "all,lecturer,days per week,2\nL1,,days per week,1",
        )
    )
    assert (facts["events"], facts["students"], facts["room_suitability"]) == (4, 30, 1)
    assert {key: facts[key] for key in facts.keys() - plain.keys()} == {
        "events_with_meetings": 1,
        "events_with_named_rooms": 1,
        "events_with_no_room": 1,
        "subgroups": 2,
        "hard_days_per_week": 2,
    }
