from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.shapes import DayTerm, Load


@dataclass(frozen=True, eq=False, kw_only=True)
class Single(DayTerm):
    """Each day with exactly one event, however long."""

    name: str = "single"
    of_starts = True

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        # Events that clash by starting together count as one, as in the official validators.
        return (load > 0).sum(axis=1) == 1
