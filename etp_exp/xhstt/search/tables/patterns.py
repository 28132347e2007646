"""Tables of what a resource's busy times cost, under all of its constraints at once.

The times are divided into *segments* of at most 16, which are mostly the days. A resource has a
table for each segment, with an entry for every set of busy times there. An entry holds the hard
and soft costs that depend on that segment alone, and an index. The indices of the segments add up
to a place in the resource's table for the week, which has the costs that depend on sums, such as
its working days. Resources with the same constraints share their tables.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from etp_exp.kit import Array
from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.patterns import HARD_BITS, HARD_MASK, INDEX_BITS, SOFT_BITS
from etp_exp.xhstt.search.state import Patterns
from etp_exp.xhstt.search.tables.arrays import as_words, integers
from etp_exp.xhstt.search.tables.blocks import of_kind
from etp_exp.xhstt.search.tables.points import PointList, RelationList

_LARGEST_SEGMENT = 16
_SMALL_SEGMENT = 8  # a segment grows beyond this only to hold one larger group
_LARGEST_WEEK_TABLE = 2**14
_MOST_ENTRIES = 2**23  # in all the segments' tables, which is 64 MB

Rule = kinds.OnBusyTimes | kinds.AvoidUnavailableTimes


class _Sum(NamedTuple):
    """A constraint whose cost depends on one sum over the segments."""

    key: Hashable  # constraints with one key have the same sum
    terms: dict[int, Array]  # for each segment that matters, its term for every set of busy times
    cost: Array  # for each value of the sum


class _Profile(NamedTuple):
    """The tables for one list of constraints."""

    cursors: list[int]
    total: int  # of a resource that is never busy
    cost: int
    left_out: list[Rule]


def pattern_arrays(problem: HighSchool, points: PointList, relations: RelationList) -> Patterns:
    """Constraints that fit no table are added to `relations`."""
    rules: list[Rule] = [
        *of_kind(problem, kinds.AvoidUnavailableTimes),
        *of_kind(problem, kinds.OnBusyTimes),  # type: ignore[type-abstract]
    ]
    own_rules: list[list[int]] = [[] for _ in problem.resources]
    for number, rule in enumerate(rules):
        for resource in rule.points:
            own_rules[resource].append(number)
    tables = _Tables(rules, len(problem.times))
    by_rules = {own: tables.profile(own) for own in dict.fromkeys(map(tuple, own_rules))}
    profiles = [by_rules[tuple(own)] for own in own_rules]
    first_point = len(points)
    for own, profile in zip(own_rules, profiles, strict=True):
        weights = [rules[number].weight for number in own if rules[number].required]
        points.add_hard_cost(profile.cost & HARD_MASK, min(weights, default=1))
    for resource, profile in enumerate(profiles):
        for rule in profile.left_out:
            relations.add_on_resource(rule, resource)
    cost = integers(profile.cost for profile in profiles)
    cursors = np.array([profile.cursors for profile in profiles], np.int64)
    return Patterns(
        place=tables.place,
        cursor=cursors.reshape(len(profiles), len(tables.segments)),
        by_segment=np.concatenate(tables.by_segment),
        by_week=np.concatenate(tables.by_week),
        total=integers(profile.total for profile in profiles),
        cost=cost,
        first_point=first_point,
        watched=as_words(integers(map(len, own_rules)) > 0),
        broken=as_words(cost & HARD_MASK > 0),
        segment_mask=integers(2 ** len(segment) - 1 for segment in tables.segments),
        toll=np.zeros(len(profiles)),
        tolled=as_words(np.zeros((len(tables.segments), len(profiles)), bool)),
        differences=np.zeros(len(problem.times), np.int64),
    )


def _segments(rules: Sequence[Rule], times: int) -> list[list[int]]:
    """Keep each group in one segment if that stays small. Groups with idle times go first."""
    groups = {
        (not isinstance(rule, kinds.LimitIdleTimes), len(group.members), group.members)
        for rule in rules
        if isinstance(rule, kinds.OnBusyTimes)
        for group in rule.groups
    }
    segment_of = [frozenset([time]) for time in range(times)]
    for _, size, members in sorted(groups):
        joined = frozenset[int]().union(*(segment_of[time] for time in members))
        if len(joined) <= min(max(size, _SMALL_SEGMENT), _LARGEST_SEGMENT):
            for time in joined:
                segment_of[time] = joined
    segments = [sorted(segment) for segment in dict.fromkeys(segment_of) if len(segment) > 1]
    alone = [time for time in range(times) if len(segment_of[time]) == 1]
    return segments + [alone[i : i + _SMALL_SEGMENT] for i in range(0, len(alone), _SMALL_SEGMENT)]


class _Tables:
    def __init__(self, rules: Sequence[Rule], times: int) -> None:
        self._rules = rules
        self.segments = _segments(rules, times)
        self.place = np.zeros(times, np.int64)
        for number, segment in enumerate(self.segments):
            self.place[segment] = 16 * number + np.arange(len(segment))
        self.by_segment, self.by_week = [np.zeros(1, np.int64)], [np.zeros(1, np.int64)]
        self._entries, self._week_entries = 1, 1
        self._cursors: dict[bytes, int] = {}
        self._week_starts: dict[bytes, int] = {self.by_week[0].tobytes(): 0}
        self._measures: dict[Hashable, Array] = {}
        self._sums = [self._as_sum(rule) for rule in rules]

    def profile(self, numbers: Sequence[int]) -> _Profile:
        days = [np.zeros(2 ** len(segment), np.int64) for segment in self.segments]
        week, strides = np.zeros(1, np.int64), dict[Hashable, int]()
        room, left_out = {True: 2**HARD_BITS, False: 2**SOFT_BITS}, []
        is_full = self._entries > _MOST_ENTRIES
        largest_week = min(_LARGEST_WEEK_TABLE, 2**INDEX_BITS - self._week_entries)
        for number in numbers:
            rule, total = self._rules[number], self._sums[number]
            if total is None or is_full or total.cost.max() >= room[rule.required]:
                left_out.append(rule)
                continue
            cost = total.cost << (INDEX_BITS if rule.required else INDEX_BITS + HARD_BITS)
            is_linear = cost[0] == 0 and not np.diff(cost, 2).any()
            if len(total.terms) == 1 or is_linear:
                for segment, term in total.terms.items():
                    days[segment] += cost[term]
            elif total.key in strides or len(week) * len(cost) <= largest_week:
                if total.key not in strides:
                    strides[total.key] = len(week)
                    for segment, term in total.terms.items():
                        days[segment] += len(week) * term
                    week = np.tile(week, len(cost))
                week += cost[np.arange(len(week)) // strides[total.key] % len(cost)]
            else:
                left_out.append(rule)
                continue
            room[rule.required] -= total.cost.max()
        when_free = sum(int(day[0]) for day in days)
        cursors = [self._cursor(day) for day in days]
        cost_when_free = (when_free + int(week[0])) >> INDEX_BITS
        return _Profile(cursors, when_free + self._week_start(week), cost_when_free, left_out)

    def _cursor(self, table: Array) -> int:
        """A table starts at a multiple of its size, so flipping a bit of a cursor stays in it."""
        key = table.tobytes()
        if key not in self._cursors:
            gap = -self._entries % len(table)
            self._cursors[key] = self._entries + gap
            self.by_segment += [np.zeros(gap, np.int64), table]
            self._entries += gap + len(table)
        return self._cursors[key]

    def _week_start(self, table: Array) -> int:
        key = table.tobytes()
        if key not in self._week_starts:
            self._week_starts[key] = self._week_entries
            self.by_week.append(table)
            self._week_entries += len(table)
        return self._week_starts[key]

    def _as_sum(self, rule: Rule) -> _Sum | None:
        """None if a group crosses segments, unless only the number of its busy times matters."""
        if isinstance(rule, kinds.AvoidUnavailableTimes):
            times = tuple(sorted(rule.times))
            return _Sum(times, self._busy_counts(times), rule.cost(np.arange(len(times) + 1)))
        groups = tuple(group.members for group in rule.groups if group.members)
        if all(len({self.place[time] >> 4 for time in group}) == 1 for group in groups):
            kind = rule.kind, rule.bounds if isinstance(rule, kinds.LimitBusyTimes) else None
            terms: dict[int, Array] = {}
            for group in groups:
                segment = self.place[group[0]] >> 4
                measures = self._measured(kind, rule, len(group))[self._subsets(segment, group)]
                terms[segment] = terms.get(segment, 0) + measures
            sums = np.arange(sum(int(term.max()) for term in terms.values()) + 1)
            if len(sums) > _LARGEST_WEEK_TABLE:
                return None
            return _Sum((kind, groups), terms, _cost(rule, sums))
        if len(groups) == 1 and not isinstance(rule, kinds.LimitIdleTimes):
            measured = integers(rule.measure([True] * busy) for busy in range(len(groups[0]) + 1))
            return _Sum(groups[0], self._busy_counts(groups[0]), _cost(rule, measured))
        return None

    def _measured(self, kind: Hashable, rule: kinds.OnBusyTimes, size: int) -> Array:
        """The rule's measure of every set of busy times in a group of this size."""
        if (kind, size) not in self._measures:
            sets = np.arange(2**size)[:, None] >> np.arange(size) & 1
            self._measures[kind, size] = integers(map(rule.measure, sets.tolist()))
        return self._measures[kind, size]

    def _subsets(self, segment: int, group: Sequence[int]) -> Array:
        """For every set of busy times in a segment, its part in a group, as the group's bits."""
        sets = np.arange(2 ** len(self.segments[segment]))
        bits = [(sets >> (self.place[time] & 15) & 1) << bit for bit, time in enumerate(group)]
        return np.sum(bits, axis=0)

    def _busy_counts(self, times: Sequence[int]) -> dict[int, Array]:
        terms: dict[int, Array] = {}
        for time in times:
            segment = self.place[time] >> 4
            terms[segment] = terms.get(segment, 0) + self._subsets(segment, [time])
        return terms


def _cost(rule: kinds.OnBusyTimes, sums: Array) -> Array:
    """Deviations are cut off where their cost fits no table, lest a square overflow."""
    return rule.cost(np.minimum(rule.deviation_of(sums), 2**SOFT_BITS))
