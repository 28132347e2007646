"""Annealing that visits a random period, and tries each legal move into it. For matched rooms."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.bits import NONE, ZERO, empty_sets, flip, nth_member
from etp_exp.compiled.jit import Array, Fields, fields, generic, implements, inline, kernel, signed
from etp_exp.compiled.random import below, exponential, rounded, uniform
from etp_exp.problem import UNPLACED, Problem, Relation
from etp_exp.search.costs.artificial import ArtificialPeriods
from etp_exp.search.costs.interface import Costs, change
from etp_exp.search.costs.planes import DayPlanes, exchange_change
from etp_exp.search.moves.insertion import ejected_weight
from etp_exp.search.moves.standard import exchange, kempe, swap_periods, unplace
from etp_exp.search.rooms import rooms_are_matched, rooms_are_priced
from etp_exp.search.state.state import State, attempt_evaluated, perfect
from etp_exp.search.sweep.affinity import (
    Affinities,
    affinity_gained,
    count_pulls,
    follow_affinities,
    most_affinity_gained,
    new_affinities,
)
from etp_exp.search.sweep.candidates import Candidates, list_insertions, list_moves, new_candidates
from etp_exp.search.sweep.freeable import follow_move

_SAMPLES = 32
_LONGEST_CHAIN = 100


class Sweep(NamedTuple):
    # For each visit: `chains` per unswappable event, `unplacings` per occupant, and `period_swaps`.
    # `insertions` is the share of visits that go to an unplaced event instead, if there is one.
    # `reinforcement` is the discount on a period that an event has been in all the time.
    # `affinity` is the discount for each unit of affinity between the events of a period.
    rates: Fields
    penalty: Array  # [event], while it is unplaced
    habit: Array  # [event + 1, period + 1]: the share of the recent past that it has spent there
    unplaced: Array  # [0]: the set of unplaced events
    sampled: Array  # sets of events, of which each visit lists the moves of a random one
    moved: Array  # [event]: the moves that it has begun
    candidates: Candidates
    affinities: Affinities


def sweep_can_price(problem: Problem) -> bool:
    """Whether the rooms are matched and cost nothing, and events move alone."""
    partners = len(problem.graph.relations[Relation.SAME_PERIOD])
    return rooms_are_matched(problem) and not rooms_are_priced(problem) and not partners


def new_sweep(state: State, affinities: csr_array | None = None) -> Sweep:
    """The tables of a sweep. They are valid only while nothing else changes the state."""
    events, periods = len(state.schedule.period), len(state.schedule.present)
    if affinities is None:
        affinities = csr_array((events, events))
    return Sweep(
        rates=fields(
            chains=0.0,
            unplacings=0.0,
            period_swaps=0.0,
            insertions=0.0,
            reinforcement=0.0,
            affinity=0.0,
        ),
        penalty=np.zeros(events),
        habit=np.zeros((events + 1, periods + 1), np.float32),
        unplaced=empty_sets(1, events),
        sampled=~empty_sets(_SAMPLES, events),
        moved=np.zeros(events, np.int64),
        candidates=new_candidates(state),
        affinities=new_affinities(affinities, periods),
    )


def resample(sweep: Sweep, probability: Array, rng: np.random.Generator) -> None:
    """Let each event take part in about this share of the visits."""
    sampled = rng.random((_SAMPLES, len(probability)), np.float32) < probability
    packed = np.packbits(sampled, axis=1, bitorder="little")
    sweep.sampled.view(np.uint8)[:, : packed.shape[1]] = packed


def remember(sweep: Sweep, period: Array, weight: float) -> None:
    """Mix the events' present periods into their habits, with a weight from 0 to 1."""
    sweep.habit[:] *= 1 - weight
    sweep.habit[np.arange(1, len(period) + 1), period + 1] += weight * (period != UNPLACED)


