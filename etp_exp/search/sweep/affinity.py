"""A discount for events that belong in one period, because students choose between them."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.bits import Lists, lists_of, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import Move, moving


class Affinities(NamedTuple):
    """The pairs of events that attract each other, and what each period offers an event.

    `pull` has a row of zeros for no event and a column of zeros for no period, both at index 0.
    """

    partners: Lists  # of each event
    strength: Array  # for each entry of `partners`
    pull: Array  # [event + 1, period + 1]: the sum of its affinities to the events there


def new_affinities(strengths: csr_array, periods: int) -> Affinities:
    """`strengths` is symmetric, with a row for each event, and has no negative entry."""
    pull = np.zeros((strengths.shape[0] + 1, periods + 1), np.float32)
    return Affinities(lists_of(strengths), strengths.data.astype(np.float32), pull)


@inline
def count_pulls(affinities: Affinities, period: Array) -> None:
    """Work out `pull` afresh for a timetable."""
    pull = affinities.pull
    for row in range(len(pull)):
        for column in range(pull.shape[1]):
            pull[row, column] = 0
    for event in range(len(period)):
        _shift(affinities, event, UNPLACED, period[event])


@inline
def most_affinity_gained(affinities: Affinities, event: int, other: int, a: int, b: int) -> float:
    """If an event goes from a to b and `other` back. It is exact unless the two are partners."""
    pull = affinities.pull
    there = pull[event + 1, b + 1] - pull[event + 1, a + 1]
    return there + pull[other + 1, a + 1] - pull[other + 1, b + 1]


@inline
def affinity_gained(affinities: Affinities, period: Array, move: Move) -> float:
    """What a prepared move adds to the sum over all partners that share a period."""
    total = 0.0
    for i in range(move.head.size):
        step = move.steps[i]
        for j in span(affinities.partners, step.event):
            partner = signed(affinities.partners.items[j])
            before = after = period[partner]
            share = 1.0
            if moving(move, partner):
                after, share = move.steps[move.position[partner]].period, 0.5  # it is met twice
            joined = (after == step.period) & (after != UNPLACED)
            parted = (before == step.origin) & (before != UNPLACED)
            total += share * affinities.strength[j] * (joined - parted)
    return total


@inline
def follow_affinities(affinities: Affinities, move: Move) -> None:
    """Bring `pull` up to date with a move that has been made."""
    for i in range(move.head.size):
        step = move.steps[i]
        _shift(affinities, step.event, step.origin, step.period)


@inline
def _shift(affinities: Affinities, event: int, origin: int, period: int) -> None:
    leaves, enters = np.float32(origin != UNPLACED), np.float32(period != UNPLACED)
    for j in span(affinities.partners, event):
        row, strength = signed(affinities.partners.items[j]) + 1, affinities.strength[j]
        affinities.pull[row, origin + 1] -= strength * leaves
        affinities.pull[row, period + 1] += strength * enters
