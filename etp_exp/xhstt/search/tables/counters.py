"""Express nine kinds of constraint as counters, to which pieces and their open slots add."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from etp_exp.kit import Array
from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.constraints import Bounds, Constraint
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.state import Counters, Entries
from etp_exp.xhstt.search.tables.arrays import firsts, integers
from etp_exp.xhstt.search.tables.blocks import Layout, of_kind
from etp_exp.xhstt.search.tables.points import PointList

_ZERO = Bounds(0, 0)
_NO_CAP = 2**62


def workload_scale(problem: HighSchool) -> int:
    """What makes every slot's workload for one time a whole number, so that sums are exact."""
    if not of_kind(problem, kinds.LimitWorkload):
        return 1
    shares = (event.workload_per_time(slot) for event in problem.events for slot in event.slots)
    return math.lcm(*{share.denominator for share in shares})


class _EntryList:
    """Entries that depend on one of `size` starts or resources."""

    def __init__(self, runs: int, size: int) -> None:
        self.size = size
        self._runs: list[list[tuple[int, int, int]]] = [[] for _ in range(runs)]
        self._rows: dict[tuple[int, ...], int] = {}
        self.always = self.row(dict.fromkeys(range(NONE, size), 0))
        self.if_none = self.row({NONE: 0})

    def row(self, offsets: dict[int, int]) -> int:
        key = tuple(offsets.get(x, NONE) for x in range(NONE, self.size))
        return self._rows.setdefault(key, len(self._rows))

    def row_outside(self, members: frozenset[int]) -> int:
        return self.row({x: 0 for x in range(self.size) if x not in members})

    def add(self, run: int, counter: int, row: int, amount: int) -> None:
        self._runs[run].append((counter, row, amount))

    def arrays(self) -> Entries:
        flat = [entry for run in self._runs for entry in run]
        base, row, amount = (integers(entry[i] for entry in flat) for i in range(3))
        offsets = np.array(list(self._rows), np.int32)
        return Entries(firsts(map(len, self._runs)), base, row, amount, offsets)


