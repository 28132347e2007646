# mypy: disable-error-code="empty-body"
"""Annealing that visits a random period, and tries each legal move into it. For matched rooms."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, empty_sets, nth_member
from etp_exp.compiled.jit import Array, Fields, fields, generic, implements, inline, kernel, signed
from etp_exp.compiled.random import below, exponential, rounded
from etp_exp.problem import UNPLACED, CourseObjective, Problem, Relation
from etp_exp.search.costs.group_days import GroupDays
from etp_exp.search.costs.interface import Costs, change
from etp_exp.search.costs.overflow import Overflow
from etp_exp.search.costs.planes import DayPlanes, exchange_change
from etp_exp.search.moves.insertion import ejected_weight
from etp_exp.search.moves.standard import exchange, kempe, swap_periods, unplace
from etp_exp.search.rooms import rooms_are_matched
from etp_exp.search.state.state import State, attempt_evaluated, perfect
from etp_exp.search.sweep.entrants import Entrants, list_entrants, new_entrants
from etp_exp.search.sweep.vacancies import follow_move

_SAMPLES = 32
_LONGEST_CHAIN = 100


class Sweep(NamedTuple):
    # For each visit: `chains` per stuck event, `unplacings` per host, and `period_swaps`.
    rates: Fields
    penalty: Array  # [event], while it is unplaced
    awake: Array  # sets of events, of which each visit heeds a random one
    moved: Array  # [event]: the moves that it has begun
    entrants: Entrants


def sweep_can_price(problem: Problem) -> bool:
    """It prices an event alone, without any that must start with it."""
    partners = len(problem.graph.relations[Relation.SAME_PERIOD])
    return rooms_are_matched(problem) and problem.objective == CourseObjective() and not partners


def new_sweep(state: State) -> Sweep:
    """It holds only while nothing else changes the state."""
    events = len(state.board.period)
    return Sweep(
        rates=fields(chains=0.0, unplacings=0.0, period_swaps=0.0),
        penalty=np.zeros(events),
        awake=~empty_sets(_SAMPLES, events),
        moved=np.zeros(events, np.int64),
        entrants=new_entrants(state),
    )


def wake(sweep: Sweep, odds: Array, rng: np.random.Generator) -> None:
    """Let each event take part in about this share of the visits."""
    awake = rng.random((_SAMPLES, len(odds)), np.float32) < odds
    packed = np.packbits(awake, axis=1, bitorder="little")
    sweep.awake.view(np.uint8)[:, : packed.shape[1]] = packed


@kernel
def sweep_periods(state: State, sweep: Sweep, trials: int, temperature: float) -> int:
    """Apply the Metropolis rule to the cost plus the penalties. Returns the trials made."""
    rng, rates, size, done = state.rng, sweep.rates, sweep.entrants.size, 0
    while done < trials and not perfect(state.tally):
        period, awake = below(rng, len(state.board.present)), sweep.awake[below(rng, _SAMPLES)]
        list_entrants(state, sweep.entrants, period, awake, below(rng, len(awake)))
        listed, turn = size.pairs, below(rng, size.pairs)
        chains = listed + rounded(rng, rates.chains * size.stuck)
        unplacings = chains + rounded(rng, rates.unplacings * size.hosts)
        end = min(unplacings + rounded(rng, rates.period_swaps), trials - done)
        for trial in range(end):
            limit = temperature * exponential(rng)
            if trial < listed:
                turn = turn + 1 if turn + 1 < listed else 0
                prepared, delta = _listed_move(state, sweep, period, turn, limit)
            else:
                prepared = _other_move(state, sweep, period, trial < chains, trial < unplacings)
                delta = change(state.costs, state.move) if prepared else 0
                state.tally.evaluations += prepared
            if prepared:
                _attempt(state, sweep, delta, limit)
        done += max(end, 1)
    return done


@generic
def _bare_change(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    """The cost of an event's going from a to b, and `other` back. It is arbitrary if illegal."""


@implements(_bare_change, DayPlanes)
def _by_planes(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    return exchange_change(costs, event, other, a, b)


@implements(_bare_change, GroupDays)
def _by_groups(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    """Groups can price only a legal move."""
    return change(costs, state.move) if exchange(state, event, b, other) else 0


@implements(_bare_change, Overflow)
def _nothing(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    return 0


@inline
def _listed_move(
    state: State, sweep: Sweep, period: int, turn: int, limit: float
) -> tuple[bool, int]:
    """Moves made since the listing may have spoilt this one, so `exchange` has the last word."""
    pairs, period_of = sweep.entrants.pairs, state.board.period
    event, other = signed(pairs[turn, 0]), signed(pairs[turn, 1])
    origin = period_of[event]
    if (origin == period) | ((other != NONE) & (period_of[max(other, 0)] != period)):
        return False, 0
    state.tally.evaluations += 1
    delta = _bare_change(state.costs, state, event, other, origin, period)
    if origin == UNPLACED:
        limit += sweep.penalty[event] - (0.0 if other == NONE else sweep.penalty[other])
    return delta <= limit and exchange(state, event, period, other), delta


@inline
def _other_move(state: State, sweep: Sweep, period: int, chain: bool, unplacing: bool) -> bool:
    found, rng = sweep.entrants, state.rng
    if chain:
        event = nth_member(found.stuck, 0, below(rng, found.size.stuck))
        placed = state.board.period[event] != UNPLACED
        return placed and kempe(state, event, period, False, _LONGEST_CHAIN)
    if unplacing:
        return unplace(state, signed(found.hosts[below(rng, found.size.hosts)]))
    return swap_periods(state, period, below(rng, len(state.board.present)))


@inline
def _attempt(state: State, sweep: Sweep, delta: int, limit: float) -> None:
    move = state.move
    if min(move.head.a, move.head.b) == UNPLACED:
        limit -= ejected_weight(move, sweep.penalty)
    if attempt_evaluated(state, delta, limit):
        follow_move(sweep.entrants.vacancies, state.rooms.host, move)
        sweep.moved[move.steps[0].event] += 1
