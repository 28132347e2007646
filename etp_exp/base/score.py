"""What a search says of its own solution."""

import math
from typing import NamedTuple, Self

from etp_exp.base.ranking import Rank


class _Levels(NamedTuple):
    infeasibility: int
    cost: int | None = None


class Score(_Levels):
    """How good a solution is, for `Run.report`.

    Args:
        infeasibility: Its unplaced events plus its hard violations, and so 0 if it is feasible.
        cost: Its cost, or None while a search ignores the soft constraints.
        unplaced: Another name for `infeasibility`, for a search that breaks no hard constraint.

    Example:
        >>> Score(0, 120).beats(Score(1, 5))
        True
    """

    __slots__ = ()

    def __new__(
        cls,
        infeasibility: int | None = None,
        cost: int | None = None,
        *,
        unplaced: int | None = None,
    ) -> Self:
        if (infeasibility is None) == (unplaced is None):
            raise TypeError("a Score needs its infeasibility, given once")
        return tuple.__new__(cls, (unplaced if infeasibility is None else infeasibility, cost))

    @property
    def unplaced(self) -> int:
        return self.infeasibility

    def beats(self, other: "Score | None") -> bool:
        """Whether a search should prefer this. It lowers the cost while it is infeasible, too."""
        return other is None or (self != other and self._rank() < other._rank())

    def _rank(self) -> Rank:
        return Rank(False, False, self.infeasibility, math.inf if self.cost is None else self.cost)