class CounterList:
    def __init__(self, layout: Layout, points: PointList) -> None:
        self._layout, self._problem, self._points = layout, layout.problem, points
        self._rows: list[tuple[int, int, int, int]] = []
        self._values: Counter[int] = Counter()  # what is preassigned adds these
        self._shapes = _EntryList(2 * layout.first_shape[-1], len(self._problem.times))
        self._slots = _EntryList(len(layout.open_slots), len(self._problem.resources))
        self._add_starts()
        self._add_splits()
        self._add_spreads()
        self._add_assignments()
        self._add_split_assignments()
        self._add_workloads()

    def __len__(self) -> int:
        return len(self._rows)

    def arrays(self, value: Array, amount: Array) -> Counters:
        """Fills `value`, and adds to the points' `amount`, as they are without any piece."""
        point, least, most, cap = np.array(self._rows, np.int64).reshape(-1, 4).T.copy()
        value[list(self._values)] = list(self._values.values())
        excess = np.where(value < least, least - value, np.maximum(value - most, 0))
        np.add.at(amount, point, np.minimum(excess, cap))
        return Counters(value, least, most, cap, point, self._shapes.arrays(), self._slots.arrays())

    def _counter(self, point: int, bounds: Bounds = _ZERO, cap: int = _NO_CAP) -> int:
        self._rows.append((point, bounds.least, bounds.most, cap))
        return len(self) - 1

    def _block_points(self, rule: Constraint) -> Iterator[tuple[int, int]]:
        """Each block that a rule on events applies to, with one point for all of its events."""
        for block, copies in Counter(self._layout.block_of[e] for e in rule.points).items():
            yield block, self._points.add(rule, copies)

    def _lengths(self, block: int) -> Iterator[tuple[int, int]]:
        """Each length of the block's pieces, with the first of that shape's two runs."""
        for length in self._layout.blocks[block].lengths:
            yield length, 2 * (self._layout.first_shape[block] + length - 1)

    def _add_starts(self) -> None:
        shapes = self._shapes
        rules: list[tuple[Constraint, int, int | None]] = [
            (rule, shapes.if_none, None) for rule in of_kind(self._problem, kinds.AssignTime)
        ]
        for prefer in of_kind(self._problem, kinds.PreferTimes):
            rules.append((prefer, shapes.row_outside(prefer.times), prefer.duration))
        for rule, row, only_length in rules:
            for block, point in self._block_points(rule):
                counter = self._counter(point)
                for length, run in self._lengths(block):
                    if only_length in (None, length):
                        shapes.add(run, counter, row, length)

    def _add_splits(self) -> None:
        shapes = self._shapes
        for split in of_kind(self._problem, kinds.SplitEvents):
            for block, point in self._block_points(split):
                misfits, pieces = self._counter(point), self._counter(point, split.amount)
                for length, run in self._lengths(block):
                    shapes.add(run + 1, pieces, shapes.always, 1)
                    if split.durations.excess(length):
                        shapes.add(run + 1, misfits, shapes.always, 1)
        for rule in of_kind(self._problem, kinds.DistributeSplitEvents):
            for block, point in self._block_points(rule):
                counter = self._counter(point, rule.bounds)
                for length, run in self._lengths(block):
                    if length == rule.duration:
                        shapes.add(run + 1, counter, shapes.always, 1)

    def _add_spreads(self) -> None:
        block_of = self._layout.block_of
        for rule in of_kind(self._problem, kinds.SpreadEvents):
            layers = _layers(times.members for times, _ in rule.limits)
            rows = [self._shapes.row(layer) for layer in layers]
            groups = Counter(tuple(sorted(block_of[e] for e in g.members)) for g in rule.points)
            for blocks, copies in groups.items():
                point, base = self._points.add(rule, copies), len(self)
                for _, bounds in rule.limits:
                    self._counter(point, bounds)
                for block, events in Counter(blocks).items():
                    for _, run in self._lengths(block):
                        for row in rows:
                            self._shapes.add(run, base, row, events)

    def _add_assignments(self) -> None:
        slots = self._slots
        rules: list[tuple[kinds.AssignResource | kinds.PreferResources, int]] = [
            (rule, slots.if_none) for rule in of_kind(self._problem, kinds.AssignResource)
        ]
        for prefer in of_kind(self._problem, kinds.PreferResources):
            rules.append((prefer, slots.row_outside(prefer.resources)))
        for rule, row in rules:
            for event, copies in Counter(rule.points).items():
                counter = self._counter(self._points.add(rule, copies))
                slots.add(self._layout.slot_of[event, rule.role], counter, row, 1)

    def _add_split_assignments(self) -> None:
        """A group has a counter for each resource, which adds 1 if the resource is used at all."""
        resources = range(len(self._problem.resources))
        row = self._slots.row({resource: resource for resource in resources})
        for rule in of_kind(self._problem, kinds.AvoidSplitAssignments):
            for group in rule.points:
                point, base = self._points.add(rule, free=1), len(self)
                for _ in resources:
                    self._counter(point, cap=1)
                for event in group.members:
                    for slot in self._problem.events[event].slots:
                        if slot.role == rule.role and slot.resource == NONE:
                            self._slots.add(self._layout.slot_of[event, rule.role], base, row, 1)
                        elif slot.role == rule.role:
                            self._values[base + slot.resource] += 1

    def _add_workloads(self) -> None:
        problem, scale = self._problem, workload_scale(self._problem)
        preassigned: Counter[int] = Counter()
        for event in problem.events:
            for slot in event.preassigned_slots:
                preassigned[slot.resource] += slot.workload * scale
        base, resources = len(self), []
        for rule in of_kind(problem, kinds.LimitWorkload):
            bounds = Bounds(rule.bounds.least * scale, rule.bounds.most * scale)
            for resource in rule.points:
                counter = self._counter(self._points.add(rule, scale=scale), bounds)
                self._values[counter] = preassigned[resource]
                resources.append([resource])
        for layer in _layers(resources):
            row, types = self._slots.row(layer), {problem.resources[r].type for r in layer}
            for number, (owner, slot) in enumerate(self._layout.open_slots):
                if slot.type in types:
                    amount = problem.events[owner].workload_per_time(slot) * scale
                    self._slots.add(number, base, row, int(amount))


def _layers(sets: Iterable[Sequence[int]]) -> list[dict[int, int]]:
    """Maps from each member to the number of its set. A member of n sets is in n of the maps."""
    layers: list[dict[int, int]] = []
    seen: Counter[int] = Counter()
    for number, members in enumerate(sets):
        for member in members:
            if seen[member] == len(layers):
                layers.append({})
            layers[seen[member]][member] = number
            seen[member] += 1
    return layers
