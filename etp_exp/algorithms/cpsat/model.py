"""Equations 3 to 14, for any scope."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from etp_exp.algorithms.cpsat.scope import EventSet, Scope
from etp_exp.problem import Relation, Timetable
from etp_exp.problem.objective import post_enrolment_weights

T = TypeVar("T")


class UnfinishedModelError(Exception):
    """The budget ran out while a model was being built."""


class Model:
    """`x[e, t, r]` places event e in period t and room r; `at[e][t]` is its sum over the rooms.

    Given a timetable, every variable is hinted with its value there, so the solver starts from it.
    """

    def __init__(self, scope: Scope, start: Timetable | None, stop: Callable[[], bool]) -> None:
        self.scope, self.start, self._stop = scope, start, stop
        self.cp = CpModel()
        self.x: dict[tuple[int, int, int], IntVar] = {}
        self.at: dict[int, dict[int, IntVar]] = {}
        self.start_cost = 0  # the objective's value at the start
        self._terms: list[tuple[IntVar, int]] = []
        self._period = [-1] * len(scope.movable) if start is None else start.period.tolist()
        self._assign_resources()
        self._order_and_separate()

    def forbid_clashes(self) -> None:
        """Equation 11, as one clique per group and period. Equation 10 parts one-room events."""
        for events in self._each(self.scope.groups):
            for day in self.scope.days:
                for period in self.scope.periods_of(day):
                    self.cp.add_at_most_one(self._in(events, period))

    def minimise_soft_cost(self, by_triples: bool) -> None:
        """Equation 6. It includes equation 11."""
        scope, weights = self.scope, post_enrolment_weights(self.scope.problem)
        assert weights
        end_of_day, three_in_row, single = weights
        last = [scope.periods_of(day)[-1] for day in scope.days]
        for event, choices in self.at.items():
            for period in choices.keys() & last:
                size = int(scope.problem.events.size[event])
                self._charge(choices[period], end_of_day * size, self._period[event] == period)
        for events, students in self._each(scope.groups.items()):
            busy = self._busy(events)
            taken = {self._period[event] for event in events}
            if len(scope.days) > 1 or scope.movable.all():  # one day's loads cannot change
                self._single_events(busy, taken, single * students)
            if not by_triples and len(events) >= 3:
                self._windows_of_group(busy, taken, three_in_row * students)
        if by_triples:
            self._windows_of_triples(three_in_row)
        variables, prices = zip(*self._terms, strict=True) if self._terms else ((), ())
        self.cp.minimize(LinearExpr.weighted_sum(variables, prices))

    def timetable(self, value: Callable[[IntVar], Any]) -> Timetable:
        start = self.start or Timetable.empty(len(self._period))
        period, room = start.period.copy(), start.room.copy()
        for (event, t, r), chosen in self.x.items():
            if value(chosen):
                period[event], room[event] = t, r
        return Timetable(period, room)

    def _assign_resources(self) -> None:
        """Equations 7 to 10. What is not eligible gets no variable."""
        scope, users = self.scope, defaultdict(list)
        for event in self._each(np.flatnonzero(scope.movable).tolist()):
            rooms, self.at[event] = np.flatnonzero(scope.rooms[event]).tolist(), {}
            own_room = -1 if self.start is None else int(self.start.room[event])
            for period in np.flatnonzero(scope.periods[event]).tolist():
                here = self._period[event] == period
                self.at[event][period] = at = self._variable(here)
                xs = [at]
                if len(rooms) != 1:
                    xs = [self._variable(here and r == own_room) for r in rooms]
                    self.cp.add_exactly_one([*xs, ~at])
                for room, x in zip(rooms, xs, strict=True):
                    self.x[event, period, room] = x
                    users[period, room].append(x)
            self.cp.add_exactly_one(self.at[event].values())
        for xs in users.values():
            self.cp.add_at_most_one(xs)

    def _order_and_separate(self) -> None:
        """Equation 12, and the conflicts that no student stands behind."""
        relations, at = self.scope.problem.graph.relations, self.at
        for a, b in relations[Relation.BEFORE].tolist():
            if a in at and b in at:
                first, second = (
                    LinearExpr.weighted_sum([*at[e].values()], [*at[e]]) for e in (a, b)
                )
                self.cp.add(first + 1 <= second)
        for a, b in relations[Relation.DIFFERENT_PERIOD].tolist():
            for period in at.get(a, {}).keys() & at.get(b, {}).keys():
                self.cp.add_at_most_one(at[a][period], at[b][period])

    def _busy(self, events: EventSet) -> dict[int, IntVar]:
        """For each period, whether the group has an event in it; it never has two."""
        busy = {}
        for day in self.scope.days:
            for period in self.scope.periods_of(day):
                busy[period] = self._variable(any(self._period[e] == period for e in events))
                self.cp.add_exactly_one([*self._in(events, period), ~busy[period]])
        return busy

    def _single_events(self, busy: dict[int, IntVar], taken: set[int], price: int) -> None:
        """Equation 14: an event on a day needs a second one, or pays."""
        for periods in map(self.scope.periods_of, self.scope.days if price else ()):
            single = self._penalty(price, len(taken.intersection(periods)) == 1)
            for period in periods:
                others = [busy[other] for other in periods if other != period]
                self.cp.add_bool_or([~busy[period], single, *others])

    def _windows_of_group(self, busy: dict[int, IntVar], taken: set[int], price: int) -> None:
        for window in self.scope.windows if price else ():
            full = self._penalty(price, taken.issuperset(window))
            self.cp.add_bool_or([full, *(~busy[period] for period in window)])

    def _windows_of_triples(self, weight: int) -> None:
        """Equation 13."""
        for triple, students in self._each(self.scope.triples.items()):
            taken = sorted(self._period[event] for event in triple)
            full = self._penalty(weight * students, taken in self.scope.windows)
            for window in self.scope.windows:
                inside = [at for period in window for at in self._in(triple, period)]
                self.cp.add(LinearExpr.sum(inside) <= 2 + full)

    def _in(self, events: EventSet, period: int) -> list[IntVar]:
        return [self.at[event][period] for event in events if period in self.at[event]]

    def _variable(self, hint: bool) -> IntVar:
        variable = self.cp.new_bool_var("")
        if self.start is not None:
            self.cp.add_hint(variable, hint)
        return variable

    def _penalty(self, price: int, paid: bool) -> IntVar:
        variable = self._variable(paid)
        self._charge(variable, price, paid)
        return variable

    def _charge(self, variable: IntVar, price: int, paid: bool) -> None:
        self._terms.append((variable, price))
        self.start_cost += price * paid

    def _each(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            if self._stop():
                raise UnfinishedModelError
            yield item
