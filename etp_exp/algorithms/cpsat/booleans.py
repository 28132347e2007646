"""A CP-SAT model over Booleans, written from whole arrays of literals.

A literal is a variable's index, or `~index` for its negation, as in CP-SAT's own format. OR-Tools'
usual interface makes a Python object of every variable, which takes several times as long.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from ortools.sat.python.cp_model import INT_MIN, CpModel

from etp_exp.problem import Bools

Literals = NDArray[np.int64]

FALSE = 0  # the literal of whatever cannot happen
TRUE = ~FALSE

_ROWS_BETWEEN_CHECKS = 10_000


class UnfinishedModelError(Exception):
    """The budget ran out while a model was being built."""


class BooleanModel:
    """Each constraint is one row, along the last axis, of the array that a method is given.

    Attributes:
        hints: Each variable's value in the timetable that the solver is to start from.
        hinted_cost: The objective's value there.
    """

    def __init__(self, stop: Callable[[], bool]) -> None:
        self.cp, self._stop = CpModel(), stop
        self._proto = self.cp.proto
        self._proto.variables.add().domain.extend([0, 0])
        self.hints: Bools = np.zeros(1, np.bool_)
        self.hinted_cost = 0

    def variables(self, possible: Bools, hints: ArrayLike) -> Literals:
        """A new variable wherever `possible` is set, and FALSE elsewhere."""
        count, first = int(possible.sum()), len(self.hints)
        literals = np.full(possible.shape, FALSE)
        literals[possible] = np.arange(first, first + count)
        self.hints = np.concatenate([self.hints, np.asarray(hints)[possible]])
        self._proto.merge_text_format("variables { domain: [0, 1] }" * count)
        return literals

    def any_of(self, rows: Literals) -> Literals:
        """For each row, a literal that says whether it has a true one. It may not have two."""
        count = (rows != FALSE).sum(axis=-1)
        several = count > 1
        new = self.variables(several, self.hints[rows].any(axis=-1))
        self.exactly_one(joined(rows, ~new)[several])
        return np.where(several, new, rows.max(axis=-1, initial=FALSE))

    def at_most_one(self, rows: Literals) -> None:
        for row in self._lists(rows[(rows != FALSE).sum(axis=-1) > 1]):
            self._proto.constraints.add().at_most_one.literals.extend(row)

    def exactly_one(self, rows: Literals) -> None:
        for row in self._lists(rows):
            self._proto.constraints.add().exactly_one.literals.extend(row)

    def at_least_one(self, rows: Literals) -> None:
        for row in self._lists(rows[(rows != TRUE).all(axis=-1)]):
            self._proto.constraints.add().bool_or.literals.extend(row)

    def at_most(self, limit: int, rows: Literals, weights: NDArray[Any]) -> None:
        """Bound each row's weighted sum. No literal may be a negation."""
        every_weight = np.broadcast_to(weights, rows.shape)
        for row, factors in zip(self._lists(rows), self._lists(rows, every_weight), strict=True):
            linear = self._proto.constraints.add().linear
            linear.vars.extend(row)
            linear.coeffs.extend(factors)
            linear.domain.extend([INT_MIN, limit])

    def minimise(self, variables: Literals, prices: NDArray[Any]) -> None:
        """A variable that is listed twice pays both prices."""
        total = np.zeros(len(self.hints), np.int64)
        np.add.at(total, variables, prices)
        total[FALSE] = 0
        priced = np.flatnonzero(total)
        self._proto.objective.vars.extend(priced.tolist())
        self._proto.objective.coeffs.extend(total[priced].tolist())
        self.hinted_cost = int(total[self.hints].sum())

    def start_from_hints(self) -> None:
        self._proto.solution_hint.vars.extend(range(len(self.hints)))
        self._proto.solution_hint.values.extend(self.hints.astype(int).tolist())

    def _lists(self, rows: Literals, values: NDArray[Any] | None = None) -> Iterator[list[int]]:
        """Each row without its FALSE literals, or the `values` that stand in the same places."""
        kept = rows != FALSE
        flat = (rows if values is None else values)[kept].tolist()
        ends = np.cumsum(kept.sum(axis=-1)).tolist()
        start = 0
        for first in range(0, len(ends), _ROWS_BETWEEN_CHECKS):
            if self._stop():
                raise UnfinishedModelError
            for end in ends[first : first + _ROWS_BETWEEN_CHECKS]:
                yield flat[start:end]
                start = end


def joined(rows: Literals, last: Literals) -> Literals:
    """Each row with one more literal."""
    column = np.broadcast_to(last, rows.shape[:-1])[..., None]
    return np.concatenate([rows, column], axis=-1)
