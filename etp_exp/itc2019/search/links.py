"""The distributions on pairs, as links between two classes."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.model import UniversityData
from etp_exp.itc2019.pairs import pairs_within
from etp_exp.itc2019.search import times
from etp_exp.kit import Array, by_reference

TRAVEL = -1
"""The number of an APART link whose gap is the travel between the two rooms."""

_KINDS = {
    "SameStart": times.SAME_START,
    "SameTime": times.SAME_TIME,
    "DifferentTime": times.DIFFERENT_TIME,
    "SameDays": times.SAME_DAYS,
    "DifferentDays": times.DIFFERENT_DAYS,
    "SameWeeks": times.SAME_WEEKS,
    "DifferentWeeks": times.DIFFERENT_WEEKS,
    "SameRoom": times.SAME_ROOM,
    "DifferentRoom": times.DIFFERENT_ROOM,
    "Overlap": times.OVERLAP,
    "NotOverlap": times.APART,
    "SameAttendees": times.APART,
    "Precedence": times.BEFORE,
    "WorkDay": times.WORK_DAY,
    "MinGap": times.APART,
}
_BEYOND_A_DAY = 30_000  # any larger parameter means the same


@by_reference
class Links(NamedTuple):
    """Each link is listed from both of its classes. Distributions that say the same are merged.

    The links of class c start at `first[c]`. Those of the kind APART come first, those of other
    rules on times start at `first_of_times[c]`, and those on rooms at `first_of_rooms[c]`.
    """

    first: Array
    first_of_times: Array
    first_of_rooms: Array
    owner: Array
    other: Array
    kind: Array
    number: Array  # the rule's parameter
    required: Array  # how many required distributions it stands for
    cost: Array  # the weighted penalties of the others
    twin: Array  # the same link, as the other class lists it


def links_of(instance: UniversityData) -> Links:
    rules = [rule for rule in instance.distributions if rule.type in _KINDS]
    facts = np.array(
        [
            (
                _KINDS[rule.type],
                TRAVEL
                if rule.type == "SameAttendees"
                else min(sum(rule.parameters), _BEYOND_A_DAY),
                int(rule.required),
                0 if rule.required else rule.penalty * instance.weights.distribution,
                len(rule.classes),
            )
            for rule in rules
        ],
        np.int64,
    ).reshape(-1, 5)
    rule_of = np.repeat(np.arange(len(rules)), facts[:, 4])
    members = np.array([number for rule in rules for number in rule.classes], np.int64)
    first, second = pairs_within(rule_of)
    a, b = members[first], members[second]
    kind, number, required, cost, _ = facts[rule_of[first]].T
    kind = np.where(a > b, _mirrored(kind), kind)
    a, b, size = np.minimum(a, b), np.maximum(a, b), len(instance.classes)
    key = ((a * size + b) * 16 + kind) * 2**16 + number + 1
    _, one, merged = np.unique(key, return_index=True, return_inverse=True)
    required, cost = (np.bincount(merged, column).astype(np.int64) for column in (required, cost))
    columns = a[one], b[one], kind[one], number[one], required, cost
    return _from_both_sides(size, *(column[required + cost > 0] for column in columns))


def only(links: Links, kept: Array) -> Links:
    """Without the links that are not marked as kept."""
    kept = kept & (links.owner < links.other)
    columns = links.owner, links.other, links.kind, links.number, links.required, links.cost
    return _from_both_sides(len(links.first) - 1, *(column[kept] for column in columns))


def _mirrored(kind: Array) -> Array:
    """The kinds as the other class sees them."""
    is_order = (kind == times.BEFORE) | (kind == times.AFTER)
    return np.where(is_order, times.BEFORE + times.AFTER - kind, kind)


def _from_both_sides(
    classes: int, a: Array, b: Array, kind: Array, number: Array, required: Array, cost: Array
) -> Links:
    owner, other = np.concatenate([a, b]), np.concatenate([b, a])
    kind = np.concatenate([kind, _mirrored(kind)])
    key = 16 * owner.astype(np.int64) + kind
    order = np.argsort(key, kind="stable")
    place = np.argsort(order)
    rows = 16 * np.arange(classes + 1)
    return Links(
        first=np.searchsorted(key[order], rows),
        first_of_times=np.searchsorted(key[order], rows + times.OVERLAP),
        first_of_rooms=np.searchsorted(key[order], rows + times.SAME_ROOM),
        owner=owner[order].astype(np.int32),
        other=other[order].astype(np.int32),
        kind=kind[order].astype(np.int32),
        number=np.tile(number, 2)[order].astype(np.int32),
        required=np.tile(required, 2)[order].astype(np.int32),
        cost=np.tile(cost, 2)[order],
        twin=np.roll(place, len(a))[order].astype(np.int32),
    )
