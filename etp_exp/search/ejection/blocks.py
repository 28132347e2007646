"""Blocks: events that start together or straight after one another, and so move as one."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, lists_of
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Relation
from etp_exp.search.state.constraints import Constraints, linked

_MEMBER = np.dtype([(name, np.int64) for name in ("next", "offset", "span")])


class Blocks(NamedTuple):
    """An event without such relations is a block alone."""

    member: Array  # [event]: the next in its ring, its start within the block, the block's length
    allowed: Array  # [event, period]: the whole block is allowed, if this event starts there
    periods: Lists  # the same, as lists


def build_blocks(problem: Problem, hard: Constraints) -> Blocks:
    """A block that can start nowhere is taken apart, so that some of its events can be placed."""
    length, allowed = problem.events.length, hard.allowed.copy()
    member = np.zeros(len(length), _MEMBER)
    member["next"], member["span"] = hard.event["partner"], length
    for events in linked(problem, Relation.SAME_PERIOD):
        allowed[events] = allowed[events].all(axis=0)
    offset = _offsets(problem)
    for events in linked(problem, Relation.SAME_PERIOD, Relation.STRAIGHT_AFTER):
        starts = offset[events] - offset[events].min()
        span = int((starts + length[events]).max())
        firsts = [
            first
            for day in problem.periods.days
            for first in range(day.start, day.stop - span + 1)
            if hard.allowed[events, first + starts].all()
        ]
        if firsts and _consistent(problem, events, offset):
            allowed[events] = False
            allowed[events[:, None], starts[:, None] + firsts] = True
            member["next"][events], member["offset"][events] = np.roll(events, -1), starts
            member["span"][events] = span
    return Blocks(member, allowed, lists_of(allowed))


def _gaps(problem: Problem) -> list[tuple[int, int, int]]:
    """Two events, and by how many periods the first must start later than the second."""
    relations, length = problem.graph.relations, problem.events.length.tolist()
    together = [(a, b, 0) for a, b in relations[Relation.SAME_PERIOD].tolist()]
    return together + [(a, b, length[b]) for a, b in relations[Relation.STRAIGHT_AFTER].tolist()]


def _offsets(problem: Problem) -> Array:
    """[event]: its start, from that of some event of its block."""
    links, offset = defaultdict(list), np.zeros(len(problem.events), np.int64)
    for a, b, gap in _gaps(problem):
        links[a].append((b, -gap))
        links[b].append((a, gap))
    while links:
        reached = [next(iter(links))]
        while reached:
            event = reached.pop()
            for other, gap in links.pop(event, ()):
                if other in links:
                    offset[other] = offset[event] + gap
                    reached.append(other)
    return offset


def _consistent(problem: Problem, events: Array, offset: Array) -> bool:
    """Whether the offsets keep the block's relations, and make no two of its events clash."""
    end, after = offset + problem.events.length, problem.graph.relations[Relation.STRAIGHT_AFTER]
    for relation, edge in ((problem.graph.relations[Relation.SAME_PERIOD], offset), (after, end)):
        a, b = relation[np.isin(relation[:, 0], events)].T
        if (offset[a] != edge[b]).any():
            return False
    return not any(
        offset[a] < end[b] and offset[b] < end[a] and problem.graph.conflicts[a, b]
        for a, b in combinations(events, 2)
    )
