"""Temperatures over a portion of a run, whatever its length."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of
from etp_exp.solver.run import Run

CoolingSchedule = Sequence[tuple[float, float]]
"""Pairs of progress, from 0 to 1, and temperature. Between them the fall is geometric."""


def least_weight(problem: Problem, *shapes: type) -> int:
    """The smallest weight among the terms, or those of some shapes. It sets the last T."""
    terms = terms_of(problem, *shapes) if shapes else problem.objective
    return min((term.weight for term in terms if term.weight), default=1)


def falling(hottest: float, coldest: float) -> CoolingSchedule:
    return (0, max(hottest, coldest)), (1, coldest)


def dwelling(schedule: CoolingSchedule, shares: Array) -> CoolingSchedule:
    """The same temperatures, with time for its equal parts in proportion to `shares`."""
    progress, temperatures = zip(*schedule, strict=True)
    marks = np.interp(np.linspace(0, 1, len(shares) + 1), progress, np.log(temperatures))
    return list(zip(np.cumsum([0, *shares]) / shares.sum(), np.exp(marks), strict=True))


def equal_parts(run: Run, parts: int) -> Iterator[Run]:
    """Portions of the run, one after another. Each takes its share of what the others left."""
    for left in range(parts, 0, -1):
        yield run.portion(1 / left)


def cooling(run: Run, schedule: CoolingSchedule) -> Iterator[tuple[int, float]]:
    """The size and the temperature of each chunk of the run."""
    progress = np.array([point for point, _ in schedule], np.float64)
    logarithm = np.array([math.log(temperature) for _, temperature in schedule])
    for size in run.chunks():
        yield size, math.exp(np.interp(run.progress, progress, logarithm))
