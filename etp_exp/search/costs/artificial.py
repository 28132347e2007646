"""The cost of a feasibility search: the students in artificial periods (Tuga et al., eq. 1)."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.jit import Array, implements
from etp_exp.problem import Problem
from etp_exp.search.costs import interface
from etp_exp.search.moves.move import Move


class ArtificialPeriods(NamedTuple):
    weight: Array
    real_periods: int


def build_artificial_periods(problem: Problem) -> ArtificialPeriods:
    """An event without students weighs 1, so that it too is brought back."""
    return ArtificialPeriods(np.maximum(problem.events.size, 1), len(problem.periods))


@implements(interface.change, ArtificialPeriods)
def _change(costs: ArtificialPeriods, move: Move) -> int:
    total = 0
    for i in range(move.head.size):
        step = move.steps[i]
        outwards = (step.period >= costs.real_periods) - (step.origin >= costs.real_periods)
        total += outwards * costs.weight[step.event]
    return total
