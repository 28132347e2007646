"""The constraints and the objective of equations 3 to 14, for any scope."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from etp_exp.algorithms.cpsat.booleans import FALSE, BooleanModel, Literals, joined
from etp_exp.algorithms.cpsat.scope import Groups, Scope
from etp_exp.problem import Relation, Timetable
from etp_exp.problem.objective import post_enrolment_weights


class Model(BooleanModel):
    """The paper's variables x place an event in a period and a room. `at` sums them over the rooms.

    Whatever the scope rules out gets no variable, and nor do the events that stay where they are.
    Given a timetable, every variable is hinted with its value there, so the solver starts from it.
    """

    def __init__(self, scope: Scope, start: Timetable | None, stop: Callable[[], bool]) -> None:
        super().__init__(stop)
        self.scope = scope
        self._start = start or Timetable.empty(len(scope.movable))
        self._charges: list[tuple[Literals, NDArray[Any]]] = []
        self._assign_resources()
        self._order_and_separate()

    def forbid_clashes(self) -> None:
        """Equation 11, as one clique per group and period. Equation 10 parts one-room events."""
        for groups in self.scope.groups_by_size:
            self.at_most_one(self._attended(groups))

    def minimise_soft_cost(self, by_triples: bool) -> None:
        """Equation 6. It includes equation 11."""
        scope, weights = self.scope, post_enrolment_weights(self.scope.problem)
        assert weights
        end_of_day, three_in_row, single = weights
        last = [scope.periods_of(day)[-1] for day in scope.days]
        self._charge(self.at[:, last], end_of_day * scope.problem.events.size)
        loads_can_change = len(scope.days) > 1 or scope.movable.all()
        for groups in scope.groups_by_size:
            busy = None
            if three_in_row and not by_triples and groups.size >= 3:
                busy = self.any_of(self._attended(groups))  # that also forbids clashes
                self._windows_of_groups(busy, three_in_row * groups.students)
            else:
                self.at_most_one(self._attended(groups))
            if single and loads_can_change:
                self._single_events(groups, busy, single * groups.students)
        if three_in_row and by_triples:
            self._windows_of_triples(three_in_row)
        self.minimise(*map(np.concatenate, zip(*self._charges, strict=True)))

    def timetable(self, values: Sequence[int]) -> Timetable:
        """The timetable that these values of the variables stand for."""
        period, room = self._start.period.copy(), self._start.room.copy()
        choices, periods = np.nonzero(np.array(values, np.bool_)[self._x])
        period[self._events[choices]] = periods
        room[self._events[choices]] = self._rooms[choices]
        return Timetable(period, room)

    def _assign_resources(self) -> None:
        """Equations 7 to 10. `_x` has a row for each event and eligible room, by period."""
        scope, start, periods = self.scope, self._start, self.scope.periods.shape[1]
        events, rooms = self._events, self._rooms = np.nonzero(scope.rooms & scope.movable[:, None])
        in_period = start.period[events, None] == np.arange(periods)
        in_room = start.room[events] == rooms
        self._x = self.variables(scope.periods[events], in_period & in_room[:, None])
        self.at: Literals = np.full(scope.periods.shape, FALSE)  # [event, period]
        room_counts = scope.rooms.sum(axis=1)[events]
        for count in np.unique(room_counts):
            rows = np.flatnonzero(room_counts == count).reshape(-1, count)  # [event, its room]
            self.at[events[rows[:, 0]]] = self.any_of(self._x[rows].transpose(0, 2, 1))
        self.exactly_one(self.at[scope.movable])
        for room in np.unique(rooms):
            self.at_most_one(self._x[rooms == room].T)

    def _order_and_separate(self) -> None:
        """Equation 12, and the conflicts that no student stands behind."""
        relations, movable = self.scope.problem.graph.relations, self.scope.movable
        ordered = relations[Relation.BEFORE]
        first, second = ordered[movable[ordered].all(axis=1)].T
        periods = np.arange(self.at.shape[1])
        self.at_most(-1, np.hstack([self.at[first], self.at[second]]), np.r_[periods, -periods])
        self.at_most_one(self.at[relations[Relation.DIFFERENT_PERIOD]].transpose(0, 2, 1))

    def _attended(self, groups: Groups) -> Literals:
        """[group, period, event]: whether that event of the group is in that period."""
        return self.at[groups.events].transpose(0, 2, 1)

    @cached_property
    def _on_day(self) -> Literals:
        """[event, day of the scope]"""
        days = map(self.scope.periods_of, self.scope.days)
        return np.stack([self.any_of(self.at[:, periods]) for periods in days], axis=1)

    def _single_events(self, groups: Groups, busy: Literals | None, prices: NDArray[Any]) -> None:
        """Equation 14: an event on a day needs a second one of its group, or the group pays.

        A group's day is told by its busy periods or by its events, whichever are fewer.
        """
        for day, periods in enumerate(map(self.scope.periods_of, self.scope.days)):
            if busy is not None and len(periods) < groups.size:
                present = busy[:, periods]
            else:
                present = self._on_day[groups.events, day]
            is_single = self.hints[present].sum(axis=1) == 1
            single = self.variables((present != FALSE).any(axis=1), is_single)
            self._charge(single, prices)
            one_negated = np.eye(present.shape[1], dtype=np.bool_)
            clauses = np.where(one_negated, ~present[:, None], present[:, None])
            self.at_least_one(joined(clauses, single[:, None]))

    def _windows_of_groups(self, busy: Literals, prices: NDArray[Any]) -> None:
        """Three in a row, by whether each group is busy in each period."""
        inside = busy[:, self.scope.windows]  # [group, window, 3]
        full = self.variables((inside != FALSE).all(axis=-1), self.hints[inside].all(axis=-1))
        self._charge(full, prices)
        self.at_least_one(joined(~inside, full))

    def _windows_of_triples(self, weight: int) -> None:
        """Equation 13."""
        triples, windows = self.scope.triples, self.scope.windows
        inside = self.at[triples.events][:, :, windows]  # [triple, event, window, 3]
        inside = inside.transpose(0, 2, 1, 3).reshape(len(inside), len(windows), 9)
        possible = (inside != FALSE).sum(axis=-1) >= 3
        is_full = self.hints[inside].sum(axis=-1) == 3
        full = self.variables(possible.any(axis=-1), is_full.any(axis=-1))
        self._charge(full, weight * triples.students)
        self.at_most(2, joined(inside, full[:, None])[possible], np.array([1] * 9 + [-1]))

    def _charge(self, literals: Literals, prices: NDArray[Any]) -> None:
        """There is one price for each index along the first axis."""
        every_price = np.broadcast_to(prices, literals.T.shape).T
        self._charges.append((literals.ravel(), every_price.ravel()))
