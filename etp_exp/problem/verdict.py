"""What the checker says of a timetable."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Violation:
    """One violation of a hard constraint."""

    constraint: str  # a key of Verdict.hard, or "unplaced"
    events: tuple[int, ...]
    message: str  # names the events


@dataclass(frozen=True)
class Verdict:
    """A timetable's score. Its hard and soft terms are those of the events that are placed."""

    hard: Mapping[str, int]
    soft: Mapping[str, int]  # weighted
    unplaced: int
    distance_to_feasibility: int  # the students of the unplaced events
    violations: tuple[Violation, ...] = ()
    abridged: tuple[str, ...] = ()  # the constraints with more violations than are listed

    @property
    def cost(self) -> int:
        return sum(self.soft.values())

    @property
    def valid(self) -> bool:
        """Whether the events that are placed break no hard constraint."""
        return not any(self.hard.values())

    @property
    def feasible(self) -> bool:
        return self.valid and self.unplaced == 0
