"""Move a student to other classes of a course, alone or in exchange with another student."""

from etp_exp.itc2019.search.seating import reseat, share
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import NONE, in_conflict
from etp_exp.kit import below, inline


@inline
def random_alternative(state: UniversityState, number: int) -> int:
    """A class of the same subpart or, if there is none or now and then, any of the course's."""
    courses = state.courses
    subpart, course = courses.subpart[number], courses.course[number]
    first, end = courses.first_of_subpart[subpart], courses.first_of_subpart[subpart + 1]
    if end - first == 1 or below(state.rng, 8) == 0:
        first, end = courses.first_of_course[course], courses.first_of_course[course + 1]
    return courses.classes[first + below(state.rng, end - first)]


@inline
def random_member(state: UniversityState, number: int) -> int:
    """One of the seats in a class, which must have students."""
    seating = state.seating
    return seating.members[seating.first_member[number] + below(state.rng, seating.load[number])]


@inline
def _begin(state: UniversityState, seat: int, target: int) -> bool:
    """Start from the student's way, with the target and its ancestors put in."""
    courses, sizes, way = state.courses, state.transfer.sizes, state.transfer.way
    seat_class = state.seating.seat_class
    sizes.seat = seat - courses.level[seat_class[seat]]
    sizes.width, sizes.partner = courses.width[courses.course[target]], NONE
    same_configuration = _configuration(state, seat_class[seat]) == _configuration(state, target)
    for level in range(sizes.width):
        way[level] = seat_class[sizes.seat + level] if same_configuration else NONE
    if way[courses.level[target]] == target:
        return False
    while target != NONE:
        way[courses.level[target]] = target
        target = courses.parent[target]
    return True


@inline
def _configuration(state: UniversityState, number: int) -> int:
    return state.courses.subpart[number] - state.courses.level[number]


@inline
def _fits(state: UniversityState, number: int) -> bool:
    """Whether the new way has the class's parent."""
    if number == NONE:
        return False
    parent = state.courses.parent[number]
    return parent == NONE or state.transfer.way[state.courses.level[parent]] == parent


@inline
def prepare_transfer(state: UniversityState, seat: int, target: int) -> bool:
    """Prepare to move a seat's student into a class of that course, changing no more than needed.

    Where a new class must be chosen, it is drawn among those with a free seat, if there are any.
    """
    courses, way = state.courses, state.transfer.way
    if not _begin(state, seat, target):
        return False
    for level in range(courses.levels[target]):
        if not _fits(state, way[level]):
            first = courses.first_of_subpart[_configuration(state, target) + level]
            size = courses.first_of_subpart[_configuration(state, target) + level + 1] - first
            place, way[level] = below(state.rng, size), NONE
            for _ in range(size):
                place = place + 1 if place + 1 < size else 0
                number = courses.classes[first + place]
                if _fits(state, number):
                    way[level] = number
                    if state.seating.load[number] < courses.limit[number]:
                        break
            if way[level] == NONE:
                return False
    return True


@inline
def prepare_exchange(state: UniversityState, seat: int, other_seat: int) -> bool:
    """Prepare to give a seat's student the class of another seat in that course, and conversely.

    Parents and children go along as far as they must. No class gains or loses a student.
    """
    courses, sizes, way = state.courses, state.transfer.sizes, state.transfer.way
    seat_class = state.seating.seat_class
    target = seat_class[other_seat]
    if not _begin(state, seat, target):
        return False
    sizes.partner = other_seat - courses.level[target]
    for level in range(courses.levels[target]):
        if not _fits(state, way[level]):
            way[level] = seat_class[sizes.partner + level]
            if not _fits(state, way[level]):
                return False
    for level in range(sizes.width):  # the partner's classes need their parents too
        number = _partners_class(state, level)
        if number != NONE and courses.parent[number] != NONE:
            parent = courses.parent[number]
            if _partners_class(state, courses.level[parent]) != parent:
                return False
    return True


