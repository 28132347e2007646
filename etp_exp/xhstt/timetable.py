"""A solution of an XHSTT instance, and the rules that it must keep to have a cost at all."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from etp_exp.kit import InputError
from etp_exp.xhstt.model import NONE, School


class Piece(NamedTuple):
    """A part of an event that is held in one go, such as a double lesson.

    Attributes:
        event: The event's number.
        duration: How many consecutive times it covers, even across the end of a day.
        start: The first of those times, or NONE.
        resources: A resource or NONE for each of the event's open slots. Missing ones are NONE.

    Example:
        >>> double_in_room_7 = Piece(event=0, duration=2, start=10, resources=(7,))
    """

    event: int
    duration: int
    start: int = NONE
    resources: tuple[int, ...] = ()

    @property
    def times(self) -> range:
        """The times that it covers."""
        return range(0) if self.start == NONE else range(self.start, self.start + self.duration)


@dataclass(frozen=True, eq=False)
class SchoolTimetable:
    """The pieces into which the events are split, with their times and resources.

    What the pieces leave of an event's duration counts as one more piece, which has only what is
    preassigned. A timetable with no pieces is therefore a solution too.

    Args:
        rows: One row of integers for each piece: event, duration, start, and then its resources.

    Example:
        >>> timetable = SchoolTimetable.of([Piece(0, 2, start=10), Piece(0, 1, start=3)])
        >>> [piece.start for piece in timetable.pieces]
        [10, 3]
    """

    rows: np.ndarray

    @classmethod
    def of(cls, pieces: Iterable[Piece] = ()) -> Self:
        """Make a timetable.

        Args:
            pieces: Its pieces, in any order.

        Returns:
            The timetable.
        """
        flat = [(*piece[:3], *piece.resources) for piece in pieces]
        rows = np.full((len(flat), max(map(len, flat), default=3)), NONE, np.int64)
        for row, numbers in zip(rows, flat, strict=True):
            row[: len(numbers)] = numbers
        return cls(rows)

    @property
    def pieces(self) -> list[Piece]:
        """Its pieces. Their `resources` end with the last slot that is filled."""
        pieces = []
        for event, duration, start, *resources in self.rows.tolist():
            while resources and resources[-1] == NONE:
                resources.pop()
            pieces.append(Piece(event, duration, start, tuple(resources)))
        return pieces

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SchoolTimetable) and sorted(self.pieces) == sorted(other.pieces)

    def __hash__(self) -> int:
        return hash(tuple(sorted(self.pieces)))


class PiecesByEvent:
    """Collects the pieces of a solution, and refuses one that the format does not allow."""

    def __init__(self, school: School) -> None:
        self._school = school
        self._pieces: list[list[Piece]] = [[] for _ in school.events]
        self._left = [event.duration for event in school.events]

    def add(self, piece: Piece) -> None:
        if not 0 <= piece.event < len(self._pieces):
            raise InputError(f"there is no event number {piece.event}")
        event = self._school.events[piece.event]
        start = event.time if piece.start == NONE else piece.start
        missing = len(event.open_slots) - len(piece.resources)
        piece = Piece(piece.event, piece.duration, start, piece.resources + (NONE,) * missing)
        fault = self._fault_of_times(piece) or self._fault_of_resources(piece)
        if fault:
            raise InputError(f"event {event.id!r}: {fault}")
        self._pieces[piece.event].append(piece)
        self._left[piece.event] -= piece.duration

    def completed(self) -> list[list[Piece]]:
        """Each event's pieces, with one more for the duration that they leave."""
        for event, left in enumerate(self._left):
            if left:
                self.add(Piece(event, left))
        return self._pieces

    def _fault_of_times(self, piece: Piece) -> str | None:
        event, times = self._school.events[piece.event], self._school.times
        if piece.duration < 1:
            return f"a piece has the duration {piece.duration}, which must be 1 or more"
        if piece.duration > self._left[piece.event]:
            return f"its pieces last longer than its duration, which is {event.duration}"
        if not NONE <= piece.start < len(times):
            return f"there is no time number {piece.start}"
        if event.time not in (NONE, piece.start):
            return f"it is preassigned {times[event.time].id!r}, not {times[piece.start].id!r}"
        if piece.times.stop > len(times):
            start = times[piece.start].id
            return f"a piece of duration {piece.duration} at {start!r} runs past the last time"
        return None

    def _fault_of_resources(self, piece: Piece) -> str | None:
        slots, resources = self._school.events[piece.event].open_slots, self._school.resources
        if len(piece.resources) > len(slots):
            return f"a piece has {len(piece.resources)} resources for {len(slots)} open slots"
        for slot, number in zip(slots, piece.resources, strict=True):
            if not NONE <= number < len(resources):
                return f"there is no resource number {number}"
            if number != NONE and resources[number].type != slot.type:
                return (
                    f"the role {slot.role!r} needs the type {slot.type!r}, but "
                    f"{resources[number].id!r} has the type {resources[number].type!r}"
                )
        return None


def pieces_by_event(school: School, timetable: SchoolTimetable) -> list[list[Piece]]:
    """Each event's pieces, with all that the format implies filled in."""
    if not isinstance(timetable, SchoolTimetable):
        raise InputError(f"expected a SchoolTimetable, not a {type(timetable).__name__}")
    collected = PiecesByEvent(school)
    for piece in timetable.pieces:
        collected.add(piece)
    return collected.completed()
