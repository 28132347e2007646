from dataclasses import dataclass

from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import RoomTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class RoomPenalty(RoomTerm):
    """A room's penalty, for each exam in it."""

    name: str = "room_penalty"
    penalty: Ints  # [room]
    by_room = ("penalty",)

    def cost(self, problem: ProblemData, event: Ints, room: Ints) -> ArrayLike:
        return self.penalty[room]