@inline
def _partners_class(state: UniversityState, level: int) -> int:
    sizes, seat_class = state.transfer.sizes, state.seating.seat_class
    own = seat_class[sizes.seat + level]
    return seat_class[sizes.partner + level] if state.transfer.way[level] == own else own


@inline
def overload_change(state: UniversityState) -> int:
    """How many more classes a prepared transfer would take over their limit."""
    transfer, load, limit, change = state.transfer, state.seating.load, state.courses.limit, 0
    if transfer.sizes.partner == NONE:
        for level in range(transfer.sizes.width):
            old, new = state.seating.seat_class[transfer.sizes.seat + level], transfer.way[level]
            if old != new:
                change += new != NONE and load[new] == limit[new]
                change -= old != NONE and load[old] == limit[old] + 1
    return change


@inline
def list_classes(state: UniversityState) -> None:
    """Fill in the prepared move's lists of the classes left, joined and kept."""
    transfer, sizes, seating = state.transfer, state.transfer.sizes, state.seating
    leaving = joining = found = kept = 0
    for level in range(sizes.width):
        old, new = seating.seat_class[sizes.seat + level], transfer.way[level]
        transfer.leaving[leaving], transfer.joining[joining] = old, new
        leaving += (old != new) & (old != NONE)
        joining += (old != new) & (new != NONE)
    first, sign = sizes.seat, 1
    while first != NONE:
        student = seating.seat_student[first]
        for seat in range(seating.first_seat[student], seating.first_seat[student + 1]):
            number = seating.seat_class[seat]
            if number != NONE:
                transfer.kept[found] = number
                transfer.marks[number] += sign
                found += 1
        first, sign = sizes.partner if sign == 1 else NONE, -1
    for i in range(leaving):
        transfer.marks[transfer.leaving[i]] = 0
    for i in range(joining):
        transfer.marks[transfer.joining[i]] = 0
    for i in range(found):
        number = transfer.kept[i]
        transfer.kept[kept], transfer.keeper[kept] = number, transfer.marks[number]
        kept += transfer.marks[number] != 0
        transfer.marks[number] = 0
    sizes.leaving, sizes.joining, sizes.kept = leaving, joining, kept


@inline
def conflict_change(state: UniversityState) -> int:
    """How many more student conflicts there would be. It needs `list_classes`."""
    transfer, sizes, at, travel = (
        state.transfer,
        state.transfer.sizes,
        state.placed.at,
        state.options.travel,
    )
    change, classes, size, sign = 0, transfer.joining, sizes.joining, 1
    for _ in range(2):
        for i in range(size):
            number, conflicts = classes[i], 0
            for j in range(sizes.kept):
                conflicts += transfer.keeper[j] * in_conflict(at, travel, number, transfer.kept[j])
            for j in range(i if sizes.partner == NONE else 0):
                conflicts += in_conflict(at, travel, number, classes[j])
            change += sign * conflicts
        classes, size, sign = transfer.leaving, sizes.leaving, -1
    return change


@inline
def make_transfer(state: UniversityState) -> None:
    """Make the prepared transfer or exchange. It needs `list_classes`."""
    transfer, sizes, seating = state.transfer, state.transfer.sizes, state.seating
    classes, size, sign = transfer.leaving, sizes.leaving, -1
    for _ in range(2):
        for i in range(size):
            for j in range(sizes.kept):
                share(seating, classes[i], transfer.kept[j], sign * transfer.keeper[j])
            for j in range(i if sizes.partner == NONE else 0):
                share(seating, classes[i], classes[j], sign)
        classes, size, sign = transfer.joining, sizes.joining, 1
    for level in range(sizes.width):
        old, new = seating.seat_class[sizes.seat + level], transfer.way[level]
        if old != new:
            reseat(seating, sizes.seat + level, new)
            if sizes.partner != NONE:
                reseat(seating, sizes.partner + level, old)
