"""Annealing that visits a random period, and tries each legal move into it. For matched rooms."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, empty_sets, nth_member
from etp_exp.compiled.jit import Array, Fields, fields, generic, implements, inline, kernel, signed
from etp_exp.compiled.random import below, exponential, rounded
from etp_exp.problem import UNPLACED, Problem, Relation
from etp_exp.search.costs.artificial import ArtificialPeriods
from etp_exp.search.costs.interface import Costs, change
from etp_exp.search.costs.planes import DayPlanes, exchange_change
from etp_exp.search.moves.insertion import ejected_weight
from etp_exp.search.moves.standard import exchange, kempe, swap_periods, unplace
from etp_exp.search.rooms import rooms_are_matched, rooms_are_priced
from etp_exp.search.state.state import State, attempt_evaluated, perfect
from etp_exp.search.sweep.candidates import Candidates, list_moves, new_candidates
from etp_exp.search.sweep.freeable import follow_move

_SAMPLES = 32
_LONGEST_CHAIN = 100


class Sweep(NamedTuple):
    # For each visit: `chains` per unswappable event, `unplacings` per occupant, and `period_swaps`.
    rates: Fields
    penalty: Array  # [event], while it is unplaced
    sampled: Array  # sets of events, of which each visit lists the moves of a random one
    moved: Array  # [event]: the moves that it has begun
    candidates: Candidates


def sweep_can_price(problem: Problem) -> bool:
    """Whether the rooms are matched and cost nothing, and events move alone."""
    partners = len(problem.graph.relations[Relation.SAME_PERIOD])
    return rooms_are_matched(problem) and not rooms_are_priced(problem) and not partners


def new_sweep(state: State) -> Sweep:
    """The tables of a sweep. They are valid only while nothing else changes the state."""
    events = len(state.schedule.period)
    return Sweep(
        rates=fields(chains=0.0, unplacings=0.0, period_swaps=0.0),
        penalty=np.zeros(events),
        sampled=~empty_sets(_SAMPLES, events),
        moved=np.zeros(events, np.int64),
        candidates=new_candidates(state),
    )


def resample(sweep: Sweep, probability: Array, rng: np.random.Generator) -> None:
    """Let each event take part in about this share of the visits."""
    sampled = rng.random((_SAMPLES, len(probability)), np.float32) < probability
    packed = np.packbits(sampled, axis=1, bitorder="little")
    sweep.sampled.view(np.uint8)[:, : packed.shape[1]] = packed


@kernel
def sweep_periods(state: State, sweep: Sweep, trials: int, temperature: float) -> int:
    """Apply the Metropolis rule to the cost plus the penalties. Returns the trials made."""
    rng, rates, size, done = state.rng, sweep.rates, sweep.candidates.size, 0
    while done < trials and not perfect(state.tally):
        period = below(rng, len(state.schedule.present))
        sampled = sweep.sampled[below(rng, _SAMPLES)]
        list_moves(state, sweep.candidates, period, sampled, below(rng, len(sampled)))
        listed, turn = size.pairs, below(rng, size.pairs)
        chains = listed + rounded(rng, rates.chains * size.unswappable)
        unplacings = chains + rounded(rng, rates.unplacings * size.occupants)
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
def _listed_move(
    state: State, sweep: Sweep, period: int, turn: int, limit: float
) -> tuple[bool, int]:
    """Prepare a listed move. Moves made since may have made it illegal, so it is tested again."""
    pairs, period_of = sweep.candidates.pairs, state.schedule.period
    event, other = signed(pairs[turn, 0]), signed(pairs[turn, 1])
    origin = period_of[event]
    if (origin == period) | ((other != NONE) & (period_of[max(other, 0)] != period)):
        return False, 0
    state.tally.evaluations += 1
    delta = _exchange_change(state.costs, state, event, other, origin, period)
    if origin == UNPLACED:
        limit += sweep.penalty[event] - (0.0 if other == NONE else sweep.penalty[other])
    return delta <= limit and exchange(state, event, period, other), delta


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
def _attempt(state: State, sweep: Sweep, delta: int, limit: float) -> None:
    move = state.move
    if min(move.head.a, move.head.b) == UNPLACED:
        limit -= ejected_weight(move, sweep.penalty)
    if attempt_evaluated(state, delta, limit):
        follow_move(sweep.candidates.freeable, state.rooms.occupant, move)
        sweep.moved[move.steps[0].event] += 1
