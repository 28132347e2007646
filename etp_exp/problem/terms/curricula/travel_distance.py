from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints
from etp_exp.problem.shapes import RoomPairTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class TravelDistance(RoomPairTerm):
    """Each two consecutive lectures of a curriculum on different sites."""

    name: str = "travel_distance"
    site: Ints  # [room]
    by_room = ("site",)

    def cost(self, earlier: Ints, later: Ints) -> ArrayLike:
        return self.site[earlier] != self.site[later]
