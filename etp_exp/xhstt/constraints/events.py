"""The ten kinds of constraint whose points are events, groups of events or pairs of events."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from etp_exp.xhstt.constraints.base import Bounds, Constraint, Usage
from etp_exp.xhstt.model import NONE, Group, School


class OnEvents(Constraint):
    """Each point is the number of an event."""

    def subject(self, point: int, school: School) -> str:
        return f"event {school.events[point].id!r}"

    def events_at(self, point: int) -> Sequence[int]:
        return (point,)


class OnEventGroups(Constraint):
    """Each point is a group of events."""

    def subject(self, point: Group, school: School) -> str:
        return f"event group {point.id!r}"

    def events_at(self, point: Group) -> Sequence[int]:
        return point.members


@dataclass(frozen=True)
class AssignResource(OnEvents):
    """The open slot with this role should be filled. Each point has such a slot."""

    role: str

    fault = "periods without a resource in the role {0.role!r}"

    def deviation(self, point: int, usage: Usage) -> int:
        slot = usage.school.events[point].open_slot(self.role)
        return sum(p.duration for p in usage.pieces[point] if p.resources[slot] == NONE)


@dataclass(frozen=True)
class AssignTime(OnEvents):
    """Every piece should have a start."""

    fault = "periods without a time"

    def deviation(self, point: int, usage: Usage) -> int:
        return sum(piece.duration for piece in usage.pieces[point] if piece.start == NONE)


class OnSplits(OnEvents):
    """Only the durations of an event's pieces matter."""

    @abstractmethod
    def deviation_of(self, durations: list[int]) -> int:
        """The deviation of an event whose pieces have these durations."""

    def deviation(self, point: int, usage: Usage) -> int:
        return self.deviation_of([piece.duration for piece in usage.pieces[point]])


@dataclass(frozen=True)
class SplitEvents(OnSplits):
    """Limits the duration of each piece, and the number of pieces."""

    durations: Bounds
    amount: Bounds

    fault = "faults in a split that should have {0.amount} pieces of duration {0.durations}"

    def deviation_of(self, durations: list[int]) -> int:
        misfits = [duration for duration in durations if self.durations.excess(duration)]
        return len(misfits) + self.amount.excess(len(durations))


@dataclass(frozen=True)
class DistributeSplitEvents(OnSplits):
    """Limits the number of pieces that have one duration."""

    duration: int
    bounds: Bounds

    fault = "pieces of duration {0.duration} beyond or short of {0.bounds}"

    def deviation_of(self, durations: list[int]) -> int:
        return self.bounds.excess(durations.count(self.duration))


@dataclass(frozen=True)
class PreferResources(OnEvents):
    """The open slot with this role should be empty, or hold one of these resources."""

    role: str
    resources: frozenset[int]

    fault = "periods with an unsuitable resource in the role {0.role!r}"

    def deviation(self, point: int, usage: Usage) -> int:
        slot = usage.school.events[point].open_slot(self.role)
        filled = [piece for piece in usage.pieces[point] if piece.resources[slot] != NONE]
        return sum(p.duration for p in filled if p.resources[slot] not in self.resources)


@dataclass(frozen=True)
class PreferTimes(OnEvents):
    """Pieces should start at these times: all pieces, or only those of one duration."""

    times: frozenset[int]
    duration: int | None

    fault = "periods of pieces that start at an unsuitable time"

    def deviation(self, point: int, usage: Usage) -> int:
        pieces = [p for p in usage.pieces[point] if self.duration in (None, p.duration)]
        return sum(p.duration for p in pieces if p.start != NONE and p.start not in self.times)


@dataclass(frozen=True)
class AvoidSplitAssignments(OnEventGroups):
    """One resource should have this role in all the pieces of the group's events."""

    role: str

    fault = "resources beyond the first in the role {0.role!r}"

    def deviation(self, point: Group, usage: Usage) -> int:
        resources = {
            resource
            for event in point.members
            for piece in usage.pieces[event]
            for slot, resource in usage.filled_slots(piece)
            if slot.role == self.role
        }
        return max(len(resources) - 1, 0)


@dataclass(frozen=True)
class SpreadEvents(OnEventGroups):
    """Limits how many of the group's pieces start in each of some groups of times."""

    limits: tuple[tuple[Group, Bounds], ...]

    fault = "pieces too many or too few in its time groups"

    def deviation(self, point: Group, usage: Usage) -> int:
        starts = [piece.start for event in point.members for piece in usage.pieces[event]]
        return sum(
            bounds.excess(len([start for start in starts if start in times.members]))
            for times, bounds in self.limits
        )


@dataclass(frozen=True)
class LinkEvents(OnEventGroups):
    """The group's events should cover the same times."""

    fault = "times that only some of its events cover"

    def deviation(self, point: Group, usage: Usage) -> int:
        covered = [
            {time for piece in usage.pieces[event] for time in piece.times}
            for event in point.members
        ]
        return len(set.union(*covered) - set.intersection(*covered)) if covered else 0


class EventPair(NamedTuple):
    """Two events, and how many times may lie between the end of the first and the second."""

    first: int
    second: int
    separation: Bounds


@dataclass(frozen=True)
class OrderEvents(Constraint):
    """All of one event should come before all of another. Each point is an `EventPair`."""

    fault = "periods by which their separation is too small or too large"

    def deviation(self, point: EventPair, usage: Usage) -> int:
        first, second = usage.pieces[point.first], usage.pieces[point.second]
        if any(piece.start == NONE for piece in first + second):
            return 0
        end = max(piece.start + piece.duration for piece in first)
        return point.separation.excess(min(piece.start for piece in second) - end)

    def subject(self, point: EventPair, school: School) -> str:
        return f"events {school.events[point.first].id!r} and {school.events[point.second].id!r}"

    def events_at(self, point: EventPair) -> Sequence[int]:
        return point.first, point.second
