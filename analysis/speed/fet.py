"""Write a school's hard rules for FET, run its `fet-cl`, and read the timetable back."""

import subprocess
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

import etp_exp

Tag = tuple[str, Any]  # a name, and its text or a list of tags

LIMITS = {  # the constraint's name after "Teacher" or "StudentsSet", and that of its value
    "periods_per_day": ("MaxHoursDaily", "Maximum_Hours_Daily"),
    "periods_in_a_row": ("MaxHoursContinuously", "Maximum_Hours_Continuously"),
    "days_per_week": ("MaxDaysPerWeek", "Max_Days_Per_Week"),
}
TOGETHER = {"same_period": "ActivitiesSameStartingTime", "same_day": "ActivitiesSameStartingDay"}
REPORTS = ["conflicts", "sstatistics", "sdayshorizontal", "sdaysvertical", "stimehorizontal"]
REPORTS += ["stimevertical", "ssubgroups", "sgroups", "syears", "steachers", "srooms"]
REPORTS += ["steachersfreeperiods", "ssubjects", "sactivitytags", "sactivities", "sxml"]


def solve(problem: etp_exp.Problem, folder: Path, seed: int, limit: int) -> dict[str, float | None]:
    """The seconds of FET's process, and how many fewer it takes when given its own timetable.

    Both are None if it found none within the limit. The checker must accept the timetable, which
    shows that no rule was lost in translation.
    """
    root = element("fet", document(problem))
    root.set("version", "6.8.5")
    ElementTree.ElementTree(root).write(folder / "school.fet", "UTF-8", xml_declaration=True)
    if (seconds := run(folder / "school.fet", seed, limit)) is None:
        return {"FET's search": None, "FET's process": None}
    solved = folder / "timetables" / "school" / "school_data_and_timetable.fet"
    if not (verdict := etp_exp.check(problem, timetable(problem, solved))).feasible:
        raise RuntimeError(f"FET's timetable breaks a rule:\n{verdict}")
    return {"FET's search": seconds - run(solved, seed, limit), "FET's process": seconds}


def run(file: Path, seed: int, limit: int) -> float | None:
    command = ["fet-cl", f"--inputfile={file}", f"--outputdir={file.parent}", "--htmllevel=0"]
    command += [f"--timelimitseconds={limit}", *(f"--writetimetable{r}=false" for r in REPORTS)]
    command += [f"--randomseeds{i}{j}={seed}" for i in (1, 2) for j in range(3)]
    started = time.perf_counter()
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return None if "Time exceeded" in said else time.perf_counter() - started


def timetable(problem: etp_exp.Problem, file: Path) -> etp_exp.Timetable:
    """FET writes its input again, with each activity locked in its time and room."""
    period, room = np.full((2, len(problem.events)), -1)
    rooms = {name: number for number, name in enumerate(problem.rooms.names)}
    root, names = ElementTree.parse(file), ("Activity_Id", "Preferred_Day", "Preferred_Hour")
    for lock in root.iter("ConstraintActivityPreferredStartingTime"):
        event, day, hour = (int(lock.findtext(name, "")) for name in names)
        period[event - 1] = problem.periods.days[day].start + hour
    for lock in root.iter("ConstraintActivityPreferredRoom"):
        room[int(lock.findtext("Activity_Id", "")) - 1] = rooms[lock.findtext("Room", "")]
    return etp_exp.Timetable(period, room)


def element(name: str, content: Any) -> ElementTree.Element:
    made = ElementTree.Element(name)
    if isinstance(content, list):
        made.extend(element(*tag) for tag in content)
    else:
        made.text = str(content)
    return made


def document(problem: etp_exp.Problem) -> list[Tag]:
    """It serves generated schools: days are equally long, and rooms are always open."""
    people, days = problem.participants, problem.periods.days
    teachers = [people.names[person] for person in people.of_role("lecturer")]
    classes = [person for person in people.of_role("class") if parent(problem, person) < 0]
    return [
        ("Mode", "Official"),
        ("Days_List", counted("Number_of_Days", named("Day", range(len(days))))),
        ("Hours_List", counted("Number_of_Hours", named("Hour", range(days[0].stop)))),
        ("Subjects_List", named("Subject", dict.fromkeys(problem.events.names))),
        ("Teachers_List", named("Teacher", teachers)),
        ("Students_List", [year(problem, person) for person in classes]),
        ("Activities_List", list(activities(problem))),
        ("Rooms_List", named("Room", problem.rooms.names)),
        ("Time_Constraints_List", [*times(problem), *relations(problem), *limits(problem)]),
        ("Space_Constraints_List", list(rooms(problem))),
    ]


def named(kind: str, names: Iterable[Any]) -> list[Tag]:
    return [(kind, [("Name", name)]) for name in names]


def counted(heading: str, tags: list[Tag]) -> list[Tag]:
    return [(heading, len(tags)), *tags]


