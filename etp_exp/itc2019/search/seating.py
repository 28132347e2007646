"""Which classes each student now takes, and how many students each two classes share."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.itc2019.model import UniversityData
from etp_exp.itc2019.search.courses import CourseTree, first_ways
from etp_exp.itc2019.search.times import NONE
from etp_exp.kit import Array, by_reference, inline


@by_reference
class Seating(NamedTuple):
    """A student has one seat for each level of each course, and each seat is in a class.

    The seats of one student's course lie together, as do all seats of one student. In a
    configuration with fewer subparts than another, the spare seats are in the class NONE.

    A neighbour of a class is one with which it shares students. Class c has `neighbour_count[c]`
    of them, from `first_neighbour[c] + 1` on. The entry before those stays at 0 students.
    """

    seat_class: Array
    seat_student: Array
    first_seat: Array  # by student
    movable: Array  # the seats whose course has a choice, unless it is the student's only seat
    load: Array  # the students in each class
    first_member: Array
    members: Array  # the seats of each class, from `first_member` on
    member_place: Array  # where each seat is listed there
    first_neighbour: Array
    neighbour_count: Array
    neighbour: Array
    shared: Array  # the students shared with each neighbour
    neighbour_place: Array  # by two classes: the second's place among the first's neighbours, or 0
    unseated: int  # the requests for courses that cannot be taken in any way


class Requests(NamedTuple):
    """Each student's courses in turn, but for those that cannot be taken in any way."""

    student: Array
    course: Array
    first_seat: Array
    seats: int
    impossible: int


def requests_of(instance: UniversityData, courses: CourseTree) -> Requests:
    counts = [len(student.courses) for student in instance.students]
    student = np.repeat(np.arange(len(counts)), counts)
    course = np.array([c for student in instance.students for c in student.courses], np.int64)
    possible = [c for c in np.unique(course) if any(first_ways(instance, c, 1))]
    kept = np.isin(course, possible)
    width = courses.width[course[kept]]
    first_seat, impossible = np.cumsum(width) - width, int(np.count_nonzero(~kept))
    return Requests(student[kept], course[kept], first_seat, int(width.sum()), impossible)


def first_seats(instance: UniversityData, courses: CourseTree, requests: Requests) -> Array:
    """Fill each course's classes in turn, with its students sorted so that alike ones meet."""
    demand = np.bincount(requests.course, minlength=len(instance.courses)).tolist()
    largest_first = [
        sorted((-demand[c], c) for c in student.courses) for student in instance.students
    ]
    rank = np.argsort(sorted(range(len(largest_first)), key=largest_first.__getitem__))
    queue = requests.first_seat[np.lexsort((rank[requests.student], requests.course))]
    seat_class, served = np.full(requests.seats, NONE, np.int32), 0
    for course, students in enumerate(demand):
        for way, takers in first_ways(instance, course, students):
            seat_class[queue[served : served + takers, None] + np.arange(len(way))] = way
            served += takers
    return seat_class


def given_seats(courses: CourseTree, requests: Requests, enrolments: Array) -> Array:
    """The seats of enrolments in which each student takes each course in a proper way."""
    student, number = enrolments.astype(np.int64).T
    keys = requests.student * len(courses.width) + requests.course
    order = np.argsort(keys)
    request = order[
        np.searchsorted(keys[order], student * len(courses.width) + courses.course[number])
    ]
    seat_class = np.full(requests.seats, NONE, np.int32)
    seat_class[requests.first_seat[request] + courses.level[number]] = number
    return seat_class


