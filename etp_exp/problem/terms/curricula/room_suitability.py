from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Bools, Ints, ProblemData
from etp_exp.problem.shapes import RoomTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class RoomSuitability(RoomTerm):
    """Each lecture in a room that does not suit its course."""

    name: str = "room_suitability"
    unsuitable: Bools  # [event, room]
    by_event = by_room = ("unsuitable",)

    def cost(self, problem: ProblemData, event: Ints, room: Ints) -> ArrayLike:
        return self.unsuitable[event, room]
