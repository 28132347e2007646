"""Score a solution from the rules of ITC-2019. It uses no compiled code."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from etp_exp.itc2019.distributions import GROUP_RULES, PAIR_RULES, Meetings, overlap
from etp_exp.itc2019.model import Assignment, ClassTime, UniversityData, Weights
from etp_exp.itc2019.pairs import pairs_within
from etp_exp.itc2019.solution_file import time_attributes
from etp_exp.kit import InputError, Verdict, Violation

SECTIONING_TERMS = ("course_missing", "course_not_asked", "configuration", "parent")
_CLASS_TERMS = ("time_not_allowed", "room_not_allowed", "room_unavailable", "room_clash")
HARD_TERMS = (*_CLASS_TERMS, "class_limit", *SECTIONING_TERMS)
"""Beside these, each type of distribution that the instance requires is a term."""

_NO_TIME = ClassTime(0, 0, 0, 0)
_MOST_NAMED = 5


def verdict_of(instance: UniversityData, solution: Assignment) -> Verdict:
    _require_fit(instance, solution)
    return _Checker(instance, solution).verdict()


def _require_fit(instance: UniversityData, solution: Assignment) -> None:
    if not isinstance(solution, Assignment):
        raise InputError(f"an Assignment is needed, not a {type(solution).__name__}")
    classes, seats = len(instance.classes), solution.enrolments
    if not len(solution.times) == len(solution.rooms) == classes:
        raise InputError(
            f"the solution must have a time and a room, or None, for {classes} classes"
        )
    if any(room is not None and not 0 <= room < len(instance.rooms) for room in solution.rooms):
        raise InputError("the solution has a room that the instance lacks")
    if (
        seats.shape[1:] != (2,)
        or ((seats < 0) | (seats >= (len(instance.students), classes))).any()
    ):
        raise InputError("each enrolment must be the numbers of a student and of a class")


class _Checker:
    """A class without one of its own times is placed nowhere, so it breaks and costs no more."""

    def __init__(self, instance: UniversityData, solution: Assignment) -> None:
        self.instance, self.solution = instance, solution
        required = [rule.type for rule in instance.distributions if rule.required]
        self.hard = dict.fromkeys([*HARD_TERMS, *sorted(required)], 0)
        self.violations: list[Violation] = []
        self.times = [
            time if time in a_class.times else _NO_TIME
            for a_class, time in zip(instance.classes, solution.times, strict=True)
        ]
        self.placed = np.array(
            [time in c.times for c, time in zip(instance.classes, solution.times, strict=True)],
            bool,
        )
        self.meetings = Meetings.of(self.times, [-1 if r is None else r for r in solution.rooms])
        seats = solution.enrolments.astype(np.int64)
        self.student, self.seat = seats[np.argsort(seats[:, 0], kind="stable")].T

    def verdict(self) -> Verdict:
        time, room = self.options()
        self.room_use()
        distribution = self.pair_rules() + self.group_rules()
        self.limits()
        self.sectioning()
        parts = time, room, distribution, self.student_conflicts()
        soft = {
            name: weight * int(part)
            for name, weight, part in zip(
                Weights._fields, self.instance.weights, parts, strict=True
            )
        }
        unplaced = self.solution.times.count(None)
        return Verdict(self.hard, soft, unplaced, violations=tuple(self.violations))

    def broken(self, term: str, classes: Sequence[int], message: str, amount: int = 1) -> None:
        if term != "unplaced":
            self.hard[term] += int(amount)
        names = tuple(self.instance.classes[number].id for number in classes)
        subject = f"{'class' if len(names) == 1 else 'classes'} {_listing(names)}"
        self.violations.append(Violation(term, names, f"{subject} {message}" if names else message))

    def options(self) -> tuple[int, int]:
        """The penalties of the times and of the rooms."""
        time_penalty = room_penalty = 0
        for number, a_class in enumerate(self.instance.classes):
            time, room = self.solution.times[number], self.solution.rooms[number]
            if time is None:
                self.broken("unplaced", [number], "has no time")
            elif time not in a_class.times:
                message = f"may not meet at {time_attributes(self.instance, time)}"
                self.broken("time_not_allowed", [number], message)
            else:
                time_penalty += a_class.times[time]
                if room is None:
                    if a_class.rooms:
                        self.broken("room_not_allowed", [number], "has no room")
                elif room in a_class.rooms:
                    room_penalty += a_class.rooms[room]
                else:
                    message = f"may not meet in room {self.instance.rooms[room].id}"
                    self.broken("room_not_allowed", [number], message)
        return time_penalty, room_penalty

    def room_use(self) -> None:
        for number, room in enumerate(self.instance.rooms):
            classes = np.flatnonzero(self.placed & (self.meetings.room == number))
            rows, columns = self.meetings.at(classes[:, None]), self.meetings.at(classes)
            for a, b in classes[np.argwhere(np.triu(overlap(rows, columns), 1))]:
                self.broken("room_clash", [a, b], f"overlap in room {room.id}")
            if room.unavailable:
                closed = Meetings.of(room.unavailable)
                for a in classes[overlap(rows, closed).any(axis=1)]:
                    self.broken("room_unavailable", [a], f"meets while room {room.id} is closed")

    def pair_rules(self) -> int:
        penalty, rules = 0, self.instance.distributions
        for kind in sorted(PAIR_RULES.keys() & {rule.type for rule in rules}):
            numbers = np.array([n for n, rule in enumerate(rules) if rule.type == kind])
            owner = np.repeat(np.arange(len(numbers)), [len(rules[n].classes) for n in numbers])
            members = np.array([c for n in numbers for c in rules[n].classes], np.int64)
            owner, members = owner[self.placed[members]], members[self.placed[members]]
            first, second = pairs_within(owner)
            owner, first, second = owner[first], members[first], members[second]
            a, b = self.meetings.at(first), self.meetings.at(second)
            if rules[numbers[0]].parameters:
                parameter = np.array([rules[n].parameters[0] for n in numbers])[owner]
            else:
                parameter = self.instance.travel[a.room, b.room]
            for pair in np.flatnonzero(~PAIR_RULES[kind](a, b, parameter)):
                number = numbers[owner[pair]]
                if rules[number].required:
                    message = f"break {rules[number].title} (distribution {number + 1})"
                    self.broken(kind, [first[pair], second[pair]], message)
                else:
                    penalty += rules[number].penalty
        return penalty

    def group_rules(self) -> int:
        penalty = 0
        for number, rule in enumerate(self.instance.distributions):
            if rule.type in GROUP_RULES:
                excess = GROUP_RULES[rule.type](
                    [self.times[c] for c in rule.classes], *rule.parameters
                )
                if not rule.required:
                    divisor = 1 if rule.type == "MaxDays" else self.instance.weeks
                    penalty += rule.penalty * excess // divisor
                elif excess:
                    self.broken(
                        rule.type,
                        rule.classes,
                        f"exceed {rule.title} (distribution {number + 1}) by {excess}",
                    )
        return penalty

    def limits(self) -> None:
        for number, students in sorted(Counter(self.seat.tolist()).items()):
            limit = self.instance.classes[number].limit
            if students > limit:
                self.broken("class_limit", [number], f"has {students} students for {limit} seats")

    def sectioning(self) -> None:
        """Many students take a course in the same way, so each way is judged once."""
        instance = self.instance
        course_of = {
            number: course
            for course, (_, configurations) in enumerate(instance.courses)
            for configuration in configurations
            for subpart in configuration
            for number in subpart
        }
        bounds = np.searchsorted(self.student, np.arange(len(instance.students) + 1)).tolist()
        seats = self.seat.tolist()
        takers: dict[tuple[int, bool, tuple[int, ...]], list[str]] = {}
        for number, student in enumerate(instance.students):
            taken: dict[int, list[int]] = {course: [] for course in student.courses}
            for seat in sorted(seats[bounds[number] : bounds[number + 1]]):
                taken.setdefault(course_of[seat], []).append(seat)
            for course, classes in taken.items():
                way = course, course in student.courses, tuple(classes)
                takers.setdefault(way, []).append(student.id)
        for (course, asked, way_classes), students in takers.items():
            for term, fault in self.faults_of_way(course, asked, way_classes):
                who = f"{'student' if len(students) == 1 else 'students'} {_listing(students)}"
                message = f"{who} in course {instance.courses[course].id}: {fault}"
                self.broken(term, [], message, len(students))

    def faults_of_way(
        self, course: int, asked: bool, classes: Sequence[int]
    ) -> Iterator[tuple[str, str]]:
        """The terms that taking these classes of a course breaks, and how."""
        known = self.instance.classes
        if not asked:
            yield "course_not_asked", "enrolled without asking for it"
        elif not classes:
            yield "course_missing", "not enrolled in any class"
        elif not any(
            len(classes) == len(configuration)
            and all(set(subpart).intersection(classes) for subpart in configuration)
            for configuration in self.instance.courses[course].configurations
        ):
            names = _listing([known[number].id for number in classes])
            yield "configuration", f"taking {names} is not one class of each subpart of one config"
        for number in classes:
            parent = known[number].parent
            if parent is not None and parent not in classes:
                yield "parent", f"in class {known[number].id} without its parent {known[parent].id}"

    def student_conflicts(self) -> int:
        first, second = pairs_within(self.student)
        size = len(self.times)
        pairs, students = np.unique(self.seat[first] * size + self.seat[second], return_counts=True)
        a, b = self.meetings.at(pairs // size), self.meetings.at(pairs % size)
        return int(students[overlap(a, b, self.instance.travel[a.room, b.room])].sum())


def _listing(names: Sequence[str]) -> str:
    """Such as "1, 2 and 3". A long list ends with how many more there are."""
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1] if names else ""]))
