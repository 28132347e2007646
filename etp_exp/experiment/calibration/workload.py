"""A fixed piece of work that resembles local search, for timing a machine.

It shares no code with the solvers and must never change: the estimate's factors rest on it.
"""

import time

import numpy as np
from numba import njit
from numpy.typing import NDArray

STEPS = 6_000_000

_VERTICES, _DEGREE, _COLOURS = 1024, 48, 12


@njit
def _next(state: int) -> int:
    """Park and Miller's generator, which needs no wrapping arithmetic."""
    return state * 48271 % 2147483647


@njit
def recolour(steps: int) -> int:
    """Recolour the vertices of a random weighted graph by threshold accepting. Gives a checksum."""
    state = 1
    edges: NDArray[np.int64] = np.empty((_VERTICES, _DEGREE), np.int64)
    for vertex in range(_VERTICES):
        for edge in range(_DEGREE):
            state = _next(state)
            edges[vertex, edge] = state % _VERTICES
    colour = np.arange(_VERTICES) % _COLOURS
    checksum = 0
    for _ in range(steps):
        state = _next(state)
        vertex, new = state % _VERTICES, state // _VERTICES % _COLOURS
        delta = 0
        for other in edges[vertex]:
            if colour[other] == new:
                delta += 1 + other % 4
            elif colour[other] == colour[vertex]:
                delta -= 1 + other % 4
            if delta > 12:
                break
        if delta <= state % 3:
            colour[vertex] = new
            checksum += delta + 13
    return checksum


def time_passes(count: int) -> list[float]:
    """The CPU seconds of each pass, which other work disturbs less than wall time."""
    recolour(1)
    times = []
    for _ in range(count):
        before = time.thread_time()
        recolour(STEPS)
        times.append(time.thread_time() - before)
    return times
