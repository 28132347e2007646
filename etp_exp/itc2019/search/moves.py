"""Moves for a stage of your own: prepare one, then price it, and make it or not."""

from etp_exp.itc2019.search import students
from etp_exp.itc2019.search.costs import own_score, pair_score
from etp_exp.itc2019.search.groups import group_score
from etp_exp.itc2019.search.placements import place
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import NONE
from etp_exp.kit import below, inline, span


@inline
def move_class(state: UniversityState, number: int, time: int, room: int) -> bool:
    """Prepare to give a class another time, another room, or both.

    Args:
        state: The search's state.
        number: The class.
        time: One of its time options, such as `random_time` or `state.placed.time` gives.
        room: One of its room options.

    Returns:
        Whether this would change anything. If not, nothing is prepared.

    Example:
        >>> is_ready = move_class(state, 7, random_time(state, 7), state.placed.room[7])
    """
    move = state.move
    move.number, move.time, move.room = number, time, room
    return time != state.placed.time[number] or room != state.placed.room[number]


@inline
def move_student(state: UniversityState, seat: int, target: int) -> bool:
    """Prepare to put a student in another class, with its parents and whatever children it needs.

    Args:
        state: The search's state.
        seat: The student's seat in any class of that course.
        target: The class.

    Returns:
        Whether a move is prepared.

    Example:
        >>> if move_student(state, seat, target) and price(state) == (0, 0):
        ...     make(state)
    """
    state.move.number = NONE
    return students.prepare_transfer(state, seat, target)


@inline
def swap_students(state: UniversityState, seat: int, other_seat: int) -> bool:
    """Prepare to let two students of a course change places, so that no class gains or loses one.

    Args:
        state: The search's state.
        seat: One student's seat in any class of the course.
        other_seat: The seat whose class that student is to get.

    Returns:
        Whether a move is prepared.

    Example:
        >>> is_ready = swap_students(state, seat, other_seat)
    """
    state.move.number = NONE
    return students.prepare_exchange(state, seat, other_seat)


@inline
def random_time(state: UniversityState, number: int) -> int:
    """Draw one of a class's times, which may be the one that it has.

    Args:
        state: The search's state.
        number: The class.

    Returns:
        A time option, for `move_class`.

    Example:
        >>> time = random_time(state, number)
    """
    return state.options.first_time[number] + below(state.rng, state.options.time_count[number])


@inline
def random_room(state: UniversityState, number: int) -> int:
    """Draw one of a class's rooms, which may be the one that it has.

    Args:
        state: The search's state.
        number: The class.

    Returns:
        A room option, for `move_class`. A class that needs no room has one option too.

    Example:
        >>> room = random_room(state, number)
    """
    return state.options.first_room[number] + below(state.rng, state.options.room_count[number])


@inline
def random_move(state: UniversityState) -> bool:
    """Prepare a move at random.

    A third of the moves are of students, if any has a choice. A student who is sent to a full class
    changes places with one of its members. Of the other moves, a third each change the time of a
    class, its room, and both.

    Args:
        state: The search's state.

    Returns:
        Whether a move is prepared.

    Example:
        >>> if random_move(state):
        ...     violations, cost = price(state)
    """
    seating, rng = state.seating, state.rng
    if len(seating.movable) and below(rng, 3) == 0:
        seat = seating.movable[below(rng, len(seating.movable))]
        if seating.seat_class[seat] == NONE:
            return False
        target = students.random_alternative(state, seating.seat_class[seat])
        if seating.load[target] >= max(state.courses.limit[target], 1):
            return swap_students(state, seat, students.random_member(state, target))
        return move_student(state, seat, target)
    if not len(state.movable):
        return False
    number, kind = state.movable[below(rng, len(state.movable))], below(rng, 3)
    time = state.placed.time[number] if kind == 0 else random_time(state, number)
    room = state.placed.room[number] if kind == 1 else random_room(state, number)
    return move_class(state, number, time, room)


@inline
def _class_score(state: UniversityState, number: int) -> tuple[int, int]:
    own, with_others = own_score(state, number), pair_score(state, number)
    violations, cost = own[0] + with_others[0], own[1] + with_others[1]
    for i in span(state.groups.of_class, number):
        score = group_score(state.groups, state.placed.at, state.groups.of_class.items[i])
        violations += score[0]
        cost += score[1]
    return violations, cost


@inline
def price(state: UniversityState) -> tuple[int, int]:
    """Say what the prepared move would change, without making it.

    Args:
        state: The search's state.

    Returns:
        The change in the hard violations, and that in the cost, both as the checker counts them.

    Example:
        >>> violations, cost = price(state)
    """
    move, placed = state.move, state.placed
    if move.number == NONE:
        students.list_classes(state)
        violations = students.overload_change(state)
        cost = students.conflict_change(state) * state.student_weight
    else:
        time, room = placed.time[move.number], placed.room[move.number]
        before = _class_score(state, move.number)
        place(state.options, placed, move.number, move.time, move.room)
        after = _class_score(state, move.number)
        place(state.options, placed, move.number, time, room)
        violations, cost = after[0] - before[0], after[1] - before[1]
    move.violations, move.cost = violations, cost
    return violations, cost


@inline
def make(state: UniversityState) -> None:
    """Make the move that `price` has just priced, and keep `state.tally` up to date.

    Args:
        state: The search's state.

    Example:
        >>> violations, cost = price(state)
        >>> if violations <= 0 and cost <= 0:
        ...     make(state)
    """
    move = state.move
    if move.number == NONE:
        students.make_transfer(state)
    else:
        place(state.options, state.placed, move.number, move.time, move.room)
    state.tally.violations += move.violations
    state.tally.cost += move.cost
