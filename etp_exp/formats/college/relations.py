"""The sheet of relations, and what they mean for events that have several meetings."""

import re
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.college.columns import CHOICES
from etp_exp.formats.college.names import Names
from etp_exp.formats.headings import match_name, words_of
from etp_exp.formats.table import Row
from etp_exp.problem.model import Bools, Ints, Relation
from etp_exp.problem.wording import counted

Pairs = dict[Relation, list[tuple[int, int]]]

_OF_ROOMS = (Relation.SAME_ROOM, Relation.DIFFERENT_ROOM)
_PAIRING = (Relation.SAME_PERIOD, Relation.SAME_DAY, Relation.STRAIGHT_AFTER)
_STRAIGHT = re.compile(r"(?:straight|immediately|directly|right) (after|before)")


class _Stated(NamedTuple):
    kind: Relation
    first: int
    second: int
    row: Row


def read_relations(rows: list[Row], events: Names, meetings: Ints, needs_room: Bools) -> Pairs:
    """The related pairs of meetings. The arrays are by row of the sheet of events.

    Relations that keep two events on one day pair off their meetings, and so does `before` between
    two such events. Any other holds between every meeting of one and every meeting of the other.
    """
    pairs: Pairs = {kind: [] for kind in Relation}
    own = [range(end - n, end) for n, end in zip(meetings, np.cumsum(meetings), strict=True)]
    pairs[Relation.DIFFERENT_DAY] += [pair for each in own for pair in combinations(each, 2)]
    stated = [_read(row, events, needs_room) for row in rows]
    tied = {frozenset((a, b)) for kind, a, b, _ in stated if kind in _PAIRING}
    for kind, a, b, row in stated:
        if kind in _PAIRING and meetings[a] != meetings[b]:
            raise InputError(
                f"{row}: {kind.replace('_', ' ')} pairs off the meetings of two events, but "
                f"{events.names[a]} has {counted(meetings[a], 'meeting')} and {events.names[b]} "
                f"{meetings[b]}; give those that are meant a row and a name of their own"
            )
        paired = kind in _PAIRING or (kind is Relation.BEFORE and frozenset((a, b)) in tied)
        pairs[kind] += zip(own[a], own[b], strict=False) if paired else product(own[a], own[b])
    return pairs


def _read(row: Row, events: Names, needs_room: Bools) -> _Stated:
    spellings, word = CHOICES["relations", "relation"], row.name("relation")
    straight = _STRAIGHT.fullmatch(words_of(word))
    if not (spelling := "straight after" if straight else match_name(word, spellings)):
        raise InputError(f"{row}: {unknown('relation', word, spellings)}")
    kind = Relation(spelling.replace(" ", "_"))
    if kind in _OF_ROOMS and not needs_room.any():
        raise InputError(f"{row}: {spelling} needs rooms, and none are declared or used")
    first, second = events.one(row, "first"), events.one(row, "second")
    if first == second:
        advice = "; to keep its meetings in one room, name that under rooms"
        raise InputError(
            f"{row}: relates event {row['first']} to itself{advice * (kind is Relation.SAME_ROOM)}"
        )
    for event in (first, second):
        if kind in _OF_ROOMS and not needs_room[event]:
            raise InputError(f"{row}: {spelling} needs rooms, and {events.names[event]} takes none")
    if straight and straight[1] == "before":
        first, second = second, first
    return _Stated(kind, first, second, row)
