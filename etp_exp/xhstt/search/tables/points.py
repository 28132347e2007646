"""Collect the points and the relations of a state."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from etp_exp.kit import Array
from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.constraints import COST_FUNCTIONS, Bounds, Constraint
from etp_exp.xhstt.search import state
from etp_exp.xhstt.search.tables.arrays import firsts, integers, ragged
from etp_exp.xhstt.search.tables.blocks import Layout, of_kind


class _Point(NamedTuple):
    weight: int
    own_weight: int  # before equal points were merged into this one
    required: bool = True
    function: int = state.LINEAR
    scale: int = 1
    free: int = 0
    amount: int = 0  # while no piece is in the timetable


class PointList:
    def __init__(self) -> None:
        self._points: list[_Point] = []

    def __len__(self) -> int:
        return len(self._points)

    def add(self, constraint: Constraint, copies: int = 1, **others: int) -> int:
        """Add one point that stands for some equal points of a constraint. Returns its number."""
        function = COST_FUNCTIONS.index(constraint.function)
        weight = constraint.weight
        self._points.append(
            _Point(weight * copies, weight, constraint.required, function, **others)
        )
        return len(self) - 1

    def add_hard_cost(self, cost: int, least_weight: int) -> None:
        """Add a point whose amount is a hard cost that is already weighted."""
        self._points.append(_Point(1, least_weight, amount=cost))

    def add_clashes(self, layout: Layout) -> Array:
        """Returns where each resource's points start."""
        rules: list[list[Constraint]] = [[] for _ in layout.problem.resources]
        for rule in of_kind(layout.problem, kinds.AvoidClashes):
            for resource in rule.points:
                rules[resource].append(rule)
        first = len(self) + firsts(map(len, rules))
        for own in rules:
            for constraint in own:
                self.add(constraint)
        return first

    def arrays(self, amount: Array, hard_weight: int) -> state.Points:
        """`amount` holds what the counters add to each point."""
        columns = np.array(self._points, np.int64).reshape(-1, len(_Point._fields)).T.copy()
        weight, own_weight, required, function, scale, free, own_amount = columns
        amount += own_amount
        return state.Points(
            amount=amount,
            scale=scale,
            free=free,
            function=function,
            plain=((function == state.LINEAR) & (scale == 1) & (free == 0)).astype(np.uint8),
            weight=weight,
            required=required,
            price=np.where(required, float(hard_weight), 1.0),
            unit=1 / own_weight,
        )


class RelationList:
    """The constraints that `search.relations` works out from scratch."""

    def __init__(self, layout: Layout, points: PointList) -> None:
        self._layout, self._points = layout, points
        self._of_block: list[list[int]] = [[] for _ in layout.blocks]
        self._of_resource: list[list[int]] = [[] for _ in layout.problem.resources]
        self._rows: list[tuple[int, int, int, int]] = []
        self._members: list[Sequence[int]] = []
        self._time_groups: dict[tuple[int, ...], int] = {}
        for link in of_kind(layout.problem, kinds.LinkEvents):
            for group in link.points:
                blocks = sorted({layout.block_of[event] for event in group.members})
                if len(blocks) > 1:
                    self._add_on_blocks(state.LINK, link, blocks, Bounds(0, 0))
        for order in of_kind(layout.problem, kinds.OrderEvents):
            for pair in order.points:
                blocks = [layout.block_of[pair.first], layout.block_of[pair.second]]
                self._add_on_blocks(state.ORDER, order, blocks, pair.separation)

    def add_on_resource(
        self, rule: kinds.OnBusyTimes | kinds.AvoidUnavailableTimes, resource: int
    ) -> None:
        if isinstance(rule, kinds.AvoidUnavailableTimes):
            kind, groups, bounds = state.UNAVAILABLE, [tuple(sorted(rule.times))], Bounds(0, 0)
            when_free = 0
        else:
            kind, groups, bounds = _KINDS[type(rule)], [g.members for g in rule.groups], rule.bounds
            when_free = rule.deviation_of(0)
        rows = [self._time_groups.setdefault(group, len(self._time_groups)) for group in groups]
        self._of_resource[resource].append(len(self._rows))
        self._add(kind, self._points.add(rule, amount=when_free), rows, bounds)

    def arrays(self) -> state.Relations:
        kind, point, least, most = (integers(row[i] for row in self._rows) for i in range(4))
        times = len(self._layout.problem.times)
        return state.Relations(
            of_block=ragged(self._of_block),
            of_resource=ragged(self._of_resource),
            kind=kind,
            point=point,
            least=least,
            most=most,
            members=ragged(self._members),
            time_groups=ragged(list(self._time_groups)),
            covering=np.zeros(times, np.int64),
            covered_by=np.zeros(times, np.int64),
        )

    def _add_on_blocks(
        self, kind: int, rule: Constraint, blocks: list[int], bounds: Bounds
    ) -> None:
        for block in set(blocks):
            self._of_block[block].append(len(self._rows))
        self._add(kind, self._points.add(rule), blocks, bounds)

    def _add(self, kind: int, point: int, members: Sequence[int], bounds: Bounds) -> None:
        self._rows.append((kind, point, bounds.least, bounds.most))
        self._members.append(members)


_KINDS = {
    kinds.LimitIdleTimes: state.IDLE,
    kinds.ClusterBusyTimes: state.CLUSTER,
    kinds.LimitBusyTimes: state.BUSY,
}
