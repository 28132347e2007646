from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.problem.model import Ints, ProblemData
from etp_exp.problem.shapes import RoomTerm


@dataclass(frozen=True, eq=False, kw_only=True)
class RoomCapacity(RoomTerm):
    """Each student of a lecture beyond the seats of its room."""

    name: str = "room_capacity"

    def cost(self, problem: ProblemData, event: Ints, room: Ints) -> ArrayLike:
        return np.maximum(problem.events.size[event] - problem.rooms.capacity[room], 0)
