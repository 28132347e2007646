"""What all kinds of constraint have in common: points, deviations and a cost function."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from etp_exp.xhstt.model import NONE, Named, School, Slot
from etp_exp.xhstt.timetable import Piece, SchoolTimetable, pieces_by_event

COST_FUNCTIONS = ("Linear", "Quadratic", "Step")


class Usage:
    """A timetable as the constraints look at it.

    Attributes:
        pieces: For each event, its pieces.
        duties: For each resource, the pieces that it serves, each with the slot that it fills.
        uses: For each resource, how often it is used at each time at which it is busy.
    """

    def __init__(self, school: School, timetable: SchoolTimetable) -> None:
        self.school = school
        self.pieces = pieces_by_event(school, timetable)
        self.duties: dict[int, list[tuple[Piece, Slot]]] = defaultdict(list)
        for pieces in self.pieces:
            for piece in pieces:
                for slot, resource in self.filled_slots(piece):
                    self.duties[resource].append((piece, slot))
        self.uses = [
            Counter(time for piece, _ in self.duties[resource] for time in piece.times)
            for resource in range(len(school.resources))
        ]

    def filled_slots(self, piece: Piece) -> list[tuple[Slot, int]]:
        """Each slot of a piece that has a resource, preassigned or not, with that resource."""
        event = self.school.events[piece.event]
        chosen = zip(event.open_slots, piece.resources, strict=True)
        preassigned = [(slot, slot.resource) for slot in event.preassigned_slots]
        return preassigned + [(slot, resource) for slot, resource in chosen if resource != NONE]


@dataclass(frozen=True)
class Bounds:
    """The least and the most that a number should be."""

    least: int
    most: int

    def excess(self, number: Any) -> Any:
        """How far a number lies outside them. It works on an array of numbers too."""
        below, above = self.least - number, number - self.most
        return below * (below > 0) + above * (above > 0) * (below <= 0)

    def __str__(self) -> str:
        return str(self.least) if self.least == self.most else f"{self.least} to {self.most}"


@dataclass(frozen=True)
class Constraint(Named, ABC):
    """A rule that is applied at several points, such as each of some teachers.

    Attributes:
        required: Whether its cost counts as infeasibility. If not, it counts in the objective.
        weight: What its cost function is multiplied by.
        function: One of `COST_FUNCTIONS`.
        points: What it applies to. A point that is listed twice costs twice.
    """

    required: bool
    weight: int
    function: str
    points: tuple[Any, ...]

    fault: ClassVar[str]
    """What a deviation counts, in words that may name the constraint's fields."""

    @property
    def kind(self) -> str:
        return type(self).__name__

    def cost(self, deviation: Any) -> Any:
        """The cost of a point's whole deviation. It works on an array of deviations too."""
        if self.function == "Quadratic":
            return self.weight * deviation * deviation
        if self.function == "Step":
            return self.weight * (deviation > 0)
        return self.weight * deviation

    @abstractmethod
    def deviation(self, point: Any, usage: Usage) -> int:
        """How far a timetable is from keeping the rule at one point."""

    @abstractmethod
    def subject(self, point: Any, school: School) -> str:
        """The point in words."""

    def events_at(self, point: Any) -> Sequence[int]:
        """The events that the point consists of. A resource has none."""
        return ()
