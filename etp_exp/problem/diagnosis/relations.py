"""Proofs that the relations between events contradict one another."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from etp_exp.problem.model import Ints, Relation
from etp_exp.problem.problem import Problem
from etp_exp.problem.stemming import incidence
from etp_exp.problem.wording import counted


def precedence_cycles(problem: Problem) -> Iterator[str]:
    """Events that would each have to be before the next, and the last before the first."""
    cluster, earlier = _precedences(problem)
    try:
        _sorter(cluster, earlier).prepare()
    except CycleError as error:
        cycle, names = error.args[1][1:], problem.events.names
        lowest = cycle.index(min(cycle))
        cycle = [*cycle[lowest:], *cycle[: lowest + 1]]
        steps = [
            next(f"{names[a]} before {names[b]}" for a, b in earlier[then] if cluster[a] == now)
            for now, then in pairwise(cycle)
        ]
        joint = [
            event
            for m in cycle[1:]
            if sum(cluster == m) > 1
            for event in np.flatnonzero(cluster == m)
        ]
        tied = f", given that the same period ties {problem.label(*joint)}" if joint else ""
        yield f"the precedences form a cycle: {', '.join(steps)}{tied}"


def long_chains(problem: Problem) -> Iterator[str]:
    """Events that have no allowed period left once all that must precede them is over."""
    cluster, earlier = _precedences(problem)
    if not len(problem.graph.relations[Relation.BEFORE]):
        return
    try:
        order = list(_sorter(cluster, earlier).static_order())
    except CycleError:
        return
    length, first, chain = problem.events.length, dict[int, int](), dict[int, list[int]]()
    for now in order:
        starts = np.flatnonzero(problem.domains.periods[cluster == now].all(axis=0))
        ends = [(first[cluster[a]] + length[a], a, b) for a, b in earlier.get(now, ())]
        ready, before, event = max(ends, default=(0, -1, -1))
        chain[now] = [*chain[cluster[before]], before] if ends else []
        if not (starts >= ready).any():
            if len(starts):
                yield (
                    f"{problem.label(event)} must wait for {problem.label(*chain[now])}, "
                    "which leaves it no period that it may use"
                )
            return
        first[now] = starts[starts >= ready][0]


def impossible_coincidences(problem: Problem) -> Iterator[str]:
    """Events that must start together, but cannot."""
    exclusive, rooms = problem.events.exclusive & problem.needs_room, problem.domains.rooms
    room_set = components(problem, Relation.SAME_ROOM)
    for events in _clusters(problem, Relation.SAME_PERIOD):
        must = f"{problem.label(*events)} must start together"
        conflicts = np.transpose(problem.graph.conflicts[events][:, events].nonzero())
        alone = events[exclusive[events]]
        suitable = rooms[alone].any(axis=0).sum()
        if len(conflicts):
            yield f"{must}, but {why_apart(problem, *events[conflicts[0]])}"
        elif not problem.domains.periods[events].all(axis=0).any():
            yield f"{must}, but no period suits them all"
        elif len(problem.rooms) and len(alone) > suitable:
            yield f"{must}, but have only {counted(suitable, 'suitable room')} between them"
        elif len(problem.rooms) and any(sum(room_set[events] == room_set[e]) > 1 for e in alone):
            yield f"{must}, so they cannot also be in the same room"


def impossible_room_sharing(problem: Problem) -> Iterator[str]:
    """Events that must be in one room, but cannot."""
    parted = problem.graph.relations[Relation.DIFFERENT_ROOM]
    for events in _clusters(problem, Relation.SAME_ROOM) if len(problem.rooms) else ():
        must = f"{problem.label(*events)} must be in the same room"
        inside = parted[np.isin(parted, events).all(axis=1)]
        if len(inside):
            yield f"{must}, but {problem.label(*inside[0])} must be in different rooms"
        elif not problem.domains.rooms[events].all(axis=0).any():
            yield f"{must}, but no room suits them all"


def too_few_days(problem: Problem) -> Iterator[str]:
    """Events that all need different days, and are more than the days that they may use."""
    apart = defaultdict(set)
    for a, b in problem.graph.relations[Relation.DIFFERENT_DAY].tolist():
        apart[a].add(b)
        apart[b].add(a)
    seen = set()
    for event, candidates in apart.items():
        clique = [event]
        while candidates:
            clique.append(min(candidates))
            candidates = candidates & apart[clique[-1]]
        days = len(set(problem.periods.day[problem.domains.periods[clique].any(axis=0)]))
        if len(clique) > days and frozenset(clique) not in seen:
            seen.add(frozenset(clique))
            yield (
                f"{problem.label(*sorted(clique))} must be on {len(clique)} different days, "
                f"but may use only {days}"
            )


def components(problem: Problem, *kinds: Relation) -> Ints:
    """For each event, the number of the set that transitive relations put it in."""
    a, b = np.concatenate([problem.graph.relations[kind] for kind in kinds]).T
    if not len(a):
        return np.arange(len(problem.events))
    from scipy.sparse.csgraph import connected_components  # slow to import

    links = incidence(a, b, (len(problem.events), len(problem.events)))
    return connected_components(links, directed=False)[1]


def _clusters(problem: Problem, kind: Relation) -> Iterator[Ints]:
    component = components(problem, kind)
    return (np.flatnonzero(component == c) for c in np.flatnonzero(np.bincount(component) > 1))


def _precedences(problem: Problem) -> tuple[Ints, dict[int, list[tuple[int, int]]]]:
    """Each event's same-period cluster, and for each cluster the precedences that end in it."""
    cluster, earlier = components(problem, Relation.SAME_PERIOD), defaultdict(list)
    relations = problem.graph.relations
    straight = relations[Relation.STRAIGHT_AFTER][:, ::-1]
    for a, b in relations[Relation.BEFORE].tolist() + straight.tolist():
        earlier[cluster[b]].append((a, b))
    return cluster, earlier


def _sorter(cluster: Ints, earlier: dict[int, list[tuple[int, int]]]) -> TopologicalSorter:
    return TopologicalSorter(
        {now: [cluster[a] for a, _ in pairs] for now, pairs in earlier.items()}
    )


def why_apart(problem: Problem, a: int, b: int) -> str:
    people = problem.participants
    for person in np.flatnonzero(people.attendance[:, [a, b]].sum(axis=1) == 2):
        return f"{people.label(person)} attends both {problem.label(a, b)}"
    return f"another relation keeps {problem.label(a, b)} apart"