def hard(name: str, *tags: Tag) -> Tag:
    return f"Constraint{name}", [("Weight_Percentage", 100), *tags]


def among(events: Iterable[int]) -> list[Tag]:
    return counted("Number_of_Activities", [("Activity_Id", event + 1) for event in events])


def slots(problem: etp_exp.Problem, kind: str, prefix: str, periods: Iterable[int]) -> list[Tag]:
    places = (divmod(period, problem.periods.days[0].stop) for period in periods)
    return [(kind, [(f"{prefix}Day", day), (f"{prefix}Hour", hour)]) for day, hour in places]


def parent(problem: etp_exp.Problem, person: int) -> int:
    return -1 if problem.participants.part_of is None else problem.participants.part_of[person]


def year(problem: etp_exp.Problem, person: int) -> Tag:
    names = problem.participants.names
    parts = [name for part, name in enumerate(names) if parent(problem, part) == person]
    return "Year", [("Name", names[person]), *named("Group", parts)]


def activities(problem: etp_exp.Problem) -> Iterator[Tag]:
    events, people = problem.events, problem.participants
    teachers, classes = people.by_event("lecturer"), people.by_event("class")
    for event, length in enumerate(events.length):
        meetings = events.meetings[event]
        tags: list[Tag] = [("Teacher", name) for name in teachers[event]]
        tags += [("Subject", events.names[event]), *(("Students", n) for n in classes[event])]
        tags += [("Duration", length), ("Total_Duration", length * meetings), ("Id", event + 1)]
        tags += [("Activity_Group_Id", (events.first_meeting[event] + 1) * (meetings > 1))]
        yield "Activity", tags


def times(problem: etp_exp.Problem) -> Iterator[Tag]:
    """A period in which nobody is available is a break. Only teachers have other absences."""
    people = problem.participants
    in_use = people.available.any(axis=0)
    breaks = slots(problem, "Break_Time", "", np.flatnonzero(~in_use))
    yield hard("BasicCompulsoryTime")
    yield hard("BreakTimes", *counted("Number_of_Break_Times", breaks))
    for teacher in people.of_role("lecturer"):
        periods = np.flatnonzero(in_use & ~people.available[teacher])
        if away := slots(problem, "Not_Available_Time", "", periods):
            listed = counted("Number_of_Not_Available_Times", away)
            yield hard("TeacherNotAvailableTimes", ("Teacher", people.names[teacher]), *listed)


def relations(problem: etp_exp.Problem) -> Iterator[Tag]:
    first, pairs = problem.events.first_meeting, problem.graph.relations
    for event in np.unique(first[problem.events.meetings > 1]):
        meetings = among(np.flatnonzero(first == event))
        apart = ("Consecutive_If_Same_Day", "false"), *meetings, ("MinDays", 1)
        yield hard("MinDaysBetweenActivities", *apart)
    for relation, name in TOGETHER.items():
        yield from (hard(name, *among(pair)) for pair in pairs[relation])
    for later, earlier in pairs["straight_after"] + 1:
        order = ("First_Activity_Id", earlier), ("Second_Activity_Id", later)
        yield hard("TwoActivitiesConsecutive", *order)


def limits(problem: etp_exp.Problem) -> Iterator[Tag]:
    people = problem.participants
    for term in problem.objective:
        for person in np.flatnonzero(term.times) if term.hard else ():
            if term.name == "free_periods":
                yield from free_periods(problem, term, people.attendance[[person]].indices)
                continue
            (name, value), who = LIMITS[term.name], people.names[person]
            if people.roles[person] == "lecturer":
                yield hard(f"Teacher{name}", ("Teacher_Name", who), (value, term.value))
            else:
                yield hard(f"StudentsSet{name}", ("Students", who), (value, term.value))


def free_periods(problem: etp_exp.Problem, term: Any, events: Iterable[int]) -> Iterator[Tag]:
    for day in problem.periods.days:
        periods = day.start + np.flatnonzero(term.among[day])
        selected = slots(problem, "Selected_Time_Slot", "Selected_", periods)
        yield hard(
            "ActivitiesOccupyMaxTimeSlotsFromSelection",
            *among(events),
            *counted("Number_of_Selected_Time_Slots", selected),
            ("Max_Number_of_Occupied_Time_Slots", max(len(periods) - term.value, 0)),
        )


def rooms(problem: etp_exp.Problem) -> Iterator[Tag]:
    yield hard("BasicCompulsorySpace")
    for event, suits in enumerate(problem.domains.rooms):
        names, which = [problem.rooms.names[r] for r in np.flatnonzero(suits)], event + 1
        if len(names) == 1:
            room = ("Room", names[0]), ("Permanently_Locked", "true")
            yield hard("ActivityPreferredRoom", ("Activity_Id", which), *room)
        elif names:
            choices = counted("Number_of_Preferred_Rooms", [("Preferred_Room", n) for n in names])
            yield hard("ActivityPreferredRooms", ("Activity_Id", which), *choices)
