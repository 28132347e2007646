"""The hard constraints of a problem, as tables for compiled code."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.bits import Lists, lists_of, sets_of
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Relation

# What a relation asks of an event with respect to the other one. The last three ask for one day.
EARLIER, LATER, OTHER_DAY, SAME_ROOM, OTHER_ROOM, SAME_DAY, JUST_BEFORE, JUST_AFTER = range(8)

_DEMANDS = {
    Relation.BEFORE: (EARLIER, LATER),
    Relation.DIFFERENT_DAY: (OTHER_DAY, OTHER_DAY),
    Relation.SAME_ROOM: (SAME_ROOM, SAME_ROOM),
    Relation.DIFFERENT_ROOM: (OTHER_ROOM, OTHER_ROOM),
    Relation.SAME_DAY: (SAME_DAY, SAME_DAY),
    Relation.STRAIGHT_AFTER: (JUST_AFTER, JUST_BEFORE),
}

EVENT = np.dtype(
    [
        ("size", np.int64),
        ("length", np.int64),
        ("partner", np.int64),  # the next in the ring of events that start together
        ("exclusive", np.bool_),
        ("simple", np.bool_),  # it has no partner, and all events last one period
    ],
    align=True,
)


class Relations(NamedTuple):
    """The relations of each event that are not plain conflicts."""

    others: Lists
    kind: Array


class Constraints(NamedTuple):
    """Periods from `len(day)` on are artificial: open to all events, with no order or day."""

    event: Array  # of EVENT
    day: Array
    allowed: Array  # [event, period]
    periods: Lists  # the same, as lists
    rooms: Lists  # suitable for each event; if it needs none, the virtual room `len(capacity)`
    capacity: Array
    neighbours: Lists  # the events that each must not overlap
    adjacent: Array  # the same, as sets
    relations: Relations


def build_constraints(problem: Problem, extra_periods: int = 0) -> Constraints:
    events = len(problem.events)
    fits_extra = np.arange(extra_periods, 0, -1) >= problem.events.length[:, None]
    allowed = np.hstack([problem.domains.periods, fits_extra])
    suitable = suitable_rooms(problem)
    allowed[~suitable.any(axis=1)] = False
    neighbours = lists_of(_conflicts(problem))
    return Constraints(
        event=_event_table(problem),
        day=np.array(problem.periods.day, np.int64),
        allowed=np.ascontiguousarray(allowed),
        periods=lists_of(allowed),
        rooms=lists_of(suitable),
        capacity=np.array(problem.rooms.capacity, np.int64),
        neighbours=neighbours,
        adjacent=sets_of(neighbours, events),
        relations=_relations(problem),
    )


def suitable_rooms(problem: Problem) -> Array:
    """[event, room]: the room suits the event, and all events that must share its room.

    If some events need no room, there is one more column, for a virtual room that holds them all.
    """
    suitable = np.array(problem.domains.rooms, order="C")
    if not problem.needs_room.all():
        suitable = np.column_stack([suitable, ~problem.needs_room])
    for members in linked(problem, Relation.SAME_ROOM):
        suitable[members] = suitable[members].all(axis=0)
    return suitable


def linked(problem: Problem, *relations: Relation) -> list[Array]:
    """The sets of two or more events that the relations join, directly or not."""
    pairs = np.concatenate([problem.graph.relations[relation] for relation in relations])
    if not len(pairs):
        return []
    from scipy.sparse.csgraph import connected_components  # slow to import

    links = csr_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(problem.events),) * 2)
    label = connected_components(links, directed=False)[1]
    return [np.flatnonzero(label == component) for component in np.unique(label[pairs])]


def _conflicts(problem: Problem) -> csr_array:
    """The graph's conflicts, and those of two events that need the same single room alone."""
    suitable = problem.domains.rooms
    bound = np.flatnonzero((suitable.sum(axis=1) == 1) & problem.events.exclusive)
    if not len(bound):
        return problem.graph.conflicts
    room = suitable[bound].argmax(axis=1)
    a, b = np.nonzero(room[:, None] == room)
    pairs = bound[a[a != b]], bound[b[a != b]]
    shape = problem.graph.conflicts.shape
    return problem.graph.conflicts + csr_array((np.ones(len(pairs[0]), np.bool_), pairs), shape)


def _event_table(problem: Problem) -> Array:
    events = problem.events
    table = np.zeros(len(events), EVENT)
    table["size"], table["length"] = events.size, events.length
    table["exclusive"] = events.exclusive & problem.needs_room
    table["partner"] = _rings(problem)
    table["simple"] = (table["partner"] == np.arange(len(events))) & (events.length == 1).all()
    return table


def _rings(problem: Problem) -> Array:
    partner = np.arange(len(problem.events))
    for members in linked(problem, Relation.SAME_PERIOD):
        largest_first = members[np.argsort(-problem.events.size[members], kind="stable")]
        partner[largest_first] = np.roll(largest_first, -1)
    return partner


def _relations(problem: Problem) -> Relations:
    rows = []
    for relation, (forward, backward) in _DEMANDS.items():
        a, b = problem.graph.relations[relation].T
        rows += [(a, b, np.full(len(a), forward)), (b, a, np.full(len(a), backward))]
    event, other, kind = (np.concatenate(column) for column in zip(*rows, strict=True))
    order = np.argsort(event, kind="stable")
    start = np.searchsorted(event[order], np.arange(len(problem.events) + 1))
    return Relations(Lists(start.astype(np.uint32), other[order].astype(np.uint32)), kind[order])
