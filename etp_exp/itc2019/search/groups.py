"""The four types of distribution that take all their classes together."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.itc2019.model import UniversityData
from etp_exp.itc2019.search.times import DAYS, END, START, WEEKS, signed
from etp_exp.kit import Array, Lists, by_reference, inline, lists_of, popcount, span

MAX_DAYS, MAX_DAY_LOAD, MAX_BREAKS, MAX_BLOCK = range(4)
_TYPES = ("MaxDays", "MaxDayLoad", "MaxBreaks", "MaxBlock")


@by_reference
class MaxRules(NamedTuple):
    members: Lists
    of_class: Lists
    kind: Array
    most: Array  # its first parameter
    gap: Array  # its second
    required: Array
    penalty: Array
    divisor: Array  # of its cost: the number of weeks, or 1
    weight: int
    days: int
    on_day: Array  # scratch: the classes of one day, in order


def groups_of(instance: UniversityData) -> MaxRules:
    rules = [rule for rule in instance.distributions if rule.type in _TYPES]
    classes = [number for rule in rules for number in rule.classes]
    starts = np.cumsum([0, *(len(rule.classes) for rule in rules)])
    members = csr_array(
        (np.ones(len(classes)), classes, starts), (len(rules), len(instance.classes))
    )
    return MaxRules(
        members=lists_of(members),
        of_class=lists_of(members.T.tocsr()),
        kind=np.array([_TYPES.index(rule.type) for rule in rules], np.int64),
        most=np.array([rule.parameters[0] for rule in rules], np.int64),
        gap=np.array([rule.parameters[-1] for rule in rules], np.int64),
        required=np.array([rule.required for rule in rules], np.bool_),
        penalty=np.array([rule.penalty for rule in rules], np.int64),
        divisor=np.array([1 if r.type == "MaxDays" else instance.weeks for r in rules], np.int64),
        weight=instance.weights.distribution,
        days=instance.days,
        on_day=np.zeros(len(instance.classes), np.int64),
    )


@inline
def group_score(groups: MaxRules, at: Array, group: int) -> tuple[int, int]:
    """Its hard violations, which are 0 or 1, and its weighted cost."""
    excess = total_excess(groups, at, group)
    if groups.required[group]:
        return min(excess, 1), 0
    return 0, groups.penalty[group] * excess // groups.divisor[group] * groups.weight


@inline
def total_excess(groups: MaxRules, at: Array, group: int) -> int:
    if groups.kind[group] == MAX_DAYS:
        used = 0
        for i in span(groups.members, group):
            used |= at[groups.members.items[i], DAYS]
        return max(popcount(np.uint64(used)) - groups.most[group], 0)
    excess = 0
    for day in range(groups.days):
        excess += day_excess(groups, at, group, day)
    return excess


@inline
def day_excess(groups: MaxRules, at: Array, group: int, day: int) -> int:
    """The excess on one weekday, summed over the weeks. Weeks that are alike are judged once."""
    on_day, size, weeks = groups.on_day, 0, 0
    for i in span(groups.members, group):
        member = signed(groups.members.items[i])
        if at[member, DAYS] >> day & 1:
            weeks |= at[member, WEEKS]
            place = size
            while place > 0 and _order(at, on_day[place - 1]) > _order(at, member):
                on_day[place] = on_day[place - 1]
                place -= 1
            on_day[place] = member
            size += 1
    if size < 2 and groups.kind[group] != MAX_DAY_LOAD:
        return 0
    excess, weeks = 0, weeks & 0xFFFFFFFF
    while weeks:
        week, alike = weeks & -weeks, weeks
        for j in range(size):
            own = signed(at[on_day[j], WEEKS])
            alike &= own if own & week else ~own
        excess += popcount(np.uint64(alike)) * _date_excess(groups, at, group, size, week)
        weeks &= ~alike
    return excess


@inline
def _order(at: Array, member: int) -> int:
    return 8192 * at[member, START] + at[member, END]


@inline
def _date_excess(groups: MaxRules, at: Array, group: int, size: int, week: int) -> int:
    most, gap = groups.most[group], groups.gap[group]
    load = blocks = long_blocks = block_start = block_end = last_order = 0
    is_long = False
    for j in range(size):
        member = groups.on_day[j]
        if at[member, WEEKS] & week:
            start, end = at[member, START], at[member, END]
            load += end - start
            if blocks and _order(at, member) == last_order:
                continue
            last_order = _order(at, member)
            if blocks and start <= block_end + gap:
                block_end = max(block_end, end)
                if block_end - block_start > most and not is_long:
                    long_blocks, is_long = long_blocks + 1, True
            else:
                blocks, block_start, block_end, is_long = blocks + 1, start, end, False
    if groups.kind[group] == MAX_DAY_LOAD:
        return max(load - most, 0)
    return long_blocks if groups.kind[group] == MAX_BLOCK else max(blocks - 1 - most, 0)
