"""Annealing on the roomless state: visit two periods, and try every Kempe chain between them.

A curriculum that is busy in both periods stays so, and any other has at most one lecture there.
So, rooms aside, a chain's change of cost is the sum of a *rise* for each of its courses, whatever
the other chains do. One pass finds all the rises, and few chains then need following.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import ONE, bit, flip, has, lowest_bit, span
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel, signed
from etp_exp.compiled.lookup import look_up
from etp_exp.compiled.random import below, exponential
from etp_exp.search.curricula.roomless import Roomless
from etp_exp.search.curricula.sorted_rooms import FORBIDDEN, exact_cost, least_cost, shift_needs


class Visit(NamedTuple):
    head: Fields  # the periods a and b; the limit: how much the cost may still rise
    rise: Array  # [course], or FORBIDDEN once it has been in a chain
    courses: Array  # those that meet in just one of the periods
    chain: Array  # of courses
    unreached: Array  # the set of those that are not in it
    longest_chain: int


def new_visit(state: Roomless, longest_chain: int) -> Visit:
    rise, courses, chain = (np.zeros(len(state.lecture), np.int64) for _ in range(3))
    head = fields(a=0, b=0, limit=0)
    return Visit(head, rise, courses, chain, np.zeros_like(state.present[0]), longest_chain)


@kernel
def visit_pairs(state: Roomless, visit: Visit, trials: int, temperature: float) -> int:
    """Returns the trials made. One is a lecture and another period, so a visit makes many."""
    done, periods, head = 0, len(state.present), visit.head
    while done < trials and state.tally.best_cost > 0:
        a, b = below(state.rng, periods), below(state.rng, periods - 1)
        b += b >= a
        head.a, head.b = a, b
        head.limit = int(min(temperature * exponential(state.rng), FORBIDDEN >> 2))
        size = _price_courses(state, visit, a, b)
        _price_days(state, visit.rise, a, b)
        _try_chains(state, visit, size)
        done += max(size, 1)
    return min(done, trials)


@inline
def _price_courses(state: Roomless, visit: Visit, a: int, b: int) -> int:
    """List the courses, each with the rise of its own terms. Returns their number."""
    size, day_a, day_b = 0, state.days.period[a].day, state.days.period[b].day
    for w in range(state.present.shape[1]):
        in_a = state.present[a, w]
        word = in_a ^ state.present[b, w]
        while word:
            course = 64 * w + lowest_bit(word)
            word &= word - ONE
            way = 2 * signed(in_a >> np.uint64(course & 63) & ONE) - 1
            before, spread = state.distinct[course], state.spread_cost[course]
            after = before + _days_gained(state, course, day_a, day_b, way * (day_a != day_b))
            rise = way * (state.period_cost[b, course] - state.period_cost[a, course])
            visit.rise[course], visit.courses[size] = rise + spread[after] - spread[before], course
            size += 1
    return size


@inline
def _days_gained(state: Roomless, course: int, day_a: int, day_b: int, lectures: int) -> int:
    """If 1, 0 or −1 lectures go from the first day to the second."""
    on_a, on_b = state.uses[day_a, course], state.uses[day_b, course]
    return (on_a != lectures) + (on_b != -lectures) - (on_a != 0) - (on_b != 0)


@inline
def _price_days(state: Roomless, rises: Array, a: int, b: int) -> None:
    """Add the change of each row that is busy in just one period to the course that it attends."""
    days, in_a, in_b = state.days, state.attended[a], state.attended[b]
    one, two, cost = days.period[a], days.period[b], days.cost
    places_a, places_b = days.place[one.day], days.place[two.day]
    later = two.bit * (one.day != two.day)
    first = one.bit | (two.bit ^ later)  # within a day, both bits flip at once
    for w in range(state.busy.shape[1]):
        word = state.busy[a, w] ^ state.busy[b, w]
        while word:
            row = 64 * w + lowest_bit(word)
            word &= word - ONE
            here, there = places_a[row], places_b[row]
            rise = look_up(cost, here ^ first) - look_up(cost, here)
            rise += look_up(cost, there ^ later) - look_up(cost, there)
            rises[in_a[row] | in_b[row]] += rise * days.row[row].times


@inline
def _try_chains(state: Roomless, visit: Visit, size: int) -> None:
    """The first chain that fails for its rooms is held, and tried again with each later one."""
    head, paid = visit.head, state.rooms.paid
    seeds, gains, most = 0, 0, head.limit + paid[head.a] + paid[head.b]
    for i in range(size):  # a chain within the limit has a course that is
        course = visit.courses[i]
        visit.courses[seeds] = course
        seeds += visit.rise[course] <= most
        gains -= min(visit.rise[course], 0)
    held = held_rise = 0
    for i in range(seeds):
        if visit.rise[visit.courses[i]] == FORBIDDEN:
            continue
        state.tally.evaluations += 1
        most = head.limit + paid[head.a] + paid[head.b]
        end, rise = _follow(state, visit, visit.courses[i], held, most + gains)
        if rise + min(held_rise, 0) > most:
            continue
        start, total = 0, held_rise + rise
        while True:
            made = _attempt(state, visit, start, end, total)
            if made or start == held:
                break
            start, total = held, rise
        if start == 0:
            held, held_rise = (0, 0) if made else (end, rise)


@inline
def _follow(state: Roomless, visit: Visit, seed: int, start: int, slack: int) -> tuple[int, int]:
    """List a course's chain from `start` on. Returns its end, and its rise or FORBIDDEN.

    It is given up once its positive rises exceed the slack.
    """
    unreached, chain, head = visit.unreached, visit.chain, visit.head
    for w in range(len(unreached)):
        unreached[w] = state.present[head.a, w] ^ state.present[head.b, w]
    unreached[seed >> 6] ^= bit(seed)
    chain[start], done, end, total = seed, start, start + 1, 0
    while done < end:
        course = chain[done]
        rise, visit.rise[course] = visit.rise[course], FORBIDDEN
        done, total, slack = done + 1, total + rise, slack - max(rise, 0)
        if (slack < 0) | (end - start > visit.longest_chain):
            return end, FORBIDDEN
        for w in range(len(unreached)):
            word = state.adjacent[course, w] & unreached[w]
            unreached[w] ^= word
            while word:
                chain[end] = 64 * w + lowest_bit(word)
                word &= word - ONE
                end += 1
    return end, total


@inline
def _attempt(state: Roomless, visit: Visit, start: int, end: int, rise: int) -> bool:
    """Move these courses of the chain if that is within the limit, rooms included."""
    head, rooms, tally = visit.head, state.rooms, state.tally
    a, b = head.a, head.b
    _exchange(state, visit.chain, start, end, a, b)
    rise -= rooms.paid[a] + rooms.paid[b]
    in_a, in_b = least_cost(rooms, a), least_cost(rooms, b)
    if in_a + in_b and rise + in_a + in_b <= head.limit:
        in_a, in_b = exact_cost(rooms, state.present, a), exact_cost(rooms, state.present, b)
    rise += in_a + in_b
    if rise > head.limit:
        _exchange(state, visit.chain, start, end, a, b)
        return False
    for i in range(start, end):
        _update_days(state, visit.chain[i], a, b)
    rooms.paid[a], rooms.paid[b] = in_a, in_b
    head.limit -= rise
    tally.cost += rise
    if tally.cost < tally.best_cost:
        tally.best_cost = tally.cost
        for period in range(len(state.present)):
            for w in range(state.present.shape[1]):
                state.best[period, w] = state.present[period, w]
    return True


@inline
def _exchange(state: Roomless, chain: Array, start: int, end: int, a: int, b: int) -> None:
    for i in range(start, end):
        origin = a if has(state.present, a, chain[i]) else b
        shift_needs(state.rooms, chain[i], origin, a + b - origin)
        flip(state.present, a, chain[i])
        flip(state.present, b, chain[i])


@inline
def _update_days(state: Roomless, course: int, a: int, b: int) -> None:
    """For a course that has just changed between the periods."""
    days = state.days
    one, two = days.period[a], days.period[b]
    lectures = (one.day != two.day) * (2 * has(state.present, b, course) - 1)
    state.distinct[course] += _days_gained(state, course, one.day, two.day, lectures)
    state.uses[one.day, course] -= lectures
    state.uses[two.day, course] += lectures
    for i in span(days.rows, state.lecture[course]):
        row = signed(days.rows.items[i])
        days.place[one.day, row] ^= one.bit
        days.place[two.day, row] ^= two.bit
        flip(state.busy, a, row)
        flip(state.busy, b, row)
        state.attended[a, row] ^= course
        state.attended[b, row] ^= course
