"""A user's own cost of a day, as a Python function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.errors import InputError
from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import LONGEST_TABULATED_DAY, DayTerm, Load
from etp_exp.problem.terms.own_tables import checked_cost


@dataclass(frozen=True, eq=False)
class DayCost(DayTerm):
    """A cost for each person and day, as a function of which periods are busy.

    `Problem.with_terms` calls the function once for each pattern of a day. The search then reads
    those values from a table, so it is as fast as with a built-in term.

    Args:
        name: The term's key in `check(...).soft`.
        function: Takes a tuple with a bool for each period of a day, and returns a whole number
            from 0 up. Days without any event count too. It must depend on nothing else.
        who: Who pays: each of the "students", "classes", "lecturers" or "curricula". Among
            students, a class counts by its size, and a curriculum as one.
        weight: A whole number that multiplies the cost.

    Raises:
        InputError: For a bad name, weight or `who`. `with_terms` raises it if the function
            fails or returns anything else on some pattern, or if a day has over 20 periods.

    Example:
        >>> late = DayCost("late", lambda busy: sum(busy[-2:]), who="students", weight=3)
        >>> problem = problem.with_terms(late)
    """

    name: str
    function: Callable[[tuple[bool, ...]], Any] = field(compare=False)
    _values: Mapping[int, Ints] = field(default_factory=dict, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not callable(self.function):
            raise InputError(f"term {self.name}: needs a function of a day, not {self.function!r}")

    def fitted_to(self, problem: ProblemData) -> Self:
        super().fitted_to(problem)
        lengths = sorted({day.stop - day.start for day in problem.periods.days})
        if lengths[-1] > LONGEST_TABULATED_DAY:
            raise InputError(
                f"term {self.name}: {problem.name} has a day of {lengths[-1]} periods, and a "
                f"DayCost takes at most {LONGEST_TABULATED_DAY}"
            )
        patterns = {n: (bits[::-1] for bits in product((False, True), repeat=n)) for n in lengths}
        values = {n: np.fromiter(map(self._call, patterns[n]), np.int64) for n in lengths}
        return replace(self, _values=values)

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        patterns, which = np.unique(load > 0, axis=0, return_inverse=True)
        return np.array([self._call(tuple(busy)) for busy in patterns.tolist()])[which.ravel()]

    def table(self, problem: ProblemData, day: int) -> Ints:
        periods = problem.periods.days[day]
        return self.weight * self._values[periods.stop - periods.start]

    def __getstate__(self) -> dict[str, Any]:
        """Workers get the function's values, since a lambda or its module may not reach them."""
        return vars(self) | ({"function": _Lookup(self._values)} if self._values else {})

    def _call(self, busy: tuple[bool, ...]) -> int:
        return checked_cost(self, self.function, (busy,), lambda: f"the day {busy}")


@dataclass(frozen=True)
class _Lookup:
    """A function of a day, given by its values for each length of day and each mask."""

    values: Mapping[int, Ints]

    def __call__(self, busy: Sequence[bool]) -> int:
        return int(self.values[len(busy)][sum(bit << i for i, bit in enumerate(busy))])
