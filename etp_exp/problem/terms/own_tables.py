"""A user's own costs of an event's period or room, as a table or a Python function."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.errors import InputError
from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import PeriodTerm, RoomTerm, Term
from etp_exp.problem.shapes.term import LARGEST_WEIGHT, is_whole

Costs = ArrayLike | Callable[[ProblemData, int, int], Any]

_LARGEST_COST = LARGEST_WEIGHT


@dataclass(frozen=True, eq=False)
class PeriodCost(PeriodTerm):
    """A cost for each event, by the period in which it starts.

    Args:
        name: The term's key in `check(...).soft`.
        costs: Whole numbers from 0 up: a table [event, period], one row [period] for all events,
            or a function of the problem, an event's number and a period's number.
        weight: A whole number that multiplies the cost.

    Raises:
        InputError: For a bad name or weight. `with_terms` raises it for bad costs.

    Example:
        >>> fridays = PeriodCost("fridays", problem.periods.day == 4, weight=2)
        >>> problem = problem.with_terms(fridays)
    """

    name: str
    costs: Costs
    by_event = ("costs",)

    def fitted_to(self, problem: ProblemData) -> Self:
        names = problem.periods.names
        return replace(self, costs=_table(self, self.costs, problem, "period", names))

    def cost(self, problem: ProblemData, event: Ints, period: Ints) -> ArrayLike:
        return np.asarray(self.costs)[event, period]


@dataclass(frozen=True, eq=False)
class RoomCost(RoomTerm):
    """A cost for each event, by its room.

    Args:
        name: The term's key in `check(...).soft`.
        costs: Whole numbers from 0 up: a table [event, room], one row [room] for all events, or a
            function of the problem, an event's number and a room's number.
        weight: A whole number that multiplies the cost.

    Raises:
        InputError: For a bad name or weight. `with_terms` raises it for bad costs, and for a
            problem without rooms.

    Example:
        >>> def spare(problem, event, room):
        ...     return max(problem.rooms.capacity[room] - problem.events.size[event], 0)
        >>> problem = problem.with_terms(RoomCost("empty_seats", spare))
    """

    name: str
    costs: Costs
    by_event = by_room = ("costs",)

    def fitted_to(self, problem: ProblemData) -> Self:
        if not len(problem.rooms):
            raise InputError(f"term {self.name}: {problem.name} has no rooms")
        return replace(self, costs=_table(self, self.costs, problem, "room", problem.rooms.names))

    def cost(self, problem: ProblemData, event: Ints, room: Ints) -> ArrayLike:
        return np.asarray(self.costs)[event, room]


def checked_cost(
    term: Term, function: Callable[..., Any], arguments: tuple, case: Callable[[], str]
) -> int:
    """Call a user's function. An error names the term and the `case`."""
    try:
        value = function(*arguments)
    except Exception as error:
        raise InputError(
            f"term {term.name}: its function raises {type(error).__name__} for {case()}: {error}"
        ) from error
    if not (0 <= value <= _LARGEST_COST if type(value) is int else is_whole(value, _LARGEST_COST)):
        raise InputError(
            f"term {term.name}: the cost of {case()} is {value}, but must be a whole number "
            f"from 0 to {_LARGEST_COST:,}"
        )
    return int(value)


def _table(
    term: Term, costs: Costs, problem: ProblemData, noun: str, names: tuple[str, ...]
) -> Ints:
    def case(event: int, column: int) -> str:
        return f"{problem.label(event)} in {noun} {names[column]}"

    shape = len(problem.events), len(names)
    if callable(costs):
        cells = (
            checked_cost(term, costs, (problem, *at), partial(case, *at))
            for at in np.ndindex(shape)
        )
        return np.fromiter(cells, np.int64).reshape(shape)
    try:
        given = np.asarray(costs, np.float64)
    except (TypeError, ValueError):
        raise InputError(f"term {term.name}: needs a table of numbers, or a function") from None
    if given.shape not in (shape, shape[1:]):
        raise InputError(
            f"term {term.name}: its table has the shape {given.shape}, but {problem.name} needs "
            f"{shape} for its events and {noun}s, or {shape[1:]}"
        )
    table = np.broadcast_to(given, shape)
    for at in np.argwhere(table != np.clip(table, 0, _LARGEST_COST).round()):
        checked_cost(term, table.item, tuple(at), partial(case, *at))
    return table.astype(np.int64, order="C")
