"""The search's one loop. A round is two sweeps over the classes and students, and then repairs."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.auto.chains import Chain, chain_of, push
from etp_exp.itc2019.auto.cohorts import Cohorts, cohorts_of, improve_seat
from etp_exp.itc2019.auto.heat_bath import NO_CAP, Bath, bath_of, redraw
from etp_exp.itc2019.auto.prices import PriceList, prices_of
from etp_exp.itc2019.auto.repairs import RepairList, blame, next_suspect, survey, suspects_of
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.kit import Array, Fields, by_reference, fields, inline, kernel, uniform

_SWEEPS = 2  # in a round
_SEAT_BATCH = 256  # seats wait until so many are due, which keeps their data in the cache


@by_reference
class Sweeper(NamedTuple):
    prices: PriceList
    bath: Bath
    chain: Chain
    cohorts: Cohorts
    suspects: RepairList
    visits: Array  # the class of each step of a round's sweeps
    chains: float  # the share of those steps that start a chain
    seats_per_step: float
    round: Fields  # its `step`, the `most_repairs` that it may make, and the next `seat`


def sweeper_of(
    state: UniversityState, rng: np.random.Generator, chains: float, seats: float
) -> Sweeper:
    """`seats` is the share of the movable seats that a sweep visits."""
    classes = state.movable if len(state.movable) else np.arange(len(state.placed.time))
    return Sweeper(
        prices_of(state),
        bath_of(state, rng),
        chain_of(state),
        cohorts_of(state),
        suspects_of(state),
        np.tile(classes, _SWEEPS),
        float(chains),
        seats * len(state.seating.movable) / max(len(classes), 1),
        fields(step=0, most_repairs=0, seat=0, seats_due=0.0),
    )


@kernel
def advance(state: UniversityState, sweeper: Sweeper, steps: int, heat: float) -> tuple[int, int]:
    """Make so many steps, of one class each, or fewer if the round ends.

    Returns the steps made and the moves priced. `state.tally` is not kept up to date.
    """
    prices, suspects, now, moves = sweeper.prices, sweeper.suspects, sweeper.round, 0
    for done in range(steps):
        repairs = now.step - len(sweeper.visits)
        if repairs == 0:
            survey(state, prices, suspects)
        if repairs < 0:
            moves += _move_students(state, sweeper)
            number = sweeper.visits[now.step]
        elif repairs < now.most_repairs and suspects.tally.count:
            number = next_suspect(suspects, state.rng)
        else:
            now.step = 0
            return done + 1, moves
        now.step += 1
        if repairs < 0 and uniform(state.rng) < sweeper.chains:
            moves += push(state, prices, sweeper.bath, sweeper.chain, number, heat)[1]
        else:
            redraw(state, prices, sweeper.bath, number, heat, NO_CAP, False)
            moves += 1
        if repairs >= 0:
            blame(state, prices, suspects, number)
    return steps, moves


@inline
def _move_students(state: UniversityState, sweeper: Sweeper) -> int:
    now, seats, moves = sweeper.round, state.seating.movable, 0
    now.seats_due += sweeper.seats_per_step
    if now.seats_due >= _SEAT_BATCH:
        for _ in range(int(now.seats_due)):
            moves += improve_seat(state, sweeper.cohorts, seats[now.seat])
            now.seat = now.seat + 1 if now.seat + 1 < len(seats) else 0
        now.seats_due = 0.0
    return moves
