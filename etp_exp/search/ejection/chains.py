"""The chain move: a block goes to another period, and what is in its way is displaced in turn.

A displaced block is shifted the opposite way, as in a Kempe chain, so a double lesson trades places
with two single ones. If it cannot go there, it is ejected. So transfers, swaps, Kempe chains and
insertions with ejection are all cases of this one move.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, ZERO, bit, lowest_bit, span
from etp_exp.compiled.jit import Array, Fields, fields, inline, signed
from etp_exp.problem import UNPLACED, Problem
from etp_exp.search.ejection.blocks import Blocks, build_blocks
from etp_exp.search.moves.insertion import eject
from etp_exp.search.moves.legality import apart_from_earlier, relation_broken, relations_hold
from etp_exp.search.moves.move import ANY_ROOM, Move, add, begin, moving
from etp_exp.search.state.constraints import SAME_DAY, Constraints
from etp_exp.search.state.state import State


class Chains(NamedTuple):
    blocks: Blocks
    price: Array  # [event], while it is unplaced
    # Beyond `longest` events, the displaced are ejected. A chain is given up if more than `widest`
    # wait for each that began it, or if the ejected cost more than the `allowance`.
    rule: Fields


def new_chains(
    problem: Problem, hard: Constraints, price: Array, longest: int, widest: int
) -> Chains:
    rule = fields(longest=longest, widest=widest, allowance=np.inf)
    return Chains(build_blocks(problem, hard), price, rule)


@inline
def chain(state: State, chains: Chains, event: int, period: int, other: int) -> bool:
    """Prepare the move to an allowed period, displacing `other` too unless it is NONE.

    An unplaced event leaves no place behind, so it ejects all that it displaces. The allowance is
    used up by the ejected.
    """
    hard, schedule, move = state.hard, state.schedule, state.move
    origin, events = schedule.period[event], len(schedule.period)
    if origin == period:
        return False
    ahead = 0 if origin == UNPLACED else period - origin
    back = -np.sign(ahead) * max(abs(ahead), chains.blocks.member[event].span)
    begin(move, origin, period)
    _send(chains.blocks, schedule.period, move, event, period)
    if other != NONE:
        _displace(state, chains, other, back)
    done, widest = 0, chains.rule.widest * move.head.size
    while done < move.head.size:
        step = move.steps[done]
        done += 1
        if step.period == UNPLACED:
            continue
        own, opposite = (ahead, back) if (step.period - step.origin) * ahead > 0 else (back, ahead)
        for covered in range(step.period, step.period + hard.event[step.event].length):
            rest, other = signed(schedule.blockers[covered, step.event]), NONE
            while rest:  # the sum over those that remain, so the last need not be looked for
                if rest < 2 * events:
                    other = rest - events
                else:
                    other = _next_blocker(state, step.event, covered, other + 1)
                rest -= events + other
                _displace(state, chains, other, opposite)
        for link in span(hard.relations.others, step.event):
            other = signed(hard.relations.others.items[link])
            if relation_broken(hard, link, step.event, step.period, schedule.period[other]):
                _displace(state, chains, other, own * (hard.relations.kind[link] == SAME_DAY))
        if chains.rule.allowance < 0 or (ahead != 0 and move.head.size - done > widest):
            return False
    return _finish(hard, move) and relations_hold(hard, schedule.period, move)


@inline
def _next_blocker(state: State, event: int, period: int, start: int) -> int:
    """The first event from `start` on that is in the period and conflicts. There must be one."""
    w, skipped = start >> 6, bit(start) - ONE
    while True:
        word = state.hard.adjacent[event, w] & state.schedule.present[period, w] & ~skipped
        if word:
            return 64 * w + lowest_bit(word)
        w, skipped = w + 1, ZERO


@inline
def _send(blocks: Blocks, period_of: Array, move: Move, event: int, period: int) -> None:
    first, member = period - blocks.member[event].offset, event
    while True:
        start = first + blocks.member[member].offset
        if start != period_of[member] and not moving(move, member):
            add(move, member, period_of[member], start, ANY_ROOM)
        member = blocks.member[member].next
        if member == event:
            return


@inline
def _displace(state: State, chains: Chains, event: int, shift: int) -> None:
    """Shift a placed event with its block. If it cannot go there, or the shift is 0, eject it."""
    move, period_of, allowed = state.move, state.schedule.period, chains.blocks.allowed
    if moving(move, event):
        return
    period, size = period_of[event] + shift, move.head.size
    goes_on = shift != 0 and size < chains.rule.longest
    if goes_on and 0 <= period < allowed.shape[1] and allowed[event, period]:
        _send(chains.blocks, period_of, move, event, period)
        return
    eject(state.hard.event, period_of, move, event)
    for i in range(size, move.head.size):
        chains.rule.allowance -= chains.price[move.steps[i].event]


@inline
def _finish(hard: Constraints, move: Move) -> bool:
    """Note whether the move is an exchange. Returns whether its own events do not clash."""
    head, exchange = move.head, True
    for i in range(head.size):
        step = move.steps[i]
        there = (step.origin == head.a) & (step.period == head.b)
        exchange &= there | ((step.origin == head.b) & (step.period == head.a))
        if step.period != UNPLACED and not apart_from_earlier(hard, move, i):
            return False
    head.exchange = exchange
    return True
