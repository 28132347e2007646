"""The cost of a feasibility search: the students in artificial periods (Tuga et al., eq. 1)."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.jit import Array, implements
from etp_exp.problem import Problem
from etp_exp.search.costs import interface
from etp_exp.search.moves.move import Move


class Overflow(NamedTuple):
    weight: Array
    real_periods: int


def build_overflow(problem: Problem) -> Overflow:
    """An event without students weighs 1, so that it too is brought back."""
    return Overflow(np.maximum(problem.events.size, 1).astype(np.int64), len(problem.periods))


@implements(interface.change, Overflow)
def _change(costs: Overflow, move: Move) -> int:
    total = 0
    for i in range(move.head.size):
        step = move.steps[i]
        outwards = (step.period >= costs.real_periods) - (step.origin >= costs.real_periods)
        total += outwards * costs.weight[step.event]
    return total


@implements(interface.commit, Overflow)
def _commit(costs: Overflow, move: Move) -> None:
    return None
