"""What the template says of each sheet and column."""

GUIDE = (
    "Each sheet has a note on every heading. The columns with a dark heading are needed.",
    "The sheets periods and events are needed. Any other may be left empty, or deleted.",
    "Each lecturer, class, room and student that you name needs a row in its own sheet.",
    "A plural column takes several names, separated by semicolons.",
    "To keep a column or a sheet of your own, start its name with #.",
    "Every event meets every week: alternate weeks are not supported.",
)

_DAYS = "Days or ranges, such as Mon; Wed-Fri. Empty for all."
_PERIODS = "Periods or ranges, such as 09:00-11:00, which ends as 11:00 starts. Empty for all."
_KIND = "What the name is. Choose it first, to get the right drop-down list of names. May be empty."
_ANYTHING = "A lecturer, class, student, room or event. With all: everyone, or all of the kind."
_TIMES = {"name": _ANYTHING, "kind": _KIND, "days": _DAYS, "periods": _PERIODS}

ROWS = {
    "periods": "A period of the week, in order of time",
    "events": "A lesson, lecture or course",
    "rooms": "A room. Without any, events need no room",
    "lecturers": "A lecturer or teacher",
    "classes": "Students who attend events together, or a subgroup of those",
    "students": "A student with events or times of their own. Others need no row",
    "enrolments": "Events that a student takes besides those of their class",
    "available": "Times that someone or something has. Whatever is named here has no others",
    "unavailable": "Times that are taken away, such as a break for all",
    "relations": "A rule on two events, which always holds",
    "settings": "The weight of one of the students' three costs",
    "preferences": "Times to avoid where possible",
    "limits": "A rule on the days of a lecturer or a class",
}
"""What a row of each sheet is."""

COLUMNS = {
    "periods": {
        "day": "The day's name. Days may differ in length.",
        "period": "The period's name within its day: a time such as 09:00, or a number.",
    },
    "events": {
        "event": "A name that no other event has.",
        "meetings": "How many times a week it meets, each on another day. Empty for 1.",
        "length": "The consecutive periods of each meeting: 2 for a double lesson. Empty for 1.",
        "lecturers": "All who teach it, from the sheet lecturers.",
        "classes": "All who attend it, from the sheet classes, or all.",
        "rooms": "It takes one of these. Empty for any room; none if it needs no room.",
        "features": "What its room must have, as named in the sheet rooms.",
    },
    "rooms": {
        "room": "A name that no other room has.",
        "capacity": "Its seats.",
        "features": "What it has that events may ask for, such as benches; projector.",
    },
    "lecturers": {"lecturer": "A name that no other lecturer has."},
    "classes": {
        "class": "A name that no other class has.",
        "size": "Its students, those of its subgroups included.",
        "part of": "For a subgroup, its class. It attends all that the class does, and may meet "
        "at the same time as the other subgroups.",
    },
    "students": {
        "student": "A name that no other student has.",
        "class": "Their class or subgroup, if any. They count within its size.",
    },
    "enrolments": {
        "student": "From the sheet students. A student may have many rows.",
        "events": "The events that they take.",
    },
    "available": _TIMES,
    "unavailable": _TIMES,
    "relations": {
        "first": "An event.",
        "relation": "Read the row as a sentence. Before: the first ends before the second starts. "
        "Straight after: the first starts as the second ends. Same period: they start together.",
        "second": "Another event.",
    },
    "settings": {
        "setting": "Each student pays end_of_day for a busy last period, three_in_row for three "
        "busy periods in a row, and single for a day with one event. A school sets all three to 0. "
        "synthetic marks made-up data.",
        "value": "The weight, a whole number, which is 1 without a row. For synthetic, yes or no.",
    },
    "preferences": {
        **_TIMES,
        "name": "A lecturer, class, student or event. With all: everyone, or all of the kind.",
        "weight": "The cost of each busy period among these times. Empty for 1.",
    },
    "limits": {
        "name": "A lecturer, class or student. With all: everyone, or all of the kind.",
        "kind": _KIND,
        "rule": "The most periods per day, periods in a row, days per week or gaps per day; or the "
        "fewest free periods on each day among the periods given, as for lunch.",
        "value": "That most, or that fewest.",
        "weight": "Empty if the rule must hold. Else the cost of each period or day beyond the "
        "value. Gaps per day always needs a weight.",
        "periods": "For free periods only: those to choose from, such as 12:00-14:00.",
    },
}
"""The note on each heading."""