@kernel
def sweep_periods(state: State, sweep: Sweep, trials: int, temperature: float) -> int:
    """Apply the Metropolis rule to the cost, penalties and discounts. Returns the trials made."""
    rng, rates, size, done = state.rng, sweep.rates, sweep.candidates.size, 0
    _find_unplaced(sweep.unplaced, state.schedule.period)
    if rates.affinity:
        count_pulls(sweep.affinities, state.schedule.period)
    while done < trials and not perfect(state.tally):
        period, out = below(rng, len(state.schedule.present)), state.tally.unplaced
        inserting = uniform(rng) < rates.insertions * (out > 0)
        if inserting:
            list_insertions(state, sweep.candidates, nth_member(sweep.unplaced, 0, below(rng, out)))
        else:
            sampled = sweep.sampled[below(rng, _SAMPLES)]
            list_moves(state, sweep.candidates, period, sampled, below(rng, len(sampled)))
        listed, turn = size.pairs, below(rng, size.pairs)
        chains = listed + rounded(rng, rates.chains * size.unswappable)
        unplacings = chains + rounded(rng, rates.unplacings * size.occupants)
        end = min(unplacings + rounded(rng, rates.period_swaps * (not inserting)), trials - done)
        for trial in range(end):
            limit = temperature * exponential(rng)
            if trial < listed:
                turn = turn + 1 if turn + 1 < listed else 0
                prepared, delta, limit = _listed_move(state, sweep, turn, limit)
            else:
                prepared = _other_move(state, sweep, period, trial < chains, trial < unplacings)
                delta = change(state.costs, state.move) if prepared else 0
                state.tally.evaluations += prepared
            done += 1
            if prepared and _attempt(state, sweep, delta, limit) and inserting:
                break
        done += end == 0
    return done


@inline
def _find_unplaced(unplaced: Array, period: Array) -> None:
    for w in range(unplaced.shape[1]):
        unplaced[0, w] = ZERO
    for event in range(len(period)):
        if period[event] == UNPLACED:
            flip(unplaced, 0, event)


@generic
def _exchange_change(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    """The cost change if an event goes from a to b, and `other` back. Arbitrary if illegal."""
    return change(costs, state.move) if exchange(state, event, b, other) else 0


@implements(_exchange_change, DayPlanes)
def _by_planes(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    return exchange_change(costs, event, other, a, b)


@implements(_exchange_change, ArtificialPeriods)
def _nothing(costs: Costs, state: State, event: int, other: int, a: int, b: int) -> int:
    return 0


@inline
def _listed_move(state: State, sweep: Sweep, turn: int, limit: float) -> tuple[bool, int, float]:
    """Prepare a listed move. Moves made since may have made it illegal, so it is tested again.

    Also returns its change of cost, and the limit with the discounts that it gains or loses.
    """
    pairs, period_of, habit = sweep.candidates.pairs, state.schedule.period, sweep.habit
    event, other, period = signed(pairs[turn, 0]), signed(pairs[turn, 1]), signed(pairs[turn, 2])
    origin, discount = period_of[event], sweep.rates.reinforcement
    if (origin == period) | ((other != NONE) & (period_of[max(other, 0)] != period)):
        return False, 0, limit
    state.tally.evaluations += 1
    delta = _exchange_change(state.costs, state, event, other, origin, period)
    saved = 0.0
    if origin == UNPLACED:
        saved = sweep.penalty[event] - (0.0 if other == NONE else sweep.penalty[other])
    if sweep.rates.affinity:
        gained = most_affinity_gained(sweep.affinities, event, other, origin, period)
        saved += sweep.rates.affinity * gained
    if delta > limit + saved + 2 * discount:
        return False, 0, limit
    limit += discount * (habit[event + 1, period + 1] - habit[event + 1, origin + 1])
    limit += discount * (habit[other + 1, origin + 1] - habit[other + 1, period + 1])
    return delta <= limit + saved and exchange(state, event, period, other), delta, limit


@inline
def _other_move(state: State, sweep: Sweep, period: int, chain: bool, unplacing: bool) -> bool:
    found, rng = sweep.candidates, state.rng
    if chain:
        event = nth_member(found.unswappable, 0, below(rng, found.size.unswappable))
        placed = state.schedule.period[event] != UNPLACED
        return placed and kempe(state, event, period, False, _LONGEST_CHAIN)
    if unplacing:
        return unplace(state, signed(found.occupants[below(rng, found.size.occupants)]))
    return swap_periods(state, period, below(rng, len(state.schedule.present)))


@inline
def _attempt(state: State, sweep: Sweep, delta: int, limit: float) -> bool:
    move = state.move
    priced = min(move.head.a, move.head.b) == UNPLACED
    if priced:
        limit -= ejected_weight(move, sweep.penalty)
    discount = sweep.rates.affinity
    if discount:
        limit += discount * affinity_gained(sweep.affinities, state.schedule.period, move)
    if not attempt_evaluated(state, delta, limit):
        return False
    if discount:
        follow_affinities(sweep.affinities, move)
    follow_move(sweep.candidates.freeable, state.rooms.occupant, move)
    for i in range(move.head.size * priced):
        flip(sweep.unplaced, 0, move.steps[i].event)
    sweep.moved[move.steps[0].event] += not priced
    return True
