from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.shapes import DayTerm, Load


@dataclass(frozen=True, eq=False, kw_only=True)
class ThreeInRow(DayTerm):
    """Each three consecutive busy periods of a day, so that four in a row cost 2."""

    name: str = "three_in_row"

    def cost(self, load: Load, periods: slice) -> ArrayLike:
        busy = load > 0
        return (busy[:, :-2] & busy[:, 1:-1] & busy[:, 2:]).sum(axis=1)
