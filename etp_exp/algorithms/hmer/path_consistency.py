"""Make a problem's implicit temporal constraints explicit (Hmer and Mouhoub 2016, 3.1.2)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from etp_exp.algorithms.hmer import allen
from etp_exp.errors import InputError
from etp_exp.problem import Bools, Ints, Problem, Relation
from etp_exp.problem.stemming import connect


class Tightened(NamedTuple):
    problem: Problem  # with the same feasible timetables, and less to search
    constraints: int  # pairs of events with a new or a tighter relation
    pruned_periods: int  # taken out of domains


def tighten(problem: Problem) -> Tightened:
    """Close the order, coincidence and exclusion constraints, and prune the domains by them."""
    network = allen.Network()
    stated: dict[tuple[int, int], int] = {}
    try:
        for a, b, constraint in _stated(problem):
            network.restrict(a, b, constraint)
            pair, seen = ((a, b), constraint) if a < b else ((b, a), allen.inverse(constraint))
            stated[pair] = stated.get(pair, allen.ANY) & seen
    except allen.ContradictionError as error:
        names = ", ".join(problem.events.names[event] for event in sorted(error.intervals))
        raise InputError(
            f"{problem.name}: the constraints among the events {names} contradict each other"
        ) from None
    relations = {kind: pairs.tolist() for kind, pairs in problem.graph.relations.items()}
    found = 0
    for a, b, constraint in network.constraints():
        if constraint != stated.get((a, b)) and (relation := _as_relation(a, b, constraint)):
            relations[relation[0]].append(relation[1])
            found += 1
    graph = connect(problem.groups, relations) if found else problem.graph
    periods = _pruned(
        problem, graph.relations[Relation.BEFORE], graph.relations[Relation.SAME_PERIOD]
    )
    tighter = replace(problem, graph=graph, domains=replace(problem.domains, periods=periods))
    return Tightened(tighter, found, int(problem.domains.periods.sum() - periods.sum()))


def _stated(problem: Problem) -> Iterator[tuple[int, int, int]]:
    """The declared relations, and the student conflicts among the events that have any."""
    relations, length = problem.graph.relations, problem.events.length
    for a, b in relations[Relation.SAME_PERIOD].tolist():
        yield a, b, allen.primitive((0, length[a].item()), (0, length[b].item()))
    for a, b in relations[Relation.BEFORE].tolist():
        yield a, b, allen.EARLIER
    kinds = (Relation.SAME_PERIOD, Relation.BEFORE, Relation.DIFFERENT_PERIOD)
    related = np.unique(np.concatenate([relations[kind] for kind in kinds]))
    for a, b in zip(*problem.graph.conflicts[related][:, related].nonzero(), strict=True):
        if a < b:
            yield int(related[a]), int(related[b]), allen.APART


def _as_relation(a: int, b: int, constraint: int) -> tuple[Relation, list[int]] | None:
    for cover, relation, pair in (
        (allen.EARLIER, Relation.BEFORE, [a, b]),
        (allen.LATER, Relation.BEFORE, [b, a]),
        (allen.APART, Relation.DIFFERENT_PERIOD, [a, b]),
        (allen.EQUAL | allen.STARTS | allen.STARTED_BY, Relation.SAME_PERIOD, [a, b]),
    ):
        if constraint & cover == constraint:
            return relation, pair
    return None


def _pruned(problem: Problem, before: Ints, together: Ints) -> Bools:
    """Keep only the periods that leave each related event a period too."""
    allowed, length = problem.domains.periods.copy(), problem.events.length
    period, left = np.arange(len(problem.periods)), -1
    while left != (left := int(allowed.sum())):
        for a, b in together:
            allowed[a] = allowed[b] = allowed[a] & allowed[b]
        for a, b in before:
            allowed[b] &= period >= period[allowed[a]].min(initial=len(period)) + length[a]
            allowed[a] &= period + length[a] <= period[allowed[b]].max(initial=-1)
    emptied = np.flatnonzero(problem.domains.periods.any(axis=1) & ~allowed.any(axis=1))
    if len(emptied):
        names = ", ".join(problem.events.names[event] for event in emptied)
        raise InputError(
            f"{problem.name}: the constraints among the events {names} leave them no period"
        )
    return allowed
