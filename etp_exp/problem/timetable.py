"""A timetable: a period and a room for each event."""

from dataclasses import dataclass, field

import numpy as np

from etp_exp.problem.model import Bools, Ints

UNPLACED = -1


@dataclass(frozen=True, eq=False)
class Timetable:
    """A period and a room for each event.

    Args:
        period: Each event's first period, or -1 if it is unplaced.
        room: Each event's room, or -1 if it is unplaced or needs none.

    Example:
        >>> Timetable(period=[0, 3, -1], room=[1, 0, -1]).complete
        False
    """

    period: Ints
    room: Ints
    # A file may give a course too many lectures: for each, an event like it, a period and a room.
    _surplus: tuple[tuple[int, int, int], ...] = field(default=(), kw_only=True, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "period", np.array(self.period, np.int64))
        object.__setattr__(self, "room", np.array(self.room, np.int64))

    def __repr__(self) -> str:
        return f"<Timetable: {self.placed.sum()} of {len(self.period)} events placed>"

    @classmethod
    def empty(cls, events: int) -> "Timetable":
        return cls(np.full(events, UNPLACED), np.full(events, UNPLACED))

    @property
    def placed(self) -> Bools:
        return self.period != UNPLACED

    @property
    def complete(self) -> bool:
        return bool(self.placed.all())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.period, other.period)
            and np.array_equal(self.room, other.room)
            and self._surplus == other._surplus
        )