def seating_of(
    courses: CourseTree, requests: Requests, students: int, seat_class: Array
) -> Seating:
    classes, width = len(courses.limit), courses.width[requests.course]
    seat_student = np.repeat(requests.student, width).astype(np.int32)
    first_seat = np.searchsorted(seat_student, np.arange(students + 1)).astype(np.int32)
    has_choice = np.diff(courses.first_of_course) > courses.width
    movable = (
        np.repeat(has_choice[requests.course], width) & (np.diff(first_seat) > 1)[seat_student]
    )

    taken = np.flatnonzero(seat_class != NONE)
    taken = taken[np.argsort(seat_class[taken], kind="stable")]
    number = seat_class[taken]
    demand = np.bincount(requests.course, minlength=len(courses.width))
    first_member = np.concatenate([[0], np.cumsum(demand[courses.course])])
    members, member_place = (
        np.zeros(first_member[-1], np.int32),
        np.zeros(len(seat_class), np.int32),
    )
    member_place[taken] = first_member[number] + _places_in_runs(number)
    members[member_place[taken]] = taken

    together = _together(requests.student, requests.course, students, len(courses.width))
    most_neighbours = (together != 0) @ np.diff(courses.first_of_course)
    first_neighbour = np.concatenate([[0], np.cumsum(most_neighbours[courses.course] + 1)])
    pairs = _together(seat_student[taken], number, students, classes).tocoo()
    a, b, common = (column[pairs.row != pairs.col] for column in (pairs.row, pairs.col, pairs.data))
    neighbour, shared = np.zeros((2, first_neighbour[-1]), np.int32)
    neighbour_place, place = np.zeros((classes, classes), np.uint16), _places_in_runs(a) + 1
    neighbour[first_neighbour[a] + place], shared[first_neighbour[a] + place] = b, common
    neighbour_place[a, b] = place
    return Seating(
        seat_class.copy(),
        seat_student,
        first_seat,
        np.flatnonzero(movable).astype(np.int32),
        np.bincount(number, minlength=classes),
        first_member,
        members,
        member_place,
        first_neighbour,
        np.bincount(a, minlength=classes),
        neighbour,
        shared,
        neighbour_place,
        requests.impossible,
    )


def _places_in_runs(ordered: Array) -> Array:
    return np.arange(len(ordered)) - np.searchsorted(ordered, ordered)


def _together(student: Array, thing: Array, students: int, things: int) -> csr_array:
    """How many students each two things have in common."""
    takes = csr_array((np.ones(len(student), np.int32), (student, thing)), (students, things))
    return (takes.T @ takes).tocsr()


@inline
def neighbours(seating: Seating, number: int) -> range:
    """The entries of `neighbour` and `shared` that are a class's."""
    first = seating.first_neighbour[number] + 1
    return range(first, first + seating.neighbour_count[number])


@inline
def shared_by(seating: Seating, a: int, b: int) -> int:
    return seating.shared[seating.first_neighbour[a] + seating.neighbour_place[a, b]]


@inline
def share(seating: Seating, a: int, b: int, students: int) -> None:
    """Add to the students that two classes share."""
    for _ in range(2):
        first = seating.first_neighbour[a]
        if not seating.neighbour_place[a, b]:
            seating.neighbour_count[a] += 1
            seating.neighbour_place[a, b] = seating.neighbour_count[a]
            seating.neighbour[first + seating.neighbour_count[a]] = b
        entry = first + seating.neighbour_place[a, b]
        seating.shared[entry] += students
        if not seating.shared[entry]:
            last = first + seating.neighbour_count[a]
            seating.neighbour[entry] = seating.neighbour[last]
            seating.shared[entry], seating.shared[last] = seating.shared[last], 0
            seating.neighbour_place[a, seating.neighbour[entry]] = entry - first
            seating.neighbour_place[a, b] = 0
            seating.neighbour_count[a] -= 1
        a, b = b, a


@inline
def reseat(seating: Seating, seat: int, new: int) -> None:
    """Put a seat in another class. The caller keeps `shared` up to date."""
    old = seating.seat_class[seat]
    if old != NONE:
        seating.load[old] -= 1
        last = seating.members[seating.first_member[old] + seating.load[old]]
        seating.members[seating.member_place[seat]] = last
        seating.member_place[last] = seating.member_place[seat]
    if new != NONE:
        seating.member_place[seat] = seating.first_member[new] + seating.load[new]
        seating.members[seating.member_place[seat]] = seat
        seating.load[new] += 1
    seating.seat_class[seat] = new
