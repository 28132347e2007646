"""Costs of the two rooms of a participant's consecutive events."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, lists_of, span
from etp_exp.compiled.jit import Array, inline
from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import RoomPairTerm

_ROW = np.dtype([("term", np.int32), ("times", np.int32)])


class Travel(NamedTuple):
    """There is a row for each term and each group that pays it. Rooms count from 1; 0 is none."""

    rows: Lists  # of each event
    row: Array  # of _ROW
    room: Array  # [cell, row], with the cells of `PricedRooms`
    cost: Array  # [term, earlier room, later room]


def build_travel(problem: Problem, cells: int) -> Travel:
    terms, rooms = terms_of(problem, RoomPairTerm), len(problem.rooms)
    counts = np.zeros((len(terms), len(problem.groups)), np.int64)
    cost = np.zeros((len(terms), rooms + 1, rooms + 1), np.int64)
    for i, each in enumerate(terms):
        counts[i], cost[i, 1:, 1:] = each.group_counts(problem), each.table(problem)
    term, group = np.nonzero(counts)
    row = np.zeros(len(group), _ROW)
    row["term"], row["times"] = term, counts[term, group]
    rows = lists_of(problem.groups.attendance[group].T.tocsr())
    return Travel(rows, row, np.zeros((cells, len(row)), np.int32), cost)


@inline
def travel_cost(travel: Travel, event: int, cell: int, room: int) -> int:
    """What the ways to and from the event cost if it is in this room."""
    total = 0
    for i in span(travel.rows, event):
        row = travel.rows.items[i]
        cost = travel.cost[travel.row[row].term]
        before, after = travel.room[cell - 1, row], travel.room[cell + 1, row]
        total += travel.row[row].times * (cost[before, room + 1] + cost[room + 1, after])
    return total


@inline
def mark_travel(travel: Travel, event: int, cell: int, room: int) -> None:
    """Note that the event's groups are in the room, or with NONE in no room."""
    for i in span(travel.rows, event):
        travel.room[cell, travel.rows.items[i]] = room + 1
