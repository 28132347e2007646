"""A large clique of the conflict graph: each of its events needs a period of its own."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from etp_exp.problem import Problem
from etp_exp.solver.run import Run


def largest_clique(problem: Problem, run: Run) -> list[int]:
    """Branch and bound, with a greedy colouring as the bound. Exact unless the run ends first."""
    conflicts = problem.graph.conflicts
    order = np.argsort(-np.diff(conflicts.indptr), kind="stable")
    graph = conflicts[order][:, order]
    rows = (graph.indices[a:b].tolist() for a, b in pairwise(graph.indptr))
    adjacent = [sum(1 << other for other in row) for row in rows]
    best: list[int] = []
    everyone = (1 << len(order)) - 1
    clique: list[int] = []
    stack = [(everyone, list(_coloured(everyone, adjacent)))]
    while stack and not (best and run.done):
        run.count(1)
        candidates, queue = stack.pop()
        del clique[len(stack) :]
        if not queue or len(clique) + queue[-1][1] <= len(best):
            continue
        vertex, _ = queue.pop()
        stack.append((candidates & ~(1 << vertex), queue))
        clique.append(vertex)
        if common := candidates & adjacent[vertex]:
            stack.append((common, list(_coloured(common, adjacent))))
        elif len(clique) > len(best):
            best = clique.copy()
    return order[best].tolist()


def _coloured(vertices: int, adjacent: list[int]) -> Iterator[tuple[int, int]]:
    """Each vertex of the set with its colour, from 1, in order of colour."""
    colour = 0
    while vertices:
        colour, independent = colour + 1, vertices
        while independent:
            vertex = (independent & -independent).bit_length() - 1
            vertices ^= 1 << vertex
            independent &= vertices & ~adjacent[vertex]
            yield vertex, colour
