from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.shapes import DayTerm, Load


@dataclass(frozen=True, eq=False, kw_only=True)
class EndOfDay(DayTerm):
    """Each day whose last period is busy."""

    name: str = "end_of_day"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        return load[:, -1] > 0
