"""Move students out of conflicts, and keep those who take the same courses together.

Students who are spread over all combinations of classes leave no class free to move. So the search
also pays for their *spread*: the sum, over all pairs of classes, of the root of their common
students. That is least when students go from class to class in cohorts.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.search import students
from etp_exp.itc2019.search.seating import shared_by
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import NONE, in_conflict
from etp_exp.kit import Array, Fields, by_reference, exponential, fields, inline, uniform

_DRIFT = 0.1  # the chance that a seat with no conflict is tried too
_TRIES = 2  # for a seat with a conflict


@by_reference
class Cohorts(NamedTuple):
    """The `terms` are in units of one conflict."""

    step: Array  # what the spread gains when a pair with n students gets one more
    terms: Fields


def cohorts_of(state: UniversityState) -> Cohorts:
    step = np.diff(np.sqrt(np.arange(len(state.seating.first_seat) + 1)))
    return Cohorts(step, fields(temperature=0.1, spread=0.0))


@inline
def spread_change(state: UniversityState, cohorts: Cohorts) -> float:
    """What the prepared move would add to the spread. It needs `list_classes`."""
    transfer, sizes, seating = state.transfer, state.transfer.sizes, state.seating
    change, classes, size, sign = 0.0, transfer.joining, sizes.joining, 1
    for _ in range(2):
        for i in range(size):
            for j in range(sizes.kept):
                gain = sign * transfer.keeper[j]
                shared = shared_by(seating, classes[i], transfer.kept[j])
                change += gain * cohorts.step[shared - (gain < 0)]
            for j in range(i if sizes.partner == NONE else 0):
                change += (
                    sign * cohorts.step[shared_by(seating, classes[i], classes[j]) - (sign < 0)]
                )
        classes, size, sign = transfer.leaving, sizes.leaving, -1
    return change


@inline
def _conflicts(state: UniversityState, seat: int, number: int) -> int:
    """The conflicts that a class would have with the student's other seats."""
    seating, conflicts = state.seating, 0
    student = seating.seat_student[seat]
    for other in range(seating.first_seat[student], seating.first_seat[student + 1]):
        if seating.seat_class[other] != NONE:
            conflict = in_conflict(
                state.placed.at, state.options.travel, number, seating.seat_class[other]
            )
            conflicts += conflict & (other != seat)
    return conflicts


@inline
def improve_seat(state: UniversityState, cohorts: Cohorts, seat: int) -> int:
    """Try other classes for a seat if it has a conflict, or by chance. Returns the moves priced."""
    seating, terms, number = state.seating, cohorts.terms, state.seating.seat_class[seat]
    if number == NONE:
        return 0
    conflicts, priced = _conflicts(state, seat, number), 0
    is_overfull = seating.load[number] > state.courses.limit[number]
    if not (conflicts or is_overfull or uniform(state.rng) < _DRIFT):
        return 0
    for _ in range(_TRIES if conflicts else 1):
        limit = terms.temperature * exponential(state.rng)
        target = students.random_alternative(state, number)
        if target == number:
            continue
        is_sibling = state.courses.subpart[target] == state.courses.subpart[number]
        most = conflicts + limit + 2 * terms.spread
        if is_sibling and not is_overfull and _conflicts(state, seat, target) > most:
            continue
        if _prepare(state, seat, target):
            priced += 1
            students.list_classes(state)
            change = float(students.conflict_change(state))
            if terms.spread > 0 and change <= limit + terms.spread * state.transfer.sizes.kept:
                change += terms.spread * spread_change(state, cohorts)
            if change <= limit or (is_overfull and students.overload_change(state) < 0):
                students.make_transfer(state)
                break
    return priced


@inline
def _prepare(state: UniversityState, seat: int, target: int) -> bool:
    """A transfer if there are seats for it, or else an exchange."""
    load = state.seating.load[target]
    has_seat = load < state.courses.limit[target]
    if has_seat and students.prepare_transfer(state, seat, target) and _has_seats(state):
        return True
    return load > 0 and students.prepare_exchange(
        state, seat, students.random_member(state, target)
    )


@inline
def _has_seats(state: UniversityState) -> bool:
    transfer, seating = state.transfer, state.seating
    for level in range(transfer.sizes.width):
        new = transfer.way[level]
        is_joined = new != NONE and new != seating.seat_class[transfer.sizes.seat + level]
        if is_joined and seating.load[new] >= state.courses.limit[new]:
            return False
    return True
