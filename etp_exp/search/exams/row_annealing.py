"""Annealing of an exam timetable on its cost rows, in which clashes cost a penalty."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, bit, lowest_bit
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel, signed
from etp_exp.compiled.random import below, exponential, uniform
from etp_exp.compiled.vectors import INTS, at_most, load
from etp_exp.search.costs.rows import FORBIDDEN, CostRows, between
from etp_exp.search.moves.draws import random_room
from etp_exp.search.moves.legality import add_with_partners, relations_hold
from etp_exp.search.moves.move import ANY_ROOM, add, begin
from etp_exp.search.rooms.interface import fits, most_saved, occupant
from etp_exp.search.state.state import State, attempt_evaluated


class Visits(NamedTuple):
    rule: Fields
    moved: Array  # [exam]: how often a visit to it has led to a move
    periods: Array  # scratch


def new_visits(state: State, room: float, kicks: int) -> Visits:
    """The share `room` of the visits change rooms. Others try up to `kicks` neighbours."""
    exams, periods = state.costs.cost.shape
    rule = fields(room=room, kicks=kicks)
    return Visits(rule, np.zeros(exams, np.int64), np.zeros(periods + 1, np.int64))


@kernel
def visit_exams(state: State, visits: Visits, exams: Array, trials: int, temperature: float) -> int:
    """Visit units drawn from `exams`, and move them by the Metropolis rule."""
    rng, rule, rows = state.rng, visits.rule, state.costs
    for _ in range(trials):
        exam = exams[below(rng, len(exams))]
        limit = min(temperature * exponential(rng), FORBIDDEN / 8)  # opens no forbidden period
        origin, in_room = state.schedule.period[exam], uniform(rng) < rule.room
        level = rows.cost[exam, origin] + int(limit) + most_saved(state.rooms, exam, origin)
        state.tally.evaluations += 1
        period = _period_within(rows, visits.periods, rng, exam, level)
        if in_room:
            prepared, delta = _change_room(state, exam), 0
        elif period != origin:
            prepared, delta = _transfer(state, visits, exam, period, level)
        else:
            prepared, delta = _any_kick(state, visits, exam, level)
        legal = prepared and relations_hold(state.hard, state.schedule.period, state.move)
        if legal and attempt_evaluated(state, delta, limit):
            visits.moved[exam] += not in_room
    return trials


@inline
def _period_within(rows: CostRows, found: Array, rng: Array, exam: int, level: int) -> int:
    """A random one of the periods where the exam costs at most `level`. Its own is among them."""
    size = 0
    for first in range(0, rows.cost.shape[1], 64):
        word = np.uint64(0)
        for p in range(first, min(first + 64, rows.cost.shape[1]), INTS):
            word |= at_most(load(rows.cost, (exam, p)), level) << np.uint64(p & 63)
        size = _append(found, size, first, word)
    return found[below(rng, size)]


@inline
def _append(found: Array, size: int, first: int, word: np.uint64) -> int:
    while word:
        found[size] = first + lowest_bit(word)
        size, word = size + 1, word & (word - ONE)
    return size


@inline
def _transfer(state: State, visits: Visits, exam: int, period: int, level: int) -> tuple[bool, int]:
    """If a random suitable room has no space there, an exam in it may be kicked."""
    rows, origin = state.costs, state.schedule.period[exam]
    room = random_room(state.hard, state.rng, exam)
    if not fits(state.rooms, exam, period, room) and below(state.rng, 2):
        other = occupant(state.rooms, state.schedule.present, period, room)
        if other != NONE:
            other = rows.unit[other]
            students, penalty = between(rows, exam, other)
            return _kick(state, visits.periods, exam, other, students, penalty, level)
    begin(state.move, origin, period)
    add_with_partners(state.move, state.hard.event, exam, origin, period)
    return True, rows.cost[exam, period] - rows.cost[exam, origin]


@inline
def _any_kick(state: State, visits: Visits, exam: int, level: int) -> tuple[bool, int]:
    """Try a few neighbours in a row, by preference the heavy ones."""
    rows, period_of, tries = state.costs, state.schedule.period, visits.rule.kicks
    first, end = rows.start[exam], rows.start[exam + 1]
    first += int(uniform(state.rng) ** 2 * max(end - first - tries + 1, 0))
    for j in range(first, min(first + tries, end)):
        edge = rows.edges[j]
        period = period_of[edge.other]
        if (rows.cost[exam, period] - edge.penalty <= level) & (period != period_of[exam]):
            other, found = signed(edge.other), visits.periods
            prepared, delta = _kick(state, found, exam, other, edge.students, edge.penalty, level)
            if prepared:
                return True, delta
    return False, 0


@inline
def _kick(
    state: State, found: Array, exam: int, other: int, students: int, penalty: int, level: int
) -> tuple[bool, int]:
    """The exam takes the other's period, and the other any period that keeps both within level."""
    cost, pair, move = state.costs.cost, state.costs.pair, state.move
    a, b = state.schedule.period[exam], state.schedule.period[other]
    across = students * pair[a + 1, b]
    taking = cost[exam, b] - cost[other, b] + across - penalty  # with the other lifted out
    allowance, size = min(level - taking + most_saved(state.rooms, other, b), FORBIDDEN - 1), 0
    state.tally.evaluations += 1
    for first in range(0, cost.shape[1], 64):
        word = np.uint64(0)
        for p in range(first, min(first + 64, cost.shape[1]), INTS):
            shift = (load(pair, (b + 1, p)) - load(pair, (a + 1, p))) * students
            word |= at_most(load(cost, (other, p)) + shift, allowance) << np.uint64(p & 63)
        for own in (a, b):
            word &= ~(bit(own) * np.uint64(own >> 6 == first >> 6))
        size = _append(found, size, first, word)
    found[size] = a
    size += cost[other, a] + across - penalty <= allowance
    if size == 0:
        return False, 0
    c = found[below(state.rng, size)]
    begin(move, a, b)
    move.head.exchange = c == a
    add_with_partners(move, state.hard.event, exam, a, b)
    add_with_partners(move, state.hard.event, other, b, c)
    landing = cost[other, c] + students * (pair[b + 1, c] - pair[a + 1, c]) - penalty * (c == a)
    return True, taking + landing - cost[exam, a]


@inline
def _change_room(state: State, exam: int) -> bool:
    """Take a random suitable room. If there is no space, an occupant looks for another."""
    period, room = state.schedule.period[exam], random_room(state.hard, state.rng, exam)
    begin(state.move, period, period)
    add(state.move, exam, period, period, room)
    if room == state.rooms.room[exam]:
        return False
    if not fits(state.rooms, exam, period, room):
        other = occupant(state.rooms, state.schedule.present, period, room)
        if other == NONE:
            return False
        add(state.move, other, period, period, ANY_ROOM)
    return True
