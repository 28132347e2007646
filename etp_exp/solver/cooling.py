"""The temperatures of an annealing over a run, or a portion of it, whatever its length."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from etp_exp.solver.run import Run

CoolingSchedule = Sequence[tuple[float, float]]
"""Pairs of progress, from 0 to 1, and temperature. Between two pairs the fall is geometric."""


def cooling(run: Run, schedule: CoolingSchedule) -> Iterator[tuple[int, float]]:
    """Follow a cooling schedule until the run is done.

    The temperature depends on the share of the budget that has gone. The cooling therefore ends
    with the run, on any machine and under any budget.

    Args:
        run: The run, or a `portion` of it.
        schedule: Pairs of progress, from 0 to 1, and a positive temperature. Between two pairs the
            fall is geometric.

    Yields:
        How many trials to make next, and at what temperature. Make them, and call `account`.

    Example:
        >>> for trials, temperature in cooling(run, [(0, 5.0), (0.9, 0.5), (1, 0.1)]):
        ...     ...
    """
    temperature_at = temperatures(schedule)
    for trials in run.chunks():
        yield trials, temperature_at(run.progress)


def temperatures(schedule: CoolingSchedule) -> Callable[[float], float]:
    """The function that gives a schedule's temperature at any progress."""
    points = np.array([point for point, _ in schedule], np.float64)
    logarithms = np.array([math.log(temperature) for _, temperature in schedule])
    return lambda progress: math.exp(np.interp(progress, points, logarithms))


def falling(hottest: float, coldest: float) -> CoolingSchedule:
    """Make the usual schedule, in which the temperature falls geometrically.

    Args:
        hottest: The first temperature. If it is below the last, the last is held throughout.
        coldest: The last temperature.

    Returns:
        A schedule for `cooling`.

    Example:
        >>> schedule = falling(5.0, 0.1)
    """
    return (0, max(hottest, coldest)), (1, coldest)


def dwelling(schedule: CoolingSchedule, shares: np.ndarray) -> CoolingSchedule:
    """Make a schedule that spends more time at some temperatures of another, and less at others.

    Args:
        schedule: It is cut into equal parts, one for each share.
        shares: Positive numbers. Each part gets time in proportion to its share.

    Returns:
        A schedule for `cooling`.

    Example:
        >>> slow_in_the_middle = dwelling(falling(5.0, 0.1), np.array([1, 8, 1]))
    """
    progress, heats = zip(*schedule, strict=True)
    marks = np.interp(np.linspace(0, 1, len(shares) + 1), progress, np.log(heats))
    return list(zip(np.cumsum([0, *shares]) / shares.sum(), np.exp(marks), strict=True))
